//! A counting problem, as its states and a step.

use std::hash::Hash;

/// Configurations on a strip of fixed width, built a column at a time.
///
/// a(n) is the number of ways to go from a start through n·[`Self::columns_per_term`]
/// successors to an accepted state, for n ≥ 1.
pub(crate) trait Lattice: Sync {
    /// All that the columns so far mean for those to come.
    type State: Copy + Eq + Hash + Send + Sync;

    /// The states before the first column. Each becomes an automaton of its own.
    fn starts(&self) -> Vec<Self::State>;

    /// Calls `next` once for each way to add a column.
    fn successors(&self, state: Self::State, next: &mut impl FnMut(Self::State));

    /// Whether the strip may end here.
    fn accepts(&self, state: Self::State) -> bool;

    /// One state for all that a symmetry of the strip makes of this one.
    fn canonical(&self, state: Self::State) -> Self::State {
        state
    }

    /// The columns from one term to the next.
    fn columns_per_term(&self) -> usize {
        1
    }
}
