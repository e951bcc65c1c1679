//! A transfer matrix with its start and accept vectors.

use linrec_integer::big;
use num_bigint::BigInt;

use crate::{Entry, Rows};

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
        self.factors.iter().map(Rows::entries).sum()
    }

    /// Feeds lists of words that hold the automaton, as to a hash or a record.
    pub fn encode(&self, add: &mut dyn FnMut(&[u64])) {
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

    /// The reverse of [`Self::encode`], if the lists are those of an automaton.
    pub fn decode(mut lists: impl Iterator<Item = Vec<u64>>) -> Option<Self> {
        let mut numbers = || {
            let count = *lists.next()?.first()?;
            (0..count).map(|_| big::from_signed_words(&lists.next()?)).collect::<Option<Vec<_>>>()
        };
        let weights = numbers()?;
        let start = numbers()?;
        let accept = numbers()?;
        let entry = |word: u64| Entry { column: (word >> 32) as u32, weight: word as u32 };
        let mut factors = Vec::new();
        while let Some(heading) = lists.next() {
            let mut factor = Rows::default();
            for _ in 0..*heading.first()? {
                factor.push(lists.next()?.into_iter().map(entry));
            }
            factors.push(factor);
        }
        Some(Self { weights, factors, start, accept }).filter(Self::is_well_formed)
    }

    fn is_well_formed(&self) -> bool {
        let fits = |(factor, next): (&Rows, &Rows)| {
            factor.iter().all(|row| {
                row.is_sorted_by(|a, b| a.column < b.column)
                    && row.last().is_none_or(|last| (last.column as usize) < next.count())
                    && row.iter().all(|entry| (entry.weight as usize) < self.weights.len())
            })
        };
        self.weights.first() == Some(&1.into())
            && self.factors.first().is_some_and(|first| first.count() == self.states())
            && self.accept.len() == self.states()
            && self.factors.iter().zip(self.factors.iter().cycle().skip(1)).all(fits)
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
