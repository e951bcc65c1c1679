//! Builds the `linrec` binary, runs it, and reads its answers.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::process::output_of;
use crate::workspace;

/// The variable that overrides linrec's choice of kernel. Only a suite of benchmarks may set it.
pub const KERNEL_VARIABLE: &str = "LINREC_KERNEL";

/// The variable that names a ready binary, to be used in place of a build.
const BINARY_VARIABLE: &str = "LINREC_BINARY";

/// Has cargo build a target and say where it is, so that `CARGO_TARGET_DIR` is honoured.
pub fn executable(kind: &str, name: &str) -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo
        .args(["build", "--release", kind, name])
        .args(["--message-format", "json-render-diagnostics", "--manifest-path"])
        .arg(workspace::path("Cargo.toml"))
        .stderr(Stdio::inherit());
    output_of(&mut cargo, 0)
        .with_context(|| format!("cannot build {name}"))?
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo named no executable")
}

/// The release binary, up to date with the checkout, or the one that [`BINARY_VARIABLE`] names.
pub struct Linrec(PathBuf);

impl Linrec {
    /// Builds the binary, unless a ready one is named.
    pub fn build() -> Result<Self> {
        if let Some(path) = env::var_os(BINARY_VARIABLE).filter(|path| !path.is_empty()) {
            return fs::canonicalize(&path)
                .map(Self)
                .with_context(|| format!("{BINARY_VARIABLE} names {}", path.display()));
        }
        executable("--bin", "linrec").map(Self)
    }

    /// A copy in `folder`, which no later build can replace.
    pub fn copy_into(&self, folder: &Path) -> Result<Self> {
        let copy = folder.join("linrec");
        fs::copy(&self.0, &copy).with_context(|| format!("cannot copy {}", self.0.display()))?;
        Ok(Self(copy))
    }

    /// Where the binary is.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// The version and the kernel that the binary chooses here, on one line.
    pub fn version(&self) -> Result<String> {
        let version = output_of(self.command(["--version"]).env_remove(KERNEL_VARIABLE), 0)?;
        Ok(version.trim().replace('\n', ", "))
    }

    /// A command that runs the binary with these first arguments.
    pub fn command<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Command {
        let mut command = Command::new(&self.0);
        command.args(arguments);
        command
    }
}

/// The JSON that `linrec find` and `linrec show` print.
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
        let found = &self.0[key];
        let expected = serde_json::to_value(expected)?;
        ensure!(
            *found == expected,
            "{key} is {:.200}, expected {:.200}",
            found.to_string(),
            expected.to_string()
        );
        Ok(())
    }

    /// The object under `key`.
    pub fn part(&self, key: &str) -> Self {
        Self(self.0[key].clone())
    }

    /// The value under `key`.
    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Result<T> {
        serde_json::from_value(self.0[key].clone())
            .with_context(|| format!("{key} has the wrong form"))
    }
}
