//! The real binary, as users run it.

mod batch;
mod evaluation;
mod exports;
mod find;
mod holonomic;
#[cfg(unix)]
mod long_runs;
mod matrices;
mod methods;
mod relations;
mod support;
mod verify;
