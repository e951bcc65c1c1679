//! The graphs that have a name. Each is a line in [`GRAPHS`].

use crate::{Column, Edge, MAX_FRONTIER, TooWide};

/// A strip for each width.
#[derive(Debug)]
pub struct Graph {
    /// Its name.
    pub name: &'static str,
    /// What it is, in a few words.
    pub description: &'static str,
    /// The least width that has a meaning.
    pub min_width: usize,
    rows: Rows,
    /// The edges from every vertex, beside those that `rows` implies.
    moves: &'static [Move],
}

/// How the vertices of a column are joined to each other.
#[derive(Debug)]
enum Rows {
    Apart,
    Path,
    Cycle,
    Complete,
}

#[derive(Debug)]
struct Move {
    down: isize,
    right: usize,
}

const fn to(down: isize, right: usize) -> Move {
    Move { down, right }
}

/// Every graph.
pub const GRAPHS: &[Graph] = &[
    Graph {
        name: "grid",
        description: "P_m x P_n",
        min_width: 1,
        rows: Rows::Path,
        moves: &[to(0, 1)],
    },
    Graph {
        name: "cylinder",
        description: "C_m x P_n",
        min_width: 3,
        rows: Rows::Cycle,
        moves: &[to(0, 1)],
    },
    Graph {
        name: "complete",
        description: "K_m x P_n",
        min_width: 1,
        rows: Rows::Complete,
        moves: &[to(0, 1)],
    },
    Graph {
        name: "triangular",
        description: "The grid with one diagonal in each cell, all parallel",
        min_width: 1,
        rows: Rows::Path,
        moves: &[to(0, 1), to(1, 1)],
    },
    Graph {
        name: "king",
        description: "A king's moves on an m x n board",
        min_width: 1,
        rows: Rows::Path,
        moves: &[to(-1, 1), to(0, 1), to(1, 1)],
    },
    Graph {
        name: "knight",
        description: "A knight's moves on an m x n board",
        min_width: 1,
        rows: Rows::Apart,
        moves: &[to(-2, 1), to(2, 1), to(-1, 2), to(1, 2)],
    },
];

impl Graph {
    /// The column of a width that is at least [`Self::min_width`].
    pub fn column(&self, width: usize, is_closed: bool) -> Result<Column, TooWide> {
        if width > MAX_FRONTIER {
            return Err(TooWide::Frontier(width));
        }
        let mut edges = Vec::new();
        for from in 0..width {
            let below = (from + 1..width).filter(|&to| self.rows.joins(from, to, width));
            edges.extend(below.map(|to| Edge { from, to, reach: 0 }));
            for &Move { down, right } in self.moves {
                let to = from.checked_add_signed(down).filter(|&to| to < width);
                edges.extend(to.map(|to| Edge { from, to, reach: right }));
            }
        }
        Column::new(width, edges, is_closed)
    }
}

impl Rows {
    fn joins(&self, upper: usize, lower: usize, width: usize) -> bool {
        match self {
            Self::Apart => false,
            Self::Path => lower == upper + 1,
            Self::Cycle => lower == upper + 1 || lower == upper + width - 1,
            Self::Complete => true,
        }
    }
}
