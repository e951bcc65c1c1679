//! The minimal recurrence of a list of terms.
//!
//! Call K *normal* if the K × K Hankel determinant of the terms is not zero. Berlekamp–Massey
//! passes through exactly the normal lengths, and a length that is normal modulo a prime is normal
//! over the rationals. So no recurrence is shorter than a normal K with 2K ≤ n + 1, and an unlucky
//! prime can only lower the greatest such K, although it can raise or lower the final length.

use linrec_context::{Context, Interruption, Stage};
use linrec_integer::{Integer, residues};
use linrec_massey::{Lengths, Massey};
use linrec_modular::{Moduli, Prime};
use linrec_multimodular::{Batch, Candidate, Image, Memory, Problem, Shard, contribute, solve};
use linrec_verify::{Relation, first_failure, first_failure_modulo};
use rayon::prelude::*;

use crate::{Break, Caution, Error, NoRecurrence, Number, Recurrence, Sequence, Solution, Status};

/// Fewer spare terms than this are thin evidence.
const AMPLE_SPARE_TERMS: usize = 4;

/// What is established of a list of terms.
enum Fit {
    /// c₁ to c_L of a shortest recurrence, checked on every term.
    Recurrence(Vec<Number>),
    /// The complexity is `length`, at least half the terms. If known, `previous` is the one before
    /// the last jump, which happened at position `length + previous − 1`.
    Long { length: usize, previous: Option<usize> },
}

pub(crate) fn find(
    sequence: &Sequence,
    prime: Option<Prime>,
    allow_unconfirmed: bool,
    context: &Context,
) -> Result<Solution, Error> {
    let count = sequence.terms().len();
    if count == 0 {
        return Err(Error::NoTerms);
    }
    let residues = prime.map(|prime| sequence.residues(*prime, context)).transpose()?;
    let fit = match prime.zip(residues.as_deref()) {
        Some((prime, residues)) => fit_modulo(prime, residues, allow_unconfirmed, context)?,
        None => fit_exactly(sequence.terms(), allow_unconfirmed, context)?,
    };
    let coefficients = match fit {
        Fit::Recurrence(coefficients) => coefficients,
        Fit::Long { length, previous } => {
            let confirmed = previous.filter(|&previous| length + previous - 1 > 2 * previous);
            let broken = confirmed.map(|complexity| Break {
                index: sequence.index(length + complexity - 1),
                complexity,
            });
            return Err(NoRecurrence { terms: count, complexity: length, broken }.into());
        }
    };

    let length = coefficients.len();
    let is_zero = |at: usize| {
        residues.as_ref().map_or(sequence.terms()[at].is_zero(), |residues| residues[at] == 0)
    };
    let (status, caution) = match count.checked_sub(2 * length) {
        None => (Status::NotUnique, None),
        Some(0) => (Status::Unconfirmed, None),
        Some(_) if (2 * length..count).all(is_zero) => {
            (Status::Confirmed, Some(Caution::SpareTermsAreZero))
        }
        Some(spare) => {
            (Status::Confirmed, (spare < AMPLE_SPARE_TERMS).then_some(Caution::FewSpareTerms))
        }
    };
    let recurrence = match &residues {
        Some(residues) => Recurrence::new(coefficients, residues[..length].iter().copied()),
        None => Recurrence::new(coefficients, &sequence.terms()[..length]),
    };
    let recurrence = recurrence?.placed(sequence.offset(), prime);
    Ok(Solution {
        recurrence,
        status,
        terms_checked: Some(count),
        caution,
        primes: context.progress().primes,
    })
}

fn fit_modulo(
    prime: Prime,
    terms: &[u64],
    allow_unconfirmed: bool,
    context: &Context,
) -> Result<Fit, Interruption> {
    context.update(Stage::Solving, |progress| {
        (progress.primes, progress.bits) = (1, u64::from(prime.get().ilog2()) + 1)
    })?;
    let massey = massey(prime, terms, context)?;
    let Lengths { current, previous, .. } = massey.lengths();
    if 2 * current >= terms.len() && !allow_unconfirmed {
        return Ok(Fit::Long { length: current, previous: Some(previous) });
    }
    context.report(Stage::Checking, 0, None)?;
    let polynomial: Vec<u64> = [prime.neg(1)].into_iter().chain(massey.coefficients()).collect();
    let failure = first_failure_modulo(
        context.kernel(),
        prime,
        Relation { polynomial: &polynomial, targets: &[] },
        terms,
    );
    assert_eq!(failure, None, "Berlekamp–Massey fits every term");
    Ok(Fit::Recurrence(polynomial[1..].iter().map(|&c| c.into()).collect()))
}

fn fit_exactly(
    terms: &[Number],
    allow_unconfirmed: bool,
    context: &Context,
) -> Result<Fit, Interruption> {
    match solve(&LastUnique { terms, allow_unconfirmed }, &context.within(|| "terms".to_owned()))? {
        Fit::Long { length, .. } if allow_unconfirmed => {
            solve(&OneOfSeveral { terms, length }, &context.within(|| "not-unique".to_owned()))
        }
        fit => Ok(fit),
    }
}

