//! A matrix as a circuit of additions, in which rows share their common sums.
//!
//! The circuit works on an array of *slots*. The first hold the vector; each later one is a sum of
//! earlier ones, and may then be multiplied by a weight.

mod evaluate;
mod expand;
mod schedule;
mod share;

use std::sync::OnceLock;

pub(crate) use evaluate::Arithmetic;
use num_bigint::BigInt;
use rayon::prelude::*;

use crate::{Automaton, Entry, Rows};

/// The most residues that are added before a reduction, and the greatest modulus for which their
/// sum fits a word.
const LAZY_TERMS: usize = 1 << 14;
pub(crate) const LAZY_MODULUS: u64 = 1 << 50;

/// The index of the weight 1.
const ONE: u32 = 0;

/// For each weight, its value if that is small enough to be reached by additions.
struct Counts(Vec<Option<u32>>);

impl Counts {
    fn new(weights: &[BigInt]) -> Self {
        let count = |weight| u8::try_from(weight).ok().filter(|&count| count > 0).map(u32::from);
        Self(weights.iter().map(count).collect())
    }

    fn of(&self, weight: u32) -> Option<u32> {
        self.0[weight as usize]
    }

    /// The residues that a multiple by this weight adds up to. A true product is reduced.
    fn units(&self, weight: u32) -> u32 {
        self.of(weight).unwrap_or(1)
    }
}

/// An automaton, and circuits that are known to apply its matrix.
#[derive(Clone, Debug)]
pub struct Machine {
    automaton: Automaton,
    circuits: OnceLock<Vec<Circuit>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    /// The slot of the first sum. All circuits of a machine have the same.
    pub(crate) first_sum: usize,
    /// The sums of a level use earlier levels only.
    levels: Vec<Vec<Task>>,
    /// The slot of each row's sum.
    pub(crate) outputs: Vec<u32>,
}

/// The sums of consecutive slots.
#[derive(Clone, Debug, Default)]
struct Task {
    runs: Vec<Run>,
    operands: Vec<u32>,
    /// One for each sum, or none at all.
    weights: Vec<u32>,
    sums: usize,
}

/// Sums in a row that have one count of operands.
#[derive(Clone, Copy, Debug)]
struct Run {
    arity: usize,
    count: usize,
}

impl Machine {
    /// The circuits are compiled on first use, in about a microsecond for each entry.
    pub fn new(automaton: Automaton) -> Self {
        assert_eq!(automaton.weights[ONE as usize], 1.into(), "the first weight is 1");
        Self { automaton, circuits: OnceLock::new() }
    }

    /// One for each factor, in the order of use: the last factor first.
    ///
    /// The search for common sums is not trusted: each circuit is expanded again, and compared
    /// with its factor entry by entry.
    pub(crate) fn circuits(&self) -> &[Circuit] {
        if let Some(circuits) = self.circuits.get() {
            return circuits;
        }
        let factors = &self.automaton.factors;
        let counts = Counts::new(&self.automaton.weights);
        let inputs = factors.iter().map(Rows::count).max().unwrap_or(0);
        let compile = |factor: &Rows| {
            let circuit = schedule::schedule(share::share(factor, &counts, inputs));
            assert!(circuit.applies(factor, &counts), "a circuit computes its matrix");
            circuit
        };
        // No lock is held meanwhile: a thread that waits for the pool may pick up another caller.
        let circuits = factors.par_iter().rev().map(compile).collect();
        self.circuits.get_or_init(|| circuits)
    }

    /// The matrix and its vectors.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// About the most threads that one product keeps busy.
    pub fn parallelism(&self) -> usize {
        self.circuits().iter().map(Circuit::parallelism).min().unwrap_or(0).max(1)
    }

    /// About the most bytes that the matrix and its circuits take, while those are compiled.
    pub fn bytes(&self) -> f64 {
        // An entry itself, and its item among its row's and its row among the item's, in lists
        // that may be half empty.
        const ENTRY: usize = size_of::<Entry>() + 2 * 2 * size_of::<u32>();
        // Its entries in the two vectors, and the heads of five lists.
        const STATE: usize =
            2 * (size_of::<BigInt>() + size_of::<u64>()) + 5 * size_of::<Vec<u32>>();
        (ENTRY * self.automaton.entries() + STATE * self.automaton.states()) as f64
    }

    /// The blocks of memory that one product works in.
    pub fn slots(&self) -> usize {
        self.circuits().iter().map(Circuit::slots).max().unwrap_or(0)
    }
}

impl Circuit {
    fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.levels.iter().flatten()
    }

    fn slots(&self) -> usize {
        self.first_sum + self.tasks().map(|task| task.sums).sum::<usize>()
    }
}
