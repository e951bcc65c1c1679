//! The minimal recurrence of a list of terms.
//!
//! Berlekamp–Massey passes through exactly the normal lengths (see [`Examiner`]). An unlucky prime
//! can only lower the greatest normal K with 2K ≤ n + 1, although it can raise or lower the final
//! length.

use linrec_context::{Context, Interruption, Stage, Stop};
use linrec_integer::{Fractions, Integer, cleared, residues, solve_system};
use linrec_massey::{Lengths, Massey};
use linrec_modular::{Kernel, LANES, Moduli, PRIME_BITS, Prime};
use linrec_multimodular::{
    Batch, Candidate, Image, Memory, Problem, Rank, Shard, contribute, solve,
};
use linrec_verify::{Examiner, Finding, Fit, Relation, first_failure_modulo};
use rayon::prelude::*;

use crate::{BigInt, Caution, Error, NoRecurrence, Number, Recurrence, Sequence, Solution, Status};

/// Fewer spare terms than this are thin evidence.
const AMPLE_SPARE_TERMS: usize = 4;

/// Primes take time quadratic in their count. Elimination takes K³ products of numbers K times as
/// wide as a term, which is less from this many primes for each entry of the K × K system.
const PRIMES_PER_ENTRY: usize = 32;

/// Nor does elimination pay while the terms have more than this many bits for each prime so far.
const TERM_BITS_PER_PRIME: u64 = 1 << 12;

/// `exactly` is the method for terms without a modulus.
pub(crate) fn find(
    sequence: &Sequence,
    prime: Option<Prime>,
    allow_unconfirmed: bool,
    context: &Context,
    exactly: impl FnOnce(Examiner<'_>) -> Result<Fit, Error>,
) -> Result<Solution, Error> {
    let count = sequence.terms().len();
    if count == 0 {
        return Err(Error::NoTerms);
    }
    let residues = prime.map(|prime| sequence.residues(*prime, context)).transpose()?;
    let fit = match prime.zip(residues.as_deref()) {
        Some((prime, residues)) => fit_modulo(prime, residues, allow_unconfirmed, context)?,
        None => exactly(Examiner { terms: sequence.terms(), allow_unconfirmed })?,
    };
    let coefficients = match fit {
        Fit::Recurrence(coefficients) => coefficients,
        Fit::Long { length, previous } => {
            return Err(NoRecurrence::new(count, length, previous, sequence.offset()).into());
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
        Some(residues) => Recurrence::new(coefficients, Integer::from_each(&residues[..length])),
        None => Recurrence::new(coefficients, &sequence.terms()[..length]),
    };
    let recurrence = recurrence?.placed(sequence.offset(), prime);
    Ok(Solution {
        recurrence,
        status,
        terms_checked: Some(count),
        caution,
        primes: context.monitor.progress().primes,
    })
}

fn fit_modulo(
    prime: Prime,
    terms: &[u64],
    allow_unconfirmed: bool,
    context: &Context,
) -> Result<Fit, Interruption> {
    context.monitor.update(Stage::Solving, |progress| {
        progress.primes = 1;
        progress.bits = u64::from(prime.get().ilog2()) + 1;
    })?;
    let massey = massey(context.kernel, prime, terms, &context.monitor.stop)?;
    let Lengths { current, previous, .. } = massey.lengths();
    if 2 * current >= terms.len() && !allow_unconfirmed {
        return Ok(Fit::Long { length: current, previous: Some(previous) });
    }
    context.monitor.report(Stage::Checking, 0, None)?;
    let polynomial: Vec<u64> = [prime.neg(1)].into_iter().chain(massey.coefficients()).collect();
    let failure = first_failure_modulo(
        context.kernel,
        prime,
        Relation { polynomial: &polynomial, targets: &[] },
        terms,
    );
    assert_eq!(failure, None, "Berlekamp–Massey fits every term");
    Ok(Fit::Recurrence(Integer::from_each(&polynomial[1..]).map(Number::from).collect()))
}

/// The multi-modular method.
pub(crate) fn fit_exactly(examiner: Examiner<'_>, context: &Context) -> Result<Fit, Interruption> {
    match solve(&LastUnique(examiner), &LastUnique::records(context))? {
        Fit::Long { length, .. } if examiner.allow_unconfirmed => {
            solve(&OneOfSeveral { examiner, length }, &context.within(|| "not-unique".to_owned()))
        }
        fit => Ok(fit),
    }
}

pub(crate) fn find_shard(
    examiner: Examiner<'_>,
    shard: Shard,
    context: &Context,
) -> Result<(), Interruption> {
    contribute(&LastUnique(examiner), shard, &LastUnique::records(context)).map(drop)
}

/// The recurrence of the greatest normal length K with 2K ≤ n + 1. The rank is K.
struct LastUnique<'a>(Examiner<'a>);

impl LastUnique<'_> {
    fn records(context: &Context) -> Context {
        context.within(|| "terms".to_owned())
    }
}

