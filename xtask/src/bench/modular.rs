//! The suite of the library's `find` under a modulus: each side reports the time of its calls.

use std::process::Command;

use anyhow::{Context, Result};

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, peers};
use crate::process::output_of;
use crate::{linrec, workspace};

pub const MODULAR: Suite = Suite {
    name: "modular",
    title: "`Solver::find` modulo 998244353, check included, against NTL's `MinPolySeq`, two threads each",
    contenders: ["linrec", "NTL"],
    inputs: &["random-1000", "random-10000", "random-100000"],
    needs: None,
    duel,
};

fn duel(_: &Setting, input: &str) -> Result<Duel> {
    let order = input.strip_prefix("random-").context("the name gives the order")?;
    let minpoly = peers::folder()?.join("minpoly");
    let file = workspace::path(&format!("target/jobs/{input}.txt"));
    workspace::write(&file, &output_of(Command::new(&minpoly).args(["plant", order]), 0)?)?;

    let mut ours = Command::new(linrec::executable("--example", "time_modular")?);
    ours.arg(&file).env_remove(KERNEL_VARIABLE).env("RAYON_NUM_THREADS", "2");
    let mut rival = Command::new(minpoly);
    rival.arg("find").arg(&file);
    let [ours, rival] = Contender::agreeing([ours, rival]).map(Contender::self_timed);
    Ok(Duel { ours, rival, target: Some(Target::speedup(3.0)) })
}
