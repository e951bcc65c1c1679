//! A file of terms.

#![no_main]

use linrec_reader::{Options, ReadAs};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for read_as in [None, Some(ReadAs::List), Some(ReadAs::Rows), Some(ReadAs::Bits)] {
        let mut options = Options::default();
        options.read_as = read_as;
        options.modulus = bytes.len().is_multiple_of(4).then_some(2);
        linrec_fuzz::check_terms(bytes, &options);
    }
});
