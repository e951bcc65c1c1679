//! A table, with and without indices, which must read back the same from nested lists.

#![no_main]

use linrec_reader::read_table;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for dimension in [None, Some(1), Some(2), Some(3)] {
        let Ok(table) = read_table(bytes, dimension) else { continue };
        assert_eq!(table.shape.iter().product::<usize>(), table.values.len());
        let mut items: Vec<_> = table.values.iter().map(ToString::to_string).collect();
        for &length in table.shape.iter().rev() {
            items = items.chunks(length).map(linrec_fuzz::list).collect();
        }
        assert_eq!(read_table(items[0].as_bytes(), None).expect(&items[0]), table);
    }
});
