//! Runs scripts in PARI/GP.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use dashu_int::IBig;

use crate::process::output_of;
use crate::{text, workspace};

/// A command that loads a script of the checkout, then runs `call`, which is saved as `file`.
pub fn command(script: &str, call: &str, file: &Path) -> Result<Command> {
    output_of(Command::new("gp").arg("--version-short"), 0)
        .context("PARI/GP is needed (on Debian: apt-get install pari-gp)")?;
    workspace::write(file, &format!("{call};\nquit\n"))?;
    let mut command = Command::new("gp");
    // Without recovery, an error ends gp with a failing status.
    command.args(["--quiet", "--fast", "-D", "recover=0"]);
    // PARI touches its stack before it collects garbage, so a small one that may grow is faster.
    command.args(["-D", "parisize=32M", "-D", "parisizemax=1G"]);
    command.arg(workspace::path(script)).arg(file);
    Ok(command)
}

/// The polynomial with these ascending coefficients.
pub fn polynomial(coefficients: &[IBig]) -> String {
    format!("Polrev([{}])", text::joined(coefficients, ","))
}
