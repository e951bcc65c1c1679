//! The real binary, as users run it.

mod find;
mod matrices;
mod support;
mod verify;
