//! A transfer matrix with its start and accept vectors.

use linrec_integer::big;
use num_bigint::BigInt;

/// An entry of a row that is not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// Its column.
    pub column: u32,
    /// In an [`Automaton`], the position of its value among the weights.
    pub weight: u32,
}

/// A sparse matrix. A row names each column at most once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rows {
    ends: Vec<usize>,
    entries: Vec<Entry>,
}

impl Rows {
    /// Appends a row.
    pub fn push(&mut self, row: impl IntoIterator<Item = Entry>) {
        self.entries.extend(row);
        self.ends.push(self.entries.len());
    }

    /// The count of rows.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// One row.
    #[inline]
    pub fn row(&self, index: usize) -> &[Entry] {
        &self.entries[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    /// Every row in turn.
    pub fn iter(&self) -> impl Iterator<Item = &[Entry]> {
        (0..self.count()).map(|index| self.row(index))
    }

    /// The entries of all rows.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The transpose of a square matrix.
    pub fn transposed(&self) -> Self {
        // Each column's count of entries, then where it starts, and at last where it ends.
        let mut ends = vec![0; self.count()];
        self.entries.iter().for_each(|entry| ends[entry.column as usize] += 1);
        let mut start = 0;
        for end in &mut ends {
            start += std::mem::replace(end, start);
        }
        let mut entries = self.entries.clone();
        for (column, row) in (0..).zip(self.iter()) {
            for entry in row {
                let end = &mut ends[entry.column as usize];
                entries[*end] = Entry { column, weight: entry.weight };
                *end += 1;
            }
        }
        Self { ends, entries }
    }
}

/// The sequence a(k) = startᵀ·Tᵏ·accept, from k = 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// The values that entries refer to. The first is 1.
    pub weights: Vec<BigInt>,
    /// T is their product. Each has as many columns as the next has rows, and the last as the first.
    pub factors: Vec<Rows>,
    /// An entry for each row of the first factor.
    pub start: Vec<BigInt>,
    /// The same.
    pub accept: Vec<BigInt>,
}

impl Automaton {
    /// The size of T.
    pub fn states(&self) -> usize {
        self.start.len()
    }

    /// The entries of all factors.
    pub fn entries(&self) -> usize {
        self.factors.iter().map(|factor| factor.entries().len()).sum()
    }

    /// Feeds lists of words that identify the automaton, as to a hash.
    pub fn identify(&self, add: &mut dyn FnMut(&[u64])) {
        for values in [&self.weights, &self.start, &self.accept] {
            add(&[values.len() as u64]);
            values.iter().for_each(|value| add(&big::to_signed_words(value)));
        }
        for factor in &self.factors {
            add(&[factor.count() as u64]);
            for row in factor.iter() {
                add(&row
                    .iter()
                    .map(|entry| u64::from(entry.column) << 32 | u64::from(entry.weight))
                    .collect::<Vec<_>>());
            }
        }
    }

    /// T·vector, by plain arithmetic: the reference for the circuits.
    pub fn apply(&self, vector: &[BigInt]) -> Vec<BigInt> {
        self.factors.iter().rfold(vector.to_vec(), |vector, factor| {
            let product = |entry: &Entry| {
                &self.weights[entry.weight as usize] * &vector[entry.column as usize]
            };
            factor.iter().map(|row| row.iter().map(product).sum()).collect()
        })
    }
}
