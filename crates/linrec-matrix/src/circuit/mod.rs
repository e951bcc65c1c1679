//! A matrix as a circuit of additions, in which rows share their common sums.
//!
//! The circuit works on an array of *slots*. The first hold the vector; each later one is a sum of
//! earlier ones, and may then be multiplied by a weight.

mod evaluate;
mod schedule;
mod share;

use std::sync::OnceLock;

pub(crate) use evaluate::Arithmetic;
use rayon::prelude::*;

use crate::{Automaton, Rows};

/// The most residues below 2^50 that are added before a reduction. Their sum fits a word.
const LAZY_TERMS: usize = 1 << 14;

/// The index of the weight 1.
const ONE: u32 = 0;

/// An automaton, and circuits that are known to apply its matrix.
#[derive(Clone, Debug)]
pub struct Machine {
    automaton: Automaton,
    circuits: OnceLock<Vec<Circuit>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    /// The slot of the first sum. All circuits of a machine have the same.
    pub(crate) first_sum: usize,
    /// The sums of a level use earlier levels only.
    levels: Vec<Vec<Task>>,
    /// The slot of each row's sum.
    pub(crate) outputs: Vec<u32>,
}

/// The sums of consecutive slots.
#[derive(Clone, Debug, Default)]
struct Task {
    /// The count of operands of a sum, and how many sums in a row have that count.
    runs: Vec<(usize, usize)>,
    operands: Vec<u32>,
    /// One for each sum, or none at all.
    weights: Vec<u32>,
    sums: usize,
}

impl Machine {
    /// The circuits are compiled on first use, in about a microsecond for each entry.
    pub fn new(automaton: Automaton) -> Self {
        assert_eq!(automaton.weights[ONE as usize], 1.into(), "the first weight is 1");
        Self { automaton, circuits: OnceLock::new() }
    }

    /// One for each factor, in the order of use: the last factor first.
    ///
    /// The search for common sums is not trusted: each circuit is expanded again, and compared
    /// with its factor entry by entry.
    pub(crate) fn circuits(&self) -> &[Circuit] {
        if let Some(circuits) = self.circuits.get() {
            return circuits;
        }
        let factors = &self.automaton.factors;
        let compile = |factor: &Rows| {
            let circuit = schedule::schedule(share::share(
                factor,
                factors.iter().map(Rows::count).max().unwrap_or(0),
            ));
            assert!(circuit.applies(factor), "a circuit computes its matrix");
            circuit
        };
        // No lock is held meanwhile: a thread that waits for the pool may pick up another caller.
        let circuits = factors.par_iter().rev().map(compile).collect();
        self.circuits.get_or_init(|| circuits)
    }

    /// The matrix and its vectors.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// The additions of one product with a vector.
    pub fn operations(&self) -> usize {
        self.circuits().iter().flat_map(Circuit::tasks).map(|task| task.operands.len()).sum()
    }

    /// About the most bytes that the matrix and its circuits take, while those are compiled.
    pub fn bytes(&self) -> f64 {
        24.0 * self.automaton.entries() as f64 + 200.0 * self.automaton.states() as f64
    }

    /// The blocks of memory that one product works in.
    pub fn slots(&self) -> usize {
        self.circuits().iter().map(Circuit::slots).max().unwrap_or(0)
    }
}

impl Circuit {
    fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.levels.iter().flatten()
    }

    fn slots(&self) -> usize {
        self.first_sum + self.tasks().map(|task| task.sums).sum::<usize>()
    }

    /// Whether each output expands to exactly the entries of its row.
    fn applies(&self, matrix: &Rows) -> bool {
        let mut sums: Vec<(&[u32], u32)> = Vec::new();
        for task in self.tasks() {
            let (mut operands, mut weights) = (&task.operands[..], task.weights.iter());
            for arity in
                task.runs.iter().flat_map(|&(arity, count)| std::iter::repeat_n(arity, count))
            {
                sums.push((
                    operands.split_off(..arity).unwrap_or_default(),
                    *weights.next().unwrap_or(&ONE),
                ));
            }
        }
        let expands_to_row = |missing: &mut Vec<Option<u32>>, (index, &output): (usize, &u32)| {
            let row = matrix.row(index);
            row.iter().for_each(|entry| missing[entry.column as usize] = Some(entry.weight));
            let (mut pending, mut found) = (vec![(output, ONE)], 0);
            while let Some((slot, weight)) = pending.pop() {
                match (slot as usize).checked_sub(self.first_sum).map(|sum| sums[sum]) {
                    None if missing[slot as usize].take() == Some(weight) => found += 1,
                    Some((operands, own)) if own == ONE || weight == ONE => {
                        pending.extend(operands.iter().map(|&operand| (operand, own.max(weight))));
                    }
                    _ => return false,
                }
            }
            found == row.len()
        };
        let rows = self.outputs.par_iter().enumerate();
        self.outputs.len() == matrix.count()
            && rows.map_init(|| vec![None; self.first_sum], expands_to_row).all(|same| same)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Entry;

    #[test]
    fn a_circuit_passes_for_its_own_matrix_only() {
        let matrix = |rows: &[&[(u32, u32)]]| {
            let mut matrix = Rows::default();
            rows.iter().for_each(|row| {
                matrix.push(row.iter().map(|&(column, weight)| Entry { column, weight }))
            });
            matrix
        };
        let right = matrix(&[&[(0, 0), (1, 2)], &[(1, 0)]]);
        let circuit = schedule::schedule(share::share(&right, 2));
        assert!(circuit.applies(&right));
        for second in [&[][..], &[(0, 0)], &[(1, 2)], &[(0, 0), (1, 0)]] {
            assert!(!circuit.applies(&matrix(&[&[(0, 0), (1, 2)], second])), "{second:?}");
        }
    }
}
