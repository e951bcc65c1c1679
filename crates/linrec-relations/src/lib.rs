//! The reduced Gröbner basis of a table's linear relations, modulo a prime or exactly.

mod bms;
mod fglm;
mod polynomial;

use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{Integer, Number, residues, residues_modulo};
use linrec_modular::{LANES, Moduli, PRIME_BITS, Prime, primes};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem, solve};
use linrec_verify::relations::{Basis, Grid, Rationals, is_invertible};
use num_rational::BigRational;
use rayon::prelude::*;

/// The algorithm modulo each prime. Both give the same basis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Berlekamp–Massey–Sakata.
    #[default]
    Bms,
    /// Scalar-FGLM.
    Fglm,
}

/// A basis that has passed the check, and its count of spare cells.
pub type Confirmed<T> = (Basis<T>, usize);

/// A table and a method.
pub struct Search<'a> {
    /// The cells.
    pub grid: &'a Grid,
    /// Their values, row-major.
    pub values: &'a [Number],
    /// The algorithm.
    pub method: Method,
}

impl Search<'_> {
    /// The basis that the table's residues confirm, if any.
    pub fn modulo(
        &self,
        prime: Prime,
        residues: &[u64],
        context: &Context,
    ) -> Result<Option<Confirmed<u64>>, Interruption> {
        context.require_memory(self.bytes_per_prime())?;
        let find = match self.method {
            Method::Bms => bms::basis,
            Method::Fglm => fglm::basis,
        };
        let Some(basis) = find(self.grid, prime, residues, context)? else { return Ok(None) };
        let (spare, invertible) = rayon::join(
            || basis.spare_cells(&*prime, self.grid, residues, context),
            || is_invertible(self.grid, &basis.staircase, prime, residues, context),
        );
        let Some(spare) = spare? else { return Ok(None) };
        Ok(invertible?.then_some((basis, spare)))
    }

    /// The basis that the table confirms over the rationals, if any. That there is none is the
    /// verdict of two out of three primes, drawn by `seed` from all 10^13 of 50 bits. With a hash
    /// of the table as the seed, no table can be built to fit them.
    pub fn exactly(
        &self,
        seed: u64,
        context: &Context,
    ) -> Result<Option<Confirmed<BigRational>>, Interruption> {
        let mut random = fastrand::Rng::with_seed(seed);
        let words = std::iter::repeat_with(|| random.u64(1 << PRIME_BITS..2 << PRIME_BITS));
        let mut votes = [0; 2];
        for (prime, residues) in self.reductions(words.filter_map(Prime::new), context) {
            let found = context.install(|| self.modulo(prime, &residues, context))?;
            votes[usize::from(found.is_some())] += 1;
            match votes {
                [2, _] => return Ok(None),
                [_, 2] => break,
                _ => {}
            }
        }
        solve(self, context).map(Some)
    }

    fn reductions(
        &self,
        primes: impl Iterator<Item = Prime>,
        context: &Context,
    ) -> impl Iterator<Item = (Prime, Vec<u64>)> {
        primes.filter_map(|prime| {
            let residues =
                context.install(|| residues_modulo(context.kernel(), *prime, self.values));
            Some((prime, residues.ok()?))
        })
    }

    fn bytes_per_prime(&self) -> f64 {
        let side = || {
            let corner = self.grid.exponents(self.grid.corner(|length| length / 2 + 1));
            corner.product::<usize>() as f64
        };
        let matrix = if self.method == Method::Fglm { 8.0 * side() * side() } else { 0.0 };
        matrix + 128.0 * self.values.len() as f64
    }
}

/// The shape is the staircase's size, and then the complement of each monomial's rank: an unlucky
/// prime can only shrink the staircase, or trade its monomials for greater ones.
impl Problem for Search<'_> {
    type Answer = Confirmed<BigRational>;

    fn memory(&self, primes: usize) -> Memory {
        let parts =
            self.values.iter().flat_map(|v| v.denominator().into_iter().chain([v.numerator()]));
        let held = parts.map(Integer::bytes).sum::<usize>() as f64;
        let check = held + (256.0 + 16.0 * primes as f64) * self.values.len() as f64;
        Memory { held, batch: LANES as f64 * self.bytes_per_prime(), check }
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let (grid, primes, context) = (self.grid, batch.primes(), batch.context());
        let rows = residues(&Moduli::of_primes(context.kernel(), primes), self.values);
        let image = |(&prime, row): (&Prime, Option<Vec<u64>>)| {
            let found = self.modulo(prime, &row?, context).transpose()?;
            Some(found.map(|(Basis { staircase, coefficients }, _)| {
                let rank =
                    |&m| grid.ascending.partition_point(|&cell| grid.key(cell) < grid.key(m));
                let ranks = staircase.iter().map(|monomial| !(rank(monomial) as u64));
                let shape = [staircase.len() as u64].into_iter().chain(ranks).collect();
                Image { prime, shape, residues: coefficients }
            }))
        };
        primes.par_iter().zip(rows).filter_map(image).collect()
    }

    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Self::Answer>, Interruption> {
        context.report(Stage::Checking, 0, None)?;
        let Candidate { shape, numerators, denominator } = candidate;
        let fraction =
            |numerator: &_| BigRational::new(Clone::clone(numerator), denominator.clone());
        let basis = Basis {
            staircase: shape[1..].iter().map(|&rank| self.grid.ascending[!rank as usize]).collect(),
            coefficients: numerators.par_iter().map(fraction).collect(),
        };
        let values: Vec<_> = self.values.par_iter().map(Number::to_rational).collect();
        let Some(spare) = basis.spare_cells(&Rationals, self.grid, &values, context)? else {
            return Ok(None);
        };
        // Any prime that gave one of the images will do, so this ends.
        for (prime, residues) in self.reductions(primes(), context) {
            if is_invertible(self.grid, &basis.staircase, prime, &residues, context)? {
                return Ok(Some((basis, spare)));
            }
        }
        Ok(None)
    }
}
