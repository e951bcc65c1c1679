//! Runs a process to its end.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Runs a command that must exit with `code`, and returns its standard output.
pub fn output_of(command: &mut Command, code: i32) -> Result<String> {
    Ok(streams_of(command, code)?.0)
}

/// As [`output_of`], with the standard error too.
pub fn streams_of(command: &mut Command, code: i32) -> Result<(String, String)> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    ensure!(
        output.status.code() == Some(code),
        "expected exit {code}, got {}: {}",
        output.status,
        messages.trim()
    );
    Ok((String::from_utf8(output.stdout)?, messages))
}
