//! Rows laid out so that each of many linear combinations of them is a run of dot products.

use std::ops::Range;

use crate::{Block, Job, LANES, Lanes, Moduli, SUM_CAPACITY, padded, write};

/// Some columns of some rows, in the form of one kernel.
#[derive(Debug)]
pub struct PackedRows {
    moduli: Moduli,
    rows: usize,
    /// For each eight columns, the stored value of each row.
    blocks: Vec<Block>,
}

impl PackedRows {
    /// Entries are residues or any words below 2^50; a short row ends in zeros.
    pub fn new(moduli: &Moduli, rows: &[&[u64]], columns: Range<usize>) -> Self {
        Self {
            moduli: moduli.clone(),
            rows: rows.len(),
            blocks: moduli.run(Pack { rows, columns }),
        }
    }

    /// As [`crate::linear_combination`], for any modulus that the same kernel serves.
    pub fn combine(&self, moduli: &Moduli, weights: &[u64], output: &mut [u64]) {
        assert!(weights.len() == self.rows && moduli.has_kernel_of(&self.moduli));
        moduli.run(Combine { packed: self, weights, output });
    }

    /// The blocks of each eight columns.
    #[inline(always)]
    pub(crate) fn strips(&self) -> impl Iterator<Item = &[Block]> {
        self.blocks.chunks(self.rows.max(1))
    }
}

struct Pack<'a> {
    rows: &'a [&'a [u64]],
    columns: Range<usize>,
}

impl Job for Pack<'_> {
    type Output = Vec<Block>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<Block> {
        let mut blocks = Vec::with_capacity(self.rows.len() * self.columns.len().div_ceil(LANES));
        for column in self.columns.step_by(LANES) {
            for row in self.rows {
                blocks.push(Block(lanes.store(lanes.import(padded(row, column)))));
            }
        }
        blocks
    }
}

struct Combine<'a> {
    packed: &'a PackedRows,
    weights: &'a [u64],
    output: &'a mut [u64],
}

impl Job for Combine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let mut weights = vec![0; self.weights.len()];
        for at in (0..weights.len()).step_by(LANES) {
            write(lanes.store(lanes.import(padded(self.weights, at))), &mut weights[at..]);
        }
        let mut strips = self.packed.strips();
        for output in self.output.chunks_mut(LANES) {
            let strip = strips.next().unwrap_or_default();
            let mut total = lanes.zero();
            for first in (0..strip.len()).step_by(SUM_CAPACITY) {
                let part = first..strip.len().min(first + SUM_CAPACITY);
                let sum = lanes.total(lanes.dot(&weights[part.clone()], &strip[part]));
                total = if first == 0 { sum } else { lanes.narrow(lanes.add(total, sum)) };
            }
            write(lanes.export(total), output);
        }
    }
}
