//! Which proof a denominator gets: the exact one, or the trail that shards have laid.

use linrec_context::{Context, Interruption, Stage};
use linrec_matrix::Machine;
use linrec_modular::PRIME_BITS;
use linrec_multimodular::Shard;
use linrec_reconstruct::Crt;
use linrec_verify::proof::{Exact, Hint, Layer, Proof, Trail, prove};
use num_bigint::{BigInt, BigUint};
use num_traits::One;

/// The exact proof takes about this share of a trail's time, since its vector is narrow at both
/// ends. So it is the quicker where more of a trail than that is missing.
const EXACT_SHARE: f64 = 0.7;

pub(crate) struct Prover<'a> {
    machine: &'a Machine,
    /// Only a shard has one.
    hint: Option<Hint>,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(machine: &'a Machine) -> Self {
        Self { machine, hint: None }
    }

    /// One that will lay its share of a trail.
    pub(crate) fn of_shard(machine: &'a Machine, context: &Context) -> Self {
        let hint = || Hint::load_or_find(machine.automaton(), &context.records);
        Self { machine, hint: Some(context.threads.install(hint)) }
    }

    /// The numerator over a denominator, if that annihilates the accept vector.
    pub(crate) fn numerator(
        &self,
        denominator: &[BigInt],
        context: &Context,
    ) -> Result<Option<Vec<BigInt>>, Interruption> {
        let Context { kernel, records, monitor, .. } = context;
        if Trail::is_started(records)
            && let Some(trail) = Trail::new(self.machine, denominator, records)
        {
            if trail.missing_share() <= EXACT_SHARE {
                if let Some(numerator) = follow(&trail, context)? {
                    return Ok(Some(numerator));
                }
                records.warn("the shards' snapshots prove nothing; the exact proof will decide");
            }
            trail.discard();
        }
        let zero = Exact::zero(self.machine, *kernel);
        Ok(match prove(zero, denominator, records, monitor)? {
            Proof::Holds { numerator } => Some(numerator),
            Proof::Leaves { .. } => None,
        })
    }

    /// Lays a shard's batches of the trail, unless the exact proof is under way.
    pub(crate) fn contribute(
        &self,
        denominator: &[BigInt],
        shard: Shard,
        context: &Context,
    ) -> Result<(), Interruption> {
        let layer = |hint| Layer::new(self.machine, denominator, hint, &context.records);
        let Some(layer) = self.hint.and_then(layer) else { return Ok(()) };
        let bytes = crate::stored::disk_bytes(self.machine.automaton()) + layer.plan().disk_bytes();
        context.monitor.update(Stage::Proving, |progress| progress.disk = bytes as u64)?;
        context.records.require_disk(bytes)?;
        layer.lay(shard.share_of(layer.plan().batches()), context)
    }

    /// The disk of the shards' trail, for a recurrence of this length that needs this many primes.
    pub(crate) fn snapshot_bytes(&self, length: usize, primes: usize) -> f64 {
        let bits = (PRIME_BITS + 1) * primes as u64;
        let plan = |hint: Hint| hint.plan(self.machine.automaton(), length + 1, bits);
        self.hint.and_then(plan).map_or(0.0, |plan| plan.disk_bytes())
    }
}

/// The numerator is reconstructed here, and the verifier checks it.
fn follow(trail: &Trail<'_>, context: &Context) -> Result<Option<Vec<BigInt>>, Interruption> {
    let Some(outputs) = trail.follow(context)? else { return Ok(None) };
    let numerator = Crt::new(outputs.primes()).lift(&outputs.rows(), &BigUint::one());
    Ok(outputs.confirm(&numerator, context)?.then_some(numerator))
}
