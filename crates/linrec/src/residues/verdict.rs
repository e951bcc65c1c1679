//! Whether a candidate is stable: it is compared with every residue, and then goes to the court.

use linrec_context::{Context, Interruption};
use linrec_integer::{Integer, big, reduce};
use linrec_massey::denominator;
use linrec_modular::{Kernel, LANES, Moduli, Prime};
use linrec_multimodular::Candidate;
use num_bigint::BigUint;
use num_traits::One;
use rayon::prelude::*;

use super::court::Court;
use super::evidence::{Witness, numerator};
use super::run::Run;
use super::{Agreement, SetAside};
use crate::{BigInt, Number, Recurrence, Solver};

pub(super) enum Verdict {
    Stable(Box<Stable>),
    /// It fits, but the spare primes lack this many bits.
    Thin {
        missing_bits: u64,
    },
    /// Some runs disagree, and the others do not outweigh them.
    Contested,
}

pub(super) struct Stable {
    pub(super) recurrence: Recurrence,
    pub(super) agreement: Agreement,
}

/// The coefficients and then the numerator, over their least common denominator.
struct Numbers {
    integers: Vec<BigInt>,
    /// The same again.
    limbs: Vec<Integer>,
    denominator: BigInt,
}

/// The residues of the same.
struct Reduced {
    coefficients: Vec<u64>,
    numerator: Vec<u64>,
}

pub(super) fn judge(
    candidate: &Candidate,
    witnesses: &[Witness<'_>],
    origin: i64,
    context: &Context,
) -> Result<Verdict, Interruption> {
    let length = candidate.rank.length();
    let numbers = Numbers::new(candidate);
    let limbs: Vec<&Integer> = numbers.limbs.iter().collect();
    let compare = |group: &[Witness<'_>]| {
        context.monitor.stop.proceed()?;
        let primes: Vec<Prime> = group.iter().map(|witness| witness.run.prime).collect();
        let mut rows = reduce(&Moduli::of_primes(context.kernel, &primes), &limbs);
        let dissent = |(witness, row): (&Witness<'_>, &mut Vec<u64>)| {
            let reduced = Reduced::new(std::mem::take(row), &numbers, witness.run.prime);
            dissent(witness, reduced, origin, context.kernel)
        };
        Ok(group.par_iter().zip(&mut rows).map(dissent).collect::<Vec<_>>())
    };
    let groups: Result<Vec<_>, Interruption> = witnesses.par_chunks(LANES).map(compare).collect();

    let mut court = Court::new(length, origin);
    for (witness, dissent) in witnesses.iter().zip(groups?.into_iter().flatten()) {
        court.hear(witness, dissent);
    }
    if court.is_contested() {
        return Ok(Verdict::Contested);
    }
    let bound = numbers.bound();
    Ok(match court.missing_bits(&bound) {
        0 => Verdict::Stable(Box::new(Stable {
            recurrence: numbers.into_recurrence(origin),
            agreement: court.into_agreement(&bound),
        })),
        missing_bits => Verdict::Thin { missing_bits },
    })
}

impl Numbers {
    /// A wrong image leaves its prime as a factor of all.
    fn new(candidate: &Candidate) -> Self {
        let mut content = candidate.denominator.magnitude().clone();
        for numerator in &candidate.numerators {
            if content.is_one() {
                break;
            }
            content = big::gcd(&content, numerator.magnitude());
        }
        let content = BigInt::from(content);
        let integers: Vec<BigInt> =
            candidate.numerators.par_iter().map(|value| value / &content).collect();
        let limbs = integers.par_iter().map(Integer::from).collect();
        Self { integers, limbs, denominator: &candidate.denominator / content }
    }

    /// Primes whose product exceeds this determine the numbers.
    fn bound(&self) -> BigUint {
        let largest = self.integers.iter().map(BigInt::magnitude).max();
        largest.cloned().unwrap_or_default() * self.denominator.magnitude() * 2u8
    }

    fn into_recurrence(self, origin: i64) -> Recurrence {
        let fraction = |value| Number::from(big::ratio(value, &self.denominator));
        let mut coefficients: Vec<Number> = match self.denominator.is_one() {
            true => self.limbs.into_iter().map(Number::from).collect(),
            false => self.integers.into_par_iter().map(fraction).collect(),
        };
        let numerator = coefficients.split_off(coefficients.len() / 2);
        Recurrence::from_numerator(coefficients, numerator).placed(origin, None)
    }
}

impl Reduced {
    /// Nothing, if the prime divides the denominator.
    fn new(mut integers: Vec<u64>, numbers: &Numbers, prime: Prime) -> Option<Self> {
        if !numbers.denominator.is_one() {
            let inverse = prime.inverse(big::residue(&numbers.denominator, *prime))?;
            integers.iter_mut().for_each(|value| *value = prime.mul(*value, inverse));
        }
        let numerator = integers.split_off(integers.len() / 2);
        Some(Self { coefficients: integers, numerator })
    }

    /// The quick test of a run from the origin: by its own fraction, which was checked on all its
    /// terms, or else by one product.
    fn starts(&self, witness: &Witness<'_>, kernel: Kernel) -> bool {
        let own = self.coefficients.iter().chain(&self.numerator);
        if witness.known_image().is_some_and(|image| image.residues.iter().eq(own)) {
            return true;
        }
        let Run { prime, residues, .. } = witness.run;
        let found = numerator(&denominator(&self.coefficients, *prime), residues, *prime, kernel);
        found.is_some_and(|found| self.numerator.starts_with(&found))
    }

    /// The terms that it gives at a run's indices, however far those are. Before the origin there
    /// may be none.
    fn terms_of(&self, run: &Run, origin: i64, kernel: Kernel) -> Vec<Option<Number>> {
        let [coefficients, numerator] =
            [&self.coefficients, &self.numerator].map(|words| Integer::from_each(words));
        let recurrence =
            Recurrence::from_numerator(coefficients, numerator).placed(origin, Some(run.prime));
        let solver = Solver::new().kernel(kernel).threads(1);
        let without_first = |skipped: usize| {
            let count = run.residues.len().checked_sub(skipped)? as u64;
            let terms =
                solver.evaluator(&recurrence).consecutive(run.index(skipped), count).ok()?;
            Some(std::iter::repeat_n(None, skipped).chain(terms.map(Result::ok)).collect())
        };
        let early = usize::try_from(origin - run.offset).ok();
        without_first(0).or_else(|| without_first(early?)).unwrap_or_default()
    }
}

/// Where a run differs from the candidate. A residue that cannot be computed differs.
fn dissent(
    witness: &Witness<'_>,
    reduced: Option<Reduced>,
    origin: i64,
    kernel: Kernel,
) -> Option<SetAside> {
    if witness.starts_at_origin() && reduced.as_ref().is_some_and(|it| it.starts(witness, kernel)) {
        return None;
    }
    let run = witness.run;
    let expected = reduced.map(|it| it.terms_of(run, origin, kernel)).unwrap_or_default();
    let differs = |&at: &usize| expected.get(at) != Some(&Some(run.residues[at].into()));
    let mut wrong = (0..run.residues.len()).filter(differs);
    let fails_at = run.index(wrong.next()?);
    let wrong_residues = 1 + wrong.count();
    Some(SetAside { name: run.name.clone(), prime: run.prime.get(), fails_at, wrong_residues })
}
