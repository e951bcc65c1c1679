//! Decides exactly whether a decimal is the right rounding of a number.

use anyhow::{Context, Result, ensure};
use num_bigint::BigInt;
use num_rational::BigRational;

/// The numbers that round to a decimal.
pub struct Enclosure {
    pub low: BigRational,
    pub high: BigRational,
}

impl Enclosure {
    /// Reads `-12.5` or `1.25e-40`, which must be rounded to this many significant digits.
    pub fn parse(text: &str, digits: i32) -> Result<Self> {
        let bad = || format!("{text:?} is not a decimal");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let integer: BigInt = format!("{whole}{fraction}").parse().with_context(bad)?;
        let scale = exponent.parse::<i32>().with_context(bad)? - i32::try_from(fraction.len())?;
        let length = i32::try_from(integer.magnitude().to_string().len())?;
        let ten = BigRational::from(BigInt::from(10));
        let value = ten.pow(scale) * integer;
        let unit = ten.pow(scale + length - digits);
        ensure!((&value / &unit).is_integer(), "{text} has more than {digits} significant digits");
        let half = unit / BigInt::from(2);
        Ok(Self { low: &value - &half, high: value + half })
    }

    /// Whether the number rounds to the decimal. A tie may go either way.
    pub fn contains(&self, number: &BigRational) -> bool {
        (&self.low..=&self.high).contains(&number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rounds(number: &str, text: &str) -> bool {
        Enclosure::parse(text, 3).is_ok_and(|found| found.contains(&number.parse().unwrap()))
    }

    #[test]
    fn only_the_nearest_decimal_passes() {
        assert!(rounds("2/3", "0.667") && rounds("-2/300", "-6.67e-3") && rounds("12345", "12300"));
        for wrong in ["0.666", "0.668", "0.67", "0.6667", "-0.667", "6.67e0", ""] {
            assert!(!rounds("2/3", wrong), "{wrong}");
        }
    }
}
