//! Each format, on each kind of answer.

use std::io;

use linrec::{Answer, Kind, Recurrence};
use linrec_formats::Format;

fn stored(name: &str) -> Answer {
    Answer::load(format!("{}/../../fixtures/results/{name}.json", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn written(format: &str, answer: &Answer) -> io::Result<String> {
    let mut text = Vec::new();
    format.parse::<Format>().unwrap().write(answer, &mut text)?;
    Ok(String::from_utf8(text).unwrap())
}

#[test]
fn a_format_writes_exactly_the_kinds_that_it_admits() {
    for name in ["linrec-1-terms", "linrec-1-numerator", "linrec-holonomic-1", "linrec-relations-1"]
    {
        let answer = stored(name);
        for &(format_name, format) in Format::NAMED {
            let is_lacking = answer.kind() == Kind::Relations && format.is_export();
            assert_eq!(format.require(answer.kind()).is_err(), is_lacking);
            match written(format_name, &answer) {
                Ok(text) => assert!(!is_lacking && text.ends_with('\n'), "{name} {format_name}"),
                Err(error) => assert!(is_lacking && error.to_string().contains(format_name)),
            }
        }
    }
}

#[test]
fn the_export_of_a_none_is_empty() {
    let none = Answer::from_json(r#"{"format": "linrec/1", "status": "none"}"#).unwrap();
    for &(name, format) in Format::NAMED {
        assert_eq!(written(name, &none).unwrap().is_empty(), format.is_export(), "{name}");
    }
}

#[test]
fn exports_have_the_generating_function() {
    let fibonacci = Recurrence::new([1, 1], [0, 1]).unwrap().into();
    assert_eq!(written("coefficients", &fibonacci).unwrap(), "1\n1\n");
    assert!(written("oeis", &fibonacci).unwrap().ends_with("Empirical G.f.: x/(1 - x - x^2).\n"));
    assert!(written("latex", &fibonacci).unwrap().contains("\\frac{x}{1 - x - x^{2}}"));
    assert!(written("pari", &fibonacci).unwrap().contains("{recC = [1, 1];}\n{recP = [0, 1];}"));
}

#[test]
fn only_a_proved_result_links_to_the_index_of_the_oeis() {
    assert!(written("oeis", &stored("linrec-1-numerator")).unwrap().starts_with("<a href"));
    assert!(written("oeis", &stored("linrec-1-terms")).unwrap().starts_with("Empirical"));
}
