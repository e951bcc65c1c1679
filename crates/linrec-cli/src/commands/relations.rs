//! `linrec relations`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use linrec::{MonomialOrder, Question, RelationsMethod};

use crate::flags::ModulusFlag;
use crate::long_run::LongRun;
use crate::table::TableFlags;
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
    #[command(flatten)]
    reading: TableFlags,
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
        let table = self.reading.read(&self.file, self.long_run.max_memory, &meter)?;
        let answer = solver.search(Question::Relations { table: &table, order, method })?;
        setting.conclude(&answer, format, &meter)
    }
}
