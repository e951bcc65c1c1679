//! Big primes. No result rests on their being prime: each is checked over the integers.

use linrec_context::{Context, Interruption};
use linrec_modular::{Modulus, Prime};
use num_bigint::{BigInt, BigUint};

use rayon::prelude::*;

use super::field::Field;

/// Exact for a word. Beyond, Miller and Rabin's test passes a composite once in 2^48 at most.
pub(super) fn is_prime(number: &BigUint) -> bool {
    const ROUNDS: usize = 24;
    if let Ok(word) = u64::try_from(number) {
        return Prime::new(word).is_some();
    }
    if !number.bit(0) {
        return false;
    }
    let (field, even) = (Field::new(number), number - 1u8);
    let (twos, minus_one) = (even.trailing_zeros().unwrap_or(0), field.negative(field.one()));
    let passes = |base: u64| {
        let power = field.power(&field.element(&base.into()), &(&even >> twos));
        let is_one = power == field.one();
        is_one
            || std::iter::successors(Some(power), |power| Some(field.product(power, power)))
                .take(twos as usize)
                .any(|power| power == minus_one)
    };
    let mut rng = fastrand::Rng::with_seed(
        Modulus::new(u64::MAX - 58).reduce_words(number.iter_u64_digits()),
    );
    passes(2) && (0..ROUNDS).map(|_| rng.u64(3..)).collect::<Vec<_>>().into_par_iter().all(passes)
}

/// The least prime above a number.
pub(super) fn above(number: &BigUint, context: &Context) -> Result<BigUint, Interruption> {
    first_prime(number, |step| step as i64 + 1, context)
}

/// The prime nearest to a number; the greater of two that are equally near.
pub(super) fn nearest(number: &BigUint, context: &Context) -> Result<BigUint, Interruption> {
    first_prime(
        number,
        |step| if step % 2 == 1 { step.div_ceil(2) as i64 } else { -(step as i64) / 2 },
        context,
    )
}

/// The first prime among `origin` plus each offset in turn.
fn first_prime(
    origin: &BigUint,
    offset: impl Fn(usize) -> i64 + Sync,
    context: &Context,
) -> Result<BigUint, Interruption> {
    // Trial division saves a modular power, so it goes further for longer numbers.
    let bound = if origin.bits() > 64 { (origin.bits() as usize).pow(2) / 64 } else { 0 };
    let remainder = |prime: usize| {
        (prime as i64, Modulus::new(prime as u64).reduce_words(origin.iter_u64_digits()) as i64)
    };
    let remainders: Vec<(i64, i64)> =
        primal::Primes::all().take_while(|&prime| prime < bound).map(remainder).collect();
    let test = |step: usize| {
        let sieved =
            remainders.iter().all(|(prime, remainder)| (remainder + offset(step)) % prime != 0);
        let candidate =
            (BigInt::from(origin.clone()) + offset(step)).to_biguint().filter(|_| sieved)?;
        context
            .monitor
            .stop
            .proceed()
            .map(|()| is_prime(&candidate).then_some(candidate))
            .transpose()
    };
    // A few candidates for each thread at a time, so that little is tested beyond the first prime.
    let span = 64 * context.threads.count();
    let spans =
        (0..).step_by(span).map(|start| (start..start + span).into_par_iter().find_map_first(test));
    spans.flatten().next().expect("there is no last prime")
}

#[cfg(test)]
mod tests {
    use linrec_modular::Kernel;
    use num_traits::One;

    use super::*;

    #[test]
    fn primes_near_powers_of_two() {
        let context = Context::new(Kernel::PORTABLE, None).unwrap();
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
            assert_eq!(offset(above(&power, &context).unwrap()), next.into(), "{bits} bits");
            assert_eq!(offset(nearest(&power, &context).unwrap()), near.into(), "{bits} bits");
        }
        let strong_pseudoprime_to_the_first_13_primes =
            "3317044064679887385961981".parse().unwrap();
        assert!(!is_prime(&strong_pseudoprime_to_the_first_13_primes));
    }
}
