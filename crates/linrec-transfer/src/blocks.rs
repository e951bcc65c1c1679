//! The blocks of a matrix as jobs of their own: side by side, and divided between shards.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::thread;

use linrec_context::{Canceller, Context, Fingerprint, Interruption, Progress, Stage};
use linrec_matrix::Machine;
use linrec_multimodular::Shard;

fn size(machine: &Machine) -> u64 {
    machine.automaton().entries() as u64 + 1
}

/// The context of work on these machines, if they fit in memory.
pub(crate) fn holding(machines: &[Machine], context: &Context) -> Result<Context, Interruption> {
    let bytes = machines.iter().map(Machine::bytes).sum();
    context.require_memory(bytes)?;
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
    let drivers = context.room_for(context.threads().min(machines.len()), 4.0 * largest)?;
    context.report(Stage::Solving, 0, Some(machines.iter().copied().map(size).sum()))?;
    let (next, brake) = (AtomicUsize::new(0), Canceller::new());
    let drive = || {
        let mut results = Vec::new();
        for index in std::iter::repeat_with(|| next.fetch_add(1, Relaxed))
            .take_while(|&index| index < machines.len())
        {
            let own = context
                .clone()
                .shared_by(drivers)
                .with_brake(brake.clone())
                .with_callback(Some(Arc::new(forward(context.clone()))));
            results.push((index, run(machines[index], &own).inspect_err(|_| brake.cancel())?));
            context.update(Stage::Solving, |progress| progress.done += size(machines[index]))?;
        }
        Ok(results)
    };
    let mut outcomes: Vec<Result<_, Interruption>> = thread::scope(|scope| {
        let drivers: Vec<_> = (0..drivers).map(|_| scope.spawn(drive)).collect();
        drivers
            .into_iter()
            .map(|driver| driver.join().unwrap_or_else(|panic| resume_unwind(panic)))
            .collect()
    });
    // The first real error has cancelled the others.
    outcomes.sort_by_key(|outcome| matches!(outcome, Err(Interruption::Cancelled)));
    let mut results: Vec<(usize, T)> =
        outcomes.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    results.sort_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// Adds one block's steps, in whatever stage, to the progress of the whole.
fn forward(whole: Context) -> impl Fn(&Progress) + Send + Sync {
    let seen = AtomicU64::new(0);
    move |part| {
        let steps = part.steps.saturating_sub(seen.swap(part.steps, Relaxed));
        // The block itself learns of any interruption.
        let _ = whole.update(Stage::Solving, |progress| {
            progress.steps += steps;
            (progress.primes, progress.bits) =
                (progress.primes.max(part.primes), progress.bits.max(part.bits));
        });
    }
}
