//! Sets of vertices. A vertex chooses on entering whether it belongs, and the figure has no edges.

use crate::frontier::{FIRST_PLAIN, Frontier, Mark, Rule, Slot};

const CHOSEN: Mark = FIRST_PLAIN;
/// It is not chosen, and needs nothing more.
const CONTENT: Mark = FIRST_PLAIN + 1;
/// It is not chosen, and still needs a neighbour that is.
const WAITING: Mark = FIRST_PLAIN + 2;

pub(super) struct VertexSets {
    /// Whether no edge may join two chosen vertices.
    pub(super) is_independent: bool,
    /// Whether every other vertex needs a chosen neighbour.
    pub(super) dominates: bool,
}

impl Rule for VertexSets {
    fn choices(&self) -> u8 {
        2
    }

    fn enter(&self, frontier: &mut Frontier, slot: Slot, choice: u8) -> bool {
        frontier.marks[slot] = match choice {
            0 if self.dominates => WAITING,
            0 => CONTENT,
            _ => CHOSEN,
        };
        true
    }

    fn take(&self, _: &mut Frontier, _: Slot, _: Slot) -> bool {
        false
    }

    fn pass(&self, frontier: &mut Frontier, a: Slot, b: Slot) -> bool {
        match [frontier.marks[a], frontier.marks[b]] {
            [CHOSEN, CHOSEN] => return !self.is_independent,
            [CHOSEN, _] => frontier.marks[b] = CONTENT,
            [_, CHOSEN] => frontier.marks[a] = CONTENT,
            _ => {}
        }
        true
    }

    fn settle(&self, frontier: &mut Frontier, slot: Slot, left: usize) -> bool {
        left > 0 || frontier.marks[slot] != WAITING
    }
}
