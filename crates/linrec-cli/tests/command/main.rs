//! The real binary, as users run it.

mod batch;
mod evaluation;
mod exports;
#[cfg(unix)]
mod files;
mod find;
mod holonomic;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(unix)]
mod long_runs;
mod matrices;
mod methods;
mod reading;
mod relations;
mod released;
mod residues;
mod shards;
mod show;
#[cfg(unix)]
mod slurm;
mod strips;
mod support;
mod verify;
