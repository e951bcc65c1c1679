//! `linrec show`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use clap::Args;
use linrec::{Answer, Kind, Recurrence, Solver};
use linrec_formats::plot;

use crate::flags::FormatFlag;
use crate::output::Output;
use crate::recurrence::RecurrenceSource;
use crate::{Outcome, Setting};

const PLOTTED_TERMS: u64 = 100;
const PLOTTED_DIGITS: usize = 10;

/// Print a stored result of any kind in any format, with its growth constant or a plot
#[derive(Args)]
#[command(after_help = "Examples:
  linrec show result.json --format pari
  linrec show result.json --growth 50 --plot growth.svg
  linrec show result.json --growth 20 --period 2")]
pub struct Show {
    #[command(flatten)]
    recurrence: RecurrenceSource,
    #[command(flatten)]
    format: FormatFlag,
    /// Give the dominant root and its amplitude to this many correct digits
    #[arg(long, value_name = "DIGITS")]
    growth: Option<usize>,
    /// Give the growth of each class of n modulo D
    #[arg(long, value_name = "D", requires = "growth")]
    period: Option<usize>,
    /// Draw the terms, their ratios and the coefficients
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Show {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        ensure!(
            self.growth.is_none() || !self.format.format.is_export(),
            "--growth goes with the formats text and json"
        );
        let picture = self.plot.map(|path| Output::new(Some(path))).transpose()?;
        for output in picture.iter().chain([&setting.output]) {
            output.protect(self.recurrence.path())?;
        }
        setting.output.check_name(self.format.format, &setting.console);
        if let Some(extension) = picture.as_ref().and_then(Output::extension)
            && extension != "svg"
        {
            setting.console.say(format_args!(
                "warning: the plot is SVG, although its file's name ends in .{extension}"
            ));
        }
        let meter = setting.console.meter(None);
        let mut answer = self.recurrence.read()?;
        let kind = answer.kind();
        for (flag, is_given) in [("--growth", self.growth.is_some()), ("--plot", picture.is_some())]
        {
            ensure!(
                !is_given || kind == Kind::Constant,
                "{flag} needs {}, not {kind}",
                Kind::Constant
            );
        }
        if let Answer::Constant(found) = &mut answer {
            let solver = setting.solver(&meter, None);
            if let Some(digits) = self.growth {
                let evaluator = solver.evaluator(&found.recurrence);
                found.growth = Some(match self.period {
                    Some(period) => evaluator.growth_by_class(period, digits)?,
                    None => evaluator.growth(digits)?,
                });
            }
            if let Some(picture) = &picture {
                draw(&found.recurrence, &solver, picture)?;
            }
        }
        setting.conclude(&answer, self.format.format, &meter)
    }
}

fn draw(recurrence: &Recurrence, solver: &Solver, picture: &Output) -> Result<()> {
    let evaluator = solver.evaluator(recurrence);
    let growth = evaluator.growth(PLOTTED_DIGITS)?;
    let terms = evaluator
        .consecutive(recurrence.offset(), PLOTTED_TERMS)?
        .collect::<Result<Vec<_>, _>>()?;
    let svg = plot(recurrence, &terms, &growth)
        .map_err(|error| anyhow!("cannot draw the plot: {error}"))?;
    picture.write(|out| out.write_all(svg.as_bytes()))
}
