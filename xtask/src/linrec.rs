//! Builds the `linrec` binary, runs it, and reads its answers.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use serde_json::Value;

use crate::process::output_of;
use crate::workspace;

/// The release binary, up to date with the checkout.
pub struct Linrec(PathBuf);

impl Linrec {
    /// Has cargo build the binary and say where it is, so that `CARGO_TARGET_DIR` is honoured.
    pub fn build() -> Result<Self> {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo
            .args(["build", "--release", "--bin", "linrec"])
            .args(["--message-format", "json-render-diagnostics", "--manifest-path"])
            .arg(workspace::path("Cargo.toml"))
            .stderr(Stdio::inherit());
        output_of(&mut cargo, 0)
            .context("cannot build linrec")?
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .find_map(|message| message["executable"].as_str().map(|path| Self(path.into())))
            .context("cargo named no executable")
    }

    /// A command that runs the binary with these first arguments.
    pub fn command<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Command {
        let mut command = Command::new(&self.0);
        command.args(arguments);
        command
    }
}

/// The JSON that `linrec find` prints.
pub struct Answer(Value);

impl Answer {
    /// Reads an answer in the format `linrec/1`.
    pub fn parse(text: &str) -> Result<Self> {
        let answer = Self(serde_json::from_str(text).context("the output is not JSON")?);
        answer.require("format", "linrec/1")?;
        Ok(answer)
    }

    /// Fails unless `key` has the expected value. Long values are cut short in the message.
    pub fn require(&self, key: &str, expected: impl Serialize) -> Result<()> {
        let (found, expected) = (&self.0[key], serde_json::to_value(expected)?);
        ensure!(
            *found == expected,
            "{key} is {:.200}, expected {:.200}",
            found.to_string(),
            expected.to_string()
        );
        Ok(())
    }

    /// The list of strings under `key`.
    pub fn strings(&self, key: &str) -> Result<Vec<String>> {
        serde_json::from_value(self.0[key].clone())
            .with_context(|| format!("{key} is not a list of strings"))
    }
}
