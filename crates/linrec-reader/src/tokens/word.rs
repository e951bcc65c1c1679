//! How one number is written, and what is wrong with a word that is none.

use memchr::memmem;

use super::Real;
use crate::Cause;
use crate::error::excerpt;

/// The hyphen, the minus sign, and the en dash in UTF-8 and in the Windows code pages.
const MINUSES: [&[u8]; 4] = [b"-", "\u{2212}".as_bytes(), "\u{2013}".as_bytes(), b"\x96"];
const DOTS: [&[u8]; 3] = [b".", "\u{2026}".as_bytes(), b"\x85"];
/// Spaces inside quotes, and characters without width.
const PADDING: [&[u8]; 6] = [
    b" ",
    "\u{a0}".as_bytes(),
    "\u{feff}".as_bytes(),
    "\u{200b}".as_bytes(),
    "\u{200e}".as_bytes(),
    "\u{2060}".as_bytes(),
];

/// The parts of an integer or a fraction.
pub(super) struct Digits<'a> {
    pub negative: bool,
    pub numerator: &'a [u8],
    pub denominator: Option<&'a [u8]>,
}

impl Digits<'_> {
    pub fn is_defined(&self) -> bool {
        self.denominator.is_none_or(|digits| digits.iter().any(|&digit| digit != b'0'))
    }
}

/// The number of digits that `text` begins with.
#[inline]
pub(super) fn digit_run(text: &[u8]) -> usize {
    // A maximum without an early exit compiles to vector instructions.
    let all_digits =
        |block: &&[u8; 32]| block.iter().fold(0, |most, byte| (byte ^ b'0').max(most)) < 10;
    let whole = 32 * text.as_chunks().0.iter().take_while(all_digits).count();
    whole + text[whole..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// The number that `text` begins with, and what follows it.
pub(super) fn split_number(text: &[u8]) -> Option<(Digits<'_>, &[u8])> {
    let (top, rest) = split_integer(text)?;
    let Some((bottom, rest)) = rest.strip_prefix(b"/").and_then(split_integer) else {
        return Some((top, rest));
    };
    let fraction = Digits {
        negative: top.negative != bottom.negative,
        numerator: top.numerator,
        denominator: Some(bottom.numerator),
    };
    Some((fraction, rest))
}

/// Whether `text` begins with a minus, and what follows its sign.
pub(crate) fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    let magnitude = strip_any(text, &MINUSES);
    (magnitude.is_some(), magnitude.or_else(|| text.strip_prefix(b"+")).unwrap_or(text))
}

/// The integer that `text` begins with, and what follows it.
fn split_integer(text: &[u8]) -> Option<(Digits<'_>, &[u8])> {
    let (negative, unsigned) = split_sign(text);
    let (digits, rest) = unsigned.split_at(digit_run(unsigned));
    (!digits.is_empty())
        .then_some((Digits { negative, numerator: digits, denominator: None }, rest))
}

fn strip_any<'a>(text: &'a [u8], prefixes: &[&[u8]]) -> Option<&'a [u8]> {
    prefixes.iter().find_map(|prefix| text.strip_prefix(*prefix))
}

/// A word without its quotes and padding.
pub(crate) fn bare(word: &[u8]) -> &[u8] {
    let mut word = match word {
        [b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] => inner,
        _ => word,
    };
    while let Some(rest) = strip_any(word, &PADDING) {
        word = rest;
    }
    while let Some(rest) = PADDING.iter().find_map(|padding| word.strip_suffix(*padding)) {
        word = rest;
    }
    word
}

/// Whether `text` holds nothing but full stops and ellipses.
pub(crate) fn only_dots(mut text: &[u8]) -> bool {
    while let Some(rest) = strip_any(text, &DOTS) {
        text = rest;
    }
    text.is_empty()
}

/// Whether `word` has the form of an integer or a fraction.
pub(crate) fn is_number(word: &[u8]) -> bool {
    split_number(bare(word)).is_some_and(|(_, rest)| rest.is_empty())
}

/// Whether `word` opens or closes a block of code in Markdown.
pub(crate) fn is_fence(word: &[u8]) -> bool {
    word.strip_prefix(b"```").is_some_and(|language| language.iter().all(u8::is_ascii_alphabetic))
}

/// Whether `word` is an OEIS name such as A000045.
pub(crate) fn is_sequence_name(word: &[u8]) -> bool {
    matches!(word, [b'A', digits @ ..] if digits.len() >= 6 && digit_run(digits) == digits.len())
}

/// Why `word` cannot stand where a number should.
pub(super) fn diagnose(word: &[u8]) -> Cause {
    let word = bare(word);
    if let Some(Err(cause)) = Real::parse(word).map(|real| real.term()) {
        return cause;
    }
    let holds = |part: &str| memmem::find(word, part.as_bytes()).is_some();
    let is_elision = ["..", "\u{2026}", "<<", "\u{ab}"].into_iter().any(holds) || word == b"\x85";
    let cause = match split_number(word) {
        _ if is_elision => Cause::Elided,
        _ if is_sequence_name(word) => return Cause::SecondSequence,
        _ if matches!(word, [b'(' | b')' | b'[' | b']' | b'{' | b'}']) => Cause::Misplaced,
        Some((number, _)) if !number.is_defined() => Cause::ZeroDenominator,
        Some((_, rest)) if is_rounded_tail(rest) => Cause::Rounded,
        Some((_, rest)) if is_grouped_tail(rest) => Cause::GroupedNumber,
        None if word != b"." && word.starts_with(b".") && is_rounded_tail(word) => Cause::Rounded,
        _ => Cause::BadToken,
    };
    cause(excerpt(word))
}

/// Whether `tail` is decimals or an exponent, such as `.5`, `,2E+25` or Mathematica's `.5*^30`.
fn is_rounded_tail(tail: &[u8]) -> bool {
    let exponent = match tail {
        [b'.' | b',', rest @ ..] => &rest[digit_run(rest)..],
        _ => tail,
    };
    match strip_any(exponent, &[b"e", b"E", b"*^", b"`"]) {
        Some(power) => split_integer(power).is_some(),
        None => exponent.is_empty() && tail.starts_with(b"."),
    }
}

/// Whether `tail` is groups of three digits, such as `,234` or `'234'567`.
fn is_grouped_tail(tail: &[u8]) -> bool {
    let mut groups = tail.split(|byte| !byte.is_ascii_digit());
    tail.last().is_some_and(u8::is_ascii_digit)
        && !tail.iter().any(u8::is_ascii_alphabetic)
        && groups.all(|group| matches!(group.len(), 0 | 3))
}
