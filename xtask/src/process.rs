//! Runs a process to its end.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Runs a command that must exit with `code`, and returns its standard output.
pub fn output_of(command: &mut Command, code: i32) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(
        output.status.code() == Some(code),
        "expected exit {code}, got {}: {}",
        output.status,
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(String::from_utf8(output.stdout)?)
}
