//! Integers on the command line, which may be written as powers.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use linrec::{BigInt, Number};
use linrec_integer::big;
use linrec_reader::decode;

use crate::input::read_file;

/// A power may have this many bits: more than 10^(10^8) has.
const MAX_POWER_BITS: u64 = 1 << 29;

/// `1000`, `10^18`, `10^(10^7)`, `2^61-1`, or `@FILE` for a file that holds one of those.
pub fn integer(text: &str, flag: &'static str) -> Result<BigInt> {
    let Some(path) = text.strip_prefix('@') else { return sum(text).context(flag) };
    read_file(Path::new(path), |source, _| {
        let mut text = String::new();
        decode(source)?.read_to_string(&mut text)?;
        sum(&text.replace("\\\r\n", "").replace("\\\n", ""))
    })
    .context(flag)
}

fn sum(text: &str) -> Result<BigInt> {
    let text = text.trim();
    let (size, negative) = text.strip_prefix('-').map_or((text, false), |size| (size, true));
    let (head, tail) =
        size.split_at(size.rfind(['+', '-']).filter(|&sign| sign > 0).unwrap_or(size.len()));
    let head = if negative { -power(head)? } else { power(head)? };
    Ok(if tail.is_empty() { head } else { head + whole(&tail.replace(' ', ""))? })
}

/// A tower of powers, from the top down.
fn power(text: &str) -> Result<BigInt> {
    let (tower, open) = (text.trim().trim_end_matches(')'), text.matches("^(").count());
    ensure!(text.trim().len() - tower.len() == open, "the brackets do not match");
    let tower = tower.replace("^(", "^");
    let mut numbers = tower.rsplit('^').map(whole);
    let top = numbers.next().context("there is no number")??;
    numbers.try_fold(top, |exponent, base| {
        let base = base?;
        match usize::try_from(exponent)
            .ok()
            .filter(|&exponent| (exponent as u64).saturating_mul(base.bits()) <= MAX_POWER_BITS)
        {
            Some(exponent) => {
                Ok(big::from_signed_dashu(&big::to_signed_dashu(&base).pow(exponent)))
            }
            None => {
                bail!("a power must have an exponent from 0 up, and at most {MAX_POWER_BITS} bits")
            }
        }
    })
}

fn whole(text: &str) -> Result<BigInt> {
    let value = text.trim().parse::<Number>().ok().and_then(|number| number.to_integer());
    value.with_context(|| {
        format!(
            "{:?} is not a whole number; write 1000, 10^18, 10^9+7 or @FILE",
            format!("{text:.40}")
        )
    })
}
