//! Decides exactly whether a Gröbner basis is confirmed by a table.

mod buchberger;
mod grid;
mod regenerate;

pub use grid::{Grid, Monomial, MonomialOrder, SortKey};
use linrec_context::{Context, Interruption};
use linrec_modular::{Elimination, Prime};

use crate::ring::Ring;

/// Monic relations: one for each least monomial outside a staircase.
pub struct Basis<T> {
    /// Ascending.
    pub staircase: Vec<Monomial>,
    /// For each of [`Grid::leads`] in turn, the coefficient of each monomial of the staircase.
    pub coefficients: Vec<T>,
}

impl<T: Clone + Default + PartialEq + Sync> Basis<T> {
    /// The terms of a relation after its leading one, ascending and without zeros.
    pub fn tail(&self, relation: usize) -> impl DoubleEndedIterator<Item = (Monomial, &T)> {
        let row = &self.coefficients[relation * self.staircase.len()..];
        let zero = T::default();
        self.staircase.iter().copied().zip(row).filter(move |(_, value)| **value != zero)
    }

    /// The count of spare cells, if there are any, and this is a reduced Gröbner basis that
    /// regenerates every cell. The table must hold each relation's shifts by the staircase, so
    /// all those tests follow. What remains to be shown is [`is_invertible`].
    pub fn spare_cells<R: Ring<Element = T>>(
        &self,
        ring: &R,
        grid: &Grid,
        values: &[T],
        context: &Context,
    ) -> Result<Option<usize>, Interruption> {
        let Some(leads) = grid.leads(&self.staircase) else { return Ok(None) };
        if !self.is_well_formed(grid, &leads) {
            return Ok(None);
        }
        let spare = self.unused_cells(grid, &leads);
        let tails: Vec<_> =
            (0..leads.len()).map(|at| Tail::new(grid, self.tail(at).collect())).collect();
        let rules = Rules { ring, grid, leads: &leads, tails: &tails };
        let stop = &context.monitor.stop;
        let confirmed = spare > 0
            && rules.are_groebner(stop)?
            && rules.regenerate(values, stop, &context.memory)?;
        Ok(confirmed.then_some(spare))
    }

    /// Whether each relation is led by its monomial, and its shifts by the staircase are cells.
    fn is_well_formed(&self, grid: &Grid, leads: &[Monomial]) -> bool {
        let is_led = |(at, &lead)| self.tail(at).all(|(term, _)| grid.key(term) < grid.key(lead));
        let staircase_reach = grid.reach(self.staircase.iter().copied());
        self.coefficients.len() == leads.len() * self.staircase.len()
            && grid.contains(staircase_reach + grid.reach(leads.iter().copied()))
            && leads.iter().enumerate().all(is_led)
    }

    /// The count of cells outside the linear systems that determine the coefficients.
    fn unused_cells(&self, grid: &Grid, leads: &[Monomial]) -> usize {
        let mut is_unused = vec![true; grid.cells.len()];
        let shifts: Vec<_> = self.staircase.iter().map(|&shift| grid.position(shift)).collect();
        for &monomial in self.staircase.iter().chain(leads) {
            let position = grid.position(monomial);
            for shift in &shifts {
                is_unused[position + shift] = false;
            }
        }
        is_unused.into_iter().filter(|&is_unused| is_unused).count()
    }
}

/// A basis as rules that rewrite each leading monomial in smaller ones.
struct Rules<'a, R: Ring> {
    ring: &'a R,
    grid: &'a Grid,
    leads: &'a [Monomial],
    tails: &'a [Tail<R::Element>],
}

/// The terms of a rule after its leading one.
struct Tail<T> {
    runs: Vec<Run<T>>,
    /// A multiple of every term.
    reach: Monomial,
}

/// Terms that are neighbours in a line.
struct Run<T> {
    first: Monomial,
    coefficients: Vec<T>,
}

impl<T: Clone> Tail<T> {
    fn new(grid: &Grid, mut terms: Vec<(Monomial, &T)>) -> Self {
        terms.sort_unstable_by_key(|&(term, _)| term);
        let run = |run: &[(Monomial, &T)]| Run {
            first: run[0].0,
            coefficients: run.iter().map(|&(_, coefficient)| coefficient.clone()).collect(),
        };
        Self {
            runs: terms.chunk_by(|a, b| a.0 + 1 == b.0).map(run).collect(),
            reach: grid.reach(terms.iter().map(|&(term, _)| term)),
        }
    }
}

/// The residues at the products of each row's and each column's monomial, all within the table.
pub fn multi_hankel(
    grid: &Grid,
    residues: &[u64],
    rows: &[Monomial],
    columns: &[Monomial],
) -> Vec<Vec<u64>> {
    let columns: Vec<_> = columns.iter().map(|&column| grid.position(column)).collect();
    let row = |start: usize| columns.iter().map(|at| residues[start + at]).collect();
    rows.iter().map(|&monomial| row(grid.position(monomial))).collect()
}

/// Whether a staircase's multi-Hankel matrix lies in the table, and is invertible modulo a prime and
/// so over the rationals.
pub fn is_invertible(
    grid: &Grid,
    staircase: &[Monomial],
    prime: Prime,
    residues: &[u64],
    context: &Context,
) -> Result<bool, Interruption> {
    if !staircase.iter().all(|&monomial| grid.contains(2 * monomial)) {
        return Ok(false);
    }
    let entries = (staircase.len() as f64).powi(2);
    context.memory.require(size_of::<u64>() as f64 * entries)?;
    let mut rows = multi_hankel(grid, residues, staircase, staircase);
    let pivots = Elimination::Symmetric
        .run(context.kernel, prime, &mut rows, |_| context.monitor.stop.proceed())?;
    Ok(pivots.iter().all(Option::is_some))
}
