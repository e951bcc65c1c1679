//! The suite of `linrec holonomic` and `linrec relations`, on planted inputs.

use anyhow::{Result, bail, ensure};
use serde_json::{Map, Value};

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
    let (arguments, nullity, speedup) = match input {
        "exact-10" => ("holonomic", 1, Some(100.0)),
        "modular-30" => ("holonomic --mod 998244353", 1, Some(1.0)),
        "table-1000-bms" => ("relations --mod 998244353 --method bms", 45, Some(1.0)),
        // This method is there for comparison: its matrix is larger than the rival's by design.
        "table-1000-fglm" => ("relations --mod 998244353 --method fglm", 45, None),
        _ => bail!("no job is called {input}"),
    };
    let file = workspace::path(&format!("target/jobs/{input}.txt"));
    workspace::write(&file, "")?;
    let planted = output_of(peers::python("nullspace.py")?.arg(input).arg(&file), 0)?;
    let planted: Map<String, Value> = serde_json::from_str(&planted)?;

    let mut command = setting.linrec.command(arguments.split(' '));
    command
        .arg(file)
        .args(["--format", "json", "--quiet", "--threads", "2"])
        .env_remove(KERNEL_VARIABLE);
    let ours = Contender::new(command, move |text| check(text, &planted));
    let mut peer = peers::python("nullspace.py")?;
    peer.arg(input);
    let rival = Contender::printing(peer, vec![nullity.to_string()]).self_timed();
    Ok(Duel { ours, rival, target: speedup.map(Target::speedup) })
}

/// The result must be confirmed, and have each key of the planted answer with its value.
fn check(text: &str, planted: &Map<String, Value>) -> Result<()> {
    let answer: Value = serde_json::from_str(text)?;
    ensure!(answer["status"] == "confirmed", "the status is {}", answer["status"]);
    for (key, value) in planted {
        ensure!(answer[key] == *value, "the value of `{key}` is not the planted one");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_right_shape_is_not_enough() {
        let planted = serde_json::from_str(r#"{"polynomials": [["1"], ["-2"]]}"#).unwrap();
        let answer = r#"{"status": "confirmed", "order": 1, "polynomials": [["1"], ["-2"]]}"#;
        assert!(check(answer, &planted).is_ok());
        assert!(check(&answer.replace("-2", "-3"), &planted).is_err());
        assert!(check(&answer.replace("confirmed", "none"), &planted).is_err());
    }
}
