//! The blocks of a matrix as jobs of their own: side by side, and divided between shards.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::thread;

use linrec_context::{Canceller, Context, Fingerprint, Interruption, Monitor, Progress, Stage};
use linrec_matrix::Machine;
use linrec_multimodular::Shard;

/// The share of a block's work that comes before its proof.
const SOLVING_SHARE: f64 = 0.55;

/// In proportion to the work on a machine: the steps grow with its states, and each step's cost
/// with its entries.
fn size(machine: &Machine) -> u64 {
    let automaton = machine.automaton();
    automaton.entries() as u64 * automaton.states() as u64 + 1
}

/// The context of work on these machines, if they fit in memory.
pub(crate) fn holding(machines: &[Machine], context: &Context) -> Result<Context, Interruption> {
    let bytes = machines.iter().map(Machine::bytes).sum();
    context.memory.require(bytes)?;
    Ok(context.holding(bytes))
}

/// The machines that a shard works on, and its shard of each one's primes.
///
/// Whole machines are dealt out first, each to the group with the least so far. Only where there
/// are more shards than machines do the shards of a group divide the primes.
pub(crate) fn divide(machines: &[Machine], shard: Shard) -> (Vec<&Machine>, Shard) {
    let groups = shard.count().min(machines.len()).max(1);
    let (group, mut loads) = (shard.index() % groups, vec![0; groups]);
    let is_own = |machine: &&Machine| {
        let lightest = (0..groups).min_by_key(|&group| loads[group]).unwrap_or(0);
        loads[lightest] += size(machine);
        lightest == group
    };
    let within_group = Shard::new(shard.index() / groups, (shard.count() - group).div_ceil(groups));
    (machines.iter().filter(is_own).collect(), within_group.expect("a shard is in its group"))
}

/// Runs `work` for each machine on a thread outside the pool, as many at once as keep it busy.
pub(crate) fn for_each<T: Send>(
    machines: &[&Machine],
    context: &Context,
    work: impl Fn(&Machine, &Context) -> Result<T, Interruption> + Sync,
) -> Result<Vec<T>, Interruption> {
    // Records are named by the matrix itself, so they can never be mistaken for another's.
    let run = |machine: &Machine, context: &Context| {
        work(
            machine,
            &context.within(|| {
                format!("block-{:.16}", Fingerprint::of(|add| machine.automaton().identify(add)))
            }),
        )
    };
    if let [machine] = machines {
        return Ok(vec![run(machine, context)?]);
    }

    let largest = machines.iter().map(|machine| machine.bytes()).fold(1.0, f64::max);
    let drivers =
        context.memory.room_for(context.threads.count().min(machines.len()), 4.0 * largest)?;
    context.monitor.report(Stage::Solving, 0, Some(machines.iter().copied().map(size).sum()))?;
    let (next, brake) = (AtomicUsize::new(0), Canceller::new());
    let drive = || {
        let mut results = Vec::new();
        for index in std::iter::repeat_with(|| next.fetch_add(1, Relaxed))
            .take_while(|&index| index < machines.len())
        {
            let share = Arc::new(Share::new(context.clone(), size(machines[index])));
            let watcher = Arc::clone(&share);
            let mut stop = context.monitor.stop.clone();
            stop.add_brake(brake.clone());
            let monitor = Monitor::new(Some(Arc::new(move |part| watcher.forward(part))), stop);
            let own = Context { monitor, ..context.shared_by(drivers) };
            results.push((index, run(machines[index], &own).inspect_err(|_| brake.cancel())?));
            context
                .monitor
                .update(Stage::Solving, |progress| progress.done += share.newly_done(1.0))?;
        }
        Ok(results)
    };
    let mut outcomes: Vec<Result<_, Interruption>> = thread::scope(|scope| {
        // A thread that the system refuses leaves its blocks to the others.
        let others: Vec<_> =
            (1..drivers).flat_map(|_| thread::Builder::new().spawn_scoped(scope, drive)).collect();
        let own = drive();
        let others = others.into_iter().map(|driver| driver.join());
        others
            .map(|outcome| outcome.unwrap_or_else(|panic| resume_unwind(panic)))
            .chain([own])
            .collect()
    });
    // The first real error has cancelled the others.
    outcomes.sort_by_key(|outcome| matches!(outcome, Err(Interruption::Cancelled)));
    let mut results: Vec<(usize, T)> =
        outcomes.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    results.sort_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// One block's part in the progress of the whole.
struct Share {
    whole: Context,
    size: u64,
    /// What has been passed on so far.
    steps: AtomicU64,
    done: AtomicU64,
}

impl Share {
    fn new(whole: Context, size: u64) -> Self {
        Self { whole, size, steps: AtomicU64::new(0), done: AtomicU64::new(0) }
    }

    /// The units that are new, if this fraction of the block is done.
    fn newly_done(&self, fraction: f64) -> u64 {
        let done = ((self.size as f64 * fraction) as u64).min(self.size);
        done.saturating_sub(self.done.fetch_max(done, Relaxed))
    }

    fn forward(&self, part: &Progress) {
        let steps = part.steps.saturating_sub(self.steps.swap(part.steps, Relaxed));
        let of_stage = part.total.map_or(0.0, |total| part.done as f64 / total.max(1) as f64);
        let done = self.newly_done(match part.stage {
            Stage::Proving => SOLVING_SHARE + (1.0 - SOLVING_SHARE) * of_stage,
            _ => SOLVING_SHARE * of_stage,
        });
        // The block itself learns of any interruption.
        let _ = self.whole.monitor.update(Stage::Solving, |progress| {
            progress.steps += steps;
            progress.done += done;
            progress.primes = progress.primes.max(part.primes);
            progress.bits = progress.bits.max(part.bits);
        });
    }
}
