//! The families of lattices. Each is a `Lattice` and a line in [`FAMILIES`].

mod hamiltonian;
mod kings;

use hamiltonian::{Hamiltonian, Surface};
use kings::Kings;
use linrec_context::{Budget, Bytes, Context, Interruption, Monitor};
use linrec_matrix::{Entry, Machine};

use crate::explore::build;

/// A family of sequences, one for each width.
#[derive(Debug)]
pub struct Definition {
    /// Its name.
    pub name: &'static str,
    /// The least width that has a meaning.
    pub min_width: u32,
    /// Those of its matrix before states are merged, fitted to the widths that have been built.
    entries: Exponential,
    build: fn(usize, &Monitor) -> Result<Vec<Machine>, Interruption>,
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
        min_width: 2,
        entries: Exponential { scale: 0.012, base: 3.9 },
        build: |width, monitor| build(&Hamiltonian::new(width, Surface::Grid), monitor),
    },
    Definition {
        name: "cylinder",
        min_width: 3,
        entries: Exponential { scale: 0.002, base: 3.9 },
        build: |width, monitor| build(&Hamiltonian::new(width, Surface::Cylinder), monitor),
    },
    Definition {
        name: "torus",
        min_width: 3,
        entries: Exponential { scale: 0.005, base: 13.0 },
        build: |width, monitor| build(&Hamiltonian::new(width, Surface::Torus), monitor),
    },
    Definition {
        name: "kings",
        min_width: 1,
        entries: Exponential { scale: 9.0, base: 3.15 },
        build: |width, monitor| build(&Kings { width }, monitor),
    },
];

/// A build holds the matrix and its transpose, in lists that may be half empty.
const BYTES_PER_ENTRY: f64 = (2 * 2 * size_of::<Entry>()) as f64;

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
        BYTES_PER_ENTRY * self.entries.scale * self.entries.base.powf(width.into())
    }

    /// Machines whose sequences sum to the family's, from n = 1.
    pub fn build(&self, width: u32, context: &Context) -> Result<Vec<Machine>, Interruption> {
        self.check_size(width, &context.memory)?;
        context.threads.install(|| (self.build)(width as usize, &context.monitor))
    }
}
