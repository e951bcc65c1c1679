//! The runs as a problem for the multi-modular loop.
//!
//! An unlucky prime has a shorter recurrence than the true one, but a wrong residue makes a longer
//! one. So the greatest length is tried first, and then each lesser one that some run confirms.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use linrec_context::{Context, Interruption};
use linrec_modular::{LANES, Prime};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem, solve};
use rayon::prelude::*;

use super::Residues;
use super::court::unseen_bits;
use super::evidence::Witness;
use super::shortfall::{Attempt, reason};
use super::verdict::{Stable, Verdict, judge};
use crate::{Answer, Constant, Error, NoResult, Status};

/// A prime holds Berlekamp–Massey's polynomials and their transforms modulo three borrowed primes.
const WORKING_WORDS_PER_TERM: usize = 3 * 9;

/// The later indices that are tried as the result's offset. Each takes a whole search.
const LATER_ORIGINS: usize = 2;

/// The result starts as early as it can. If the earliest runs are wrong, or too few to show their
/// terms, the others may give nothing from there, so later starts are tried too.
pub(crate) fn search(residues: &Residues, context: &Context) -> Result<Answer, Error> {
    let runs = residues.runs.values();
    let mut origins: BTreeSet<i64> = runs.clone().map(|run| run.offset).collect();
    let earliest = search_from(origins.pop_first().ok_or(Error::NoTerms)?, residues, context)?;
    if earliest.agreement().is_some() {
        return Ok(earliest);
    }
    let is_seen = |&origin: &i64| unseen_bits(runs.clone(), origin) == 0;
    for origin in origins.into_iter().filter(is_seen).take(LATER_ORIGINS) {
        let answer = search_from(origin, residues, context)?;
        if answer.agreement().is_some() {
            return Ok(answer);
        }
    }
    Ok(earliest)
}

fn search_from(origin: i64, residues: &Residues, context: &Context) -> Result<Answer, Error> {
    let runs = residues.runs.values();
    let witnesses: Vec<_> = runs.map(|run| Witness::new(run, origin, context.kernel)).collect();
    let search = |length| {
        let problem =
            OfOneLength { witnesses: &witnesses, origin, length, closest: Mutex::default() };
        problem.solve(context)
    };
    if let Ending::Stable(stable) = search(None)? {
        return Ok(answer(*stable));
    }
    let lengths = witnesses.iter().filter_map(|witness| witness.finding().confirmed_rank());
    let mut attempts = Vec::new();
    for length in lengths.collect::<BTreeSet<_>>().into_iter().rev() {
        match search(Some(length))? {
            Ending::Stable(stable) => return Ok(answer(*stable)),
            Ending::Failed(verdict) => attempts.push(Attempt { length, verdict }),
        }
    }
    let reason = context.threads.install(|| reason(&witnesses, &attempts, origin));
    Ok(Answer::None(NoResult::new(reason, None)))
}

fn answer(Stable { recurrence, agreement }: Stable) -> Answer {
    let mut constant = Constant::from(recurrence);
    constant.status = Some(Status::Stable);
    constant.agreement = Some(agreement);
    Answer::Constant(constant)
}

enum Ending {
    Stable(Box<Stable>),
    /// With the most hopeful verdict on any candidate.
    Failed(Option<Verdict>),
}

struct OfOneLength<'a> {
    /// By ascending primes.
    witnesses: &'a [Witness<'a>],
    origin: i64,
    /// Without one, the greatest that a run confirms, as the loop comes to know it.
    length: Option<usize>,
    closest: Mutex<Option<Verdict>>,
}

impl OfOneLength<'_> {
    fn solve(self, context: &Context) -> Result<Ending, Interruption> {
        match solve(&self, context) {
            Err(Interruption::OutOfPrimes) => Ok(Ending::Failed(
                self.closest.into_inner().unwrap_or_else(PoisonError::into_inner),
            )),
            outcome => outcome.map(Ending::Stable),
        }
    }

    fn image(&self, prime: Prime) -> Option<Image> {
        let place = self.witnesses.partition_point(|other| other.run.prime.get() < prime.get());
        let finding = self.witnesses[place].finding();
        let is_wanted = self.length.map_or(finding.is_confirmed, |it| finding.rank() == Some(it));
        finding.image.as_ref().filter(|_| is_wanted).cloned()
    }
}

impl Problem for OfOneLength<'_> {
    type Answer = Box<Stable>;

    fn memory(&self, _primes: usize) -> Memory {
        let terms = self.witnesses.iter().map(Witness::terms);
        let longest = terms.clone().max().unwrap_or(0);
        let batch = (LANES * WORKING_WORDS_PER_TERM * size_of::<u64>() * longest) as f64;
        // The residues, and an image that is no longer.
        Memory { held: (2 * size_of::<u64>() * terms.sum::<usize>()) as f64, batch, check: batch }
    }

    /// The largest first, since they get furthest.
    fn primes(&self) -> Box<dyn Iterator<Item = Prime>> {
        let primes: Vec<Prime> = self.witnesses.iter().map(|witness| witness.run.prime).collect();
        Box::new(primes.into_iter().rev())
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        let stop = &batch.context().monitor.stop;
        let image = |&prime: &Prime| stop.proceed().map(|()| self.image(prime)).transpose();
        batch.primes().par_iter().filter_map(image).collect()
    }

    /// Runs share no work, and a spare one is checked in a tenth of the time that solving it takes.
    fn primes_per_batch(&self) -> usize {
        2
    }

    fn threads_per_batch(&self) -> usize {
        1
    }

    fn check(
        &self,
        candidate: &Candidate,
        context: &Context,
    ) -> Result<Option<Box<Stable>>, Interruption> {
        let verdict = match judge(candidate, self.witnesses, self.origin, context)? {
            Verdict::Stable(stable) => return Ok(Some(stable)),
            other => other,
        };
        let mut closest = self.closest.lock().unwrap_or_else(PoisonError::into_inner);
        if !matches!(*closest, Some(Verdict::Thin { .. })) {
            *closest = Some(verdict);
        }
        Ok(None)
    }
}
