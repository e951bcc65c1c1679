//! Runs a process to its end.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Runs a command that must exit with `code`, and returns its standard output.
pub fn output_of(command: &mut Command, code: i32) -> Result<String> {
    Ok(streams_of(command, code)?.output)
}

/// What a process printed.
pub struct Streams {
    pub output: String,
    /// The standard error.
    pub messages: String,
}

/// As [`output_of`], with the standard error too.
pub fn streams_of(command: &mut Command, code: i32) -> Result<Streams> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    ensure!(
        output.status.code() == Some(code),
        "expected exit {code}, got {}: {}",
        output.status,
        messages.trim()
    );
    Ok(Streams { output: String::from_utf8(output.stdout)?, messages })
}
