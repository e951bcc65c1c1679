//! From the entries of a square matrix to an automaton.

use linrec_matrix::{Automaton, Entry, Rows};
use num_bigint::BigInt;
use num_traits::Zero;
use rayon::prelude::*;

use crate::sparse::{Weights, reachable, restricted, select};

/// An entry of a matrix, with its place.
#[derive(Clone, Debug)]
pub struct Cell {
    /// From 0.
    pub row: u32,
    /// From 0.
    pub column: u32,
    /// It may be zero.
    pub value: BigInt,
}

/// The automaton of a square matrix, without the states that do not affect its sequence.
/// The cells lie within the vectors' length; those at one place are added.
pub fn automaton_of(mut cells: Vec<Cell>, start: Vec<BigInt>, accept: Vec<BigInt>) -> Automaton {
    cells.par_sort_by_key(|cell| (cell.row, cell.column));
    let mut weights = Weights::new();
    let mut rows = Rows::default();
    let mut places = cells.chunk_by(|a, b| a.row == b.row && a.column == b.column).peekable();
    for row in 0..start.len() as u32 {
        let own = std::iter::from_fn(|| places.next_if(|place| place[0].row == row));
        rows.push(own.filter_map(|place| {
            let sum: BigInt = place.iter().map(|cell| &cell.value).sum();
            (!sum.is_zero()).then(|| Entry { column: place[0].column, weight: weights.index(sum) })
        }));
    }
    let is_source = |entry: &BigInt| !entry.is_zero();
    let forwards = reachable(&rows, start.iter().map(is_source));
    let backwards = reachable(&rows.transposed(), accept.iter().map(is_source));
    let kept: Vec<bool> = forwards.into_iter().zip(backwards).map(|(a, b)| a && b).collect();
    Automaton {
        weights: weights.values,
        factors: vec![restricted(rows, &kept)],
        start: select(start, &kept),
        accept: select(accept, &kept),
    }
}
