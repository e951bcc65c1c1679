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

impl Matrix<4, 4> {
    /// By Laplace's expansion along the first two rows. The degrees of the rows must sum to less
    /// than the convolver's size, which is the size of every product.
    pub(crate) fn determinant(&self, convolver: &Convolver) -> Polynomial {
        let upper = self.minors(convolver, 0);
        let lower = self.minors(convolver, 2);
        let pairs: [_; SPLITS.len()] = from_fn(|split| [&upper[split], &lower[split]]);
        sum_of_products(convolver, &pairs)
    }

    /// The transforms of the minors of row `first` and the next, in their columns of each split.
    fn minors(&self, convolver: &Convolver, first: usize) -> [Spectrum; SPLITS.len()] {
        let transform = |entry: &Polynomial| convolver.transform(entry, convolver.max_size());
        let upper = self.0[first].each_ref().map(transform);
        let negated = self.0[first].each_ref().map(|entry| transform(&negative(convolver, entry)));
        let lower = self.0[first + 1].each_ref().map(transform);
        SPLITS.map(|split| {
            let i = split[first];
            let j = split[first + 1];
            transform(&sum_of_products(
                convolver,
                &[[&upper[i], &lower[j]], [&negated[j], &lower[i]]],
            ))
        })
    }
}

/// Each way to choose two of four columns, and then the other two, as an even permutation.
const SPLITS: [[usize; 4]; 6] =
    [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 2, 0], [2, 3, 0, 1]];

fn negative(convolver: &Convolver, polynomial: &[u64]) -> Polynomial {
    polynomial.iter().map(|&coefficient| convolver.modulus().neg(coefficient)).collect()
}

/// For transforms of the convolver's full size.
fn sum_of_products(convolver: &Convolver, pairs: &[[&Spectrum; 2]]) -> Polynomial {
    let mut sum = vec![0; convolver.max_size()];
    convolver.products(pairs, 0, &mut sum);
    sum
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
        let size = self.size();
        let end = column[0].len();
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
