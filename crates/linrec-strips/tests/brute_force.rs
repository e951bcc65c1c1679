//! Every structure against a count of all subsets, on random columns.

use fastrand::Rng;
use linrec_context::Context;
use linrec_modular::Kernel;
use linrec_strips::{Column, Edge, GRAPHS, STRUCTURES, Structure, build};
use linrec_transfer::Strided;
use num_bigint::BigInt;

/// The most edges, or vertices, whose subsets are all tried.
const MOST_ELEMENTS: usize = 13;

/// A whole strip, with its loops and repeated edges.
struct Multigraph {
    vertices: usize,
    edges: Vec<[usize; 2]>,
}

impl Multigraph {
    fn new(column: &Column, length: usize) -> Self {
        let width = column.vertices();
        let mut edges = Vec::new();
        for index in 0..length {
            for &Edge { from, to, reach } in column.edges() {
                if column.is_closed() || index + reach < length {
                    edges.push([index * width + from, (index + reach) % length * width + to]);
                }
            }
        }
        Self { vertices: width * length, edges }
    }

    /// For each structure, by its definition. Nothing, where there are too many subsets.
    fn counts(&self) -> Vec<Option<usize>> {
        let edge_sets: Option<Vec<_>> =
            subsets(self.edges.len()).map(|sets| sets.map(|set| EdgeSet::new(self, set)).collect());
        let count = |structure: &Structure| match structure.name {
            name if name.ends_with("-sets") => {
                Some(subsets(self.vertices)?.filter(|&set| self.vertices_are(name, set)).count())
            }
            name => Some(edge_sets.as_ref()?.iter().filter(|set| set.is(name)).count()),
        };
        STRUCTURES.iter().map(count).collect()
    }

    fn vertices_are(&self, name: &str, set: usize) -> bool {
        let has = |vertex: usize| set >> vertex & 1 == 1;
        let is_independent = self.edges.iter().all(|&[a, b]| !has(a) || !has(b));
        let covers = |v, &[a, b]: &[usize; 2]| (a == v && has(b)) || (b == v && has(a));
        let dominates =
            (0..self.vertices).all(|v| has(v) || self.edges.iter().any(|edge| covers(v, edge)));
        match name {
            "independent-sets" => is_independent,
            "maximal-independent-sets" => is_independent && dominates,
            "dominating-sets" => dominates,
            _ => panic!("{name} has no definition here"),
        }
    }
}

fn subsets(elements: usize) -> Option<std::ops::Range<usize>> {
    (elements <= MOST_ELEMENTS).then(|| 0..1 << elements)
}

struct EdgeSet {
    degrees: Vec<usize>,
    edges: usize,
    /// The edges that close a cycle, as they are added one by one.
    cycles: usize,
}

impl EdgeSet {
    fn new(graph: &Multigraph, set: usize) -> Self {
        let mut found = Self { degrees: vec![0; graph.vertices], edges: 0, cycles: 0 };
        let mut components: Vec<usize> = (0..graph.vertices).collect();
        for (_, &[a, b]) in graph.edges.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1) {
            found.edges += 1;
            found.degrees[a] += 1;
            found.degrees[b] += 1;
            let [old, new] = [components[a], components[b]];
            found.cycles += usize::from(old == new);
            components.iter_mut().filter(|own| **own == old).for_each(|own| *own = new);
        }
        found
    }

    fn is(&self, name: &str) -> bool {
        let within = |range: std::ops::RangeInclusive<usize>| {
            self.degrees.iter().all(|degree| range.contains(degree))
        };
        let touched = self.degrees.iter().filter(|&&degree| degree > 0).count();
        let spans = touched == self.degrees.len();
        let is_cycle = within(0..=2) && self.cycles == 1 && self.edges == touched;
        let is_path = within(0..=2) && self.cycles == 0 && self.edges + 1 == touched;
        match name {
            "hamiltonian-cycles" => is_cycle && spans,
            "hamiltonian-paths" => is_path && spans,
            "cycles" => is_cycle,
            "paths" => is_path,
            "two-factors" => within(2..=2),
            "perfect-matchings" => within(1..=1),
            "matchings" => within(0..=1),
            "spanning-trees" => self.cycles == 0 && self.edges + 1 == self.degrees.len(),
            "spanning-forests" => self.cycles == 0,
            _ => panic!("{name} has no definition here"),
        }
    }
}

