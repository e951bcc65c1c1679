//! A file of terms.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| linrec_fuzz::check_terms(bytes, &Default::default()));
