//! A vector of exact integers.

mod limbs;
mod plane;
mod relay;
mod rule;
mod workspaces;

use limbs::{Limbs, RELAY_STEPS};
use linrec_modular::Kernel;
use num_bigint::BigInt;
use num_traits::Zero;

use crate::Machine;

/// An integer vector w that follows Horner's rule, w ← T·w + q·accept, from zero.
#[derive(Debug)]
pub struct ExactVector<'a> {
    machine: &'a Machine,
    form: Form,
}

#[derive(Debug)]
enum Form {
    Limbs(Box<Limbs>),
    /// For matrices with large entries.
    Plain(Vec<BigInt>),
}

impl<'a> ExactVector<'a> {
    /// The most that the carries of a factor's row take, beside the entries.
    pub const CARRY_BYTES: usize = RELAY_STEPS * size_of::<i32>();

    /// The zero vector.
    pub fn zero(machine: &'a Machine, kernel: Kernel) -> Self {
        let plain = || Form::Plain(vec![BigInt::ZERO; machine.automaton().states()]);
        Self {
            machine,
            form: Limbs::new(machine, kernel).map(Box::new).map_or_else(plain, Form::Limbs),
        }
    }

    /// Takes a step for each of the first multiples: at least one, and as many as go well together.
    /// Returns the dot product with the start vector after each. Runs on all threads.
    pub fn advance(&mut self, multiples: &[BigInt]) -> Vec<BigInt> {
        let automaton = self.machine.automaton();
        match &mut self.form {
            Form::Limbs(limbs) => limbs.advance(self.machine, multiples),
            Form::Plain(entries) => {
                *entries = automaton.apply(entries);
                for (entry, accept) in entries.iter_mut().zip(&automaton.accept) {
                    *entry += &multiples[0] * accept;
                }
                vec![entries.iter().zip(&automaton.start).map(|(entry, start)| entry * start).sum()]
            }
        }
    }

    /// The entries.
    pub fn entries(&self) -> Vec<BigInt> {
        match &self.form {
            Form::Limbs(limbs) => limbs.entries(self.machine),
            Form::Plain(entries) => entries.clone(),
        }
    }

    /// Sets the entries of a zero vector, one for each state.
    pub fn set_entries(&mut self, entries: Vec<BigInt>) {
        match &mut self.form {
            Form::Limbs(limbs) => limbs.set(&entries),
            Form::Plain(plain) => *plain = entries,
        }
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        match &self.form {
            Form::Limbs(limbs) => limbs.is_zero(),
            Form::Plain(entries) => entries.iter().all(Zero::is_zero),
        }
    }
}
