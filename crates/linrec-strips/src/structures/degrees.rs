//! Edge sets with bounded degrees. A vertex remembers its degree.

use crate::frontier::{FIRST_PLAIN, Frontier, Rule, Slot};

pub(super) struct Degrees {
    pub(super) least: usize,
    pub(super) most: usize,
}

fn degree(frontier: &Frontier, slot: Slot) -> usize {
    usize::from(frontier.marks[slot] - FIRST_PLAIN)
}

impl Rule for Degrees {
    fn enter(&self, frontier: &mut Frontier, slot: Slot, _: u8) -> bool {
        frontier.marks[slot] = FIRST_PLAIN;
        true
    }

    fn take(&self, frontier: &mut Frontier, a: Slot, b: Slot) -> bool {
        frontier.marks[a] += 1;
        frontier.marks[b] += 1;
        degree(frontier, a).max(degree(frontier, b)) <= self.most
    }

    fn settle(&self, frontier: &mut Frontier, slot: Slot, left: usize) -> bool {
        degree(frontier, slot) + left >= self.least
    }
}
