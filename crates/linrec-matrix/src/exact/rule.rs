//! An automaton in words, and the base of the digits that it can work on.

use linrec_integer::big;
use linrec_modular::{Block, Kernel, LANES, Lanes, Moduli, Modulus, Words};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::circuit::Arithmetic;
use crate::{Entry, Machine, Rows};

/// The sizes of a row's entries, with those of the vectors, must sum below this.
const MAX_GROWTH: u64 = 1 << 28;

/// For signed digits of base B = 2^`bits`, where G·B ≤ 2^62 for the bound G on a row's sum.
///
/// Digits below B in size give sums below 2^62, whatever the order of the additions. One round of
/// carries, each at most G + 1, brings them back to B/2 + G + 1 < B. Digits that small make zero
/// only if all are zero.
#[derive(Debug)]
pub(super) struct Rule {
    /// Only selects the kernel.
    pub(super) moduli: Moduli,
    pub(super) bits: u32,
    pub(super) weights: Weights,
    pub(super) start: Vec<Term>,
    pub(super) accept: Accept,
}

/// An entry of the start vector that is not zero.
#[derive(Debug)]
pub(super) struct Term {
    pub(super) state: usize,
    pub(super) weight: i64,
}

/// The accept vector has few values as a rule, so a step multiplies each only once.
#[derive(Debug)]
pub(super) struct Accept {
    pub(super) values: Vec<i64>,
    /// For each row of any factor. Those beyond the states mean nothing.
    pub(super) indices: Vec<u32>,
}

impl Accept {
    fn new(entries: &[i64], rows: usize) -> Self {
        let mut values = [entries, &[0]].concat();
        values.sort_unstable();
        values.dedup();
        let index = |entry: &i64| values.partition_point(|value| value < entry) as u32;
        let mut indices: Vec<u32> = entries.iter().map(index).collect();
        indices.resize(rows, 0);
        Self { values, indices }
    }
}

impl Rule {
    /// Nothing, if the matrix is too large for words.
    pub(super) fn new(machine: &Machine, kernel: Kernel) -> Option<Self> {
        let automaton = machine.automaton();
        let small = |values: &[BigInt]| {
            let small =
                |value: &BigInt| value.to_i64().filter(|value| value.unsigned_abs() < MAX_GROWTH);
            values.iter().map(small).collect::<Option<Vec<i64>>>()
        };
        let weights = small(&automaton.weights)?;
        let start = small(&automaton.start)?;
        let accept = small(&automaton.accept)?;
        let row_sum = |row: &[Entry]| {
            row.iter().map(|entry| weights[entry.weight as usize].unsigned_abs()).sum::<u64>()
        };
        let widest_row =
            automaton.factors.iter().flat_map(Rows::iter).map(row_sum).max().unwrap_or(0);
        let growth =
            1 + widest_row + accept.iter().map(|value| value.unsigned_abs()).max().unwrap_or(0);
        let terms = start.into_iter().enumerate().map(|(state, weight)| Term { state, weight });
        (growth < MAX_GROWTH).then(|| Self {
            moduli: Moduli::new(kernel, &[Modulus::new(u32::MAX.into())]),
            bits: 61 - growth.ilog2(),
            weights: Weights(weights),
            start: terms.filter(|term| term.weight != 0).collect(),
            accept: Accept::new(&accept, machine.inputs()),
        })
    }

    /// The planes that a number's digits take.
    pub(super) fn planes_of(&self, value: &BigInt) -> usize {
        (value.bits() as usize).div_ceil(LANES * self.bits as usize)
    }

    /// The digits of a number, with its sign, by plane.
    pub(super) fn digits_of(&self, value: &BigInt) -> Vec<Words> {
        let words = value.magnitude().to_u64_digits();
        let bits = self.bits as usize;
        let word = |index: usize| u128::from(*words.get(index).unwrap_or(&0));
        let digit = |index: usize| {
            let low = index * bits / 64;
            let shift = index * bits % 64;
            let size = ((word(low) | word(low + 1) << 64) >> shift) as u64 & ((1 << bits) - 1);
            if value.is_negative() { size.wrapping_neg() } else { size }
        };
        let plane = |plane| std::array::from_fn(|lane| digit(plane * LANES + lane));
        (0..self.planes_of(value)).map(plane).collect()
    }

    /// The number with these digits, which may be of any size.
    pub(super) fn number(&self, digits: &[i128]) -> BigInt {
        let bits = self.bits as usize;
        let (words, carry) = big::carry_through(digits.iter().copied(), bits);
        BigInt::from(big::from_words(&words)) + (BigInt::from(carry) << (digits.len() * bits))
    }
}

/// Signed words.
#[derive(Debug)]
pub(super) struct Weights(Vec<i64>);

#[inline(always)]
pub(super) fn times(mut digits: Words, factor: i64) -> Words {
    for digit in &mut digits {
        *digit = digit.wrapping_mul(factor as u64);
    }
    digits
}

impl Arithmetic for Weights {
    type Slot = Block;

    #[inline(always)]
    fn add<L: Lanes>(&self, lanes: L, a: Block, b: Block) -> Block {
        Block(lanes.add_words(a.0, b.0))
    }

    #[inline(always)]
    fn scale<L: Lanes>(&self, _: L, sum: Block, weight: usize) -> Block {
        Block(times(sum.0, self.0[weight]))
    }
}
