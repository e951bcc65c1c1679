//! Exact integers with their limbs across the lanes, so that a circuit of word additions applies.

use std::sync::{Mutex, PoisonError};

use linrec_integer::big;
use linrec_modular::{Block, Job, Kernel, LANES, Lanes, Moduli, Modulus, Words, Workspace};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use rayon::prelude::*;

use crate::circuit::{Arithmetic, Circuit};
use crate::machine::{Machine, slots};
use crate::{Entry, Rows};

/// The sizes of a row's entries, with those of the vectors, must sum below this.
const MAX_GROWTH: u64 = 1 << 28;

/// Signed digits of base B = 2^`bits`, where G·B ≤ 2^62 for the bound G on a row's sum.
///
/// Digits below B in size give sums below 2^62, whatever the order of the additions. One round of
/// carries, each at most G + 1, brings them back to B/2 + G + 1 < B. Digits that small make zero
/// only if all are zero.
#[derive(Debug)]
pub(super) struct Limbs {
    /// Only selects the kernel.
    moduli: Moduli,
    bits: u32,
    weights: Weights,
    start: Vec<(usize, i64)>,
    accept: Vec<i64>,
    planes: Vec<Plane>,
    workspaces: Mutex<Vec<Workspace<Block>>>,
}

/// Eight consecutive digits of each entry.
#[derive(Debug)]
struct Plane {
    digits: Vec<Block>,
    /// From the plane below, still to be added to the first digit. During a step, to the plane above.
    carries: Vec<i64>,
}

impl Plane {
    fn zero(entries: usize) -> Self {
        Self { digits: vec![Block::default(); entries], carries: vec![0; entries] }
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Words {
        let mut digits = self.digits[index].0;
        digits[0] = digits[0].wrapping_add_signed(self.carries[index]);
        digits
    }

    fn is_zero(&self) -> bool {
        (0..self.digits.len()).all(|index| self.entry(index) == [0; LANES])
    }
}

impl Limbs {
    /// Zero, unless the matrix is too large for this form.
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
        (growth < MAX_GROWTH).then(|| Self {
            moduli: Moduli::new(kernel, &[Modulus::new(u32::MAX.into())]),
            bits: 61 - growth.ilog2(),
            weights: Weights(weights),
            start: start.into_iter().enumerate().filter(|(_, value)| *value != 0).collect(),
            accept,
            planes: Vec::new(),
            workspaces: Mutex::default(),
        })
    }

    pub(super) fn output(&self) -> BigInt {
        self.combination(&self.start)
    }

    pub(super) fn entries(&self, machine: &Machine) -> Vec<BigInt> {
        let states = (0..machine.automaton().states()).into_par_iter();
        states.map(|index| self.combination(&[(index, 1)])).collect()
    }

