//! Whether one root of S = Π (1 − λᵢ·x) dominates, by squaring the roots until it is plain.
//!
//! The polynomial is kept in fixed point, with one bound on the sum of all its errors, and the
//! variable is rescaled so that the largest λ stays a little above 2. Let s₁ be the linear
//! coefficient, and ε bound the rest, Σ |s_j|·rʲ over j ≥ 2, at r = 2/|s₁| ≤ 1. If ε < 1/2, then
//! s₁·x outweighs all else on the circle |x| = r, so by Rouché's theorem exactly one root lies
//! inside, and it has |s₁·x| within ε of 1.

use dashu_int::ops::{Abs, BitTest, EstimatedLog2};
use dashu_int::{IBig, UBig};
use linrec_context::{Context, Interruption, Stage};

use super::interval::Interval;
use crate::far::halve;
use crate::ring::Integers;

/// The power sums that estimate the largest root.
const POWER_SUMS: usize = 32;

pub(super) enum Outcome {
    Dominant {
        /// |λ|.
        size: Interval,
        /// Above 1/|λ|, and below 1/|λᵢ| for every other root.
        beyond: Interval,
    },
    /// No root is larger than all others by a factor of 1 + 2^(10 − squarings).
    Tied,
    /// The errors grew too fast.
    Imprecise,
}

/// Coefficients times 2^`precision`, and a bound on the sum of their errors in the same unit.
#[derive(PartialEq)]
struct Ball {
    coefficients: Vec<IBig>,
    error: IBig,
    precision: usize,
}

/// Encloses a dominant root to `accuracy` bits. The polynomial has integer coefficients, no
/// multiple root, and constant term 1, so its largest λ is at least 1.
pub(super) fn dominant(
    polynomial: &[IBig],
    accuracy: usize,
    precision: usize,
    max_squarings: usize,
    ring: &Integers,
    context: &Context,
) -> Result<Outcome, Interruption> {
    let mut ball = Ball {
        coefficients: polynomial.iter().map(|s| s << precision).collect(),
        error: IBig::ZERO,
        precision,
    };
    let (mut shifts, mut is_separated) = (Vec::new(), false);
    while is_separated || shifts.len() < max_squarings {
        context.update(Stage::Computing, |progress| {
            (progress.steps, progress.bits) = (progress.steps + 1, precision as u64)
        })?;
        shifts.push(ball.shrink());
        if ball.error.bit_len() + 16 > precision {
            return Ok(Outcome::Imprecise);
        }
        if let Some((linear, rest)) = ball.separation() {
            is_separated = true;
            if rest.bit_len() + accuracy <= precision + shifts.len() {
                return Ok(unwind(linear, &rest, &shifts, precision, accuracy));
            }
        }
        let squared = ball.squared(ring)?;
        // All roots lie on the unit circle.
        if squared == ball {
            break;
        }
        ball = squared;
    }
    Ok(Outcome::Tied)
}

/// Undoes the squarings and the rescalings.
fn unwind(
    [low, high]: [IBig; 2],
    rest: &IBig,
    shifts: &[usize],
    precision: usize,
    accuracy: usize,
) -> Outcome {
    let (bits, one) = (accuracy + shifts.len() + 16, IBig::ONE << precision);
    let linear = Interval::new(low, high, -(precision as i128), bits);
    let undo = |size: Interval| {
        let first = size.times_power_of_two(shifts[shifts.len() - 1] as i128);
        shifts
            .iter()
            .rev()
            .skip(1)
            .fold(first, |size, &shift| size.sqrt().times_power_of_two(shift as i128))
    };
    let over = |divisor: Interval| divisor.recip().map(|reciprocal| undo(linear.mul(&reciprocal)));
    let size = over(Interval::new(&one - rest, &one + rest, -(precision as i128), bits));
    let beyond =
        over(Interval::exact(7, bits).times_power_of_two(-2)).and_then(|size| size.recip());
    size.zip(beyond).map_or(Outcome::Imprecise, |(size, beyond)| Outcome::Dominant { size, beyond })
}

impl Ball {
    fn squared(&self, ring: &Integers) -> Result<Self, Interruption> {
        let norm: IBig = self.coefficients.iter().map(|s| s.abs()).sum();
        let [_, coefficients] = halve(ring, &[], &self.coefficients, 0, usize::MAX)?;
        let spread: IBig = (2 * norm + &self.error) * &self.error;
        let mut squared =
            Self { coefficients, error: -(-spread >> self.precision), precision: self.precision };
        squared.shift_down(|_| self.precision);
        Ok(squared)
    }

    /// Each coefficient that loses a bit adds one unit to the error.
    fn shift_down(&mut self, bits: impl Fn(usize) -> usize) {
        for (degree, coefficient) in self.coefficients.iter_mut().enumerate() {
            self.error +=
                u8::from(coefficient.trailing_zeros().is_some_and(|zeros| zeros < bits(degree)));
            *coefficient = IBig::from_parts(
                coefficient.sign(),
                UBig::try_from((&*coefficient).abs()).unwrap_or_default() >> bits(degree),
            );
        }
        while self.coefficients.pop_if(|top| top.is_zero()).is_some() {}
    }

    /// Divides the roots by a power of two that leaves the largest above 2, and returns its exponent.
    fn shrink(&mut self) -> usize {
        let count = (self.coefficients.len() as f64).log2();
        let size = |value: &IBig| f64::from(value.log2_est()) - self.precision as f64;
        // |s_j| ≤ (L·λ)ʲ, and the j-th power sum is at most L·λʲ.
        let mut lower_bound = (1..)
            .zip(&self.coefficients[1..])
            .map(|(j, s)| size(s) / f64::from(j) - count)
            .fold(0.0, f64::max);
        // The sums come by Newton's identities from the leading bits: this only steers the search.
        let dropped = self.precision.saturating_sub(256);
        let leading: Vec<IBig> =
            self.coefficients.iter().take(POWER_SUMS + 1).map(|s| s >> dropped).collect();
        let mut sums: Vec<IBig> = Vec::new();
        for j in 1..=POWER_SUMS {
            let earlier: IBig =
                leading[1..].iter().zip(sums.iter().rev()).map(|(s, sum)| s * sum).sum();
            sums.push(
                -(earlier >> (self.precision - dropped))
                    - leading.get(j).map_or(IBig::ZERO, |s| s * j),
            );
            lower_bound = lower_bound.max((size(&sums[j - 1]) + dropped as f64 - count) / j as f64);
        }
        let shift = (lower_bound * 0.999 - 1.1).max(0.0) as usize;
        self.shift_down(|degree| degree * shift);
        shift
    }

    /// Bounds on |s₁|, and ε in fixed point, if ε < 1/2.
    fn separation(&self) -> Option<([IBig; 2], IBig)> {
        let (linear, one) = (self.coefficients.get(1)?.abs(), IBig::ONE << self.precision);
        let low = &linear - &self.error;
        if low < 2 * &one {
            return None;
        }
        let radius: IBig = ((2 * &one) << self.precision) / &low + 1;
        let times_radius = |value: IBig| ((value * &radius) >> self.precision) + 1;
        let rest: IBig = times_radius(
            self.coefficients[2..].iter().rfold(IBig::ZERO, |rest, s| times_radius(rest + s.abs())),
        ) + &self.error;
        (2 * &rest < one).then(|| ([low, linear + &self.error], rest))
    }
}
