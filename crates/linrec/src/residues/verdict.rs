//! Whether a candidate is stable: it is compared with every residue, and the primes are counted.

use linrec_context::{Context, Interruption};
use linrec_integer::{Integer, big, reduce};
use linrec_modular::{Kernel, LANES, Moduli, Prime};
use linrec_multimodular::Candidate;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::evidence::Witness;
use super::run::Run;
use super::{Agreement, SetAside};
use crate::{BigInt, Number, Recurrence, Solver};

/// A stable result needs none of some primes whose product has this many bits, and more.
pub(super) const SPARE_BITS: u64 = 48;

/// The result's first term must have been seen modulo primes of this many bits: one ordinary word.
/// Running the recurrence backwards would miss an exceptional start.
pub(super) const ORIGIN_BITS: f64 = 29.0;

/// A run that confirms a recurrence of its own may be the only one whose prime is lucky. It takes
/// this many others to overrule it.
const VOTES_AGAINST_A_RECURRENCE: usize = 4;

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

    let mut court = Court { length, origin, agreeing: Vec::new(), dissenters: Vec::new() };
    for (witness, dissent) in witnesses.iter().zip(groups?.into_iter().flatten()) {
        match dissent {
            None => court.agreeing.push(witness),
            Some(dissent) => court.dissenters.push(Dissenter { witness, dissent }),
        }
    }
    if !court.dissenters.iter().all(|dissenter| court.overrules(dissenter)) {
        return Ok(Verdict::Contested);
    }
    Ok(match court.missing_bits(&numbers.bound()) {
        0 => Verdict::Stable(Box::new(Stable {
            recurrence: numbers.into_recurrence(origin),
            agreement: court.into_agreement(),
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

    /// Whether this is the run's own fraction, which was checked on all its terms.
    fn is_image_of(&self, witness: &Witness<'_>) -> bool {
        let Some(image) = &witness.finding().image else { return false };
        let own = self.coefficients.iter().chain(&self.numerator);
        witness.starts_at_origin() && image.residues.iter().eq(own)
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
    if reduced.as_ref().is_some_and(|it| it.is_image_of(witness)) {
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

struct Dissenter<'a> {
    witness: &'a Witness<'a>,
    dissent: SetAside,
}

/// The runs, by whether a candidate of this length fits them.
struct Court<'a> {
    length: usize,
    origin: i64,
    agreeing: Vec<&'a Witness<'a>>,
    dissenters: Vec<Dissenter<'a>>,
}

impl Court<'_> {
    /// A lone slip is taken for one. Any other dissent may show where the candidate is wrong, so
    /// the runs that agree at that index must outvote all that first differ there.
    fn overrules(&self, Dissenter { witness, dissent }: &Dissenter<'_>) -> bool {
        let index = dissent.fails_at;
        let allies = self.dissenters.iter().filter(|other| other.dissent.fails_at == index).count();
        // A run that is misnumbered starts before the others, and differs where they start too.
        let contested = if dissent.is_slip() { index } else { index.max(self.origin) };
        let votes = self.agreeing.iter().filter(|other| other.run.holds(contested)).count();
        let has_rival = witness.finding().confirmed_rank().is_some_and(|rank| rank >= self.length);
        let needed = if has_rival { VOTES_AGAINST_A_RECURRENCE * allies } else { allies };
        (allies == 1 && dissent.is_slip()) || votes >= needed
    }

    /// How far the product of the spare primes is from 2^48, and so is that of the primes with
    /// spare terms. Only a run that determines its recurrence counts, and only a lucky one builds.
    fn missing_bits(&self, bound: &BigUint) -> u64 {
        let primes = |is_wanted: &dyn Fn(&Witness<'_>) -> bool| -> Vec<u64> {
            let wanted = self.agreeing.iter().filter(|witness| is_wanted(witness));
            wanted.map(|witness| witness.run.prime.get()).collect()
        };
        let lucky = primes(&|witness| witness.finding().rank() == Some(self.length));
        let unlucky = primes(&|witness| self.is_unlucky(witness));
        let confirming = primes(&|witness| witness.terms() > 2 * self.length);

        let all: BigUint = lucky.iter().product();
        let lacking = |product: BigUint| (SPARE_BITS + 1).saturating_sub(product.bits());
        if all <= *bound {
            return SPARE_BITS + 1 + bound.bits() - all.bits();
        }
        let of_largest = greedy_spare(lucky.iter().rev(), &all, bound);
        let of_smallest = greedy_spare(lucky.iter(), &all, bound);
        let spare = of_largest.max(of_smallest) * unlucky.iter().product::<BigUint>();
        let at_origin = self.agreeing.iter().filter(|witness| witness.run.holds(self.origin));
        let unseen = ORIGIN_BITS - at_origin.map(|witness| witness.run.bits()).sum::<f64>();
        lacking(spare).max(lacking(confirming.iter().product())).max(unseen.ceil() as u64)
    }

    fn is_unlucky(&self, witness: &Witness<'_>) -> bool {
        witness.terms() >= 2 * self.length
            && witness.starts_at_origin()
            && witness.finding().lengths.current < self.length
    }

    fn into_agreement(self) -> Agreement {
        let prime = |witness: &&Witness<'_>| witness.run.prime.get();
        let unlucky = self.agreeing.iter().filter(|witness| self.is_unlucky(witness));
        Agreement {
            primes_used: self.agreeing.iter().map(prime).collect(),
            unlucky_primes: unlucky.map(prime).collect(),
            set_aside: self.dissenters.into_iter().map(|dissenter| dissenter.dissent).collect(),
        }
    }
}

/// The product of the primes that can be taken out of `all` in turn while it stays above the bound.
fn greedy_spare<'a>(
    primes: impl Iterator<Item = &'a u64>,
    all: &BigUint,
    bound: &BigUint,
) -> BigUint {
    let room = if bound.is_zero() { all.clone() } else { (all - 1u8) / bound };
    let mut spare = BigUint::one();
    for &prime in primes {
        let more = &spare * prime;
        if more <= room {
            spare = more;
        }
    }
    spare
}
