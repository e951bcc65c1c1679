//! Numbering the weights of a sparse matrix, and dropping some of its states.

use foldhash::HashMap;
use linrec_matrix::{Entry, Rows};
use num_bigint::BigInt;

/// Distinct values, numbered as they come, after 1.
pub(crate) struct Weights<T> {
    indices: HashMap<T, u32>,
    pub(crate) values: Vec<BigInt>,
}

impl<T: Clone + Eq + std::hash::Hash + From<u8> + Into<BigInt>> Weights<T> {
    pub(crate) fn new() -> Self {
        Self { indices: [(1.into(), 0)].into_iter().collect(), values: vec![1.into()] }
    }

    pub(crate) fn index(&mut self, value: T) -> u32 {
        *self.indices.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone().into());
            self.values.len() as u32 - 1
        })
    }
}

/// For each state, whether a path leads to it from a source.
pub(crate) fn reachable(rows: &Rows, sources: impl IntoIterator<Item = bool>) -> Vec<bool> {
    let mut reached: Vec<bool> = sources.into_iter().collect();
    let mut pending: Vec<usize> = (0..reached.len()).filter(|&state| reached[state]).collect();
    while let Some(state) = pending.pop() {
        let targets = rows.row(state).iter().map(|entry| entry.column as usize);
        pending.extend(targets.filter(|&target| !std::mem::replace(&mut reached[target], true)));
    }
    reached
}

pub(crate) fn select<T>(values: Vec<T>, kept: &[bool]) -> Vec<T> {
    values.into_iter().zip(kept).filter(|(_, kept)| **kept).map(|(value, _)| value).collect()
}

/// The rows and columns that are kept.
pub(crate) fn restricted(rows: &Rows, kept: &[bool]) -> Rows {
    let number =
        |next: &mut u32, &kept: &bool| Some(std::mem::replace(next, *next + u32::from(kept)));
    let numbers: Vec<u32> = kept.iter().scan(0, number).collect();
    let mut result = Rows::default();
    for (row, _) in rows.iter().zip(kept).filter(|(_, kept)| **kept) {
        let inside = row.iter().filter(|entry| kept[entry.column as usize]);
        result.push(inside.map(|entry| Entry { column: numbers[entry.column as usize], ..*entry }));
    }
    result
}
