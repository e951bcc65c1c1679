//! Decides exactly whether a Gröbner basis is confirmed by a table.

mod buchberger;
mod field;
mod grid;
mod regenerate;

pub use field::{Field, Rationals};
pub use grid::{Grid, Monomial, MonomialOrder};
use linrec_context::{Context, Interruption};
use linrec_modular::{Elimination, Prime};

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
        let (row, zero) = (&self.coefficients[relation * self.staircase.len()..], T::default());
        self.staircase.iter().copied().zip(row).filter(move |(_, value)| **value != zero)
    }

    /// The count of spare cells, if there are any, and this is a reduced Gröbner basis that
    /// regenerates every cell. The table must hold each relation's shifts by the staircase, so
    /// all those tests follow. What remains to be shown is [`is_invertible`].
    pub fn spare_cells<F: Field<Element = T>>(
        &self,
        field: &F,
        grid: &Grid,
        values: &[T],
        context: &Context,
    ) -> Result<Option<usize>, Interruption> {
        let Some(leads) = grid.leads(&self.staircase) else { return Ok(None) };
        let reach = |monomials: &[Monomial]| monomials.iter().fold(0, |a, &b| grid.lcm(a, b));
        let is_led = |(at, &lead)| self.tail(at).all(|(term, _)| grid.key(term) < grid.key(lead));
        if self.coefficients.len() != leads.len() * self.staircase.len()
            || !grid.contains(reach(&self.staircase) + reach(&leads))
            || !leads.iter().enumerate().all(is_led)
        {
            return Ok(None);
        }
        let mut spare = vec![true; values.len()];
        let shifts: Vec<_> = self.staircase.iter().map(|&m| grid.position(m)).collect();
        for at in self.staircase.iter().chain(&leads).map(|&m| grid.position(m)) {
            shifts.iter().for_each(|shift| spare[at + shift] = false);
        }
        let spare = spare.into_iter().filter(|&spare| spare).count();
        let tails: Vec<_> =
            (0..leads.len()).map(|at| Tail::new(grid, self.tail(at).collect())).collect();
        let rules = Rules { field, grid, leads: &leads, tails: &tails };
        let confirmed =
            spare > 0 && rules.are_groebner(context)? && rules.regenerate(values, context)?;
        Ok(confirmed.then_some(spare))
    }
}

/// A basis as rules that rewrite each leading monomial in smaller ones.
struct Rules<'a, F: Field> {
    field: &'a F,
    grid: &'a Grid,
    leads: &'a [Monomial],
    tails: &'a [Tail<F::Element>],
}

/// The terms of a rule after its leading one.
struct Tail<T> {
    /// Neighbours in a line: the first monomial, and the coefficients.
    runs: Vec<(Monomial, Vec<T>)>,
    /// A multiple of every term.
    reach: Monomial,
}

impl<T: Clone> Tail<T> {
    fn new(grid: &Grid, mut terms: Vec<(Monomial, &T)>) -> Self {
        terms.sort_unstable_by_key(|&(term, _)| term);
        let run = |run: &[(Monomial, &T)]| {
            (run[0].0, run.iter().map(|&(_, coefficient)| coefficient.clone()).collect())
        };
        Self {
            runs: terms.chunk_by(|a, b| a.0 + 1 == b.0).map(run).collect(),
            reach: terms.iter().fold(0, |reach, &(term, _)| grid.lcm(reach, term)),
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
    context.memory.require(8.0 * (staircase.len() as f64).powi(2))?;
    let mut rows = multi_hankel(grid, residues, staircase, staircase);
    let pivots = Elimination::Symmetric
        .run(context.kernel, prime, &mut rows, |_| context.monitor.stop.proceed())?;
    Ok(pivots.iter().all(Option::is_some))
}
