//! The suites of strips: from the name to the proved recurrence.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, family, peers};
use crate::fixture::Fixture;
use crate::linrec::Answer;
use crate::process::output_of;
use crate::workspace;

/// The length of the one strip that the peer counts on.
const LENGTH: &str = "100";

pub const STRIPS: Suite = Suite {
    name: "strips",
    title: "Hamiltonian cycles proved for every n, against Graphillion's one count at n = 100",
    contenders: ["linrec", "Graphillion"],
    inputs: &["king-7", "triangular-8"],
    needs: None,
    duel: against_graphillion,
};

pub const ENGINE: Suite = Suite {
    name: "engine",
    title: "Hamiltonian cycles as a strip, against the family that is written for them",
    contenders: ["strip", "family"],
    inputs: &["grid-12", "cylinder-14"],
    needs: None,
    duel: |setting, input| {
        let fixture = Fixture::load(input)?;
        Ok(Duel {
            ours: Contender::new(prove(setting, input), move |json| fixture.require_proved(json)),
            rival: family::linrec(setting, Fixture::load(input)?),
            target: Some(Target::speedup(0.5)),
        })
    },
};

fn prove(setting: &Setting, input: &str) -> Command {
    let name = format!("hamiltonian-cycles:{}", input.replace('-', ":"));
    let mut command = setting.linrec.command(["find", "--family", &name]);
    command.args(["--format", "json", "--quiet", "--threads", "2"]).env_remove(KERNEL_VARIABLE);
    command
}

/// The peer must print the term that linrec's recurrence gives, and linrec always that recurrence.
fn against_graphillion(setting: &Setting, input: &str) -> Result<Duel> {
    let result = output_of(&mut prove(setting, input), 0)?;
    Answer::parse(&result)?.require("status", "proved")?;
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("result.json");
    workspace::write(&path, &result)?;
    let term = output_of(setting.linrec.command(["term", "--index", LENGTH]).arg(&path), 0)?;

    let (graph, width) = input.split_once('-').context("not a graph and a width")?;
    let mut count = peers::graphillion()?;
    count.args([graph, width, LENGTH]);
    let is_same = move |json: &str| {
        ensure!(json == result, "it differs from the first run");
        Ok(())
    };
    Ok(Duel {
        ours: Contender::new(prove(setting, input), is_same),
        rival: Contender::printing(count, vec![term.trim().to_owned()]),
        target: Some(Target { speedup: 15.0, memory: Some(0.1) }),
    })
}
