//! The `linrec` command: from arguments to a command, and from its outcome to an exit status.

mod arguments;
mod commands;
mod console;
mod ending;
mod flags;
mod input;
mod job;
mod long_run;
mod matrix_files;
mod member;
mod memory_guard;
mod method;
mod named_job;
mod notation;
mod output;
mod recurrence;
mod residue_files;
mod setting;
mod signals;
mod table;
mod threads;

use std::process::ExitCode;

use anyhow::Result;
use arguments::Arguments;
use clap::CommandFactory;
use console::Console;
use memory_guard::MemoryGuard;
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
    threads::share_heaps_under_a_limit();
    let outcome = run().unwrap_or_else(|error| {
        Console::new(false).print(format_args!("linrec: error: {error:#}"));
        Outcome::Error
    });
    ExitCode::from(outcome as u8)
}

fn run() -> Result<Outcome> {
    let Arguments { command, common } = arguments::parse()?;
    memory_guard::require_room_to_start()?;
    let console = Console::new(common.quiet);
    let signals = Signals::watch(&console)?;
    let memory_guard = MemoryGuard::start(&signals, &console)?;
    threads::start(common.threads)?;
    let output = Output::new(common.output)?;
    let setting = Setting { output, console, signals, memory_guard, threads: common.threads };
    let outcome = command.run(Arguments::command, &setting);
    setting.console.clear();
    // A failure to save matters more than whatever asked for it.
    let failure = outcome.as_ref().err().and_then(anyhow::Error::downcast_ref);
    if !matches!(failure, Some(linrec::Error::Checkpoint(_))) {
        setting.signals.exit_if_received(&setting.console);
    }
    outcome
}
