//! Where terms and stored results come from.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use linrec::{Answer, Member, Sequence};
use linrec_context::Budget;
use linrec_reader::{Column, IndexColumn, Options, ReadAs, Room, decode, parse_terms, read_terms};

use crate::console::Meter;

/// The flags that choose between readings of a text.
#[derive(Args, Clone)]
pub struct ReadingFlags {
    /// The column of a table that holds the terms: its number from 1, or its heading
    #[arg(long)]
    column: Option<Column>,
    /// The column that holds their indices, or `none` [default: the one that counts]
    #[arg(long, value_name = "COLUMN", requires = "column")]
    index_column: Option<IndexColumn>,
    /// `list`: every number is a term. `rows`: indices above terms. `bits`: every digit is a term
    #[arg(long, value_name = "FORM", conflicts_with = "column")]
    read_as: Option<ReadAs>,
}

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
    #[command(flatten)]
    reading: ReadingFlags,
}

impl TermSource {
    pub fn file(path: &Path, reading: &ReadingFlags) -> Self {
        Self { file: Some(path.to_owned()), terms: None, offset: None, reading: reading.clone() }
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Takes the file from another argument.
    pub fn set_file(&mut self, path: PathBuf) -> Result<()> {
        ensure!(
            self.file.is_none() && self.terms.is_none(),
            "--coefficients stands in place of a result, so give only the terms: one FILE, or --terms"
        );
        self.file = Some(path);
        Ok(())
    }

    /// Whether any flag is given that only a sequence can use.
    pub fn has_flags(&self) -> bool {
        let ReadingFlags { column, read_as, .. } = &self.reading;
        self.terms.is_some() || self.offset.is_some() || column.is_some() || read_as.is_some()
    }

    /// The choice between readings, and the memory that reading may take.
    pub fn options(&self, max_memory: Option<u64>) -> Options {
        let mut options = Options::default();
        options.column = self.reading.column.clone();
        options.index_column = self.reading.index_column.clone();
        options.read_as = self.reading.read_as;
        options.room = room(max_memory);
        options
    }

    /// Reads the terms and says how. Those that come without indices start at `default_offset`.
    pub fn read(
        &self,
        default_offset: i64,
        modulus: Option<u64>,
        max_memory: Option<u64>,
        meter: &Meter,
    ) -> Result<Sequence> {
        let mut options = self.options(max_memory);
        options.offset = self.offset;
        options.modulus = modulus;
        let read = match &self.terms {
            Some(list) => parse_terms(list, &options).context("--terms")?,
            None => {
                ensure!(
                    self.file.is_some() || !io::stdin().is_terminal(),
                    "no terms: give a file, `-` or --terms LIST"
                );
                let path = self.path().unwrap_or(Path::new("-"));
                read_file(path, |source, size| {
                    // Limbs take 8 bytes for 15 digits, and no less for anything else but comments.
                    require_memory(size.unwrap_or(0) as f64 * 8.0 / 15.0, max_memory)?;
                    Ok(read_terms(meter.reading(source, size), &options)?)
                })
                .map_err(|error| with_advice(error, path, advice_for_terms))?
            }
        };
        let offset = read.first_index.unwrap_or(default_offset);
        let description = read.describe(offset);
        let sequence = Sequence::new(read.terms).with_offset(offset)?;
        meter.say(&description);
        Ok(sequence)
    }
}

/// Adds to the error of a file that does not exist what its name may have been meant as.
fn with_advice(
    error: anyhow::Error,
    path: &Path,
    advice: fn(&str) -> Option<String>,
) -> anyhow::Error {
    let is_missing =
        error.downcast_ref().is_some_and(|cause: &io::Error| cause.kind() == ErrorKind::NotFound);
    match path.to_str().filter(|_| is_missing).and_then(advice) {
        Some(advice) => anyhow!("{error:#}; {advice}"),
        None => error,
    }
}

fn is_list(word: &str) -> bool {
    parse_terms(word, &Options::default()).is_ok()
}

fn advice_for_terms(word: &str) -> Option<String> {
    if Member::load(word).is_ok() {
        Some(format!(
            "for the built-in sequence, use `linrec find --family {word}`, or pipe in its terms \
             from `linrec generate {word} --count N`"
        ))
    } else {
        is_list(word).then(|| {
            "terms on the command line go after --terms, as in `linrec find --terms 1,1,2`"
                .to_owned()
        })
    }
}

fn advice_for_result(word: &str) -> Option<String> {
    if Member::load(word).is_ok() {
        Some(format!(
            "make a result with `linrec find --family {word} --format json -o result.json`"
        ))
    } else {
        is_list(word).then(|| {
            "make a result with `linrec find --terms LIST --format json -o result.json`".to_owned()
        })
    }
}

fn budget(max_memory: Option<u64>) -> Budget {
    Budget::new(max_memory, rayon::current_num_threads())
}

/// Refuses input that cannot fit, before it is read.
pub fn require_memory(bytes: f64, max_memory: Option<u64>) -> Result<()> {
    Ok(budget(max_memory).require(bytes)?)
}

/// Refuses input as soon as what has been read of it does not fit.
pub fn room(max_memory: Option<u64>) -> Room {
    let budget = budget(max_memory);
    Room::new(move |bytes| budget.require(bytes as f64))
}

pub fn read_result(path: &Path) -> Result<Answer> {
    read_file(path, |source, _| {
        /// A value as a string and as a number, beside its digits.
        const VALUE_BYTES: usize = 200;
        let room = room(None);
        let text = room.read_to_end(decode(source)?)?;
        let values = text.iter().filter(|&&byte| byte == b',').count();
        room.hold(text.len() + VALUE_BYTES * values)?;
        Ok(Answer::from_json(&text)?)
    })
    .map_err(|error| with_advice(error, path, advice_for_result))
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
