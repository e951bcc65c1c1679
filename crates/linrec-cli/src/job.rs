//! What `find` works on: terms, their residues, a name, or a user's matrix.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use linrec::{Question, ResidueFile, Residues, Sequence, Shard, Solver, TransferMatrix};

use crate::console::Meter;
use crate::input::TermSource;
use crate::matrix_files::read_transfer_matrix;
use crate::member::MemberName;
use crate::residue_files::{self, read_residues};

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
    /// The terms modulo several primes: each PRIME=FILE, or a table headed n and then the primes
    #[arg(long, value_name = "SOURCE", num_args = 1.., value_parser = residue_files::source,
        conflicts_with_all = ["file", "terms", "family", "matrix", "prime", "allow_unconfirmed", "checkpoint", "method"])]
    residues: Vec<ResidueFile>,
}

pub enum Input {
    Terms(Sequence),
    Matrix(TransferMatrix),
    Residues(Residues),
}

impl Input {
    pub fn compute_shard(&self, solver: &Solver, shard: Shard) -> Result<(), linrec::Error> {
        match self {
            Self::Terms(sequence) => solver.find_shard(sequence, shard),
            Self::Matrix(matrix) => solver.prove_shard(matrix, shard),
            Self::Residues(_) => Err(linrec::Error::Shard("residues have no shards".to_owned())),
        }
    }

    pub fn question(&self) -> Question<'_> {
        match self {
            Self::Terms(sequence) => Question::Terms(sequence),
            Self::Matrix(matrix) => Question::Matrix(matrix),
            Self::Residues(residues) => Question::Residues(residues),
        }
    }
}

impl Job {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.matrix, &self.start, &self.accept]
            .into_iter()
            .filter_map(Option::as_deref)
            .chain(self.terms.path())
            .chain(self.residues.iter().map(ResidueFile::path))
            .chain(self.family.as_ref().and_then(MemberName::path))
    }

    pub fn load(
        &self,
        solver: &Solver,
        modulus: Option<u64>,
        max_memory: Option<u64>,
        meter: &Meter,
    ) -> Result<Input> {
        if !self.residues.is_empty() {
            return read_residues(&self.residues, &self.terms, max_memory, meter)
                .map(Input::Residues);
        }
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
