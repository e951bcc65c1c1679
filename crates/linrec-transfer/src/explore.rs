//! From a lattice to machines: a breadth-first search of its states.

use foldhash::{HashMap, HashMapExt};
use linrec_context::{Context, Interruption, Stage};
use linrec_matrix::{Entry, Machine, Rows};
use rayon::prelude::*;

use crate::families::Lattice;
use crate::graph::Graph;

/// The states whose successors are looked up in parallel before the new ones get their numbers.
const ROUND: usize = 128;

/// A machine for each start that no symmetry takes to an earlier one, the largest first.
pub(crate) fn build<L: Lattice>(
    lattice: &L,
    context: &Context,
) -> Result<Vec<Machine>, Interruption> {
    context.monitor.report(Stage::Building, 0, None)?;
    let mut starts: Vec<(L::State, u64)> = Vec::new();
    for start in lattice.starts().into_iter().map(|start| lattice.canonical(start)) {
        match starts.iter_mut().find(|(known, _)| *known == start) {
            Some((_, count)) => *count += 1,
            None => starts.push((start, 1)),
        }
    }
    let machine = |(start, count)| {
        let mut graph = explore(lattice, start, count, context)?;
        (0..lattice.columns_per_term()).for_each(|_| graph.skip_column());
        let automaton = graph.simplified(context)?.into_automaton(lattice.columns_per_term());
        Ok(Machine::new(automaton))
    };
    let mut machines: Vec<Machine> =
        starts.into_par_iter().with_max_len(1).map(machine).collect::<Result<_, Interruption>>()?;
    machines.retain(|machine| machine.automaton().states() > 0);
    machines.sort_by_key(|machine| std::cmp::Reverse(machine.automaton().entries()));
    Ok(machines)
}

/// A state is kept with its phase: its column's number modulo the columns of a term.
fn explore<L: Lattice>(
    lattice: &L,
    start: L::State,
    count: u64,
    context: &Context,
) -> Result<Graph, Interruption> {
    let mut states = vec![(start, 0u8)];
    // Every state met is a key, not only the canonical ones, which are slow to find.
    let mut numbers: HashMap<(L::State, u8), u32> = HashMap::new();
    numbers.insert(states[0], 0);
    let mut rows = Rows::default();
    while rows.count() < states.len() {
        let round = &states[rows.count()..states.len().min(rows.count() + ROUND)];
        context
            .monitor
            .update(Stage::Building, |progress| progress.states += round.len() as u64)?;
        let successors = |&(state, phase): &(L::State, u8)| {
            let (phase, mut known, mut new) =
                ((phase + 1) % lattice.columns_per_term() as u8, Vec::new(), Vec::new());
            lattice.successors(state, &mut |next| match numbers.get(&(next, phase)) {
                Some(&number) => known.push(number),
                None => new.push([(next, phase), (lattice.canonical(next), phase)]),
            });
            (known, new)
        };
        let mut found: Vec<_> = round.par_iter().map(successors).collect();
        for (known, new) in &mut found {
            for [met, canonical] in new.drain(..) {
                let number = *numbers.entry(canonical).or_insert_with(|| {
                    states.push(canonical);
                    states.len() as u32 - 1
                });
                numbers.insert(met, number);
                known.push(number);
            }
        }
        found.par_iter_mut().for_each(|(known, _)| known.sort_unstable());
        for (known, _) in found {
            rows.push(
                known
                    .chunk_by(u32::eq)
                    .map(|same| Entry { column: same[0], weight: same.len() as u32 }),
            );
        }
    }
    let mut start = vec![0; states.len()];
    start[0] = count;
    let accept = states
        .iter()
        .map(|&(state, phase)| u64::from(phase == 0 && lattice.accepts(state)))
        .collect();
    Ok(Graph { rows, start, accept, phases: states.iter().map(|&(_, phase)| phase).collect() })
}
