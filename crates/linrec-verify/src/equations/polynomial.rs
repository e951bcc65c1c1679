//! Σ pᵢ(n)·a(n − i) = 0 against consecutive terms.

use linrec_context::{Interruption, Stop};
use num_bigint::BigInt;
use rayon::prelude::*;

use super::Values;
use super::arithmetic::{Arithmetic, Exact, Residues};

/// The equation, claimed at every n from some index on.
#[derive(Clone, Copy, Debug)]
pub struct Claim<'a> {
    /// p₀ to p_r, each ascending in n. There is at least one.
    pub polynomials: &'a [Vec<BigInt>],
    /// The least n that it is claimed at.
    pub valid_from: i64,
}

/// What the terms say of a claim, at each n whose equation lies within them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The least n at which the equation is false.
    pub first_failure: Option<i64>,
    /// Each n at which p₀ is zero, ascending. There the equation says nothing of a(n).
    pub undetermined: Vec<i64>,
}

impl Claim<'_> {
    /// Checks the terms from a(offset) on, with r + 1 products for each. Runs on all threads.
    pub fn check(
        self,
        terms: Values<'_>,
        offset: i64,
        stop: &Stop,
    ) -> Result<Outcome, Interruption> {
        match terms {
            Values::Exact(numbers) => self.check_in(&Exact::new(numbers), offset, stop),
            Values::Residues(modulus, values) => {
                self.check_in(&Residues { modulus, values }, offset, stop)
            }
        }
    }

    fn check_in<A: Arithmetic>(
        self,
        terms: &A,
        offset: i64,
        stop: &Stop,
    ) -> Result<Outcome, Interruption> {
        let weights = |p: &Vec<BigInt>| p.iter().map(|c| terms.weight(c)).collect::<Vec<_>>();
        let polynomials: Vec<_> = self.polynomials.iter().map(weights).collect();
        let order = polynomials.len() as i64 - 1;
        let indices = self.valid_from.max(offset + order)..offset + terms.count() as i64;

        let holds_at = |n: i64| {
            let factors: Vec<_> = polynomials.iter().map(|p| terms.value_at(p, n)).collect();
            let newest_first = (0..=(n - offset) as usize).rev();
            terms.vanishes(factors.iter().zip(newest_first))
        };
        // A request to stop ends the search as a failure does, and is then reported in its place.
        let first_failure = indices
            .clone()
            .into_par_iter()
            .find_first(|&n| stop.proceed().is_err() || !holds_at(n));
        stop.proceed()?;

        let zero = A::Weight::default();
        let undetermined = indices.filter(|&n| terms.value_at(&polynomials[0], n) == zero);
        Ok(Outcome { first_failure, undetermined: undetermined.collect() })
    }
}
