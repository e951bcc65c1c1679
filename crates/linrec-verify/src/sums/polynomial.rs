//! The digits of the recurrence's polynomial, and its filters.

use linrec_integer::Integer;
use linrec_modular::{Kernel, RowFilter, Shape, Sheet};
use rayon::prelude::*;

use super::carry::Carrier;
use super::digits::Base;

/// The polynomial q, in a base that is small enough for it.
pub(super) struct Digits {
    pub(super) base: Base,
    pub(super) carrier: Carrier,
    pub(super) rows: Vec<Vec<i64>>,
}

impl Digits {
    pub(super) fn new(polynomial: &[Integer], base: Base) -> Option<Self> {
        let rows: Vec<Vec<i64>> = polynomial.par_iter().map(|q| base.balanced(q)).collect();
        let norm = rows.iter().flatten().map(|digit| u128::from(digit.unsigned_abs())).sum();
        let carrier = Carrier::new(base.value);
        carrier.holds(norm).then_some(Self { base, carrier, rows })
    }

    pub(super) fn filter(
        &self,
        which: usize,
        shape: Shape,
        kernel: Kernel,
        sheet: &mut Sheet,
    ) -> RowFilter {
        let prime = self.carrier.primes[which];
        let weight = self.carrier.weight(which);
        let fill = |j: usize, taps: &mut [u64]| {
            taps.fill(0);
            for (tap, &digit) in taps.iter_mut().zip(&self.rows[j]) {
                *tap = prime.mul(weight, prime.get().wrapping_add_signed(digit));
            }
        };
        RowFilter::new(kernel, prime, shape, fill, sheet)
    }
}
