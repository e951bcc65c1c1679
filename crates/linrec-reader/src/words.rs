//! The commonest file of residues: a bare b-file of words, which needs none of the general rules.
//!
//! Hundreds are read in one run, and those rules would take longer than solving them.

use std::io::Read;

use linrec_integer::{Integer, Number};

use crate::reading::Indexing;
use crate::{Error, Options, Terms, decode, read_terms};

/// Fewer lines may have another reading.
const FEWEST_LINES: usize = 8;

/// So many digits always fit a word.
const WORD_DIGITS: usize = 19;

/// As [`read_terms`], for a text that is small enough to be held whole. A single line of two
/// words is an index and a term, as a job that has just started leaves it.
pub fn read_residues(source: impl Read, options: &Options) -> Result<Terms, Error> {
    let text = options.room.read_to_end(decode(source)?)?;
    let is_plain =
        options.column.is_none() && options.read_as.is_none() && options.offset.is_none();
    match is_plain.then(|| bare_b_file(&text)).flatten() {
        Some(terms) => Ok(terms),
        None => read_terms(&text[..], options),
    }
}

/// Nothing, unless each line is an index, a space and a word, and only the indices count up.
fn bare_b_file(mut text: &[u8]) -> Option<Terms> {
    let first = word(&mut { text }, b' ')?;
    let least = i64::from(u32::try_from(first).ok()?);
    let mut values = Vec::new();
    while !text.is_empty() {
        word(&mut text, b' ').filter(|&index| index == first + values.len() as u64)?;
        values.push(word(&mut text, b'\n')?);
    }
    if values.len() != 1 && !is_irregular(values.first_chunk()?) {
        return None;
    }
    let terms = Integer::from_each(&values).map(Number::from).collect();
    let form = "column 2 of a table indexed by column 1";
    Some(Terms::list(terms, form).indexed(Indexing { least, step: 1 }))
}

/// Whether terms that start so cannot be indices themselves.
fn is_irregular(start: &[u64; FEWEST_LINES]) -> bool {
    let step = start[1].wrapping_sub(start[0]);
    start.windows(2).any(|pair| pair[1].wrapping_sub(pair[0]) != step)
}

/// Takes the digits before `end`, and that byte.
fn word(text: &mut &[u8], end: u8) -> Option<u64> {
    let mut value = 0u64;
    for (count, &byte) in text.iter().enumerate().take(WORD_DIGITS + 1) {
        if !byte.is_ascii_digit() {
            *text = &text[count + 1..];
            return (byte == end && count > 0).then_some(value);
        }
        value = value.wrapping_mul(10).wrapping_add(u64::from(byte - b'0'));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_way_reads_as_the_general_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..2000 {
            let first = rng.u64(..3) * rng.u64(..2000);
            let shift = rng.u32(..64);
            let line = |n: u64| format!("{} {}\n", first + n, rng.u64(..) >> shift);
            let mut text = (0..12).map(line).collect::<String>().into_bytes();
            if rng.bool() {
                let place = rng.usize(..text.len());
                text[place] = b" \n-,.7"[rng.usize(..6)];
            }
            if let Some(terms) = bare_b_file(&text) {
                assert_eq!(terms, read_terms(&text[..], &Options::default()).unwrap());
                taken += 1;
            }
        }
        assert!(taken > 800);
    }
}
