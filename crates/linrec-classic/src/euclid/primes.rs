//! Big primes. No result rests on their being prime: each is checked over the integers.

use linrec_context::{Interruption, Stop, Threads};
use linrec_integer::big;
use linrec_modular::{Modulus, Prime};
use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;

use super::field::Field;

/// A composite passes each round of Miller and Rabin's test once in four times at most.
const ROUNDS: usize = 24;

/// The greatest prime of one word. A number's residue seeds its rounds, so runs repeat.
const SEED_MODULUS: u64 = u64::MAX - 58;

/// Each thread tests this many candidates at a time, so that little is done beyond the first prime.
const CANDIDATES_PER_THREAD: usize = 64;

/// Exact for a word. Beyond, a composite passes once in 2^48 times at most.
pub(super) fn is_prime(number: &BigUint) -> bool {
    if let Ok(word) = u64::try_from(number) {
        return Prime::new(word).is_some();
    }
    if !number.bit(0) {
        return false;
    }
    let field = Field::new(number);
    if !passes_round(&field, number, 2) {
        return false;
    }
    let seed = Modulus::new(SEED_MODULUS).reduce_words(number.iter_u64_digits());
    let mut rng = fastrand::Rng::with_seed(seed);
    let bases: Vec<u64> = (0..ROUNDS).map(|_| rng.u64(3..)).collect();
    bases.into_par_iter().all(|base| passes_round(&field, number, base))
}

/// Modulo a prime d·2^s + 1 with d odd, base^d is 1, or it is −1 after fewer than s squarings.
fn passes_round(field: &Field, number: &BigUint, base: u64) -> bool {
    let even = number - 1u8;
    let twos = even.trailing_zeros().unwrap_or(0);
    let minus_one = field.negative(field.one());
    let mut power = field.power(&field.element(&base.into()), &(even >> twos));
    if power == field.one() {
        return true;
    }
    for _ in 0..twos {
        if power == minus_one {
            return true;
        }
        power = field.product(&power, &power);
    }
    false
}

/// The least prime above a number.
pub(super) fn above(
    number: &BigUint,
    threads: &Threads,
    stop: &Stop,
) -> Result<BigUint, Interruption> {
    first_prime(number, |step| step as i64 + 1, threads, stop)
}

/// The prime nearest to a number; the greater of two that are equally near.
pub(super) fn nearest(
    number: &BigUint,
    threads: &Threads,
    stop: &Stop,
) -> Result<BigUint, Interruption> {
    first_prime(number, alternating, threads, stop)
}

/// 0, 1, −1, 2, −2 and so on.
fn alternating(step: usize) -> i64 {
    let distance = step.div_ceil(2) as i64;
    if step % 2 == 1 { distance } else { -distance }
}

/// The first prime among `origin` plus each offset in turn.
fn first_prime(
    origin: &BigUint,
    offset: fn(usize) -> i64,
    threads: &Threads,
    stop: &Stop,
) -> Result<BigUint, Interruption> {
    let sieve = Sieve::new(origin.clone().into());
    let test = |step: usize| {
        let candidate = sieve.candidate(offset(step))?;
        stop.proceed().map(|()| is_prime(&candidate).then_some(candidate)).transpose()
    };
    let span = CANDIDATES_PER_THREAD * threads.count();
    let mut start = 0;
    loop {
        if let Some(outcome) = (start..start + span).into_par_iter().find_map_first(test) {
            return outcome;
        }
        start += span;
    }
}

/// Trial division of the numbers near an origin.
struct Sieve {
    origin: BigInt,
    divisors: Vec<Divisor>,
}

/// A small prime, and the origin's remainder.
struct Divisor {
    prime: i64,
    remainder: i64,
}

impl Sieve {
    fn new(origin: BigInt) -> Self {
        // Trial division saves a modular power, so it goes further for longer numbers.
        let bound = if origin.bits() > 64 { (origin.bits() as usize).pow(2) / 64 } else { 0 };
        let divisor = |prime: usize| Divisor {
            prime: prime as i64,
            remainder: big::residue(&origin, Modulus::new(prime as u64)) as i64,
        };
        let primes = primal::Primes::all().take_while(|&prime| prime < bound);
        let divisors = primes.map(divisor).collect();
        Self { origin, divisors }
    }

    /// The origin plus an offset, unless that is negative or has a small factor.
    fn candidate(&self, offset: i64) -> Option<BigUint> {
        if self.divisors.iter().any(|divisor| (divisor.remainder + offset) % divisor.prime == 0) {
            return None;
        }
        (&self.origin + offset).to_biguint()
    }
}

#[cfg(test)]
mod tests {
    use num_traits::One;

    use super::*;

    #[test]
    fn primes_near_powers_of_two() {
        let threads = Threads::new(None).unwrap();
        let stop = Stop::default();
        for (bits, next, near) in [
            (0, 1, 1),
            (1, 1, 0),
            (2, 1, 1),
            (3, 3, -1),
            (64, 13, 13),
            (127, 29, -1),
            (128, 51, 51),
            (256, 297, -189),
        ] {
            let power: BigUint = BigUint::one() << bits;
            let offset = |prime: BigUint| BigInt::from(prime) - BigInt::from(power.clone());
            assert_eq!(offset(above(&power, &threads, &stop).unwrap()), next.into(), "{bits} bits");
            assert_eq!(
                offset(nearest(&power, &threads, &stop).unwrap()),
                near.into(),
                "{bits} bits"
            );
        }
        let strong_pseudoprime_to_the_first_13_primes =
            "3317044064679887385961981".parse().unwrap();
        assert!(!is_prime(&strong_pseudoprime_to_the_first_13_primes));
    }
}
