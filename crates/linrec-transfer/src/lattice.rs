//! A counting problem, as its states and a step.

use std::hash::Hash;

use linrec_context::Interruption;

/// Configurations on a strip of fixed width, built a column at a time.
///
/// a(n) is the number of ways to go from a start through n·[`Self::columns_per_term`]
/// successors to an accepted state, for n ≥ 1. Only finitely many states may be reachable.
pub trait Lattice: Sync {
    /// All that the columns so far mean for those to come.
    type State: Clone + Eq + Hash + Send + Sync;

    /// The states before the first column. Each becomes an automaton of its own.
    fn starts(&self) -> Vec<Self::State>;

    /// Calls `next` once for each way to add a column.
    fn successors(&self, state: &Self::State, next: &mut impl FnMut(Self::State));

    /// Whether the strip may end here.
    fn accepts(&self, state: &Self::State) -> bool;

    /// One state for all that a symmetry of the strip makes of this one. It only saves time and
    /// memory, and the proof trusts it: the two must have the same counts of futures.
    fn canonical(&self, state: &Self::State) -> Self::State {
        state.clone()
    }

    /// The columns from one term to the next: 1 to 255.
    fn columns_per_term(&self) -> usize {
        1
    }
}

/// What the search for states works on: a [`Lattice`] whose ways come counted, and whose steps
/// may be long enough to be interrupted.
pub trait Steps: Sync {
    /// As [`Lattice::State`].
    type State: Clone + Eq + Hash + Send + Sync;

    /// Calls `next` with each successor and a count of ways. A successor may come several times.
    fn successors(
        &self,
        state: &Self::State,
        next: &mut impl FnMut(Self::State, u64),
    ) -> Result<(), Interruption>;

    /// The ways to end here.
    fn endings(&self, state: &Self::State) -> Result<u64, Interruption>;

    /// As [`Lattice::canonical`].
    fn canonical(&self, state: &Self::State) -> Self::State;
}

/// A lattice's ways, one at a time.
pub(crate) struct OneByOne<'a, L>(pub(crate) &'a L);

impl<L: Lattice> Steps for OneByOne<'_, L> {
    type State = L::State;

    fn successors(
        &self,
        state: &L::State,
        next: &mut impl FnMut(L::State, u64),
    ) -> Result<(), Interruption> {
        self.0.successors(state, &mut |successor| next(successor, 1));
        Ok(())
    }

    fn endings(&self, state: &L::State) -> Result<u64, Interruption> {
        Ok(self.0.accepts(state).into())
    }

    fn canonical(&self, state: &L::State) -> L::State {
        self.0.canonical(state)
    }
}
