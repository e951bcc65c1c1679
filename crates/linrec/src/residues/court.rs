//! Weighs the runs that a candidate fits against those that it does not.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::evidence::Witness;
use super::run::Run;
use super::{Agreement, SetAside};

/// A stable result needs none of some primes whose product has this many bits, and more.
pub(super) const SPARE_BITS: u64 = 48;

/// The result's first term must have been seen modulo primes of this many bits: one ordinary word.
/// Running the recurrence backwards would miss an exceptional start.
const ORIGIN_BITS: f64 = 29.0;

/// A run that confirms a recurrence of its own may be the only one whose prime is lucky. It takes
/// this many others to overrule it.
const VOTES_AGAINST_A_RECURRENCE: usize = 4;

/// Spare runs are only checked, so their luck is not known. This many are solved in any case, so
/// that a small job has all its unlucky primes named.
const ALWAYS_SOLVED: usize = 16;

struct Dissenter<'a> {
    witness: &'a Witness<'a>,
    dissent: SetAside,
}

/// The runs, by whether a candidate of this length fits them.
pub(super) struct Court<'a> {
    length: usize,
    origin: i64,
    /// By ascending primes.
    agreeing: Vec<&'a Witness<'a>>,
    dissenters: Vec<Dissenter<'a>>,
}

impl<'a> Court<'a> {
    pub(super) fn new(length: usize, origin: i64) -> Self {
        Self { length, origin, agreeing: Vec::new(), dissenters: Vec::new() }
    }

    /// Takes a run, with where it differs from the candidate if it does.
    pub(super) fn hear(&mut self, witness: &'a Witness<'a>, dissent: Option<SetAside>) {
        match dissent {
            None => self.agreeing.push(witness),
            Some(dissent) => self.dissenters.push(Dissenter { witness, dissent }),
        }
    }

    /// Whether some run that differs cannot be set aside.
    pub(super) fn is_contested(&self) -> bool {
        !self.dissenters.iter().all(|dissenter| self.overrules(dissenter))
    }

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
    /// spare terms. Primes whose product exceeds the bound determine the candidate.
    pub(super) fn missing_bits(&self, bound: &BigUint) -> u64 {
        let confirming = self.agreeing.iter().filter(|witness| witness.terms() > 2 * self.length);
        let unseen = unseen_bits(self.agreeing.iter().map(|witness| witness.run), self.origin);
        self.missing_spare_bits(bound).max(lacking(&product(confirming))).max(unseen)
    }

    /// The smallest primes are tried as the spare ones first, since their runs need no solving.
    fn missing_spare_bits(&self, bound: &BigUint) -> u64 {
        let smallest = &self.agreeing[..self.first_builder(bound)];
        if lacking(&product(smallest.iter().filter(|witness| self.is_whole(witness)))) == 0 {
            return 0;
        }
        let lucky: Vec<_> = self.agreeing.par_iter().filter(|it| self.is_lucky(it)).collect();
        let all = product(lucky.iter().copied());
        if all <= *bound {
            return SPARE_BITS + 1 + bound.bits() - all.bits();
        }
        let primes = lucky.iter().map(|witness| witness.run.prime.get());
        let of_largest = greedy_spare(primes.clone().rev(), &all, bound);
        let of_smallest = greedy_spare(primes, &all, bound);
        let unlucky = product(self.agreeing.iter().filter(|witness| self.is_unlucky(witness)));
        lacking(&(of_largest.max(of_smallest) * unlucky))
    }

    /// The last place from which on the lucky primes exceed the bound, or else 0.
    fn first_builder(&self, bound: &BigUint) -> usize {
        let mut product = BigUint::one();
        let completes = |witness: &&Witness<'_>| {
            if self.is_lucky(witness) {
                product *= witness.run.prime.get();
            }
            product > *bound
        };
        self.agreeing.iter().rposition(completes).unwrap_or(0)
    }

    /// Whether a run can help to build the candidate.
    fn is_lucky(&self, witness: &Witness<'_>) -> bool {
        witness.finding().rank() == Some(self.length)
    }

    /// Whether a run has enough terms to vouch for all the candidate's numbers.
    fn is_whole(&self, witness: &Witness<'_>) -> bool {
        witness.terms() >= 2 * self.length && witness.starts_at_origin()
    }

    fn is_unlucky(&self, witness: &Witness<'_>) -> bool {
        self.is_whole(witness) && witness.finding().lengths.current < self.length
    }

    pub(super) fn into_agreement(self, bound: &BigUint) -> Agreement {
        let prime = |witness: &&Witness<'_>| witness.run.prime.get();
        let first =
            self.first_builder(bound).min(self.agreeing.len().saturating_sub(ALWAYS_SOLVED));
        let unlucky = self.agreeing[first..].par_iter().filter(|witness| self.is_unlucky(witness));
        Agreement {
            primes_used: self.agreeing.iter().map(prime).collect(),
            unlucky_primes: unlucky.map(prime).collect(),
            set_aside: self.dissenters.into_iter().map(|dissenter| dissenter.dissent).collect(),
        }
    }
}

fn product<'a>(witnesses: impl Iterator<Item = &'a &'a Witness<'a>>) -> BigUint {
    witnesses.map(|witness| witness.run.prime.get()).product()
}

/// The bits by which the runs that hold an index fall short of letting a result start there.
pub(super) fn unseen_bits<'a>(runs: impl Iterator<Item = &'a Run>, index: i64) -> u64 {
    let seen: f64 = runs.filter(|run| run.holds(index)).map(Run::bits).sum();
    (ORIGIN_BITS - seen).ceil() as u64
}

/// The bits by which a product falls short of 2^48.
fn lacking(product: &BigUint) -> u64 {
    (SPARE_BITS + 1).saturating_sub(product.bits())
}

/// The product of the primes that can be taken out of `all` in turn while it stays above the bound.
fn greedy_spare(primes: impl Iterator<Item = u64>, all: &BigUint, bound: &BigUint) -> BigUint {
    let room = if bound.is_zero() { all.clone() } else { (all - 1u8) / bound };
    let mut spare = BigUint::one();
    for prime in primes {
        let more = &spare * prime;
        if more <= room {
            spare = more;
        }
    }
    spare
}
