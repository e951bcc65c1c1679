//! The multi-modular loop: solve modulo primes, reconstruct until stable, check exactly.
//!
//! ```text
//! batch of primes ─┐
//! batch of primes ─┼─ images ─ bounded channel ─ reconstruction ─ exact check ─ answer
//! …  on the pool  ─┘     └─ checkpoint ─┘              └── fails: more primes ──┘
//! ```
//!
//! Batches are combined in the order of their primes, whichever finishes first, so the answer
//! never depends on the threads. Those that the checkpoint already holds come before the rest.

mod batch;
mod batches;
mod shard;
mod stored;

pub use batch::Batch;
use batch::Pace;
use batches::Batches;
use linrec_context::{Context, Interruption, Stage};
use linrec_modular::{LANES, Prime, primes};
pub use linrec_reconstruct::{Candidate, Image, Rank, Reconstruction};
pub use shard::Shard;

/// A list of unknown numbers that can be found modulo a prime, and checked exactly.
pub trait Problem: Sync {
    /// What a successful check yields.
    type Answer: Send;

    /// The memory that it takes if the numbers turn out to need this many primes.
    fn memory(&self, primes: usize) -> Memory;

    /// The bytes of its own records, if its lists have this length and need this many primes.
    fn disk(&self, _length: usize, _primes: usize) -> f64 {
        0.0
    }

    /// The primes, in the order of their use. Only the default ones, in batches of the default
    /// size, go with a checkpoint.
    fn primes(&self) -> Box<dyn Iterator<Item = Prime>> {
        Box::new(primes())
    }

    /// Up to eight. Smaller batches end sooner after the answer is known.
    fn primes_per_batch(&self) -> usize {
        LANES
    }

    /// The images modulo the primes of a batch, leaving out those that give none.
    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption>;

    /// The answer, if the candidate is right.
    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Self::Answer>, Interruption>;

    /// The answer, if this one image proves it.
    fn settled_by(&self, _image: &Image) -> Option<Self::Answer> {
        None
    }

    /// A candidate by other means, if these images of one rank show that to be quicker than more
    /// primes. It is asked for until there is one, and checked like any other.
    fn shortcut(&self, _images: &[Image]) -> Option<Candidate> {
        None
    }

    /// The threads that one batch keeps busy. By default each of its primes is a task.
    fn threads_per_batch(&self) -> usize {
        LANES
    }
}

/// Estimates, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Memory {
    /// The problem itself.
    pub held: f64,
    /// Each running batch.
    pub batch: f64,
    /// The check, during which no batch runs.
    pub check: f64,
}

/// Solves a problem on the context's pool. The calling thread must not belong to that pool.
pub fn solve<P: Problem>(problem: &P, context: &Context) -> Result<P::Answer, Interruption> {
    run(problem, Shard::WHOLE, context, |gatherer| {
        let mut took_shortcut = false;
        loop {
            match gatherer.gather() {
                Ok(None) => {}
                Ok(Some(answer)) => return Ok(answer),
                Err(Interruption::OutOfPrimes) => return gatherer.last_resort(),
                Err(interruption) => return Err(interruption),
            }
            let images = gatherer.reconstruction.images();
            if !took_shortcut && let Some(candidate) = problem.shortcut(images) {
                took_shortcut = true;
                gatherer.batches.pause();
                context.monitor.report(Stage::Reconstructing, 0, None)?;
                if let Some(answer) =
                    context.threads.install(|| problem.check(&candidate, context))?
                {
                    return Ok(answer);
                }
            }
            let Some(denominator) = gatherer.reconstruction.stable_denominator() else { continue };
            gatherer.batches.pause();
            context.monitor.report(Stage::Reconstructing, 0, None)?;
            let reconstruction = &mut gatherer.reconstruction;
            let Some(candidate) = context.threads.install(|| reconstruction.candidate(denominator))
            else {
                continue;
            };
            if let Some(answer) = context.threads.install(|| problem.check(&candidate, context))? {
                return Ok(answer);
            }
        }
    })
}

