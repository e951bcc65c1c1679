//! Polynomial coefficients and multidimensional tables, as the fields of their results.

use linrec::{BigInt, Error, MonomialOrder, RelationsMethod, Sequence, Solver, Table};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::Search;
use crate::number::Exact;

/// The polynomials, the initial terms, `valid_from`, the spare equations and the exempt indices.
type Holonomic = (Vec<Vec<BigInt>>, Vec<Exact>, i64, Option<usize>, Vec<i64>);
/// The staircase, the basis and the spare cells.
type Relations = (Vec<Vec<usize>>, Vec<Vec<(Vec<usize>, Exact)>>, usize);

#[pyfunction]
pub fn holonomic(
    py: Python<'_>,
    terms: Vec<Exact>,
    offset: i64,
    bounds: (Option<usize>, Option<usize>),
    search: Search,
) -> PyResult<Option<Holonomic>> {
    let Search { modulus, worker, .. } = search;
    worker.finish(py, move |solver| {
        let (solver, sequence) = (
            modulus.into_iter().fold(solver, Solver::modulus),
            Sequence::new(terms).with_offset(offset)?,
        );
        let found = match solver.holonomic(&sequence, bounds.0, bounds.1) {
            Err(Error::NoHolonomic(_)) => return Ok(None),
            found => found?,
        };
        let exempt = found.exempt_indices().collect();
        Ok(Some((
            found.polynomials,
            found.initial_terms.iter().map(Exact::from).collect(),
            found.valid_from,
            found.spare_equations,
            exempt,
        )))
    })
}

#[pyfunction]
pub fn relations(
    py: Python<'_>,
    shape: Vec<usize>,
    values: Vec<Exact>,
    order: &str,
    method: &str,
    search: Search,
) -> PyResult<Option<Relations>> {
    let known = [MonomialOrder::Grevlex, MonomialOrder::Grlex, MonomialOrder::Lex]
        .into_iter()
        .find(|known| known.name() == order);
    let order =
        known.ok_or_else(|| PyValueError::new_err("order must be grevlex, grlex or lex"))?;
    let method = match method {
        "fglm" => RelationsMethod::Fglm,
        "bms" => RelationsMethod::Bms,
        _ => return Err(PyValueError::new_err("method must be fglm or bms")),
    };
    let Search { modulus, worker, .. } = search;
    worker.finish(py, move |solver| {
        let found = modulus.into_iter().fold(solver, Solver::modulus).relations(
            &Table::new(shape, values)?,
            order,
            method,
        )?;
        Ok(found.map(|found| {
            let basis = found.basis.iter().map(|relation| {
                relation.iter().map(|(monomial, c)| (monomial.clone(), c.into())).collect()
            });
            (found.staircase.clone(), basis.collect(), found.spare_cells)
        }))
    })
}
