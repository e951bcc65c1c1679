//! Tables of any dimension: the shape and values of each form, and the place of each refusal.

use linrec_reader::{Room, read_table};

#[test]
fn forms_give_their_shape_and_values() {
    let cases: [(&str, Option<usize>, &[usize]); 10] = [
        ("1 -2 1/3 4", None, &[4]),
        ("1\n-2\n1/3\n4\n", None, &[4]),
        ("{1, -2, 1/3, 4}", None, &[4]),
        ("1,-2\n1/3,4\n", None, &[2, 2]),
        ("array([[1, -2, Fraction(1, 3), 4]], dtype=object)", None, &[1, 4]),
        ("[[[1], [-2]], [[1/3], [4]]]", None, &[2, 2, 1]),
        ("8 4\n5 1\n7 1/3\n6 -2", Some(1), &[4]),
        ("n,k,value\n0,6,4\n-1,5,1\n0,5,1/3\n-1,6,-2\n", Some(2), &[2, 2]),
        ("i j k a\n0 9 0 1\n1 9 0 1/3\n0 9 1 -2\n1 9 1 4", Some(3), &[2, 1, 2]),
        ("{{0, 0, 1}, {0, 1, -2}, {1, 0, 1/3}, {1, 1, 4}}", Some(2), &[2, 2]),
    ];
    for (text, dimension, shape) in cases {
        let table = read_table(text.as_bytes(), dimension, None, &Room::default()).expect(text);
        let values: Vec<_> = table.values.iter().map(ToString::to_string).collect();
        assert_eq!((&table.shape[..], &values.join(" ")[..]), (shape, "1 -2 1/3 4"), "{text}");
    }
}

#[test]
fn a_header_tells_commas_from_thousands_separators() {
    let table = read_table(&b"n,a\n1,100\n2,200"[..], Some(1), None, &Room::default()).unwrap();
    assert_eq!(table.values, [100, 200].map(Into::into));
    assert!(read_table(&b"1,100\n2,200"[..], Some(1), None, &Room::default()).is_err());
}

#[test]
fn refusals_name_place_and_cause() {
    for (text, dimension, message) in [
        ("", None, "line 1: there are no entries"),
        ("1 2\n3", None, "line 2: row 2 has length 1"),
        ("[[[1], [2]],\n[[3], [4, 5]]]", None, "line 2: row 2.2 has length 2"),
        ("0 0 1\n0 1", Some(2), "line 2: row 2 has length 2"),
        ("0 1\n1 1", Some(2), "line 1: a row has length 2, but needs 2 for"),
        ("0 1", Some(usize::MAX), "line 1: a row has length 2"),
        ("1", Some(0), "the dimension is 0"),
        ("0 1\n1/2 1", Some(1), "line 2: \"1/2\" is no index"),
        ("0 0 1\n0 1 1\n\n0 0 1", Some(2), "line 4: the cell (0, 0) is also on line 1"),
        ("0 0 1\n0 1 1\n1 0 1", Some(2), "the cell (1, 1) is missing"),
        ("0 1 1\n1 0 1\n1 1 1", Some(2), "the cell (0, 0) is missing"),
        ("0 0 1\n1000000000000000000 1000000000000000000 1", Some(2), "the cell (0, 1) is"),
    ] {
        let error = read_table(text.as_bytes(), dimension, None, &Room::default())
            .expect_err(text)
            .to_string();
        assert!(error.starts_with(message), "{text}: {error}");
    }
}
