//! Horner's rule modulo many primes, which processes can divide, with the force of the exact rule.
//!
//! Each batch of primes runs the rule alone, and leaves a *snapshot* of w at the end of each
//! *stretch* of steps. Let M be the product of all the primes.
//!
//! Suppose that the exact w is below M/2^margin where a stretch starts, as zero is. By the bound on
//! its [`Growth`], w and the outputs then stay below M/2 throughout the stretch. So they are the only
//! integers that small with their residues. The [`Gauge`] finds that the next snapshot has an integer
//! below M/2^margin, which therefore is the exact w again. If the last snapshot is zero, so is w_L.

mod gauge;
mod growth;
mod layer;
mod outputs;
mod plan;
mod stretch;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use gauge::Gauge;
use growth::Growth;
pub use layer::{Hint, Layer};
use linrec_context::{Context, Fingerprint, Interruption, Records, Stage};
use linrec_integer::{Integer, reduce};
use linrec_matrix::Machine;
use linrec_modular::{Block, LANES, Moduli, Words};
use num_bigint::BigInt;
pub use outputs::Outputs;
pub use plan::Plan;
use rayon::prelude::*;
use stretch::Stretch;

use super::modular::InLanes;
use super::{Exact, Horner, exact, record_of};

const TRAIL: &str = "trail-";
const PART: &str = "part-";

/// The proof of one denominator, as far as a checkpoint holds it.
pub struct Trail<'a> {
    machine: &'a Machine,
    denominator: &'a [BigInt],
    plan: Plan,
    /// Those of the stretches.
    records: Records,
    exact_record: Records,
}

impl<'a> Trail<'a> {
    /// Whether a shard has started a trail of any denominator.
    pub fn is_started(records: &Records) -> bool {
        records.has_parts(TRAIL)
    }

    /// Nothing, if the exact proof has a record, or the primes are too few.
    pub fn new(machine: &'a Machine, denominator: &'a [BigInt], records: &Records) -> Option<Self> {
        Self::with_growth(machine, denominator, || Growth::of(machine.automaton()), records)
    }

    fn with_growth(
        machine: &'a Machine,
        denominator: &'a [BigInt],
        growth: impl FnOnce() -> Growth,
        records: &Records,
    ) -> Option<Self> {
        let exact_record = record_of::<Exact<'_>>(denominator, records);
        if exact_record.exists() {
            return None;
        }
        let bits = denominator.iter().map(BigInt::bits).max()?;
        let plan = Plan::new(machine.automaton(), growth(), denominator.len(), bits)?;
        let name = Fingerprint::of(|add| {
            add(&Exact::fingerprint(denominator).words());
            add(&[plan.steps_per_stretch as u64]);
        });
        let records = records.within(|| format!("{TRAIL}{name:.16}"));
        Some(Self { machine, denominator, plan, records, exact_record })
    }

    /// The share of the stretches that have no record.
    pub fn missing_share(&self) -> f64 {
        let all = self.plan.batches() * self.plan.stretches();
        1.0 - self.records.saved_parts(PART).len() as f64 / all as f64
    }

    /// Goes along the snapshots, and computes those that are missing or damaged. Gives the outputs
    /// if each snapshot is small and the last is zero.
    pub fn follow(&self, context: &Context) -> Result<Option<Outputs<'_>>, Interruption> {
        let Plan { primes, modulus, margin, .. } = &self.plan;
        let batches = self.plan.batches();
        let context = &context.holding(self.plan.memory_bytes());
        let crew = self.crew(self.unfinished(0..batches).len(), context)?;
        context.monitor.report(
            Stage::Proving,
            0,
            Some((batches * self.denominator.len()) as u64),
        )?;

