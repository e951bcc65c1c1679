//! How fast Horner's rule can grow.

use linrec_matrix::{Automaton, Entry, Rows};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive};
use rayon::prelude::*;

/// The steps of a leg. Over this many, the bound is within a fifth of the true growth's bits on the
/// lattice families; the greatest sum of a row is five times too high for the kings.
pub(super) const LEG: usize = 32;

/// Sizes keep this many bits, so that a row's 2^32 products add up in a double word.
const PRECISION: u64 = 47;

/// If X bounds the entries of w and of every q·v, then 2^`bits`·X bounds those of w for a leg.
///
/// With |T| for the sizes of T's entries, X times 1 + |T|·1 + … + |T|^`LEG`·1 is such a bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Growth {
    pub(super) bits: u64,
}

impl Growth {
    /// It takes a plain product with the matrix for each step of a leg, on all threads.
    pub(super) fn of(automaton: &Automaton) -> Self {
        let weights = Sizes::of_weights(&automaton.weights);
        let mut sizes = Sizes { values: vec![1; automaton.states()], shift: 0 };
        for _ in 0..LEG {
            for factor in automaton.factors.iter().rev() {
                sizes = sizes.times(factor, &weights);
            }
            sizes.values.iter_mut().for_each(|value| *value += 1);
        }
        let greatest = sizes.values.iter().max().unwrap_or(&1);
        Self { bits: sizes.shift + u64::from(greatest.ilog2()) + 1 }
    }
}

/// Upper bounds: each value times 2^`shift`. All rounding is upwards.
struct Sizes {
    values: Vec<u64>,
    shift: u64,
}

impl Sizes {
    fn of_weights(weights: &[BigInt]) -> Self {
        let shift = weights.iter().map(BigInt::bits).max().unwrap_or(0).saturating_sub(PRECISION);
        let below_unit = (BigUint::one() << shift) - 1u8;
        let size = |weight: &BigInt| (weight.magnitude() + &below_unit) >> shift;
        let values =
            weights.iter().map(|weight| size(weight).to_u64().expect("it is shifted to fit"));
        Self { values: values.collect(), shift }
    }

    fn times(&self, matrix: &Rows, weights: &Self) -> Self {
        let product = |entry: &Entry| {
            u128::from(weights.values[entry.weight as usize])
                * u128::from(self.values[entry.column as usize])
        };
        let sums: Vec<u128> = matrix.par_iter().map(|row| row.iter().map(product).sum()).collect();
        let bits = sums.iter().max().map_or(0, |greatest| u128::BITS - greatest.leading_zeros());
        let dropped = u64::from(bits).saturating_sub(PRECISION);
        let rounded = |sum: &u128| ((sum + ((1 << dropped) - 1)) >> dropped) as u64;
        Self {
            values: sums.iter().map(rounded).collect(),
            shift: self.shift + weights.shift + dropped,
        }
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;

    #[test]
    fn the_bound_holds_and_is_close() {
        let mut rng = fastrand::Rng::with_seed(1);
        for bits in [1, 5, 40, 47, 48, 120] {
            let weight = |_| BigInt::from(rng.i128(..) >> (127 - bits));
            let weights: Vec<BigInt> = [1.into()].into_iter().chain((0..3).map(weight)).collect();
            let mut factors = vec![Rows::default(); 2];
            for row in 0..12 {
                factors[row % 2].push((0..6).map(|column| Entry { column, weight: rng.u32(..4) }));
            }
            let ones = vec![BigInt::one(); 6];
            let mut automaton = Automaton { weights, factors, start: ones.clone(), accept: ones };
            let growth = Growth::of(&automaton);

            automaton.weights.iter_mut().for_each(|weight| *weight = weight.abs());
            let step =
                |sizes: Vec<_>, _| automaton.apply(&sizes).iter().map(|size| size + 1).collect();
            let exact = (0..LEG).fold(automaton.accept.clone(), step).into_iter().max().unwrap();
            assert!((exact.bits()..=exact.bits() + 1).contains(&growth.bits), "{bits} bits");
        }
    }
}
