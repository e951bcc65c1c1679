//! From a counting problem to machines.

use std::cmp::Reverse;

use foldhash::HashMap;
use linrec_context::{Context, Interruption, Stage};
use linrec_matrix::Machine;
use rayon::prelude::*;

use crate::explore::explore;
use crate::lattice::{Lattice, OneByOne, Steps};
use crate::stride::Stride;

/// A machine for each start that no symmetry takes to an earlier one, the largest first. Their
/// sequences sum to the lattice's, from n = 1.
///
/// # Panics
/// If the lattice's columns for a term are not from 1 to 255.
pub fn build<L: Lattice>(lattice: &L, context: &Context) -> Result<Vec<Machine>, Interruption> {
    context.monitor.report(Stage::Building, 0, None)?;
    let columns = lattice.columns_per_term();
    let phases = u8::try_from(columns).ok().filter(|&phases| phases > 0).expect("1 to 255 columns");
    let machine = |Start { state, count }| {
        let mut graph = explore(&OneByOne(lattice), state, phases, context)?;
        graph.start[0] = count;
        graph.skip_columns(columns)?;
        Ok(Machine::new(graph.simplified(&context.monitor.stop)?.into_automaton(columns)))
    };
    let mut machines: Vec<Machine> = context.threads.install(|| {
        let starts = distinct_starts(lattice).into_par_iter().with_max_len(1);
        starts.map(machine).collect::<Result<_, Interruption>>()
    })?;
    machines.retain(|machine| machine.automaton().states() > 0);
    machines.sort_by_key(|machine| Reverse(machine.automaton().entries()));
    Ok(machines)
}

/// A state, and how many of a lattice's starts a symmetry takes to it.
struct Start<S> {
    state: S,
    count: u64,
}

fn distinct_starts<L: Lattice>(lattice: &L) -> Vec<Start<L::State>> {
    let mut starts = Vec::new();
    let mut positions = HashMap::default();
    for state in lattice.starts().iter().map(|state| lattice.canonical(state)) {
        let position = *positions.entry(state.clone()).or_insert(starts.len());
        match starts.get_mut(position) {
            Some(Start { count, .. }) => *count += 1,
            None => starts.push(Start { state, count: 1 }),
        }
    }
    starts
}

/// Machines for the terms of a sequence that need not be zero.
#[derive(Debug)]
pub struct Strided {
    /// Their sequences sum to those terms.
    pub machines: Vec<Machine>,
    /// Where they stand in the sequence.
    pub stride: Stride,
}

/// The ways to go n steps from a start and end there, from n = 1. Where the states come round
/// only every d steps, the machine takes d at once, on one class of states.
pub fn build_strided<S: Steps>(
    steps: &S,
    start: S::State,
    context: &Context,
) -> Result<Strided, Interruption> {
    context.monitor.report(Stage::Building, 0, None)?;
    context.threads.install(|| {
        let mut graph = explore(steps, start, 1, context)?;
        graph.skip_columns(1)?;
        let mut graph = graph.simplified(&context.monitor.stop)?;
        let stride = Stride::impose_on(&mut graph)?;
        let has_states = !graph.start.is_empty();
        let machine = has_states.then(|| Machine::new(graph.into_automaton(stride.period)));
        Ok(Strided { machines: machine.into_iter().collect(), stride })
    })
}
