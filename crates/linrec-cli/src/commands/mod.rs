//! One file for each command.

mod batch;
mod families;
mod find;
mod generate;
mod holonomic;
mod judge;
mod relations;
mod shell;
mod show;
mod slurm;
mod term;
mod verify;

use anyhow::Result;
use clap::Subcommand;

use crate::{Outcome, Setting};

#[derive(Subcommand)]
pub enum Command {
    Find(Box<find::Find>),
    Verify(verify::Verify),
    Generate(generate::Generate),
    Families(families::Families),
    Term(term::Term),
    Sum(term::Sum),
    Show(show::Show),
    Holonomic(holonomic::Holonomic),
    Relations(relations::Relations),
    Batch(batch::Batch),
    Slurm(slurm::Slurm),
    Judge(judge::Judge),
    Completions(shell::Completions),
    Man(shell::Manual),
}

impl Command {
    /// `definition` makes that of the whole command line, for the commands that describe it.
    pub fn run(self, definition: fn() -> clap::Command, setting: &Setting) -> Result<Outcome> {
        match self {
            Self::Find(find) => find.run(setting),
            Self::Verify(verify) => verify.run(setting),
            Self::Generate(generate) => generate.run(setting),
            Self::Families(families) => families.run(setting),
            Self::Term(term) => term.run(setting),
            Self::Sum(sum) => sum.run(setting),
            Self::Show(show) => show.run(setting),
            Self::Relations(relations) => relations.run(setting),
            Self::Judge(judge) => judge.run(setting),
            Self::Completions(completions) => completions.run(definition(), setting),
            Self::Man(manual) => manual.run(definition(), setting),
            Self::Holonomic(holonomic) => holonomic.run(setting),
            Self::Batch(batch) => batch.run(setting),
            Self::Slurm(slurm) => slurm.run(setting),
        }
    }
}
