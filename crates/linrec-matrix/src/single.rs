//! The product with a vector modulo one modulus, on slots of one word.

use linrec_integer::big;
use linrec_modular::{Block, LANES, Lanes, Moduli, Modulus, Workspace};

use crate::circuit::{Arithmetic, Circuit, LAZY_MODULUS};
use crate::machine::{Machine, slots};

#[derive(Debug)]
pub(crate) struct Single<'a> {
    circuits: &'a [Circuit],
    modulus: Modulus,
    weights: Vec<u64>,
    slots: Workspace<u64>,
}

impl<'a> Single<'a> {
    pub(crate) fn new(machine: &'a Machine, modulus: Modulus, threads: usize) -> Self {
        let weights = machine.automaton().weights.iter();
        let weights = weights.map(|weight| big::residue(weight, modulus)).collect();
        let circuits = machine.circuits::<u64>(threads);
        Self { circuits, modulus, weights, slots: Workspace::new(slots(circuits)) }
    }

    /// Multiplies entries whose lanes are all the same.
    pub(crate) fn step(&mut self, moduli: &Moduli, entries: &mut [Block]) {
        let modulus = self.modulus;
        let weights = &self.weights[..];
        let slots = &mut self.slots[..];
        slots.iter_mut().zip(&*entries).for_each(|(slot, entry)| *slot = entry.0[0]);
        for circuit in self.circuits {
            if modulus.get() <= LAZY_MODULUS {
                circuit.evaluate(moduli, &Residue::<true> { modulus, weights }, slots);
            } else {
                circuit.evaluate(moduli, &Residue::<false> { modulus, weights }, slots);
            }
            for (row, &output) in circuit.outputs.iter().enumerate() {
                slots[row] = modulus.reduce(slots[output as usize]);
            }
        }
        entries.iter_mut().zip(slots).for_each(|(entry, slot)| entry.0 = [*slot; LANES]);
    }
}

struct Residue<'a, const LAZY: bool> {
    modulus: Modulus,
    weights: &'a [u64],
}

impl<const LAZY: bool> Arithmetic for Residue<'_, LAZY> {
    type Slot = u64;

    #[inline(always)]
    fn add<L: Lanes>(&self, _: L, a: u64, b: u64) -> u64 {
        if LAZY { a + b } else { self.modulus.add(a, b) }
    }

    #[inline(always)]
    fn scale<L: Lanes>(&self, _: L, sum: u64, weight: usize) -> u64 {
        self.modulus.mul(self.modulus.reduce(sum), self.weights[weight])
    }
}
