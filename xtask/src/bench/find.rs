//! The suites of `linrec find FILE`: from the b-file to the coefficients, exact check included.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use dashu_int::IBig;

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, peers};
use crate::fixture::Fixture;
use crate::process::output_of;
use crate::{expand, paper, workspace};

const THREAD_COUNT: &str = "2";

/// Too large to be kept as fixtures.
const HUGE_INPUTS: [&str; 2] = ["grid-13", "cylinder-15"];

/// How much more time `verify` may take for each byte than on grid-12.
const NEARLY_FLAT: f64 = 1.5;

const A_THIRD: Option<f64> = Some(1.0 / 3.0);
const IFMA_TARGET: Target = Target { speedup: 10.0, memory: A_THIRD };
const AVX2_TARGET: Target = Target { speedup: 7.0, memory: A_THIRD };

pub const BIG: Suite = Suite {
    name: "big",
    title: "The big inputs against `peer ntl` (portable FLINT), two threads each",
    contenders: ["linrec", "peer"],
    inputs: &["grid-12", "cylinder-14", "torus-8"],
    needs: None,
    duel: |setting, input| {
        Ok(Input::load(setting, input)?.against(setting, peers::portable()?, target(setting)))
    },
};

/// It holds against each build of the peer, and so against the faster and the leaner.
fn target(setting: &Setting) -> Target {
    if setting.machine.has_ifma() { IFMA_TARGET } else { AVX2_TARGET }
}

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
        Ok(Input::load(setting, input)?.against(setting, peers::native()?, target(setting)))
    },
    ..BIG
};

pub const HUGE: Suite = Suite {
    name: "huge",
    title: "The huge inputs against `peer ntl` (portable FLINT), two threads each",
    inputs: &HUGE_INPUTS,
    ..BIG
};

pub const HUGE_NATIVE: Suite = Suite {
    name: "huge-native",
    title: "The huge inputs against `peer-native ntl` (FLINT built for this CPU), two threads each",
    inputs: &HUGE_INPUTS,
    ..NATIVE
};

pub const VERIFY: Suite = Suite {
    name: "verify",
    title: "`verify` on each input against grid-12; the target is a time for each byte within 1.5 times",
    contenders: ["this input", "grid-12"],
    inputs: &["torus-8", HUGE_INPUTS[0], HUGE_INPUTS[1]],
    needs: None,
    duel: |setting, input| {
        let own = Input::load(setting, input)?;
        let small = Input::load(setting, "grid-12")?;
        let share = small.file.metadata()?.len() as f64 / own.file.metadata()?.len() as f64;
        let target = Some(Target::speedup(share / NEARLY_FLAT));
        Ok(Duel { ours: own.verify(setting)?, rival: small.verify(setting)?, target })
    },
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
    inputs: &["grid-12", HUGE_INPUTS[0]],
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
        if HUGE_INPUTS.contains(&name) {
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

    /// Checks the result that `find` gives for the file, which is stored beside it once.
    fn verify(&self, setting: &Setting) -> Result<Contender> {
        let result = self.file.with_extension("found.json");
        if !workspace::is_fresh(&result, &self.file) {
            let mut find = setting.linrec.command(["find", "--format", "json"]);
            workspace::write(&result, &output_of(find.arg(&self.file), 0)?)?;
        }
        let mut command = setting.linrec.command(["verify", "--quiet", "--threads", THREAD_COUNT]);
        command.arg(result).arg(&self.file).env_remove(KERNEL_VARIABLE);
        let count = expand::term_count(&self.answer);
        Ok(Contender::printing(command, vec![format!("verified: all {count} terms agree")]))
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
