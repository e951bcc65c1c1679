//! Finds the exact minimal linear recurrence of a sequence of huge integers.
