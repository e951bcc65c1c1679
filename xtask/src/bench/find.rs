//! The suites of `linrec find FILE`: from the b-file to the coefficients, exact check included.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use dashu_int::IBig;

use super::duel::{Contender, Duel, MemoryLimit, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, peers};
use crate::fixture::Fixture;
use crate::process::output_of;
use crate::{expand, paper, workspace};

const THREAD_COUNT: &str = "2";

/// Too large to be kept as a fixture.
const HUGE_INPUT: &str = "grid-13";

const A_THIRD: Option<MemoryLimit> = Some(MemoryLimit::Ratio(1.0 / 3.0));
const IFMA_TARGET: Target = Target { speedup: 10.0, memory: A_THIRD };
const AVX2_TARGET: Target = Target { speedup: 5.0, memory: A_THIRD };

pub const BIG: Suite = Suite {
    name: "big",
    title: "The big inputs against `peer ntl` (portable FLINT), two threads each",
    contenders: ["linrec", "peer"],
    inputs: &["grid-12", "cylinder-14", "torus-8"],
    needs: None,
    duel: |setting, input| {
        let target = if setting.machine.has_ifma() { IFMA_TARGET } else { AVX2_TARGET };
        Ok(Input::load(setting, input)?.against(setting, peers::portable()?, target))
    },
};

pub const BIG_AVX2: Suite = Suite {
    name: "avx2",
    title: "The big inputs with `LINREC_KERNEL=avx2` against `peer ntl` (portable FLINT), \
            two threads each",
    needs: Some("avx2"),
    duel: |setting, input| {
        let mut duel =
            Input::load(setting, input)?.against(setting, peers::portable()?, AVX2_TARGET);
        duel.ours.command.env(KERNEL_VARIABLE, "avx2");
        Ok(duel)
    },
    ..BIG
};

pub const NATIVE: Suite = Suite {
    name: "native",
    title: "The big inputs against `peer-native ntl` (FLINT built for this CPU), two threads each",
    duel: |setting, input| {
        Ok(Input::load(setting, input)?.against(setting, peers::native()?, Target::speedup(7.0)))
    },
    ..BIG
};

pub const HUGE: Suite = Suite {
    name: "huge",
    title: "A file of 154 MB against `peer ntl` (portable FLINT), two threads each",
    inputs: &[HUGE_INPUT],
    duel: |setting, input| {
        let input = Input::load(setting, input)?;
        let memory = Some(MemoryLimit::Bytes(input.file.metadata()?.len() as f64));
        Ok(input.against(setting, peers::portable()?, Target { speedup: 10.0, memory }))
    },
    ..BIG
};

pub const PAPER: Suite = Suite {
    name: "paper",
    title: "The paper's 25 rows against `peer ntl` (portable FLINT), two threads each",
    inputs: &paper::NAMES,
    duel: |setting, input| {
        Ok(Input::load(setting, input)?.against(setting, peers::portable()?, Target::speedup(1.0)))
    },
    ..BIG
};

pub const THREADS: Suite = Suite {
    name: "threads",
    title: "Two threads against one",
    contenders: ["two threads", "one thread"],
    inputs: &["grid-12", HUGE_INPUT],
    needs: None,
    duel: |setting, input| {
        let input = Input::load(setting, input)?;
        let [ours, rival] = ["2", "1"].map(|threads| input.linrec(setting, threads));
        Ok(Duel { ours, rival, target: Some(Target::speedup(1.6)) })
    },
};

/// A b-file, and the answer.
struct Input {
    file: PathBuf,
    answer: Fixture,
}

impl Input {
    fn load(setting: &Setting, name: &str) -> Result<Self> {
        if name == HUGE_INPUT {
            return Self::from_family(setting, name);
        }
        let answer = Fixture::load(name)?;
        Ok(Self { file: expand::terms_file(&answer)?, answer })
    }

    /// Has linrec prove the member and write its terms, once. The peer then confirms both.
    fn from_family(setting: &Setting, name: &str) -> Result<Self> {
        let [result, file] =
            ["json", "txt"].map(|end| workspace::path(&format!("target/terms/{name}.{end}")));
        if !result.is_file() {
            let member = name.replace('-', ":");
            let mut find =
                setting.linrec.command(["find", "--family", &member, "--format", "json"]);
            workspace::write(&result, &output_of(&mut find, 0)?)?;
        }
        let answer = Fixture::of_result(name, &workspace::read(&result)?)?;
        if !workspace::is_fresh(&file, &result) {
            let count = expand::term_count(&answer).to_string();
            let mut term = setting.linrec.command(["term", "--index", "1", "--count", &count]);
            output_of(term.arg(&result).arg("--output").arg(&file), 0)?;
        }
        Ok(Self { file, answer })
    }

    fn linrec(&self, setting: &Setting, threads: &str) -> Contender {
        let mut command = setting.linrec.command(["find"]);
        command
            .arg(&self.file)
            .args(["--format", "coefficients", "--quiet", "--threads", threads])
            .env_remove(KERNEL_VARIABLE);
        Contender::printing(command, self.answer.coefficients())
    }

    /// A peer prints the minimal polynomial, ascending: the denominator, padded to degree L, reversed.
    fn against(&self, setting: &Setting, peer: PathBuf, target: Target) -> Duel {
        let mut command = Command::new(peer);
        command.arg("ntl").arg(&self.file).env("OMP_NUM_THREADS", THREAD_COUNT);
        let mut padded = self.answer.denominator.clone();
        padded.resize(self.answer.complexity() + 1, IBig::ZERO);
        let rival =
            Contender::printing(command, padded.iter().rev().map(IBig::to_string).collect());
        Duel { ours: self.linrec(setting, THREAD_COUNT), rival, target: Some(target) }
    }
}
