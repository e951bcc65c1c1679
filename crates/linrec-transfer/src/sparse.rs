//! Numbering the weights of a sparse matrix, and dropping some of its states.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::HashMap;
use linrec_matrix::{Entry, Rows};
use num_bigint::BigInt;
use rayon::prelude::*;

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

    /// The number of a value that has one.
    pub(crate) fn known_index(&self, value: &T) -> u32 {
        self.indices[value]
    }
}

/// For each state, whether a path leads to it from a source.
pub(crate) fn reachable(rows: &Rows, sources: impl IntoIterator<Item = bool>) -> Vec<bool> {
    /// Fewer states than this are followed sooner than another thread wakes.
    const LEAST_TASK: usize = 32;
    let reached: Vec<AtomicBool> = sources.into_iter().map(AtomicBool::new).collect();
    let mut level: Vec<usize> =
        (0..reached.len()).filter(|&at| reached[at].load(Relaxed)).collect();
    let is_new =
        |&state: &usize| !reached[state].load(Relaxed) && !reached[state].swap(true, Relaxed);
    let targets = |state| rows.row(state).iter().map(|entry| entry.column as usize).filter(is_new);
    while !level.is_empty() {
        level = level.into_par_iter().with_min_len(LEAST_TASK).flat_map_iter(targets).collect();
    }
    reached.into_iter().map(AtomicBool::into_inner).collect()
}

pub(crate) fn select<T>(values: Vec<T>, kept: &[bool]) -> Vec<T> {
    values.into_iter().zip(kept).filter(|(_, kept)| **kept).map(|(value, _)| value).collect()
}

/// The rows and columns that are kept.
pub(crate) fn restricted(rows: Rows, kept: &[bool]) -> Rows {
    let number =
        |next: &mut u32, &kept: &bool| Some(std::mem::replace(next, *next + u32::from(kept)));
    let numbers: Vec<u32> = kept.iter().scan(0, number).collect();
    let mut rows: Vec<Vec<Entry>> = select(rows.into(), kept);
    rows.par_iter_mut().for_each(|row| {
        row.retain(|entry| kept[entry.column as usize]);
        row.iter_mut().for_each(|entry| entry.column = numbers[entry.column as usize]);
    });
    rows.into()
}
