//! The sizes of the largest roots of S = Π (1 − λᵢ·x), by squaring the roots until they are plain.
//!
//! After each squaring the variable is rescaled, so that the largest λ stays a little above 2.

use dashu_int::IBig;
use linrec_context::{Context, Interruption, Stage};

use super::ball::{Ball, Separation};
use super::interval::Interval;
use crate::ring::Integers;

/// An enclosure loses a few bits in each of the operations that follow. This many cover them.
const SPARE_BITS: usize = 64;

/// The polynomial, its even and odd parts, and their product, which is twice as wide.
const BALL_COPIES: f64 = 5.0;

/// A root that is larger in size than all others.
pub(super) struct Enclosure {
    /// |λ|.
    size: Interval,
    /// Above 1/|λ|, and below 1/|λᵢ| for every other root.
    beyond: Interval,
}

impl Enclosure {
    /// λ, if the intervals decide its sign. S(0) = 1, and S changes sign before `beyond` exactly
    /// when its one root so near is positive.
    pub(super) fn signed(self, polynomial: &[IBig]) -> Option<Interval> {
        let is_negative = self.beyond.evaluate(polynomial).is_positive()?;
        Some(if is_negative { self.size.neg() } else { self.size })
    }
}

pub(super) enum Outcome {
    Dominant(Enclosure),
    /// Squaring gave the same roots again, so they all have one size.
    OnOneCircle,
    /// No root stands out yet.
    Undecided,
    /// The errors grew too fast.
    Imprecise,
}

/// The search in a polynomial with integer coefficients, no multiple root, and constant term 1.
pub(super) struct Graeffe<'a> {
    ball: Ball,
    /// For each squaring, the power of two that the roots were divided by before it.
    shifts: Vec<usize>,
    degree: usize,
    precision: usize,
    ring: &'a Integers,
    context: &'a Context,
}

impl<'a> Graeffe<'a> {
    pub(super) fn new(
        polynomial: &[IBig],
        precision: usize,
        ring: &'a Integers,
        context: &'a Context,
    ) -> Self {
        let degree = polynomial.len() - 1;
        Self { ball: Ball::exact(polynomial), shifts: Vec::new(), degree, precision, ring, context }
    }

    pub(super) fn squarings(&self) -> usize {
        self.shifts.len()
    }

    /// Goes on to this many squarings, or further to enclose a dominant root to `accuracy` bits.
    pub(super) fn search(
        &mut self,
        squarings: usize,
        accuracy: usize,
    ) -> Result<Outcome, Interruption> {
        let mut is_separated = false;
        while is_separated || self.squarings() < squarings {
            self.context.monitor.update(Stage::Computing, |progress| {
                progress.steps += 1;
                progress.bits = self.precision as u64;
            })?;
            let shift = self.ball.excess();
            if shift > 0 {
                self.context
                    .memory
                    .require(BALL_COPIES * self.ball.bytes(self.precision, shift))?;
                self.ball.shrink(shift, self.precision);
            }
            // Each square root halves the relative error.
            let bits = accuracy + self.squarings() + SPARE_BITS;
            if let Some(separation) = self.ball.separation(bits) {
                is_separated = true;
                if separation.accuracy >= accuracy.saturating_sub(self.squarings()) {
                    let enclosure = self.enclosure(&separation, shift);
                    return Ok(enclosure.map_or(Outcome::Imprecise, Outcome::Dominant));
                }
            }
            let squared = self.ball.squared(self.ring)?;
            if squared.is_exact() && squared == self.ball {
                return Ok(Outcome::OnOneCircle);
            }
            if squared.is_blurred() {
                return Ok(Outcome::Imprecise);
            }
            self.ball = squared;
            self.shifts.push(shift);
        }
        Ok(Outcome::Undecided)
    }

    /// Encloses the largest size of a root, however many have it.
    pub(super) fn largest_size(&self) -> Option<Interval> {
        // |s_j| ≤ (L·λ)ʲ, so L·λ is at least the smaller of 1 and |s_j|.
        let depth = self.ball.depth(1)? + self.log_degree();
        let range = depth + self.ball.ceiling();
        let bits = range + self.squarings() + SPARE_BITS;
        Some(self.unwound(Interval::new(IBig::ONE, IBig::ONE << range, -(depth as i128), bits)))
    }

    /// The two largest sizes of roots have a ratio below 1 + 2 to the minus this.
    ///
    /// If all roots are below U ≥ 1, and all but one are F times smaller, then |s_j| is at most
    /// (L·U)ʲ / F^(j−1). For j ≥ 2, F is thus at most (L·U)² over the smaller of 1 and |s_j|.
    pub(super) fn agreeing_bits(&self) -> Option<usize> {
        let log_ratio = 2 * (self.log_degree() + self.ball.ceiling()) + self.ball.depth(2)?;
        self.squarings().checked_sub(log_ratio.next_power_of_two().ilog2() as usize)
    }

    fn log_degree(&self) -> usize {
        self.degree.next_power_of_two().ilog2() as usize
    }

    /// From a separation that was found after one more shift.
    fn enclosure(&self, separation: &Separation, shift: usize) -> Option<Enclosure> {
        let size_at = |product: &Interval| {
            let size = separation.linear.mul(&product.recip()?);
            Some(self.unwound(size.times_power_of_two(shift as i128)))
        };
        // |s₁·x| = 7/4 lies between the root, at 3/2 or less, and the circle, at 2.
        let between = separation.linear.constant(7).times_power_of_two(-2);
        Some(Enclosure { size: size_at(&separation.product)?, beyond: size_at(&between)?.recip()? })
    }

    /// Undoes the squarings and the rescalings.
    fn unwound(&self, size: Interval) -> Interval {
        self.shifts.iter().rfold(size, |size, &shift| size.sqrt().times_power_of_two(shift as i128))
    }
}
