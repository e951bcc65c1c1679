//! Making an automaton smaller without changing its sequence.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashMapExt};
use linrec_context::{Context, Interruption};
use linrec_matrix::{Automaton, Entry, Rows};
use num_bigint::BigInt;
use num_traits::Zero;
use rayon::prelude::*;

/// A square matrix whose weights are counts of transitions, with its two vectors.
pub(crate) struct Graph {
    pub(crate) rows: Rows,
    pub(crate) start: Vec<u64>,
    pub(crate) accept: Vec<u64>,
    /// Transitions lead from each phase to the next, and from the last to phase 0.
    pub(crate) phases: Vec<u8>,
}

impl Graph {
    /// Starts the sequence one column later.
    pub(crate) fn skip_column(&mut self) {
        let ways = |row: &[Entry]| {
            row.iter()
                .map(|entry| u64::from(entry.weight) * self.accept[entry.column as usize])
                .sum()
        };
        self.accept = self.rows.iter().map(ways).collect();
    }

    /// Merges states with the same future, or the same past, and drops the useless ones.
    pub(crate) fn simplified(mut self, context: &Context) -> Result<Self, Interruption> {
        let mut idle_rounds = 0;
        let mut reversed = false;
        while idle_rounds < 2 || reversed {
            context.monitor.stop.proceed()?;
            let before = self.start.len();
            self = self.merged().reversed().reachable();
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
        let (start, accept, phases) =
            (select(self.start, &kept), select(self.accept, &kept), select(self.phases, &kept));
        Self { rows: restricted(&self.rows, &kept), start, accept, phases }
    }

    /// Merges the classes of the coarsest partition in which the states of a class accept alike
    /// and have the same total weight into each class. Hashes find it; a comparison confirms it.
    fn merged(self) -> Self {
        let mut seed = 0;
        loop {
            let (classes, count) = self.partition(&FixedState::with_seed(seed));
            if count == classes.len() {
                return self;
            }
            if let Some(quotient) = self.quotient(&classes, count) {
                return quotient;
            }
            seed += 1;
        }
    }

    fn partition(&self, hasher: &FixedState) -> (Vec<u32>, usize) {
        let (mut classes, mut count) = numbered(self.phases.iter().zip(&self.accept));
        loop {
            let codes: Vec<u64> = classes.iter().map(|class| hasher.hash_one(class)).collect();
            let code = |sum: u64, entry: &Entry| {
                sum.wrapping_add(codes[entry.column as usize].wrapping_mul(entry.weight.into()))
            };
            let signature =
                |state: usize| (classes[state], self.rows.row(state).iter().fold(0, code));
            let (finer, finer_count) =
                numbered((0..classes.len()).into_par_iter().map(signature).collect::<Vec<_>>());
            if finer_count == count || finer_count == finer.len() {
                return (finer, finer_count);
            }
            (classes, count) = (finer, finer_count);
        }
    }

    /// Classes are numbered in the order of their first states.
    fn quotient(&self, classes: &[u32], count: usize) -> Option<Self> {
        let mut merged = Self {
            rows: Rows::default(),
            start: vec![0; count],
            accept: Vec::new(),
            phases: Vec::new(),
        };
        let (mut totals, mut touched) = (vec![0u32; count], Vec::new());
        for (state, row) in self.rows.iter().enumerate() {
            for entry in row {
                let class = classes[entry.column as usize];
                if totals[class as usize] == 0 {
                    touched.push(class);
                }
                totals[class as usize] = totals[class as usize]
                    .checked_add(entry.weight)
                    .expect("transitions are counted in 32 bits");
            }
            let class = classes[state] as usize;
            if class == merged.rows.count() {
                merged.rows.push(
                    touched.iter().map(|&column| Entry { column, weight: totals[column as usize] }),
                );
                merged.accept.push(self.accept[state]);
                merged.phases.push(self.phases[state]);
            }
            let expected = merged.rows.row(class);
            if expected.len() != touched.len()
                || expected
                    .iter()
                    .any(|entry| std::mem::take(&mut totals[entry.column as usize]) != entry.weight)
            {
                return None;
            }
            touched.clear();
            merged.start[class] += self.start[state];
        }
        Some(merged)
    }

    /// One factor for each phase.
    pub(crate) fn into_automaton(self, period: usize) -> Automaton {
        let mut weights = Weights::new();
        let mut positions = Vec::new();
        let mut sizes = vec![0; period];
        for &phase in &self.phases {
            positions.push(sizes[phase as usize]);
            sizes[phase as usize] += 1;
        }
        let mut factors = vec![Rows::default(); period];
        for (row, &phase) in self.rows.iter().zip(&self.phases) {
            let renamed = |entry: &Entry| Entry {
                column: positions[entry.column as usize],
                weight: weights.index(entry.weight),
            };
            factors[phase as usize].push(row.iter().map(renamed));
        }
        let first: Vec<bool> = self.phases.iter().map(|&phase| phase == 0).collect();
        let [start, accept] = [self.start, self.accept]
            .map(|vector| select(vector, &first).into_iter().map(BigInt::from).collect());
        Automaton { weights: weights.values, factors, start, accept }
    }
}

/// The automaton of a square matrix, without the states that do not affect its sequence.
/// Entries are (row, column, value), within the vectors' length; those at one place are added.
pub fn automaton_of(
    mut entries: Vec<(u32, u32, BigInt)>,
    start: Vec<BigInt>,
    accept: Vec<BigInt>,
) -> Automaton {
    entries.par_sort_by_key(|&(row, column, _)| (row, column));
    let (mut weights, mut rows) = (Weights::new(), Rows::default());
    let mut places = entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).peekable();
    for row in 0..start.len() as u32 {
        let own = std::iter::from_fn(|| places.next_if(|place| place[0].0 == row));
        let sums =
            own.map(|place| (place[0].1, place.iter().map(|(.., value)| value).sum::<BigInt>()));
        rows.push(
            sums.filter(|(_, sum)| !sum.is_zero())
                .map(|(column, sum)| Entry { column, weight: weights.index(sum) }),
        );
    }
    let support =
        |vector: &[BigInt]| vector.iter().map(|entry| !entry.is_zero()).collect::<Vec<_>>();
    let (forwards, backwards) =
        (reachable(&rows, support(&start)), reachable(&rows.transposed(), support(&accept)));
    let kept: Vec<bool> = forwards.into_iter().zip(backwards).map(|(a, b)| a && b).collect();
    Automaton {
        weights: weights.values,
        factors: vec![restricted(&rows, &kept)],
        start: select(start, &kept),
        accept: select(accept, &kept),
    }
}