pub(crate) fn find_shard(
    sequence: &Sequence,
    allow_unconfirmed: bool,
    shard: Shard,
    context: &Context,
) -> Result<(), Interruption> {
    contribute(
        &LastUnique { terms: sequence.terms(), allow_unconfirmed },
        shard,
        &context.within(|| "terms".to_owned()),
    )
}

/// The recurrence of the greatest normal length K with 2K ≤ n + 1. The shape is K.
struct LastUnique<'a> {
    terms: &'a [Number],
    allow_unconfirmed: bool,
}

impl Problem for LastUnique<'_> {
    type Answer = Fit;

    fn memory(&self, primes: usize) -> Memory {
        memory(self.terms, primes)
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        images(self.terms, batch, |massey| {
            let unique = 2 * massey.lengths().current <= self.terms.len() + 1;
            let residues =
                if unique { massey.coefficients() } else { massey.previous_coefficients() };
            Some((vec![residues.len() as u64], residues))
        })
    }

    /// A normal K with 2K = n or n + 1 is the complexity, whatever the coefficients are.
    fn settled_by(&self, image: &Image) -> Option<Fit> {
        let length = image.residues.len();
        (2 * length >= self.terms.len() + usize::from(self.allow_unconfirmed))
            .then_some(Fit::Long { length, previous: None })
    }

    /// If a minimal recurrence of length K first fails at position f, the complexity jumps to
    /// f + 1 − K (Massey's theorem). Past half the terms, it cannot jump again.
    fn check(&self, candidate: &Candidate, context: &Context) -> Result<Option<Fit>, Interruption> {
        let previous = candidate.numerators.len();
        let Some(failure) = failure(candidate, self.terms, context)? else {
            return Ok(Some(recurrence(candidate)));
        };
        let length = failure + 1 - previous;
        Ok((2 * length > self.terms.len())
            .then_some(Fit::Long { length, previous: Some(previous) }))
    }
}

/// A recurrence of a known minimal length above half the terms: the one that Berlekamp–Massey
/// builds from the two normal lengths before it. The shape is those two.
struct OneOfSeveral<'a> {
    terms: &'a [Number],
    length: usize,
}

impl Problem for OneOfSeveral<'_> {
    type Answer = Fit;

    fn memory(&self, primes: usize) -> Memory {
        memory(self.terms, primes)
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        images(self.terms, batch, |massey| {
            let Lengths { current, previous, earlier } = massey.lengths();
            (current == self.length)
                .then(|| (vec![previous as u64, earlier as u64], massey.coefficients()))
        })
    }

    fn check(&self, candidate: &Candidate, context: &Context) -> Result<Option<Fit>, Interruption> {
        Ok(failure(candidate, self.terms, context)?.is_none().then(|| recurrence(candidate)))
    }
}

/// The order is taken to be half the terms, as it is at most.
fn memory(terms: &[Number], primes: usize) -> Memory {
    let held = terms
        .iter()
        .flat_map(|term| term.denominator().into_iter().chain([term.numerator()]))
        .map(Integer::bytes);
    let check = linrec_verify::memory(terms.len(), terms.len() / 2, 50 * primes as u64);
    Memory { held: held.sum::<usize>() as f64, batch: 600.0 * terms.len() as f64, check }
}

/// Runs Berlekamp–Massey for each prime that divides no denominator; `read` gives shape and residues.
fn images(
    terms: &[Number],
    batch: &Batch<'_>,
    read: impl Fn(&Massey) -> Option<(Vec<u64>, Vec<u64>)> + Sync,
) -> Result<Vec<Image>, Interruption> {
    let (primes, context) = (batch.primes(), batch.context());
    let rows = residues(&Moduli::of_primes(context.kernel(), primes), terms);
    let image = |(&prime, row): (&Prime, Option<Vec<u64>>)| match massey(prime, &row?, context) {
        Ok(massey) => read(&massey).map(|(shape, residues)| Ok(Image { prime, shape, residues })),
        Err(interruption) => Some(Err(interruption)),
    };
    primes.par_iter().zip(rows).filter_map(image).collect()
}

fn massey(prime: Prime, terms: &[u64], context: &Context) -> Result<Massey, Interruption> {
    // Long inputs go in parts, each about a second's work, so that cancelling stays prompt.
    const PART: usize = linrec_massey::CROSSOVER << 13;
    let mut massey = Massey::new(context.kernel(), prime);
    for start in (0..terms.len()).step_by(PART) {
        context.proceed()?;
        massey.advance(&terms[..terms.len().min(start + PART)]);
    }
    Ok(massey)
}

fn failure(
    candidate: &Candidate,
    terms: &[Number],
    context: &Context,
) -> Result<Option<usize>, Interruption> {
    let leading = Number::from(-&candidate.denominator);
    let polynomial: Vec<Number> = rayon::iter::once(leading)
        .chain(candidate.numerators.par_iter().map(Number::from))
        .collect();
    first_failure(Relation { polynomial: &polynomial, targets: &[] }, terms, context)
}

fn recurrence(candidate: &Candidate) -> Fit {
    Fit::Recurrence(candidate.values().par_iter().map(Number::from).collect())
}
