//! The families of lattices. Each is a `Lattice` and a line in [`FAMILIES`].

mod hamiltonian;
mod kings;

use std::hash::Hash;

use hamiltonian::{Hamiltonian, Surface};
use kings::Kings;
use linrec_context::{Bytes, Context, Interruption};
use linrec_matrix::Machine;

use crate::explore::build;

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

/// A family of sequences, one for each width.
#[derive(Debug)]
pub struct Definition {
    /// Its name.
    pub name: &'static str,
    /// The least width that has a meaning.
    pub min_width: u32,
    /// Its matrix has about `entries.0`·`entries.1`^width entries, before states are merged.
    entries: (f64, f64),
    build: fn(usize, &Context) -> Result<Vec<Machine>, Interruption>,
}

/// Every family.
pub const FAMILIES: &[Definition] = &[
    Definition {
        name: "grid",
        min_width: 2,
        entries: (0.012, 3.9),
        build: |width, context| build(&Hamiltonian::new(width, Surface::Grid), context),
    },
    Definition {
        name: "cylinder",
        min_width: 3,
        entries: (0.002, 3.9),
        build: |width, context| build(&Hamiltonian::new(width, Surface::Cylinder), context),
    },
    Definition {
        name: "torus",
        min_width: 3,
        entries: (0.005, 13.0),
        build: |width, context| build(&Hamiltonian::new(width, Surface::Torus), context),
    },
    Definition {
        name: "kings",
        min_width: 1,
        entries: (9.0, 3.15),
        build: |width, context| build(&Kings { width }, context),
    },
];

/// The peak memory of a build, for each entry.
const BYTES_PER_ENTRY: f64 = 32.0;

/// No build is larger than this, whatever the memory, so that states fit their words.
const MAX_BYTES: u64 = 1 << 41;

impl Definition {
    /// Fails, with the estimate, for a width that is past a limit or too much for any machine.
    pub fn check_size_within(&self, width: u32, limit: Option<u64>) -> Result<(), Interruption> {
        let needed = self.bytes(width);
        let limit = limit.unwrap_or(MAX_BYTES).min(MAX_BYTES) as f64;
        if needed > limit {
            return Err(Interruption::OutOfMemory { needed: Bytes(needed), limit: Bytes(limit) });
        }
        Ok(())
    }

    /// Fails, with the estimate, for a width that cannot fit in this machine's memory.
    pub fn check_size(&self, width: u32, context: &Context) -> Result<(), Interruption> {
        context.memory.require(self.bytes(width))?;
        self.check_size_within(width, None)
    }

    fn bytes(&self, width: u32) -> f64 {
        BYTES_PER_ENTRY * self.entries.0 * self.entries.1.powf(width.into())
    }

    /// Machines whose sequences sum to the family's, from n = 1.
    pub fn build(&self, width: u32, context: &Context) -> Result<Vec<Machine>, Interruption> {
        self.check_size(width, context)?;
        context.threads.install(|| (self.build)(width as usize, context))
    }
}
