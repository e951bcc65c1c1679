//! Residues modulo a word, prime or not.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use linrec_integer::{Number, residues_modulo};
use linrec_modular::{Convolver, Kernel, Modulus, Prime, Spectrum};
use rayon::prelude::*;

use super::{Polynomials, Ring, Sum};
use crate::series::{MIN_BLOCK, Series};

/// A transform of at least this size is worth a task of its own.
const PARALLEL_SIZE: usize = 1 << 13;

pub(crate) struct Words {
    kernel: Kernel,
    modulus: Modulus,
    convolver: Convolver,
}

impl Words {
    /// For series whose polynomials have up to this many coefficients.
    pub(crate) fn new(kernel: Kernel, modulus: Modulus, length: usize) -> Self {
        let longest = 2 * length.max(MIN_BLOCK);
        let convolver = match Prime::new(modulus.get()) {
            Some(prime) => Convolver::for_prime(kernel, prime, longest),
            None => Convolver::for_modulus(kernel, modulus, longest),
        };
        Self { kernel, modulus, convolver }
    }

    /// About the most bytes that work on such series takes. Each point of a transform has a word
    /// in eight polynomials, and for each prime a word in five spectra, two tables and two results.
    pub(crate) fn bytes(modulus: Modulus, length: usize) -> f64 {
        let primes = if modulus.get() < 1 << 32 { 2.0 } else { 4.0 };
        8.0 * (8.0 + 9.0 * primes) * Convolver::size_for(length.max(MIN_BLOCK)) as f64
    }

    /// The most coefficients that a product may have.
    pub(super) fn max_product(&self) -> usize {
        self.convolver.max_size()
    }

    /// A nearer position with the same terms, where the modulus is a prime p and the order L small.
    ///
    /// Past its start the sequence is periodic. Each root lies in a field of p^k elements for some
    /// k ≤ L, so its order divides p^m − 1 for a multiple m of k between L/2 and L. A multiple root
    /// adds a power of p that is at least its multiplicity.
    pub(crate) fn equivalent_position(&self, position: UBig, series: &Series<u64>) -> UBig {
        let order = series.order();
        let prime = UBig::from(self.modulus.get());
        if position.bit_len() <= order.saturating_mul(order).saturating_mul(prime.bit_len()).max(64)
            || Prime::new(self.modulus.get()).is_none()
        {
            return position;
        }
        let orders: UBig = (order / 2 + 1..=order).map(|degree| prime.pow(degree) - 1u8).product();
        let start = series.numerator.len() + order;
        (position - start) % (orders * prime.pow(order.next_power_of_two().ilog2() as usize))
            + start
    }
}

impl Ring for Words {
    type Element = u64;

    const SCHOOLBOOK: usize = 24;

    fn elements(&self, numbers: &[Number], _: usize, _: bool) -> Result<Vec<u64>, usize> {
        residues_modulo(self.kernel, self.modulus, numbers)
    }

    fn number(&self, element: u64, _: &UBig) -> Number {
        element.into()
    }

    fn bits(_: &u64) -> usize {
        u64::BITS as usize
    }

    fn one(&self) -> u64 {
        self.modulus.reduce(1)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.sub(*a, *b)
    }

    /// The high word stays below the modulus, so one division ends the sum.
    #[inline]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        let bound = u128::from(self.modulus.get()) << 64;
        let add = |sum: u128, (&a, &b): (&u64, &u64)| match sum
            .overflowing_add(u128::from(a) * u128::from(b))
        {
            (sum, carried) if carried || sum >= bound => sum.wrapping_sub(bound),
            (sum, _) => sum,
        };
        self.modulus.divide(pairs.fold(0, add)).1
    }

    /// A product just longer than a power of two wraps around in a transform of that size. Its few
    /// lowest coefficients, computed apart, tell the two ends from each other.
    fn transform_products(
        &self,
        inputs: &[&[u64]],
        sums: &[Sum<'_>],
        length: usize,
        full: usize,
    ) -> Polynomials<u64> {
        let half = Convolver::size_for(full) / 2;
        let wraps = half == Convolver::size_for(half)
            && full - half <= half / 4
            && inputs.iter().all(|input| input.len() <= half);
        let size = if wraps { half } else { 2 * half };
        let per_task = if size >= PARALLEL_SIZE { 1 } else { usize::MAX };

        let spectra: Vec<Spectrum> = inputs
            .par_iter()
            .with_min_len(per_task)
            .map(|input| self.convolver.transform(input, size))
            .collect();
        let product = |sum: &Sum<'_>| {
            let mut product = vec![0; length];
            let pairs: Vec<_> = sum.iter().map(|&[a, b]| [&spectra[a], &spectra[b]]).collect();
            self.convolver.products(&pairs, 0, &mut product[..length.min(size)]);
            product
        };
        let mut products: Vec<Vec<u64>> =
            sums.par_iter().with_min_len(per_task).map(product).collect();
        if wraps {
            for (product, lowest) in
                products.iter_mut().zip(self.products(inputs, sums, (full - size).min(length))?)
            {
                for (degree, low) in lowest.into_iter().enumerate() {
                    let high = self.modulus.sub(std::mem::replace(&mut product[degree], low), low);
                    product
                        .get_mut(size + degree)
                        .into_iter()
                        .for_each(|coefficient| *coefficient = high);
                }
            }
        }
        Ok(products)
    }
}
