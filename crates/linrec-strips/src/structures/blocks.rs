//! Edge sets without a cycle. A vertex remembers its tree, by the least slot in it.

use crate::MAX_FRONTIER;
use crate::frontier::{EMPTY, Frontier, Mark, Rule, Slot};

/// The one tree has left the frontier, so nothing may follow.
const COMPLETE: u8 = 1;

pub(super) struct Blocks {
    /// Whether there is one tree only.
    pub(super) is_connected: bool,
}

fn rename(frontier: &mut Frontier, old: Mark, new: Mark) {
    for mark in &mut frontier.marks {
        *mark = if *mark == old { new } else { *mark };
    }
}

impl Rule for Blocks {
    fn enter(&self, frontier: &mut Frontier, slot: Slot, _: u8) -> bool {
        frontier.marks[slot] = slot as Mark;
        frontier.figure != COMPLETE
    }

    fn take(&self, frontier: &mut Frontier, a: Slot, b: Slot) -> bool {
        let trees = [frontier.marks[a], frontier.marks[b]];
        rename(frontier, trees[0].max(trees[1]), trees[0].min(trees[1]));
        trees[0] != trees[1]
    }

    fn settle(&self, frontier: &mut Frontier, slot: Slot, left: usize) -> bool {
        if left > 0 {
            return true;
        }
        let tree = std::mem::replace(&mut frontier.marks[slot], EMPTY);
        match frontier.marks.iter().position(|&mark| mark == tree) {
            Some(least) => rename(frontier, tree, least as Mark),
            None if self.is_connected => {
                frontier.figure = COMPLETE;
                return frontier.marks.iter().all(|&mark| mark == EMPTY);
            }
            None => {}
        }
        true
    }

    fn accepts(&self, figure: u8) -> bool {
        !self.is_connected || figure == COMPLETE
    }

    fn normalise(&self, frontier: &mut Frontier) {
        let mut least = [EMPTY; MAX_FRONTIER];
        for (slot, mark) in (0..).zip(&mut frontier.marks).filter(|(_, mark)| **mark != EMPTY) {
            let known = &mut least[usize::from(*mark)];
            *known = (*known).min(slot);
            *mark = *known;
        }
    }
}
