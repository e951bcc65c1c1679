//! Gaussian elimination modulo a prime, a panel of rows at a time.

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
        for start in (0..rows.len()).step_by(PANEL) {
            report(start)?;
            let (above, rest) = rows.split_at_mut(start);
            let (panel, below) = rest.split_at_mut(PANEL.min(rest.len()));
            let own = field.reduce_panel(panel);
            let panel = Panel::new(&field.moduli, panel, &own);
            let above = if self == Self::Reduced { above } else { &mut [] };
            let runs = above.par_chunks_mut(RUN).chain(below.par_chunks_mut(RUN));
            runs.for_each(|rows| panel.clear(rows));
            pivots.extend(own);
        }
        Ok(pivots)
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
        Panel::new(&self.moduli, first, &pivots).clear(second);
        let later = self.reduce_panel(second);
        Panel::new(&self.moduli, second, &later).clear(first);
        pivots.extend(later);
        pivots
    }
}
