//! `linrec slurm`.

mod sbatch;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use linrec::Member;
use sbatch::{ARRAY, DEPENDENCY, MEMORY_PER_CPU, Options, WRAP, quoted, quoted_path};

use crate::long_run::size;
use crate::named_job::NamedJob;
use crate::{Outcome, Setting};

/// Slurm's default `MaxArraySize` is 1001, so more shards go in several arrays.
const ARRAY_SIZE: u16 = 1000;

/// Print a script that submits a job to Slurm as arrays of shards and a final job
#[derive(Args)]
#[command(after_help = "Example:
  linrec slurm kings:13 --checkpoint work --shards 16 --threads 8 --time 8:00:00 --submit -- --mem=16G

--threads sets the CPUs of each task.")]
pub struct Slurm {
    /// A file of terms, or a name from `linrec families`
    job: PathBuf,
    /// A folder that all nodes share. It also gets the logs
    #[arg(long, value_name = "DIR")]
    checkpoint: PathBuf,
    /// The tasks of the array
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    shards: u16,
    /// Where the final job writes its JSON [default: DIR/result.json]
    #[arg(long, value_name = "FILE")]
    result: Option<PathBuf>,
    /// Run the script in place of printing it
    #[arg(long)]
    submit: bool,
    /// Each task stays under SIZE [default: what Slurm gives it]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,
    /// For sbatch
    #[arg(long)]
    partition: Option<String>,
    /// For sbatch: the limit of each task
    #[arg(long)]
    time: Option<String>,
    /// For sbatch
    #[arg(long)]
    account: Option<String>,
    /// The CPUs of the final job [default: those of a shard]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    final_threads: Option<u16>,
    /// The time limit of the final job [default: that of a shard]
    #[arg(long, value_name = "TIME")]
    final_time: Option<String>,
    /// The memory of the final job, such as 64G [default: that of a shard]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    final_memory: Option<u64>,
    /// Further options for sbatch. --array goes to the shards only, and --dependency to their first round
    #[arg(last = true, value_name = "SBATCH_OPTION")]
    options: Vec<String>,
}

/// What `find` is to work on.
struct Job {
    /// Quoted for a shell.
    arguments: String,
    has_matrix: bool,
}

/// Both rounds run the same commands.
#[derive(Clone, Copy)]
enum Round {
    Primes,
    /// A matrix's proof needs the denominator, which few shards know as they end the first round.
    Proof,
}

impl Slurm {
    pub fn run(self, setting: &Setting) -> Result<Outcome> {
        let mut text = self.script(setting.threads)?;
        if self.submit {
            let shell = Command::new("sh")
                .args(["-c", &text])
                .stderr(Stdio::inherit())
                .output()
                .context("cannot run sh")?;
            text = String::from_utf8_lossy(&shell.stdout).into_owned();
            ensure!(
                shell.status.success(),
                "sbatch did not accept every job; is this a node of a Slurm cluster?\n{text}"
            );
        }
        setting.output.write(|out| out.write_all(text.as_bytes()))?;
        Ok(Outcome::Answer)
    }

    fn script(&self, threads: Option<u16>) -> Result<String> {
        let mut options = Options::default();
        options.set("partition", self.partition.as_ref());
        options.set("time", self.time.as_ref());
        options.set("account", self.account.as_ref());
        options.set("cpus-per-task", threads);
        options.extend(&self.options);
        ensure!(!options.has(WRAP), "--wrap would replace linrec's own command");
        ensure!(
            self.shards <= ARRAY_SIZE || !options.has(ARRAY),
            "more than {ARRAY_SIZE} shards go in several arrays, so --array cannot describe them"
        );

        let job = self.job()?;
        let folder = quoted_path(&self.checkpoint)?;
        let mut script = format!("#!/bin/sh\nset -eu\nmkdir -p {folder}\ncd {folder}\narrays=\n");
        let find = self.find(&job, threads, self.max_memory)?;
        script += &self.round(Round::Primes, &find, &options)?;
        options.remove(DEPENDENCY);
        if job.has_matrix {
            script += "\nfirst_round=$arrays\n";
            script += &self.round(Round::Proof, &find, &options)?;
        }
        Ok(script + &self.final_job(&job, options, threads)?)
    }

