//! Integers on the command line, which may be written as powers.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use linrec::{BigInt, Number};
use linrec_integer::big;
use linrec_reader::decode;

use crate::input::{read_file, require_memory};

/// A power may have this many bits: more than 10^(10^8) has.
const MAX_POWER_BITS: u64 = 1 << 29;

/// A power of a megabyte needs no look at the memory. Such a look starts the threads, which a
/// prime modulus must not do, since it is parsed before `--threads` is.
const SMALL_POWER_BITS: u64 = 1 << 23;

/// Raising to a power takes this many times the result's size, and so do the copies of an index.
const POWER_COPIES: f64 = 12.0;

/// At ten million terms a second, this many take eleven days, and their b-file is over 100 TB.
const MAX_COUNT: u64 = 10u64.pow(13);

/// The value of `--count`, written as an [`integer`].
pub fn count(text: &str) -> Result<u64> {
    let count = integer(text, "--count")?;
    ensure!(count >= BigInt::ZERO, "--count: a count cannot be negative");
    checked_count(count.try_into().unwrap_or(u64::MAX)).context("--count")
}

/// Refuses more terms than any run could write.
pub fn checked_count(count: u64) -> Result<u64> {
    ensure!(
        count <= MAX_COUNT,
        "so many terms could never be written: the limit is 10^{}",
        MAX_COUNT.ilog10()
    );
    Ok(count)
}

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
    let size = text.strip_prefix('-').unwrap_or(text);
    let last_sign = size.rfind(['+', '-']).filter(|&place| place > 0);
    let (head, tail) = size.split_at(last_sign.unwrap_or(size.len()));
    let head = if text.starts_with('-') { -power(head)? } else { power(head)? };
    Ok(if tail.is_empty() { head } else { head + whole(&tail.replace(' ', ""))? })
}

/// A tower of powers, from the top down.
fn power(text: &str) -> Result<BigInt> {
    let tower = text.trim().trim_end_matches(')');
    let open = text.matches("^(").count();
    ensure!(text.trim().len() - tower.len() == open, "the brackets do not match");
    let tower = tower.replace("^(", "^");
    let mut numbers = tower.rsplit('^').map(whole);
    let top = numbers.next().context("there is no number")??;
    numbers.try_fold(top, |exponent, base| raised(&base?, &exponent))
}

fn raised(base: &BigInt, exponent: &BigInt) -> Result<BigInt> {
    let bits = |exponent: usize| (exponent as u64).saturating_mul(base.bits());
    let exponent = usize::try_from(exponent).ok().filter(|&small| bits(small) <= MAX_POWER_BITS);
    let Some(exponent) = exponent else {
        bail!("a power must have an exponent from 0 up, and at most {MAX_POWER_BITS} bits")
    };
    if bits(exponent) > SMALL_POWER_BITS {
        require_memory(POWER_COPIES * bits(exponent) as f64 / 8.0, None)?;
    }
    Ok(big::from_signed_dashu(&big::to_signed_dashu(base).pow(exponent)))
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
