//! Some pivot rows, packed so that clearing their columns in other rows is one matrix product.

use std::ops::Range;

use crate::{Job, LANES, Lanes, Moduli, PackedRows, SUM_CAPACITY, padded, write};

/// Rows that are 1 in their own pivot's column and 0 in each other's.
pub(crate) struct Panel<'a> {
    moduli: &'a Moduli,
    pivots: Vec<usize>,
    /// Outside these, all the rows are zero.
    columns: Range<usize>,
    rows: PackedRows,
}

impl<'a> Panel<'a> {
    /// Of those rows that have a pivot.
    pub(crate) fn new(moduli: &'a Moduli, rows: &[Vec<u64>], pivots: &[Option<usize>]) -> Self {
        let (rows, pivots): (Vec<_>, Vec<_>) =
            rows.iter().zip(pivots).filter_map(|(row, pivot)| Some((&row[..], (*pivot)?))).unzip();
        assert!(rows.len() <= SUM_CAPACITY);
        let last = rows.iter().filter_map(|row| row.iter().rposition(|&entry| entry != 0)).max();
        let columns = pivots.iter().copied().min().unwrap_or(0)..last.map_or(0, |last| last + 1);
        Self { moduli, pivots, rows: PackedRows::new(moduli, &rows, columns.clone()), columns }
    }

    /// Subtracts from each row the combination that makes it zero in the pivots' columns. The
    /// other columns before `first` may be left out.
    pub(crate) fn clear(&self, rows: &mut [Vec<u64>], first: usize) {
        let is_touched = |row: &&mut Vec<u64>| self.pivots.iter().any(|&column| row[column] != 0);
        let rows: Vec<_> = rows.iter_mut().filter(is_touched).collect();
        if !rows.is_empty() {
            self.moduli.run(Clear { panel: self, rows, first });
        }
    }
}

struct Clear<'a> {
    panel: &'a Panel<'a>,
    rows: Vec<&'a mut Vec<u64>>,
    first: usize,
}

impl Job for Clear<'_> {
    type Output = ();

    /// Eight columns of the panel stay in the first-level cache for all the rows.
    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        let Panel { pivots, columns, rows, .. } = self.panel;
        let mut weights = Vec::with_capacity(self.rows.len() * pivots.len());
        for row in &self.rows {
            for &column in pivots {
                weights.push(lanes.store(lanes.import([row[column]; LANES]))[0]);
            }
        }
        let strips = columns.clone().step_by(LANES).zip(rows.strips());
        for (column, blocks) in strips.skip_while(|(column, _)| column + LANES <= self.first) {
            for (row, weights) in self.rows.iter_mut().zip(weights.chunks(pivots.len())) {
                let multiple = lanes.total(lanes.dot(weights, blocks));
                let rest = lanes.sub(lanes.import(padded(row, column)), multiple);
                write(lanes.export(lanes.narrow(rest)), &mut row[column..]);
            }
        }
        for row in &mut self.rows {
            pivots.iter().for_each(|&column| row[column] = 0);
        }
    }
}
