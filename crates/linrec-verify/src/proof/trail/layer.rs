//! A shard's part in a trail: it lays snapshots, and draws no conclusion from them.

use linrec_context::{Context, Interruption, Payload, Records, Stage};
use linrec_matrix::{Automaton, Machine};
use num_bigint::BigInt;
use rayon::prelude::*;

use super::growth::Growth;
use super::stretch::Stretch;
use super::{Plan, Trail};

/// A bound on the growth that may come from a record, so that no proof can rest on it.
#[derive(Clone, Copy, Debug)]
pub struct Hint(Growth);

impl Hint {
    /// As another process has saved it, or else computed on all threads and saved.
    pub fn load_or_find(automaton: &Automaton, records: &Records) -> Self {
        let record = records.within(|| "growth".to_owned());
        let decode = |mut saved: Payload| {
            let [bits] = <[u64; 1]>::try_from(saved.pop()?).ok()?;
            (1..=u32::MAX.into()).contains(&bits).then_some(Growth { bits })
        };
        Self(record.load(decode).unwrap_or_else(|| {
            let growth = Growth::of(automaton);
            record.save(|| Payload::from_iter([vec![growth.bits]]));
            growth
        }))
    }

    /// For a denominator of this many coefficients and bits, if there are primes enough.
    pub fn plan(self, automaton: &Automaton, steps: usize, bits: u64) -> Option<Plan> {
        Plan::new(automaton, self.0, steps, bits)
    }
}

/// A trail that can be laid, but not followed, since its plan comes from a [`Hint`].
pub struct Layer<'a>(Trail<'a>);

impl<'a> Layer<'a> {
    /// Nothing, if the exact proof has a record, or the primes are too few.
    pub fn new(
        machine: &'a Machine,
        denominator: &'a [BigInt],
        Hint(growth): Hint,
        records: &Records,
    ) -> Option<Self> {
        Trail::with_growth(machine, denominator, || growth, records).map(Self)
    }

    /// Its snapshots and primes.
    pub fn plan(&self) -> &Plan {
        &self.0.plan
    }

    /// Computes the records that these batches lack, on all threads.
    pub fn lay(
        &self,
        batches: impl Iterator<Item = usize>,
        context: &Context,
    ) -> Result<(), Interruption> {
        let Self(trail) = self;
        let mut unfinished = trail.unfinished(batches);
        unfinished.extend(self.fillers(&unfinished, context)?);
        let crew = trail.crew(unfinished.len(), context)?;
        let steps = unfinished.len() * trail.denominator.len();
        context.monitor.report(Stage::Proving, 0, Some(steps as u64))?;
        let run = |&batch: &usize| {
            let start = Stretch::start(trail.machine.automaton().states());
            let next = |last: Stretch, stretch| trail.stretch(batch, stretch, &last, crew, context);
            (0..trail.plan.stretches()).try_fold(start, next).map(drop)
        };
        let shares = unfinished.par_iter().with_min_len(unfinished.len().div_ceil(crew.at_once));
        shares.try_for_each(run)
    }

    /// Other batches, for threads that these would leave idle. That spares the shards which run
    /// later. There are no more of them than of these, since shards that run meanwhile repeat them.
    pub(super) fn fillers(
        &self,
        own: &[usize],
        context: &Context,
    ) -> Result<Vec<usize>, Interruption> {
        let Self(trail) = self;
        let crew = trail.crew(own.len(), context)?;
        let Some(&last) = own.last().filter(|_| trail.machine.parallelism(crew.threads) == 1)
        else {
            return Ok(Vec::new());
        };
        let at_once = crew.at_once.min(context.threads.count());
        let idle = own.len().next_multiple_of(at_once) - own.len();
        let mut others = trail.unfinished((last..trail.plan.batches()).chain(0..last));
        others.retain(|batch| !own.contains(batch));
        others.truncate(idle.min(own.len()));
        Ok(others)
    }
}
