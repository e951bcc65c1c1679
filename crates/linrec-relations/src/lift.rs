//! The rational coefficients of a basis, through the multi-modular loop.

use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{Integer, Number, residues};
use linrec_modular::{LANES, Moduli, Prime, primes};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem, Rank};
use linrec_verify::relations::{Basis, Grid, Monomial, is_invertible};
use linrec_verify::ring::Rationals;
use num_rational::BigRational;
use rayon::prelude::*;

use crate::{Confirmed, Search};

/// A fraction, and the least allocation for each of its two parts.
const FRACTION_BYTES: usize = size_of::<BigRational>() + 2 * 32;

impl Problem for Search<'_> {
    type Answer = Confirmed<BigRational>;

    fn memory(&self, primes: usize) -> Memory {
        let table = self.integers().map(Integer::bytes).sum::<usize>() as f64;
        let cells = self.values.len() as f64;
        // The check holds the table again as fractions, and about a coefficient for each cell,
        // whose two parts have a word for each prime.
        let values = table + cells * FRACTION_BYTES as f64;
        let coefficients = cells * (FRACTION_BYTES + 2 * size_of::<u64>() * primes) as f64;
        Memory {
            held: table,
            batch: LANES as f64 * self.bytes_per_prime(),
            check: values + coefficients,
        }
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let context = batch.context();
        let rows = residues(&Moduli::of_primes(context.kernel, batch.primes()), self.values);
        let reductions = batch.primes().par_iter().zip(rows);
        reductions
            .filter_map(|(&prime, row)| self.image(prime, &row?, context).transpose())
            .collect()
    }

    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Self::Answer>, Interruption> {
        context.monitor.report(Stage::Checking, 0, None)?;
        let Candidate { rank, numerators, denominator } = candidate;
        let numerators = numerators.par_iter().cloned();
        let basis = Basis {
            staircase: staircase_of(self.grid, rank),
            coefficients: numerators
                .map(|top| BigRational::new(top, denominator.clone()))
                .collect(),
        };
        let values: Vec<_> = self.values.par_iter().map(Number::to_rational).collect();
        let Some(spare_cells) = basis.spare_cells(&Rationals, self.grid, &values, context)? else {
            return Ok(None);
        };
        // Any prime that gave one of the images will do, so this ends.
        for prime in primes() {
            if let Some(residues) = self.residues(prime, context)
                && is_invertible(self.grid, &basis.staircase, prime, &residues, context)?
            {
                return Ok(Some(Confirmed { basis, spare_cells }));
            }
        }
        Ok(None)
    }
}

impl Search<'_> {
    fn image(
        &self,
        prime: Prime,
        residues: &[u64],
        context: &Context,
    ) -> Result<Option<Image>, Interruption> {
        let Some(Confirmed { basis, .. }) = self.confirmed(prime, residues, context)? else {
            return Ok(None);
        };
        let rank = rank_of(self.grid, &basis.staircase);
        Ok(Some(Image { prime, rank, residues: basis.coefficients }))
    }
}

/// The staircase's size, and then the complement of each monomial's place in the order: an unlucky
/// prime can only shrink the staircase, or trade its monomials for greater ones.
fn rank_of(grid: &Grid, staircase: &[Monomial]) -> Rank {
    let mut measures = vec![staircase.len() as u64];
    for &monomial in staircase {
        let place = grid.ascending.partition_point(|&cell| grid.key(cell) < grid.key(monomial));
        measures.push(!(place as u64));
    }
    Rank(measures)
}

/// The reverse of [`rank_of`].
fn staircase_of(grid: &Grid, Rank(measures): &Rank) -> Vec<Monomial> {
    measures[1..].iter().map(|&complement| grid.ascending[!complement as usize]).collect()
}
