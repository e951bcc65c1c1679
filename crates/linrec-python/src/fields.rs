//! The data of Python's dataclasses. Each struct crosses as a `dict`.

use linrec::{BigInt, Holonomic, Mismatch, Number, Relations, Verification};
use pyo3::prelude::*;

use crate::number::{Exact, exact};

/// Ascending in n.
type Polynomial = Vec<BigInt>;
/// An exponent for each dimension.
type Monomial = Vec<usize>;
/// The leading term first.
type Relation = Vec<RelationTerm>;

#[derive(IntoPyObject)]
pub struct HolonomicFields {
    polynomials: Vec<Polynomial>,
    initial_terms: Vec<Exact>,
    spare_equations: Option<usize>,
    exempt_indices: Vec<i64>,
}

impl From<&Holonomic> for HolonomicFields {
    fn from(recurrence: &Holonomic) -> Self {
        Self {
            polynomials: recurrence.polynomials.clone(),
            initial_terms: exact(&recurrence.initial_terms),
            spare_equations: recurrence.spare_equations,
            exempt_indices: recurrence.exempt_indices().collect(),
        }
    }
}

#[derive(IntoPyObject)]
pub struct RelationsFields {
    monomial_order: &'static str,
    staircase: Vec<Monomial>,
    basis: Vec<Relation>,
    spare_cells: usize,
}

#[derive(IntoPyObject)]
struct RelationTerm {
    exponents: Monomial,
    coefficient: Exact,
}

impl From<&(Monomial, Number)> for RelationTerm {
    fn from((exponents, coefficient): &(Monomial, Number)) -> Self {
        Self { exponents: exponents.clone(), coefficient: coefficient.into() }
    }
}

impl From<&Relations> for RelationsFields {
    fn from(found: &Relations) -> Self {
        let basis = found.basis.iter().map(|terms| terms.iter().map(RelationTerm::from).collect());
        Self {
            monomial_order: found.order.name(),
            staircase: found.staircase.clone(),
            basis: basis.collect(),
            spare_cells: found.spare_cells,
        }
    }
}

#[derive(IntoPyObject)]
pub struct Checked {
    holds: bool,
    index: Option<i64>,
    cell: Option<Vec<usize>>,
    relation: Option<usize>,
    tested: Option<usize>,
    gaps: Vec<String>,
    message: String,
}

impl From<Verification> for Checked {
    fn from(verification: Verification) -> Self {
        let mut checked = Self {
            holds: verification.holds(),
            index: verification.mismatch().and_then(Mismatch::index),
            cell: None,
            relation: None,
            tested: verification.tested(),
            gaps: verification.gaps().iter().map(ToString::to_string).collect(),
            message: verification.to_string(),
        };
        if let Some(Mismatch::Cell { cell, relation, .. }) = verification.mismatch() {
            checked.cell = Some(cell.clone());
            checked.relation = Some(*relation);
        }
        checked
    }
}
