//! An automaton with the circuits that apply its matrix.

use std::sync::OnceLock;

use linrec_modular::Block;
use num_bigint::BigInt;
use rayon::prelude::*;

use crate::circuit::{Circuit, Counts, ONE, Schedule, Sums};
use crate::{Automaton, Entry, Rows};

/// An automaton, and circuits that are known to apply its matrix.
#[derive(Clone, Debug)]
pub struct Machine {
    automaton: Automaton,
    /// For each factor. These and the circuits are in the order of use: the last factor first.
    sums: OnceLock<Vec<Sums>>,
    serial: OnceLock<Vec<Circuit>>,
    parallel: OnceLock<Vec<Circuit>>,
}

impl Machine {
    /// The circuits are compiled on first use, on all threads.
    pub fn new(automaton: Automaton) -> Self {
        assert_eq!(automaton.weights[ONE as usize], 1.into(), "the first weight is 1");
        Self {
            automaton,
            sums: OnceLock::new(),
            serial: OnceLock::new(),
            parallel: OnceLock::new(),
        }
    }

    /// The matrix and its vectors.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// The common sums that the circuits are made of, as a list of words for each factor.
    pub fn encode_sums(&self) -> Vec<Vec<u64>> {
        self.sums().iter().map(Sums::encode).collect()
    }

    /// Takes back what [`Self::encode_sums`] gave, in place of the search for them. It is refused
    /// unless its circuits pass the check of any others.
    pub fn restore_sums(&self, lists: Vec<Vec<u64>>) -> Option<()> {
        let decode = |words: &Vec<u64>| Sums::decode(words, self.inputs());
        let sums: Vec<Sums> = lists.iter().map(decode).collect::<Option<_>>()?;
        let circuits = self.checked_circuits(&sums, Schedule::Serial)?;
        self.sums.get_or_init(|| sums);
        self.serial.get_or_init(|| circuits);
        Some(())
    }

    /// Of these threads, about the most that one product keeps busy.
    pub fn parallelism(&self, threads: usize) -> usize {
        self.busy_threads::<Block>(threads)
    }

    /// The slots of memory that one product works in, if it has these threads.
    pub fn slots(&self, threads: usize) -> usize {
        slots(self.circuits::<Block>(threads))
    }

    /// About the most bytes that the matrix and its circuits take, while those are compiled.
    pub fn bytes(&self) -> f64 {
        // An entry itself, and its item among its row's and its row among the item's, in lists
        // that may be half empty.
        const ENTRY: usize = size_of::<Entry>() + 2 * 2 * size_of::<u32>();
        // Its entries in the two vectors, and the heads of six lists.
        const STATE: usize =
            2 * (size_of::<BigInt>() + size_of::<u64>()) + 6 * size_of::<Vec<u32>>();
        (ENTRY * self.automaton.entries() + STATE * self.automaton.states()) as f64
    }

    /// The slots that hold a vector: enough for that of any factor.
    pub(crate) fn inputs(&self) -> usize {
        self.automaton.factors.iter().map(Rows::count).max().unwrap_or(0)
    }

    /// One for each factor, for products on slots of this type that have these threads.
    pub(crate) fn circuits<Slot>(&self, threads: usize) -> &[Circuit] {
        let (circuits, schedule) = match self.busy_threads::<Slot>(threads) {
            1 => (&self.serial, Schedule::Serial),
            _ => (&self.parallel, Schedule::Parallel),
        };
        let compile = || self.checked_circuits(self.sums(), schedule);
        cached(circuits, || compile().expect("a circuit computes its matrix"))
    }

    fn busy_threads<Slot>(&self, threads: usize) -> usize {
        let each = self.sums().iter().map(|sums| sums.parallelism(size_of::<Slot>()));
        each.fold(threads, usize::min).max(1)
    }

    fn sums(&self) -> &[Sums] {
        cached(&self.sums, || {
            let counts = Counts::new(&self.automaton.weights);
            let factors = self.automaton.factors.par_iter().rev();
            factors.map(|factor| Sums::of(factor, &counts, self.inputs())).collect()
        })
    }

    /// Neither the sums nor their schedule is trusted: each circuit is expanded again, and
    /// compared with its factor entry by entry.
    fn checked_circuits(&self, sums: &[Sums], schedule: Schedule) -> Option<Vec<Circuit>> {
        let factors = &self.automaton.factors;
        if sums.len() != factors.len() {
            return None;
        }
        let counts = Counts::new(&self.automaton.weights);
        let compile = |(sums, factor): (&Sums, &Rows)| {
            Some(schedule.of(sums)).filter(|circuit| circuit.applies(factor, &counts))
        };
        sums.par_iter().zip(factors.par_iter().rev()).map(compile).collect()
    }
}

/// The slots that any of these circuits has room in.
pub(crate) fn slots(circuits: &[Circuit]) -> usize {
    circuits.iter().map(|circuit| circuit.slots).max().unwrap_or(0)
}

/// No lock is held during `compute`: a thread that waits for the pool may pick up another caller.
fn cached<T>(cell: &OnceLock<Vec<T>>, compute: impl FnOnce() -> Vec<T>) -> &[T] {
    if let Some(values) = cell.get() {
        return values;
    }
    let values = compute();
    cell.get_or_init(|| values)
}
