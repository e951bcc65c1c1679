//! What checkpoints and shards cost, against a plain run.

use std::fs;
use std::process::Command;

use anyhow::Result;

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, family};
use crate::fixture::Fixture;
use crate::workspace;

pub const CHECKPOINT: Suite = Suite {
    name: "checkpoint",
    title: "`find --family` with a new checkpoint folder against none, two threads each",
    contenders: ["checkpoint", "plain"],
    inputs: &["kings-10", "torus-8"],
    needs: None,
    duel: |setting, input| duel(setting, input, 1.05, r#"exec "$@" --threads 2"#),
};

pub const SHARDS: Suite = Suite {
    name: "shards",
    title: "Two one-thread shards side by side and the final step, against one two-thread run",
    contenders: ["shards", "plain"],
    inputs: &["torus-8"],
    needs: None,
    duel: |setting, input| {
        let script = r#""$@" --threads 1 --shard 0/2 & "$@" --threads 1 --shard 1/2 && wait $! && exec "$@" --threads 2"#;
        duel(setting, input, 1.3, script)
    },
};

/// `script` gets a `find` command with a checkpoint folder as its arguments.
fn duel(setting: &Setting, input: &str, allowed_ratio: f64, script: &str) -> Result<Duel> {
    let fixture = Fixture::load(input)?;
    // Beside the build, because a temporary folder may be in memory, where syncing is free.
    let scratch = tempfile::tempdir_in(workspace::path("target"))?;
    let folder = scratch.path().join("checkpoint");
    let find = setting.linrec.command([
        "find",
        "--family",
        &fixture.member(),
        "--format",
        "json",
        "--quiet",
        "--checkpoint",
    ]);
    let mut command = Command::new("sh");
    command
        .args(["-c", script, "sh"])
        .arg(find.get_program())
        .args(find.get_args())
        .arg(folder)
        .env_remove(KERNEL_VARIABLE);
    let check = move |json: &str| {
        fs::remove_dir_all(scratch.path().join("checkpoint"))?;
        fixture.require_proved(json)
    };
    let target = Target::speedup(1.0 / allowed_ratio);
    Ok(Duel {
        ours: Contender::new(command, check),
        rival: family::linrec(setting, Fixture::load(input)?),
        target: Some(target),
    })
}
