//! Making an automaton smaller without changing its sequence.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashMapExt, HashSet};
use linrec_context::{Interruption, Stop};
use linrec_matrix::{Automaton, Entry, Rows};
use num_bigint::BigInt;
use rayon::prelude::*;

use crate::add_up::add_up;
use crate::sparse::{Weights, reachable, restricted, select};

/// A square matrix whose weights are counts of transitions, with its two vectors.
pub(crate) struct Graph {
    pub(crate) rows: Rows,
    pub(crate) start: Vec<u64>,
    pub(crate) accept: Vec<u64>,
    /// Transitions lead from each phase to the next, and from the last to phase 0.
    pub(crate) phases: Vec<u8>,
}

impl Graph {
    /// Starts the sequence this many columns later.
    pub(crate) fn skip_columns(&mut self, count: usize) -> Result<(), Interruption> {
        for _ in 0..count {
            let ways = |entry: &Entry| {
                u128::from(entry.weight) * u128::from(self.accept[entry.column as usize])
            };
            let endings = |row: &[Entry]| row.iter().map(ways).sum::<u128>().try_into().ok();
            let accept: Option<Vec<u64>> = self.rows.par_iter().map(endings).collect();
            self.accept = accept.ok_or(Interruption::TooManyWays)?;
        }
        Ok(())
    }

    /// Merges states with the same future, or the same past, and drops the useless ones.
    pub(crate) fn simplified(mut self, stop: &Stop) -> Result<Self, Interruption> {
        let mut idle_rounds = 0;
        let mut reversed = false;
        while idle_rounds < 2 || reversed {
            stop.proceed()?;
            let before = self.start.len();
            self = self.merged()?.reversed().reachable();
            reversed = !reversed;
            idle_rounds = if self.start.len() == before { idle_rounds + 1 } else { 0 };
        }
        Ok(self)
    }

    fn reversed(self) -> Self {
        Self {
            rows: self.rows.transposed(),
            start: self.accept,
            accept: self.start,
            phases: self.phases,
        }
    }

    fn reachable(self) -> Self {
        let kept = reachable(&self.rows, self.start.iter().map(|&weight| weight != 0));
        if kept.iter().all(|&kept| kept) {
            return self;
        }
        Self {
            rows: restricted(self.rows, &kept),
            start: select(self.start, &kept),
            accept: select(self.accept, &kept),
            phases: select(self.phases, &kept),
        }
    }

    /// Merges the classes of the coarsest partition in which the states of a class accept alike
    /// and have the same total weight into each class. Hashes find it; a comparison confirms it.
    fn merged(self) -> Result<Self, Interruption> {
        let mut seed = 0;
        loop {
            let partition = self.partition(&FixedState::with_seed(seed));
            if partition.merges_nothing() {
                return Ok(self);
            }
            if let Some(quotient) = self.quotient(partition)? {
                return Ok(quotient);
            }
            seed += 1;
        }
    }

    fn partition(&self, hasher: &FixedState) -> Partition {
        let mut partition = Partition::by_keys(self.phases.iter().zip(&self.accept));
        loop {
            let finer = self.refined(&partition.classes, hasher);
            if finer.count == partition.count || finer.merges_nothing() {
                return finer;
            }
            partition = finer;
        }
    }

    /// Splits each class by a hash of its states' total weights into the classes.
    fn refined(&self, classes: &[u32], hasher: &FixedState) -> Partition {
        let codes: Vec<u64> = classes.iter().map(|class| hasher.hash_one(class)).collect();
        let code = |entry: &Entry| codes[entry.column as usize].wrapping_mul(entry.weight.into());
        let hash = |state| self.rows.row(state).iter().map(code).fold(0, u64::wrapping_add);
        let hashes: Vec<u64> = (0..classes.len()).into_par_iter().map(hash).collect();
        Partition::by_keys(classes.iter().zip(hashes))
    }

    /// Nothing, if the hashes have put different states in one class.
    fn quotient(
        &self,
        Partition { classes, count }: Partition,
    ) -> Result<Option<Self>, Interruption> {
        let mut firsts = Vec::with_capacity(count);
        let mut start = vec![0u64; count];
        for (state, &class) in classes.iter().enumerate() {
            let class = class as usize;
            if class == firsts.len() {
                firsts.push(state);
            }
            let starts = start[class].checked_add(self.start[state]);
            start[class] = starts.ok_or(Interruption::TooManyWays)?;
        }
        let into_classes = |state: usize| {
            let moved = |entry: &Entry| Entry { column: classes[entry.column as usize], ..*entry };
            add_up(self.rows.row(state).iter().map(moved).collect())
        };
        let rows: Vec<Vec<Entry>> =
            firsts.par_iter().map(|&state| into_classes(state)).collect::<Result<_, _>>()?;
        let agrees = |(state, &class): (usize, &u32)| -> Result<bool, Interruption> {
            Ok(firsts[class as usize] == state || into_classes(state)? == rows[class as usize])
        };
        let all_agree = classes.par_iter().enumerate().map(agrees);
        Ok(all_agree.try_reduce(|| true, |a, b| Ok(a && b))?.then(|| Self {
            rows: rows.into(),
            start,
            accept: firsts.iter().map(|&state| self.accept[state]).collect(),
            phases: firsts.iter().map(|&state| self.phases[state]).collect(),
        }))
    }

    /// One factor for each phase.
    pub(crate) fn into_automaton(self, period: usize) -> Automaton {
        let weights = self.weights();
        let mut positions = Vec::new();
        let mut sizes = vec![0; period];
        for &phase in &self.phases {
            positions.push(sizes[phase as usize]);
            sizes[phase as usize] += 1;
        }
        let mut rows: Vec<Vec<Entry>> = self.rows.into();
        rows.par_iter_mut().flatten_iter().for_each(|entry| {
            entry.column = positions[entry.column as usize];
            entry.weight = weights.known_index(&entry.weight);
        });
        let mut factors = vec![Rows::default(); period];
        for (row, &phase) in rows.into_iter().zip(&self.phases) {
            factors[phase as usize].push(row);
        }
        let first: Vec<bool> = self.phases.iter().map(|&phase| phase == 0).collect();
        let [start, accept] = [self.start, self.accept]
            .map(|vector| select(vector, &first).into_iter().map(BigInt::from).collect());
        Automaton { weights: weights.values, factors, start, accept }
    }

    /// Numbered in the order in which the rows have them.
    fn weights(&self) -> Weights<u32> {
        let distinct = |row: &[Entry]| {
            let mut seen = HashSet::default();
            let counts = row.iter().map(|entry| entry.weight);
            counts.filter(|&count| count != 1 && seen.insert(count)).collect::<Vec<u32>>()
        };
        let mut weights = Weights::new();
        for count in self.rows.par_iter().flat_map_iter(distinct).collect::<Vec<u32>>() {
            weights.index(count);
        }
        weights
    }
}

/// A class for each state, numbered in the order of their first states.
struct Partition {
    classes: Vec<u32>,
    count: usize,
}

impl Partition {
    /// States with equal keys share a class.
    fn by_keys<K: Eq + Hash>(keys: impl IntoIterator<Item = K>) -> Self {
        let mut numbers = HashMap::new();
        let number = |key| {
            let next = numbers.len() as u32;
            *numbers.entry(key).or_insert(next)
        };
        Self { classes: keys.into_iter().map(number).collect(), count: numbers.len() }
    }

    fn merges_nothing(&self) -> bool {
        self.count == self.classes.len()
    }
}
