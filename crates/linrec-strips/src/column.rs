//! A strip, as the graph of one column.

use crate::plan::Plan;

/// The most vertices that the search can hold at once. A mark can name any of their slots.
pub const MAX_FRONTIER: usize = 63;

/// The most columns that an edge may span.
pub const MAX_REACH: usize = 8;

/// An edge from a vertex of every column to one of the same or a later column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    /// The vertex in the earlier column.
    pub from: usize,
    /// The vertex in the later column.
    pub to: usize,
    /// How many columns later.
    pub reach: usize,
}

impl Edge {
    /// An edge within a column has no direction, so it is written from its lesser vertex.
    pub(crate) fn normal(self) -> Self {
        match self {
            Self { from, to, reach: 0 } if to < from => Self { from: to, to: from, reach: 0 },
            edge => edge,
        }
    }
}

/// The vertices and edges that each column of a strip adds. Loops and repeated edges count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    pub(crate) vertices: usize,
    /// Normal, and ascending.
    pub(crate) edges: Vec<Edge>,
    /// Whether the columns are taken modulo n. If not, edges past the last are left out.
    pub(crate) is_closed: bool,
}

/// A strip that is past the search's limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooWide {
    /// The frontier would have at least this many vertices.
    Frontier(usize),
    /// An edge spans this many columns.
    Reach(usize),
}

impl Column {
    /// # Panics
    /// If an edge has a vertex that is not below `vertices`.
    pub fn new(vertices: usize, edges: Vec<Edge>, is_closed: bool) -> Result<Self, TooWide> {
        assert!(edges.iter().all(|edge| edge.from.max(edge.to) < vertices));
        let mut edges: Vec<Edge> = edges.into_iter().map(Edge::normal).collect();
        edges.sort_unstable();
        let column = Self { vertices, edges, is_closed };
        if vertices > MAX_FRONTIER {
            return Err(TooWide::Frontier(vertices));
        }
        if column.reach() > MAX_REACH {
            return Err(TooWide::Reach(column.reach()));
        }
        match Plan::new(&column).slots() {
            ..=MAX_FRONTIER => Ok(column),
            slots => Err(TooWide::Frontier(slots)),
        }
    }

    /// The count of vertices.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// The edges, in an order that does not depend on how they were given.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Whether the last column is joined to the first.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(crate) fn reach(&self) -> usize {
        self.edges.iter().map(|edge| edge.reach).max().unwrap_or(0)
    }
}
