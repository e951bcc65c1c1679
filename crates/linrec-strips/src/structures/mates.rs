//! One cycle or one path. It grows as several pieces, and a vertex at one end of a piece
//! remembers the other end: its mate.
//!
//! A vertex chooses on entering whether the whole path ends at it. If so it starts with one edge,
//! to an imaginary vertex outside, and from then on needs exactly one more.

use crate::frontier::{EMPTY, FIRST_PLAIN, Frontier, Mark, Rule, Slot};

/// It has no edge yet.
const FREE: Mark = FIRST_PLAIN;
/// It takes no further edge.
const DONE: Mark = FIRST_PLAIN + 1;
/// It ends a piece whose other end is outside.
const OUTSIDE: Mark = FIRST_PLAIN + 2;

/// Until the figure is complete, it remembers how many of the path's two ends are chosen.
const BOTH_ENDS: u8 = 2;
const COMPLETE: u8 = 3;

#[derive(PartialEq, Eq)]
pub(super) enum Shape {
    Cycle,
    Path,
}

pub(super) struct Mates {
    pub(super) shape: Shape,
    /// Whether it passes through every vertex.
    pub(super) spans: bool,
}

impl Mates {
    /// No other piece may be left, and no vertex that must still be visited.
    fn complete(&self, frontier: &mut Frontier) -> bool {
        frontier.figure = COMPLETE;
        for mark in &mut frontier.marks {
            match *mark {
                EMPTY | DONE => {}
                FREE if !self.spans => *mark = DONE,
                _ => return false,
            }
        }
        true
    }
}

/// The other end of a vertex's piece. A free vertex is a piece by itself.
fn mate(frontier: &Frontier, slot: Slot) -> Mark {
    match frontier.marks[slot] {
        FREE => slot as Mark,
        mark => mark,
    }
}

impl Rule for Mates {
    fn choices(&self) -> u8 {
        if self.shape == Shape::Path { 2 } else { 1 }
    }

    fn enter(&self, frontier: &mut Frontier, slot: Slot, choice: u8) -> bool {
        let ends_path = choice == 1;
        if frontier.figure == COMPLETE {
            frontier.marks[slot] = DONE;
            return !self.spans && !ends_path;
        }
        frontier.marks[slot] = if ends_path { OUTSIDE } else { FREE };
        frontier.figure += u8::from(ends_path);
        frontier.figure <= BOTH_ENDS
    }

    fn take(&self, frontier: &mut Frontier, a: Slot, b: Slot) -> bool {
        let far_a = mate(frontier, a);
        let far_b = mate(frontier, b);
        // A loop is two edges' worth.
        if far_a == DONE || far_b == DONE || (a == b && frontier.marks[a] != FREE) {
            return false;
        }
        frontier.marks[a] = DONE;
        frontier.marks[b] = DONE;
        if usize::from(far_a) == b {
            return self.shape == Shape::Cycle && self.complete(frontier);
        }
        if far_a == OUTSIDE && far_b == OUTSIDE {
            return self.complete(frontier);
        }
        for (end, other) in [(far_a, far_b), (far_b, far_a)] {
            if end != OUTSIDE {
                frontier.marks[usize::from(end)] = other;
            }
        }
        true
    }

    fn settle(&self, frontier: &mut Frontier, slot: Slot, left: usize) -> bool {
        match frontier.marks[slot] {
            FREE if left < 2 => {
                frontier.marks[slot] = DONE;
                !self.spans
            }
            FREE | DONE => true,
            _ => left > 0,
        }
    }

    fn accepts(&self, figure: u8) -> bool {
        figure == COMPLETE
    }
}
