//! The suite of `linrec find --residues`.

use anyhow::{Result, ensure};

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite};
use crate::fixture::Fixture;
use crate::linrec::Answer;
use crate::process::output_of;
use crate::{expand, workspace};

const FILES: usize = 60;

pub const RESIDUES: Suite = Suite {
    name: "residues",
    title: "60 files of 31-bit residues against the exact terms, two threads each",
    contenders: ["residues", "exact terms"],
    inputs: &["grid-12"],
    needs: None,
    duel,
};

fn duel(setting: &Setting, input: &str) -> Result<Duel> {
    let fixture = Fixture::load(input)?;
    let find = || {
        let mut command = setting.linrec.command(["find", "--format", "json", "--quiet"]);
        command.args(["--threads", "2"]).env_remove(KERNEL_VARIABLE);
        command
    };
    let mut exact = find();
    exact.arg(expand::terms_file(&fixture)?);
    let mut modular = find();
    modular.arg("--residues").args(sources(setting, &fixture)?);
    let contender = |command, status: &'static str| {
        let coefficients = fixture.coefficients();
        Contender::new(command, move |json| {
            let answer = Answer::parse(json)?;
            answer.require("status", status)?;
            ensure!(answer.get::<Vec<String>>("coefficients")? == coefficients, "not the fixture");
            Ok(())
        })
    };
    Ok(Duel {
        ours: contender(modular, "stable"),
        rival: contender(exact, "confirmed"),
        target: Some(Target::speedup(1.0)),
    })
}

/// `PRIME=FILE` for the largest primes below 2^31, with as many terms as the exact file has.
fn sources(setting: &Setting, fixture: &Fixture) -> Result<Vec<String>> {
    let is_prime = |number: &u32| (2..=number.isqrt()).all(|factor| !number.is_multiple_of(factor));
    let result = fixture.result_file()?;
    let count = expand::term_count(fixture).to_string();
    let source = |prime: u32| {
        let path = workspace::path(&format!("target/terms/{}-mod-{prime}.txt", fixture.name));
        if !path.exists() {
            let mut term = setting.linrec.command(["term", "--index", "1", "--count", &count]);
            term.arg(&result).args(["--mod", &prime.to_string()]);
            workspace::write(&path, &output_of(&mut term, 0)?)?;
        }
        Ok(format!("{prime}={}", path.display()))
    };
    (2..1 << 31).rev().filter(is_prime).take(FILES).map(source).collect()
}