impl Problem for LastUnique<'_> {
    type Answer = Fit;

    fn memory(&self, primes: usize) -> Memory {
        memory(self.0.terms, primes)
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        images(self.0.terms, batch, |prime, massey| {
            let unique = 2 * massey.lengths().current <= self.0.terms.len() + 1;
            let residues =
                if unique { massey.coefficients() } else { massey.previous_coefficients() };
            Some(Image { prime, rank: Rank::of_length(residues.len()), residues })
        })
    }

    /// K is normal, so the first K equations have one solution.
    fn shortcut(&self, images: &[Image]) -> Option<Candidate> {
        let rank = &images.first()?.rank;
        let length = rank.length();
        if images.len() < PRIMES_PER_ENTRY * length * length {
            return None;
        }
        let terms = self.0.terms.get(..2 * length)?;
        let widest = terms.iter().map(|term| term.numerator().max_bits()).max()?;
        if widest > TERM_BITS_PER_PRIME * images.len() as u64 {
            return None;
        }
        let equation = |window: &[BigInt]| {
            let (earlier, last) = window.split_at(length);
            earlier.iter().rev().chain(last).cloned().collect()
        };
        let rows: Vec<Vec<BigInt>> = cleared(terms).windows(length + 1).map(equation).collect();
        let Fractions { numerators, denominator } = solve_system(&rows)?;
        Some(Candidate { rank: rank.clone(), numerators, denominator })
    }

    fn settled_by(&self, image: &Image) -> Option<Fit> {
        self.0.settled_by(image.residues.len())
    }

    fn check(&self, candidate: &Candidate, context: &Context) -> Result<Option<Fit>, Interruption> {
        Ok(self.0.examine(&candidate.numerators, &candidate.denominator, context)?.settled())
    }
}

/// A recurrence of a known minimal length above half the terms: the one that Berlekamp–Massey
/// builds from the two normal lengths before it. The rank is those two.
struct OneOfSeveral<'a> {
    examiner: Examiner<'a>,
    length: usize,
}

impl Problem for OneOfSeveral<'_> {
    type Answer = Fit;

    fn memory(&self, primes: usize) -> Memory {
        memory(self.examiner.terms, primes)
    }

    fn images(&self, batch: &Batch<'_>) -> Result<Vec<Image>, Interruption> {
        images(self.examiner.terms, batch, |prime, massey| {
            let Lengths { current, previous, earlier } = massey.lengths();
            let rank = Rank(vec![previous as u64, earlier as u64]);
            (current == self.length).then(|| Image { prime, rank, residues: massey.coefficients() })
        })
    }

    fn check(&self, candidate: &Candidate, context: &Context) -> Result<Option<Fit>, Interruption> {
        Ok(match self.examiner.examine(&candidate.numerators, &candidate.denominator, context)? {
            Finding::Settled(fit @ Fit::Recurrence(_)) => Some(fit),
            _ => None,
        })
    }
}

/// The order is taken to be half the terms, as it is at most.
fn memory(terms: &[Number], primes: usize) -> Memory {
    // A prime holds its residues, Berlekamp–Massey's four polynomials of half that length, and
    // their transforms, which are up to four times as long again: nine words a term in all.
    const WORDS_PER_TERM: usize = 9;
    let parts =
        terms.iter().flat_map(|term| term.denominator().into_iter().chain([term.numerator()]));
    Memory {
        held: parts.map(Integer::bytes).sum::<usize>() as f64,
        batch: (LANES * WORDS_PER_TERM * size_of::<u64>() * terms.len()) as f64,
        check: linrec_verify::memory(terms.len(), terms.len() / 2, PRIME_BITS * primes as u64),
    }
}

/// Runs Berlekamp–Massey for each prime that divides no denominator, and reads its image.
fn images(
    terms: &[Number],
    batch: &Batch<'_>,
    read: impl Fn(Prime, &Massey) -> Option<Image> + Sync,
) -> Result<Vec<Image>, Interruption> {
    let Context { kernel, monitor, .. } = batch.context();
    let rows = residues(&Moduli::of_primes(*kernel, batch.primes()), terms);
    let image = |(&prime, row): (&Prime, Option<Vec<u64>>)| {
        let finished = massey(*kernel, prime, &row?, &monitor.stop);
        finished.map(|massey| read(prime, &massey)).transpose()
    };
    batch.primes().par_iter().zip(rows).filter_map(image).collect()
}

fn massey(
    kernel: Kernel,
    prime: Prime,
    terms: &[u64],
    stop: &Stop,
) -> Result<Massey, Interruption> {
    // Long inputs go in parts, each about a second's work, so that cancelling stays prompt.
    const PART: usize = linrec_massey::CROSSOVER << 13;
    let mut massey = Massey::new(kernel, prime);
    for start in (0..terms.len()).step_by(PART) {
        stop.proceed()?;
        massey.advance(&terms[..terms.len().min(start + PART)]);
    }
    Ok(massey)
}
