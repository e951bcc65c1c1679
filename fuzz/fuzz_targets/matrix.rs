//! A matrix or a vector, which must read back the same from Matrix Market.

#![no_main]

use linrec_reader::{Matrix, Room, read_matrix, read_vector};

fn market(Matrix { rows, columns, entries }: &Matrix) -> String {
    let mut text = "%%MatrixMarket matrix coordinate integer general\n".to_owned();
    text += &format!("{rows} {columns} {}\n", entries.len());
    for (row, column, value) in entries {
        text += &format!("{} {} {value}\n", row + 1, column + 1);
    }
    text
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for matrix in [read_matrix(bytes, &Room::default()), read_vector(bytes, &Room::default())]
        .into_iter()
        .flatten()
    {
        let clean = market(&matrix);
        assert_eq!(read_matrix(clean.as_bytes(), &Room::default()).expect(&clean), matrix);
    }
});
