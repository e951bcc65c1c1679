//! The shortest recurrence that several sequences share, after Coppersmith.
//!
//! One sequence needs 2L terms, but m of them only L + L/m each. A *row* is m + 1 polynomials with
//! Σ Fᵢ·Sᵢ + R = 0 as far as the series Sᵢ are known; its *length* is the most of deg Fᵢ and
//! deg R + 1. Of the m + 1 shortest independent rows, m end as true relations while the last grows
//! with every term. The determinant of their F is the common denominator, and L their total length.

mod leaf;

use std::array::from_fn;

use linrec_modular::{Convolver, Kernel, Moduli, Prime};

use crate::halving;
use crate::matrix::Matrix;

/// The count m of sequences.
pub const SEQUENCES: usize = 4;

const ROWS: usize = SEQUENCES + 1;

/// The matrices of two such runs multiply within the smallest transform, and so on up.
const CROSSOVER: usize = 30 * ROWS;

/// The state of the algorithm after some terms of each sequence. More can follow.
#[derive(Clone, Debug)]
pub struct Joint {
    kernel: Kernel,
    prime: Prime,
    position: usize,
    lengths: [usize; ROWS],
    /// `None` stands for the identity.
    rows: Option<Matrix<ROWS, ROWS>>,
}

impl Joint {
    /// The state before any term.
    pub fn new(kernel: Kernel, prime: Prime) -> Self {
        let lengths = from_fn(|row| usize::from(row == SEQUENCES));
        Self { kernel, prime, position: 0, lengths, rows: None }
    }

    /// Takes in the residues that are new, in O(n·log² n). Each sequence starts with all those
    /// given before, and all are equally long. Any that are left out count as zero.
    pub fn advance(&mut self, sequences: &[Vec<u64>]) {
        let start = self.position;
        let end = sequences[0].len();
        if start == end {
            return;
        }
        let zero = vec![0; end];
        let mut one = vec![0; end];
        one[0] = 1;
        let series: [&[u64]; ROWS] = from_fn(|row| {
            &sequences.get(row).unwrap_or(if row == SEQUENCES { &one } else { &zero })[..]
        });
        let known = self.rows.as_ref().map_or(0, Matrix::length);
        let convolver = &Convolver::for_prime(self.kernel, self.prime, known + end - start + 1);
        let moduli = Moduli::of_primes(self.kernel, &[self.prime]);
        let mut solve = |residuals: [&[u64]; ROWS]| {
            halving::solve(convolver, residuals, CROSSOVER, &mut |residuals| {
                moduli.run(leaf::Leaf { residuals, lengths: &mut self.lengths })
            })
        };
        self.rows = Some(match &self.rows {
            None => solve(series),
            Some(rows) => {
                let size = Convolver::size_for(known + (end - start).div_ceil(ROWS));
                let spectra = rows.transform(convolver, size);
                let residuals = spectra.middle_product(convolver, series, start);
                solve(residuals.each_ref().map(Vec::as_slice)).times(convolver, rows, spectra)
            }
        });
        self.position = end;
    }

    /// By how much the longest row exceeds all others: terms that those have predicted.
    pub fn spare(&self) -> usize {
        let [.., second, longest] = self.by_length().map(|row| self.lengths[row]);
        longest - second
    }

    /// c₁ to c_L of the recurrence a(k) = Σ c_j·a(k − j) that the rows but the longest imply,
    /// trailing zeros included. `None` if they imply none, which more terms cure.
    pub fn coefficients(&self) -> Option<Vec<u64>> {
        let [kept @ .., _] = self.by_length();
        let rows = self.rows.as_ref()?;
        let length: usize = kept.iter().map(|&row| self.lengths[row]).sum();
        let square: Matrix<SEQUENCES, SEQUENCES> =
            Matrix(kept.map(|row| from_fn(|column| rows.0[row][column].clone())));
        let determinant =
            square.determinant(&Convolver::for_prime(self.kernel, self.prime, length + 1));
        crate::recurrence(self.prime, &determinant, length)
    }

    fn by_length(&self) -> [usize; ROWS] {
        let mut rows = from_fn(|row| row);
        rows.sort_by_key(|&row| self.lengths[row]);
        rows
    }
}
