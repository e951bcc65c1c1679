//! Linear combinations of rows of residues.

use crate::{Job, LANES, Lanes, Moduli, SUM_CAPACITY, padded, write};

/// Sets each `output[k]` to Σ weight·row\[k\], for lanes that share one modulus.
///
/// Weights are residues. Entries are residues or any words below 2^50; a short row ends in zeros.
pub fn linear_combination(moduli: &Moduli, rows: &[&[u64]], weights: &[u64], output: &mut [u64]) {
    assert_eq!(rows.len(), weights.len(), "each row has a weight");
    match (rows, weights) {
        (&[a, b], &[x, y]) if moduli.is_simd() => {
            moduli.run(Pair { rows: [a, b], weights: [x, y], output })
        }
        _ => moduli.run(Combination { rows, weights, output }),
    }
}

/// Sets each `values[k]` to factor·values\[k\] + added\[k\], for lanes that share one modulus.
///
/// All are residues. A short `added` ends in zeros.
pub fn multiply_add(moduli: &Moduli, values: &mut [u64], factor: u64, added: &[u64]) {
    moduli.run(MultiplyAdd { values, factor, added });
}

struct MultiplyAdd<'a> {
    values: &'a mut [u64],
    factor: u64,
    added: &'a [u64],
}

impl Job for MultiplyAdd<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let factor = lanes.factor([self.factor; LANES]);
        for at in (0..self.values.len()).step_by(LANES) {
            let product = lanes.mul(lanes.import(padded(self.values, at)), factor);
            let sum = lanes.add(product, lanes.import(padded(self.added, at)));
            write(lanes.export(lanes.narrow(sum)), &mut self.values[at..]);
        }
    }
}

/// For two rows, two products take half as long as a sum and its total.
struct Pair<'a> {
    rows: [&'a [u64]; 2],
    weights: [u64; 2],
    output: &'a mut [u64],
}

impl Job for Pair<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let [a, b] = self.rows;
        let x = lanes.factor([self.weights[0]; LANES]);
        let y = lanes.factor([self.weights[1]; LANES]);
        for at in (0..self.output.len()).step_by(LANES) {
            let first = lanes.mul(lanes.reduce_short(padded(a, at)), x);
            let second = lanes.mul(lanes.reduce_short(padded(b, at)), y);
            write(lanes.export(lanes.narrow(lanes.add(first, second))), &mut self.output[at..]);
        }
    }
}

struct Combination<'a> {
    rows: &'a [&'a [u64]],
    weights: &'a [u64],
    output: &'a mut [u64],
}

impl Job for Combination<'_> {
    type Output = ();

    /// Two vectors at a time, to hide the multiplier's latency.
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        for (index, output) in self.output.chunks_mut(2 * LANES).enumerate() {
            let at = 2 * LANES * index;
            let mut totals = [lanes.zero(); 2];
            for (rows, weights) in
                self.rows.chunks(SUM_CAPACITY).zip(self.weights.chunks(SUM_CAPACITY))
            {
                let mut sums = [lanes.empty_sum(); 2];
                for (row, &weight) in rows.iter().zip(weights) {
                    let weight = lanes.import([weight; LANES]);
                    let (first, second) = match row.get(at..at + 2 * LANES) {
                        Some(whole) => {
                            (lanes.import(padded(whole, 0)), lanes.import(padded(whole, LANES)))
                        }
                        None => {
                            (lanes.import(padded(row, at)), lanes.import(padded(row, at + LANES)))
                        }
                    };
                    sums = [
                        lanes.accumulate(sums[0], first, weight),
                        lanes.accumulate(sums[1], second, weight),
                    ];
                }
                for half in 0..2 {
                    totals[half] = lanes.narrow(lanes.add(totals[half], lanes.total(sums[half])));
                }
            }
            for (output, total) in output.chunks_mut(LANES).zip(totals) {
                write(lanes.export(total), output);
            }
        }
    }
}
