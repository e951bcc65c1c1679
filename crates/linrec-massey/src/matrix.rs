//! Small matrices of polynomials, multiplied through their transforms.

use std::array::from_fn;

use linrec_modular::{Convolver, Spectrum, trimmed};

/// Residues, lowest degree first.
pub(crate) type Polynomial = Vec<u64>;

#[derive(Clone, Debug)]
pub(crate) struct Matrix<const ROWS: usize, const COLUMNS: usize>(
    pub(crate) [[Polynomial; COLUMNS]; ROWS],
);

/// The transforms of a matrix's entries.
pub(crate) struct Spectra<const ROWS: usize, const COLUMNS: usize> {
    entries: [[Spectrum; COLUMNS]; ROWS],
    length: usize,
}

impl<const ROWS: usize, const COLUMNS: usize> Matrix<ROWS, COLUMNS> {
    /// The coefficients of the longest entry.
    pub(crate) fn length(&self) -> usize {
        self.0.as_flattened().iter().map(Vec::len).max().unwrap_or(0)
    }

    pub(crate) fn transform(&self, convolver: &Convolver, size: usize) -> Spectra<ROWS, COLUMNS> {
        let entries =
            from_fn(|row| from_fn(|column| convolver.transform(&self.0[row][column], size)));
        Spectra { entries, length: self.length() }
    }

    /// The product with `right`, whose transforms are used again if they are large enough.
    pub(crate) fn times<const WIDTH: usize>(
        &self,
        convolver: &Convolver,
        right: &Matrix<COLUMNS, WIDTH>,
        mut spectra: Spectra<COLUMNS, WIDTH>,
    ) -> Matrix<ROWS, WIDTH> {
        let length = self.length() + right.length() - 1;
        if spectra.size() < length {
            spectra = right.transform(convolver, Convolver::size_for(length));
        }
        let left = self.transform(convolver, spectra.size());
        let entry = |row: usize, column: usize| {
            let pairs: [_; COLUMNS] =
                from_fn(|i| [&left.entries[row][i], &spectra.entries[i][column]]);
            let mut product = vec![0; length];
            convolver.products(&pairs, 0, &mut product);
            trimmed(product)
        };
        Matrix(from_fn(|row| from_fn(|column| entry(row, column))))
    }
}

impl<const ROWS: usize, const COLUMNS: usize> Spectra<ROWS, COLUMNS> {
    fn size(&self) -> usize {
        self.entries[0][0].size()
    }

    /// The product with a column of equally long series, from x^`start` to their end.
    pub(crate) fn middle_product(
        &self,
        convolver: &Convolver,
        column: [&[u64]; COLUMNS],
        start: usize,
    ) -> [Polynomial; ROWS] {
        let (size, end) = (self.size(), column[0].len());
        let mut rows = from_fn(|_| vec![0; end - start]);
        // In each window the cyclic product wraps onto the first `length − 1` coefficients only.
        let step = size + 1 - self.length;
        for first in (start..end).step_by(step) {
            let window = (first + 1).saturating_sub(self.length)..end.min(first + step);
            let series = column.map(|series| convolver.transform(&series[window.clone()], size));
            for (row, entries) in rows.iter_mut().zip(&self.entries) {
                let pairs: [_; COLUMNS] = from_fn(|i| [&entries[i], &series[i]]);
                convolver.products(
                    &pairs,
                    first - window.start,
                    &mut row[first - start..window.end - start],
                );
            }
        }
        rows
    }
}