    fn round(&self, round: Round, find: &str, options: &Options) -> Result<String> {
        let firsts = (0..self.shards).step_by(ARRAY_SIZE.into());
        firsts.map(|first| self.array(round, first, find, options)).collect()
    }

    /// Submits the shards from `first` on that one array holds. The logs are appended to, so that
    /// a task that is requeued keeps its own.
    fn array(&self, round: Round, first: u16, find: &str, options: &Options) -> Result<String> {
        let (name, label) = match round {
            Round::Primes => ("--job-name=linrec-shard", "array"),
            Round::Proof => {
                (r#"--job-name=linrec-proof --dependency="afterany$first_round""#, "proof array")
            }
        };
        let last_task = (self.shards - first).min(ARRAY_SIZE) - 1;
        let shard = match first {
            0 => "$SLURM_ARRAY_TASK_ID".to_owned(),
            _ => format!("$((SLURM_ARRAY_TASK_ID + {first}))"),
        };
        let command = quoted(&format!("{find} --shard {shard}/{}", self.shards))?;
        let options = options.quoted()?;
        Ok(format!(
            r#"
array=$(sbatch --parsable {name} --array=0-{last_task} --output=shard-%A-%a.log --open-mode=append{options} \
  --wrap={command})
array=${{array%%;*}}
arrays=$arrays:$array
echo "{label} job $array"
"#
        ))
    }

    /// It waits for the arrays with `afterany`, because it computes whatever is missing.
    fn final_job(&self, job: &Job, mut options: Options, threads: Option<u16>) -> Result<String> {
        options.remove(ARRAY);
        options.set("cpus-per-task", self.final_threads);
        options.set("time", self.final_time.as_ref());
        if let Some(bytes) = self.final_memory {
            options.remove(MEMORY_PER_CPU);
            options.set("mem", Some(format!("{}M", bytes.div_ceil(1 << 20))));
        }
        let options = options.quoted()?;
        let find =
            self.find(job, self.final_threads.or(threads), self.final_memory.or(self.max_memory))?;
        let result = self.result.clone().unwrap_or_else(|| self.checkpoint.join("result.json"));
        let command = quoted(&format!("{find} --format json -o {}", quoted_path(&result)?))?;
        Ok(format!(
            r#"
final=$(sbatch --parsable --job-name=linrec-final --dependency="afterany$arrays" --output=final-%j.log --open-mode=append{options} \
  --wrap={command})
echo "final job ${{final%%;*}}"
"#
        ))
    }

    /// A member that a task could not build is refused.
    fn job(&self) -> Result<Job> {
        match &NamedJob::expand(&self.job)?[..] {
            [NamedJob::Member(name)] => {
                if let Member::Family(family) = name.load(|_| {})? {
                    family.check_size(self.max_memory)?;
                    family.check_size(self.final_memory)?;
                }
                let arguments = match name.path() {
                    Some(path) => format!("--family {}@{}", name.head(), quoted_path(path)?),
                    None => format!("--family {name}"),
                };
                Ok(Job { arguments, has_matrix: true })
            }
            [NamedJob::File(path)] if path.is_file() => {
                Ok(Job { arguments: quoted_path(path)?, has_matrix: false })
            }
            [NamedJob::File(path)] => bail!("{}: there is no such file", path.display()),
            _ => bail!("a range is several jobs; give each its own checkpoint folder"),
        }
    }

    /// The start of a task's command.
    fn find(&self, job: &Job, threads: Option<u16>, max_memory: Option<u64>) -> Result<String> {
        let job = &job.arguments;
        let program = quoted_path(&std::env::current_exe()?)?;
        let folder = quoted_path(&self.checkpoint)?;
        let mut command = format!("exec {program} find {job} --checkpoint {folder}");
        command.extend(threads.map(|count| format!(" --threads {count}")));
        command.extend(max_memory.map(|bytes| format!(" --max-memory {bytes}")));
        Ok(command)
    }
}
