//! Runs a plan under a rule: from one frontier to all that a column can make of it.

use foldhash::HashMap;
use linrec_context::{Context, Interruption};
use linrec_transfer::Steps;

use crate::frontier::{EMPTY, Frontier, Mark, Rule, Slot};
use crate::plan::{End, Operation, Plan};

/// A layer with fewer partial figures takes under a millisecond, and no memory worth counting.
const SMALL_LAYER: usize = 1 << 14;

/// An operation can double a layer, whose list may be half empty, and merging takes a table of up
/// to twice its size.
const LAYER_COPIES: usize = 2 * (2 + 2);

/// A frontier between two columns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct State<const SLOTS: usize> {
    frontier: Frontier<[Mark; SLOTS]>,
    stage: u8,
}

/// A frontier inside a column, and the ways to reach it.
#[derive(Clone, Copy)]
struct Partial<const SLOTS: usize> {
    frontier: Frontier<[Mark; SLOTS]>,
    ways: u64,
}

pub(crate) struct Search<'a, const SLOTS: usize> {
    rule: &'a dyn Rule,
    plan: &'a Plan,
    context: &'a Context,
}

impl<'a, const SLOTS: usize> Search<'a, SLOTS> {
    pub(crate) fn new(rule: &'a dyn Rule, plan: &'a Plan, context: &'a Context) -> Self {
        Self { rule, plan, context }
    }

    fn run(
        &self,
        state: &State<SLOTS>,
        operations: &[Operation],
    ) -> Result<Vec<Partial<SLOTS>>, Interruption> {
        let mut layer = vec![Partial { frontier: state.frontier, ways: 1 }];
        let mut next = Vec::new();
        let mut table = HashMap::default();
        for &operation in operations {
            match operation {
                Operation::Enter(end) => self.enter(&layer, end, &mut next),
                Operation::Decide(a, b) => self.decide(&layer, a, b, &mut next),
                Operation::Leave(slot) => self.leave(&layer, slot, &mut next),
                Operation::Merge => merge(&layer, &mut table, &mut next)?,
            }
            std::mem::swap(&mut layer, &mut next);
            next.clear();
            if layer.len() > SMALL_LAYER {
                self.context.monitor.stop.proceed()?;
                let bytes = LAYER_COPIES * size_of_val(&layer[..]);
                self.context.memory.require((bytes * self.context.threads.count()) as f64)?;
            }
        }
        Ok(layer)
    }

    fn enter(&self, layer: &[Partial<SLOTS>], end: End, next: &mut Vec<Partial<SLOTS>>) {
        for choice in 0..self.rule.choices() {
            keep(layer, next, |frontier| {
                self.rule.enter(frontier, end.slot, choice) && self.settle(frontier, end)
            });
        }
    }

    fn decide(&self, layer: &[Partial<SLOTS>], a: End, b: End, next: &mut Vec<Partial<SLOTS>>) {
        // A loop has one vertex, and its second end has the count that is left.
        let settle = |frontier: &mut Frontier| {
            (a.slot == b.slot || self.settle(frontier, a)) && self.settle(frontier, b)
        };
        keep(layer, next, |frontier| self.rule.pass(frontier, a.slot, b.slot) && settle(frontier));
        keep(layer, next, |frontier| self.rule.take(frontier, a.slot, b.slot) && settle(frontier));
    }

    fn leave(&self, layer: &[Partial<SLOTS>], slot: Slot, next: &mut Vec<Partial<SLOTS>>) {
        keep(layer, next, |frontier| self.settle(frontier, End { slot, left: 0 }));
    }

    fn settle(&self, frontier: &mut Frontier, End { slot, left }: End) -> bool {
        let goes_on = self.rule.settle(frontier, slot, left);
        if left == 0 {
            frontier.marks[slot] = EMPTY;
        }
        goes_on
    }
}

/// Adds a changed copy of each partial figure that goes on.
fn keep<const SLOTS: usize>(
    layer: &[Partial<SLOTS>],
    next: &mut Vec<Partial<SLOTS>>,
    change: impl Fn(&mut Frontier) -> bool,
) {
    let first = next.len();
    next.extend_from_slice(layer);
    // Changing all before reading any back spares the processor a stall on each.
    for partial in &mut next[first..] {
        if !change(&mut partial.frontier) {
            partial.ways = 0;
        }
    }
    let mut end = first;
    for position in first..next.len() {
        next[end] = next[position];
        end += usize::from(next[end].ways > 0);
    }
    next.truncate(end);
}

/// Keeps the order of first appearance, so that nothing depends on the hashes.
fn merge<const SLOTS: usize>(
    layer: &[Partial<SLOTS>],
    positions: &mut HashMap<Frontier<[Mark; SLOTS]>, usize>,
    merged: &mut Vec<Partial<SLOTS>>,
) -> Result<(), Interruption> {
    positions.clear();
    positions.reserve(layer.len());
    for partial in layer {
        let position = *positions.entry(partial.frontier).or_insert(merged.len());
        match merged.get_mut(position) {
            Some(known) => known.ways = sum(known.ways, partial.ways)?,
            None => merged.push(*partial),
        }
    }
    Ok(())
}

fn sum(a: u64, b: u64) -> Result<u64, Interruption> {
    a.checked_add(b).ok_or(Interruption::TooManyWays)
}

impl<const SLOTS: usize> Steps for Search<'_, SLOTS> {
    type State = State<SLOTS>;

    fn successors(
        &self,
        state: &Self::State,
        next: &mut impl FnMut(Self::State, u64),
    ) -> Result<(), Interruption> {
        let own = &self.plan.stages[usize::from(state.stage)];
        let stage = (state.stage + 1).min(self.plan.stages.len() as u8 - 1);
        for Partial { frontier, ways } in self.run(state, &own.step)? {
            next(State { frontier: frontier.moved(&own.targets, self.rule), stage }, ways);
        }
        Ok(())
    }

    fn endings(&self, state: &Self::State) -> Result<u64, Interruption> {
        let ended = self.run(state, &self.plan.stages[usize::from(state.stage)].finish)?;
        let accepted = ended.iter().filter(|partial| self.rule.accepts(partial.frontier.figure));
        accepted.map(|partial| partial.ways).try_fold(0, sum)
    }

    /// The least image under the group; or, from its generators, one that none of them lowers.
    fn canonical(&self, state: &Self::State) -> Self::State {
        let symmetries = &self.plan.stages[usize::from(state.stage)].symmetries;
        let mut frontier = state.frontier;
        loop {
            let images = symmetries.iter().map(|targets| frontier.moved(targets, self.rule));
            let least = images.fold(frontier, Ord::min);
            if least == frontier || self.plan.has_every_symmetry {
                return State { frontier: least, ..*state };
            }
            frontier = least;
        }
    }
}

impl<const SLOTS: usize> State<SLOTS> {
    /// Before the first column.
    pub(crate) const START: Self = Self { frontier: Frontier::START, stage: 0 };
}
