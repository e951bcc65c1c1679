//! The check of a circuit: each output is expanded again, and compared with its row.

use rayon::prelude::*;

use super::{Circuit, Counts, LAZY_TERMS, ONE, Stage};
use crate::{Entry, Rows};

/// What the instructions compute. Value i is an input below the count of those, and else a sum.
struct Trace {
    inputs: usize,
    sums: Vec<Sum>,
    operands: Vec<u32>,
    /// The value in each slot at the end.
    values: Vec<Option<u32>>,
}

struct Sum {
    /// Among the trace's.
    operands: std::ops::Range<usize>,
    weight: u32,
}

/// A value times a weight.
struct Multiple {
    value: u32,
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
    /// Whether each output expands to exactly the entries of its row, and no sum overflows.
    pub(crate) fn applies(&self, matrix: &Rows, counts: &Counts) -> bool {
        let Some(trace) = self.trace(counts) else { return false };
        let no_debts = || vec![Debt::default(); self.inputs];
        let expands = |debts: &mut Vec<Debt>, (row, &output): (&[Entry], &u32)| {
            output as usize >= self.inputs && trace.expand(output, row, counts, debts).is_some()
        };
        self.outputs.len() == matrix.count()
            && matrix.par_iter().zip(&self.outputs).map_init(no_debts, expands).all(|same| same)
    }

    /// Follows the instructions. Fails if one reads a slot that holds nothing or an empty sum, has
    /// an unknown weight, or adds more residues than a word holds.
    fn trace(&self, counts: &Counts) -> Option<Trace> {
        let inputs = self.inputs;
        let mut values: Vec<Option<u32>> = (0..inputs as u32).map(Some).collect();
        values.resize(self.slots, None);
        let mut trace = Trace { inputs, sums: Vec::new(), operands: Vec::new(), values };
        // The residues that each value adds up to.
        let mut units = vec![1; inputs];
        let tasks = self.stages.iter().flat_map(Stage::tasks);
        for instruction in tasks.flat_map(|task| task.instructions()) {
            let start = trace.operands.len();
            let mut total = 0;
            for &slot in instruction.operands {
                let value =
                    trace.values[slot as usize].filter(|&value| units[value as usize] > 0)?;
                trace.operands.push(value);
                total += units[value as usize];
            }
            let weight = instruction.weight.unwrap_or(ONE);
            if total > LAZY_TERMS || weight as usize >= counts.0.len() {
                return None;
            }
            trace.values[instruction.target as usize] = Some(units.len() as u32);
            trace.sums.push(Sum { operands: start..trace.operands.len(), weight });
            units.push(if instruction.weight.is_some() { total.min(1) } else { total });
        }
        Some(trace)
    }
}

impl Trace {
    /// Succeeds if the output pays the row's entries and nothing else, which leaves no debts.
    fn expand(
        &self,
        output: u32,
        row: &[Entry],
        counts: &Counts,
        debts: &mut [Debt],
    ) -> Option<()> {
        for &Entry { column, weight } in row {
            debts[column as usize] = Debt { weight, units: counts.units(weight) };
        }
        let mut pending = vec![Multiple { value: self.values[output as usize]?, weight: ONE }];
        while let Some(Multiple { value, weight }) = pending.pop() {
            let Some(sum) = (value as usize).checked_sub(self.inputs) else {
                debts[value as usize].pay(weight, counts)?;
                continue;
            };
            let sum = &self.sums[sum];
            // A product of two weights is no entry.
            let weight = match (weight, sum.weight) {
                (ONE, weight) | (weight, ONE) => weight,
                _ => return None,
            };
            let operands = &self.operands[sum.operands.clone()];
            pending.extend(operands.iter().map(|&value| Multiple { value, weight }));
        }
        row.iter().all(|entry| debts[entry.column as usize].units == 0).then_some(())
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::super::{Schedule, Sums};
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
        for schedule in [Schedule::Serial, Schedule::Parallel] {
            let circuit = schedule.of(&Sums::of(&right, &counts, 2));
            assert!(circuit.applies(&right, &counts));
            for second in [&[][..], &[(0, 1)], &[(1, 0)], &[(1, 2)], &[(1, 3)], &[(0, 0), (1, 1)]] {
                let wrong = matrix(&[&[(0, 0), (1, 2)], second]);
                assert!(!circuit.applies(&wrong, &counts), "{second:?}");
            }
        }
    }
}
