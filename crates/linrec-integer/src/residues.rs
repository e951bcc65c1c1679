//! Numbers modulo eight moduli at once.

use linrec_modular::{Block, Kernel, Moduli, Modulus, Reducer, lane};
use rayon::prelude::*;

use crate::{Integer, Number, Radix, big};

/// The numbers of one task.
const RUN: usize = 128;

/// A list of numbers modulo each lane's modulus.
#[derive(Clone, Debug)]
pub struct Residues {
    moduli: Moduli,
    numerators: Vec<Block>,
    /// The positions that hold a fraction, and their denominators.
    fractions: Vec<usize>,
    denominators: Vec<Block>,
}

impl Residues {
    /// Reduces the numbers on all threads, in time linear in their size.
    pub fn new(moduli: Moduli, numbers: &[Number]) -> Self {
        let fractions =
            numbers.iter().enumerate().filter_map(|(at, number)| Some((at, number.denominator()?)));
        let (fractions, denominators): (Vec<usize>, Vec<&Integer>) = fractions.unzip();
        let numerators =
            reduce(&moduli, &numbers.iter().map(Number::numerator).collect::<Vec<_>>());
        Self { numerators, fractions, denominators: reduce(&moduli, &denominators), moduli }
    }

    /// The residues in one lane, unless a denominator as it was given has no inverse there.
    pub fn lane(&self, index: usize) -> Option<Vec<u64>> {
        let (modulus, mut residues) = (self.moduli.each()[index], lane(&self.numerators, index));
        for (&at, inverse) in
            self.fractions.iter().zip(modulus.inverses(&lane(&self.denominators, index))?)
        {
            residues[at] = modulus.mul(residues[at], inverse);
        }
        Some(residues)
    }

    /// The numbers modulo one modulus, or the position of the first whose value has no residue.
    pub fn modulo(kernel: Kernel, modulus: Modulus, numbers: &[Number]) -> Result<Vec<u64>, usize> {
        let in_lowest_terms = |(at, number): (usize, &Number)| {
            let value = number.to_rational();
            let inverse = modulus.inverse(big::residue(value.denom(), modulus)).ok_or(at)?;
            Ok(modulus.mul(big::residue(value.numer(), modulus), inverse))
        };
        match Self::new(Moduli::new(kernel, &[modulus]), numbers).lane(0) {
            Some(residues) => Ok(residues),
            None => numbers.iter().enumerate().map(in_lowest_terms).collect(),
        }
    }
}

/// Integers modulo each lane's modulus, on all threads.
pub fn reduce(moduli: &Moduli, integers: &[&Integer]) -> Vec<Block> {
    let mut residues = vec![Block::default(); integers.len()];
    for radix in [Radix::Decimal, Radix::Binary] {
        if integers.iter().all(|integer| integer.radix() != radix) {
            continue;
        }
        let reducer = Reducer::new(moduli.clone(), radix.value());
        residues.par_chunks_mut(RUN).zip(integers.par_chunks(RUN)).for_each(
            |(residues, integers)| {
                let own =
                    integers.iter().zip(residues).filter(|(integer, _)| integer.radix() == radix);
                reducer.reduce(
                    own.map(|(integer, residue)| (integer.limbs(), integer.is_negative(), residue)),
                );
            },
        );
    }
    residues
}
