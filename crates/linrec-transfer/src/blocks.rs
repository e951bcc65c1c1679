//! The blocks of a matrix as jobs of their own: side by side, and divided between shards.

use std::collections::BTreeMap;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::thread;

use linrec_context::{Canceller, Context, Fingerprint, Interruption, Monitor, Progress, Stage};
use linrec_matrix::Machine;
use linrec_multimodular::Shard;

use crate::stored;

/// The share of a block's work that comes before its proof.
const SOLVING_SHARE: f64 = 0.55;

/// The vectors and sums of the work on a machine take about four times the machine itself.
const WORKING_SHARE: f64 = 4.0;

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
    let group = shard.index() % groups;
    let mut loads = vec![0; groups];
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
    if let [machine] = machines {
        return Ok(vec![work(machine, &with_own_records(machine, context))?]);
    }
    let largest = machines.iter().map(|machine| machine.bytes()).fold(1.0, f64::max);
    let wanted = context.threads.count().min(machines.len());
    let drivers = context.memory.room_for(wanted, WORKING_SHARE * largest)?;
    context.monitor.report(Stage::Solving, 0, Some(machines.iter().copied().map(size).sum()))?;
    let queue = Queue {
        machines,
        next: AtomicUsize::new(0),
        brake: Canceller::new(),
        context: context.shared_by(drivers),
    };
    let mut outcomes = on_threads(drivers, || queue.drive(&work));
    // The first real error has cancelled the others.
    outcomes.sort_by_key(|outcome| matches!(outcome, Err(Interruption::Cancelled)));
    let mut results = BTreeMap::new();
    for outcome in outcomes {
        results.append(&mut outcome?);
    }
    Ok(results.into_values().collect())
}

/// The context of work on a machine, which has its circuit from there if that is saved.
///
/// Records are named by the matrix itself, so they can never be mistaken for another's.
fn with_own_records(machine: &Machine, context: &Context) -> Context {
    let fingerprint = || Fingerprint::of(|add| machine.automaton().encode(add));
    let context = context.within(|| format!("block-{:.16}", fingerprint()));
    stored::load_or_find_sums(machine, &context);
    context
}

/// Runs `work` on this thread and on others, up to `count` in all if the system grants them.
fn on_threads<T: Send>(count: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, &work);
        let others: Vec<_> = (1..count).flat_map(spawn).collect();
        let mut results = vec![work()];
        for other in others {
            results.push(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    })
}

/// Machines that several threads take in turn.
struct Queue<'a> {
    machines: &'a [&'a Machine],
    next: AtomicUsize,
    /// The first failure stops all.
    brake: Canceller,
    /// With one thread's share of the pool and the memory.
    context: Context,
}

impl Queue<'_> {
    /// Works until no machine is left, and returns the results by the machines' positions.
    fn drive<T>(
        &self,
        work: impl Fn(&Machine, &Context) -> Result<T, Interruption>,
    ) -> Result<BTreeMap<usize, T>, Interruption> {
        let mut results = BTreeMap::new();
        loop {
            let position = self.next.fetch_add(1, Relaxed);
            let Some(machine) = self.machines.get(position) else { return Ok(results) };
            let share = Arc::new(Share::new(self.context.monitor.clone(), size(machine)));
            let mut context = with_own_records(machine, &self.context);
            context.monitor = Arc::clone(&share).monitor(self.brake.clone());
            results.insert(position, work(machine, &context).inspect_err(|_| self.brake.cancel())?);
            share.finish()?;
        }
    }
}

/// One block's part in the progress of the whole.
struct Share {
    whole: Monitor,
    size: u64,
    /// What has been passed on so far.
    steps: AtomicU64,
    done: AtomicU64,
}

impl Share {
    fn new(whole: Monitor, size: u64) -> Self {
        Self { whole, size, steps: AtomicU64::new(0), done: AtomicU64::new(0) }
    }

    /// For the block itself, which counts its own stages.
    fn monitor(self: Arc<Self>, brake: Canceller) -> Monitor {
        let mut stop = self.whole.stop.clone();
        stop.add_brake(brake);
        Monitor::new(Some(Arc::new(move |part| self.forward(part))), stop)
    }

    fn finish(&self) -> Result<(), Interruption> {
        self.whole.update(Stage::Solving, |progress| progress.done += self.newly_done(1.0))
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
        let _ = self.whole.update(Stage::Solving, |progress| {
            progress.steps += steps;
            progress.done += done;
            progress.primes = progress.primes.max(part.primes);
            progress.bits = progress.bits.max(part.bits);
            progress.disk = progress.disk.max(part.disk);
        });
    }
}
