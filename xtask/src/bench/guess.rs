//! The suite of `linrec holonomic` and `linrec relations`, on planted inputs.

use anyhow::{Result, bail, ensure};
use serde_json::{Value, json};

use super::duel::{Contender, Duel, Target};
use super::{KERNEL_VARIABLE, Setting, Suite, peers};
use crate::process::output_of;
use crate::workspace;

pub const GUESS: Suite = Suite {
    name: "guess",
    title: "`holonomic` and `relations`, whole process, against one FLINT `nullspace` of the right shape",
    contenders: ["linrec", "FLINT"],
    inputs: &["exact-10", "modular-30", "table-1000-bms", "table-1000-fglm"],
    needs: None,
    duel,
};

fn duel(setting: &Setting, input: &str) -> Result<Duel> {
    let (arguments, shape, nullity, speedup) = match input {
        "exact-10" => ("holonomic", json!([10, 20, null]), 1, 100.0),
        "modular-30" => ("holonomic --mod 998244353", json!([30, 60, null]), 1, 1.0),
        "table-1000-bms" => {
            ("relations --mod 998244353 --method bms", json!([null, null, 1000]), 45, 1.0)
        }
        "table-1000-fglm" => {
            ("relations --mod 998244353 --method fglm", json!([null, null, 1000]), 45, 0.0)
        }
        _ => bail!("no job is called {input}"),
    };
    let file = workspace::path(&format!("target/jobs/{input}.txt"));
    workspace::write(&file, "")?;
    output_of(peers::python("nullspace.py")?.arg(input).arg(&file), 0)?;

    let mut command = setting.linrec.command(arguments.split(' '));
    command
        .arg(file)
        .args(["--format", "json", "--quiet", "--threads", "2"])
        .env_remove(KERNEL_VARIABLE);
    let ours = Contender::new(command, move |text| {
        let answer: Value = serde_json::from_str(text)?;
        let found = json!([
            answer["order"],
            answer["degree"],
            answer["staircase"].as_array().map(Vec::len)
        ]);
        ensure!(
            answer["status"] == "confirmed" && found == shape,
            "the shape is {found}, expected {shape}"
        );
        Ok(())
    });
    let mut peer = peers::python("nullspace.py")?;
    peer.arg(input);
    let rival = Contender::printing(peer, vec![nullity.to_string()]).self_timed();
    Ok(Duel { ours, rival, target: Target::speedup(speedup) })
}
