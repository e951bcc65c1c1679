//! The images of batch after batch of primes: from the checkpoint, or computed on the pool.

use std::any::Any;
use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, bounded};
use linrec_context::{Canceller, Context, Interruption, Records};
use linrec_modular::{LANES, Prime};
use rayon::Scope;

use crate::batch::Pace;
use crate::{Batch, Image, Problem, Shard, stored};

/// The checkpoint is searched for other processes' batches after a fiftieth of the time so far,
/// within these bounds, to spare a shared file system.
const SHORTEST_LOOK: Duration = Duration::from_millis(50);
const LONGEST_LOOK: Duration = Duration::from_secs(60);

type Outcome = Result<Vec<Image>, Interruption>;

/// What a thread says of a batch.
struct Message {
    number: usize,
    ending: Ending,
}

enum Ending {
    Finished(Outcome),
    Panicked(Box<dyn Any + Send>),
    /// The thread was inside another batch.
    Declined,
}

thread_local! {
    /// A thread that waits for part of its batch looks for other work. Were it to take a second
    /// batch, the first would stand still until that one ends.
    static IS_IN_BATCH: Cell<bool> = const { Cell::new(false) };
}

/// Starts work only when asked for a batch, so that little is wasted when the answer is near.
pub(crate) struct Batches<'a, 'scope, P> {
    problem: &'scope P,
    pace: &'scope Pace,
    context: &'a Context,
    scope: &'a Scope<'scope>,
    shard: Shard,
    /// The primes of the first batches, and those after them.
    primes: Vec<Vec<Prime>>,
    later_primes: Box<dyn Iterator<Item = Prime>>,
    /// The most batches started and not yet handed over. The channel holds that many, so no
    /// worker ever blocks on it.
    at_once: usize,
    sender: Sender<Message>,
    receiver: Receiver<Message>,
    running: Vec<usize>,
    brake: Canceller,
    finished: HashMap<usize, Outcome>,
    delivered: HashSet<usize>,
    damaged: HashSet<usize>,
    /// The shard's batches from `next` and before `end` may still have to be computed.
    next: usize,
    end: usize,
    start: Instant,
    next_look: Instant,
}

impl<'a, 'scope, P: Problem> Batches<'a, 'scope, P> {
    pub(crate) fn new(
        problem: &'scope P,
        pace: &'scope Pace,
        context: &'a Context,
        scope: &'a Scope<'scope>,
        shard: Shard,
        at_once: usize,
    ) -> Self {
        let start = Instant::now();
        let (sender, receiver) = bounded(at_once);
        Self {
            problem,
            pace,
            context,
            scope,
            shard,
            primes: Vec::new(),
            later_primes: problem.primes(),
            at_once,
            sender,
            receiver,
            running: Vec::new(),
            brake: Canceller::new(),
            finished: HashMap::new(),
            delivered: HashSet::new(),
            damaged: HashSet::new(),
            next: shard.index(),
            end: usize::MAX,
            start,
            next_look: start,
        }
    }

    /// All images that are new in the checkpoint, or else those of the shard's next batch.
    pub(crate) fn next(&mut self) -> Outcome {
        loop {
            if let Some(images) = self.look() {
                return Ok(images);
            }
            let wanted = self.wanted();
            if let Some(outcome) = wanted.first().and_then(|number| self.finished.remove(number)) {
                self.delivered.insert(wanted[0]);
                return outcome;
            }
            for number in wanted {
                if self.running.len() < self.at_once
                    && !self.running.contains(&number)
                    && !self.finished.contains_key(&number)
                {
                    self.spawn(number);
                }
            }
            self.receive(self.context.records.are_kept().then_some(self.next_look));
        }
    }

    /// Starts no batch beyond this many primes, and says whether any is left to wait for.
    pub(crate) fn limit(&mut self, primes: Option<usize>) -> bool {
        let started =
            self.running.iter().chain(self.finished.keys()).max().map_or(0, |last| last + 1);
        self.end = primes.map_or(usize::MAX, |primes| primes.div_ceil(LANES).max(started));
        !self.wanted().is_empty()
    }

    /// Stops the running batches, to leave the pool to other work. [`Self::next`] restarts them.
    pub(crate) fn pause(&mut self) {
        std::mem::take(&mut self.brake).cancel();
        while !self.running.is_empty() {
            self.receive(None);
        }
        self.finished.retain(|_, outcome| !matches!(outcome, Err(Interruption::Cancelled)));
    }

    fn wanted(&mut self) -> Vec<usize> {
        while self.delivered.contains(&self.next) {
            self.next += self.shard.count();
        }
        let own = (self.next..self.end).step_by(self.shard.count());
        own.filter(|number| !self.delivered.contains(number)).take(self.at_once).collect()
    }

    fn look(&mut self) -> Option<Vec<Image>> {
        if !self.context.records.are_kept() || Instant::now() < self.next_look {
            return None;
        }
        let mut found: Option<Vec<Image>> = None;
        for number in stored::numbers(&self.context.records) {
            if self.delivered.contains(&number) || self.damaged.contains(&number) {
                continue;
            }
            let Some(images) = stored::load(&self.context.records, number) else {
                self.damaged.insert(number);
                continue;
            };
            self.delivered.insert(number);
            self.finished.remove(&number);
            found.get_or_insert_default().extend(images);
        }
        self.next_look =
            Instant::now() + (self.start.elapsed() / 50).clamp(SHORTEST_LOOK, LONGEST_LOOK);
        found
    }

    fn spawn(&mut self, number: usize) {
        while self.primes.len() <= number {
            let count = self.problem.primes_per_batch();
            self.primes.push(self.later_primes.by_ref().take(count).collect());
        }
        let mut context = self.context.clone();
        context.monitor.stop.add_brake(self.brake.clone());
        let records = context.records;
        context.records = stored::unfinished(&records, number);
        let batch = Batch::new(self.primes[number].clone(), self.pace, context);
        let problem = self.problem;
        let sender = self.sender.clone();
        self.running.push(number);
        self.scope.spawn(move |_| {
            let ending = unless_in_batch(|| compute(problem, batch, &records, number));
            // The receiver is gone once the loop has ended.
            drop(sender.send(Message { number, ending }));
        });
    }

    fn receive(&mut self, deadline: Option<Instant>) {
        let message = match deadline {
            Some(deadline) => self.receiver.recv_deadline(deadline).ok(),
            None => self.receiver.recv().ok(),
        };
        let Some(Message { number, ending }) = message else { return };
        self.running.retain(|&running| running != number);
        match ending {
            Ending::Finished(outcome) if !self.delivered.contains(&number) => {
                self.finished.insert(number, outcome);
            }
            Ending::Panicked(panic) => resume_unwind(panic),
            Ending::Finished(_) | Ending::Declined => {}
        }
    }
}

fn compute(problem: &impl Problem, batch: Batch<'_>, records: &Records, number: usize) -> Outcome {
    if batch.primes().is_empty() {
        return Err(Interruption::OutOfPrimes);
    }
    let images = problem.images(&batch)?;
    stored::save(records, number, &images);
    Ok(images)
}

fn unless_in_batch(work: impl FnOnce() -> Outcome) -> Ending {
    if IS_IN_BATCH.replace(true) {
        return Ending::Declined;
    }
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_IN_BATCH.set(false);
    outcome.map_or_else(Ending::Panicked, Ending::Finished)
}

impl<P> Drop for Batches<'_, '_, P> {
    fn drop(&mut self) {
        self.brake.cancel();
    }
}
