//! The suites of `linrec find FILE`: from the b-file to the coefficients, exact check included.

use std::process::Command;

use anyhow::Result;
use dashu_int::IBig;

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, peers};
use crate::fixture::Fixture;
use crate::{expand, paper};

const THREAD_COUNT: &str = "2";
const BIG_INPUTS: &[&str] = &["grid-12", "cylinder-14", "torus-8"];

const IFMA_TARGET: Target = Target { speedup: 5.0, memory_ratio: Some(0.5) };
const AVX2_TARGET: Target = Target { speedup: 3.0, memory_ratio: Some(0.5) };
const PAPER_TARGET: Target = Target { speedup: 1.0, memory_ratio: None };
const THREADS_TARGET: Target = Target { speedup: 1.6, memory_ratio: None };

pub const BIG: Suite = Suite {
    name: "big",
    title: "The big inputs against `peer ntl` (portable FLINT), two threads each",
    contenders: ["linrec", "peer"],
    inputs: BIG_INPUTS,
    needs: None,
    duel: |setting, input| {
        let target = if setting.machine.has_ifma() { IFMA_TARGET } else { AVX2_TARGET };
        against_peer(setting, input, target)
    },
};

pub const BIG_AVX2: Suite = Suite {
    name: "avx2",
    title: "The big inputs with `LINREC_KERNEL=avx2` against `peer ntl` (portable FLINT), \
            two threads each",
    needs: Some("avx2"),
    duel: |setting, input| {
        let mut duel = against_peer(setting, input, AVX2_TARGET)?;
        duel.ours.command.env(KERNEL_VARIABLE, "avx2");
        Ok(duel)
    },
    ..BIG
};

pub const PAPER: Suite = Suite {
    name: "paper",
    title: "The paper's 25 rows against `peer ntl` (portable FLINT), two threads each",
    inputs: &paper::NAMES,
    duel: |setting, input| against_peer(setting, input, PAPER_TARGET),
    ..BIG
};

pub const THREADS: Suite = Suite {
    name: "threads",
    title: "Two threads against one",
    contenders: ["two threads", "one thread"],
    inputs: &["grid-12"],
    needs: None,
    duel: |setting, input| {
        let fixture = Fixture::load(input)?;
        let on = |threads| linrec(setting, &fixture, threads);
        Ok(Duel { ours: on("2")?, rival: on("1")?, target: THREADS_TARGET })
    },
};

fn against_peer(setting: &Setting, input: &str, target: Target) -> Result<Duel> {
    let fixture = Fixture::load(input)?;
    Ok(Duel { ours: linrec(setting, &fixture, THREAD_COUNT)?, rival: peer(&fixture)?, target })
}

fn linrec(setting: &Setting, fixture: &Fixture, threads: &str) -> Result<Contender> {
    let mut command = setting.linrec.command(["find"]);
    command
        .arg(expand::terms_file(fixture)?)
        .args(["--format", "coefficients", "--quiet", "--threads", threads])
        .env_remove(KERNEL_VARIABLE);
    Ok(Contender::printing(command, fixture.coefficients()))
}

/// The peer prints the minimal polynomial, ascending: the denominator, padded to degree L, reversed.
fn peer(fixture: &Fixture) -> Result<Contender> {
    let mut command = Command::new(peers::folder()?.join("peer"));
    command.arg("ntl").arg(expand::terms_file(fixture)?).env("OMP_NUM_THREADS", THREAD_COUNT);
    let mut padded = fixture.denominator.clone();
    padded.resize(fixture.complexity() + 1, IBig::ZERO);
    Ok(Contender::printing(command, padded.iter().rev().map(IBig::to_string).collect()))
}
