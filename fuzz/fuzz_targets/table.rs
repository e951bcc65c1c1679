//! A table, with and without indices, which must read back the same from nested lists.

#![no_main]

use linrec_reader::{Room, read_table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for dimension in [None, Some(1), Some(2), Some(3)] {
        let Ok(table) = read_table(bytes, dimension, None, &Room::default()) else { continue };
        assert_eq!(table.shape.iter().product::<usize>(), table.values.len());
        let mut items: Vec<_> = table.values.iter().map(ToString::to_string).collect();
        for &length in table.shape.iter().rev() {
            items = items.chunks(length).map(linrec_fuzz::list).collect();
        }
        let again = read_table(items[0].as_bytes(), None, None, &Room::default()).expect(&items[0]);
        assert_eq!((again.shape, again.values), (table.shape, table.values));
    }
});
