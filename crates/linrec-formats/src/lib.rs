//! Reads and writes the text formats of linrec.
