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

mod batches;

use batches::Batches;
use linrec_context::{Context, Interruption, Stage};
use linrec_modular::{LANES, Prime};
use linrec_reconstruct::Reconstruction;
pub use linrec_reconstruct::{Candidate, Image};

/// A list of unknown numbers that can be found modulo a prime, and checked exactly.
pub trait Problem: Sync {
    /// What a successful check yields.
    type Answer: Send;

    /// The images modulo a batch of up to [`LANES`] primes, leaving out those that give none.
    fn images(&self, primes: &[Prime], context: &Context) -> Result<Vec<Image>, Interruption>;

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
}

/// Solves a problem on the context's pool. The calling thread must not belong to that pool.
pub fn solve<P: Problem>(problem: &P, context: &Context) -> Result<P::Answer, Interruption> {
    // A batch keeps a thread busy for each of its primes.
    let at_once = context.threads().div_ceil(LANES);
    context.scope(|scope| combine(problem, Batches::new(problem, context, scope, at_once), context))
}

fn combine<P: Problem>(
    problem: &P,
    mut batches: Batches<'_, '_, P>,
    context: &Context,
) -> Result<P::Answer, Interruption> {
    let mut reconstruction = Reconstruction::default();
    loop {
        context.report(Stage::Solving, context.primes(), None)?;
        for image in batches.next()? {
            let answer = problem.settled_by(&image);
            reconstruction.add(image);
            context.set_primes(reconstruction.images().len() as u64, reconstruction.bits());
            if let Some(answer) = answer {
                return Ok(answer);
            }
        }
        if let Some(denominator) = reconstruction.stable_denominator() {
            batches.pause();
            context.report(Stage::Reconstructing, 0, None)?;
            let check = || match reconstruction.candidate(denominator) {
                Some(candidate) => problem.check(&candidate, context),
                None => Ok(None),
            };
            if let Some(answer) = context.install(check)? {
                return Ok(answer);
            }
        }
    }
}