    /// Sets the entries of a zero vector.
    pub(super) fn set(&mut self, machine: &Machine, entries: &[BigInt]) {
        for (index, entry) in entries.iter().enumerate() {
            for (plane, digits) in self.digits_of(entry).into_iter().enumerate() {
                if plane == self.planes.len() {
                    self.planes.push(Plane::zero(machine.inputs()));
                }
                self.planes[plane].digits[index].0 = digits;
            }
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.planes.iter().all(Plane::is_zero)
    }

    pub(super) fn advance(&mut self, machine: &Machine, multiple: &BigInt) {
        let multiples = self.digits_of(multiple);
        let threads = rayon::current_num_threads() / self.planes.len().max(multiples.len()).max(1);
        let circuits = machine.circuits::<Block>(threads);
        for (index, circuit) in circuits.iter().enumerate() {
            let multiples = if index + 1 == circuits.len() { &multiples[..] } else { &[] };
            let mut planes = std::mem::take(&mut self.planes);
            planes.resize_with(planes.len().max(multiples.len()), || Plane::zero(machine.inputs()));
            planes.par_iter_mut().with_max_len(1).enumerate().for_each(|(index, plane)| {
                self.step(circuit, slots(circuits), plane, multiples.get(index));
            });

            let mut carries = vec![0; machine.inputs()];
            planes.iter_mut().for_each(|plane| std::mem::swap(&mut plane.carries, &mut carries));
            if carries.iter().any(|&carry| carry != 0) {
                planes.push(Plane { carries, ..Plane::zero(machine.inputs()) });
            }
            while planes.pop_if(|top| top.is_zero()).is_some() {}
            self.planes = planes;
        }
    }

    /// The workspaces are few, so that each stays in the cache of the core that uses it.
    fn step(&self, circuit: &Circuit, slots: usize, plane: &mut Plane, multiple: Option<&Words>) {
        let workspaces = || self.workspaces.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = workspaces().pop().filter(|spare| spare.len() == slots);
        let mut slots = spare.unwrap_or_else(|| Workspace::new(slots));
        self.moduli.run(Load { plane, slots: &mut slots });
        circuit.evaluate(&self.moduli, &self.weights, &mut slots);
        let added = multiple.map(|multiple| (*multiple, &self.accept[..]));
        self.moduli.run(Carry {
            bits: self.bits,
            outputs: &circuit.outputs,
            slots: &slots,
            added,
            plane,
        });
        workspaces().push(slots);
    }

    /// The digits of a number, with its sign, by plane.
    fn digits_of(&self, value: &BigInt) -> Vec<Words> {
        let words = value.magnitude().to_u64_digits();
        let bits = self.bits as usize;
        let word = |index: usize| u128::from(*words.get(index).unwrap_or(&0));
        let digit = |index: usize| {
            let low = index * bits / 64;
            let shift = index * bits % 64;
            let size = ((word(low) | word(low + 1) << 64) >> shift) as u64 & ((1 << bits) - 1);
            if value.is_negative() { size.wrapping_neg() } else { size }
        };
        let planes = (value.bits() as usize).div_ceil(LANES * bits);
        (0..planes).map(|plane| std::array::from_fn(|lane| digit(plane * LANES + lane))).collect()
    }

    /// The sum of some entries, each given by its index and a weight.
    fn combination(&self, weights: &[(usize, i64)]) -> BigInt {
        let sums = |plane: &Plane| {
            let mut sums = [0i128; LANES];
            for &(index, weight) in weights {
                sums.iter_mut()
                    .zip(plane.entry(index))
                    .for_each(|(sum, digit)| *sum += i128::from(digit as i64) * i128::from(weight));
            }
            sums
        };
        let (words, carry) =
            big::carry_through(self.planes.iter().flat_map(sums), self.bits as usize);
        BigInt::from(big::from_words(&words))
            + (BigInt::from(carry) << (self.planes.len() * LANES * self.bits as usize))
    }
}

/// Signed words.
#[derive(Debug)]
struct Weights(Vec<i64>);

#[inline(always)]
fn times(mut digits: Words, factor: i64) -> Words {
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

struct Load<'a> {
    plane: &'a Plane,
    slots: &'a mut [Block],
}

impl Job for Load<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        for ((slot, digits), &carry) in
            self.slots.iter_mut().zip(&self.plane.digits).zip(&self.plane.carries)
        {
            slot.0 = lanes.add_words(digits.0, [carry as u64, 0, 0, 0, 0, 0, 0, 0]);
        }
    }
}

/// Makes the rows' sums the new digits, after one round of carries.
struct Carry<'a> {
    bits: u32,
    outputs: &'a [u32],
    slots: &'a [Block],
    added: Option<(Words, &'a [i64])>,
    plane: &'a mut Plane,
}

impl Job for Carry<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { bits, outputs, slots, added, plane } = self;
        let (multiple, accept) = added.unwrap_or_default();
        for (row, ((&output, digits), carry)) in
            outputs.iter().zip(&mut plane.digits).zip(&mut plane.carries).enumerate()
        {
            let mut sum = slots[output as usize].0;
            if let Some(&accept) = accept.get(row) {
                sum = lanes.add_words(sum, times(multiple, accept));
            }
            let mut kept = sum;
            let mut passed = sum;
            for lane in 0..LANES {
                passed[lane] = (sum[lane].wrapping_add(1 << (bits - 1)) as i64 >> bits) as u64;
                kept[lane] = sum[lane].wrapping_sub(passed[lane] << bits);
            }
            let [a, b, c, d, e, f, g, top] = passed;
            digits.0 = lanes.add_words(kept, [0, a, b, c, d, e, f, g]);
            *carry = top as i64;
        }
        plane.digits[outputs.len()..].fill(Block::default());
        plane.carries[outputs.len()..].fill(0);
    }
}
