//! The reduced Gröbner basis of a table's linear relations, modulo a prime or exactly.

mod bms;
mod fglm;
mod finding;
mod lift;
mod polynomial;

use std::cell::LazyCell;

pub use finding::{Confirmed, Finding, Shortfall};
use linrec_context::{Context, Interruption};
use linrec_integer::{Integer, Number, cleared, residues_modulo};
use linrec_modular::{PRIME_BITS, Prime};
use linrec_multimodular::solve;
use linrec_verify::relations::{Grid, Monomial, is_invertible};
use num_rational::BigRational;

/// The primes that must agree where there is no proof.
const QUORUM: usize = 2;
/// The word operations that a proof of `none` may take: a fraction of a second.
const PROOF_EFFORT: f64 = 2e8;
/// The word operations that it takes to draw a prime and set up its arithmetic.
const EFFORT_PER_PRIME: f64 = 5e4;

/// What one prime takes for each cell: the grid's two lists and the check's stack of monomials, the
/// residue in two forms, and an allowance of eight words for the relations and their witnesses.
const CELL_BYTES: usize = 3 * size_of::<Monomial>() + (2 + 8) * size_of::<u64>();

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
        let Some(basis) = find(self.grid, prime, residues, context.kernel, &context.monitor.stop)?
        else {
            return Ok(None);
        };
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
        for prime in primes {
            let Some(residues) = self.residues(prime, context) else { continue };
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
        let halves = self.grid.shape().iter().map(|length| length / 2);
        let staircase = halves.product::<usize>().max(1) as f64;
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

    /// `None` if the prime divides a denominator.
    fn residues(&self, prime: Prime, context: &Context) -> Option<Vec<u64>> {
        context.threads.install(|| residues_modulo(context.kernel, *prime, self.values)).ok()
    }

    fn bytes_per_prime(&self) -> f64 {
        let matrix = match self.method {
            Method::Bms => 0.0,
            Method::Fglm => fglm::matrix_bytes(self.grid),
        };
        matrix + (CELL_BYTES * self.values.len()) as f64
    }
}
