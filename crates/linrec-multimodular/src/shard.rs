//! A share of the batches of primes.

use std::fmt;

/// One of several processes that divide a job's primes between them, and need no contact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 0, count: 1 };

    /// Shard `index` of `count`, counted from 0, if there is one. There may be up to 10 000.
    pub fn new(index: usize, count: usize) -> Option<Self> {
        (index < count && count <= 10_000).then_some(Self { index, count })
    }

    /// Its number, from 0.
    pub fn index(self) -> usize {
        self.index
    }

    /// Its share of the numbers below `end`.
    pub fn share_of(self, end: usize) -> impl Iterator<Item = usize> {
        (self.index..end).step_by(self.count)
    }

    /// How many shards there are.
    pub fn count(self) -> usize {
        self.count
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
