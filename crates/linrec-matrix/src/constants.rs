//! A start or accept vector modulo eight moduli. Such vectors are sparse, or have few values.

use foldhash::HashMap;
use linrec_integer::big;
use linrec_modular::{Block, Job, Lanes, Moduli, SUM_CAPACITY, Words};
use num_bigint::BigInt;
use num_traits::Zero;

use crate::Entry;

/// A fixed vector, for a [`ResidueVector`](crate::ResidueVector) with the same moduli.
#[derive(Debug)]
pub struct Constants {
    /// The residues of the distinct values.
    values: Vec<Block>,
    /// The states that are not zero, each with the position of its value.
    entries: Vec<Entry>,
}

impl Constants {
    /// From an integer for each state.
    pub fn new(moduli: &Moduli, vector: &[BigInt]) -> Self {
        let mut positions = HashMap::default();
        let mut values = Vec::new();
        let mut entries = Vec::new();
        for (column, value) in (0..).zip(vector).filter(|(_, value)| !value.is_zero()) {
            let weight = *positions.entry(value).or_insert_with(|| {
                values.push(Block(moduli.words(|modulus| big::residue(value, modulus))));
                values.len() as u32 - 1
            });
            entries.push(Entry { column, weight });
        }
        Self { values, entries }
    }

    pub(crate) fn dot(&self, moduli: &Moduli, vector: &[Block]) -> Words {
        moduli.run(Dot { constants: self, vector })
    }

    pub(crate) fn add_multiple(&self, moduli: &Moduli, factor: Words, vector: &mut [Block]) {
        moduli.run(AddMultiple { constants: self, factor, vector });
    }
}

struct Dot<'a> {
    constants: &'a Constants,
    vector: &'a [Block],
}

impl Job for Dot<'_> {
    type Output = Words;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Words {
        let mut total = lanes.zero();
        for entries in self.constants.entries.chunks(SUM_CAPACITY) {
            let mut sum = lanes.empty_sum();
            for &Entry { column, weight } in entries {
                let value = lanes.import(self.constants.values[weight as usize].0);
                sum = lanes.accumulate(sum, lanes.import(self.vector[column as usize].0), value);
            }
            total = lanes.narrow(lanes.add(total, lanes.total(sum)));
        }
        lanes.export(total)
    }
}

struct AddMultiple<'a> {
    constants: &'a Constants,
    factor: Words,
    vector: &'a mut [Block],
}

impl Job for AddMultiple<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let factor = lanes.factor(self.factor);
        let mut multiples = Vec::with_capacity(self.constants.values.len());
        for value in &self.constants.values {
            multiples.push(lanes.mul(lanes.import(value.0), factor));
        }
        for &Entry { column, weight } in &self.constants.entries {
            let Block(entry) = &mut self.vector[column as usize];
            let sum = lanes.add(lanes.import(*entry), multiples[weight as usize]);
            *entry = lanes.export(lanes.narrow(sum));
        }
    }
}
