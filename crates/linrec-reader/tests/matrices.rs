//! Matrices and vectors: the values of each form, and the line and cause of each refusal.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use linrec_reader::{Cause, Matrix, Options, Room, read_matrix, read_terms, read_vector};

/// `@` abbreviates the start of a banner.
fn bytes(text: &str) -> Vec<u8> {
    text.replace('@', "%%MatrixMarket matrix ").into_bytes()
}

/// Rows such as `1 2|3 4`. Repeated coordinates show as `1+2`.
fn dense(matrix: Matrix) -> String {
    let mut cells = vec![vec![Vec::new(); matrix.columns]; matrix.rows];
    for (row, column, value) in matrix.entries {
        assert!(!value.is_zero());
        cells[row][column].push(value.to_string());
    }
    let cell = |parts: &Vec<String>| if parts.is_empty() { "0".into() } else { parts.join("+") };
    let rows = cells.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(" "));
    rows.collect::<Vec<_>>().join("|")
}

#[test]
fn forms_give_their_values() {
    let general = [
        "@coordinate integer general\n% a\\\n\n2 3 5\n1 1 1\n% 1.5\n1 3 -2\n2 1 10\n2 2 4\n2 3 0",
        "%%matrixmarket MATRIX Array Real General\n2 3\n1.0000000000000000e+00\n1E1\n-0\n.4e1\n-2.\n0.0",
        "# weights\n1 0 -2\n\n10\t4\t0 # last\n",
        "a,b,c\n\"1\",\"0\",\"-2.0\"\n10,8/2,0\n",
        "1;0;-2;\n100e-1;4;0;",
        "[[1,0,-2],[10,4,0]]",
        "Out[1]= {{1, 0, -2},\n {10, 4, 0}};",
        "[[ 1.  0. -2.]\n [10.  4.  0.]]",
        "[1,0,-2;10,4,0]",
        "Mat([1,0,-2;10,4,0])",
        "```\nMatrix([\n[ 1, 0, -2],\n[10, 4,  0]])\n```",
        "A = np.array([[1., 0., -2.],\n  [10., 4., 0.]], dtype=float32)",
        "%1 =\n[ 1 0 -2]\n\n[10 4  0]\n",
    ];
    let others = [
        ("@array integer symmetric\n3 3\n1\n2\n3\n4\n5\n6", "1 2 3|2 4 5|3 5 6"),
        ("@array double skew-symmetric\n3 3\n1\n2\n3", "0 -1 -2|1 0 -3|2 3 0"),
        ("@coordinate pattern symmetric\n3 3 3\n2 1\n2 3\n3 3", "0 1 0|1 0 1|0 1 1"),
        ("@coordinate integer skew-symmetric\n2 2 2\n1 1 0\n2 1 -7", "0 7|-7 0"),
        ("@coordinate unsigned-integer general\n1 1 2\n1 1 2\n1 1 3", "2+3"),
        ("@coordinate real general\n1 2 0", "0 0"),
        ("-9.007199254740992e15 99999999999999999999", "-9007199254740992 99999999999999999999"),
        ("1 100\n2 200", "1 100|2 200"),
        ("1 1/2", "1 1/2"),
        (",0,1\n0,1,1\n1,1,0", "1 1|1 0"),
        ("[[1,100], [2,200]]", "1 100|2 200"),
    ];
    for (text, expected) in general.map(|text| (text, "1 0 -2|10 4 0")).into_iter().chain(others) {
        let plain = bytes(text);
        let windows = format!("\u{feff}{}", str::from_utf8(&plain).unwrap().replace('\n', "\r\n"));
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        windows.encode_utf16().for_each(|unit| packed.write_all(&unit.to_le_bytes()).unwrap());
        for source in [plain, bytes(&text.replace('\n', "\r")), packed.finish().unwrap()] {
            let read = read_matrix(&source[..], &Room::default())
                .map(dense)
                .map_err(|error| error.to_string());
            assert_eq!(read.as_deref(), Ok(expected), "{text}");
        }
    }
}

