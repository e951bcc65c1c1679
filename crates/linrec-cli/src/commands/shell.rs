//! `linrec completions` and `linrec man`.

use anyhow::Result;
use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::{Outcome, Setting};

/// Print the completions for a shell
#[derive(Args)]
#[command(after_help = "Example:
  linrec completions bash -o ~/.local/share/bash-completion/completions/linrec")]
pub struct Completions {
    shell: Shell,
}

/// Print the man page
#[derive(Args)]
#[command(after_help = "Example:
  linrec man -o ~/.local/share/man/man1/linrec.1")]
pub struct Manual {}

impl Completions {
    pub fn run(self, mut definition: Command, setting: &Setting) -> Result<Outcome> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "linrec", &mut script);
        setting.output.write(|out| out.write_all(&script))?;
        Ok(Outcome::Answer)
    }
}

impl Manual {
    /// One page, with a section for each command.
    pub fn run(self, definition: Command, setting: &Setting) -> Result<Outcome> {
        let mut whole = definition.version(env!("CARGO_PKG_VERSION")).disable_help_subcommand(true);
        whole.build();
        setting.output.write(|out| {
            Man::new(whole.clone()).render(out)?;
            for command in whole.get_subcommands() {
                let help = command
                    .clone()
                    .render_long_help()
                    .to_string()
                    .replace('\\', "\\e")
                    .replace('\n', "\n\\&");
                writeln!(
                    out,
                    ".SH \"LINREC {}\"\n.nf\n{help}\n.fi",
                    command.get_name().to_uppercase()
                )?;
            }
            Ok(())
        })?;
        Ok(Outcome::Answer)
    }
}
