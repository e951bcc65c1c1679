//! Chinese remaindering and rational reconstruction, for linrec.
