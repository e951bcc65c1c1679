//! Reruns the experiment of Valova's paper, with the multi-modular method beside its two.

mod cell;
mod markdown;
mod plot;
mod progress;
mod report;
mod spreadsheet;
mod store;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use self::cell::{Cell, METHODS, Setting};
use self::progress::Progress;
use self::report::{Line, Report};
use self::store::Store;
use crate::fixture::{Fixture, canonical_name};
use crate::linrec::Linrec;
use crate::machine::Machine;
use crate::paper::{self, Row};
use crate::tally::Tally;
use crate::{measure, workspace};

/// The largest order that `--quick` takes.
const QUICK_ORDER: usize = 1000;

const PAGE_FILE: &str = "paper.md";
const CSV_FILE: &str = "paper.csv";
const PLOT_FILE: &str = "paper.svg";

/// The arguments of the task `tables`.
#[derive(clap::Args)]
pub struct Options {
    /// Families such as torus, rows such as grid-12 or grid:12, or both; all 25 rows by default.
    #[arg(value_name = "ROW")]
    rows: Vec<String>,
    /// Take only the rows of small order, and lower the default time limit to 10 seconds.
    #[arg(long, conflicts_with = "rows")]
    quick: bool,
    /// Kill the process of a cell after this long.
    #[arg(long, value_name = "SECONDS", value_parser = measure::parse_limit)]
    #[arg(default_value = "900", default_value_if("quick", "true", "10"))]
    time_limit: Duration,
    /// The threads of each method; by default the cores that this process may use.
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Forget the saved cells of the chosen rows, and measure them again.
    #[arg(long)]
    fresh: bool,
    /// The folder of the results and the saved cells; target/tables by default.
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Also rewrite the generated part of docs/paper.md, its plot and its CSV file.
    #[arg(long)]
    publish: bool,
}

/// The task `tables`. A wrong answer or a crash is an error; a killed cell is only reported.
pub fn run(options: &Options) -> Result<()> {
    let rows = select(&options.rows, options.quick)?;
    let folder = options.out.clone().unwrap_or_else(|| workspace::path("target/tables"));
    let store = Store::open(folder.join("cells"))?;
    if options.fresh {
        rows.iter().try_for_each(|chosen| store.forget(chosen.row.name))?;
    }

    // Not in the system's temporary folder, which may forbid running programs.
    let scratch = tempfile::tempdir_in(&folder)?;
    let machine = Machine::detect()?;
    let setting = Setting {
        linrec: Linrec::build()?.copy_into(scratch.path())?,
        threads: options.threads.map_or(machine.cores(), NonZeroUsize::get),
        limit: options.time_limit,
        machine,
    };
    let conditions = setting.describe()?;
    let mut tally = Tally::default();
    let report = Report { conditions, lines: measure_rows(&rows, &setting, &store, &mut tally)? };

    let tables = markdown::render(&report);
    let page = format!("{tables}\n![Time against order, on logarithmic axes]({PLOT_FILE})\n");
    write(&folder, &page, &report)?;
    println!("{tables}");
    eprintln!("Wrote {PAGE_FILE}, {CSV_FILE} and {PLOT_FILE} in {}", folder.display());
    tally.finish()?;
    if options.publish {
        let docs = workspace::path("docs");
        let path = docs.join(PAGE_FILE);
        let page = markdown::splice(&workspace::read(&path)?, &page)
            .with_context(|| format!("cannot publish to {}", path.display()))?;
        write(&docs, &page, &report)?;
        eprintln!("Published them in {}", docs.display());
    }
    Ok(())
}

/// A row that is to be measured, and its answer.
struct Chosen {
    row: &'static Row,
    fixture: Fixture,
}

/// The rows that are named, or whose family is, in the paper's order. Naming none means all.
fn select(names: &[String], quick: bool) -> Result<Vec<Chosen>> {
    let is_called =
        |row: &Row, name: &str| row.name == canonical_name(name) || row.family() == name;
    for name in names {
        ensure!(
            paper::ROWS.iter().any(|row| is_called(row, name)),
            "{name} is neither a family nor a row of the paper, which has {}",
            paper::NAMES.join(", ")
        );
    }
    let mut rows = paper::ROWS
        .iter()
        .filter(|row| names.is_empty() || names.iter().any(|name| is_called(row, name)))
        .map(|row| Ok(Chosen { row, fixture: Fixture::load(row.name)? }))
        .collect::<Result<Vec<_>>>()?;
    rows.retain(|chosen| !quick || chosen.fixture.order <= QUICK_ORDER);
    Ok(rows)
}

/// Fills the cells one at a time, so that each has the machine to itself.
fn measure_rows(
    rows: &[Chosen],
    setting: &Setting,
    store: &Store,
    tally: &mut Tally,
) -> Result<Vec<Line>> {
    let progress = Progress::new(rows.len() * METHODS.len(), setting.limit)?;
    let mut lines = Vec::new();
    for Chosen { row, fixture } in rows {
        progress.start(&format!("{}, terms", row.name));
        let fingerprint = setting.fingerprint(fixture)?;
        let mut cells = [Cell::Failed; METHODS.len()];
        for (method, cell) in METHODS.iter().zip(&mut cells) {
            let name = format!("{}, {}", row.name, method.title);
            progress.start(&name);
            let slot = store.slot(row.name, method.name, &fingerprint);
            let saved = slot.load(setting.limit);
            match saved.map_or_else(|| setting.measure(fixture, method), Ok) {
                Ok(outcome) => *cell = outcome,
                Err(error) => progress.suspend(|| tally.record(&name, Err(error))),
            }
            if saved.is_none() {
                slot.save(*cell, setting.limit)?;
            }
            if let Cell::Solved(_) = cell {
                tally.record(&name, Ok(()));
            }
            progress.finish(&format!("{name}: {cell}{}", saved.map_or("", |_| " (saved)")));
        }
        lines.push(Line { row, order: fixture.order, cells });
    }
    Ok(lines)
}

fn write(folder: &Path, page: &str, report: &Report) -> Result<()> {
    workspace::write(&folder.join(CSV_FILE), &spreadsheet::render(report)?)?;
    workspace::write(&folder.join(PLOT_FILE), &plot::render(report)?)?;
    workspace::write(&folder.join(PAGE_FILE), page)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn selected(names: &str, quick: bool) -> Result<Vec<&'static str>> {
        let names: Vec<_> = names.split_whitespace().map(String::from).collect();
        Ok(select(&names, quick)?.iter().map(|chosen| chosen.row.name).collect())
    }

    #[test]
    fn names_choose_rows_and_families_once_each() {
        assert_eq!(selected("", false).unwrap(), paper::NAMES);
        assert_eq!(
            selected("torus grid:7 torus-5", false).unwrap(),
            ["grid-7", "torus-4", "torus-5", "torus-6", "torus-7", "torus-8"]
        );
        assert!(selected("grid-3", false).is_err());
        assert!(selected("gird", false).is_err());
    }

    #[test]
    fn quick_leaves_out_the_large_orders() {
        let rows = selected("", true).unwrap();
        assert!(rows.contains(&"grid-10") && !rows.contains(&"grid-12"), "{rows:?}");
    }
}
