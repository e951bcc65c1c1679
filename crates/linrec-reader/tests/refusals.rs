//! Bad and ambiguous text is refused, with its line and its cause.

use linrec_reader::{Cause, Options, parse_list, read_terms};

#[track_caller]
fn check(column: Option<&str>, cause: &str, cases: &[(&str, u64)]) {
    let mut options = Options::default();
    options.column = column.map(|column| column.parse().unwrap());
    for &(text, line) in cases {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = text.replace('\n', line_end);
            let error = read_terms(text.as_bytes(), &options).expect_err(&text);
            assert!(error.to_string().contains(cause), "{text:?}: {error}");
            assert_eq!(error.line(), Some(line), "{text:?}: {error}");
        }
    }
}

#[test]
fn bad_tokens() {
    let first_lines = ["1 2 x 4", "1, 2, 3x, 4", "0 1O", "O 1", "l23", "x, 1, 2", "NaN", "#N/A"];
    for line in first_lines.into_iter().chain(["The first terms are 1, 2,", "[x, 1, 2]", "?"]) {
        check(None, "is not an integer", &[(&format!("{line}\n5\n6\n"), 1)]);
    }
    let later = [("1\n2\ntotal\n", 3), ("{12\\\n34, x}", 2), ("1\n2\\\n", 2), ("1 - 2", 1)];
    check(None, "is not an integer", &later);
    check(None, "zero denominator", &[("1\n2/00\n", 2), ("[Fraction(1, 0)]", 1)]);
    let rounded = [
        ("9007199254740992.0", 1),
        ("1;2\n2;\"1,2E+25\"", 2),
        ("1.23457E+11", 1),
        ("1, 2.5*^30", 1),
    ];
    check(None, "rounded", &rounded);
    let elided = [("{1, <<20>>, 5}", 1), ("1, 2,\n..., 9", 2), ("[1, \u{2026}, 9]", 1)];
    check(None, "left out", &elided);
}

#[test]
fn empty_inputs_and_cells() {
    check(None, "no terms", &[("", 1), ("# only\n# comments\n", 2), ("n,a\n", 1), ("[]", 1)]);
    let cells = [("1,2,,4", 1), ("1\t\t3", 1), ("[1,\n,2]", 2), ("0,1\n,2\n", 2), (",1,2", 1)];
    check(None, "cell is empty", &cells);
    check(None, "cell is empty", &[("n,value\n0,\n1,\n", 2)]);
    for text in ["", " ", "[]"] {
        assert!(matches!(parse_list(text).unwrap_err().cause(), Cause::Empty), "{text:?}");
    }
}

#[test]
fn broken_tables() {
    let steps = [
        ("0 1\n2 1\n", 2),
        ("0 1\n2 1\n3 2\n4 3\n", 2),
        ("1 100\n2 200\n3 300\n5 500\n", 4),
        ("1,5\n2,6\n\n2,7\n", 4),
        ("1,5,\n2,6,\n4,7,\n5,8,\n", 3),
        ("1,5,,\n3,6,,\n", 2),
    ];
    check(None, "follows index", &steps);
    check(None, "no index", &[("1000000000000000000 1\n1000000000000000001 1", 2)]);
    check(None, "no index", &[("1/2 1\n3/2 1", 1), ("%S 1,2\n%O x", 2)]);
    let widths = [("0 1\n1\n", 2), ("5\n1 1\n", 2), ("1 1 1\n2 4 8\n3 9", 3), ("0,1\n1,2,3", 2)];
    check(None, "this row has", &widths);
    let wide = [("1,1,1\n2,4,8\n", 1), ("n,a,b\n2,1,1\n4,5,6\n", 2), ("n,a,t\n1,1,0.5\n", 2)];
    check(None, "3 columns; choose one with --column", &wide);
}

#[test]
fn broken_columns() {
    check(Some("4"), "no column 4", &[("1,2,3\n", 1)]);
    check(Some("b"), "no header", &[("n,a\n1,2\n", 2), ("n,b,b\n1,2,3\n", 2)]);
    check(Some("2"), "no columns", &[("[1, 2]", 1)]);
    check(Some("2"), "cell is empty", &[("1,5,0\n2,,0\n3,7,0\n", 2)]);
    check(Some("2"), "this row has", &[("1,5,0\n2,1,234,0\n", 2), ("1 5 0\n2 0\n", 2)]);
    check(Some("2"), "n = 3 is missing", &[("1,5,0\n2,6,0\n4,7,0\n", 3)]);
    check(Some("2"), "write 13/2", &[("1,5,0\n2,6.5,0\n", 2)]);
    check(Some("2"), "between its digits", &[("1;5;0\n2;1 234;0\n", 2)]);
}

