//! Whole numbers in the notation of floating point, such as `1.0e+00`, `1.4D+01` and `-2.`.

use super::word::{bare, digit_run, split_sign};
use crate::error::excerpt;
use crate::{Cause, limits};

/// A decimal with a point or an exponent: `digits` times ten to the `power`.
pub(crate) struct Real<'a> {
    text: &'a [u8],
    negative: bool,
    /// Without zeros at either end.
    digits: Vec<u8>,
    power: i64,
    exponent: i64,
    /// The power of ten of the last digit that is written.
    precision: i64,
}

impl<'a> Real<'a> {
    pub fn parse(word: &'a [u8]) -> Option<Self> {
        let text = bare(word);
        let (negative, rest) = split_sign(text);
        let (whole, tail) = rest.split_at(digit_run(rest));
        if tail.is_empty() {
            return None;
        }
        let rest = tail.strip_prefix(b".").unwrap_or(tail);
        let (decimals, rest) = rest.split_at(digit_run(rest));
        let exponent = match rest {
            _ if whole.is_empty() && decimals.is_empty() => return None,
            [] => 0,
            [b'e' | b'E' | b'd' | b'D', rest @ ..] => parse_exponent(rest)?,
            _ => return None,
        };
        let written = whole.iter().chain(decimals).copied();
        let mut digits: Vec<u8> = written.skip_while(|&digit| digit == b'0').collect();
        let zeros = digits.iter().rev().take_while(|&&digit| digit == b'0').count();
        digits.truncate(digits.len() - zeros);
        let precision = exponent - decimals.len() as i64;
        let power = precision + zeros as i64;
        Some(Self { text, negative, digits, power, exponent, precision })
    }

    /// The value as a term, or why it may not be what its writer had.
    pub fn term(&self) -> Result<i64, Cause> {
        /// Formats that drop digits, such as `%g` and a spreadsheet's, begin no lower.
        const LEAST_ROUNDED: i64 = 1_000_000;
        let text = || excerpt(self.text);
        if let (Some(grouped), Some(fraction)) = (self.as_digit_groups(), self.fraction()) {
            return Err(Cause::PointOrGroup { text: text(), grouped, fraction });
        }
        let is_cut_short = |value: i64| {
            self.precision > 0 && self.digits.len() > 2 && value.abs() >= LEAST_ROUNDED
        };
        match (self.whole(), self.power < 0) {
            (Ok(value), _) if value.abs() < limits::REAL && !is_cut_short(value) => Ok(value),
            (_, true) => Err(match self.fraction() {
                Some(fraction) => Cause::Decimal { text: text(), fraction },
                None => Cause::Rounded(text()),
            }),
            _ => Err(Cause::Rounded(text())),
        }
    }

    /// The integer, if the point may be a thousands separator, as in `1.000`.
    fn as_digit_groups(&self) -> Option<String> {
        let (_, unsigned) = split_sign(self.text);
        let (head, tail) = unsigned.split_at(digit_run(unsigned));
        let group = tail.strip_prefix(b".").filter(|group| group.len() == 3)?;
        let is_grouped = (1..=3).contains(&head.len()) && head[0] != b'0' && digit_run(group) == 3;
        is_grouped.then(|| excerpt(self.text).replace('.', ""))
    }

    /// The value in lowest terms, if it is short enough to show.
    fn fraction(&self) -> Option<String> {
        let mut top = self.significand()?.checked_mul(power_of_ten(self.power.max(0))?)?;
        let mut bottom = power_of_ten(-self.power.min(0))?;
        for prime in [2, 5] {
            while top % prime == 0 && bottom % prime == 0 {
                top /= prime;
                bottom /= prime;
            }
        }
        let top = if self.negative { -top } else { top };
        Some(if bottom == 1 { top.to_string() } else { format!("{top}/{bottom}") })
    }

    /// The exact value, if it is whole and a double holds every whole number up to it.
    pub fn whole(&self) -> Result<i64, Cause> {
        let cause = if self.exponent.abs() > limits::EXPONENT {
            Cause::HugeExponent
        } else if self.digits.is_empty() {
            return Ok(0);
        } else if self.power < 0 {
            Cause::NotWhole
        } else if let Some(magnitude) = self.magnitude().filter(|&value| value <= limits::REAL) {
            return Ok(if self.negative { -magnitude } else { magnitude });
        } else {
            Cause::LargeReal
        };
        Err(cause(excerpt(self.text)))
    }

    /// Whether it looks like `1.23457E+11`: spreadsheets and `%g` keep six digits of a number.
    pub fn is_abridged(&self) -> bool {
        self.digits.len() == 6 && self.power > 0 && self.exponent == self.power + 5 && {
            let mantissa = self.text.split(|byte| b"eEdD".contains(byte)).next();
            mantissa.is_some_and(|mantissa| !mantissa.ends_with(b"0"))
        }
    }

    fn magnitude(&self) -> Option<i64> {
        self.significand()?.checked_mul(power_of_ten(self.power)?)
    }

    fn significand(&self) -> Option<i64> {
        let append =
            |value: i64, digit: &u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
        self.digits.iter().try_fold(0, append)
    }
}

fn power_of_ten(exponent: i64) -> Option<i64> {
    10i64.checked_pow(exponent.try_into().ok()?)
}

/// Saturates just past the limit.
fn parse_exponent(text: &[u8]) -> Option<i64> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() || digit_run(digits) < digits.len() {
        return None;
    }
    let append = |value: i64, digit: &u8| 10 * value + i64::from(digit - b'0');
    let size = digits.iter().fold(0, |value, digit| append(value, digit).min(limits::EXPONENT + 1));
    Some(if negative { -size } else { size })
}
