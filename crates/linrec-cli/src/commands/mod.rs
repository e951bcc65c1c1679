//! One file for each command.

mod batch;
mod find;
mod generate;
mod slurm;
mod verify;

use anyhow::Result;
use clap::Subcommand;

use crate::{Outcome, Setting};

#[derive(Subcommand)]
pub enum Command {
    Find(Box<find::Find>),
    Verify(verify::Verify),
    Generate(generate::Generate),
    Batch(batch::Batch),
    Slurm(slurm::Slurm),
}

impl Command {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        match self {
            Self::Find(find) => find.run(setting),
            Self::Verify(verify) => verify.run(setting),
            Self::Generate(generate) => generate.run(setting),
            Self::Batch(batch) => batch.run(setting),
            Self::Slurm(slurm) => slurm.run(setting),
        }
    }
}
