//! A vector of exact integers.

mod limbs;

use limbs::Limbs;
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
    /// The zero vector.
    pub fn zero(machine: &'a Machine, kernel: Kernel) -> Self {
        let plain = || Form::Plain(vec![BigInt::ZERO; machine.automaton().states()]);
        Self {
            machine,
            form: Limbs::new(machine, kernel).map(Box::new).map_or_else(plain, Form::Limbs),
        }
    }

    /// Multiplies by the matrix, and adds a multiple of the accept vector. Runs on all threads.
    pub fn advance(&mut self, multiple: &BigInt) {
        let automaton = self.machine.automaton();
        match &mut self.form {
            Form::Limbs(limbs) => limbs.advance(self.machine, multiple),
            Form::Plain(entries) => {
                *entries = automaton.apply(entries);
                entries
                    .iter_mut()
                    .zip(&automaton.accept)
                    .for_each(|(entry, accept)| *entry += multiple * accept);
            }
        }
    }

    /// The dot product with the start vector.
    pub fn output(&self) -> BigInt {
        match &self.form {
            Form::Limbs(limbs) => limbs.output(),
            Form::Plain(entries) => entries
                .iter()
                .zip(&self.machine.automaton().start)
                .map(|(entry, start)| entry * start)
                .sum(),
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
            Form::Limbs(limbs) => limbs.set(self.machine, &entries),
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
