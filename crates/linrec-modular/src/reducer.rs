//! From limbs to residues, modulo eight moduli at once.

use crate::{Block, Job, LANES, Lanes, Moduli, Words, padded, write};

/// The limbs of one dot product. The table of their powers stays in the first-level cache.
const SEGMENT: usize = 256;

/// Limbs are fetched from memory about this many ahead of their use.
const LOOKAHEAD: usize = 256;

/// A number to reduce.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limbs<'a> {
    /// The magnitude, least significant limb first.
    pub magnitude: &'a [u64],
    /// Whether the number is below zero.
    pub negative: bool,
}

/// Reduces numbers given as limbs: a dot product with the powers of their radix.
#[derive(Clone, Debug)]
pub struct Reducer {
    moduli: Moduli,
    /// radix^0 to radix^[`SEGMENT`], as stored values.
    powers: Vec<Block>,
}

impl Reducer {
    /// For limbs below a radix of at most 2^50.
    pub fn new(moduli: Moduli, radix: u64) -> Self {
        assert!(radix <= 1 << 50, "a limb fits the kernels' multipliers");
        let powers = moduli.run(Powers { moduli: &moduli, radix });
        Self { moduli, powers }
    }

    /// Writes the residues of the numbers into a row for each lane.
    pub fn reduce(&self, numbers: &[Limbs<'_>], rows: [&mut [u64]; LANES]) {
        self.moduli.run(Reduce { powers: &self.powers, numbers, rows });
    }
}

struct Powers<'a> {
    moduli: &'a Moduli,
    radix: u64,
}

impl Job for Powers<'_> {
    type Output = Vec<Block>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<Block> {
        let radix = lanes.factor(self.moduli.words(|modulus| modulus.reduce(self.radix)));
        let mut power = lanes.import(self.moduli.words(|modulus| modulus.reduce(1)));
        let mut powers = Vec::with_capacity(SEGMENT + 1);
        for _ in 0..=SEGMENT {
            powers.push(Block(lanes.store(power)));
            power = lanes.mul(power, radix);
        }
        powers
    }
}

struct Reduce<'a, 'b> {
    powers: &'a [Block],
    numbers: &'a [Limbs<'a>],
    rows: [&'b mut [u64]; LANES],
}

impl Job for Reduce<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        let mut imported = [[0; LANES]; SEGMENT / LANES];
        for first in (0..self.numbers.len()).step_by(LANES) {
            let mut sums = [lanes.empty_sum(); LANES];
            for (at, sum) in (first..self.numbers.len()).zip(&mut sums) {
                *sum = self.sum(lanes, at, &mut imported);
            }
            // A total is one long chain of instructions. Side by side, they hide each other's waits.
            let mut residues = [lanes.zero(); LANES];
            for (residue, sum) in residues.iter_mut().zip(sums) {
                *residue = lanes.total(sum);
            }
            for (residue, number) in residues.iter_mut().zip(&self.numbers[first..]) {
                let signed = if number.negative { lanes.neg(*residue) } else { *residue };
                *residue = lanes.load(lanes.export(signed));
            }
            for (row, column) in self.rows.iter_mut().zip(lanes.transpose(residues)) {
                write(lanes.store(column), &mut row[first..self.numbers.len()]);
            }
        }
    }
}

impl Reduce<'_, '_> {
    /// The magnitude, by Horner's rule over the segments. `imported` is room for one in the kernel's form.
    #[inline(always)]
    fn sum<L: Lanes>(&self, lanes: L, at: usize, imported: &mut [Words]) -> L::Sum {
        let magnitude = self.numbers[at].magnitude;
        let later = self.numbers.get(at + 1 + (LOOKAHEAD >> (magnitude.len() | 1).ilog2()));
        let later = later.map_or(magnitude, |later| later.magnitude).as_ptr();
        let mut sum = lanes.empty_sum();
        for index in (0..magnitude.len().div_ceil(SEGMENT)).rev() {
            let start = index * SEGMENT;
            let segment = &magnitude[start..magnitude.len().min(start + SEGMENT)];
            for (line, (limbs, room)) in
                segment.as_chunks().0.iter().zip(&mut *imported).enumerate()
            {
                lanes.prefetch(later.wrapping_add(start + line * LANES));
                *room = lanes.store(lanes.import(*limbs));
            }
            lanes.prefetch(later.wrapping_add(start + segment.len()));
            // The last eight limbs overlap those before, which is cheaper than padding.
            let imported = imported.as_flattened_mut();
            let last = segment.len().saturating_sub(LANES);
            write(lanes.store(lanes.import(padded(segment, last))), &mut imported[last..]);
            let higher = sum;
            sum = lanes.dot(&imported[..segment.len()], self.powers);
            if start + SEGMENT < magnitude.len() {
                let shift = lanes.load(self.powers[SEGMENT].0);
                sum = lanes.accumulate(sum, lanes.total(higher), shift);
            }
        }
        sum
    }
}
