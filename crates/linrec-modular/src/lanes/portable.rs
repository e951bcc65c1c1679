//! The kernel for every CPU and every modulus. Its values are always fully reduced.

use std::array::from_fn;

use super::{Factor, Job, LANES, Lanes, Words};
use crate::Modulus;

#[inline(never)]
pub(super) fn run<J: Job>(moduli: &[Modulus; LANES], job: J) -> J::Output {
    job.run(Portable(moduli))
}

#[derive(Clone, Copy)]
struct Portable<'a>(&'a [Modulus; LANES]);

/// low + 2^128·carries.
#[derive(Clone, Copy, Default)]
struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    #[inline(always)]
    fn plus(self, low: u128, carries: u64) -> Self {
        let (low, carried) = self.low.overflowing_add(low);
        Self { low, carries: self.carries + carries + u64::from(carried) }
    }
}

#[inline(always)]
fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl Lanes for Portable<'_> {
    type Value = Words;
    type Sum = [Sum; LANES];

    #[inline(always)]
    fn import(self, residues: Words) -> Words {
        residues
    }

    #[inline]
    fn reduce(self, words: Words) -> Words {
        from_fn(|i| self.0[i].reduce(words[i]))
    }

    #[inline(always)]
    fn add_words(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn export(self, value: Words) -> Words {
        value
    }

    #[inline(always)]
    fn load(self, bits: Words) -> Words {
        bits
    }

    #[inline(always)]
    fn store(self, value: Words) -> Words {
        value
    }

    #[inline]
    fn add(self, a: Words, b: Words) -> Words {
        from_fn(|i| self.0[i].add(a[i], b[i]))
    }

    #[inline]
    fn sub(self, a: Words, b: Words) -> Words {
        from_fn(|i| self.0[i].sub(a[i], b[i]))
    }

    #[inline(always)]
    fn narrow(self, wide: Words) -> Words {
        wide
    }

    fn factor(self, residues: Words) -> Factor<Words> {
        let quotient = from_fn(|i| self.0[i].divide(u128::from(residues[i]) << 64).0);
        Factor { value: residues, quotient }
    }

    /// Shoup's method: the estimated quotient is at most one too small.
    #[inline]
    fn mul(self, wide: Words, factor: Factor<Words>) -> Words {
        from_fn(|i| {
            let modulus = self.0[i].get();
            let quotient = (product(wide[i], factor.quotient[i]) >> 64) as u64;
            let remainder =
                product(wide[i], factor.value[i]).wrapping_sub(product(quotient, modulus));
            let (less, borrowed) = remainder.overflowing_sub(modulus.into());
            std::hint::select_unpredictable(borrowed, remainder as u64, less as u64)
        })
    }

    #[inline]
    fn cross(self, a: Words, b: Words, c: Words, d: Words) -> Words {
        from_fn(|i| {
            let modulus = self.0[i];
            // A sum of two products has a one-word quotient only below 2^63.
            if modulus.get() >> 63 == 0 {
                return modulus.divide(product(a[i], b[i]) + product(c[i], d[i])).1;
            }
            modulus.add(modulus.mul(a[i], b[i]), modulus.mul(c[i], d[i]))
        })
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [Sum::default(); LANES]
    }

    #[inline(always)]
    fn accumulate(self, mut sum: Self::Sum, a: Words, b: Words) -> Self::Sum {
        for i in 0..LANES {
            sum[i] = sum[i].plus(product(a[i], b[i]), 0);
        }
        sum
    }

    #[inline]
    fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        from_fn(|i| a[i].plus(b[i].low, b[i].carries))
    }

    fn total(self, sum: Self::Sum) -> Words {
        let words = |Sum { low, carries }| [low as u64, (low >> 64) as u64, carries].into_iter();
        from_fn(|i| self.0[i].reduce_words(words(sum[i])))
    }

    #[inline]
    fn transpose(self, rows: [Words; LANES]) -> [Words; LANES] {
        from_fn(|row| from_fn(|lane| rows[lane][row]))
    }
}
