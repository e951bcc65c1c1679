//! The families of lattices. Each is a `Lattice` and a line in [`FAMILIES`].

mod hamiltonian;
mod kings;

use hamiltonian::{Hamiltonian, Surface};
use kings::Kings;
use linrec_context::{Budget, Bytes, Context, Interruption};
use linrec_matrix::Machine;

use crate::build;
use crate::explore::BYTES_PER_ENTRY;

/// A family of sequences, one for each width.
#[derive(Debug)]
pub struct Definition {
    /// Its name.
    pub name: &'static str,
    /// What it counts, in a few words.
    pub description: &'static str,
    /// The least width that has a meaning.
    pub min_width: u32,
    /// Those of its matrix before states are merged, fitted to the widths that have been built.
    entries: Exponential,
    build: fn(usize, &Context) -> Result<Vec<Machine>, Interruption>,
}

/// About `scale`·`base`^width.
#[derive(Debug)]
struct Exponential {
    scale: f64,
    base: f64,
}

/// Every family.
pub const FAMILIES: &[Definition] = &[
    Definition {
        name: "grid",
        description: "Hamiltonian cycles of P_m x P_n, or of P_m x P_2n for odd m",
        min_width: 2,
        entries: Exponential { scale: 0.012, base: 3.9 },
        build: |width, context| build(&Hamiltonian::new(width, Surface::Grid), context),
    },
    Definition {
        name: "cylinder",
        description: "Hamiltonian cycles of C_m x P_n",
        min_width: 3,
        entries: Exponential { scale: 0.002, base: 3.9 },
        build: |width, context| build(&Hamiltonian::new(width, Surface::Cylinder), context),
    },
    Definition {
        name: "torus",
        description: "Hamiltonian cycles of C_m x C_n",
        min_width: 3,
        entries: Exponential { scale: 0.005, base: 13.0 },
        build: |width, context| build(&Hamiltonian::new(width, Surface::Torus), context),
    },
    Definition {
        name: "kings",
        description: "Ways to put mn peaceful kings on a 2m x 2n board",
        min_width: 1,
        entries: Exponential { scale: 9.0, base: 3.15 },
        build: |width, context| build(&Kings { width }, context),
    },
];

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
    pub fn check_size(&self, width: u32, memory: &Budget) -> Result<(), Interruption> {
        memory.require(self.bytes(width))?;
        self.check_size_within(width, None)
    }

    fn bytes(&self, width: u32) -> f64 {
        BYTES_PER_ENTRY as f64 * self.entries.scale * self.entries.base.powf(width.into())
    }

    /// Machines whose sequences sum to the family's, from n = 1.
    pub fn build(&self, width: u32, context: &Context) -> Result<Vec<Machine>, Interruption> {
        self.check_size(width, &context.memory)?;
        (self.build)(width as usize, context)
    }
}
