//! Exact, deterministic checks of recurrences, for linrec.
