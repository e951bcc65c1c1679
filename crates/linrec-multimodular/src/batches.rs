//! The images of batch after batch of primes, computed on the pool and handed over in order.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crossbeam_channel::{Receiver, Sender, bounded};
use linrec_context::{Canceller, Context, Interruption};
use linrec_modular::{LANES, Prime, primes};
use rayon::Scope;

use crate::batch::Pace;
use crate::{Batch, Image, Problem};

type Outcome = Result<Vec<Image>, Interruption>;

/// A batch's number, and its outcome or its panic.
type Message = (usize, std::thread::Result<Outcome>);

/// Starts work only when asked for a batch, so that little is wasted when the answer is near.
pub(crate) struct Batches<'a, 'scope, P> {
    problem: &'scope P,
    pace: &'scope Pace,
    context: &'a Context,
    scope: &'a Scope<'scope>,
    /// The primes of every batch that was ever started, and those still unused.
    primes: Vec<Vec<Prime>>,
    unused: Box<dyn Iterator<Item = Prime>>,
    /// The most batches started and not yet handed over. The channel holds that many, so no
    /// worker ever blocks on it.
    at_once: usize,
    channel: (Sender<Message>, Receiver<Message>),
    running: Vec<usize>,
    pause: Canceller,
    finished: HashMap<usize, Outcome>,
    next: usize,
}

impl<'a, 'scope, P: Problem> Batches<'a, 'scope, P> {
    pub(crate) fn new(
        problem: &'scope P,
        pace: &'scope Pace,
        context: &'a Context,
        scope: &'a Scope<'scope>,
        at_once: usize,
    ) -> Self {
        Self {
            problem,
            pace,
            context,
            scope,
            primes: Vec::new(),
            unused: Box::new(primes()),
            at_once,
            channel: bounded(at_once),
            running: Vec::new(),
            pause: Canceller::new(),
            finished: HashMap::new(),
            next: 0,
        }
    }

    /// The images of the next batch.
    pub(crate) fn next(&mut self) -> Outcome {
        loop {
            if let Some(outcome) = self.finished.remove(&self.next) {
                self.next += 1;
                return outcome;
            }
            for number in self.next..self.next + self.at_once {
                if !self.running.contains(&number) && !self.finished.contains_key(&number) {
                    self.start(number);
                }
            }
            let (number, outcome) = self.receive();
            self.finished.insert(number, outcome);
        }
    }

    /// Stops the running batches, to leave the pool to other work. [`Self::next`] restarts them.
    pub(crate) fn pause(&mut self) {
        std::mem::take(&mut self.pause).cancel();
        while !self.running.is_empty() {
            let (number, outcome) = self.receive();
            if !matches!(outcome, Err(Interruption::Cancelled)) {
                self.finished.insert(number, outcome);
            }
        }
    }

    fn start(&mut self, number: usize) {
        while self.primes.len() <= number {
            self.primes.push(self.unused.by_ref().take(LANES).collect());
        }
        let (problem, primes, sender) =
            (self.problem, self.primes[number].clone(), self.channel.0.clone());
        let pace = self.pace;
        let context = self.context.clone().with_canceller(self.pause.clone());
        self.running.push(number);
        self.scope.spawn(move |_| {
            let images = || {
                if primes.is_empty() {
                    Err(Interruption::OutOfPrimes)
                } else {
                    problem.images(&Batch::new(primes, pace, context))
                }
            };
            // The receiver is gone once the loop has ended.
            let _ = sender.send((number, catch_unwind(AssertUnwindSafe(images))));
        });
    }

    fn receive(&mut self) -> (usize, Outcome) {
        let (number, outcome) = self.channel.1.recv().expect("a sender is held here");
        self.running.retain(|&running| running != number);
        (number, outcome.unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

impl<P> Drop for Batches<'_, '_, P> {
    fn drop(&mut self) {
        self.pause.cancel();
    }
}
