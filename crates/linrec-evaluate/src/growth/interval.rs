//! Intervals with exact binary ends, rounded outwards.

use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// All of \[low, high\]·2^exponent. A result keeps as many bits as the more precise operand.
#[derive(Clone, Debug)]
pub(super) struct Interval {
    low: IBig,
    high: IBig,
    exponent: i128,
    precision: usize,
}

fn floor_shift(value: &IBig, down: i128) -> IBig {
    if down >= 0 {
        value >> down.min(value.bit_len() as i128 + 1) as usize
    } else {
        value << -down as usize
    }
}

impl Interval {
    pub(super) fn new(low: IBig, high: IBig, exponent: i128, precision: usize) -> Self {
        let exact = Self { low, high, exponent, precision };
        let excess = exact.bits().saturating_sub(precision);
        exact.at(exponent + excess as i128)
    }

    pub(super) fn exact(value: impl Into<IBig>, precision: usize) -> Self {
        let value = value.into();
        Self::new(value.clone(), value, 0, precision)
    }

    /// An integer, as precise as this interval.
    pub(super) fn constant(&self, value: impl Into<IBig>) -> Self {
        Self::exact(value, self.precision)
    }

    pub(super) fn lower_end(&self) -> Self {
        Self { low: self.low.clone(), high: self.low.clone(), ..*self }
    }

    fn bits(&self) -> usize {
        self.low.bit_len().max(self.high.bit_len())
    }

    fn at(&self, exponent: i128) -> Self {
        let down = exponent - self.exponent;
        Self {
            low: floor_shift(&self.low, down),
            high: -floor_shift(&-&self.high, down),
            exponent,
            precision: self.precision,
        }
    }

    /// Whether it is above zero, if that is certain either way.
    pub(super) fn is_positive(&self) -> Option<bool> {
        (self.low > IBig::ZERO || self.high < IBig::ZERO).then_some(self.low > IBig::ZERO)
    }

    pub(super) fn times_power_of_two(self, exponent: i128) -> Self {
        Self { exponent: self.exponent + exponent, ..self }
    }

    pub(super) fn neg(&self) -> Self {
        Self { low: -&self.high, high: -&self.low, ..*self }
    }

    pub(super) fn add(&self, other: &Self) -> Self {
        let precision = self.precision.max(other.precision);
        let top = |interval: &Self| interval.exponent + interval.bits() as i128;
        let exponent = self
            .exponent
            .min(other.exponent)
            .max(top(self).max(top(other)) - precision as i128 - 2);
        let a = self.at(exponent);
        let b = other.at(exponent);
        Self::new(a.low + b.low, a.high + b.high, exponent, precision)
    }

    pub(super) fn mul(&self, other: &Self) -> Self {
        let mut ends = [
            &self.low * &other.low,
            &self.low * &other.high,
            &self.high * &other.low,
            &self.high * &other.high,
        ];
        ends.sort();
        let [low, .., high] = ends;
        Self::new(low, high, self.exponent + other.exponent, self.precision.max(other.precision))
    }

    /// The reciprocal, unless zero is inside.
    pub(super) fn recip(&self) -> Option<Self> {
        if !self.is_positive()? {
            return Some(self.neg().recip()?.neg());
        }
        let shift = self.precision + self.bits();
        let one = IBig::ONE << shift;
        Some(Self::new(
            &one / &self.high,
            &one / &self.low + 1,
            -self.exponent - shift as i128,
            self.precision,
        ))
    }

    /// For a positive interval.
    pub(super) fn sqrt(&self) -> Self {
        let wide = self.at((self.exponent - 2 * self.precision as i128) & !1);
        let root = |value: IBig| IBig::from(value.unsigned_abs().sqrt());
        Self::new(root(wide.low), root(wide.high) + 1, wide.exponent / 2, self.precision)
    }

    /// A root of the absolute value, unless zero is inside.
    pub(super) fn root_of_size(&self, degree: usize) -> Option<Self> {
        if !self.is_positive()? {
            return self.neg().root_of_size(degree);
        }
        let exponent = self.exponent.div_euclid(degree as i128) - self.precision as i128;
        let wide = self.at(exponent * degree as i128);
        let root = |value: IBig| IBig::from(value.unsigned_abs().nth_root(degree));
        Some(Self::new(root(wide.low), root(wide.high) + 1, exponent, self.precision))
    }

    pub(super) fn pow(&self, exponent: i128) -> Option<Self> {
        let size = exponent.unsigned_abs();
        let base = if exponent < 0 { self.recip()? } else { self.clone() };
        let mut power = self.constant(1);
        for bit in (0..u128::BITS - size.leading_zeros()).rev() {
            power = power.mul(&power);
            if size >> bit & 1 == 1 {
                power = power.mul(&base);
            }
        }
        Some(power)
    }

    /// A polynomial's value here.
    pub(super) fn evaluate(&self, polynomial: &[IBig]) -> Self {
        polynomial.iter().rfold(self.constant(0), |value, coefficient| {
            value.mul(self).add(&self.constant(coefficient.clone()))
        })
    }

    /// The integers nearest to the two ends.
    pub(super) fn rounded(&self) -> (IBig, IBig) {
        let nearest = |end: &IBig| (floor_shift(end, -self.exponent - 1) + IBig::ONE) >> 1usize;
        (nearest(&self.low), nearest(&self.high))
    }

    /// The value rounded to this many significant digits, if the interval decides them. One that
    /// is within 2^−200 of a last digit from a tie is rounded away from zero.
    pub(super) fn decimal(&self, digits: usize) -> Option<String> {
        if !self.is_positive()? {
            return Some(format!("-{}", self.neg().decimal(digits)?));
        }
        let bits = IBig::from(self.exponent + self.bits() as i128 - 1);
        let log_of_two = IBig::from(301_029_995_663_981_195_213_738_894_724_493u128);
        let mut magnitude = i128::try_from(bits * log_of_two / IBig::from(10).pow(33)).ok()? - 1;
        loop {
            let scaled = self.mul(&self.constant(10).pow(digits as i128 - 1 - magnitude)?);
            let (low, high) = scaled.rounded();
            if high >= UBig::from(10u8).pow(digits).into() {
                magnitude += 1;
                continue;
            }
            let is_tie = scaled.exponent + ((&scaled.high - &scaled.low).bit_len() as i128) < -200;
            return (low == high || is_tie).then(|| place_point(high.to_string(), magnitude));
        }
    }
}

/// The number whose first digit stands for 10^`magnitude`.
fn place_point(mut digits: String, magnitude: i128) -> String {
    let (point, exponent) = match usize::try_from(magnitude) {
        Ok(whole) if whole < digits.len() => (whole + 1, String::new()),
        Err(_) if magnitude >= -5 => {
            return format!("0.{}{digits}", "0".repeat((-magnitude - 1) as usize));
        }
        _ => (1, format!("e{magnitude}")),
    };
    if point < digits.len() {
        digits.insert(point, '.');
    }
    digits + &exponent
}
