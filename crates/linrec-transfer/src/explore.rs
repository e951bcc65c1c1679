//! A breadth-first search of a problem's states, which counts its memory as it goes.

use foldhash::HashMap;
use linrec_context::{Budget, Context, Interruption, Stage};
use linrec_matrix::{Entry, Rows};
use rayon::prelude::*;

use crate::add_up::add_up;
use crate::graph::Graph;
use crate::lattice::Steps;

/// The most states for each thread whose successors are looked up before the new ones get their
/// numbers. The numbers do not depend on it.
const ROUND: usize = 64;

/// A round takes fewer states where they would have more successors than this for each thread.
const ROUND_SUCCESSORS: usize = 1 << 17;

/// A build holds the matrix and its transpose, in lists that may be half empty.
pub(crate) const BYTES_PER_ENTRY: usize = 2 * 2 * size_of::<Entry>();

/// The states that wait for their rows are taken to have this many times fewer entries than the
/// others. The first rows are the longest, but by less than that on every named strip.
const THINNING: usize = 16;

/// All that a start leads to, with the start as state 0. A state is kept with its phase: its
/// column's number modulo `phases`. Only those of phase 0 can end.
pub(crate) fn explore<S: Steps>(
    steps: &S,
    start: S::State,
    phases: u8,
    context: &Context,
) -> Result<Graph, Interruption> {
    let node = Node { state: start, phase: 0 };
    let mut search = Search {
        steps,
        phases,
        numbers: [(node.clone(), 0)].into_iter().collect(),
        nodes: vec![node],
        rows: Rows::default(),
        accept: Vec::new(),
        most_successors: ROUND_SUCCESSORS,
    };
    while search.rows.count() < search.nodes.len() {
        let known = search.nodes.len();
        search.add_rows(context.threads.count())?;
        let new = (search.nodes.len() - known) as u64;
        context.monitor.update(Stage::Building, |progress| progress.states += new)?;
        search.require_memory(&context.memory)?;
    }
    Ok(search.into_graph())
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node<S> {
    state: S,
    phase: u8,
}

/// A successor that had no number when it was met.
struct Stranger<S> {
    met: Node<S>,
    canonical: Node<S>,
    ways: u32,
}

/// What follows a state.
struct Future<S> {
    known: Vec<Entry>,
    strangers: Vec<Stranger<S>>,
    endings: u64,
}

struct Search<'a, S: Steps> {
    steps: &'a S,
    phases: u8,
    /// The canonical nodes, by number. The first ones have their rows and their endings.
    nodes: Vec<Node<S::State>>,
    rows: Rows,
    accept: Vec<u64>,
    /// Every node met is a key, not only the canonical ones, which are slow to find.
    numbers: HashMap<Node<S::State>, u32>,
    /// Of any state in the last round.
    most_successors: usize,
}

impl<S: Steps> Search<'_, S> {
    fn add_rows(&mut self, threads: usize) -> Result<(), Interruption> {
        let each = (ROUND_SUCCESSORS / self.most_successors.max(1)).clamp(1, ROUND);
        let waiting = &self.nodes[self.rows.count()..];
        let round = waiting[..waiting.len().min(each * threads)].par_iter();
        let mut futures: Vec<_> = round.map(|node| self.future(node)).collect::<Result<_, _>>()?;
        futures.iter_mut().for_each(|future| self.number_strangers(future));
        self.most_successors = futures.iter().map(|future| future.known.len()).max().unwrap_or(0);
        self.accept.extend(futures.iter().map(|future| future.endings));
        let rows = futures.into_par_iter().map(|future| add_up(future.known));
        rows.collect::<Result<Vec<_>, _>>()?.into_iter().for_each(|row| self.rows.push(row));
        Ok(())
    }

    fn future(&self, node: &Node<S::State>) -> Result<Future<S::State>, Interruption> {
        let endings = if node.phase == 0 { self.steps.endings(&node.state)? } else { 0 };
        let mut future = Future { known: Vec::new(), strangers: Vec::new(), endings };
        let phase = (node.phase + 1) % self.phases;
        let mut most_ways = 0;
        self.steps.successors(&node.state, &mut |state, ways| {
            most_ways = most_ways.max(ways);
            let met = Node { state, phase };
            match self.numbers.get(&met) {
                Some(&column) => future.known.push(Entry { column, weight: ways as u32 }),
                None => {
                    let canonical = Node { state: self.steps.canonical(&met.state), phase };
                    future.strangers.push(Stranger { met, canonical, ways: ways as u32 });
                }
            }
        })?;
        u32::try_from(most_ways).map(|_| future).map_err(|_| Interruption::TooManyWays)
    }

    fn number_strangers(&mut self, future: &mut Future<S::State>) {
        for Stranger { met, canonical, ways } in future.strangers.drain(..) {
            let column = *self.numbers.entry(canonical).or_insert_with_key(|canonical| {
                self.nodes.push(canonical.clone());
                self.nodes.len() as u32 - 1
            });
            self.numbers.insert(met, column);
            future.known.push(Entry { column, weight: ways });
        }
    }

    /// Fails as soon as the states found so far will not fit with their rows, or are too many to
    /// number in a word.
    fn require_memory(&self, memory: &Budget) -> Result<(), Interruption> {
        let node = size_of::<Node<S::State>>();
        // While a table doubles, it holds three times its old size.
        let table = 3 * self.numbers.capacity() * (node + size_of::<u32>());
        // A list that may be half empty, a row's end, and an entry in each of three vectors.
        let states = self.nodes.len() * (2 * node + 4 * size_of::<u64>());
        let entries = self.rows.entries() as f64;
        let waiting = (self.nodes.len() - self.rows.count()) as f64;
        let to_come = waiting * entries / (self.rows.count().max(ROUND) * THINNING) as f64;
        let bytes = (table + states) as f64 + BYTES_PER_ENTRY as f64 * (entries + to_come);
        memory.require(if self.nodes.len() < 1 << 31 { bytes } else { f64::INFINITY })
    }

    fn into_graph(self) -> Graph {
        let mut start = vec![0; self.nodes.len()];
        start[0] = 1;
        let phases = self.nodes.iter().map(|node| node.phase).collect();
        Graph { rows: self.rows, start, accept: self.accept, phases }
    }
}
