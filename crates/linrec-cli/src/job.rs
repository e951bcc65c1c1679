//! What `find` works on: terms, a family's member, or a user's matrix.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use linrec::{BigInt, Family, Number, Sequence, Solution, Solver, TransferMatrix};
use linrec_context::{Bytes, available_memory};
use linrec_reader::{Matrix, read_matrix, read_vector};

use crate::console::Meter;
use crate::input::{TermSource, read_file};

#[derive(Args)]
pub struct Job {
    #[command(flatten)]
    terms: TermSource,
    /// A built-in sequence: grid, cylinder, torus or kings, and a width, as in grid:12
    #[arg(long, value_name = "NAME:M", conflicts_with_all = ["file", "terms", "column", "matrix"])]
    family: Option<Family>,
    /// A transfer matrix T, in Matrix Market or as rows of numbers, for a(n) = start' T^n accept
    #[arg(long, value_name = "FILE", requires_all = ["start", "accept"], conflicts_with_all = ["file", "terms", "column"])]
    matrix: Option<PathBuf>,
    /// The matrix's start vector
    #[arg(long, value_name = "FILE", requires = "matrix")]
    start: Option<PathBuf>,
    /// The matrix's accept vector
    #[arg(long, value_name = "FILE", requires = "matrix")]
    accept: Option<PathBuf>,
}

pub enum Input {
    Terms(Sequence),
    Matrix(TransferMatrix),
}

impl Input {
    pub fn solve(&self, solver: &Solver) -> Result<Solution, linrec::Error> {
        match self {
            Self::Terms(sequence) => solver.find(sequence),
            Self::Matrix(matrix) => solver.prove(matrix),
        }
    }
}

impl Job {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.matrix, &self.start, &self.accept]
            .into_iter()
            .filter_map(Option::as_deref)
            .chain(self.terms.path())
    }

    pub fn load(&self, solver: &Solver, meter: &Meter) -> Result<Input> {
        let matrix = match (self.family, &self.matrix, &self.start, &self.accept) {
            (Some(family), ..) => solver.build(family)?,
            (None, Some(matrix), Some(start), Some(accept)) => {
                read_transfer_matrix(matrix, start, accept, meter)?
            }
            _ => return Ok(Input::Terms(self.terms.read(0, meter)?)),
        };
        let offset = self.terms.offset.unwrap_or(matrix.offset());
        Ok(Input::Matrix(matrix.with_offset(offset)?))
    }
}

fn read_transfer_matrix(
    path: &Path,
    start: &Path,
    accept: &Path,
    meter: &Meter,
) -> Result<TransferMatrix> {
    // A file can declare any size without holding that many entries.
    const BYTES_PER_STATE: f64 = 128.0;
    let Matrix { rows: size, entries, .. } = read_file(path, |source, bytes| {
        let matrix = read_matrix(meter.reading(source, bytes))?;
        let Matrix { rows, columns, .. } = matrix;
        ensure!(
            rows == columns,
            "the matrix is not square: it has {rows} rows and {columns} columns"
        );
        let needed = BYTES_PER_STATE * rows as f64;
        ensure!(
            needed < available_memory() as f64,
            "a matrix of size {rows} needs about {} of memory",
            Bytes(needed)
        );
        Ok(matrix)
    })?;
    let whole = |value: Number| {
        value.to_integer().with_context(|| format!("{value} is not a whole number"))
    };
    let vector = |path: &Path| {
        read_file(path, |source, _| {
            let Matrix { rows, entries, .. } = read_vector(source)?;
            ensure!(rows == size, "the vector has length {rows}, but the matrix has {size} rows");
            let mut vector = vec![BigInt::ZERO; size];
            for (row, _, value) in entries {
                vector[row] += whole(value)?;
            }
            Ok(vector)
        })
    };
    let entries: Result<Vec<_>> =
        entries.into_iter().map(|(row, column, value)| Ok((row, column, whole(value)?))).collect();
    Ok(TransferMatrix::new(entries?, vector(start)?, vector(accept)?)?)
}
