//! The reduced Gröbner basis of a table's linear relations, modulo a prime or exactly.

mod bms;
mod fglm;
mod finding;
mod polynomial;

use std::cell::LazyCell;

pub use finding::{Confirmed, Finding, Shortfall};
use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{Integer, Number, cleared, residues, residues_modulo};
use linrec_modular::{LANES, Moduli, PRIME_BITS, Prime, primes};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem, Rank, solve};
use linrec_verify::relations::{Basis, Grid, Rationals, is_invertible};
use num_rational::BigRational;
use rayon::prelude::*;

/// The primes that must agree where there is no proof.
const QUORUM: usize = 2;
/// The word operations that a proof of `none` may take: a fraction of a second.
const PROOF_EFFORT: f64 = 2e8;
/// The word operations that it takes to draw a prime and set up its arithmetic.
const EFFORT_PER_PRIME: f64 = 5e4;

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
    /// The basis that the table's residues confirm.
    pub fn modulo(
        &self,
        prime: Prime,
        residues: &[u64],
        context: &Context,
    ) -> Result<Finding<u64>, Interruption> {
        Ok(match self.confirmed(prime, residues, context)? {
            Some(confirmed) => Finding::Found(confirmed),
            None => Finding::None(Shortfall::new(self.grid, true)),
        })
    }

    fn confirmed(
        &self,
        prime: Prime,
        residues: &[u64],
        context: &Context,
    ) -> Result<Option<Confirmed<u64>>, Interruption> {
        context.memory.require(self.bytes_per_prime())?;
        let find = match self.method {
            Method::Bms => bms::basis,
            Method::Fglm => fglm::basis,
        };
        let Some(basis) = find(self.grid, prime, residues, context)? else { return Ok(None) };
        let (spare, invertible) = rayon::join(
            || basis.spare_cells(&*prime, self.grid, residues, context),
            || is_invertible(self.grid, &basis.staircase, prime, residues, context),
        );
        let Some(spare_cells) = spare? else { return Ok(None) };
        Ok(invertible?.then_some(Confirmed { basis, spare_cells }))
    }

    /// The basis that the table confirms over the rationals. The distinct `primes` of 50
    /// bits decide that there is none: enough of them for a proof if that is quick, or else two.
    pub fn exactly(
        &self,
        primes: impl Iterator<Item = Prime>,
        context: &Context,
    ) -> Result<Finding<BigRational>, Interruption> {
        let mut confirmations = 0;
        let mut refusals = 0;
        let proof = LazyCell::new(|| context.threads.install(|| self.primes_for_a_proof()));
        for (prime, residues) in self.reductions(primes, context) {
            if context.threads.install(|| self.confirmed(prime, &residues, context))?.is_some() {
                confirmations += 1;
                if confirmations == QUORUM {
                    return solve(self, context).map(Finding::Found);
                }
            } else {
                refusals += 1;
                if refusals == proof.unwrap_or(QUORUM) {
                    return Ok(Finding::None(Shortfall::new(self.grid, proof.is_some())));
                }
            }
        }
        Err(Interruption::OutOfPrimes)
    }

    /// The count of primes whose refusal is a proof, unless they would take too long.
    ///
    /// A rational basis is confirmed modulo every prime that does not divide the determinant of its
    /// staircase. That lies in the table's first half along each axis, so Hadamard's inequality
    /// bounds the determinant.
    fn primes_for_a_proof(&self) -> Option<usize> {
        let cells = self.values.len() as f64;
        let staircase = self.grid.exponents(self.grid.corner(|length| length / 2));
        let staircase = staircase.product::<usize>().max(1) as f64;
        let affordable = |cell_bits: f64| {
            let determinant_bits = staircase * (cell_bits + staircase.log2() / 2.0);
            let primes = (determinant_bits / PRIME_BITS as f64).floor() + 1.0;
            let effort = primes * (cells * (cells + cell_bits) + EFFORT_PER_PRIME);
            (effort <= PROOF_EFFORT).then_some(primes as usize)
        };
        // Clearing the denominators is dear, so the mean size rules out a large table first. A limb
        // holds about as many bits as a prime.
        let limbs: usize = self.integers().map(|integer| integer.limbs().len()).sum();
        affordable(PRIME_BITS as f64 * limbs as f64 / cells)?;
        affordable(cleared(self.values).iter().map(|value| value.bits()).max()? as f64)
    }

    /// The numerators and denominators.
    fn integers(&self) -> impl Iterator<Item = &Integer> {
        self.values.iter().flat_map(|v| v.denominator().into_iter().chain([v.numerator()]))
    }

    fn reductions(
        &self,
        primes: impl Iterator<Item = Prime>,
        context: &Context,
    ) -> impl Iterator<Item = (Prime, Vec<u64>)> {
        primes.filter_map(|prime| {
            let residues =
                context.threads.install(|| residues_modulo(context.kernel, *prime, self.values));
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

/// An image's rank is the staircase's size, and then the complement of each monomial's rank: an unlucky
/// prime can only shrink the staircase, or trade its monomials for greater ones.
impl Problem for Search<'_> {
    type Answer = Confirmed<BigRational>;

    fn memory(&self, primes: usize) -> Memory {
        let held = self.integers().map(Integer::bytes).sum::<usize>() as f64;
        let check = held + (256.0 + 16.0 * primes as f64) * self.values.len() as f64;
        Memory { held, batch: LANES as f64 * self.bytes_per_prime(), check }
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let (grid, primes, context) = (self.grid, batch.primes(), batch.context());
        let rows = residues(&Moduli::of_primes(context.kernel, primes), self.values);
        let image = |(&prime, row): (&Prime, Option<Vec<u64>>)| {
            let found = self.confirmed(prime, &row?, context).transpose()?;
            Some(found.map(|Confirmed { basis: Basis { staircase, coefficients }, .. }| {
                let rank =
                    |&m| grid.ascending.partition_point(|&cell| grid.key(cell) < grid.key(m));
                let ranks = staircase.iter().map(|monomial| !(rank(monomial) as u64));
                let rank = Rank([staircase.len() as u64].into_iter().chain(ranks).collect());
                Image { prime, rank, residues: coefficients }
            }))
        };
        primes.par_iter().zip(rows).filter_map(image).collect()
    }

    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Self::Answer>, Interruption> {
        context.monitor.report(Stage::Checking, 0, None)?;
        let Candidate { rank: Rank(measures), numerators, denominator } = candidate;
        let fraction =
            |numerator: &_| BigRational::new(Clone::clone(numerator), denominator.clone());
        let basis = Basis {
            staircase: measures[1..]
                .iter()
                .map(|&rank| self.grid.ascending[!rank as usize])
                .collect(),
            coefficients: numerators.par_iter().map(fraction).collect(),
        };
        let values: Vec<_> = self.values.par_iter().map(Number::to_rational).collect();
        let Some(spare_cells) = basis.spare_cells(&Rationals, self.grid, &values, context)? else {
            return Ok(None);
        };
        // Any prime that gave one of the images will do, so this ends.
        for (prime, residues) in self.reductions(primes(), context) {
            if is_invertible(self.grid, &basis.staircase, prime, &residues, context)? {
                return Ok(Some(Confirmed { basis, spare_cells }));
            }
        }
        Ok(None)
    }
}