/// Distinct values, numbered as they come, after 1.
struct Weights<T> {
    indices: HashMap<T, u32>,
    values: Vec<BigInt>,
}

impl<T: Clone + Eq + std::hash::Hash + From<u8> + Into<BigInt>> Weights<T> {
    fn new() -> Self {
        Self { indices: [(1.into(), 0)].into_iter().collect(), values: vec![1.into()] }
    }

    fn index(&mut self, value: T) -> u32 {
        *self.indices.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone().into());
            self.values.len() as u32 - 1
        })
    }
}

/// A number for each key, in the order of first appearance, and the count of distinct keys.
fn numbered<K: Eq + std::hash::Hash>(keys: impl IntoIterator<Item = K>) -> (Vec<u32>, usize) {
    let mut numbers = HashMap::new();
    let number = |key| {
        let next = numbers.len() as u32;
        *numbers.entry(key).or_insert(next)
    };
    (keys.into_iter().map(number).collect(), numbers.len())
}

fn reachable(rows: &Rows, sources: impl IntoIterator<Item = bool>) -> Vec<bool> {
    let mut reached: Vec<bool> = sources.into_iter().collect();
    let mut pending: Vec<usize> = (0..reached.len()).filter(|&state| reached[state]).collect();
    while let Some(state) = pending.pop() {
        let targets = rows.row(state).iter().map(|entry| entry.column as usize);
        pending.extend(targets.filter(|&target| !std::mem::replace(&mut reached[target], true)));
    }
    reached
}

fn select<T>(values: Vec<T>, kept: &[bool]) -> Vec<T> {
    values.into_iter().zip(kept).filter(|(_, kept)| **kept).map(|(value, _)| value).collect()
}

fn restricted(rows: &Rows, kept: &[bool]) -> Rows {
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
