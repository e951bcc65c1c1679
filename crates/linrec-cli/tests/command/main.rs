//! The real binary, as users run it.

mod batch;
mod evaluation;
mod exports;
mod find;
#[cfg(unix)]
mod long_runs;
mod matrices;
mod methods;
mod support;
mod verify;
