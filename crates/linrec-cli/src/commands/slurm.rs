//! `linrec slurm`.

use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use linrec::Family;

use crate::job::NamedJob;
use crate::{Outcome, Setting};

/// Print a script that submits a job to Slurm as an array of shards and a final job
#[derive(Args)]
#[command(after_help = "Example:
  linrec slurm kings:13 --checkpoint work --shards 16 --threads 8 --time 8:00:00 --submit -- --mem=16G

--threads sets the CPUs of each task.")]
pub struct Slurm {
    /// A file of terms, or NAME:M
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
    /// For sbatch
    #[arg(long)]
    partition: Option<String>,
    /// For sbatch: the limit of each task
    #[arg(long)]
    time: Option<String>,
    /// For sbatch
    #[arg(long)]
    account: Option<String>,
    /// Further options for sbatch
    #[arg(last = true, value_name = "SBATCH_OPTION")]
    options: Vec<String>,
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
                "sbatch did not accept both jobs; is this a node of a Slurm cluster?\n{text}"
            );
        }
        setting.output.write(|out| out.write_all(text.as_bytes()))?;
        Ok(Outcome::Answer)
    }

    /// The final job waits for the array with `afterany`, because it computes whatever is missing.
    fn script(&self, threads: Option<u16>) -> Result<String> {
        let job = match &NamedJob::expand(&self.job)?[..] {
            [NamedJob::Member(name)] => format!("--family {}", name.parse::<Family>()?),
            [NamedJob::File(path)] if path.is_file() => quoted_path(path)?,
            [NamedJob::File(path)] => bail!("{}: there is no such file", path.display()),
            _ => bail!("a range is several jobs; give each its own checkpoint folder"),
        };
        let (program, folder) =
            (quoted_path(&std::env::current_exe()?)?, quoted_path(&self.checkpoint)?);
        let result =
            quoted_path(self.result.as_ref().unwrap_or(&self.checkpoint.join("result.json")))?;
        let thread_flag = threads.map(|count| format!(" --threads {count}")).unwrap_or_default();
        let find = format!("exec {program} find {job} --checkpoint {folder}{thread_flag}");
        let shard = quoted(&format!("{find} --shard $SLURM_ARRAY_TASK_ID/{}", self.shards))?;
        let last = quoted(&format!("{find} --format json -o {result}"))?;

        let cpus = threads.map(|count| count.to_string());
        let named = [
            ("partition", &self.partition),
            ("time", &self.time),
            ("account", &self.account),
            ("cpus-per-task", &cpus),
        ];
        let named = named
            .into_iter()
            .filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?)));
        let options: Vec<String> = named
            .chain(self.options.clone())
            .map(|option| Ok(format!(" {}", quoted(&option)?)))
            .collect::<Result<_>>()?;
        let (options, last_task) = (options.concat(), self.shards - 1);
        Ok(format!(
            r#"#!/bin/sh
set -eu
mkdir -p {folder}
cd {folder}

array=$(sbatch --parsable --job-name=linrec-shard --array=0-{last_task} --output=shard-%A-%a.log{options} \
  --wrap={shard})
array=${{array%%;*}}
echo "array job $array"

final=$(sbatch --parsable --job-name=linrec-final --dependency="afterany:$array" --output=final-%j.log{options} \
  --wrap={last})
echo "final job ${{final%%;*}}"
"#
        ))
    }
}

fn quoted(text: &str) -> Result<String> {
    Ok(shlex::try_quote(text)?.into_owned())
}

/// Absolute, since the jobs start in the checkpoint folder.
fn quoted_path(path: &Path) -> Result<String> {
    quoted(
        path::absolute(path)?
            .to_str()
            .with_context(|| format!("{} is not UTF-8", path.display()))?,
    )
}
