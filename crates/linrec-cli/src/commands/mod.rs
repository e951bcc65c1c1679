//! One file for each command.

mod find;
mod generate;
mod verify;

use anyhow::Result;
use clap::Subcommand;

use crate::Outcome;
use crate::arguments::Arguments;
use crate::console::Console;
use crate::output::Output;

#[derive(Subcommand)]
pub enum Command {
    Find(find::Find),
    Verify(verify::Verify),
    Generate(generate::Generate),
}

pub fn run(Arguments { command, common }: Arguments) -> Result<Outcome> {
    crate::threads::start(common.threads)?;
    let (output, console) = (Output::new(common.output)?, Console::new(common.quiet));
    match command {
        Command::Find(find) => find.run(&output, &console),
        Command::Generate(generate) => generate.run(&output, &console),
        Command::Verify(verify) => verify.run(&output, &console),
    }
}