#[test]
fn text_that_reads_in_two_ways() {
    let cases = [
        ("1,234 5,678", 1),
        ("1,234, 5,678", 1),
        ("[12, 1,234]", 1),
        ("1 234, 5 678", 1),
        ("12 1\u{a0}234 5\u{a0}678", 1),
        ("1,000,000", 1),
        ("1,234\n5,678\n", 1),
        ("1,234\n2,345\n", 1),
        ("1 024\n2 048\n", 1),
        ("1 234 567\n7 654 321\n", 1),
        ("12\n144\n1,728\n", 3),
        ("12\n144\n1 728\n", 3),
        ("12\n144\n1\u{202f}728\n", 3),
        ("1\t12\n2\t1,234\n", 2),
        ("sep=;\n1,5\n2,5\n", 2),
        ("[1, 23\n45, 6]", 2),
        ("1, 2,\n3, 45\n67, 8\n", 2),
        ("1, 1,\n2, 3,\n", 1),
        ("1, 1,\n2, 3,\n3, 7\n", 1),
    ];
    check(None, "two ways", &cases);
    check(None, "between its digits", &[("0,\"1,234\"", 1), ("1'234", 1), ("1.234.567", 1)]);
}

#[test]
fn broken_lists() {
    check(None, "never closed", &[("title\n[1, 2,\n3", 2), ("[", 1), ("[Fraction(1,", 1)]);
    let misplaced = [("[1, 2)", 1), ("[[0, 1], 1]", 1), ("[1]\n2", 2), ("1\n2\n[1, 2]", 3)];
    check(None, "out of place", &misplaced);
    check(None, "never closed", &[("array([1, 2]", 1)]);
    check(None, "out of place", &[("array([1, 2], [3])", 1), ("vector([1], 2)", 1)]);
    check(None, "is not an integer", &[("cumsum([1, 2, 3])", 1), ("[mpz(10, 2)]", 1)]);
    let second = [("A000001 ,1,\nA000002 ,2,", 2), ("%S A000001 1\n%O A000002 1", 2)];
    check(None, "second sequence", &second);
    check(None, "%T", &[("%S 1,\n%U 3", 2)]);
    check(None, "rounded", &[("%I\n%S 1,\n%T 2.5e30", 3)]);
}

#[test]
fn rival_readings_are_named() {
    let wide = [("5 1 1\n5 2 2\n5 3 4\n5 4 8\n", 1), ("1 5 4\n2 5 6\n7 5 8\n9 5 10\n", 1)];
    check(None, "3 columns; choose one with --column", &wide);
    let across = [
        ("1 2 3\n5 8 13", 1),
        ("1 2 4 5 6\n1 2 8 16 32", 1),
        ("1 2 3 4\n1 2 4 8\n1 3 9 27", 1),
        ("1 2 3 4 5\n1 2 4 8", 1),
    ];
    check(None, "--read-as rows, or add --read-as list", &across);
    check(None, "table or as a wrapped list", &[("1 2\n3 4\n5 6\n", 1)]);
    check(Some("3"), "--index-column 1 or --index-column 2", &[("0,3,1\n1,4,2\n2,5,4\n", 1)]);
    check(Some("1"), "--index-column none", &[("1,9\n2,8\n4,7\n", 1)]);
    let titles =
        ["The first terms are 1,", "The sequence begins 1", "Our counts: 1", "so a(0) = 1"];
    for title in titles {
        check(None, "as a title or", &[(&format!("{title}\n2, 4, 8\n"), 1)]);
    }
    check(None, "write 1000 or 1", &[("1.000", 1)]);
    check(None, "write 3/2", &[("3, 1.5, 0.75", 1)]);
}

#[test]
fn indices_are_checked_wherever_they_stand() {
    let gaps = [("m,n,a\n5,1,1\n5,3,4\n5,4,8\n", 3), (",n,a\n0,1,1\n1,3,4\n2,4,8\n3,5,16\n", 3)];
    check(Some("a"), "n = 2 is missing", &gaps);
    check(Some("a"), "constant step", &[("n,a\n3,4\n1,1\n9,2\n5,16\n", 3)]);
    check(None, "n = 8 is missing", &[("2 1\n4 1\n6 2\n10 7\n", 4)]);
    let notations =
        [("a(1)=1\na(2)=5\na(4)=7", 3), ("|1|1|\n|2|5|\n|4|7|", 3), ("[(1,1),(2,5),\n(4,7)]", 2)];
    check(None, "n = 3 is missing", &notations);
    check(None, "as the lines above do", &[("a[0]=1\n2\n4\n", 2), ("a(0)=1\nb(1)=2\n", 2)]);
}

#[test]
fn limits() {
    check(None, "nested", &[(&"[".repeat(1_000_000), 1)]);
    check(None, "precede", &[(&"some words\n".repeat(2000), 1001)]);
}

#[test]
fn messages_are_short_and_printable() {
    let message = |text: &str| parse_list(text).unwrap_err().to_string();
    assert_eq!(
        message("1\n1.23457E+25"),
        "line 2: \"1.23457E+25\" is a rounded number; export the column as text with all its digits"
    );
    assert!(message("1\u{1b}2").starts_with("\"1\\u{1b}2\" is not"));
    assert!(message(&"é9".repeat(5000)).len() < 200);
}
