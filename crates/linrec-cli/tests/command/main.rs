//! The real binary, as users run it.

mod find;
mod support;
mod verify;
