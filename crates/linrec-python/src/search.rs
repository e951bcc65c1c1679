//! The searches. Each gives an answer, which may be a "none".

use std::fmt::Display;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use linrec::{
    Answer, Error, Graph, Member, MonomialOrder, Question, RelationsMethod, ResidueFile, Residues,
    Sequence, Solver, Strip, TransferMatrix,
};
use linrec_context::Budget;
use linrec_reader::{Cause, Options, Room, read_terms};
use pyo3::exceptions::{PyUserWarning, PyValueError};
use pyo3::prelude::*;

use crate::answer::PyAnswer;
use crate::error::CallError;
use crate::number::{Cells, Exact};
use crate::worker::Worker;

/// The settings that every search shares.
#[derive(FromPyObject)]
pub struct Search {
    modulus: Option<u64>,
    allow_unconfirmed: bool,
    worker: Worker,
}

impl Search {
    fn run(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Solver) -> Result<Answer, CallError> + Send + 'static,
    ) -> PyResult<PyAnswer> {
        let Self { modulus, allow_unconfirmed, worker } = self;
        worker.run(py, move |solver| {
            let mut solver = solver.allow_unconfirmed(allow_unconfirmed);
            if let Some(prime) = modulus {
                solver = solver.modulus(prime);
            }
            work(&solver).map(PyAnswer::from)
        })
    }
}

#[pyfunction]
pub fn find(py: Python<'_>, terms: Vec<Exact>, offset: i64, search: Search) -> PyResult<PyAnswer> {
    search.run(py, move |solver| {
        let sequence = Sequence::new(terms).with_offset(offset)?;
        Ok(solver.search(Question::Terms(&sequence))?)
    })
}

/// The choice between readings of a file.
#[derive(FromPyObject)]
pub struct Reading {
    column: Option<String>,
    index_column: Option<String>,
    read_as: Option<String>,
    offset: Option<i64>,
}

#[pyfunction]
pub fn find_file(
    py: Python<'_>,
    path: PathBuf,
    reading: Reading,
    search: Search,
) -> PyResult<PyAnswer> {
    let mut options = Options::default();
    options.column = parse_option("column", reading.column)?;
    options.index_column = parse_option("index_column", reading.index_column)?;
    options.read_as = parse_option("read_as", reading.read_as)?;
    options.offset = reading.offset;
    options.modulus = search.modulus;
    search.run(py, move |solver| {
        options.room = room();
        Ok(solver.search(Question::Terms(&read_sequence(&path, &options)?))?)
    })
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

fn read_sequence(path: &Path, options: &Options) -> Result<Sequence, CallError> {
    let file = File::open(path).map_err(|error| CallError::File(path.to_owned(), error))?;
    let read = read_terms(file, options).map_err(|error| match error.cause() {
        Cause::NoRoom(_) => Error::TooLarge(format!("{}: {error}", path.display())).into(),
        _ => CallError::content(path, error),
    })?;
    Ok(Sequence::new(read.terms).with_offset(read.first_index.unwrap_or(0))?)
}

/// What the caller is to be warned of is known before the search starts.
fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    /// The frame that called the package's function.
    const CALLER: usize = 2;
    let category = py.get_type::<PyUserWarning>();
    py.import("warnings")?.call_method1("warn", (message, category, CALLER)).map(drop)
}

fn find_member(py: Python<'_>, member: Member, search: Search) -> PyResult<PyAnswer> {
    search.run(py, move |solver| {
        let matrix = solver.build_member(&member)?;
        Ok(solver.search(Question::Matrix(&matrix))?)
    })
}

#[pyfunction]
pub fn find_family(py: Python<'_>, name: &str, search: Search) -> PyResult<PyAnswer> {
    let member = Member::load(name).map_err(CallError::from)?;
    if let Member::Strip(strip) = &member
        && let Some(file) = strip.file()
    {
        file.warnings.iter().try_for_each(|warning| warn(py, warning))?;
    }
    find_member(py, member, search)
}

/// A graph by the names of its vertices.
#[derive(FromPyObject)]
pub struct NamedGraph {
    vertices: Vec<String>,
    edges: Vec<[String; 2]>,
}

