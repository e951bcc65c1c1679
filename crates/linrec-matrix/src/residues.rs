//! A vector modulo eight moduli.

use linrec_integer::big;
use linrec_modular::{Block, Job, LANES, Lanes, Moduli, SUM_CAPACITY, StoredFactor, Words};
use num_bigint::BigInt;

use crate::Machine;
use crate::circuit::{Arithmetic, LAZY_MODULUS};
use crate::single::Single;
use linrec_modular::Workspace;

/// A vector that a machine's matrix multiplies, with a residue in each lane.
#[derive(Debug)]
pub struct ResidueVector<'a> {
    machine: &'a Machine,
    moduli: Moduli,
    /// The entries, fully reduced, and then any sums of the circuit.
    slots: Workspace<Block>,
    form: Form,
}

#[derive(Debug)]
enum Form {
    /// With the weights.
    Lanes(Vec<StoredFactor>),
    /// All lanes are the same, so the circuit runs on single words, in an eighth of the memory.
    Single(Single),
}

impl<'a> ResidueVector<'a> {
    /// The residues of these entries, one for each state.
    pub fn new(machine: &'a Machine, moduli: Moduli, entries: &[BigInt]) -> Self {
        let residues = |value: &BigInt| Block(moduli.words(|modulus| big::residue(value, modulus)));
        let automaton = machine.automaton();
        let [first, others @ ..] = moduli.each();
        let (form, slots) = if others.iter().all(|other| other == first) {
            (Form::Single(Single::new(machine, *first)), automaton.states())
        } else {
            let weights = moduli.run(Prepare(automaton.weights.iter().map(residues).collect()));
            (Form::Lanes(weights), machine.slots())
        };
        let mut slots = Workspace::new(slots);
        slots.iter_mut().zip(entries).for_each(|(slot, entry)| *slot = residues(entry));
        Self { machine, moduli, slots, form }
    }

    /// The entries, fully reduced.
    pub fn entries(&self) -> &[Block] {
        &self.slots[..self.machine.automaton().states()]
    }

    /// The same as one list of words, to save.
    pub fn words(&self) -> Vec<u64> {
        bytemuck::cast_slice(self.entries()).to_vec()
    }

    /// Takes back what [`Self::words`] gave, unless its length is wrong.
    pub fn restore(&mut self, words: &[u64]) -> Option<()> {
        let entries: &mut [u64] = bytemuck::cast_slice_mut(self.entries_mut());
        (entries.len() == words.len()).then(|| entries.copy_from_slice(words))
    }

    fn entries_mut(&mut self) -> &mut [Block] {
        &mut self.slots[..self.machine.automaton().states()]
    }

    /// Multiplies by the matrix.
    pub fn step(&mut self) {
        let weights = match &mut self.form {
            Form::Lanes(weights) => weights,
            Form::Single(single) => {
                return single.step(self.machine, &self.moduli, &mut self.slots);
            }
        };
        let lazy = self.moduli.each().iter().all(|modulus| modulus.get() <= LAZY_MODULUS);
        for circuit in self.machine.circuits() {
            if lazy {
                circuit.evaluate(&self.moduli, &Residues::<true>(weights), &mut self.slots);
            } else {
                circuit.evaluate(&self.moduli, &Residues::<false>(weights), &mut self.slots);
            }
            self.moduli.run(Gather { outputs: &circuit.outputs, slots: &mut self.slots });
        }
    }

    /// The dot product with the same words in each lane: residues, or any words below 2^50.
    pub fn dot(&self, words: &[u64]) -> Words {
        self.moduli.run(Dot { entries: self.entries(), words })
    }

    /// Adds a multiple of a vector that is the same in each lane, for lanes with one modulus.
    pub fn add_multiple(&mut self, factor: u64, residues: &[u64]) {
        let modulus = self.moduli.each()[0];
        for (entry, &residue) in
            self.entries_mut().iter_mut().zip(residues).filter(|(_, residue)| **residue != 0)
        {
            entry.0 = [modulus.add(entry.0[0], modulus.mul(factor, residue)); LANES];
        }
    }
}

/// Residues up to [`LAZY_MODULUS`] are added as plain words. Larger ones, which only the portable
/// kernel takes, are reduced at each addition.
struct Residues<'a, const LAZY: bool>(&'a [StoredFactor]);

impl<const LAZY: bool> Arithmetic for Residues<'_, LAZY> {
    type Slot = Block;

    #[inline(always)]
    fn add<L: Lanes>(&self, lanes: L, Block(a): Block, Block(b): Block) -> Block {
        Block(if LAZY {
            lanes.add_words(a, b)
        } else {
            lanes.export(lanes.narrow(lanes.add(lanes.import(a), lanes.import(b))))
        })
    }

    #[inline(always)]
    fn scale<L: Lanes>(&self, lanes: L, sum: Block, weight: usize) -> Block {
        Block(lanes.export(lanes.mul(lanes.reduce(sum.0), lanes.load_factor(&self.0[weight]))))
    }
}

struct Prepare(Vec<Block>);

impl Job for Prepare {
    type Output = Vec<StoredFactor>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<StoredFactor> {
        let mut factors = Vec::with_capacity(self.0.len());
        for residues in self.0 {
            factors.push(lanes.store_factor(residues.0));
        }
        factors
    }
}

/// Makes the rows' sums the new entries.
struct Gather<'a> {
    outputs: &'a [u32],
    slots: &'a mut [Block],
}

impl Job for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        for (row, &output) in self.outputs.iter().enumerate() {
            self.slots[row].0 = lanes.export(lanes.reduce(self.slots[output as usize].0));
        }
    }
}

struct Dot<'a> {
    entries: &'a [Block],
    words: &'a [u64],
}

impl Job for Dot<'_> {
    type Output = Words;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Words {
        let mut total = lanes.zero();
        for (entries, words) in
            self.entries.chunks(SUM_CAPACITY).zip(self.words.chunks(SUM_CAPACITY))
        {
            let mut even = lanes.empty_sum();
            let mut odd = lanes.empty_sum();
            // Two sums take turns, so that neither waits for its last addition.
            for (entry, &word) in entries.iter().zip(words) {
                even = lanes.accumulate(even, lanes.import(entry.0), lanes.import([word; LANES]));
                std::mem::swap(&mut even, &mut odd);
            }
            total = lanes.narrow(lanes.add(total, lanes.total(lanes.merge(even, odd))));
        }
        lanes.export(total)
    }
}
