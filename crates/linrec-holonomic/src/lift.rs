//! The coefficients of a recurrence of known shape, through the multi-modular loop.

use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{Number, big, residues};
use linrec_modular::{Moduli, Prime};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem, Rank, solve};
use linrec_verify::holonomic::Evidence;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rayon::prelude::*;

use crate::basis::Basis;
use crate::search::Shape;
use crate::{Fitted, split};

/// An image's rank is its choice of pivots, then its length. An unlucky prime makes a row vanish
/// that should not, so its first different pivot is a later one.
pub(crate) struct Lift<'a> {
    pub(crate) terms: &'a [Number],
    /// The terms times their common denominator.
    pub(crate) integers: &'a [BigInt],
    pub(crate) offset: i64,
    pub(crate) shape: &'a Shape,
}

impl Lift<'_> {
    /// The rational solution of the shape, if there is one.
    pub(crate) fn solve(&self, context: &Context) -> Result<Option<Fitted>, Interruption> {
        let Shape { order, degree, positions, .. } = self.shape;
        let name = || format!("holonomic-{}-{order}-{degree}-{}", self.offset, positions[0]);
        solve(self, &context.within(name))
    }
}

impl Problem for Lift<'_> {
    /// `None` if there is no solution of the shape.
    type Answer = Option<Fitted>;

    fn memory(&self, _primes: usize) -> Memory {
        let held = self.integers.iter().map(|term| term.bits() as f64 / 4.0 + 100.0).sum();
        Memory {
            held,
            batch: 128.0 * ((self.shape.order + 2) * self.terms.len()) as f64,
            check: 0.0,
        }
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let (kernel, Shape { order, degree, positions, .. }) = (batch.context().kernel, self.shape);
        let image = |(&prime, terms): (&Prime, Vec<u64>)| {
            batch.context().monitor.stop.proceed()?;
            let mut basis = Basis::new(kernel, prime, &terms, self.offset, *order, positions);
            let mut rank: Vec<u64> = positions
                .iter()
                .map(|_| basis.step().map_or(0, |rank| (order + 1 - rank) as u64))
                .collect();
            let residues = if basis.degree() <= *degree { basis.solution() } else { Vec::new() };
            rank.push(residues.len() as u64);
            Ok(Image { prime, rank: Rank(rank), residues })
        };
        let rows = residues(&Moduli::of_primes(kernel, batch.primes()), self.terms);
        batch
            .primes()
            .par_iter()
            .zip(rows)
            .filter_map(|(prime, row)| Some((prime, row?)))
            .map(image)
            .collect()
    }

    /// A solution over the rationals would be one modulo every prime.
    fn settled_by(&self, image: &Image) -> Option<Self::Answer> {
        image.residues.is_empty().then_some(None)
    }

    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Self::Answer>, Interruption> {
        context.monitor.report(Stage::Checking, 0, None)?;
        let mut polynomials = split(&candidate.numerators, self.shape.order);
        polynomials
            .iter_mut()
            .for_each(|polynomial| while polynomial.pop_if(|top| top.is_zero()).is_some() {});
        let content = big::content(&candidate.numerators);
        let divisor =
            if polynomials[0].last().is_some_and(Signed::is_negative) { -content } else { content };
        polynomials.iter_mut().flatten().for_each(|coefficient| *coefficient /= &divisor);
        let evidence = Evidence::exact(&polynomials, self.integers, self.offset);
        Ok((evidence.first <= self.shape.positions[0])
            .then_some(Some(Fitted { polynomials, evidence })))
    }
}
