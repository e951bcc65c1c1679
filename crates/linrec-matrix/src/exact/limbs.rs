//! Exact integers with their limbs across the lanes, so that a circuit of word additions applies.

use linrec_modular::{Block, Kernel, LANES, Words};
use num_bigint::BigInt;
use rayon::prelude::*;

use super::plane::{Carries, Digits};
use super::relay::Course;
use super::rule::Rule;
use super::workspaces::Workspaces;
use crate::Machine;

/// A relay takes steps for about this many operands on each thread: a few tenths of a second, for
/// which it cannot be stopped.
const RELAY_OPERANDS: usize = 1 << 27;

/// And at most this many, since the carries of all may wait at once.
pub(super) const RELAY_STEPS: usize = 256;

#[derive(Debug)]
pub(super) struct Limbs {
    rule: Rule,
    planes: Vec<Plane>,
    workspaces: Workspaces,
}

/// Eight consecutive digits of each entry.
#[derive(Debug, Default)]
pub(super) struct Plane {
    pub(super) digits: Digits,
    /// From the plane below, still to be added to the first digit.
    pub(super) carries: Carries,
}

impl Plane {
    fn entry(&self, state: usize) -> Words {
        let Block(mut digits) = self.digits.get(state).copied().unwrap_or_default();
        let carry = self.carries.get(state).copied().unwrap_or(0);
        digits[0] = digits[0].wrapping_add_signed(carry.into());
        digits
    }

    fn is_zero(&self) -> bool {
        let states = self.digits.len().max(self.carries.len());
        (0..states).all(|state| self.entry(state) == [0; LANES])
    }
}

impl Limbs {
    /// Zero, unless the matrix is too large for this form.
    pub(super) fn new(machine: &Machine, kernel: Kernel) -> Option<Self> {
        let rule = Rule::new(machine, kernel)?;
        Some(Self { rule, planes: Vec::new(), workspaces: Workspaces::default() })
    }

    pub(super) fn entries(&self, machine: &Machine) -> Vec<BigInt> {
        let entry = |state| {
            let words = self.planes.iter().flat_map(|plane| plane.entry(state));
            self.rule.number(&words.map(|word| i128::from(word as i64)).collect::<Vec<_>>())
        };
        (0..machine.automaton().states()).into_par_iter().map(entry).collect()
    }

    /// Sets the entries of a zero vector.
    pub(super) fn set(&mut self, entries: &[BigInt]) {
        let planes = entries.iter().map(|entry| self.rule.planes_of(entry)).max().unwrap_or(0);
        let zero = || Plane { digits: vec![Block::default(); entries.len()], ..Plane::default() };
        self.planes.resize_with(planes, zero);
        for (state, entry) in entries.iter().enumerate() {
            for (plane, digits) in self.planes.iter_mut().zip(self.rule.digits_of(entry)) {
                plane.digits[state].0 = digits;
            }
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.planes.iter().all(Plane::is_zero)
    }

    /// One relay, for as many of the multiples as it takes. Returns their outputs.
    pub(super) fn advance(&mut self, machine: &Machine, multiples: &[BigInt]) -> Vec<BigInt> {
        let rule = &self.rule;
        let widths = multiples.iter().take(RELAY_STEPS).map(|multiple| rule.planes_of(multiple));
        let planes = widths.fold(self.planes.len().max(1), usize::max);
        self.planes.resize_with(planes, Plane::default);

        let threads = rayon::current_num_threads();
        let circuits = machine.circuits::<Block>(threads / planes);
        let operands: usize = circuits.iter().map(|circuit| circuit.words()).sum();
        let steps = RELAY_OPERANDS / (operands * planes.div_ceil(threads)).max(1);
        let multiples = multiples.iter().take(steps.clamp(1, RELAY_STEPS));
        let multiples: Vec<Vec<Words>> = multiples.map(|q| rule.digits_of(q)).collect();
        let course = Course { rule, circuits, workspaces: &self.workspaces, multiples: &multiples };
        let outputs = course.run(&mut self.planes);
        while self.planes.pop_if(|top| top.is_zero()).is_some() {}
        outputs.iter().map(|digits| rule.number(digits)).collect()
    }
}
