//! A structure to count, and the strip to count it on.

mod file;
mod graph;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

pub use file::GraphFile;
pub use graph::{Graph, OddEdge};
use linrec_context::{Context, Fingerprint, Interruption};
use linrec_strips::{Column, GRAPHS, MAX_FRONTIER, MAX_REACH, STRUCTURES, Structure, TooWide};
use linrec_transfer::Strided;

use crate::Error;
use crate::identity::Sealed;
use crate::names::{Listing, unknown};

const CLOSED: &str = "closed-";
const TORUS: &str = "torus";

/// The counts of a structure on the strips of n = 1, 2, 3, … columns of a graph.
///
/// Its name is `STRUCTURE:GRAPH:M`. `closed-` before the graph takes the columns modulo n.
///
/// ```
/// use linrec::{Graph, Solver, Strip};
///
/// let solver = Solver::new();
/// let dominoes: Strip = "perfect-matchings:grid:2".parse()?;
/// let solution = solver.prove(&solver.build_strip(&dominoes)?)?;
/// assert_eq!(solution.recurrence().coefficients(), [1.into(), 1.into()]);
///
/// let triangle: Graph = [(0, 1), (1, 2), (2, 0)].into_iter().collect();
/// let prisms = solver.build_strip(&Strip::open("spanning-trees", &triangle)?)?;
/// assert_eq!(solver.prove(&prisms)?.recurrence().term(2)?, 75.into());
/// # Ok::<(), linrec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Strip {
    structure: &'static Structure,
    column: Column,
    /// What follows the structure in its name.
    graph_name: String,
    file: Option<GraphFile>,
}

impl Strip {
    /// A structure on the strips of a graph of your own.
    pub fn open(structure: &str, graph: &Graph) -> Result<Self, Error> {
        Self::of_graph(structure, graph, false, "graph".to_owned())
    }

    /// The same with the columns taken modulo n.
    pub fn closed(structure: &str, graph: &Graph) -> Result<Self, Error> {
        Self::of_graph(structure, graph, true, format!("{CLOSED}graph"))
    }

    /// As parsing a name, but `STRUCTURE:@FILE` reads a file of edges.
    pub fn load(name: &str) -> Result<Self, Error> {
        let Some(FileName { structure, is_closed, path }) = FileName::parse(name) else {
            return name.parse();
        };
        structure_named(structure)?;
        let (graph, file) = file::read(Path::new(path))?;
        let graph_name = name[structure.len() + 1..].to_owned();
        Ok(Self { file: Some(file), ..Self::of_graph(structure, &graph, is_closed, graph_name)? })
    }

    /// The file of edges, if there was one.
    pub fn file(&self) -> Option<&GraphFile> {
        self.file.as_ref()
    }

    /// Every structure that can be counted.
    pub fn structures() -> impl Iterator<Item = Listing> {
        STRUCTURES.iter().map(|found| Listing { name: found.name, description: found.description })
    }

    /// Every graph that has a name.
    pub fn graphs() -> impl Iterator<Item = Listing> {
        let listed =
            GRAPHS.iter().map(|graph| Listing { name: graph.name, description: graph.description });
        listed.chain([Listing { name: TORUS, description: "C_m x C_n: closed-cylinder" }])
    }

    fn of_graph(
        structure: &str,
        graph: &Graph,
        is_closed: bool,
        graph_name: String,
    ) -> Result<Self, Error> {
        let structure = structure_named(structure)?;
        if graph.is_empty() {
            return Err(Error::Graph("the graph has no vertices".to_owned()));
        }
        Self::new(structure, graph.column(is_closed).map_err(too_wide), graph_name)
    }

    fn new(
        structure: &'static Structure,
        column: Result<Column, Error>,
        graph_name: String,
    ) -> Result<Self, Error> {
        let name = format!("{}:{graph_name}", structure.name);
        let column = column.map_err(|error| error.about(name))?;
        Ok(Self { structure, column, graph_name, file: None })
    }

    pub(crate) fn build(&self, context: &Context) -> Result<Strided, Interruption> {
        linrec_strips::build(self.structure, &self.column, context)
    }
}

/// The parts of `STRUCTURE:@FILE` or `STRUCTURE:closed-@FILE`.
struct FileName<'a> {
    structure: &'a str,
    is_closed: bool,
    path: &'a str,
}

impl<'a> FileName<'a> {
    fn parse(name: &'a str) -> Option<Self> {
        let (structure, graph) = name.split_once(':')?;
        let open = graph.strip_prefix(CLOSED);
        let path = open.unwrap_or(graph).strip_prefix('@')?;
        Some(Self { structure, is_closed: open.is_some(), path })
    }
}

fn structure_named(name: &str) -> Result<&'static Structure, Error> {
    let found = STRUCTURES.iter().find(|structure| structure.name == name);
    found.ok_or_else(|| unknown("structure", name, Strip::structures().map(|known| known.name)))
}

fn named_column(name: &str, width: usize) -> Result<Column, Error> {
    let unprefixed = name.strip_prefix(CLOSED);
    let open_name = if name == TORUS { "cylinder" } else { unprefixed.unwrap_or(name) };
    let graph = GRAPHS.iter().find(|graph| graph.name == open_name).ok_or_else(|| {
        let closed = GRAPHS.iter().map(|graph| format!("{CLOSED}{}", graph.name));
        unknown("graph", name, Strip::graphs().map(|known| known.name.to_owned()).chain(closed))
    })?;
    if width < graph.min_width {
        let least = graph.min_width;
        return Err(Error::Family(format!("{name} has no width {width}; the least is {least}")));
    }
    graph.column(width, name == TORUS || unprefixed.is_some()).map_err(too_wide)
}

fn too_wide(limit: TooWide) -> Error {
    Error::TooLarge(match limit {
        TooWide::Frontier(vertices) => format!(
            "the search would hold {vertices} vertices or more at once, and the limit is {MAX_FRONTIER}"
        ),
        TooWide::Reach(reach) => {
            format!("an edge reaches {reach} columns ahead, and the limit is {MAX_REACH}")
        }
    })
}

impl FromStr for Strip {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if FileName::parse(text).is_some() {
            return Err(Error::Family(format!("{text:?} names a file, which Strip::load reads")));
        }
        let malformed = || {
            Error::Family(format!(
                "{text:?} is not a structure, a graph and a width, such as hamiltonian-cycles:king:5, \
                 nor a structure and a file, such as two-factors:@graph.txt"
            ))
        };
        let [structure, graph, width] = text.split(':').collect::<Vec<_>>()[..] else {
            return Err(malformed());
        };
        let structure = structure_named(structure)?;
        let width: usize = width.parse().map_err(|_| malformed())?;
        Self::new(structure, named_column(graph, width), format!("{graph}:{width}"))
    }
}

impl fmt::Display for Strip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.structure.name, self.graph_name)
    }
}

impl Sealed for Strip {
    /// The graph is known by its edges, whatever it or its file is called.
    fn identity(&self) -> (Fingerprint, String) {
        let fingerprint = Fingerprint::of(|add| {
            add(&Fingerprint::of_text(self.structure.name).words());
            add(&[self.column.vertices() as u64, self.column.is_closed().into()]);
            for edge in self.column.edges() {
                add(&[edge.from, edge.to, edge.reach].map(|part| part as u64));
            }
        });
        (fingerprint, self.to_string())
    }
}