/// Computes one shard's batches into the checkpoint, for a later [`solve`]. It stops once the shard
/// has done its part of an estimate, or the checkpoint holds enough images.
///
/// In that case it returns them, for a caller who has a share in the check too.
pub fn contribute<P: Problem>(
    problem: &P,
    shard: Shard,
    context: &Context,
) -> Result<Option<Reconstruction>, Interruption> {
    run(problem, shard, context, |gatherer| {
        while gatherer.gather()?.is_none() {
            if gatherer.reconstruction.stable_denominator().is_some() {
                return Ok(Some(std::mem::take(&mut gatherer.reconstruction)));
            }
            // A batch too many costs one node's time; one too few makes all wait for the last job.
            // So the margin covers the lowest estimate that has been seen.
            let estimate = context.threads.install(|| gatherer.reconstruction.estimated_primes());
            gatherer.require_disk(estimate)?;
            if !gatherer.batches.limit(estimate.map(|primes| primes + primes / 2)) {
                break;
            }
        }
        Ok(None)
    })
}

fn run<P: Problem, T>(
    problem: &P,
    shard: Shard,
    context: &Context,
    work: impl FnOnce(&mut Gatherer<'_, '_, P>) -> Result<T, Interruption>,
) -> Result<T, Interruption> {
    let memory = problem.memory(LANES);
    let at_once = context.threads.count().div_ceil(problem.threads_per_batch());
    let at_once = context.memory.holding(memory.held).room_for(at_once, memory.batch)?;
    let pace = Pace::default();
    context.threads.scope(|scope| {
        let batches = Batches::new(problem, &pace, context, scope, shard, at_once);
        let reconstruction = Reconstruction::default();
        work(&mut Gatherer {
            problem,
            context,
            pace: &pace,
            batches,
            reconstruction,
            affordable: 0,
        })
    })
}

struct Gatherer<'a, 'scope, P> {
    problem: &'a P,
    context: &'a Context,
    pace: &'a Pace,
    batches: Batches<'a, 'scope, P>,
    reconstruction: Reconstruction,
    /// The most primes that are known to fit in memory.
    affordable: usize,
}

impl<P: Problem> Gatherer<'_, '_, P> {
    /// Adds the next images to the reconstruction, unless one of them settles the problem.
    fn gather(&mut self) -> Result<Option<P::Answer>, Interruption> {
        self.pace.combined(&self.reconstruction, self.context)?;
        self.require_memory()?;
        for image in self.batches.next()? {
            if let Some(answer) = self.problem.settled_by(&image) {
                return Ok(Some(answer));
            }
            self.reconstruction.add(image);
        }
        self.pace.combined(&self.reconstruction, self.context)?;
        Ok(None)
    }

    /// The answer, if the images that there are give one.
    fn last_resort(&mut self) -> Result<P::Answer, Interruption> {
        self.batches.pause();
        let Self { problem, context, reconstruction, .. } = self;
        context.threads.install(|| {
            for candidate in reconstruction.last_candidates() {
                if let Some(answer) = problem.check(&candidate, context)? {
                    return Ok(answer);
                }
            }
            Err(Interruption::OutOfPrimes)
        })
    }

    /// Fails as soon as the estimate shows that the end will not fit. Half of it is taken, since
    /// a user's coefficients need not follow its model.
    fn require_memory(&mut self) -> Result<(), Interruption> {
        let images = self.reconstruction.images();
        let primes = (images.len() + LANES).max(self.pace.estimated_primes().unwrap_or(0) / 2);
        if primes > self.affordable {
            // A word for each residue, and as much again for the candidate and for its limbs.
            const COPIES: usize = 3;
            let length = images.first().map_or(0, |image| image.residues.len());
            let numbers = (COPIES * size_of::<u64>() * primes * length) as f64;
            let memory = self.problem.memory(primes);
            self.context
                .memory
                .holding(memory.held + numbers)
                .require(memory.batch.max(memory.check))?;
            self.require_disk(self.pace.estimated_primes())?;
            self.affordable = primes + primes / 16;
        }
        Ok(())
    }

    /// Reports the disk that an estimate of the primes takes, and fails where half of them would
    /// not fit.
    fn require_disk(&self, estimate: Option<usize>) -> Result<(), Interruption> {
        let Context { records, monitor, threads, .. } = self.context;
        let images = self.reconstruction.images();
        let known = estimate.zip(images.first()).filter(|_| records.are_kept());
        let Some((primes, image)) = known else { return Ok(()) };
        let length = image.residues.len();
        let bytes = |primes: usize| {
            let problem = self.problem;
            let own = threads.install(|| problem.disk(length, primes));
            own + (size_of::<u64>() * primes) as f64 * length as f64
        };
        let needed = bytes(primes);
        monitor.update(Stage::Solving, |progress| progress.disk = needed as u64)?;
        // A refusal names the whole estimate.
        let least = bytes(images.len().max(primes / 2));
        records.require_disk(least).or_else(|_| records.require_disk(needed))
    }
}