        let gauge = Gauge::new(primes, modulus, *margin);
        let mut rows = vec![Vec::with_capacity(self.denominator.len()); primes.len()];
        let mut latest = vec![Stretch::start(self.machine.automaton().states()); batches];
        for stretch in 0..self.plan.stretches() {
            let next = |(batch, last)| self.stretch(batch, stretch, last, crew, context);
            let each = latest.par_iter().enumerate().with_min_len(batches.div_ceil(crew.at_once));
            latest = each.map(next).collect::<Result<_, _>>()?;
            if !is_small(&latest, &gauge) {
                return Ok(None);
            }
            for (prime, row) in rows.iter_mut().enumerate() {
                row.extend(latest[prime / LANES].outputs.iter().map(|lanes| lanes[prime % LANES]));
            }
        }
        let is_zero =
            latest.iter().flat_map(|last| &last.snapshot).all(|&lanes| lanes == [0; LANES]);
        Ok(is_zero.then_some(Outputs { trail: self, rows }))
    }

    /// Removes its records.
    pub fn discard(&self) {
        self.records.discard_parts(PART);
    }

    /// Saves what the exact proof would have at its end, in place of the snapshots.
    fn conclude(&self, numerator: &[BigInt]) {
        let zero = vec![BigInt::ZERO; self.machine.automaton().states()];
        self.exact_record.save(|| exact::encode(numerator, &zero));
        self.discard();
    }

    fn part(&self, batch: usize, stretch: usize) -> usize {
        batch * self.plan.stretches() + stretch
    }

    fn record(&self, part: usize) -> Records {
        self.records.within(|| format!("{PART}{part}"))
    }

    fn unfinished(&self, batches: impl Iterator<Item = usize>) -> Vec<usize> {
        let saved = BTreeSet::from_iter(self.records.saved_parts(PART));
        let is_unfinished = |&batch: &usize| {
            saved.range(self.part(batch, 0)..self.part(batch + 1, 0)).count()
                < self.plan.stretches()
        };
        batches.filter(is_unfinished).collect()
    }

    fn crew(&self, unfinished: usize, context: &Context) -> Result<Crew, Interruption> {
        /// Beside its workspace, a batch holds the last snapshot, the next, and a copy to save.
        const SNAPSHOTS: usize = 3;
        let threads = context.threads.count().checked_div(unfinished).unwrap_or(1);
        let blocks = self.machine.slots(threads) + SNAPSHOTS * self.machine.automaton().states();
        let at_once = context.memory.room_for(usize::MAX, (blocks * size_of::<Block>()) as f64)?;
        Ok(Crew { at_once, threads })
    }

    /// From its record, or else computed from the last stretch and saved.
    fn stretch(
        &self,
        batch: usize,
        stretch: usize,
        last: &Stretch,
        crew: Crew,
        context: &Context,
    ) -> Result<Stretch, Interruption> {
        let coefficients = &self.denominator[self.plan.steps_of(stretch)];
        let moduli = Moduli::of_primes(context.kernel, self.plan.primes_of(batch));
        let record = self.record(self.part(batch, stretch));
        let primes = moduli.words(|prime| prime.get());
        let decode =
            |saved| Stretch::decode(saved, coefficients.len(), last.snapshot.len(), primes);
        if let Some(saved) = record.load(decode) {
            let steps = coefficients.len() as u64;
            context.monitor.update(Stage::Proving, |progress| progress.done += steps)?;
            return Ok(saved);
        }

        let integers: Vec<Integer> = coefficients.iter().map(Integer::from).collect();
        let residues = reduce(&moduli, &integers.iter().collect::<Vec<_>>());
        let mut rule = InLanes::zero(self.machine, moduli, crew.threads);
        rule.vector.restore(last.snapshot.as_flattened()).expect("it has an entry for each state");
        let mut outputs = Vec::new();
        for step in 0..coefficients.len() {
            outputs.push(rule.advance(residues.each_ref().map(|row| row[step])));
            context.monitor.update(Stage::Proving, |progress| {
                progress.steps += 1;
                progress.done += 1;
            })?;
        }
        let snapshot = rule.vector.entries().iter().map(|entry| entry.0).collect();
        let computed = Stretch { outputs, snapshot };
        record.save(|| computed.encode());
        Ok(computed)
    }
}

/// How the threads and the memory are divided between batches.
#[derive(Clone, Copy)]
struct Crew {
    /// The most batches that there is room for.
    at_once: usize,
    /// Those of each.
    threads: usize,
}

/// Whether each entry of the batches' snapshots has a small integer.
fn is_small(batches: &[Stretch], gauge: &Gauge) -> bool {
    let entry_is_small = |residues: &mut Vec<Words>, state: usize| {
        residues.clear();
        residues.extend(batches.iter().map(|batch| batch.snapshot[state]));
        gauge.is_small(residues)
    };
    let states = (0..batches[0].snapshot.len()).into_par_iter();
    states.map_init(Vec::new, entry_is_small).all(|is_small| is_small)
}
