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
        /// Two columns and the other two, as even permutations.
        const SPLITS: [[usize; 4]; 6] =
            [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 2, 0], [2, 3, 0, 1]];
        let (size, modulus) = (convolver.max_size(), convolver.modulus());
        let sum_of_products = |pairs: &[[&Spectrum; 2]]| {
            let mut sum = vec![0; size];
            convolver.products(pairs, 0, &mut sum);
            sum
        };
        let minors = |first: usize| {
            let [upper, lower] = [&self.0[first], &self.0[first + 1]];
            let negated =
                upper.clone().map(|entry| entry.iter().map(|&c| modulus.neg(c)).collect());
            let [upper, negated, lower] = [upper, &negated, lower]
                .map(|row| row.each_ref().map(|entry| convolver.transform(entry, size)));
            SPLITS.map(|split| {
                let (i, j) = (split[first], split[first + 1]);
                let minor = sum_of_products(&[[&upper[i], &lower[j]], [&negated[j], &lower[i]]]);
                convolver.transform(&minor, size)
            })
        };
        let (upper, lower) = (minors(0), minors(2));
        sum_of_products(&from_fn::<_, 6, _>(|split| [&upper[split], &lower[split]]))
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
