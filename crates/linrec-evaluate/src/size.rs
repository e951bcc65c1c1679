//! Refuses an exact term that cannot fit in memory, before any of it is computed.

use dashu_int::ops::{BitTest, EstimatedLog2};
use dashu_int::{IBig, UBig};
use linrec_context::Context;
use linrec_integer::big;

use crate::Failure;
use crate::far::halve;
use crate::ring::Integers;
use crate::series::Series;

/// Even a sequence of polynomial growth takes time quadratic in the index's length.
const MAX_INDEX_BITS: usize = 1 << 17;

/// The roots are squared until the largest has this many bits, or the denominator has the other.
const ROOT_BITS: f64 = 64.0;
const DENOMINATOR_BITS: usize = 1 << 22;

pub(crate) fn check(
    ring: &Integers,
    series: &Series<IBig>,
    position: &UBig,
    context: &Context,
) -> Result<(), Failure> {
    if position.bit_len() > MAX_INDEX_BITS {
        return Err(Failure::TooLarge(format!(
            "an exact term may have an index of up to {MAX_INDEX_BITS} bits; take it under a modulus"
        )));
    }
    if series.numerator.iter().all(IBig::is_zero) && series.order() == 0 {
        return Ok(());
    }
    let scale_bits = f64::from(big::to_signed_dashu(&ring.step_scale).log2_est());
    // The bits of a term, as a power of two, since they may be beyond any float.
    let log_bits = |rate: f64| rate.log2() + f64::from(position.log2_est());
    let copies = 24.0 * (series.order().min(200) + 1) as f64;
    let fits = |rate: f64| context.require_memory(copies * log_bits(rate).exp2() / 8.0).is_ok();

    let (mut denominator, mut squarings) = (series.denominator.clone(), 0);
    loop {
        // The largest root is at most twice the largest |q_j|^(1/j), and at least 1/L of it.
        let root_bits = (1..)
            .zip(&denominator[1..])
            .map(|(j, q)| f64::from(q.log2_est()) / f64::from(j))
            .fold(0.0, f64::max);
        let rate = |root_bits: f64| root_bits / 2f64.powi(squarings) + scale_bits;
        if fits(rate(root_bits + 1.0)) {
            return Ok(());
        }
        let grows = root_bits > (denominator.len() as f64).log2() + 1.0;
        // An integer polynomial with a root beyond 1 has one beyond 1 + 1/(10·L): these reveal it.
        let is_settled = squarings as u32 > 16 + denominator.len().ilog2();
        if is_settled && !grows && fits(scale_bits) {
            return Ok(());
        }
        let is_large = denominator.iter().map(IBig::bit_len).sum::<usize>() > DENOMINATOR_BITS;
        if is_settled
            || (grows
                && (root_bits > ROOT_BITS || is_large)
                && !fits(rate(root_bits - (denominator.len() as f64).log2())))
        {
            let log_digits =
                log_bits(rate(if grows { root_bits } else { 0.0 }) * 2f64.log10()) * 2f64.log10();
            let digits = format!("{:.1}e{}", 10f64.powf(log_digits.fract()), log_digits.trunc());
            return Err(Failure::TooLarge(format!(
                "the exact value would have about {digits} digits, too many for the memory; take it under a modulus"
            )));
        }
        [_, denominator] = context.install(|| halve(ring, &[], &denominator, 0, usize::MAX))?;
        squarings += 1;
    }
}
