//! The linear relations of a table in any number of dimensions.

use linrec_context::{Fingerprint, Stage};
use linrec_integer::residues_modulo;
use linrec_modular::drawn_primes;
pub use linrec_relations::Method as RelationsMethod;
use linrec_relations::{Confirmed, Finding, Search};
use linrec_verify::relations::Grid;
pub use linrec_verify::relations::MonomialOrder;
use rayon::prelude::*;

use crate::identity::Sealed;
use crate::{Error, Number, Reason, Sequence, Solver};

/// A box of integers or fractions.
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) shape: Vec<usize>,
    pub(crate) values: Sequence,
}

impl Table {
    /// The length of each dimension, and the values with the last index varying fastest.
    pub fn new(
        shape: Vec<usize>,
        values: impl IntoIterator<Item = impl Into<Number>>,
    ) -> Result<Self, Error> {
        let values = Sequence::new(values);
        let count = values.terms().len();
        if count == 0 {
            return Err(Error::NoTerms);
        }
        let cells = shape.iter().try_fold(1usize, |cells, &length| cells.checked_mul(length));
        if shape.is_empty() || cells != Some(count) {
            return Err(Error::Table(format!("{count} values do not fill the shape {shape:?}")));
        }
        Ok(Self { shape, values })
    }

    pub(crate) fn too_small(&self, order: MonomialOrder) -> Reason {
        Reason::TableTooSmall { order, shape: Some(self.shape.clone()) }
    }
}

impl Sealed for (&Table, MonomialOrder) {
    fn identity(&self) -> (Fingerprint, String) {
        let (Table { shape, values }, order) = self;
        let description = format!("a table of shape {shape:?} in the order {}", order.name());
        (Fingerprint::of_text(&format!("{description} {}", values.identity().0)), description)
    }
}

/// The reduced Gröbner basis of a table's relations. A monomial is a list of exponents, and stands
/// for that step in each index.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relations {
    /// The order of the monomials.
    pub order: MonomialOrder,
    /// The prime, if the coefficients are residues.
    pub modulus: Option<u64>,
    /// The cells that determine all others, ascending.
    pub staircase: Vec<Vec<usize>>,
    /// Monic polynomials, ascending, each with its terms descending.
    pub basis: Vec<Vec<(Vec<usize>, Number)>>,
    /// The cells that the basis predicts, but that were not needed to determine it.
    pub spare_cells: usize,
}

impl Relations {
    fn new<T: Clone + Default + PartialEq + Sync + Into<Number>>(
        finding: Finding<T>,
        grid: &Grid,
        order: MonomialOrder,
        modulus: Option<u64>,
    ) -> Option<Self> {
        let Finding::Found(Confirmed { basis, spare_cells }) = finding else { return None };
        let exponents = |monomial| grid.exponents(monomial).collect();
        let relation = |(at, lead)| {
            let tail = basis.tail(at).rev().map(|(term, c)| (exponents(term), c.clone().into()));
            [(exponents(lead), 1.into())].into_iter().chain(tail).collect()
        };
        let leads = grid.leads(&basis.staircase).unwrap_or_default();
        let staircase = basis.staircase.iter().copied().map(exponents).collect();
        Some(Self {
            order,
            modulus,
            staircase,
            basis: leads.into_par_iter().enumerate().map(relation).collect(),
            spare_cells,
        })
    }
}

impl Solver {
    /// All linear relations of a table, checked exactly on every cell, or `None` if the table is
    /// too small to confirm them.
    ///
    /// ```
    /// use linrec::{MonomialOrder, RelationsMethod, Solver, Table};
    ///
    /// let board = Table::new(vec![4, 4], (0..16).map(|cell| (cell / 4 + cell) % 2))?;
    /// let found = Solver::new().relations(&board, MonomialOrder::Lex, RelationsMethod::Bms)?;
    /// assert_eq!(found.unwrap().staircase, [[0, 0], [0, 1]]);
    /// # Ok::<(), linrec::Error>(())
    /// ```
    pub fn relations(
        &self,
        table: &Table,
        order: MonomialOrder,
        method: RelationsMethod,
    ) -> Result<Option<Relations>, Error> {
        let prime = self.prime()?;
        let grid = &Grid::new(&table.shape, order).ok_or_else(|| {
            Error::TooLarge(format!("the shape {:?} has too many dimensions", table.shape))
        })?;
        let search = Search { grid, values: table.values.terms(), method };
        self.run(&(table, order), |context| {
            context.monitor.report(Stage::Solving, 0, None)?;
            let Some(prime) = prime else {
                let primes = drawn_primes((table, order).identity().0.to_string());
                let found = search.exactly(primes, context)?;
                return Ok(context.threads.install(|| Relations::new(found, grid, order, None)));
            };
            context.threads.install(|| {
                let residues =
                    residues_modulo(context.kernel, *prime, search.values).map_err(|at| {
                        let cell: Vec<_> = grid.exponents(grid.cells[at]).collect();
                        Error::NotInvertible {
                            what: format!("cell {cell:?}"),
                            modulus: prime.get().to_string(),
                        }
                    })?;
                let found = search.modulo(prime, &residues, context)?;
                Ok(Relations::new(found, grid, order, Some(prime.get())))
            })
        })
    }
}
