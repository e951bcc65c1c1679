//! `linrec batch`.

mod answer;
mod side_by_side;
mod summary;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::Instant;

use answer::Answered;
use anyhow::{Context, Result, bail};
use clap::Args;
use indicatif::ProgressBar;
use side_by_side::{SideBySide, is_too_large};
use summary::Row;

use crate::flags::ModulusFlag;
use crate::input::ReadingFlags;
use crate::long_run::LongRun;
use crate::named_job::NamedJob;
use crate::output::Output;
use crate::{Outcome, Setting};

const SUMMARY: &str = "summary.tsv";

/// Run many jobs, the small ones side by side, and write each result as soon as it is known
#[derive(Args)]
#[command(after_help = "Example:
  linrec batch hamiltonian-paths:grid:4..8 kings:10 b*.txt --out results --checkpoint work")]
pub struct Batch {
    /// A file of terms, or a name from `linrec families`, in which A..B stands for each width from A to B
    #[arg(value_name = "JOB", required = true)]
    jobs: Vec<PathBuf>,
    /// The folder for the results and summary.tsv. Jobs already answered there are skipped
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    modulus: ModulusFlag,
    #[command(flatten)]
    long_run: LongRun,
}

impl Batch {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        let jobs =
            self.jobs.iter().map(|job| NamedJob::expand(job)).collect::<Result<Vec<_>>>()?.concat();
        self.refuse_clashes(&jobs)?;
        fs::create_dir_all(&self.out)
            .with_context(|| format!("cannot make the folder {}", self.out.display()))?;
        let summary = Output::new(Some(self.out.join(SUMMARY)))?;

        let rows = self.run_all(&jobs, setting);
        if rows.len() < jobs.len() {
            summary.write(|out| summary::write_tsv(&rows, out))?;
            return Err(linrec::Error::Cancelled.into());
        }
        setting.console.clear();
        setting.output.write(|out| summary::write_table(&rows, out))?;
        summary.write(|out| summary::write_tsv(&rows, out))?;
        Ok(rows.iter().map(Row::outcome).max().unwrap_or(Outcome::Answer))
    }

    /// The rows in the order of the jobs. Only a signal leaves any out.
    fn run_all(&self, jobs: &[NamedJob], setting: &Setting) -> Vec<Row> {
        let bar = setting.console.bar(jobs.len() as u64);
        show_count(&bar);
        let rows: Vec<OnceLock<Row>> = jobs.iter().map(|_| OnceLock::new()).collect();
        let run = |position: usize, memory| {
            if rows[position].get().is_none()
                && let Some(row) = self.run_one(&jobs[position], memory, setting)
            {
                rows[position].get_or_init(|| row);
                bar.inc(1);
                show_count(&bar);
            }
        };
        if let Some(small) = SideBySide::plan(jobs.len(), self.long_run.max_memory) {
            small.for_each(jobs.len(), |position| {
                // A pipe could not be read a second time.
                if jobs[position].path().is_none_or(Path::is_file) {
                    run(position, Some(small.memory));
                }
            });
        }
        (0..jobs.len()).for_each(|position| run(position, None));
        rows.into_iter().filter_map(OnceLock::into_inner).collect()
    }

    /// Nothing, if it is cancelled or needs more than `memory`.
    fn run_one(&self, job: &NamedJob, memory: Option<u64>, setting: &Setting) -> Option<Row> {
        let Setting { console, signals, .. } = setting;
        if signals.canceller.is_cancelled() {
            return None;
        }
        console.log(format_args!("{job}: started"));
        let start = Instant::now();
        let (summary, time) = match self.answer(job, memory, setting) {
            Ok(Answered::Now(summary)) => (Some(summary), Some(start.elapsed())),
            Ok(Answered::Before(summary)) => (Some(summary), None),
            Err(_) if signals.canceller.is_cancelled() => return None,
            Err(error) if memory.is_some() && is_too_large(&error) => {
                console.log(format_args!("{job}: it is large, so it will run alone"));
                return None;
            }
            Err(error) => {
                console.log_error(format_args!("{job}: error: {error:#}"));
                (None, Some(start.elapsed()))
            }
        };
        let row = Row { job: job.to_string(), summary, time, modulus: self.modulus.prime };
        if row.summary.is_some() {
            console.log(format_args!("{row}"));
        }
        Some(row)
    }

    fn result_path(&self, job: &NamedJob) -> PathBuf {
        self.out.join(format!("{}.json", job.stem()))
    }

    /// Names that differ only in case clash too, as they do on many file systems.
    fn refuse_clashes(&self, jobs: &[NamedJob]) -> Result<()> {
        let mut owners = HashMap::new();
        for job in jobs {
            if let Some(other) = owners.insert(job.stem().to_lowercase(), job) {
                bail!(
                    "the jobs {other} and {job} would both write {}",
                    self.result_path(job).display()
                );
            }
        }
        let outputs = jobs.iter().map(|job| self.result_path(job)).chain([self.out.join(SUMMARY)]);
        let outputs: Vec<PathBuf> =
            outputs.filter_map(|path| fs::canonicalize(path).ok()).collect();
        let is_output =
            |path: &&Path| fs::canonicalize(path).is_ok_and(|path| outputs.contains(&path));
        match jobs.iter().filter_map(NamedJob::path).find(is_output) {
            Some(path) => bail!(
                "{} is both a job and an output: choose another folder for --out",
                path.display()
            ),
            None => Ok(()),
        }
    }
}

fn show_count(bar: &ProgressBar) {
    bar.set_message(format!("{} of {} jobs done", bar.position(), bar.length().unwrap_or(0)));
}
