//! Relations against a table.

use linrec_context::Context;
use linrec_integer::cleared;
use linrec_verify::equations::Values;
use linrec_verify::equations::table::{Breach, Claim, Term, check};
use linrec_verify::relations::Grid;

use super::verification::Subject;
use super::{Gap, Mismatch, Verification, prime};
use crate::sequence::residues;
use crate::{Error, Number, Relations, Table};

pub(super) fn verify(
    relations: &Relations,
    table: &Table,
    context: &Context,
) -> Result<Verification, Error> {
    let shape = &table.shape;
    let claims = claims(relations, shape.len())?;
    let grid = Grid::new(shape, relations.order)
        .ok_or_else(|| Error::TooLarge(format!("the shape {shape:?} has too many dimensions")))?;
    let reduced;
    let cells = match prime(relations.modulus)? {
        None => Values::Exact(table.values.terms()),
        Some(prime) => {
            let name =
                |at| format!("cell {:?}", grid.exponents(grid.cells[at]).collect::<Vec<_>>());
            reduced = residues(table.values.terms(), *prime, context, name)?;
            Values::Residues(*prime, &reduced)
        }
    };
    let stop = &context.monitor.stop;
    let outcome = context.threads.install(|| check(&claims, shape, &grid, cells, stop))?;

    let too_wide: Vec<_> = (0..claims.len()).filter(|&at| outcome.equations[at] == 0).collect();
    if too_wide.len() == claims.len() {
        return Err(Error::Table(format!(
            "nothing can be tested: a table of shape {shape:?} is too small for every relation"
        )));
    }
    let subject =
        Subject::Table { relations: claims.len(), fitting: claims.len() - too_wide.len() };
    let mut gaps = Vec::new();
    if !too_wide.is_empty() {
        gaps.push(Gap::RelationsDoNotFit { relations: too_wide });
    }
    if outcome.unused_cells > 0 {
        gaps.push(Gap::UnusedCells { count: outcome.unused_cells });
    }
    let mismatch = |Breach { cell, claim }| Mismatch::Cell {
        cell,
        relation: claim,
        polynomial: relations.polynomial(claim),
    };
    Ok(Verification {
        mismatch: outcome.first_failure.map(mismatch),
        tested: outcome.equations.iter().sum(),
        gaps,
        modulus: relations.modulus,
        subject,
    })
}

/// Each relation times the common denominator of its coefficients.
fn claims(relations: &Relations, dimension: usize) -> Result<Vec<Claim<'_>>, Error> {
    let mut claims = Vec::new();
    for relation in &relations.basis {
        if relation.is_empty() {
            return Err(Error::Table("a relation has no terms".to_owned()));
        }
        let coefficients: Vec<Number> = relation.iter().map(|(_, c)| c.clone()).collect();
        let mut terms = Vec::new();
        for ((exponents, _), coefficient) in relation.iter().zip(cleared(&coefficients)) {
            if exponents.len() != dimension {
                return Err(Error::Table(format!(
                    "the relations are of dimension {}, but the table is of dimension {dimension}",
                    exponents.len()
                )));
            }
            terms.push(Term { exponents, coefficient });
        }
        claims.push(Claim { terms });
    }
    Ok(claims)
}
