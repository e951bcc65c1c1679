//! Reads sequences for linrec, as people and programs save them.
