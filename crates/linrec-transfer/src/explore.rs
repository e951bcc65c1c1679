//! From a lattice to machines: a breadth-first search of its states.

use foldhash::{HashMap, HashMapExt};
use linrec_context::{Interruption, Monitor, Stage};
use linrec_matrix::{Entry, Machine, Rows};
use rayon::prelude::*;

use crate::graph::Graph;
use crate::lattice::Lattice;

/// The states whose successors are looked up in parallel before the new ones get their numbers.
const ROUND: usize = 128;

/// A state, and how many of a lattice's starts a symmetry takes to it.
struct Start<S> {
    state: S,
    count: u64,
}

/// A machine for each start that no symmetry takes to an earlier one, the largest first.
pub(crate) fn build<L: Lattice>(
    lattice: &L,
    monitor: &Monitor,
) -> Result<Vec<Machine>, Interruption> {
    monitor.report(Stage::Building, 0, None)?;
    let machine = |start| {
        let mut graph = Search::new(lattice, &start).run(monitor)?.into_graph(start.count);
        (0..lattice.columns_per_term()).for_each(|_| graph.skip_column());
        let automaton = graph.simplified(&monitor.stop)?.into_automaton(lattice.columns_per_term());
        Ok(Machine::new(automaton))
    };
    let starts = distinct_starts(lattice).into_par_iter().with_max_len(1);
    let mut machines: Vec<Machine> = starts.map(machine).collect::<Result<_, Interruption>>()?;
    machines.retain(|machine| machine.automaton().states() > 0);
    machines.sort_by_key(|machine| std::cmp::Reverse(machine.automaton().entries()));
    Ok(machines)
}

fn distinct_starts<L: Lattice>(lattice: &L) -> Vec<Start<L::State>> {
    let mut starts: Vec<Start<L::State>> = Vec::new();
    for state in lattice.starts().into_iter().map(|state| lattice.canonical(state)) {
        match starts.iter_mut().find(|known| known.state == state) {
            Some(known) => known.count += 1,
            None => starts.push(Start { state, count: 1 }),
        }
    }
    starts
}

/// A state, with its column's number modulo the columns of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node<S> {
    state: S,
    phase: u8,
}

/// A successor that had no number when it was met.
struct Stranger<S> {
    met: Node<S>,
    canonical: Node<S>,
}

struct Successors<S> {
    numbers: Vec<u32>,
    strangers: Vec<Stranger<S>>,
}

struct Search<'a, L: Lattice> {
    lattice: &'a L,
    /// The canonical nodes, by number. The first ones have their rows.
    nodes: Vec<Node<L::State>>,
    rows: Rows,
    /// Every node met is a key, not only the canonical ones, which are slow to find.
    numbers: HashMap<Node<L::State>, u32>,
}

impl<'a, L: Lattice> Search<'a, L> {
    fn new(lattice: &'a L, start: &Start<L::State>) -> Self {
        let node = Node { state: start.state, phase: 0 };
        let mut numbers = HashMap::new();
        numbers.insert(node, 0);
        Self { lattice, nodes: vec![node], rows: Rows::default(), numbers }
    }

    fn run(mut self, monitor: &Monitor) -> Result<Self, Interruption> {
        while self.rows.count() < self.nodes.len() {
            let waiting = &self.nodes[self.rows.count()..];
            let round = &waiting[..waiting.len().min(ROUND)];
            monitor.update(Stage::Building, |progress| progress.states += round.len() as u64)?;
            let found: Vec<_> = round.par_iter().map(|node| self.successors(node)).collect();
            let mut rows: Vec<Vec<u32>> = found.into_iter().map(|all| self.numbered(all)).collect();
            rows.par_iter_mut().for_each(|row| row.sort_unstable());
            for row in rows {
                let entry = |same: &[u32]| Entry { column: same[0], weight: same.len() as u32 };
                self.rows.push(row.chunk_by(u32::eq).map(entry));
            }
        }
        Ok(self)
    }

    fn successors(&self, node: &Node<L::State>) -> Successors<L::State> {
        let phase = (node.phase + 1) % self.lattice.columns_per_term() as u8;
        let mut successors = Successors { numbers: Vec::new(), strangers: Vec::new() };
        self.lattice.successors(node.state, &mut |state| {
            let met = Node { state, phase };
            match self.numbers.get(&met) {
                Some(&number) => successors.numbers.push(number),
                None => {
                    let canonical = Node { state: self.lattice.canonical(state), phase };
                    successors.strangers.push(Stranger { met, canonical });
                }
            }
        });
        successors
    }

    fn numbered(&mut self, successors: Successors<L::State>) -> Vec<u32> {
        let Successors { mut numbers, strangers } = successors;
        for Stranger { met, canonical } in strangers {
            let number = *self.numbers.entry(canonical).or_insert_with(|| {
                self.nodes.push(canonical);
                self.nodes.len() as u32 - 1
            });
            self.numbers.insert(met, number);
            numbers.push(number);
        }
        numbers
    }

    fn into_graph(self, starts: u64) -> Graph {
        let mut start = vec![0; self.nodes.len()];
        start[0] = starts;
        let accepts = |node: &Node<L::State>| node.phase == 0 && self.lattice.accepts(node.state);
        Graph {
            start,
            accept: self.nodes.iter().map(|node| accepts(node).into()).collect(),
            phases: self.nodes.iter().map(|node| node.phase).collect(),
            rows: self.rows,
        }
    }
}
