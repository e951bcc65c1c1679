//! The multi-modular loop: solve modulo primes, reconstruct until stable, check exactly.
//!
//! ```text
//! batch of primes ─┐
//! batch of primes ─┼─ images ─ bounded channel ─ reconstruction ─ exact check ─ answer
//! …  on the pool  ─┘                                  └── fails: more primes ──┘
//! ```
//!
//! Batches are combined in the order of their primes, whichever finishes first, so the answer
//! never depends on the threads.

mod batch;
mod batches;

pub use batch::Batch;
use batch::Pace;
use batches::Batches;
use linrec_context::{Context, Interruption, Stage};
use linrec_modular::LANES;
use linrec_reconstruct::Reconstruction;
pub use linrec_reconstruct::{Candidate, Image};

/// A list of unknown numbers that can be found modulo a prime, and checked exactly.
pub trait Problem: Sync {
    /// What a successful check yields.
    type Answer: Send;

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

    /// The threads that one batch keeps busy. By default each of its primes is a task.
    fn threads_per_batch(&self) -> usize {
        LANES
    }
}

/// Solves a problem on the context's pool. The calling thread must not belong to that pool.
pub fn solve<P: Problem>(problem: &P, context: &Context) -> Result<P::Answer, Interruption> {
    let at_once = context.threads().div_ceil(problem.threads_per_batch());
    let pace = Pace::default();
    context.scope(|scope| {
        let mut batches = Batches::new(problem, &pace, context, scope, at_once);
        let mut reconstruction = Reconstruction::default();
        pace.combined(&reconstruction, context)?;
        loop {
            for image in batches.next()? {
                if let Some(answer) = problem.settled_by(&image) {
                    return Ok(answer);
                }
                reconstruction.add(image);
            }
            pace.combined(&reconstruction, context)?;
            let Some(denominator) = reconstruction.stable_denominator() else { continue };
            batches.pause();
            context.report(Stage::Reconstructing, 0, None)?;
            let Some(candidate) = context.install(|| reconstruction.candidate(denominator)) else {
                continue;
            };
            if let Some(answer) = context.install(|| problem.check(&candidate, context))? {
                return Ok(answer);
            }
        }
    })
}
