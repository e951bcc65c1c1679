//! Benchmarks of whole processes. A new suite is a [`Suite`] and a line in [`SUITES`].

mod duel;
mod family;
mod find;
mod guess;
mod long_runs;
mod modular;
mod peers;
mod residues;
mod strips;
mod table;
mod term;

use std::num::NonZeroUsize;

use anyhow::{Context, Result, ensure};

use self::duel::Duel;
use crate::fixture::canonical_name;
use crate::linrec::{KERNEL_VARIABLE, Linrec};
use crate::machine::Machine;

const SUITES: &[Suite] = &[
    find::BIG,
    find::BIG_AVX2,
    find::NATIVE,
    find::HUGE,
    find::HUGE_NATIVE,
    find::VERIFY,
    find::PAPER,
    find::THREADS,
    residues::RESIDUES,
    modular::MODULAR,
    family::FAMILY,
    family::SERIAL,
    strips::STRIPS,
    strips::ENGINE,
    long_runs::CHECKPOINT,
    long_runs::SHARDS,
    long_runs::ROUNDS,
    long_runs::FINAL,
    term::TERM,
    guess::GUESS,
];

/// One table of the report: the same duel on each of several inputs.
struct Suite {
    name: &'static str,
    title: &'static str,
    /// What the table calls the contender that is judged, and its rival.
    contenders: [&'static str; 2],
    inputs: &'static [&'static str],
    /// A flag of `/proc/cpuinfo` without which the suite is skipped.
    needs: Option<&'static str>,
    /// Sets up the duel on one input, building whatever it needs.
    duel: fn(&Setting, &str) -> Result<Duel>,
}

/// What all suites share.
struct Setting {
    linrec: Linrec,
    machine: Machine,
}

/// The arguments of the task `bench`.
#[derive(clap::Args)]
#[command(after_help = suite_list())]
pub struct Options {
    /// Timed runs of each contender, after one to warm up.
    #[arg(long, value_name = "N", default_value = "11")]
    runs: NonZeroUsize,
    /// Names of suites, of inputs such as grid-12, or both; everything by default.
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
}

fn suite_list() -> String {
    let lines = SUITES.iter().map(|suite| format!("\n  {:<12}{}", suite.name, suite.title));
    format!("Suites:{}", lines.collect::<String>())
}

/// The task `bench`. A wrong answer is an error; a missed target is only reported.
pub fn run(options: &Options) -> Result<()> {
    let selection = select(&options.filters)?;
    let setting = Setting { linrec: Linrec::build()?, machine: Machine::detect()? };
    println!("- CPU: {}", setting.machine);
    println!("- Binary: {}", setting.linrec.version()?);
    println!(
        "- Timed pairs of runs: {}, after one to warm up; one pair where it takes minutes",
        options.runs
    );
    println!("- Figures are medians; a ratio is the median of the pairs' ratios");

    let mut verdicts = Vec::new();
    for Chosen { suite, inputs } in selection {
        println!("\n### {}\n", suite.title);
        if let Some(flag) = suite.needs.filter(|flag| !setting.machine.has(flag)) {
            println!("Skipped: this CPU has no {flag}.");
            continue;
        }
        println!("{}", table::header(suite.contenders));
        for input in inputs {
            let outcome = (suite.duel)(&setting, input)
                .and_then(|duel| duel.run(options.runs))
                .with_context(|| format!("suite {}, input {input}", suite.name))?;
            println!("{}", table::row(input, &outcome));
            verdicts.extend(outcome.is_met());
        }
    }
    let met = verdicts.iter().filter(|&&met| met).count();
    println!("\nTargets met: {met} of {}", verdicts.len());
    Ok(())
}

/// A suite that is to run, and on which of its inputs.
struct Chosen {
    suite: &'static Suite,
    inputs: Vec<&'static str>,
}

/// The named suites, each with those of its inputs that are named. Naming none means all.
fn select(filters: &[String]) -> Result<Vec<Chosen>> {
    let (suites, inputs): (Vec<_>, Vec<_>) = filters
        .iter()
        .map(|filter| canonical_name(filter))
        .partition(|filter| SUITES.iter().any(|suite| suite.name == filter));
    let admits = |names: &[String], name: &str| names.is_empty() || names.contains(&name.into());
    let mut selection = Vec::new();
    for suite in SUITES.iter().filter(|suite| admits(&suites, suite.name)) {
        let chosen: Vec<_> =
            suite.inputs.iter().copied().filter(|input| admits(&inputs, input)).collect();
        if !chosen.is_empty() {
            selection.push(Chosen { suite, inputs: chosen });
        }
    }
    for input in &inputs {
        ensure!(
            selection.iter().any(|chosen| chosen.inputs.contains(&input.as_str())),
            "{input} is neither a suite nor an input of the chosen suites\n\n{}",
            suite_list()
        );
    }
    Ok(selection)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn selected(filters: &str) -> Result<Vec<(&'static str, usize)>> {
        let filters: Vec<_> = filters.split(' ').map(String::from).collect();
        Ok(select(&filters)?
            .iter()
            .map(|Chosen { suite, inputs }| (suite.name, inputs.len()))
            .collect())
    }

    #[test]
    fn filters_name_suites_and_inputs() {
        assert_eq!(selected("big threads").unwrap(), [("big", 3), ("threads", 2)]);
        assert_eq!(selected("grid:7 kings-4").unwrap(), [("paper", 2)]);
        assert_eq!(selected("big torus-8").unwrap(), [("big", 1)]);
        assert!(selected("big grid-7").is_err());
        assert!(selected("gird-7").is_err());
    }
}
