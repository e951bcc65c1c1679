//! Inner loops on residues of one modulus that stay in the kernel's own form between the calls.

use crate::{Job, LANES, Lanes, SUM_CAPACITY, Words, padded};

/// From residues to vectors, with a last one of zeros.
pub struct Import<'a>(pub &'a [u64]);

impl Job for Import<'_> {
    type Output = Vec<Words>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<Words> {
        let mut vectors = vec![[0; LANES]; self.0.len().div_ceil(LANES) + 1];
        for (index, vector) in vectors.iter_mut().enumerate() {
            *vector = lanes.store(lanes.import(padded(self.0, index * LANES)));
        }
        vectors
    }
}

/// The residue of one word.
pub struct Export(pub u64);

impl Job for Export {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> u64 {
        lanes.export(lanes.load([self.0; LANES]))[0]
    }
}

/// For each lane, the sum of each vector times the cells at its position.
pub struct Dot<'a> {
    /// Stored values.
    pub vectors: &'a [Words],
    /// For each vector, the index of the first of its eight cells.
    pub positions: &'a [usize],
    /// Stored values, and then enough zeros for the last position.
    pub cells: &'a [u64],
}

impl Job for Dot<'_> {
    type Output = Words;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Words {
        let mut total = lanes.zero();
        for (vectors, positions) in
            self.vectors.chunks(SUM_CAPACITY).zip(self.positions.chunks(SUM_CAPACITY))
        {
            let mut sum = lanes.empty_sum();
            for (&vector, &position) in vectors.iter().zip(positions) {
                let cells = self.cells[position..].first_chunk().expect("zeros follow the cells");
                sum = lanes.accumulate(sum, lanes.load(vector), lanes.load(*cells));
            }
            total = lanes.narrow(lanes.add(total, lanes.total(sum)));
        }
        lanes.export(total)
    }
}

/// Adds a residue times each run of vectors to the words from the run's index on.
pub struct AddMultiple<'a> {
    /// Stored values.
    pub sum: &'a mut [u64],
    /// A residue.
    pub factor: u64,
    /// An index into the sum, and stored values.
    pub runs: &'a [(usize, &'a [Words])],
}

impl Job for AddMultiple<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let factor = lanes.factor([self.factor; LANES]);
        for &(first, terms) in self.runs {
            let sums = &mut self.sum[first..].as_chunks_mut().0[..terms.len()];
            for (sum, &term) in sums.iter_mut().zip(terms) {
                let product = lanes.mul(lanes.load(term), factor);
                *sum = lanes.store(lanes.narrow(lanes.add(lanes.load(*sum), product)));
            }
        }
    }
}
