//! What every command runs with.

use std::io;
use std::time::{Duration, Instant};

use anyhow::Result;
use linrec::{Answer, BigInt, Number, Solver};
use linrec_formats::Format;

use crate::console::{Console, Meter};
use crate::memory_guard::MemoryGuard;
use crate::output::Output;
use crate::signals::Signals;
use crate::{Outcome, ending};

pub struct Setting {
    pub output: Output,
    pub console: Console,
    pub signals: Signals,
    pub memory_guard: MemoryGuard,
    pub threads: Option<u16>,
}

impl Setting {
    /// Ends a command that has one answer.
    pub fn conclude(&self, answer: &Answer, format: Format, meter: &Meter) -> Result<Outcome> {
        meter.finish("write");
        ending::deliver(answer, format, &self.output, |message| match ending::advice(answer) {
            Some(advice) => self.console.say(format_args!("{message}\n{advice}")),
            None => self.console.say(message),
        })
    }

    /// Streams terms as they come, until there are enough or the reader has gone.
    pub fn write_b_file(
        &self,
        mut index: BigInt,
        count: u64,
        terms: impl Iterator<Item = Result<Number, linrec::Error>>,
        meter: &Meter,
    ) -> Result<()> {
        // A slow term is passed on at once; quick ones are gathered for this long.
        const FLUSH_INTERVAL: Duration = Duration::from_millis(20);
        if self.output.is_terminal() {
            meter.finish("compute");
        }
        self.output.write(|out| {
            let mut flushed = Instant::now();
            for (done, term) in (1..=count).zip(terms) {
                writeln!(out, "{} {}", Number::from(&index), term.map_err(io::Error::other)?)?;
                index += 1;
                if flushed.elapsed() >= FLUSH_INTERVAL {
                    meter.count("compute", done, count, "terms");
                    out.flush()?;
                    flushed = Instant::now();
                }
            }
            Ok(())
        })
    }

    /// A solver that reports to a meter, and stops on a signal.
    pub fn solver(&self, meter: &Meter, modulus: Option<u64>) -> Solver {
        let console = self.console.clone();
        let solver =
            Solver::new().on_progress(meter.callback()).canceller(self.signals.canceller.clone());
        let solver =
            solver.on_warning(move |warning| console.log(format_args!("warning: {warning}")));
        match modulus {
            Some(prime) => solver.modulus(prime),
            None => solver,
        }
    }
}
