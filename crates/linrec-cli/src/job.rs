//! What `find` works on: terms, a family's member, or a user's matrix.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use linrec::{Family, Question, Sequence, Shard, Solver, TransferMatrix};

use crate::console::Meter;
use crate::input::TermSource;
use crate::matrix_files::read_transfer_matrix;

#[derive(Args)]
pub struct Job {
    #[command(flatten)]
    terms: TermSource,
    /// A built-in sequence: grid, cylinder, torus or kings, and a width, as in grid:12
    #[arg(long, value_name = "NAME:M", conflicts_with_all = ["file", "terms", "column", "read_as", "matrix"])]
    family: Option<Family>,
    /// A transfer matrix T, in Matrix Market or as rows of numbers, for a(n) = start' T^n accept
    #[arg(long, value_name = "FILE", requires_all = ["start", "accept"], conflicts_with_all = ["file", "terms", "column", "read_as"])]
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
    pub fn compute_shard(&self, solver: &Solver, shard: Shard) -> Result<(), linrec::Error> {
        match self {
            Self::Terms(sequence) => solver.find_shard(sequence, shard),
            Self::Matrix(matrix) => solver.prove_shard(matrix, shard),
        }
    }

    pub fn question(&self) -> Question<'_> {
        match self {
            Self::Terms(sequence) => Question::Terms(sequence),
            Self::Matrix(matrix) => Question::Matrix(matrix),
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

    pub fn load(
        &self,
        solver: &Solver,
        modulus: Option<u64>,
        max_memory: Option<u64>,
        meter: &Meter,
    ) -> Result<Input> {
        let matrix = match (self.family, &self.matrix, &self.start, &self.accept) {
            (Some(family), ..) => solver.build(family)?,
            (None, Some(matrix), Some(start), Some(accept)) => {
                read_transfer_matrix([matrix, start, accept], max_memory, meter)?
            }
            _ => return Ok(Input::Terms(self.terms.read(0, modulus, max_memory, meter)?)),
        };
        let offset = self.terms.offset.unwrap_or(matrix.offset());
        Ok(Input::Matrix(matrix.with_offset(offset)?))
    }
}

/// A job as `batch` and `slurm` take it: one word.
#[derive(Clone)]
pub enum NamedJob {
    File(PathBuf),
    /// `NAME:M`, which may yet prove to be no family's member.
    Member(String),
}

impl NamedJob {
    /// A range gives several jobs. A file that exists is a file, whatever its name.
    pub fn expand(word: &Path) -> Result<Vec<Self>> {
        const MOST: u32 = 1000;
        let member = word.to_str().filter(|_| !word.exists()).and_then(|text| text.split_once(':'));
        let Some((name, widths)) = member.filter(|(name, widths)| {
            name.bytes().all(|byte| byte.is_ascii_alphabetic())
                && widths.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
        }) else {
            return Ok(vec![Self::File(word.to_owned())]);
        };
        let (first, last) = widths.split_once("..").unwrap_or((widths, widths));
        let range = first
            .parse::<u32>()
            .ok()
            .zip(last.parse().ok())
            .filter(|&(first, last): &(u32, u32)| first <= last && last - first < MOST);
        let (first, last) = range.with_context(|| {
            format!(
                "{} is not NAME:M, nor NAME:A..B with up to {MOST} widths from A to B",
                word.display()
            )
        })?;
        Ok((first..=last).map(|width| Self::Member(format!("{name}:{width}"))).collect())
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Member(_) => None,
        }
    }

    /// The name of its result and its checkpoint: `grid-12` for `grid:12` and `data/grid-12.txt.gz`.
    pub fn stem(&self) -> String {
        match self {
            Self::Member(name) => name.replace(':', "-"),
            Self::File(path) => {
                let unpacked = if path.extension().is_some_and(|extension| extension == "gz") {
                    path.with_extension("")
                } else {
                    path.clone()
                };
                let stem = unpacked.file_stem().unwrap_or_default().to_string_lossy();
                if stem.chars().all(|character| character == '.') {
                    format!("_{stem}")
                } else {
                    stem.into_owned()
                }
            }
        }
    }
}

/// On one line, and without escape codes.
impl fmt::Display for NamedJob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Member(name) => f.write_str(name),
            Self::File(path) => f.write_str(&path.to_string_lossy().replace(char::is_control, "?")),
        }
    }
}
