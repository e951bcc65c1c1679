//! A user's graph, from the names of its vertices.

use std::collections::BTreeSet;
use std::fmt;

use linrec_strips::{Column, Edge, TooWide};

/// The graph of a [`Strip`](crate::Strip), by the names of its vertices.
///
/// Without apostrophes it is a graph G, and the strip is G × P_n. If any name ends in apostrophes,
/// it has every edge of one column: `a` to `b'` joins `a` to the `b` of the next column, and `a` to
/// `b''` to that of the one after. Only the difference matters. Loops and repeated edges count.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    vertices: BTreeSet<Name>,
    edges: Vec<NamedEdge>,
    distinct_edges: BTreeSet<NamedEdge>,
    has_apostrophes: bool,
}

/// An edge that counts, but is more often a slip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OddEdge {
    /// Both ends are the same vertex.
    Loop,
    /// The graph has this edge already.
    Repeated,
}

impl fmt::Display for OddEdge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Loop => "this edge is a loop, which adds 2 to a degree and is a cycle",
            Self::Repeated => "this edge is repeated, and each copy counts: two make a cycle",
        })
    }
}

/// Shorter names come first, so that numbers are in their order, which keeps a frontier narrow.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Name {
    length: usize,
    text: String,
}

/// The earlier column comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct End {
    column: usize,
    name: Name,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct NamedEdge {
    from: Name,
    to: Name,
    reach: usize,
}

impl Graph {
    /// A graph without vertices.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a vertex, unless it is there.
    pub fn add_vertex(&mut self, name: &str) {
        self.end(name);
    }

    /// Adds an edge and its ends, and says if it is an unusual one.
    pub fn add_edge(&mut self, a: &str, b: &str) -> Option<OddEdge> {
        let mut ends = [self.end(a), self.end(b)];
        ends.sort();
        let [from, to] = ends;
        let edge = NamedEdge { from: from.name, to: to.name, reach: to.column - from.column };
        let is_loop = edge.reach == 0 && edge.from == edge.to;
        let is_new = self.distinct_edges.insert(edge.clone());
        self.edges.push(edge);
        if is_loop { Some(OddEdge::Loop) } else { (!is_new).then_some(OddEdge::Repeated) }
    }

    fn end(&mut self, written: &str) -> End {
        let text = written.trim_end_matches('\'');
        let name = Name { length: text.len(), text: text.to_owned() };
        let column = written.len() - text.len();
        self.has_apostrophes |= column > 0;
        self.vertices.insert(name.clone());
        End { column, name }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.vertices.is_empty()
    }

    /// How the graph was understood.
    pub(super) fn description(&self) -> String {
        let meaning = if self.has_apostrophes {
            "as one column, with all its edges to later ones"
        } else {
            "as a graph G, for the strip G x P_n"
        };
        let names: Vec<String> =
            self.vertices.iter().map(|name| name.text.escape_debug().to_string()).collect();
        let edges = self.edges.len();
        format!("{} vertices ({}) and {edges} edges {meaning}", names.len(), names.join(", "))
    }

    /// It does not depend on the order in which edges were added.
    pub(super) fn column(&self, is_closed: bool) -> Result<Column, TooWide> {
        let names: Vec<&Name> = self.vertices.iter().collect();
        let row = |name: &Name| names.partition_point(|&other| other < name);
        let numbered =
            |edge: &NamedEdge| Edge { from: row(&edge.from), to: row(&edge.to), reach: edge.reach };
        let mut edges: Vec<Edge> = self.edges.iter().map(numbered).collect();
        if !self.has_apostrophes {
            edges.extend((0..names.len()).map(|row| Edge { from: row, to: row, reach: 1 }));
        }
        Column::new(names.len(), edges, is_closed)
    }
}

impl<A: fmt::Display, B: fmt::Display> FromIterator<(A, B)> for Graph {
    fn from_iter<I: IntoIterator<Item = (A, B)>>(edges: I) -> Self {
        let mut graph = Self::new();
        for (a, b) in edges {
            graph.add_edge(&a.to_string(), &b.to_string());
        }
        graph
    }
}
