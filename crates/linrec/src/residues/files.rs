//! Residues from files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use linrec_reader::{Options, Terms, read_residue_table, read_residues};
use rayon::prelude::*;

use super::Residues;
use super::run::Run;
use crate::sequence::checked_offset;
use crate::{Error, Sequence};

/// A file of residues.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ResidueFile {
    /// The terms modulo one prime, in any form that the command reads.
    Terms {
        /// The modulus.
        prime: u64,
        /// The file.
        path: PathBuf,
    },
    /// A table whose header is `n` and then the primes.
    Table(PathBuf),
}

/// Residues, and how they were read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ResiduesRead {
    /// Those of all the files.
    pub residues: Residues,
    /// A line for each group of files or columns that were read alike.
    pub descriptions: Vec<String>,
}

/// The residues of a file or a column, before they are aligned with the others.
struct Column {
    run: Run,
    /// Without its numbers, which take six times as much room.
    reading: Terms,
}

impl Column {
    fn new(prime: u64, mut reading: Terms, name: String) -> Result<Self, Error> {
        let sequence = Sequence::new(std::mem::take(&mut reading.terms));
        let sequence = sequence.with_offset(reading.first_index.unwrap_or(0))?;
        Ok(Self { run: Run::new(prime, &sequence, name)?, reading })
    }
}

impl ResidueFile {
    /// Where it is.
    pub fn path(&self) -> &Path {
        let (Self::Terms { path, .. } | Self::Table(path)) = self;
        path
    }

    fn read(&self, options: &Options) -> Result<Vec<Column>, Error> {
        let path = self.path();
        let name = path.display().to_string();
        let file = Error::open(path)?;
        let refusal = |error: linrec_reader::Error| Error::Residues(format!("{name}: {error}"));
        if let Self::Terms { prime, .. } = *self {
            let mut options = options.clone();
            options.modulus = Some(prime);
            let terms = read_residues(file, &options).map_err(refusal)?;
            return Ok(vec![Column::new(prime, terms, name)?]);
        }
        let columns = read_residue_table(file, &options.room).map_err(refusal)?.into_iter();
        let named = columns.map(|column| {
            Column::new(column.modulus, column.terms, format!("{name}, column {}", column.number))
        });
        named.collect()
    }
}

impl Residues {
    /// Reads files in parallel. Terms without indices start at the least index of the others, or
    /// at 0. An `offset` renumbers all terms, so that the first has that index.
    pub fn read(files: &[ResidueFile], offset: Option<i64>) -> Result<ResiduesRead, Error> {
        Self::read_with(files, offset, &Options::default())
    }

    /// For the command and the Python package, which choose columns and count memory.
    #[doc(hidden)]
    pub fn read_with(
        files: &[ResidueFile],
        offset: Option<i64>,
        options: &Options,
    ) -> Result<ResiduesRead, Error> {
        // The first error in the order of the files is reported, whichever thread meets it.
        let read: Vec<_> = files.par_iter().map(|file| file.read(options)).collect();
        let columns: Vec<Column> =
            read.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        require_one_step(&columns)?;
        let least =
            columns.iter().filter_map(|column| column.reading.first_index).min().unwrap_or(0);
        let origin = checked_offset(offset.unwrap_or(least))?;
        let mut groups: BTreeMap<String, Vec<String>> = BTreeMap::new();
        let mut residues = Self::new();
        for Column { mut run, reading } in columns {
            run.offset = checked_offset(origin + reading.first_index.map_or(0, |own| own - least))?;
            let how = reading.describe_count(run.residues.len(), run.offset);
            groups.entry(how).or_default().push(run.name.clone());
            residues.insert(run)?;
        }
        let descriptions = groups.iter().map(|(how, names)| described(how, names)).collect();
        Ok(ResiduesRead { residues, descriptions })
    }
}

/// Indices with a step are divided by it, which aligns only those of one step and one class.
fn require_one_step(columns: &[Column]) -> Result<(), Error> {
    let indexed = columns.iter().filter(|column| column.reading.first_index.is_some());
    let Some(longest) = indexed.max_by_key(|column| column.run.residues.len()) else {
        return Ok(());
    };
    match columns.iter().find(|column| column.reading.is_out_of_step_with(&longest.reading)) {
        Some(other) => Err(Error::Residues(format!(
            "the indices of {} and {} differ in their step, or lie between each other's",
            longest.run.name, other.run.name
        ))),
        None => Ok(()),
    }
}

fn described(how: &str, names: &[String]) -> String {
    match names.len() - 1 {
        0 => format!("{how}: {}", names[0]),
        others => format!("{how}: {} and {others} more", names[0]),
    }
}
