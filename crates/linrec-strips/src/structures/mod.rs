//! The structures. Each is a rule, and a line in [`STRUCTURES`].

mod blocks;
mod degrees;
mod mates;
mod vertex_sets;

use std::fmt;

use blocks::Blocks;
use degrees::Degrees;
use mates::{Mates, Shape};
use vertex_sets::VertexSets;

use crate::frontier::Rule;

/// Something to count in a graph, always undirected and unrooted.
pub struct Structure {
    /// Its name.
    pub name: &'static str,
    /// What it counts, in a few words.
    pub description: &'static str,
    pub(crate) rule: &'static dyn Rule,
}

impl fmt::Debug for Structure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Every structure.
pub const STRUCTURES: &[Structure] = &[
    Structure {
        name: "hamiltonian-cycles",
        description: "Cycles through every vertex",
        rule: &Mates { shape: Shape::Cycle, spans: true },
    },
    Structure {
        name: "hamiltonian-paths",
        description: "Paths through every vertex",
        rule: &Mates { shape: Shape::Path, spans: true },
    },
    Structure {
        name: "cycles",
        description: "Single simple cycles",
        rule: &Mates { shape: Shape::Cycle, spans: false },
    },
    Structure {
        name: "paths",
        description: "Simple paths with at least one edge",
        rule: &Mates { shape: Shape::Path, spans: false },
    },
    Structure {
        name: "two-factors",
        description: "Edge sets with all degrees 2",
        rule: &Degrees { least: 2, most: 2 },
    },
    Structure {
        name: "perfect-matchings",
        description: "Edge sets with all degrees 1",
        rule: &Degrees { least: 1, most: 1 },
    },
    Structure {
        name: "matchings",
        description: "Edge sets with all degrees at most 1",
        rule: &Degrees { least: 0, most: 1 },
    },
    Structure {
        name: "spanning-trees",
        description: "Trees through every vertex",
        rule: &Blocks { is_connected: true },
    },
    Structure {
        name: "spanning-forests",
        description: "Edge sets without a cycle",
        rule: &Blocks { is_connected: false },
    },
    Structure {
        name: "independent-sets",
        description: "Vertex sets with no two neighbours",
        rule: &VertexSets { is_independent: true, dominates: false },
    },
    Structure {
        name: "maximal-independent-sets",
        description: "Independent sets that are dominating",
        rule: &VertexSets { is_independent: true, dominates: true },
    },
    Structure {
        name: "dominating-sets",
        description: "Vertex sets with a neighbour of every other vertex",
        rule: &VertexSets { is_independent: false, dominates: true },
    },
];
