//! What a search gives: a basis, or the reason why there is none.

use linrec_verify::relations::{Basis, Grid};

/// The end of a search.
pub enum Finding<T> {
    /// The table confirms this basis.
    Found(Confirmed<T>),
    /// The table is too small to confirm a basis, or has no finite staircase.
    None(Shortfall),
}

/// A basis that has passed the check.
pub struct Confirmed<T> {
    /// The relations.
    pub basis: Basis<T>,
    /// The cells that it predicts, but that were not needed to determine it.
    pub spare_cells: usize,
}

/// What was searched in vain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortfall {
    /// The table's length along each axis.
    pub shape: Vec<usize>,
    /// The longest staircase along each axis that such a table can confirm. No basis with a
    /// staircase inside this box holds on every cell and leaves one to spare.
    pub largest_staircase: Vec<usize>,
    /// Whether that is certain. If not, it is the verdict of two primes.
    pub proved: bool,
}

impl Shortfall {
    pub(crate) fn new(grid: &Grid, proved: bool) -> Self {
        let shape = grid.shape().to_vec();
        let largest_staircase = shape.iter().map(|length| length / 2).collect();
        Self { shape, largest_staircase, proved }
    }
}
