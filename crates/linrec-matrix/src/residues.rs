//! A vector modulo eight moduli.

use linrec_integer::big;
use linrec_modular::{
    Block, Job, LANES, Lanes, Moduli, SUM_CAPACITY, StoredFactor, Words, Workspace,
};
use num_bigint::BigInt;

use crate::barrett::Barrett;
use crate::circuit::{Arithmetic, Circuit};
use crate::constants::Constants;
use crate::machine::{Machine, slots};
use crate::single::Single;

/// A vector that a machine's matrix multiplies, with a residue in each lane.
#[derive(Debug)]
pub struct ResidueVector<'a> {
    states: usize,
    moduli: Moduli,
    /// The entries, fully reduced, and then any sums of the circuit.
    slots: Workspace<Block>,
    form: Form<'a>,
}

#[derive(Debug)]
enum Form<'a> {
    Lanes {
        circuits: &'a [Circuit],
        weights: Vec<StoredFactor>,
        /// Where the moduli allow it, residues are added as plain words and reduced at the end.
        barrett: Option<Box<Barrett>>,
    },
    /// All lanes are the same, so the circuit runs on single words, in an eighth of the memory.
    Single(Single<'a>),
}

impl<'a> ResidueVector<'a> {
    /// The residues of these entries, one for each state. Its products may use these threads.
    pub fn new(machine: &'a Machine, moduli: Moduli, entries: &[BigInt], threads: usize) -> Self {
        let residues = |value: &BigInt| Block(moduli.words(|modulus| big::residue(value, modulus)));
        let automaton = machine.automaton();
        let states = automaton.states();
        let [first, others @ ..] = moduli.each();
        let (form, slots) = if others.iter().all(|other| other == first) {
            (Form::Single(Single::new(machine, *first, threads)), states)
        } else {
            let circuits = machine.circuits::<Block>(threads);
            let weights = moduli.run(Prepare(automaton.weights.iter().map(residues).collect()));
            let barrett = Barrett::new(&moduli).map(Box::new);
            (Form::Lanes { circuits, weights, barrett }, slots(circuits))
        };
        let mut slots = Workspace::new(slots);
        slots.iter_mut().zip(entries).for_each(|(slot, entry)| *slot = residues(entry));
        Self { states, moduli, slots, form }
    }

    /// The entries, fully reduced.
    pub fn entries(&self) -> &[Block] {
        &self.slots[..self.states]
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
        &mut self.slots[..self.states]
    }

    /// Multiplies by the matrix.
    pub fn step(&mut self) {
        let Self { moduli, slots, form, .. } = self;
        let (circuits, weights, barrett) = match form {
            Form::Lanes { circuits, weights, barrett } => {
                (*circuits, &*weights, barrett.as_deref())
            }
            Form::Single(single) => return single.step(moduli, slots),
        };
        for circuit in circuits {
            match barrett {
                Some(_) => circuit.evaluate(moduli, &Residues::<true>(weights), slots),
                None => circuit.evaluate(moduli, &Residues::<false>(weights), slots),
            }
            moduli.run(Gather { outputs: &circuit.outputs, barrett, slots });
        }
    }

    /// The dot product with the same words in each lane: residues, or any words below 2^50.
    pub fn dot(&self, words: &[u64]) -> Words {
        self.moduli.run(Dot { entries: self.entries(), words })
    }

    /// The dot product with a vector of constants.
    pub fn dot_constants(&self, constants: &Constants) -> Words {
        constants.dot(&self.moduli, self.entries())
    }

    /// Adds a vector of constants times a residue in each lane.
    pub fn add_multiple(&mut self, factor: Words, constants: &Constants) {
        constants.add_multiple(&self.moduli, factor, &mut self.slots);
    }
}

/// Added as plain words if `LAZY`, and else reduced at each addition.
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
    /// If they are not reduced yet.
    barrett: Option<&'a Barrett>,
    slots: &'a mut [Block],
}

impl Job for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) {
        let Self { outputs, barrett, slots } = self;
        let barrett = barrett.copied();
        for (row, &output) in outputs.iter().enumerate() {
            let Block(sum) = slots[output as usize];
            slots[row].0 = match &barrett {
                Some(barrett) => barrett.reduce(sum),
                None => sum,
            };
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
            // Two sums take turns, so that a product need not wait for the last one.
            let mut sums = [lanes.empty_sum(); 2];
            for (entry, &word) in entries.iter().zip(words) {
                let word = lanes.import([word; LANES]);
                sums = [sums[1], lanes.accumulate(sums[0], lanes.import(entry.0), word)];
            }
            total = lanes.narrow(lanes.add(total, lanes.total(lanes.merge(sums[0], sums[1]))));
        }
        lanes.export(total)
    }
}
