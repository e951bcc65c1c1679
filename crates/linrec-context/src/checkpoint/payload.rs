//! What one record holds.

use std::collections::VecDeque;

/// Lists of words, which are taken out in the order in which they were put in.
#[derive(Debug, Default)]
pub struct Payload(VecDeque<Vec<u64>>);

impl Payload {
    /// Adds a list at the end.
    pub fn push(&mut self, list: Vec<u64>) {
        self.0.push_back(list);
    }

    /// Takes the next list, if there is one.
    pub fn pop(&mut self) -> Option<Vec<u64>> {
        self.0.pop_front()
    }

    /// The count of lists that are left.
    pub fn remaining(&self) -> usize {
        self.0.len()
    }

    pub(super) fn lists(&self) -> impl Iterator<Item = &[u64]> {
        self.0.iter().map(Vec::as_slice)
    }
}

impl FromIterator<Vec<u64>> for Payload {
    fn from_iter<I: IntoIterator<Item = Vec<u64>>>(lists: I) -> Self {
        Self(lists.into_iter().collect())
    }
}

impl IntoIterator for Payload {
    type Item = Vec<u64>;
    type IntoIter = std::collections::vec_deque::IntoIter<Vec<u64>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
