//! What `find` works on: terms, a family's member, or a user's matrix.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use linrec::{Question, Sequence, Shard, Solver, TransferMatrix};

use crate::console::Meter;
use crate::input::TermSource;
use crate::matrix_files::read_transfer_matrix;
use crate::member::MemberName;

#[derive(Args)]
pub struct Job {
    #[command(flatten)]
    terms: TermSource,
    /// A strip such as hamiltonian-cycles:king:5, or a family's member such as grid:12: see `linrec families`
    #[arg(long, value_name = "NAME", conflicts_with_all = ["file", "terms", "column", "read_as", "matrix"])]
    family: Option<MemberName>,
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
            .chain(self.family.as_ref().and_then(MemberName::path))
    }

    pub fn load(
        &self,
        solver: &Solver,
        modulus: Option<u64>,
        max_memory: Option<u64>,
        meter: &Meter,
    ) -> Result<Input> {
        let matrix = match (&self.family, &self.matrix, &self.start, &self.accept) {
            (Some(name), ..) => solver.build_member(&name.load(|line| meter.say(line))?)?,
            (None, Some(matrix), Some(start), Some(accept)) => {
                read_transfer_matrix([matrix, start, accept], max_memory, meter)?
            }
            _ => return Ok(Input::Terms(self.terms.read(0, modulus, max_memory, meter)?)),
        };
        let offset = self.terms.offset.unwrap_or(matrix.offset());
        Ok(Input::Matrix(matrix.with_offset(offset)?))
    }
}
