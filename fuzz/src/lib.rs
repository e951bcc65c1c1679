//! What the fuzz targets share: the clean printed forms, and the check that terms read back.

use linrec_reader::{Options, read_terms};

/// `[1, 2, 3]`.
pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(", "))
}

/// Terms that are accepted must read back the same from a CSV file with a header, or from a list.
pub fn check_terms(bytes: &[u8], options: &Options) {
    let Ok(read) = read_terms(bytes, options) else { return };
    let clean = match read.first_index {
        // An OEIS entry's later indices may pass the limit.
        Some(first) if first + read.terms.len() as i64 <= 10i64.pow(18) => {
            let rows = (first..).zip(&read.terms).map(|(index, term)| format!("{index},{term}\n"));
            format!("n,a\n{}", rows.collect::<String>())
        }
        Some(_) => return,
        None => list(&read.terms),
    };
    let again = read_terms(clean.as_bytes(), &Options::default()).expect(&clean);
    assert_eq!((again.first_index, &again.terms), (read.first_index, &read.terms));
    assert!(!read.describe(read.first_index.unwrap_or(0)).contains('\n'));
}
