//! A file of terms, with a column chosen by number or by name.

#![no_main]

use linrec_reader::Options;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for column in ["1", "2", "3", "a"] {
        let mut options = Options::default();
        options.column = Some(column.parse().unwrap());
        linrec_fuzz::check_terms(bytes, &options);
    }
});
