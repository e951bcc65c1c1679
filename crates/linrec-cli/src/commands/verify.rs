//! `linrec verify`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;
use linrec::{Answer, Error, Mismatch, Sequence, Solver, Verification};

use crate::console::Meter;
use crate::input::{TermSource, read_result};
use crate::recurrence::GivenRecurrence;
use crate::table::TableFlags;
use crate::{Outcome, Setting};

/// Check a recurrence exactly against terms, or relations against a table
#[derive(Args)]
#[command(after_help = "Examples:
  linrec verify result.json b006865.txt
  linrec verify result.json --terms 190392490709135,308061521170129 --offset 70
  linrec verify --coefficients 11,0,2 --initial 1,14,154 --offset 1 b006865.txt
  linrec verify relations.json cells.txt --dimension 3")]
pub struct Verify {
    /// A result that was stored with --format json. Leave it out with --coefficients
    #[arg(value_name = "RESULT.json", required_unless_present = "coefficients")]
    result: Option<PathBuf>,
    #[command(flatten)]
    given: GivenRecurrence,
    #[command(flatten)]
    source: TermSource,
    #[command(flatten)]
    table: TableFlags,
}

impl Verify {
    pub fn run(mut self, setting: &Setting) -> Result<Outcome> {
        let Setting { output, console, .. } = setting;
        // Without a stored result, the first path is that of the terms.
        if let Some(path) = self.result.take_if(|_| self.given.is_present()) {
            self.source.set_file(path)?;
        }
        output.protect(self.result.as_deref().into_iter().chain(self.source.path()))?;
        let meter = console.meter(None);
        let solver = setting.solver(&meter, None);
        let verification = match self.result.take() {
            Some(path) => self.check_stored(&path, &solver, &meter)?,
            None => self.check_given(&solver, &meter)?,
        };

        meter.finish("write");
        output.write(|out| writeln!(out, "{verification}"))?;
        for gap in verification.gaps() {
            console.say(format_args!("warning: {gap}"));
        }
        Ok(if verification.holds() { Outcome::Answer } else { Outcome::No })
    }

    fn check_stored(&self, path: &Path, solver: &Solver, meter: &Meter) -> Result<Verification> {
        let answer = read_result(path)?;
        let offset = match &answer {
            Answer::Constant(constant) => constant.recurrence.offset(),
            Answer::Holonomic(recurrence) => recurrence.offset,
            Answer::Relations(_) => return self.check_table(&answer, solver, meter),
            _ => bail!(
                "{}: this result has the status \"none\": it holds no recurrence and no relations",
                path.display()
            ),
        };
        let sequence = self.read_terms(offset, answer.modulus(), meter)?;
        check_terms(&answer, offset, &sequence, solver, meter)
    }

    /// Here `--offset` places the recurrence. Terms with indices of their own may start later, and
    /// any others start there too.
    fn check_given(mut self, solver: &Solver, meter: &Meter) -> Result<Verification> {
        let asked = self.source.offset.take();
        let offset = asked.unwrap_or(0);
        let answer = self.given.read(offset)?;
        let mut sequence = self.read_terms(offset, None, meter)?;
        if asked.is_some() && sequence.offset() < offset {
            meter.say(&format!("renumbered the terms to start at index {offset}"));
            sequence = sequence.with_offset(offset)?;
        }
        let verification = check_terms(&answer, offset, &sequence, solver, meter)?;
        if asked.is_some() && verification.mismatch().and_then(Mismatch::index) == Some(offset) {
            meter.say(
                "with --coefficients, --offset places the recurrence too; give terms that start \
                 later with their indices, as in a b-file",
            );
        }
        Ok(verification)
    }

    fn read_terms(&self, offset: i64, modulus: Option<u64>, meter: &Meter) -> Result<Sequence> {
        ensure!(
            !self.table.are_given(),
            "--dimension and --labels go with a result of `relations`"
        );
        self.source.read(offset, modulus, None, meter)
    }

    fn check_table(&self, answer: &Answer, solver: &Solver, meter: &Meter) -> Result<Verification> {
        ensure!(
            !self.source.has_flags(),
            "relations are checked against a table in a file, without --terms, --offset, --column or --read-as"
        );
        let path = self.source.path();
        ensure!(path.is_some() || !io::stdin().is_terminal(), "no table: give a file or `-`");
        let table = self.table.read(path.unwrap_or(Path::new("-")), None, meter)?;
        Ok(solver.check(answer, &table)?)
    }
}

/// Where the terms and the recurrence start at different indices, that may be the only fault.
fn check_terms(
    answer: &Answer,
    offset: i64,
    sequence: &Sequence,
    solver: &Solver,
    meter: &Meter,
) -> Result<Verification> {
    let verification = match solver.check(answer, sequence) {
        Err(error @ Error::DifferentOffsets { .. }) => {
            bail!("{error}; if these are the same terms, add --offset {offset}")
        }
        verification => verification?,
    };
    if !verification.holds() && sequence.offset() != offset {
        meter.say(&format!(
            "the terms start at index {}, and the recurrence at {offset}; if both start with the \
             same term, say so with --offset",
            sequence.offset()
        ));
    }
    Ok(verification)
}
