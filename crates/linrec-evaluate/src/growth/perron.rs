//! The dominant root of S = 1 − Σ c_j·xʲ where no c_j is negative.
//!
//! S then falls steadily along the positive axis, and so has one zero r there. For |x| ≤ r, the sum
//! reaches 1 only if each xʲ in it equals rʲ, which means x = r unless S is a polynomial of some xᵍ.
//! So 1/r dominates, however closely the other roots crowd it. Squaring could take L² bits to see that.

use dashu_int::IBig;
use linrec_context::{Context, Interruption};

use super::derivative;
use super::interval::Interval;

/// Bisection finds this many bits beyond those of the degree. Each step of Newton's doubles them.
const FIRST_BITS: usize = 16;

/// The root to about `accuracy` bits, if this applies and the root is between 1 and 2: a larger
/// one soon stands out by squaring. S is no polynomial of any xᵍ.
pub(super) fn root(
    polynomial: &[IBig],
    accuracy: usize,
    context: &Context,
) -> Result<Option<Interval>, Interruption> {
    if polynomial[1..].iter().any(|s| *s > IBig::ZERO) {
        return Ok(None);
    }
    let Some(mut zero) = bisected(polynomial, accuracy) else { return Ok(None) };
    let slope = derivative(polynomial);
    // By the mean value theorem, each step's interval holds the zero if the last one did.
    for _ in 0..=accuracy.div_ceil(FIRST_BITS).ilog2() + 1 {
        context.monitor.stop.proceed()?;
        let point = zero.lower_end();
        let Some(reciprocal) = zero.evaluate(&slope).recip() else { return Ok(None) };
        zero = point.add(&point.evaluate(polynomial).mul(&reciprocal).neg());
    }
    Ok(zero.recip())
}

/// A narrow interval around the zero, unless that is at most 1/2 or too near a point that is tried.
fn bisected(polynomial: &[IBig], accuracy: usize) -> Option<Interval> {
    let bits = polynomial.len().ilog2() as usize + FIRST_BITS;
    let between = |low: u64, high: u64, precision| {
        Interval::new(low.into(), high.into(), -(bits as i128), precision)
    };
    let is_before = |x| between(x, x, 4 * bits).evaluate(polynomial).is_positive();
    // The coefficients are integers, so the zero is at most 1.
    let mut high = 1u64 << bits;
    let mut low = high / 2;
    if !is_before(low)? {
        return None;
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        if is_before(middle)? {
            low = middle;
        } else {
            high = middle;
        }
    }
    Some(between(low, high, accuracy))
}
