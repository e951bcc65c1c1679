//! Residues from files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use linrec_reader::{Options, Terms, read_residue_table, read_residues};
use rayon::prelude::*;

use super::Residues;
use super::run::Run;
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

/// The terms of a file or a column, before they have their place.
struct Column {
    prime: u64,
    name: String,
    terms: Terms,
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
            return Ok(vec![Column { prime, name, terms }]);
        }
        let columns = read_residue_table(file, &options.room).map_err(refusal)?.into_iter();
        let named = columns.map(|column| Column {
            name: format!("{name}, column {}", column.number),
            prime: column.modulus,
            terms: column.terms,
        });
        Ok(named.collect())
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
        let least = columns.iter().filter_map(|column| column.terms.first_index).min().unwrap_or(0);
        let first_index = |column: &Column| {
            let delay = column.terms.first_index.map_or(0, |own| own.saturating_sub(least));
            offset.unwrap_or(least).saturating_add(delay)
        };

        let mut groups: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for column in &columns {
            groups
                .entry(column.terms.describe(first_index(column)))
                .or_default()
                .push(&column.name);
        }
        let descriptions = groups.iter().map(|(how, names)| described(how, names)).collect();

        let run = |column: Column| {
            let first = first_index(&column);
            Run::new(
                column.prime,
                &Sequence::new(column.terms.terms).with_offset(first)?,
                column.name,
            )
        };
        let runs: Vec<_> = columns.into_par_iter().map(run).collect();
        let mut residues = Self::new();
        runs.into_iter().try_for_each(|run| residues.insert(run?))?;
        Ok(ResiduesRead { residues, descriptions })
    }
}

fn described(how: &str, names: &[&str]) -> String {
    match names.len() - 1 {
        0 => format!("{how}: {}", names[0]),
        others => format!("{how}: {} and {others} more", names[0]),
    }
}
