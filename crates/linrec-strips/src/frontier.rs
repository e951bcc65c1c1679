//! What the search remembers of a partial figure, and the rule that changes it.

use crate::MAX_FRONTIER;

/// A vertex's place in a frontier.
pub(crate) type Slot = usize;

/// What a vertex remembers. Below [`FIRST_PLAIN`] it names a slot, and moves with that slot.
pub(crate) type Mark = u8;

/// The first of the marks whose meaning is the rule's own.
pub(crate) const FIRST_PLAIN: Mark = MAX_FRONTIER as Mark;

/// The mark of a slot that holds no vertex.
pub(crate) const EMPTY: Mark = Mark::MAX;

/// The vertices that still have edges to decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Frontier<Marks: ?Sized = [Mark]> {
    /// What the rule remembers of the figure as a whole. It starts at 0.
    pub(crate) figure: u8,
    pub(crate) marks: Marks,
}

impl<const SLOTS: usize> Frontier<[Mark; SLOTS]> {
    pub(crate) const START: Self = Self { figure: 0, marks: [EMPTY; SLOTS] };

    /// The vertex of each slot goes to that slot's target.
    pub(crate) fn moved(&self, targets: &[Mark], rule: &dyn Rule) -> Self {
        let mut moved = Self { figure: self.figure, ..Self::START };
        for (&mark, &target) in self.marks.iter().zip(targets) {
            if mark != EMPTY {
                moved.marks[usize::from(target)] =
                    if mark < FIRST_PLAIN { targets[usize::from(mark)] } else { mark };
            }
        }
        rule.normalise(&mut moved);
        moved
    }
}

/// A structure, as what happens to the marks. A method that returns `false` says that no figure
/// goes on this way.
///
/// The search brings in each vertex, decides each edge once, and lets each vertex leave after its
/// last edge. A rule must treat all slots alike.
pub(crate) trait Rule: Sync {
    /// The ways in which a vertex can enter.
    fn choices(&self) -> u8 {
        1
    }

    /// Gives a new vertex its mark, in one of those ways.
    fn enter(&self, frontier: &mut Frontier, slot: Slot, choice: u8) -> bool;

    /// The figure has this edge. For a loop, the two slots are one.
    fn take(&self, frontier: &mut Frontier, a: Slot, b: Slot) -> bool;

    /// The graph has this edge, and the figure does not.
    fn pass(&self, _frontier: &mut Frontier, _a: Slot, _b: Slot) -> bool {
        true
    }

    /// A vertex has at most this many ends of edges left. A rule may give up early here, or make
    /// marks equal that have the same future. With none left the vertex leaves: its slot is
    /// emptied next, so no other mark may still name it.
    fn settle(&self, frontier: &mut Frontier, slot: Slot, left: usize) -> bool;

    /// Whether the figure counts, once every vertex has left.
    fn accepts(&self, _figure: u8) -> bool {
        true
    }

    /// Restores a normal form after the vertices have changed slots.
    fn normalise(&self, _frontier: &mut Frontier) {}
}
