//! Gaussian elimination modulo a prime, a panel of rows at a time.

use std::ops::Range;

use rayon::prelude::*;

use crate::panel::Panel;
use crate::{Kernel, Moduli, Prime, multiply_add};

/// The pivot rows that are applied together.
const PANEL: usize = 64;

/// The rows of one task.
const RUN: usize = 16;

/// How far to eliminate. Rows keep their places, and each pivot becomes 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elimination {
    /// Clear each pivot's column in the later rows.
    Echelon,
    /// Clear it in all other rows.
    Reduced,
    /// [`Self::Echelon`] for a symmetric matrix. What is left of it stays symmetric while the
    /// pivots of each panel lie in its own square, and so long only its upper triangle is computed.
    Symmetric,
}

impl Elimination {
    /// The column of each row's pivot: its first entry that is not zero once the earlier rows have
    /// been subtracted. Cubic, on all threads. `report` is told the rows done, and may stop it.
    pub fn run<E>(
        self,
        kernel: Kernel,
        prime: Prime,
        rows: &mut [Vec<u64>],
        report: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Vec<Option<usize>>, E> {
        let field = Field { prime, moduli: Moduli::of_primes(kernel, &[prime]) };
        let mut pivots = Vec::with_capacity(rows.len());
        let mut is_upper = self == Self::Symmetric;
        for start in (0..rows.len()).step_by(PANEL) {
            report(start)?;
            let end = rows.len().min(start + PANEL);
            if is_upper {
                mirror(rows, start..end);
            }
            let own = field.reduce_panel(&mut rows[start..end]);
            if is_upper && !own.iter().all(|pivot| pivot.is_some_and(|column| column < end)) {
                mirror(rows, end..rows.len());
                is_upper = false;
            }
            let panel = Panel::new(&field.moduli, &rows[start..end], &own);
            if self == Self::Reduced {
                rows[..start].par_chunks_mut(RUN).for_each(|rows| panel.clear(rows, 0));
            }
            rows[end..].par_chunks_mut(RUN).enumerate().for_each(|(run, rows)| {
                panel.clear(rows, if is_upper { end + run * RUN } else { 0 });
            });
            pivots.extend(own);
        }
        Ok(pivots)
    }
}

/// Sets these columns below the diagonal from their rows.
fn mirror(rows: &mut [Vec<u64>], columns: Range<usize>) {
    for index in columns.start..rows.len() {
        let (above, rest) = rows.split_at_mut(index);
        for (entry, row) in rest[0][columns.clone()].iter_mut().zip(&above[columns.start..]) {
            *entry = row[index];
        }
    }
}

struct Field {
    prime: Prime,
    moduli: Moduli,
}

impl Field {
    /// Brings a few rows to reduced form, by halves.
    fn reduce_panel(&self, rows: &mut [Vec<u64>]) -> Vec<Option<usize>> {
        if let [row] = rows {
            let pivot = row.iter().position(|&entry| entry != 0);
            if let Some(inverse) = pivot.and_then(|column| self.prime.inverse(row[column])) {
                multiply_add(&self.moduli, row, inverse, &[]);
            }
            return vec![pivot];
        }
        let (first, second) = rows.split_at_mut(rows.len() / 2);
        let mut pivots = self.reduce_panel(first);
        Panel::new(&self.moduli, first, &pivots).clear(second, 0);
        let later = self.reduce_panel(second);
        Panel::new(&self.moduli, second, &later).clear(first, 0);
        pivots.extend(later);
        pivots
    }
}
