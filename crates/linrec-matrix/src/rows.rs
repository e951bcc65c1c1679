//! A sparse matrix, as a list for each row.

use rayon::prelude::*;

/// An entry of a row that is not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// Its column.
    pub column: u32,
    /// In an [`Automaton`](crate::Automaton), the position of its value among the weights.
    pub weight: u32,
}

/// A sparse matrix. The columns of each row ascend strictly.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rows {
    rows: Vec<Vec<Entry>>,
    entries: usize,
}

impl Rows {
    /// Appends a row.
    pub fn push(&mut self, row: impl IntoIterator<Item = Entry>) {
        let row: Vec<Entry> = row.into_iter().collect();
        self.entries += row.len();
        self.rows.push(row);
    }

    /// The count of rows.
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// The count of entries.
    pub fn entries(&self) -> usize {
        self.entries
    }

    /// One row.
    #[inline]
    pub fn row(&self, index: usize) -> &[Entry] {
        &self.rows[index]
    }

    /// Every row in turn.
    pub fn iter(&self) -> impl Iterator<Item = &[Entry]> {
        self.rows.iter().map(Vec::as_slice)
    }

    /// Every row, on all threads.
    pub fn par_iter(&self) -> impl IndexedParallelIterator<Item = &[Entry]> {
        self.rows.par_iter().map(Vec::as_slice)
    }

    /// The transpose of a square matrix, on all threads.
    pub fn transposed(&self) -> Self {
        let column = |entry: &Entry| entry.column;
        let moved = |row, entry: &Entry| Entry { column: row, weight: entry.weight };
        transpose(&self.rows, self.count(), column, moved).into()
    }
}

impl From<Vec<Vec<Entry>>> for Rows {
    fn from(rows: Vec<Vec<Entry>>) -> Self {
        Self { entries: rows.iter().map(Vec::len).sum(), rows }
    }
}

impl From<Rows> for Vec<Vec<Entry>> {
    fn from(rows: Rows) -> Self {
        rows.rows
    }
}

/// For each column, what `moved` makes of its entries and their rows' numbers. Rows ascend by
/// `column`, so each task finds its own band of columns in them by bisection.
pub(crate) fn transpose<T: Sync, U: Send>(
    rows: &[Vec<T>],
    columns: usize,
    column: impl Fn(&T) -> u32 + Sync,
    moved: impl Fn(u32, &T) -> U + Sync,
) -> Vec<Vec<U>> {
    /// Bands differ in their entries, so a thread takes several.
    const BANDS_PER_THREAD: usize = 4;
    let width = columns.div_ceil(BANDS_PER_THREAD * rayon::current_num_threads()).max(1);
    let mut transposed: Vec<Vec<U>> = (0..columns).map(|_| Vec::new()).collect();
    transposed.par_chunks_mut(width).enumerate().for_each(|(index, band)| {
        let first = index * width;
        let position = |row: &[T], at| row.partition_point(|entry| (column(entry) as usize) < at);
        let parts = rows.iter().map(|row| &row[position(row, first)..position(row, first + width)]);
        let parts: Vec<&[T]> = parts.collect();
        let mut counts = vec![0; band.len()];
        for entry in parts.iter().copied().flatten() {
            counts[column(entry) as usize - first] += 1;
        }
        band.iter_mut().zip(counts).for_each(|(list, count)| list.reserve_exact(count));
        for (number, part) in (0..).zip(parts) {
            for entry in part {
                band[column(entry) as usize - first].push(moved(number, entry));
            }
        }
    });
    transposed
}
