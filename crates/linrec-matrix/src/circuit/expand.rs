//! The check of a circuit: each output is expanded again, and compared with its row.

use rayon::prelude::*;

use super::{Circuit, Counts, ONE};
use crate::{Entry, Rows};

/// What a slot past the inputs holds.
#[derive(Clone, Copy)]
struct Sum<'a> {
    operands: &'a [u32],
    weight: u32,
}

/// A slot times a weight.
struct Multiple {
    slot: u32,
    weight: u32,
}

/// What an expansion still owes to one entry. It is paid at once by its own weight, or one by one
/// if that weight is a small count.
#[derive(Clone, Copy, Default)]
struct Debt {
    weight: u32,
    units: u32,
}

impl Debt {
    fn pay(&mut self, weight: u32, counts: &Counts) -> Option<()> {
        let is_due = weight == self.weight || (weight == ONE && counts.of(self.weight).is_some());
        self.units = self.units.checked_sub(counts.units(weight)).filter(|_| is_due)?;
        Some(())
    }
}

impl Circuit {
    /// Whether each output expands to exactly the entries of its row.
    pub(super) fn applies(&self, matrix: &Rows, counts: &Counts) -> bool {
        let sums = self.sums();
        let no_debts = || vec![Debt::default(); self.first_sum];
        let expands = |debts: &mut Vec<Debt>, (row, &output): (usize, &u32)| {
            self.expand(output, matrix.row(row), &sums, counts, debts).is_some()
        };
        self.outputs.len() == matrix.count()
            && self.outputs.par_iter().enumerate().map_init(no_debts, expands).all(|same| same)
    }

    fn sums(&self) -> Vec<Sum<'_>> {
        let mut sums = Vec::new();
        for task in self.tasks() {
            let mut operands = &task.operands[..];
            let mut weights = task.weights.iter();
            for arity in task.runs.iter().flat_map(|run| std::iter::repeat_n(run.arity, run.count))
            {
                sums.push(Sum {
                    operands: operands.split_off(..arity).unwrap_or_default(),
                    weight: *weights.next().unwrap_or(&ONE),
                });
            }
        }
        sums
    }

    /// Succeeds if the output pays the row's entries and nothing else, which leaves no debts.
    fn expand(
        &self,
        output: u32,
        row: &[Entry],
        sums: &[Sum<'_>],
        counts: &Counts,
        debts: &mut [Debt],
    ) -> Option<()> {
        for &Entry { column, weight } in row {
            debts[column as usize] = Debt { weight, units: counts.units(weight) };
        }
        let mut pending = vec![Multiple { slot: output, weight: ONE }];
        while let Some(Multiple { slot, weight }) = pending.pop() {
            let Some(sum) = (slot as usize).checked_sub(self.first_sum) else {
                debts[slot as usize].pay(weight, counts)?;
                continue;
            };
            let sum = sums[sum];
            // A product of two weights is no entry.
            let weight = match (weight, sum.weight) {
                (ONE, weight) | (weight, ONE) => weight,
                _ => return None,
            };
            pending.extend(sum.operands.iter().map(|&slot| Multiple { slot, weight }));
        }
        row.iter().all(|entry| debts[entry.column as usize].units == 0).then_some(())
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::super::{schedule, share};
    use super::*;

    #[test]
    fn a_circuit_passes_for_its_own_matrix_only() {
        let matrix = |rows: &[&[(u32, u32)]]| {
            let mut matrix = Rows::default();
            rows.iter().for_each(|row| {
                matrix.push(row.iter().map(|&(column, weight)| Entry { column, weight }))
            });
            matrix
        };
        let counts = Counts::new(&[1, 3, -2, 2].map(BigInt::from));
        let right = matrix(&[&[(0, 0), (1, 2)], &[(1, 1)]]);
        let circuit = schedule::schedule(share::share(&right, &counts, 2));
        assert!(circuit.applies(&right, &counts));
        for second in [&[][..], &[(0, 1)], &[(1, 0)], &[(1, 2)], &[(1, 3)], &[(0, 0), (1, 1)]] {
            let wrong = matrix(&[&[(0, 0), (1, 2)], second]);
            assert!(!circuit.applies(&wrong, &counts), "{second:?}");
        }
    }
}
