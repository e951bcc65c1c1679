//! One job of a batch, from its name to its stored result.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use linrec::{Answer, Member, Solver};
use linrec_context::AtomicFile;
use linrec_formats::Format;

use super::Batch;
use super::summary::Summary;
use crate::Setting;
use crate::console::Meter;
use crate::ending::deliver;
use crate::input::TermSource;
use crate::job::Input;
use crate::named_job::NamedJob;
use crate::output::Output;

impl Batch {
    /// `memory` is a limit below that of the whole batch.
    pub(super) fn answer(
        &self,
        job: &NamedJob,
        memory: Option<u64>,
        setting: &Setting,
    ) -> Result<Answered> {
        let meter = setting.console.meter(Some(&job.to_string()));
        let solver = setting.solver(&meter, self.modulus.prime);
        let mut solver = self.long_run.configure(solver, Some(Path::new(&job.stem())), setting);
        if let Some(bytes) = memory {
            solver = solver.max_memory(bytes);
        }
        let source = Source::read(job, self, memory.or(self.long_run.max_memory), &meter)?;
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
pub(super) enum Answered {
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
    fn read(job: &NamedJob, batch: &Batch, max_memory: Option<u64>, meter: &Meter) -> Result<Self> {
        Ok(match job {
            NamedJob::File(path) => {
                let source = TermSource::file(path, &batch.reading);
                Self::Terms(source.read(0, batch.modulus.prime, max_memory, meter)?)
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
