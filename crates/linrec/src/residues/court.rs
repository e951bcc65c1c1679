//! Weighs the runs that a candidate fits against those that it does not.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::evidence::Witness;
use super::{Agreement, SetAside};

/// A stable result needs none of some primes whose product has this many bits, and more.
pub(super) const SPARE_BITS: u64 = 48;

/// The result's first term must have been seen modulo primes of this many bits: one ordinary word.
/// Running the recurrence backwards would miss an exceptional start.
pub(super) const ORIGIN_BITS: f64 = 29.0;

/// A run that confirms a recurrence of its own may be the only one whose prime is lucky. It takes
/// this many others to overrule it.
const VOTES_AGAINST_A_RECURRENCE: usize = 4;

struct Dissenter<'a> {
    witness: &'a Witness<'a>,
    dissent: SetAside,
}

/// The runs, by whether a candidate of this length fits them.
pub(super) struct Court<'a> {
    length: usize,
    origin: i64,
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
    /// spare terms. Only a run that determines its recurrence counts, and only a lucky one builds.
    pub(super) fn missing_bits(&self, bound: &BigUint) -> u64 {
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

    pub(super) fn into_agreement(self) -> Agreement {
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
