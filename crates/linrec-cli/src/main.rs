//! The `linrec` command: from arguments to a command, and from its outcome to an exit status.

mod arguments;
mod commands;
mod console;
mod input;
mod job;
mod output;
mod threads;

use std::process::ExitCode;

/// How a command ends, when it does not fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Answer,
    /// A clean "no": no recurrence, or a failed check.
    No,
}

fn main() -> ExitCode {
    match arguments::parse().and_then(commands::run) {
        Ok(Outcome::Answer) => ExitCode::SUCCESS,
        Ok(Outcome::No) => ExitCode::from(1),
        Err(error) => {
            console::print_line(format_args!("linrec: error: {error:#}"));
            ExitCode::from(2)
        }
    }
}
