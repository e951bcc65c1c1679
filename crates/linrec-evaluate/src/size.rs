//! Refuses an exact term that cannot fit in memory, before any of it is computed.

use dashu_int::ops::{BitTest, EstimatedLog2};
use dashu_int::{IBig, UBig};
use linrec_context::{Context, Interruption};
use linrec_integer::big;

use crate::far::halve;
use crate::ring::Integers;
use crate::series::Series;
use crate::{Algorithm, EvaluationError, Request};

/// Multiplying, dividing or printing a huge number takes up to this many times its size: the
/// transforms' padding and scratch, or the powers of ten, the digits and the number's other forms.
pub(crate) const WORKING_COPIES: f64 = 24.0;

/// A term that is written exists at least in binary and in digits, which are 2.4 times as long.
const WRITTEN_COPIES: f64 = 3.4;

/// In a longer recurrence most roots are far smaller than the largest, and so are most
/// coefficients. Beyond this many, each transform's own demand for memory decides.
const MAX_WIDE_COEFFICIENTS: usize = 200;

/// Even a sequence of polynomial growth takes time quadratic in the index's length.
const MAX_INDEX_BITS: usize = 1 << 17;

/// The roots are squared until the largest has this many bits, or the denominator has the other.
const ROOT_BITS: f64 = 64.0;
const DENOMINATOR_BITS: usize = 1 << 22;

/// Fails unless the first term can be reached, and the last can be written. A reader may stop long
/// before the last, so the work on the way there asks for its memory when it comes.
pub(crate) fn check(
    ring: &Integers,
    series: &Series<IBig>,
    request: Request<'_>,
    context: &Context,
) -> Result<(), EvaluationError> {
    let first = big::to_dashu(request.position);
    if first.bit_len() > MAX_INDEX_BITS {
        return Err(EvaluationError::TooLarge(format!(
            "an exact term may have an index of up to {MAX_INDEX_BITS} bits; take it under a modulus"
        )));
    }
    if series.numerator.iter().all(IBig::is_zero) && series.order() == 0 {
        return Ok(());
    }
    let order = series.order().min(MAX_WIDE_COEFFICIENTS) as f64;
    let mut copies = WORKING_COPIES * (order + 1.0);
    if request.algorithm == Algorithm::Matrix {
        // The power, its transpose and its square.
        copies += 3.0 * (series.order().min(crate::MAX_MATRIX_ORDER) as f64).powi(2);
    }
    let reach = Demand { name: "the exact value", position: first.clone(), copies, context };
    reach.check(ring, series)?;
    match request.count {
        Some(count) if count > 1 => {
            let position = first + (count - 1);
            let last = Demand { name: "the last term", position, copies: WRITTEN_COPIES, context };
            last.check(ring, series)
        }
        _ => Ok(()),
    }
}

/// Room for some copies of the term at a position. A rate is the bits that each position adds.
struct Demand<'a> {
    name: &'static str,
    position: UBig,
    copies: f64,
    context: &'a Context,
}

impl Demand<'_> {
    /// Squares the roots until the bounds on the largest decide.
    fn check(&self, ring: &Integers, series: &Series<IBig>) -> Result<(), EvaluationError> {
        let scale_rate = f64::from(big::to_signed_dashu(&ring.step_scale).log2_est());
        let log_length = (series.denominator.len() as f64).log2();
        // An integer polynomial with a root beyond 1 has one beyond 1 + 1/(10·L): these reveal it.
        let max_squarings = 17 + log_length as i32;
        let mut denominator = series.denominator.clone();
        let mut squarings = 0;
        loop {
            // The largest root is at most twice the largest |q_j|^(1/j), and at least 1/L of it.
            let root_bits = (1..)
                .zip(&denominator[1..])
                .map(|(j, q)| f64::from(q.log2_est()) / f64::from(j))
                .fold(0.0, f64::max);
            let rate = |root_bits: f64| root_bits / 2f64.powi(squarings) + scale_rate;
            if self.room(rate(root_bits + 1.0)).is_ok() {
                return Ok(());
            }
            let grows = root_bits > log_length + 1.0;
            let bits: usize = denominator.iter().map(IBig::bit_len).sum();
            let is_precise = root_bits > ROOT_BITS || bits > DENOMINATOR_BITS;
            let is_hopeless =
                grows && is_precise && self.room(rate(root_bits - log_length)).is_err();
            if is_hopeless || squarings >= max_squarings {
                let rate = rate(if grows { root_bits } else { 0.0 });
                return self.room(rate).map_err(|lack| self.refusal(rate, &lack));
            }
            denominator = self
                .context
                .threads
                .install(|| halve(ring, &[], &denominator, 0, usize::MAX))?
                .denominator;
            squarings += 1;
        }
    }

    /// The bits of the term, as a power of two, since they may be beyond any float.
    fn log_bits(&self, rate: f64) -> f64 {
        rate.log2() + f64::from(self.position.log2_est())
    }

    fn room(&self, rate: f64) -> Result<(), Interruption> {
        self.context.memory.require(self.copies * self.log_bits(rate).exp2() / 8.0)
    }

    fn refusal(&self, rate: f64, lack: &Interruption) -> EvaluationError {
        let log_digits = self.log_bits(rate * 2f64.log10()) * 2f64.log10();
        EvaluationError::TooLarge(format!(
            "{} would have about {:.1}e{} digits: {lack}; take it under a modulus",
            self.name,
            10f64.powf(log_digits.fract()),
            log_digits.trunc()
        ))
    }
}