#[pyfunction]
pub fn find_strip(
    py: Python<'_>,
    structure: &str,
    named: NamedGraph,
    is_closed: bool,
    search: Search,
) -> PyResult<PyAnswer> {
    let mut graph = Graph::new();
    named.vertices.iter().for_each(|name| graph.add_vertex(name));
    for (position, [a, b]) in named.edges.iter().enumerate() {
        if let Some(odd) = graph.add_edge(a, b) {
            warn(py, &format!("edge {position}: {odd}"))?;
        }
    }
    let strip = if is_closed { Strip::closed } else { Strip::open }(structure, &graph);
    find_member(py, Member::Strip(strip.map_err(CallError::from)?), search)
}

/// The terms modulo one prime, as the package has sorted them.
#[derive(FromPyObject)]
pub struct Run {
    prime: u64,
    offset: i64,
    terms: Vec<Exact>,
}

#[pyfunction]
pub fn find_residues(py: Python<'_>, runs: Vec<Run>, search: Search) -> PyResult<PyAnswer> {
    let mut residues = Residues::new();
    for Run { prime, offset, terms } in runs {
        let sequence = Sequence::new(terms).with_offset(offset).map_err(CallError::from)?;
        residues.add(prime, &sequence, format!("residues[{prime}]")).map_err(CallError::from)?;
    }
    search_residues(py, residues, search)
}

/// A file of the terms modulo one prime, or without a prime a table.
#[derive(FromPyObject)]
pub struct Source {
    prime: Option<u64>,
    path: PathBuf,
}

#[pyfunction]
pub fn find_residue_files(
    py: Python<'_>,
    sources: Vec<Source>,
    offset: Option<i64>,
    search: Search,
) -> PyResult<PyAnswer> {
    let file = |Source { prime, path }| match prime {
        Some(prime) => ResidueFile::Terms { prime, path },
        None => ResidueFile::Table(path),
    };
    let files: Vec<ResidueFile> = sources.into_iter().map(file).collect();
    let read = search.worker.run(py, move |_| {
        let mut options = Options::default();
        options.room = room();
        Ok(Residues::read_with(&files, offset, &options)?)
    })?;
    search_residues(py, read.residues, search)
}

fn search_residues(py: Python<'_>, residues: Residues, search: Search) -> PyResult<PyAnswer> {
    residues.warnings().iter().try_for_each(|warning| warn(py, warning))?;
    search.run(py, move |solver| Ok(solver.search(Question::Residues(&residues))?))
}

#[derive(FromPyObject)]
pub struct Entry {
    row: usize,
    column: usize,
    value: Exact,
}

#[pyfunction]
pub fn find_matrix(
    py: Python<'_>,
    entries: Vec<Entry>,
    start: Vec<Exact>,
    accept: Vec<Exact>,
    offset: i64,
    search: Search,
) -> PyResult<PyAnswer> {
    search.run(py, move |solver| {
        let entries = entries.into_iter().map(|entry| (entry.row, entry.column, entry.value));
        let matrix = TransferMatrix::with_fractions(entries, start, accept)?.with_offset(offset)?;
        Ok(solver.search(Question::Matrix(&matrix))?)
    })
}

#[pyfunction]
pub fn holonomic(
    py: Python<'_>,
    terms: Vec<Exact>,
    offset: i64,
    max_order: Option<usize>,
    max_degree: Option<usize>,
    search: Search,
) -> PyResult<PyAnswer> {
    search.run(py, move |solver| {
        let sequence = &Sequence::new(terms).with_offset(offset)?;
        Ok(solver.search(Question::Holonomic { sequence, max_order, max_degree })?)
    })
}

#[pyfunction]
pub fn relations(
    py: Python<'_>,
    cells: Cells,
    order: &str,
    method: &str,
    search: Search,
) -> PyResult<PyAnswer> {
    let order = match order {
        "grevlex" => MonomialOrder::Grevlex,
        "grlex" => MonomialOrder::Grlex,
        "lex" => MonomialOrder::Lex,
        _ => return Err(PyValueError::new_err("order must be grevlex, grlex or lex")),
    };
    let method = match method {
        "fglm" => RelationsMethod::Fglm,
        "bms" => RelationsMethod::Bms,
        _ => return Err(PyValueError::new_err("method must be fglm or bms")),
    };
    search.run(py, move |solver| {
        let table = &cells.into_table()?;
        Ok(solver.search(Question::Relations { table, order, method })?)
    })
}
