//! A polynomial S = Π (1 − λᵢ·x) in fixed point, with one bound on the sum of all its errors.

use dashu_int::ops::{Abs, BitTest, EstimatedLog2, UnsignedAbs};
use dashu_int::{IBig, UBig};
use linrec_context::Interruption;

use super::interval::Interval;
use crate::far::halve;
use crate::ring::{Integers, widest};

/// The power sums that estimate the largest root, and the bits that they are computed with. The
/// estimate only steers the search.
const POWER_SUMS: usize = 32;
const POWER_SUM_BITS: usize = 256;

/// The bits that are kept below the error, so that rounding adds next to nothing to it.
const GUARD_BITS: usize = 64;

/// An error above 2 to the minus this hides too much of the polynomial.
const SIGNIFICANT_BITS: usize = 64;

/// Coefficients times 2^`precision`, and a bound on the sum of their errors in the same unit. The
/// constant term is exactly 1.
#[derive(PartialEq)]
pub(super) struct Ball {
    coefficients: Vec<IBig>,
    error: IBig,
    precision: usize,
}

/// Exactly one root x lies within the circle |s₁·x| = 2, and it has |s₁·x| within ε < 1/2 of 1.
pub(super) struct Separation {
    /// |s₁|.
    pub(super) linear: Interval,
    /// From 1 − ε to 1 + ε.
    pub(super) product: Interval,
    /// ε is below 2 to the minus this.
    pub(super) accuracy: usize,
}

impl Ball {
    /// It stays in integers, which are short, until it is first shrunk.
    pub(super) fn exact(polynomial: &[IBig]) -> Self {
        Self { coefficients: polynomial.to_vec(), error: IBig::ZERO, precision: 0 }
    }

    pub(super) fn is_exact(&self) -> bool {
        self.error.is_zero()
    }

    pub(super) fn is_blurred(&self) -> bool {
        !self.is_exact() && self.error.bit_len() + SIGNIFICANT_BITS > self.precision
    }

    /// About the bytes that it takes with this many bits after the point, once divided by 2^`shift`.
    pub(super) fn bytes(&self, precision: usize, shift: usize) -> f64 {
        let bits = |(degree, s): (usize, &IBig)| {
            (s.bit_len() + precision).saturating_sub(self.precision + degree * shift)
        };
        self.coefficients.iter().enumerate().map(bits).sum::<usize>() as f64 / 8.0
    }

    /// Σ |s_j|, without the error.
    fn norm(&self) -> IBig {
        self.coefficients.iter().map(|s| s.abs()).sum()
    }

    /// The polynomial whose roots are the squares.
    pub(super) fn squared(&self, ring: &Integers) -> Result<Self, Interruption> {
        let mut squared = Self {
            coefficients: halve(ring, &[], &self.coefficients, 0, usize::MAX)?.denominator,
            error: (2 * self.norm() + &self.error) * &self.error,
            precision: 2 * self.precision,
        };
        let noise = squared.error.bit_len().saturating_sub(GUARD_BITS);
        let dropped = noise.clamp(self.precision, squared.precision);
        squared.error = -(-squared.error >> dropped);
        squared.precision -= dropped;
        squared.shift(0, |_| dropped);
        Ok(squared)
    }

    /// Divides the roots by 2^`shift`. If it is still in integers, it first gains `precision` bits.
    pub(super) fn shrink(&mut self, shift: usize, precision: usize) {
        let gained = if self.precision == 0 { precision } else { 0 };
        self.precision += gained;
        // The constant term has no error, and every other is divided by at least this much.
        self.error = -(-&self.error >> shift);
        self.shift(gained, |degree| degree * shift);
    }

    /// Shifts each coefficient up and down. Each that loses a bit adds one unit to the error.
    fn shift(&mut self, up: usize, down: impl Fn(usize) -> usize) {
        for (degree, coefficient) in self.coefficients.iter_mut().enumerate() {
            let Some(down) = down(degree).checked_sub(up) else {
                *coefficient <<= up - down(degree);
                continue;
            };
            self.error += u8::from(coefficient.trailing_zeros().is_some_and(|zeros| zeros < down));
            let size: UBig = (&*coefficient).unsigned_abs() >> down;
            *coefficient = IBig::from_parts(coefficient.sign(), size);
        }
        linrec_modular::trim(&mut self.coefficients);
    }

