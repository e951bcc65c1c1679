//! Where terms and stored results come from.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use linrec::{Holonomic, Kernel, Sequence};
use linrec_formats::{Report, read_holonomic, read_json};
use linrec_reader::{Column, Options, Terms, decode, parse_list, read_terms};

use crate::console::Meter;

#[derive(Args)]
pub struct TermSource {
    /// The terms: a b-file, one a line, a list or a table; `-` is standard input
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// The terms, as a list: 1,1,2,3,5
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, conflicts_with_all = ["file", "column"])]
    terms: Option<String>,
    /// The index of the first term, in place of the one in the file
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    pub offset: Option<i64>,
    /// The column of a table that holds the terms: its number from 1, or its heading
    #[arg(long)]
    column: Option<Column>,
}

impl TermSource {
    pub fn file(path: &Path) -> Self {
        Self { file: Some(path.to_owned()), terms: None, offset: None, column: None }
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Terms that come without indices start at `default_offset`.
    pub fn read(
        &self,
        default_offset: i64,
        max_memory: Option<u64>,
        meter: &Meter,
    ) -> Result<Sequence> {
        let (first_index, terms) = match &self.terms {
            Some(list) => (None, parse_list(list).context("--terms")?),
            None => {
                ensure!(
                    self.file.is_some() || !io::stdin().is_terminal(),
                    "no terms: give a file, `-` or --terms LIST"
                );
                let mut options = Options::default();
                options.column = self.column.clone();
                let read = |source, size: Option<u64>| {
                    // Limbs take 8 bytes for 15 digits, and no less for anything else but comments.
                    require_memory(size.unwrap_or(0) as f64 * 8.0 / 15.0, max_memory)?;
                    Ok(read_terms(meter.reading(source, size), &options)?)
                };
                let Terms { first_index, terms, .. } =
                    read_file(self.path().unwrap_or(Path::new("-")), read)?;
                (first_index, terms)
            }
        };
        Ok(Sequence::new(terms)
            .with_offset(self.offset.or(first_index).unwrap_or(default_offset))?)
    }
}

/// Refuses input that cannot fit, before it is read.
pub fn require_memory(bytes: f64, max_memory: Option<u64>) -> Result<()> {
    Ok(linrec_context::Context::new(Kernel::detect()?, None)?
        .with_max_memory(max_memory)
        .require_memory(bytes)?)
}

/// A stored recurrence of either kind.
pub enum Stored {
    Constant(Box<Report>),
    Polynomial(Holonomic),
}

impl Stored {
    pub fn constant(self) -> Result<Report> {
        match self {
            Self::Constant(report) => Ok(*report),
            Self::Polynomial(_) => bail!(
                "this needs a recurrence with constant coefficients, not one from `holonomic`"
            ),
        }
    }
}

pub fn read_result(path: &Path) -> Result<Stored> {
    read_file(path, |source, _| {
        let mut text = Vec::new();
        decode(source)?.read_to_end(&mut text)?;
        Ok(match read_holonomic(&text)? {
            Some(recurrence) => Stored::Polynomial(recurrence),
            None => Stored::Constant(Box::new(read_json(&text)?)),
        })
    })
}

/// Opens a file, or standard input for `-`, with its size if known, and names it in any error.
pub fn read_file<T>(
    path: &Path,
    read: impl FnOnce(Box<dyn Read + Send>, Option<u64>) -> Result<T>,
) -> Result<T> {
    if path == Path::new("-") {
        return read(Box::new(io::stdin()), None).context("standard input");
    }
    let open_and_read = || {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        ensure!(!metadata.is_dir(), "this is a folder, not a file");
        read(Box::new(file), metadata.is_file().then_some(metadata.len()))
    };
    open_and_read().with_context(|| path.display().to_string())
}
