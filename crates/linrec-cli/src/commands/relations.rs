//! `linrec relations`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use linrec::{MonomialOrder, Question, RelationsMethod, Table};
use linrec_reader::{Labels, read_table};

use crate::flags::ModulusFlag;
use crate::input::{read_file, require_memory, room};
use crate::long_run::LongRun;
use crate::{Outcome, Setting};

/// Find the linear relations of a table in any number of dimensions, as a Gröbner basis
#[derive(Args)]
#[command(after_help = "Examples:
  linrec relations table.txt --order lex
  linrec relations cells.txt --dimension 3 --format json")]
pub struct Relations {
    /// The table: one row a line, or nested lists; `-` is standard input
    file: PathBuf,
    /// The monomial order. The first index is the greatest variable
    #[arg(long, default_value = "grevlex")]
    order: Order,
    /// Berlekamp–Massey–Sakata or Scalar-FGLM. Both give the same basis
    #[arg(long, default_value = "bms")]
    method: Method,
    /// Read lines of D indices and a value
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u8).range(1..=32))]
    dimension: Option<u8>,
    /// Which of the first row and the first column are labels, not data: row, column, both or none
    #[arg(long, value_name = "WHICH", conflicts_with = "dimension")]
    labels: Option<Labels>,
    #[command(flatten)]
    modulus: ModulusFlag,
    /// How to write the result
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    long_run: LongRun,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    Grevlex,
    Grlex,
    Lex,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Bms,
    Fglm,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

fn labels_warning(labels: Labels) -> String {
    let (edge, flag) = match labels {
        Labels { row: true, column: true } => ("row and the first column count", "both"),
        Labels { row: true, .. } => ("row counts", "row"),
        _ => ("column counts", "column"),
    };
    format!(
        "warning: the first {edge} up by one, but all cells were read as data; add --labels {flag} \
         if those are labels, or --labels none if not"
    )
}

impl Relations {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        let Setting { output, console, .. } = setting;
        output.protect([self.file.as_path()])?;
        let order = match self.order {
            Order::Grevlex => MonomialOrder::Grevlex,
            Order::Grlex => MonomialOrder::Grlex,
            Order::Lex => MonomialOrder::Lex,
        };
        let method = match self.method {
            Method::Bms => RelationsMethod::Bms,
            Method::Fglm => RelationsMethod::Fglm,
        };
        let format = match self.format {
            Format::Text => linrec_formats::Format::Text,
            Format::Json => linrec_formats::Format::Json,
        };
        output.check_name(format, console);
        let meter = console.meter(None);
        let solver =
            self.long_run.configure(setting.solver(&meter, self.modulus.prime), None, setting);
        let table = read_file(&self.file, |source, size| {
            require_memory(size.unwrap_or(0) as f64, self.long_run.max_memory)?;
            let dimension = self.dimension.map(usize::from);
            let room = room(self.long_run.max_memory);
            Ok(read_table(meter.reading(source, size), dimension, self.labels, &room)?)
        })?;
        meter.say(&table.description);
        if let Some(labels) = table.possible_labels {
            meter.say(&labels_warning(labels));
        }
        let table = Table::new(table.shape, table.values)?;
        let answer = solver.search(Question::Relations { table: &table, order, method })?;
        setting.conclude(&answer, format, &meter)
    }
}