    /// The exponent of a power of two that is a little below half the largest root, or else 0.
    pub(super) fn excess(&self) -> usize {
        // |s_j| ≤ (L·λ)ʲ, and the j-th power sum is at most L·λʲ.
        let log_length = (self.coefficients.len() as f64).log2();
        let log_size = |value: &IBig, precision| f64::from(value.log2_est()) - precision as f64;
        let rough = (1..)
            .zip(&self.coefficients[1..])
            .map(|(j, s)| log_size(s, self.precision) / f64::from(j) - log_length)
            .fold(0.0, f64::max);
        // The logarithms are single floats, which are this far off at worst.
        let rough = (rough * (1.0 - 1e-6)) as usize;
        let refined = (1..)
            .zip(self.power_sums(rough))
            .map(|(j, sum)| (log_size(&sum, POWER_SUM_BITS) - log_length) / f64::from(j))
            .fold(0.0, f64::max);
        (rough as f64 + refined - 1.1).max(0.0) as usize
    }

    /// The first power sums of the roots over 2^`shift`, by Newton's identities.
    fn power_sums(&self, shift: usize) -> Vec<IBig> {
        let scaled = |(degree, s): (usize, &IBig)| {
            (s << POWER_SUM_BITS) >> (self.precision + degree * shift)
        };
        let leading: Vec<IBig> =
            self.coefficients.iter().enumerate().take(POWER_SUMS + 1).map(scaled).collect();
        let mut sums: Vec<IBig> = Vec::new();
        for j in 1..=POWER_SUMS {
            let earlier: IBig =
                leading[1..].iter().zip(sums.iter().rev()).map(|(s, sum)| s * sum).sum();
            sums.push(-(earlier >> POWER_SUM_BITS) - leading.get(j).map_or(IBig::ZERO, |s| s * j));
        }
        sums
    }

    /// Let ε bound Σ |s_j|·rʲ over j ≥ 2, at r = 2/|s₁| ≤ 1. If ε < 1/2, then s₁·x outweighs all
    /// else on the circle |x| = r, and Rouché's theorem applies. The intervals have `bits` bits.
    pub(super) fn separation(&self, bits: usize) -> Option<Separation> {
        let linear = self.coefficients.get(1)?.abs();
        let one = IBig::ONE << self.precision;
        let low = &linear - &self.error;
        if low < 2 * &one {
            return None;
        }
        let radius: IBig = ((&one << (GUARD_BITS + 1)) + &low - 1) / &low;
        let times_radius = |value: IBig| -(-(value * &radius) >> GUARD_BITS);
        let horner = |rest: IBig, s: &IBig| times_radius(rest + s.abs());
        let rest = times_radius(self.coefficients[2..].iter().rfold(IBig::ZERO, horner));
        let rest = rest + &self.error;
        let interval = |low, high| Interval::new(low, high, -(self.precision as i128), bits);
        (2 * &rest < one).then(|| Separation {
            linear: interval(low, linear + &self.error),
            product: interval(&one - &rest, &one + &rest),
            accuracy: if rest.is_zero() { usize::MAX } else { self.precision - rest.bit_len() },
        })
    }

    /// By Cauchy's bound, every root is below 2 to this power.
    pub(super) fn ceiling(&self) -> usize {
        (self.norm() + &self.error).bit_len() - self.precision
    }

    /// Some coefficient from this degree on is certainly above 2 to the minus this, in size.
    pub(super) fn depth(&self, degree: usize) -> Option<usize> {
        // Of two more bits than the error, at least half is left when that is taken away.
        let bits = widest(self.coefficients.get(degree..)?);
        (bits >= self.error.bit_len() + 2 || (self.is_exact() && bits > 0))
            .then(|| (self.precision + 2).saturating_sub(bits))
    }
}
