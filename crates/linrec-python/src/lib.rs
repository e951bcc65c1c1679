//! `linrec._native`: what the Python package in `python/linrec` calls.

mod failure;
mod guess;
mod number;
mod report;
mod worker;

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::str::FromStr;

use linrec::{BigInt, Error, Sequence, Solution, Solver, TransferMatrix};
use linrec_context::Budget;
use linrec_reader::{Cause, Options, Room, decode, read_terms};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::failure::Failure;
use crate::number::Exact;
use crate::report::Report;
use crate::worker::Worker;

/// The settings that every search shares.
#[derive(FromPyObject)]
pub(crate) struct Search {
    modulus: Option<u64>,
    allow_unconfirmed: bool,
    worker: Worker,
}

impl Search {
    fn run(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Solver) -> Result<Solution, Failure> + Send + 'static,
    ) -> PyResult<Report> {
        let Self { modulus, allow_unconfirmed, worker } = self;
        let solution = worker.run(py, move |solver| {
            let solver = modulus.into_iter().fold(solver, Solver::modulus);
            work(&solver.allow_unconfirmed(allow_unconfirmed))
        })?;
        Ok(solution.map_err(|failure| failure.raise(modulus))?.into())
    }
}

#[pyfunction]
fn find(py: Python<'_>, terms: Vec<Exact>, offset: i64, search: Search) -> PyResult<Report> {
    search.run(py, move |solver| Ok(solver.find(&Sequence::new(terms).with_offset(offset)?)?))
}

/// The choice between readings of a file.
#[derive(FromPyObject)]
pub(crate) struct Reading {
    column: Option<String>,
    index_column: Option<String>,
    read_as: Option<String>,
    offset: Option<i64>,
}

fn parse_option<T: FromStr<Err: Display>>(name: &str, text: Option<String>) -> PyResult<Option<T>> {
    let parsed = text.map(|text| text.parse()).transpose();
    parsed.map_err(|error| PyValueError::new_err(format!("{name}: {error}")))
}

/// What the machine has room for.
fn room() -> Room {
    let budget = Budget::new(None, rayon::current_num_threads());
    Room::new(move |bytes| budget.require(bytes as f64))
}

#[pyfunction]
fn find_file(py: Python<'_>, path: PathBuf, reading: Reading, search: Search) -> PyResult<Report> {
    let mut options = Options::default();
    options.column = parse_option("column", reading.column)?;
    options.index_column = parse_option("index_column", reading.index_column)?;
    options.read_as = parse_option("read_as", reading.read_as)?;
    options.offset = reading.offset;
    options.modulus = search.modulus;
    search.run(py, move |solver| {
        options.room = room();
        let file = File::open(&path).map_err(|error| Failure::File(path.clone(), error))?;
        let read = read_terms(file, &options).map_err(|error| match error.cause() {
            Cause::NoRoom(_) => Error::TooLarge(format!("{}: {error}", path.display())).into(),
            _ => Failure::content(&path, error),
        })?;
        Ok(solver.find(&Sequence::new(read.terms).with_offset(read.first_index.unwrap_or(0))?)?)
    })
}

#[pyfunction]
fn find_family(py: Python<'_>, name: String, search: Search) -> PyResult<Report> {
    search.run(py, move |solver| Ok(solver.prove(&solver.build(name.parse()?)?)?))
}

#[pyfunction]
fn find_matrix(
    py: Python<'_>,
    entries: Vec<(usize, usize, BigInt)>,
    start: Vec<BigInt>,
    accept: Vec<BigInt>,
    offset: i64,
    search: Search,
) -> PyResult<Report> {
    search.run(py, move |solver| {
        Ok(solver.prove(&TransferMatrix::new(entries, start, accept)?.with_offset(offset)?)?)
    })
}

#[pyfunction]
fn load(py: Python<'_>, path: PathBuf) -> PyResult<Report> {
    Worker::default().finish(py, move |_| {
        let unreadable = |error| Failure::File(path.clone(), error);
        let source = decode(File::open(&path).map_err(unreadable)?);
        let mut text = Vec::new();
        source
            .map_err(|error| Failure::content(&path, error))?
            .read_to_end(&mut text)
            .map_err(unreadable)?;
        let report = report::read_json(&text);
        Ok(report.map_err(|error| Failure::content(&path, error))?.into())
    })
}

#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::guess::{holonomic, relations};
    #[pymodule_export]
    use super::{Report, find, find_family, find_file, find_matrix, load};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
