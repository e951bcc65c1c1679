//! What to run next, when the residues give no stable recurrence.

use std::fmt;

use linrec_modular::trimmed;
use linrec_multimodular::{Image, Reconstruction};

use super::court::SPARE_BITS;
use super::evidence::Witness;
use super::verdict::Verdict;
use crate::{NoRecurrence, Reason};

/// Much smaller primes are too few, and too often unlucky, to advise.
const LEAST_ADVISED_BITS: u32 = 31;

/// The residues show the length of a recurrence, but not yet its numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooFewPrimes {
    /// The order modulo the primes that agree on the length.
    pub order: usize,
    /// The count of those primes.
    pub primes: usize,
    /// The most terms of any run.
    pub terms: usize,
    /// The terms that each further prime needs, at least.
    pub terms_needed: usize,
    /// The index that they must start at.
    pub offset: i64,
    /// An estimate of the further primes.
    pub more_primes: usize,
    /// Their size in that estimate: that of the largest so far, or 31 bits.
    pub prime_bits: u32,
    /// The names of the runs that have enough terms, yet fit no recurrence of this length.
    pub doubtful: Vec<String>,
}

impl fmt::Display for TooFewPrimes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { order, primes, terms_needed, offset, more_primes, prime_bits, doubtful, .. } =
            self;
        write!(f, "too few primes: the order is {order}, by {primes} of them. ")?;
        write!(f, "Run about {more_primes} more of {prime_bits} bits (an estimate), ")?;
        write!(f, "each for at least {terms_needed} terms from index {offset}")?;
        if !doubtful.is_empty() {
            write!(f, ". These fit no recurrence of that order, and may be wrong: ")?;
            f.write_str(&doubtful.join(", "))?;
        }
        Ok(())
    }
}

/// How the search for one length ended.
pub(super) struct Attempt {
    pub(super) length: usize,
    pub(super) verdict: Option<Verdict>,
}

/// The likeliest length is the one that most bits of residues confirm. If more bits than that
/// refute it and confirm none, or there is no such length, more terms are needed.
pub(super) fn reason(witnesses: &[Witness<'_>], attempts: &[Attempt], origin: i64) -> Reason {
    let weight = |counts: &dyn Fn(&Witness<'_>) -> bool| -> f64 {
        let counted = witnesses.iter().filter(|witness| counts(witness));
        counted.map(|witness| witness.run.bits() * witness.terms() as f64).sum()
    };
    let support = |length| weight(&|witness| witness.finding().confirmed_rank() == Some(length));
    let opposition =
        |length| weight(&|witness| refutes(witness, length) && !witness.finding().is_confirmed);
    let open =
        attempts.iter().filter(|attempt| !matches!(attempt.verdict, Some(Verdict::Contested)));
    let likeliest = open.rev().max_by(|a, b| support(a.length).total_cmp(&support(b.length)));
    match likeliest.filter(|attempt| support(attempt.length) >= opposition(attempt.length)) {
        Some(attempt) => Reason::TooFewPrimes(too_few_primes(witnesses, attempt, origin)),
        None => match too_few_terms(witnesses) {
            Some(none) => Reason::TooFewTerms(none),
            // Every run confirms a recurrence, so one at the origin was attempted, but they differ.
            // More primes will outvote some.
            None => Reason::TooFewPrimes(too_few_primes(witnesses, &attempts[0], origin)),
        },
    }
}

fn refutes(witness: &Witness<'_>, length: usize) -> bool {
    witness.terms() > 2 * length && witness.finding().lengths.current > length
}

/// By the longest run that confirms nothing, and among those by the largest prime.
fn too_few_terms(witnesses: &[Witness<'_>]) -> Option<NoRecurrence> {
    let undecided = witnesses.iter().filter(|witness| !witness.finding().is_confirmed);
    let longest = undecided.max_by_key(|witness| witness.terms())?;
    let lengths = longest.finding().lengths;
    let offset = longest.run.offset;
    Some(NoRecurrence::new(longest.terms(), lengths.current, Some(lengths.previous), offset))
}

fn too_few_primes(witnesses: &[Witness<'_>], attempt: &Attempt, origin: i64) -> TooFewPrimes {
    let length = attempt.length;
    let images = witnesses.iter().filter_map(|witness| witness.finding().image.as_ref());
    let images: Vec<&Image> = images.filter(|image| image.rank.length() == length).collect();
    let order_of = |image: &&Image| trimmed(image.residues[..length].to_vec()).len();
    let sizes = witnesses.iter().map(|witness| witness.run.prime.get().ilog2() + 1);
    let prime_bits = sizes.fold(LEAST_ADVISED_BITS, u32::max);
    let missing_bits = match attempt.verdict {
        Some(Verdict::Thin { missing_bits }) => missing_bits as f64,
        _ => estimated_missing_bits(&images, length),
    };
    let doubtful = witnesses.iter().filter(|witness| refutes(witness, length));
    TooFewPrimes {
        order: images.iter().map(order_of).max().unwrap_or(0),
        primes: images.len(),
        terms: witnesses.iter().map(Witness::terms).max().unwrap_or(0),
        terms_needed: 2 * length + 1,
        offset: origin,
        more_primes: (missing_bits / f64::from(prime_bits)).ceil() as usize,
        prime_bits,
        doubtful: doubtful.map(|witness| witness.run.name.clone()).collect(),
    }
}

/// From the first coefficients of the denominator and of the numerator. Where not even those are
/// known, as with fractions, the guess is twice the bits so far.
fn estimated_missing_bits(images: &[&Image], length: usize) -> f64 {
    let known: f64 = images.iter().map(|image| (image.prime.get() as f64).log2()).sum();
    let needed = |first: usize| {
        let mut polynomial = Reconstruction::default();
        for &image in images {
            let residues = image.residues[first..][..length].to_vec();
            polynomial.add(Image { prime: image.prime, rank: image.rank.clone(), residues });
        }
        let primes = polynomial.estimated_primes().unwrap_or(2 * images.len());
        known * primes as f64 / images.len() as f64
    };
    needed(0).max(needed(length)) - known + SPARE_BITS as f64
}
