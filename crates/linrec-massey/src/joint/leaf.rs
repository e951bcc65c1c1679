//! The quadratic algorithm on a short run of several sequences, without divisions.

use std::array::from_fn;

use linrec_modular::{Block, Job, LANES, Lanes, padded, trimmed};

use super::ROWS;
use crate::matrix::Matrix;

/// Finds the matrix of a run from its residuals, one term at a time: the shortest row that fails
/// repairs the others, and is then multiplied by x.
pub(super) struct Leaf<'a> {
    pub(super) residuals: [&'a [u64]; ROWS],
    pub(super) lengths: &'a mut [usize; ROWS],
}

/// A row's residual and then its entries, interleaved by degree, so that one loop updates all.
struct Row {
    blocks: Vec<Block>,
    /// All later words are zero.
    end: usize,
}

impl Row {
    #[inline(always)]
    fn words(&mut self) -> &mut [u64] {
        bytemuck::cast_slice_mut(&mut self.blocks)
    }
}

impl Job for Leaf<'_> {
    type Output = Matrix<ROWS, ROWS>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let steps = self.residuals[0].len();
        let capacity = (steps + (steps + 1) * ROWS).div_ceil(LANES);
        let mut rows: [Row; ROWS] =
            from_fn(|_| Row { blocks: vec![Block::default(); capacity], end: steps + ROWS });
        for (index, row) in rows.iter_mut().enumerate() {
            for (block, at) in row.blocks.iter_mut().zip((0..steps).step_by(LANES)) {
                block.0 = lanes.store(lanes.import(padded(self.residuals[index], at)));
            }
            row.words()[steps + index] = lanes.store(lanes.import([1; LANES]))[0];
        }

        for step in 0..steps {
            let heads = from_fn(|row| rows.get_mut(row).map_or(0, |row| row.words()[step]));
            let residues = lanes.export(lanes.load(heads));
            let failing = (0..ROWS).filter(|&row| residues[row] != 0);
            let Some(pivot) = failing.clone().min_by_key(|&row| self.lengths[row]) else {
                continue;
            };
            let keep = lanes.load([heads[pivot]; LANES]);
            for other in failing.filter(|&row| row != pivot) {
                let cancel = lanes.neg(lanes.load([heads[other]; LANES]));
                let [row, pivot] = rows.get_disjoint_mut([other, pivot]).expect("they differ");
                row.end = row.end.max(pivot.end);
                let live = (step + 1) / LANES..row.end.div_ceil(LANES);
                for (own, added) in row.blocks[live.clone()].iter_mut().zip(&pivot.blocks[live]) {
                    own.0 = lanes.store(lanes.cross(
                        keep,
                        lanes.load(own.0),
                        cancel,
                        lanes.load(added.0),
                    ));
                }
            }
            let end = rows[pivot].end;
            let words = rows[pivot].words();
            words.copy_within(step..steps - 1, step + 1);
            words.copy_within(steps..end, steps + ROWS);
            words[steps..steps + ROWS].fill(0);
            rows[pivot].end += ROWS;
            self.lengths[pivot] += 1;
        }

        for row in &mut rows {
            for block in &mut row.blocks[steps / LANES..row.end.div_ceil(LANES)] {
                block.0 = lanes.export(lanes.load(block.0));
            }
        }
        Matrix(rows.map(|mut row| {
            let end = row.end;
            let words = row.words();
            from_fn(|column| {
                trimmed(words[steps + column..end].iter().copied().step_by(ROWS).collect())
            })
        }))
    }
}
