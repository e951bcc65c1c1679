use serde_json::Value;

use crate::support::{Folder, fixture, linrec};

const CATALAN: &str = "--terms 1,1,2,5,14,42,132,429,1430,4862";
const STORED: &str = "fixtures/results/linrec-holonomic-1.json";

#[test]
fn the_catalan_numbers_are_found_stored_and_used() {
    let stored: Value =
        serde_json::from_slice(&std::fs::read(fixture("results/linrec-holonomic-1.json")).unwrap())
            .unwrap();
    assert_eq!(linrec(&format!("holonomic {CATALAN} --format json")).json(0), stored);
    assert_eq!(
        linrec(&format!("term {STORED} --index 10 --count 2")).exits(0),
        "10 16796\n11 58786\n"
    );
    assert_eq!(linrec(&format!("term {STORED} --index 10 --mod 101")).exits(0), "30\n");
    assert!(
        linrec(&format!("show {STORED}")).exits(0).contains("(n + 1)*a(n) - (4*n - 2)*a(n-1) = 0")
    );
    linrec(&format!("term {STORED} --index 10 --mod 7"))
        .refuses(&["a(6) is not determined modulo 7"]);
    linrec(&format!("show {STORED} --growth 5")).refuses(&["constant coefficients"]);
}

#[test]
fn none_is_a_clean_no_and_find_points_here() {
    assert_eq!(
        linrec(&format!("holonomic {CATALAN} --max-degree 0 --format json")).json(1)["status"],
        "none"
    );
    assert!(linrec(&format!("find {CATALAN}")).stderr.contains("linrec holonomic"));
}

#[test]
fn a_term_that_any_value_would_fit_is_named() {
    assert_eq!(linrec(&format!("holonomic {CATALAN},16796,58786")).messages(), "");
    assert!(linrec(&format!("holonomic {CATALAN},16796,58787")).stderr.contains("any a(11) would"));
}

#[test]
fn none_says_what_it_lacks() {
    assert!(linrec("holonomic --terms 1,1,1,1,1,1,1,1 --mod 7").stderr.contains("16 equations"));
    assert!(linrec("holonomic --terms 1,2,1,0,0,0,0,0").stderr.contains("try `find`"));
}

#[test]
fn a_term_that_cannot_be_computed_is_no_failure_to_write() {
    let run = linrec(&format!("term {STORED} --index 3 --count 9 --mod 7"));
    assert!(run.stderr.starts_with("linrec: error: a(6) is not determined"), "{}", run.stderr);
}

#[test]
fn a_stored_result_is_shown_in_each_format() {
    for (format, part) in [
        ("coefficients", "1 1\n2 -4\n"),
        ("latex", r"(n + 1)\,a(n) - (4\,n - 2)\,a(n-1) = 0 \qquad (n \ge 1)"),
        (
            "oeis",
            "Conjecture: D-finite with recurrence (n + 1)*a(n) - (4*n - 2)*a(n-1) = 0 for n > 0, with a(0) = 1.",
        ),
        ("mathematica", "recR = {1, 1, 2, -4};\nrecI = {1};"),
        ("maple", "if d = 0 then error"),
        ("maple", "recR := [1, 1, 2, -4]:\nrecI := [1]:"),
        ("sage", "recR = [1, 1, 2, -4]\nrecI = [1]"),
    ] {
        let run = linrec(&format!("show {STORED} --format {format}"));
        assert!(run.exits(0).contains(part), "{run:?}");
    }
}

#[test]
fn a_checkpoint_resumes_and_belongs_to_its_terms() {
    let folder = Folder::new();
    let expected = linrec(&format!("holonomic {CATALAN}"));
    for _ in 0..2 {
        let run = folder.run(&format!("holonomic {CATALAN} --checkpoint saved"));
        assert_eq!(run.exits(0), expected.exits(0));
    }
    folder.run(&format!("holonomic {CATALAN},16796 --checkpoint saved")).refuses(&["saved"]);
}

#[test]
fn a_first_polynomial_that_is_one_of_the_solvers_primes() {
    const D: u64 = 1_125_625_028_935_681;
    let mut terms = vec![linrec::BigInt::from(1), 2.into()];
    for known in 2..8 {
        terms.push(D * &terms[known - 2] + &terms[known - 1]);
    }
    let terms: Vec<String> = terms.iter().rev().map(ToString::to_string).collect();
    let found = linrec(&format!("holonomic --terms {} --format json", terms.join(","))).json(0);
    assert_eq!(found["polynomials"], serde_json::json!([[D.to_string()], ["1"], ["-1"]]));
}