#[test]
fn a_vector_is_one_column() {
    let market = "@coordinate integer general\n1 3 2\n1 1 5\n1 3 -1";
    for text in ["5 0 -1", "5\n0\n-1", "[5,0,-1]~", "[5;0;-1]", "{{5},{0},{-1}}", market] {
        assert_eq!(
            dense(read_vector(&bytes(text)[..], &Room::default()).unwrap()),
            "5|0|-1",
            "{text}"
        );
    }
    let error = read_vector(&b"\n1 2\n3 4"[..], &Room::default()).unwrap_err();
    assert!(error.to_string().starts_with("line 2: this is a 2 by 2 matrix"), "{error}");
}

#[test]
fn a_declared_size_takes_no_memory() {
    let text = bytes("@coordinate pattern general\n2147483648 2147483648 1\n2147483648 1");
    let entries = vec![((1 << 31) - 1, 0, 1.into())];
    assert_eq!(
        read_matrix(&text[..], &Room::default()).unwrap(),
        Matrix { rows: 1 << 31, columns: 1 << 31, entries }
    );
}

#[test]
fn a_matrix_market_file_is_no_sequence() {
    let text = bytes("@array integer general\n1 1\n2");
    let error = read_terms(&text[..], &Options::default()).unwrap_err();
    assert!(matches!(error.cause(), Cause::MatrixForTerms), "{error}");
}

#[test]
fn refusals_name_line_and_cause() {
    for (text, line, cause) in [
        ("", 1, "no entries"),
        ("[]", 1, "no entries"),
        ("1\n1.0000000000000000001", 2, "not a whole"),
        ("9007199254740993.", 1, "field as integer"),
        ("-1e300", 1, "field as integer"),
        ("1 1.23457E+11", 1, "rounded"),
        ("1e99999999999999999999", 1, "huge exponent"),
        ("nan nan\n1 1", 1, "finite"),
        ("1\n-Inf", 2, "finite"),
        ("1 2...", 1, "left out"),
        ("1 2\n3", 2, "row 2 has length 1"),
        ("[1,2;\n3]", 2, "row 2 has length 1"),
        ("[[[1],[2]],\n[[3],[4,5]]]", 2, "row 2.2 has length 2"),
        ("[[1],2]", 1, "side by side"),
        ("[1,[2]]", 1, "side by side"),
        ("[[[1]]]", 1, "nested 3 deep"),
        ("[[1],\n[2]", 1, "never closed"),
        ("[[1]]\n[[2]]", 2, "out of place"),
        ("[1,2;3,4]~", 1, "\"~\""),
        ("1,,2", 1, "empty"),
        (",5,1\n0,1,1", 2, "empty"),
        ("1,5;2,5", 1, "two ways"),
        ("1,100\n2,200", 1, "thousands"),
        ("1,00", 1, "decimal comma"),
        ("1 \"2,5\"", 1, "decimal comma"),
        ("@array complex general", 1, "complex"),
        ("@array real hermitian", 1, "hermitian"),
        ("@array pattern general", 1, "no supported"),
        ("@array real general\n%", 2, "no entries"),
        ("@array real general\n2147483649 1", 2, "2^31"),
        ("@array real general\n2147483648 2147483648\n1", 2, "end after 1 of"),
        ("@array real general\n1 1\n1\n2", 4, "more entries"),
        ("@array real general\n2 1\n1,5", 3, "decimal commas"),
        ("@array real symmetric\n2 3", 2, "not square"),
        ("@array unsigned-integer general\n1 1\n-1", 3, "negative"),
        ("@coordinate real general\n2 2 -1", 2, "number of entries"),
        ("@coordinate real general\n2 2 1\n1 1", 3, "and a value"),
        ("@coordinate real general\n2 2 1\n0 1 1", 3, "row 0 is out"),
        ("@coordinate real general\n3 2 1\n1 3 1", 3, "column 3 is out"),
        ("@coordinate real skew-symmetric\n2 2 1\n1 1 1", 3, "zero diagonal"),
        ("@coordinate real symmetric\n2 2 2\n2 1 0\n1 2 1", 4, "both (1, 2)"),
    ] {
        let error = read_matrix(&bytes(text)[..], &Room::default()).expect_err(text);
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{text}: {error}");
    }
}
