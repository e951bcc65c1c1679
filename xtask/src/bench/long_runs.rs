//! What checkpoints and shards cost, against a plain run.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, family};
use crate::fixture::Fixture;
use crate::measure::Clock;
use crate::workspace;

/// Two rounds of eight shards, one after another.
const EIGHT_SHARDS: &str =
    r#"for shard in 0 1 2 3 4 5 6 7 0 1 2 3 4 5 6 7; do "$@" --shard $shard/8; done"#;

pub const CHECKPOINT: Suite = Suite {
    name: "checkpoint",
    title: "`find --family` with a new checkpoint folder against none, two threads each",
    contenders: ["checkpoint", "plain"],
    inputs: &["kings-10", "torus-8"],
    needs: None,
    duel: |setting, input| duel(setting, input, 1.05, r#"exec "$@""#),
};

pub const SHARDS: Suite = Suite {
    name: "shards",
    title: "Two one-thread shards side by side and the final step, against one two-thread run",
    contenders: ["shards", "plain"],
    inputs: &["torus-8"],
    needs: None,
    duel: |setting, input| {
        let script = r#""$@" --threads 1 --shard 0/2 & "$@" --threads 1 --shard 1/2 && wait $! && exec "$@""#;
        duel(setting, input, 1.3, script)
    },
};

pub const ROUNDS: Suite = Suite {
    name: "rounds",
    title: "Two rounds of eight shards and the final step, one after another, against a plain run",
    contenders: ["shards", "plain"],
    inputs: &["kings-11"],
    needs: None,
    duel: |setting, input| {
        let all = in_new_folder(setting, input, &format!(r#"{EIGHT_SHARDS}; exec "$@""#));
        let [ours, rival] = Contender::agreeing([all, plain(setting, input)]);
        Ok(Duel { ours, rival, target: Some(Target::speedup(1.0 / 1.5)) })
    },
};

pub const FINAL: Suite = Suite {
    name: "final",
    title: "The final step after those shards against a plain run, in processor time",
    contenders: ["final step", "plain"],
    inputs: &["kings-11"],
    needs: None,
    duel: |setting, input| {
        let contenders = Contender::agreeing([saving(setting, input), plain(setting, input)]);
        let [ours, rival] = contenders.map(|contender| contender.timed_by(Clock::Processor));
        let ours = ours.after(in_new_folder(setting, input, EIGHT_SHARDS));
        Ok(Duel { ours, rival, target: Some(Target::speedup(1.0 / 0.15)) })
    },
};

fn duel(setting: &Setting, input: &str, allowed_ratio: f64, script: &str) -> Result<Duel> {
    let fixture = Fixture::load(input)?;
    let command = in_new_folder(setting, input, script);
    Ok(Duel {
        ours: Contender::new(command, move |json| fixture.require_proved(json)),
        rival: family::linrec(setting, Fixture::load(input)?),
        target: Some(Target::speedup(1.0 / allowed_ratio)),
    })
}

/// On two threads, unless a flag is added.
fn plain(setting: &Setting, input: &str) -> Command {
    let mut command = setting.linrec.command(["find", "--family", &input.replace('-', ":")]);
    command.args(["--format", "json", "--quiet"]);
    command.env("RAYON_NUM_THREADS", "2").env_remove(KERNEL_VARIABLE);
    command
}

/// Beside the build, because a temporary folder may be in memory, where syncing is free.
fn folder() -> PathBuf {
    workspace::path("target/bench-checkpoint")
}

fn saving(setting: &Setting, input: &str) -> Command {
    let mut command = plain(setting, input);
    command.arg("--checkpoint").arg(folder());
    command
}

/// Removes the folder, and gives `script` the command of [`saving`] as its arguments.
fn in_new_folder(setting: &Setting, input: &str, script: &str) -> Command {
    let find = saving(setting, input);
    let mut command = Command::new("sh");
    command.args(["-ec", &format!(r#"rm -rf "$0"; {script}"#)]).arg(folder());
    command.arg(find.get_program()).args(find.get_args());
    command.env("RAYON_NUM_THREADS", "2").env_remove(KERNEL_VARIABLE);
    command
}
