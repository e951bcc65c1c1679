//! The search for a recurrence's shape modulo one prime.
//!
//! A solution over the rationals is one modulo every prime, of no higher degree. So where a prime
//! finds no solution with equations to spare, that is a proof. Where it finds one whose evidence
//! falls short, the cause may be the prime, as when it divides p₀. That order is *doubtful*.

use linrec_context::{Context, Interruption, Stage};
use linrec_modular::Prime;
use linrec_verify::holonomic::Evidence;
use rayon::prelude::*;

use crate::basis::Basis;
use crate::{Fitted, Options, WINDOW, split};

/// With a bound on the degree, the window has room for this many degrees more, to pay for the spare
/// equations and an exceptional start.
const EXTRA_DEGREES: usize = 40;

/// A solution modulo a prime, and the equations that it was found from.
pub(crate) struct Shape {
    pub(crate) order: usize,
    pub(crate) degree: usize,
    pub(crate) positions: Vec<usize>,
    pub(crate) polynomials: Vec<Vec<u64>>,
    pub(crate) evidence: Evidence,
}

impl Shape {
    /// The solution, with p₀'s leading coefficient made 1.
    pub(crate) fn monic(self, prime: Prime) -> Fitted {
        let leading = self.polynomials[0].last();
        let scale = leading.and_then(|&leading| prime.inverse(leading)).unwrap_or(1);
        let scaled = |polynomial: &Vec<u64>| {
            polynomial.iter().map(|&coefficient| prime.mul(coefficient, scale).into()).collect()
        };
        Fitted {
            polynomials: self.polynomials.iter().map(scaled).collect(),
            evidence: self.evidence,
        }
    }
}

/// What one prime shows.
#[derive(Default)]
pub(crate) struct Outcome {
    /// The first solution that the residues confirm.
    pub(crate) shape: Option<Shape>,
    /// The first order at which a solution before that one was turned down.
    pub(crate) doubtful_order: Option<usize>,
}

pub(crate) struct Search<'a> {
    pub(crate) residues: &'a [u64],
    pub(crate) offset: i64,
    pub(crate) prime: Prime,
    pub(crate) options: Options,
    /// The equations that a solution must have to spare.
    pub(crate) needed: usize,
    pub(crate) context: &'a Context,
}

impl Search<'_> {
    /// Tries the orders from this one up, one on each thread.
    pub(crate) fn starting_at(&self, first_order: usize) -> Result<Outcome, Interruption> {
        let context = self.context;
        let max_order = self.options.highest_order(self.residues.len());
        let orders: Vec<usize> = (first_order..=max_order).collect();
        let mut doubtful_order = None;
        for orders in orders.chunks(context.threads.count()) {
            let done = orders[0].pow(2) as u64;
            context.monitor.report(Stage::Solving, done, Some(max_order.pow(2) as u64))?;
            let outcomes: Vec<_> = context
                .threads
                .install(|| orders.par_iter().map(|&order| self.at(order)).collect());
            for outcome in outcomes {
                let outcome = outcome?;
                doubtful_order = doubtful_order.or(outcome.doubtful_order);
                if outcome.shape.is_some() {
                    return Ok(Outcome { shape: outcome.shape, doubtful_order });
                }
            }
        }
        Ok(Outcome { shape: None, doubtful_order })
    }

    fn at(&self, order: usize) -> Result<Outcome, Interruption> {
        let Self { residues, offset, prime, options, needed, context } = *self;
        // From degree p on, a polynomial can vanish at every n.
        let below_prime = usize::try_from(prime.get() - 1).unwrap_or(usize::MAX);
        let max_degree = options.max_degree.unwrap_or(usize::MAX).min(below_prime);
        let needed = needed as isize;
        let mut positions = self.positions(order);
        context
            .memory
            .require(Basis::bytes(order, positions.len()) * context.threads.count() as f64)?;

        let mut outcome = Outcome::default();
        let mut basis = Basis::new(context.kernel, prime, residues, offset, order, &positions);
        while basis.degree() <= max_degree {
            let degree = basis.degree();
            let remaining = basis.remaining();
            let unknowns = (order + 1) * (degree + 1) - 1;
            // Each equation that is left over is an exceptional term, which costs a spare one.
            let spare = positions.len() as isize - (2 * remaining + unknowns) as isize;
            if !basis.survives() && spare >= needed {
                let polynomials = split(&basis.solution(), order);
                let evidence = Evidence::new(&*prime, &polynomials, residues, offset);
                if evidence.spare >= needed {
                    let positions = positions.split_off(remaining);
                    outcome.shape = Some(Shape { order, degree, positions, polynomials, evidence });
                    break;
                }
                outcome.doubtful_order = Some(order);
            }
            if remaining == 0 {
                break;
            }
            context.monitor.stop.proceed()?;
            basis.step();
        }
        Ok(outcome)
    }

    /// The last equations of an order that say more than 0 = 0.
    fn positions(&self, order: usize) -> Vec<usize> {
        let for_degree =
            |degree: usize| degree.saturating_add(EXTRA_DEGREES).saturating_mul(order + 1);
        let window = self.options.max_degree.map_or(0, for_degree).max(WINDOW);
        let has_terms = |&position: &usize| {
            self.residues[position - order..=position].iter().any(|&term| term != 0)
        };
        let mut positions: Vec<usize> = (order..self.residues.len()).filter(has_terms).collect();
        positions.drain(..positions.len().saturating_sub(window));
        positions
    }
}
