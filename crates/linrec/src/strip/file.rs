//! A strip whose graph is in a file of edges.

use std::path::{Path, PathBuf};

use linrec_reader::read_edges;

use super::Graph;
use crate::Error;

/// A file with more odd edges than this has them all for one reason.
const MOST_WARNINGS: usize = 10;

/// The file that a [`Strip`](crate::Strip) was read from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphFile {
    /// As it was named.
    pub path: PathBuf,
    /// How it was understood, such as "3 vertices (a, b, c) and 2 edges as a graph G, …".
    pub description: String,
    /// Its loops and repeated edges, each with its place.
    pub warnings: Vec<String>,
}

pub(super) fn read(path: &Path) -> Result<(Graph, GraphFile), Error> {
    let place = path.display();
    let file = Error::open(path)?;
    let lines = read_edges(file).map_err(|error| Error::Graph(format!("{place}: {error}")))?;
    let mut graph = Graph::new();
    let mut warnings = Vec::new();
    for line in &lines {
        match &line.to {
            None => graph.add_vertex(&line.from),
            Some(to) => {
                let odd = graph.add_edge(&line.from, to);
                warnings.extend(odd.map(|odd| format!("{place}: line {}: {odd}", line.number)));
            }
        }
    }
    if warnings.len() > MOST_WARNINGS {
        let more = warnings.split_off(MOST_WARNINGS).len();
        warnings.push(format!("{place}: {more} more edges are loops or repeated"));
    }
    let description = graph.description();
    Ok((graph, GraphFile { path: path.to_owned(), description, warnings }))
}
