//! Gaussian elimination modulo a prime, a panel of rows at a time.

use std::ops::Range;

use rayon::prelude::*;

use crate::{Kernel, Moduli, Prime, linear_combination};

/// The pivot rows that are applied together. They stay in a core's cache meanwhile.
const PANEL: usize = 48;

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
            let basis = Basis::new(panel, &own);
            let above = if self == Self::Reduced { above } else { &mut [] };
            above.par_iter_mut().chain(below).for_each(|row| field.subtract(&basis, row));
            pivots.extend(own);
        }
        Ok(pivots)
    }
}

/// Rows that are 1 in their own pivot's column and 0 in each other's, cut to where any is not 0.
struct Basis<'a> {
    rows: Vec<&'a [u64]>,
    pivots: Vec<usize>,
    columns: Range<usize>,
}

impl<'a> Basis<'a> {
    fn new(rows: &'a [Vec<u64>], pivots: &[Option<usize>]) -> Self {
        let (rows, pivots): (Vec<_>, Vec<_>) =
            rows.iter().zip(pivots).filter_map(|(row, pivot)| Some((row, (*pivot)?))).unzip();
        let end = rows
            .iter()
            .filter_map(|row| row.iter().rposition(|&entry| entry != 0))
            .max()
            .map_or(0, |last| last + 1);
        let columns = pivots.iter().copied().min().unwrap_or(0)..end;
        Self { rows: rows.into_iter().map(|row| &row[columns.clone()]).collect(), pivots, columns }
    }
}

struct Field {
    prime: Prime,
    moduli: Moduli,
}

impl Field {
    /// Clears the basis's pivot columns in a row.
    fn subtract(&self, basis: &Basis<'_>, row: &mut [u64]) {
        let mut weights: Vec<u64> =
            basis.pivots.iter().map(|&column| self.prime.neg(row[column])).collect();
        if weights.iter().any(|&weight| weight != 0) {
            let old = row[basis.columns.clone()].to_vec();
            weights.push(1);
            linear_combination(
                &self.moduli,
                &[&basis.rows[..], &[&old]].concat(),
                &weights,
                &mut row[basis.columns.clone()],
            );
        }
    }

    /// Brings a few rows to reduced form, by halves.
    fn reduce_panel(&self, rows: &mut [Vec<u64>]) -> Vec<Option<usize>> {
        if let [row] = rows {
            let pivot = row.iter().position(|&entry| entry != 0);
            if let Some(inverse) = pivot.and_then(|column| self.prime.inverse(row[column])) {
                let old = row.clone();
                linear_combination(&self.moduli, &[&old], &[inverse], row);
            }
            return vec![pivot];
        }
        let (first, second) = rows.split_at_mut(rows.len() / 2);
        let mut pivots = self.reduce_panel(first);
        let basis = Basis::new(first, &pivots);
        second.iter_mut().for_each(|row| self.subtract(&basis, row));
        let later = self.reduce_panel(second);
        let basis = Basis::new(second, &later);
        first.iter_mut().for_each(|row| self.subtract(&basis, row));
        pivots.extend(later);
        pivots
    }
}
