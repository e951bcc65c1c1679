//! `linrec show`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use clap::Args;
use linrec::Growth;
use linrec_formats::{Format, plot};

use crate::arguments::FormatFlag;
use crate::input::Stored;
use crate::output::Output;
use crate::recurrence::RecurrenceSource;
use crate::{Outcome, Setting};

const PLOTTED_TERMS: u64 = 100;
const PLOTTED_DIGITS: usize = 10;

/// Print a stored result in any format, with its growth constant or a plot
#[derive(Args)]
#[command(after_help = "Examples:
  linrec show result.json --format pari
  linrec show result.json --growth 50 --plot growth.svg")]
pub struct Show {
    #[command(flatten)]
    recurrence: RecurrenceSource,
    #[command(flatten)]
    format: FormatFlag,
    /// Give the dominant root and its amplitude to this many correct digits
    #[arg(long, value_name = "DIGITS")]
    growth: Option<usize>,
    /// Draw the terms, their ratios and the coefficients
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Show {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        let format = setting.output.fitting(self.format.format);
        ensure!(
            self.growth.is_none() || matches!(self.format.format, Format::Text | Format::Json),
            "--growth goes with the formats text and json"
        );
        let picture = self.plot.map(|path| Output::new(Some(path))).transpose()?;
        picture
            .iter()
            .chain([&setting.output])
            .try_for_each(|output| output.protect(self.recurrence.path()))?;
        setting.output.check_name(self.format.format, &setting.console);
        if let Some(extension) = picture.as_ref().and_then(Output::extension)
            && extension != "svg"
        {
            setting.console.say(format_args!(
                "warning: the plot is SVG, although its file's name ends in .{extension}"
            ));
        }
        let meter = setting.console.meter(None);
        let (mut report, solver) = match self.recurrence.read()? {
            Stored::Polynomial(recurrence) if self.growth.is_none() && picture.is_none() => {
                setting.output.write(|out| format.write_holonomic(&recurrence, out))?;
                return Ok(Outcome::Answer);
            }
            stored => (stored.constant()?, setting.solver(&meter, None)),
        };

        let evaluator = solver.evaluator(&report.recurrence);
        let growth = self.growth.map(|digits| evaluator.growth(digits)).transpose()?;
        if let Some(picture) = picture {
            let growth = evaluator.growth(PLOTTED_DIGITS)?;
            let terms: Result<Vec<_>, _> =
                evaluator.consecutive(report.recurrence.offset(), PLOTTED_TERMS)?.collect();
            let svg = plot(&report.recurrence, &terms?, &growth)
                .map_err(|error| anyhow!("cannot draw the plot: {error}"))?;
            picture.write(|out| out.write_all(svg.as_bytes()))?;
        }
        meter.finish("write");
        report.growth = growth;
        setting.output.write(|out| format.write(&report, out))?;
        Ok(if matches!(report.growth, None | Some(Growth::Dominant { .. })) {
            Outcome::Answer
        } else {
            Outcome::No
        })
    }
}