/// a(1) to a(count), by plain products.
fn terms(Strided { machines, stride }: &Strided, count: usize) -> Vec<BigInt> {
    let mut terms = vec![BigInt::ZERO; count];
    for automaton in machines.iter().map(|machine| machine.automaton()) {
        let mut vector = automaton.accept.clone();
        for term in terms.iter_mut().skip(stride.first).step_by(stride.period) {
            *term += automaton.start.iter().zip(&vector).map(|(u, w)| u * w).sum::<BigInt>();
            vector = automaton.apply(&vector);
        }
    }
    terms
}

/// Returns how many of the counts that were compared are not zero, for each structure.
fn compare(column: &Column, context: &Context) -> Vec<usize> {
    const LONGEST: usize = 7;
    let expected: Vec<_> = (1..=LONGEST).map(|n| Multigraph::new(column, n).counts()).collect();
    let compare = |(position, structure): (usize, &Structure)| {
        let terms = terms(&build(structure, column, context).unwrap(), LONGEST);
        let mut telling = 0;
        for (length, (term, counts)) in (1..).zip(terms.iter().zip(&expected)) {
            let Some(count) = counts[position] else { continue };
            assert_eq!(*term, count.into(), "{structure:?} on {length} of {column:?}");
            telling += usize::from(count > 0);
        }
        telling
    };
    STRUCTURES.iter().enumerate().map(compare).collect()
}

fn context() -> Context {
    Context::new(Kernel::PORTABLE, None).unwrap()
}

#[test]
fn random_columns_with_loops_and_repeated_edges() {
    let mut rng = Rng::with_seed(15);
    let context = context();
    let mut telling = vec![0; STRUCTURES.len()];
    for round in 0..160 {
        let is_closed = round % 2 == 1;
        let reach = [1, 2, 1, 2, 3][round / 2 % 5];
        // A closed strip holds twice the frontier.
        let vertices = rng.usize(1..=(if is_closed { 3 } else { 5 } / reach).max(1));
        let edges = (0..rng.usize(vertices..vertices + 4)).map(|_| Edge {
            from: rng.usize(..vertices),
            to: rng.usize(..vertices),
            reach: rng.usize(..=reach),
        });
        let column = Column::new(vertices, edges.collect(), is_closed).unwrap();
        telling.iter_mut().zip(compare(&column, &context)).for_each(|(sum, own)| *sum += own);
    }
    assert!(telling.iter().all(|&count| count >= 50), "{telling:?}");
}

#[test]
fn the_named_graphs_with_their_symmetries() {
    for graph in GRAPHS {
        for width in graph.min_width..=3 {
            compare(&graph.column(width, false).unwrap(), &context());
        }
        compare(&graph.column(graph.min_width.max(2), graph.name != "knight").unwrap(), &context());
    }
}

#[test]
fn a_group_too_large_to_list_and_a_frontier_too_wide_for_a_register() {
    // Separate copies of one row: a figure with no need to be connected is a product.
    let copies = |vertices: usize| {
        let edges = (0..vertices).map(|row| Edge { from: row, to: row, reach: 1 });
        Column::new(vertices, edges.collect(), false).unwrap()
    };
    compare(&copies(6), &context());
    let matchings = STRUCTURES.iter().find(|structure| structure.name == "matchings").unwrap();
    let fibonacci = [1, 2, 3, 5, 8].map(|count| BigInt::from(count).pow(15));
    assert_eq!(terms(&build(matchings, &copies(15), &context()).unwrap(), 5), fibonacci);
}
