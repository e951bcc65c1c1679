//! `linrec batch`.

mod summary;

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use clap::Args;
use linrec::{Answer, Member, Solver};
use linrec_context::AtomicFile;
use linrec_formats::Format;
use summary::{Row, Summary};

use crate::console::Meter;
use crate::ending::deliver;
use crate::flags::ModulusFlag;
use crate::input::{ReadingFlags, TermSource};
use crate::job::Input;
use crate::long_run::LongRun;
use crate::named_job::NamedJob;
use crate::output::Output;
use crate::{Outcome, Setting};

const SUMMARY: &str = "summary.tsv";

/// Run many jobs, one after another, and write each result as soon as it is known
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

        let bar = setting.console.bar(jobs.len() as u64);
        let mut rows = Vec::new();
        for job in &jobs {
            bar.set_message(format!("{} of {} jobs done", rows.len(), jobs.len()));
            setting.console.log(format_args!("{job}: started"));
            let start = Instant::now();
            let answered = self.answer(job, setting);
            if answered.is_err() && setting.signals.canceller.is_cancelled() {
                summary.write(|out| summary::write_tsv(&rows, out))?;
                return answered.map(|_| Outcome::Error);
            }
            let mut row = Row {
                job: job.to_string(),
                summary: None,
                time: Some(start.elapsed()),
                modulus: self.modulus.prime,
            };
            match answered {
                Ok(Answered::Now(summary)) => row.summary = Some(summary),
                Ok(Answered::Before(summary)) => {
                    row.summary = Some(summary);
                    row.time = None;
                }
                Err(error) => setting.console.log_error(format_args!("{job}: error: {error:#}")),
            }
            if row.summary.is_some() {
                setting.console.log(format_args!("{row}"));
            }
            rows.push(row);
            bar.inc(1);
        }
        setting.console.clear();
        setting.output.write(|out| summary::write_table(&rows, out))?;
        summary.write(|out| summary::write_tsv(&rows, out))?;
        Ok(rows.iter().map(Row::outcome).max().unwrap_or(Outcome::Answer))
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

    fn answer(&self, job: &NamedJob, setting: &Setting) -> Result<Answered> {
        let meter = setting.console.meter(Some(&job.to_string()));
        let solver = setting.solver(&meter, self.modulus.prime);
        let solver = self.long_run.configure(solver, Some(Path::new(&job.stem())), setting);
        let source = Source::read(job, self, &meter)?;
        let path = self.result_path(job);
        let input = source.fingerprint(&solver);
        if let Ok(stored) = Answer::load(&path)
            && stored.origin().is_some_and(|origin| origin.input == input)
        {
            return Ok(Answered::Before(Summary::of(&stored)));
        }

        let output = Output::new(Some(path.clone()))?;
        let problem = source.into_input(&solver)?;
        let states = match &problem {
            Input::Matrix(matrix) => Some(matrix.states()),
            Input::Terms(_) | Input::Residues(_) => None,
        };
        let mut answer = solver.search(problem.question())?;
        answer.set_origin(input, states);
        if path.is_file() {
            let copy = keep_a_copy(&path)?;
            setting
                .console
                .log(format_args!("{job}: the earlier result is kept as {}", copy.display()));
        }
        deliver(&answer, Format::Json, &output, |message| {
            setting.console.log(format_args!("{job}: {message}"))
        })?;
        Ok(Answered::Now(Summary::of(&answer)))
    }
}

/// What a job's result says.
enum Answered {
    Now(Summary),
    /// It was there already.
    Before(Summary),
}

/// Copies a file that is about to be replaced to the first free name `PATH.~N~`, and returns that
/// name. The file may hold a night's work on another input.
fn keep_a_copy(path: &Path) -> Result<PathBuf> {
    let numbered = |number: u64| path.with_extension(format!("json.~{number}~"));
    let copy = (1..).map(numbered).find(|copy| !copy.exists()).expect("some number is free");
    AtomicFile::write(&copy, |out| io::copy(&mut File::open(path)?, out).map(drop))
        .with_context(|| format!("cannot keep {} as {}", path.display(), copy.display()))?;
    Ok(copy)
}

/// A job's input, as far as it must be read to know which it is.
enum Source {
    Terms(linrec::Sequence),
    Member(Member),
}

impl Source {
    fn read(job: &NamedJob, batch: &Batch, meter: &Meter) -> Result<Self> {
        Ok(match job {
            NamedJob::File(path) => {
                let source = TermSource::file(path, &batch.reading);
                Self::Terms(source.read(
                    0,
                    batch.modulus.prime,
                    batch.long_run.max_memory,
                    meter,
                )?)
            }
            NamedJob::Member(name) => Self::Member(name.load(|line| meter.say(line))?),
        })
    }

    fn fingerprint(&self, solver: &Solver) -> String {
        match self {
            Self::Terms(sequence) => {
                format!("{}@{}", solver.fingerprint(sequence), sequence.offset())
            }
            Self::Member(member) => solver.fingerprint(member),
        }
    }

    fn into_input(self, solver: &Solver) -> Result<Input> {
        Ok(match self {
            Self::Terms(sequence) => Input::Terms(sequence),
            Self::Member(member) => Input::Matrix(solver.build_member(&member)?),
        })
    }
}
