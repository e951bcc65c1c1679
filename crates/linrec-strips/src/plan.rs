//! From a column's graph to the operations that add one column, and those that end the strip.
//!
//! A new column brings its edges to earlier columns and within itself. So an open strip can end
//! anywhere, with its frontier simply leaving. A closed strip keeps its first columns in the
//! frontier, and ends with the edges that pass the last column, taken modulo n.

use crate::frontier::{EMPTY, Mark, Slot};
use crate::symmetry::Symmetries;
use crate::{Column, Edge};

/// One end of an edge, after that edge is decided.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub(crate) slot: Slot,
    /// The ends of edges that the vertex has left, at most. With none, it leaves.
    pub(crate) left: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Enter(End),
    Decide(End, End),
    Leave(Slot),
    /// Adds up the ways of equal frontiers.
    Merge,
}

/// What to do after some count of columns.
pub(crate) struct Stage {
    /// Adds a column.
    pub(crate) step: Vec<Operation>,
    /// For each slot after that, the one in which the next stage expects its vertex.
    pub(crate) targets: Vec<Mark>,
    /// Ends the strip.
    pub(crate) finish: Vec<Operation>,
    /// For each symmetry of the column, the target of each slot.
    pub(crate) symmetries: Vec<Vec<Mark>>,
}

/// The stages after 0, 1, 2, … columns. The last serves every longer strip too.
pub(crate) struct Plan {
    pub(crate) stages: Vec<Stage>,
    /// Whether the stages' symmetries are all that there are.
    pub(crate) has_every_symmetry: bool,
}

impl Plan {
    pub(crate) fn new(column: &Column) -> Self {
        // From here on every edge back exists, and the first columns are not among the last.
        let steady = column.reach() * if column.is_closed { 2 } else { 1 };
        let symmetries = Symmetries::of(column);
        let stages = (0..=steady).map(|length| Stage::new(column, length, &symmetries)).collect();
        Self { stages, has_every_symmetry: symmetries.is_whole_group }
    }

    /// The most vertices in the frontier at once.
    pub(crate) fn slots(&self) -> usize {
        self.stages.iter().map(|stage| stage.targets.len()).max().unwrap_or(0)
    }
}

impl Stage {
    fn new(column: &Column, length: usize, symmetries: &Symmetries) -> Self {
        let before = waiting(column, length);
        let after = waiting(column, length + 1);
        let mut step = Writer::new(&before);
        step.add_column(column, length);
        let mut finish = Writer::new(&before);
        finish.end_strip(column, length);

        let slot_after =
            |held: &Option<Held>| held.map_or(EMPTY, |held| slot_of(held.vertex, &after));
        let slots_under = |rows: &Vec<usize>| {
            let image = |held: &Held| Vertex { row: rows[held.vertex.row], ..held.vertex };
            before.iter().map(|held| slot_of(image(held), &before)).collect()
        };
        Self {
            targets: step.slots.iter().map(slot_after).collect(),
            step: step.operations,
            finish: finish.operations,
            symmetries: symmetries.permutations.iter().map(slots_under).collect(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Vertex {
    column: usize,
    row: usize,
}

/// A vertex of the frontier.
#[derive(Clone, Copy)]
struct Held {
    vertex: Vertex,
    /// The ends of edges that it has left.
    left: usize,
}

fn slot_of(vertex: Vertex, layout: &[Held]) -> Mark {
    let slot = layout.iter().position(|held| held.vertex == vertex);
    slot.expect("a vertex with edges left is in the frontier") as Mark
}

/// The frontier after this many columns, in the order of its slots.
fn waiting(column: &Column, length: usize) -> Vec<Held> {
    let rows = |index| (0..column.vertices).map(move |row| Vertex { column: index, row });
    let held = |vertex| Held { vertex, left: ends_left(column, vertex, length) };
    (0..length).flat_map(rows).map(held).filter(|held| held.left > 0).collect()
}

/// The ends of edges that a vertex has beyond those among the first `length` columns.
fn ends_left(column: &Column, vertex: Vertex, length: usize) -> usize {
    let leads_out = |edge: &&Edge| edge.from == vertex.row && vertex.column + edge.reach >= length;
    let leads_in = |edge: &&Edge| {
        let crosses_seam = vertex.column < edge.reach;
        edge.to == vertex.row
            && if crosses_seam { column.is_closed } else { vertex.column >= length }
    };
    column.edges.iter().filter(leads_out).count() + column.edges.iter().filter(leads_in).count()
}

/// Writes operations, and keeps track of the slots.
struct Writer {
    slots: Vec<Option<Held>>,
    operations: Vec<Operation>,
}

impl Writer {
    fn new(frontier: &[Held]) -> Self {
        Self { slots: frontier.iter().copied().map(Some).collect(), operations: Vec::new() }
    }

    /// One vertex at a time, each with its edges to those that are there.
    fn add_column(&mut self, column: &Column, length: usize) {
        for row in 0..column.vertices {
            let vertex = Vertex { column: length, row };
            self.enter(Held { vertex, left: ends_left(column, vertex, length) });
            let mut edges: Vec<&Edge> =
                column.edges.iter().filter(|edge| edge.to == row && edge.reach <= length).collect();
            // The oldest neighbours have the fewest choices left, so they prune soonest.
            edges.sort_by_key(|edge| std::cmp::Reverse(edge.reach));
            for edge in edges {
                self.decide(Vertex { column: length - edge.reach, row: edge.from }, vertex);
            }
            self.operations.push(Operation::Merge);
        }
    }

    fn end_strip(&mut self, column: &Column, length: usize) {
        if column.is_closed {
            for index in 0..length {
                for edge in column.edges.iter().filter(|edge| index + edge.reach >= length) {
                    let to = Vertex { column: (index + edge.reach) % length, row: edge.to };
                    self.decide(Vertex { column: index, row: edge.from }, to);
                    self.operations.push(Operation::Merge);
                }
            }
        }
        let occupied = (0..self.slots.len()).filter(|&slot| self.slots[slot].is_some());
        self.operations.extend(occupied.map(Operation::Leave));
    }

    fn enter(&mut self, held: Held) {
        let slot = self.slots.iter().position(Option::is_none).unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        self.slots[slot] = Some(held).filter(|held| held.left > 0);
        self.operations.push(Operation::Enter(End { slot, left: held.left }));
    }

    fn decide(&mut self, a: Vertex, b: Vertex) {
        let operation = Operation::Decide(self.use_end(a), self.use_end(b));
        self.operations.push(operation);
    }

    fn use_end(&mut self, vertex: Vertex) -> End {
        let holds = |held: &Option<Held>| held.is_some_and(|held| held.vertex == vertex);
        let slot = self.slots.iter().position(holds).expect("a vertex stays until its last edge");
        let left = self.slots[slot].map_or(0, |held| held.left - 1);
        self.slots[slot] = (left > 0).then_some(Held { vertex, left });
        End { slot, left }
    }
}
