//! The `linrec` command: from arguments to a command, and from its outcome to an exit status.

mod arguments;
mod commands;
mod console;
mod input;
mod job;
mod long_run;
mod method;
mod notation;
mod output;
mod recurrence;
mod setting;
mod signals;
mod threads;

use std::process::ExitCode;

use anyhow::Result;
use console::Console;
use output::Output;
use setting::Setting;
use signals::Signals;

/// How a command ends, from best to worst. Each is its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Answer = 0,
    /// A clean "no": no recurrence, or a failed check.
    No = 1,
    Error = 2,
}

fn main() -> ExitCode {
    let outcome = run().unwrap_or_else(|error| {
        Console::new(false).print(format_args!("linrec: error: {error:#}"));
        Outcome::Error
    });
    ExitCode::from(outcome as u8)
}

fn run() -> Result<Outcome> {
    let arguments::Arguments { command, common } = arguments::parse()?;
    let console = Console::new(common.quiet);
    let signals = Signals::watch(&console)?;
    threads::start(common.threads)?;
    let setting =
        Setting { output: Output::new(common.output)?, console, signals, threads: common.threads };
    let outcome = command.run(&setting);
    setting.console.clear();
    // A failure to save matters more than the signal that asked for it.
    if !outcome
        .as_ref()
        .is_err_and(|error| matches!(error.downcast_ref(), Some(linrec::Error::Checkpoint(_))))
    {
        setting.signals.exit_if_received(&setting.console);
    }
    outcome
}
