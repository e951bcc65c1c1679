//! Both radices against `num-bigint`.

use linrec_integer::{Integer, Number, ParseNumberError, residues_of_words};
use linrec_modular::Modulus;
use num_bigint::BigInt;

#[test]
fn both_radices_keep_the_value_and_its_text() {
    let mut rng = fastrand::Rng::with_seed(1);
    for length in (1..80).chain([239, 240, 241, 481, 5000]) {
        let random: String = (0..length).map(|_| rng.digit(10)).collect();
        for text in [format!("-{random}"), random, "9".repeat(length), format!("1{:0length$}", 0)] {
            let value: BigInt = text.parse().unwrap();
            let decimal = text.parse::<Number>().unwrap();
            let binary = Number::from(&value);
            assert_eq!(decimal, binary);
            for number in [decimal, binary] {
                assert_eq!(number.to_integer().as_ref(), Some(&value));
                assert_eq!(number.to_string(), value.to_string());
                assert_eq!(number.numerator().to_i64(), i64::try_from(&value).ok());
            }
        }
    }
}

#[test]
fn words_become_integers_and_residues() {
    let words = [0, 1, (1 << 48) - 1, 1 << 48, u64::MAX];
    let values: Vec<BigInt> = Integer::from_each(&words).map(|word| word.to_bigint()).collect();
    assert_eq!(values, words.map(BigInt::from));
    assert!(Integer::from_each(&words).zip(&values).all(|(word, value)| word == value.into()));

    let residues = |texts: [&str; 2]| {
        residues_of_words(Modulus::new(7), &texts.map(|text| text.parse().unwrap()))
    };
    assert_eq!(residues(["-9223372036854775808", "-7"]), Some(vec![6, 0]));
    assert_eq!([residues(["1", "1/2"]), residues(["1", "9223372036854775808"])], [None, None]);
}

#[test]
fn every_group_of_four_digits_prints() {
    for group in 0..10_000 {
        let text = format!("1000{group:04}{group:04}{group:04}");
        assert_eq!(text.parse::<Number>().unwrap().to_string(), text);
    }
}

#[test]
fn fractions_print_in_lowest_terms() {
    for (text, printed) in
        [("2/4", "1/2"), ("6/-3", "-2"), ("-0/5", "0"), ("+007", "7"), ("-0", "0")]
    {
        let number: Number = text.parse().unwrap();
        assert_eq!(number.to_string(), printed);
        assert_eq!(number, printed.parse().unwrap());
    }
    assert_ne!("1/2".parse::<Number>(), "1".parse());
    assert!(!Integer::from(&BigInt::ZERO).is_negative());
}

#[test]
fn malformed_text_is_refused() {
    for text in ["", "-", "1.5", "1/", "/2", "1/2/3", "--1", "1 2", "1_000", "٣"] {
        assert_eq!(text.parse::<Number>(), Err(ParseNumberError::Malformed), "{text:?}");
    }
    assert_eq!("1/00".parse::<Number>(), Err(ParseNumberError::ZeroDenominator));
}
