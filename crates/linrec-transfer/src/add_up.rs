//! From a row's entries in any order to one for each column.

use std::cell::RefCell;

use linrec_context::Interruption;
use linrec_matrix::Entry;

/// Looking at this many words of a table's marks costs about as much as sorting one entry.
const WORDS_PER_ENTRY: usize = 8;

const WORD: usize = u64::BITS as usize;

/// A sum for each column, and a mark for each that has one. All are zero between rows.
struct Table {
    sums: Vec<u32>,
    marks: Vec<u64>,
}

thread_local! {
    static TABLE: RefCell<Table> = const { RefCell::new(Table { sums: Vec::new(), marks: Vec::new() }) };
}

/// Leaves one entry for each column, ascending, where weights are counts.
pub(crate) fn add_up(mut entries: Vec<Entry>) -> Result<Vec<Entry>, Interruption> {
    let last_column = entries.iter().map(|entry| entry.column).max().unwrap_or(0);
    let words = last_column as usize / WORD + 1;
    let overflows = if words <= WORDS_PER_ENTRY * entries.len() {
        TABLE.with_borrow_mut(|table| table.add_up(&mut entries, words))
    } else {
        add_up_by_sorting(&mut entries)
    };
    entries.shrink_to_fit();
    if overflows { Err(Interruption::TooManyWays) } else { Ok(entries) }
}

/// Says whether a sum overflows.
fn add_up_by_sorting(entries: &mut Vec<Entry>) -> bool {
    entries.sort_unstable_by_key(|entry| entry.column);
    let mut overflows = false;
    entries.dedup_by(|later, first| {
        let is_same = later.column == first.column;
        if is_same {
            overflows |= add(&mut first.weight, later.weight);
        }
        is_same
    });
    overflows
}

impl Table {
    /// The same, for columns whose marks lie in this many words.
    fn add_up(&mut self, entries: &mut Vec<Entry>, words: usize) -> bool {
        if self.marks.len() < words {
            self.marks.resize(words, 0);
            self.sums.resize(words * WORD, 0);
        }
        let mut overflows = false;
        for Entry { column, weight } in entries.drain(..) {
            let column = column as usize;
            overflows |= add(&mut self.sums[column], weight);
            self.marks[column / WORD] |= 1 << (column % WORD);
        }
        for (index, marks) in self.marks[..words].iter_mut().enumerate() {
            let mut marks = std::mem::take(marks);
            while marks != 0 {
                let column = index * WORD + marks.trailing_zeros() as usize;
                let weight = std::mem::take(&mut self.sums[column]);
                entries.push(Entry { column: column as u32, weight });
                marks &= marks - 1;
            }
        }
        overflows
    }
}

fn add(sum: &mut u32, weight: u32) -> bool {
    let (new, overflows) = sum.overflowing_add(weight);
    *sum = new;
    overflows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_gives_what_sorting_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for case in 0..500 {
            let columns = 1 << rng.u32(..14);
            let heaviest = [3, u32::MAX / 2][case % 2];
            let length = rng.usize(..100);
            let entry = |_| Entry { column: rng.u32(..columns), weight: rng.u32(..=heaviest) };
            let entries: Vec<Entry> = (0..length).map(entry).collect();
            let mut sorted = entries.clone();
            let overflows = add_up_by_sorting(&mut sorted);
            assert_eq!(add_up(entries).ok(), (!overflows).then_some(sorted), "case {case}");
        }
    }
}
