//! Linear relations against a table, at every shift at which one lies within it.

use linrec_context::{Interruption, Stop};
use num_bigint::BigInt;
use rayon::prelude::*;

use super::Values;
use super::arithmetic::{Arithmetic, Exact, Residues};
use crate::relations::Grid;

/// A term of a relation.
#[derive(Clone, Debug)]
pub struct Term<'a> {
    /// The step in each index of the table.
    pub exponents: &'a [usize],
    /// Its factor.
    pub coefficient: BigInt,
}

/// The claim that a sum of cells is zero, however it is shifted.
#[derive(Clone, Debug)]
pub struct Claim<'a> {
    /// At least one, with the leading term first.
    pub terms: Vec<Term<'a>>,
}

/// A false equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    /// The cell under the leading term.
    pub cell: Vec<usize>,
    /// The claim's place in the list.
    pub claim: usize,
}

/// What a table says of some claims.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The one whose cell is least in the monomial order. An equation's other cells are all less
    /// than that one, so a single wrong cell is named itself wherever it leads an equation.
    pub first_failure: Option<Breach>,
    /// For each claim, the shifts at which it lies within the table.
    pub equations: Vec<usize>,
    /// The count of cells that are in no equation.
    pub unused_cells: usize,
}

/// Checks a table of this shape, whose cells the grid orders. Runs on all threads.
pub fn check(
    claims: &[Claim<'_>],
    shape: &[usize],
    grid: &Grid,
    cells: Values<'_>,
    stop: &Stop,
) -> Result<Outcome, Interruption> {
    match cells {
        Values::Exact(numbers) => check_in(claims, shape, grid, &Exact::new(numbers), stop),
        Values::Residues(modulus, values) => {
            check_in(claims, shape, grid, &Residues { modulus, values }, stop)
        }
    }
}

fn check_in<A: Arithmetic>(
    claims: &[Claim<'_>],
    shape: &[usize],
    grid: &Grid,
    cells: &A,
    stop: &Stop,
) -> Result<Outcome, Interruption> {
    let stencils: Vec<_> = claims.iter().map(|claim| Stencil::new(claim, shape, cells)).collect();
    let ascending = || grid.ascending.par_iter().map(|&cell| grid.exponents(cell).collect());

    let first_failure = ascending().find_map_first(|cell: Vec<usize>| {
        if let Err(interruption) = stop.proceed() {
            return Some(Err(interruption));
        }
        let claim = stencils.iter().position(|stencil| stencil.fails_at(&cell, shape))?;
        Some(Ok(Breach { cell, claim }))
    });
    let first_failure = first_failure.transpose()?;
    let is_unused = |cell: &Vec<usize>| !stencils.iter().any(|stencil| stencil.covers(cell));
    Ok(Outcome {
        first_failure,
        equations: stencils.iter().map(|stencil| stencil.shifts.iter().product()).collect(),
        unused_cells: ascending().filter(is_unused).count(),
    })
}

/// A claim laid on a table.
struct Stencil<'a, A: Arithmetic> {
    terms: &'a [Term<'a>],
    cells: &'a A,
    /// In each index, the count of shifts that keep every term within the table.
    shifts: Vec<usize>,
    weights: Vec<A::Weight>,
    /// Where each term lies when it is not shifted. Empty if there is no shift.
    positions: Vec<usize>,
}

impl<'a, A: Arithmetic> Stencil<'a, A> {
    fn new(claim: &'a Claim<'a>, shape: &[usize], cells: &'a A) -> Self {
        let terms = &claim.terms[..];
        let mut shifts = shape.to_vec();
        for term in terms {
            for (axis, &exponent) in term.exponents.iter().enumerate() {
                shifts[axis] = shifts[axis].min(shape[axis].saturating_sub(exponent));
            }
        }
        let placed = if shifts.contains(&0) { &[] } else { terms };
        Self {
            terms,
            cells,
            shifts,
            weights: placed.iter().map(|term| cells.weight(&term.coefficient)).collect(),
            positions: placed.iter().map(|term| position(term.exponents, shape)).collect(),
        }
    }

    /// Whether one of the shifts takes this term to this cell.
    fn reaches(&self, term: &Term<'_>, cell: &[usize]) -> bool {
        (0..cell.len()).all(|axis| {
            let shift = cell[axis].checked_sub(term.exponents[axis]);
            shift.is_some_and(|shift| shift < self.shifts[axis])
        })
    }

    fn covers(&self, cell: &[usize]) -> bool {
        self.terms.iter().any(|term| self.reaches(term, cell))
    }

    /// Whether this cell leads an equation, and that is false.
    fn fails_at(&self, cell: &[usize], shape: &[usize]) -> bool {
        if !self.reaches(&self.terms[0], cell) {
            return false;
        }
        let shift = position(cell, shape) - self.positions[0];
        let positions = self.positions.iter().map(|position| position + shift);
        !self.cells.vanishes(self.weights.iter().zip(positions))
    }
}

/// A cell's row-major position.
fn position(cell: &[usize], shape: &[usize]) -> usize {
    cell.iter().zip(shape).fold(0, |position, (index, length)| position * length + index)
}
