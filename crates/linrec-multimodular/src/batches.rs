//! The images of batch after batch of primes, computed on the pool and handed over in order.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crossbeam_channel::{Receiver, Sender, bounded};
use linrec_context::{Context, Interruption};
use linrec_modular::{LANES, Prime, primes};
use rayon::Scope;

use crate::{Image, Problem};

type Batch = Result<Vec<Image>, Interruption>;

/// A batch's number, and its images or its panic.
type Message = (usize, std::thread::Result<Batch>);

/// Starts work only when asked for a batch, so that little is wasted when the answer is near.
pub(crate) struct Batches<'a, 'scope, P> {
    problem: &'scope P,
    context: &'scope Context,
    scope: &'a Scope<'scope>,
    primes: Box<dyn Iterator<Item = Prime>>,
    /// The most batches started and not yet handed over. The channel holds that many, so no
    /// worker ever blocks on it.
    at_once: usize,
    channel: (Sender<Message>, Receiver<Message>),
    started: usize,
    delivered: usize,
    early: HashMap<usize, Batch>,
}

impl<'a, 'scope, P: Problem> Batches<'a, 'scope, P> {
    pub(crate) fn new(
        problem: &'scope P,
        context: &'scope Context,
        scope: &'a Scope<'scope>,
        at_once: usize,
    ) -> Self {
        let (primes, channel) = (Box::new(primes()), bounded(at_once));
        Self {
            problem,
            context,
            scope,
            primes,
            at_once,
            channel,
            started: 0,
            delivered: 0,
            early: HashMap::new(),
        }
    }

    fn start_more(&mut self) {
        while self.started < self.delivered + self.at_once {
            let primes: Vec<Prime> = self.primes.by_ref().take(LANES).collect();
            if primes.is_empty() {
                return;
            }
            let (problem, context, sender, number) =
                (self.problem, self.context, self.channel.0.clone(), self.started);
            self.scope.spawn(move |_| {
                let images = catch_unwind(AssertUnwindSafe(|| problem.images(&primes, context)));
                // The receiver is gone once the answer is known.
                let _ = sender.send((number, images));
            });
            self.started += 1;
        }
    }
}

impl<P: Problem> Iterator for Batches<'_, '_, P> {
    type Item = Batch;

    fn next(&mut self) -> Option<Batch> {
        self.start_more();
        while self.delivered < self.started {
            if let Some(batch) = self.early.remove(&self.delivered) {
                self.delivered += 1;
                return Some(batch);
            }
            let (number, batch) = self.channel.1.recv().expect("a sender is held here");
            self.early.insert(number, batch.unwrap_or_else(|panic| resume_unwind(panic)));
        }
        None
    }
}
