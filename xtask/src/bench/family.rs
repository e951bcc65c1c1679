//! The suites of `linrec find --family`: from the name to the proved generating function.

use anyhow::{Result, ensure};
use serde_json::Value;

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, peers};
use crate::fixture::Fixture;
use crate::measure::Clock;
use crate::workspace;

pub const FAMILY: Suite = Suite {
    name: "family",
    title: "`find --family` on two threads, proof included, against `baseline.py` (one core, no proof)",
    contenders: ["linrec", "baseline"],
    inputs: &["grid-12", "cylinder-14", "kings-10", "torus-8"],
    needs: None,
    duel: |setting, input| {
        let target = Target::speedup(12.0);
        Ok(Duel {
            ours: linrec(setting, Fixture::load(input)?),
            rival: baseline(&Fixture::load(input)?)?,
            target: Some(target),
        })
    },
};

pub const SERIAL: Suite = Suite {
    name: "serial",
    title: "The time in which only one of eight threads has work, against a run on one thread",
    contenders: ["serial part", "whole"],
    inputs: &["grid-12", "cylinder-14", "kings-10", "king-8"],
    needs: None,
    duel: |setting, input| {
        let structure = if input.starts_with("king-") { "hamiltonian-cycles:" } else { "" };
        let name = format!("{structure}{}", input.replace('-', ":"));
        let find = |threads| {
            let mut command = setting.linrec.command(["find", "--family", &name]);
            command.args(["--format", "json", "--quiet", "--threads", threads]);
            command.env_remove(KERNEL_VARIABLE);
            command
        };
        let [ours, rival] = Contender::agreeing(["8", "1"].map(find));
        let target = Target::speedup(1.0 / 0.03);
        Ok(Duel { ours: ours.timed_by(Clock::Serial), rival, target: Some(target) })
    },
};

pub fn linrec(setting: &Setting, fixture: Fixture) -> Contender {
    let mut command = setting.linrec.command(["find", "--family", &fixture.member()]);
    command.args(["--format", "json", "--quiet", "--threads", "2"]).env_remove(KERNEL_VARIABLE);
    Contender::new(command, move |json| fixture.require_proved(json))
}

fn baseline(fixture: &Fixture) -> Result<Contender> {
    let mut command = peers::python("baseline.py")?;
    command.arg(fixture.member());
    let expected: Value = serde_json::from_str(&workspace::read(&fixture.path)?)?;
    let check = move |json: &str| {
        ensure!(serde_json::from_str::<Value>(json)? == expected, "it differs from the fixture");
        Ok(())
    };
    Ok(Contender::new(command, check))
}
