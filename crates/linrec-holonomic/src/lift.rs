//! The coefficients of a recurrence of known shape, through the multi-modular loop.

use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{Number, big, residues};
use linrec_modular::{Kernel, LANES, Moduli, Prime};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem, Rank, solve};
use linrec_verify::holonomic::Evidence;
use linrec_verify::ring::Integers;
use num_bigint::BigInt;
use num_traits::Signed;
use rayon::prelude::*;

use crate::basis::Basis;
use crate::search::Shape;
use crate::{Fitted, split};

/// What a term takes beside its digits: a `Number`, a `BigInt` and an allocation's header.
const TERM_BYTES: usize = size_of::<Number>() + size_of::<BigInt>() + 16;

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

    /// The solution modulo a prime, or no residues if its degree is too high.
    ///
    /// The rank is the choice of pivots, the earliest greatest, and then the length. An unlucky
    /// prime makes a row vanish that should not, so its first different pivot is a later one.
    fn image(&self, kernel: Kernel, prime: Prime, terms: &[u64]) -> Image {
        let Shape { order, degree, positions, .. } = self.shape;
        let mut basis = Basis::new(kernel, prime, terms, self.offset, *order, positions);
        let mut rank = Vec::with_capacity(positions.len() + 1);
        while basis.remaining() > 0 {
            rank.push(basis.step().map_or(0, |pivot| (order + 1 - pivot) as u64));
        }
        let residues = if basis.degree() <= *degree { basis.solution() } else { Vec::new() };
        rank.push(residues.len() as u64);
        Image { prime, rank: Rank(rank), residues }
    }
}

impl Problem for Lift<'_> {
    /// `None` if there is no solution of the shape.
    type Answer = Option<Fitted>;

    fn memory(&self, _primes: usize) -> Memory {
        let digits: f64 = self.integers.iter().map(|term| term.bits() as f64 / 8.0).sum();
        Memory {
            // The digits are held as given, and again without denominators.
            held: 2.0 * digits + (TERM_BYTES * self.terms.len()) as f64,
            batch: LANES as f64 * Basis::bytes(self.shape.order, self.terms.len()),
            check: 0.0,
        }
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let Context { kernel, monitor, .. } = batch.context();
        let rows = residues(&Moduli::of_primes(*kernel, batch.primes()), self.terms);
        let reductions = batch.primes().par_iter().zip(rows);
        reductions
            .filter_map(|(&prime, row)| Some((prime, row?)))
            .map(|(prime, row)| monitor.stop.proceed().map(|()| self.image(*kernel, prime, &row)))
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
        let polynomials = normal_form(&candidate.numerators, self.shape.order);
        let evidence = Evidence::new(&Integers, &polynomials, self.integers, self.offset);
        if evidence.first > self.shape.positions[0] {
            return Ok(None);
        }
        Ok(Some(Some(Fitted { polynomials, evidence })))
    }
}

/// The polynomials of a row, without a common factor and with p₀'s leading coefficient positive.
fn normal_form(coefficients: &[BigInt], order: usize) -> Vec<Vec<BigInt>> {
    let mut primitive: Vec<_> = coefficients.iter().map(big::to_signed_dashu).collect();
    big::divide_by_content(&mut primitive);
    let primitive: Vec<BigInt> = primitive.iter().map(big::from_signed_dashu).collect();
    let mut polynomials = split(&primitive, order);
    if polynomials[0].last().is_some_and(Signed::is_negative) {
        for coefficient in polynomials.iter_mut().flatten() {
            *coefficient = -std::mem::take(coefficient);
        }
    }
    polynomials
}
