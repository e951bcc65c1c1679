//! Which sums a circuit computes, whatever their order and their slots.

use super::Shape;

/// The operands of one task of a parallel circuit: some ten microseconds of work.
pub(super) const TASK_OPERANDS: usize = 1 << 13;

/// A level whose operands have fewer bytes is not worth sharing between threads.
pub(super) const PARALLEL_BYTES: usize = 1 << 21;

/// Sums over inputs and other sums. Item i is an input below `inputs`, and else a sum.
#[derive(Clone, Debug)]
pub(crate) struct Sums {
    pub(super) inputs: usize,
    /// Each uses earlier items only.
    sums: Vec<Sum>,
    /// The last sums are those of the rows, and nothing uses them.
    pub(super) rows: usize,
    /// For each item, the length of the longest chain of sums that ends in it.
    depths: Vec<u32>,
    /// The operands of the sums at each depth, from 1, with those of the rows last.
    level_sizes: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Sum {
    pub(super) operands: Vec<u32>,
    pub(super) weight: Option<u32>,
}

impl Sum {
    pub(super) fn shape(&self) -> Shape {
        Shape { is_weighted: self.weight.is_some(), arity: self.operands.len() }
    }
}

impl Sums {
    /// Nothing, if a sum uses an item that it may not.
    pub(super) fn new(inputs: usize, sums: Vec<Sum>, rows: usize) -> Option<Self> {
        let inner = sums.len().checked_sub(rows)?;
        let mut depths = vec![0; inputs];
        for sum in &sums[..inner] {
            depths.push(depth(sum, &depths)?);
        }
        if !sums[inner..].iter().all(|sum| depth(sum, &depths).is_some()) {
            return None;
        }
        let last = 1 + depths.iter().max().unwrap_or(&0);
        depths.resize(inputs + sums.len(), last);
        let mut level_sizes = vec![0; last as usize];
        for (sum, &depth) in sums.iter().zip(&depths[inputs..]) {
            level_sizes[depth as usize - 1] += sum.operands.len();
        }
        Some(Self { inputs, sums, rows, depths, level_sizes })
    }

    pub(super) fn items(&self) -> usize {
        self.depths.len()
    }

    /// The items of the rows.
    pub(super) fn outputs(&self) -> std::ops::Range<u32> {
        (self.items() - self.rows) as u32..self.items() as u32
    }

    pub(super) fn sum(&self, item: u32) -> &Sum {
        &self.sums[item as usize - self.inputs]
    }

    pub(super) fn depth(&self, item: u32) -> u32 {
        self.depths[item as usize]
    }

    /// About the most threads that it keeps busy, on slots of this size.
    pub(crate) fn parallelism(&self, slot_bytes: usize) -> usize {
        // A level that is shared takes one task's time, and as much again to hand the tasks out.
        let span = |&size: &usize| match size * slot_bytes < PARALLEL_BYTES {
            true => size,
            false => 2 * TASK_OPERANDS,
        };
        let whole: usize = self.level_sizes.iter().sum();
        whole / self.level_sizes.iter().map(span).sum::<usize>().max(1)
    }

    /// The count of rows. Then for each sum its weight plus 1 or else 0, its arity and its operands.
    pub(crate) fn encode(&self) -> Vec<u64> {
        let mut words = vec![self.rows as u64];
        for Sum { operands, weight } in &self.sums {
            words.push(weight.map_or(0, |weight| u64::from(weight) + 1));
            words.push(operands.len() as u64);
            words.extend(operands.iter().copied().map(u64::from));
        }
        words
    }

    pub(crate) fn decode(words: &[u64], inputs: usize) -> Option<Self> {
        let words: Option<Vec<u32>> = words.iter().map(|&word| word.try_into().ok()).collect();
        let (&rows, mut words) = words.as_deref()?.split_first()?;
        let mut sums = Vec::new();
        while let Some(weight) = words.split_off_first() {
            let arity = *words.split_off_first()? as usize;
            let operands = words.split_off(..arity)?.to_vec();
            sums.push(Sum { operands, weight: weight.checked_sub(1) });
        }
        Self::new(inputs, sums, rows as usize)
    }
}

/// Nothing, if an operand has no depth yet.
fn depth(sum: &Sum, depths: &[u32]) -> Option<u32> {
    let mut operands = sum.operands.iter();
    operands.try_fold(1, |depth, &item| Some(depth.max(1 + depths.get(item as usize)?)))
}
