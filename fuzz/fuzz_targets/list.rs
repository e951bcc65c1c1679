//! A flag's value.

#![no_main]

use linrec_reader::parse_list;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(terms) = parse_list(text) else { return };
    let clean = linrec_fuzz::list(&terms);
    assert_eq!(parse_list(&clean).expect(&clean), terms);
});
