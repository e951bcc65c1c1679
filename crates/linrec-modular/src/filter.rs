//! One polynomial applied to many long sequences: the middle product, in partitions.

use std::collections::VecDeque;

use crate::{Convolver, Kernel, Prime, Spectrum};

/// The polynomial is cut into at most this many parts. More parts mean smaller transforms, which
/// stay in the cache and waste less on padding, but more pointwise products.
const PARTS: usize = 6;

/// A polynomial q of degree d, ready to give Σ q\[j\]·a\[k − j\] for each k ≥ d of any sequence a.
#[derive(Clone, Debug)]
pub struct Filter {
    convolver: Convolver,
    degree: usize,
    parts: Vec<Spectrum>,
}

impl Filter {
    /// For a polynomial with at least one coefficient. Leading zeros count towards its degree.
    pub fn new(kernel: Kernel, prime: Prime, polynomial: &[u64]) -> Self {
        let size = Convolver::size_for(2 * polynomial.len().div_ceil(PARTS));
        let convolver = Convolver::for_prime(kernel, prime, size);
        let parts =
            polynomial.chunks(size / 2).map(|part| convolver.transform(part, size)).collect();
        Self { convolver, degree: polynomial.len() - 1, parts }
    }

    /// The sums for k from d to the end, in O(n·log d). Runs of zeros cost almost nothing.
    pub fn apply(&self, sequence: &[u64]) -> Vec<u64> {
        let step = self.convolver.max_size() / 2;
        let mut sums = vec![0; sequence.len().saturating_sub(self.degree)];
        // The windows that the parts meet, newest first. Each overlaps the next by half.
        let older =
            (1..self.parts.len()).map(|age| self.window(sequence, self.degree + step - age * step));
        let mut windows: VecDeque<Option<Spectrum>> = older.collect();
        for (index, sums) in sums.chunks_mut(step).enumerate() {
            windows.push_front(self.window(sequence, self.degree + (index + 1) * step));
            let pairs = self
                .parts
                .iter()
                .zip(&windows)
                .filter_map(|(part, window)| Some([part, window.as_ref()?]));
            self.convolver.products(&pairs.collect::<Vec<_>>(), step, sums);
            windows.pop_back();
        }
        sums
    }

    /// The transform of the entries just before `end`, unless all are zero.
    fn window(&self, sequence: &[u64], end: usize) -> Option<Spectrum> {
        let size = self.convolver.max_size();
        let entries = sequence.get(end.saturating_sub(size)..end.min(sequence.len()))?;
        if entries.rchunks(64).all(|run| run.iter().fold(0, |bits, entry| bits | entry) == 0) {
            return None;
        }
        Some(match size.saturating_sub(end) {
            0 => self.convolver.transform(entries, size),
            missing => self.convolver.transform(&[&vec![0; missing], entries].concat(), size),
        })
    }
}
