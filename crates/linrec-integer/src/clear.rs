//! From fractions to integers, by a common denominator.

use num_bigint::{BigInt, BigUint};
use num_traits::One;
use rayon::prelude::*;

use crate::{Integer, Number, Radix, big};

/// The least common multiple of the denominators as they were given.
pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> BigInt {
    let denominators: Vec<&Integer> = numbers.into_iter().filter_map(Number::denominator).collect();
    let sizes: Vec<BigUint> =
        denominators.par_iter().map(|value| value.to_bigint().into_parts().1).collect();
    // The last denominator tends to be a multiple of the others, which makes each later step cheap.
    big::lcm(sizes.iter().rev()).into()
}

/// The numbers times a multiple of their denominators, all in one radix.
pub fn scaled(numbers: &[Number], scale: &BigInt) -> Vec<Integer> {
    let radix = Radix::of(numbers.iter().map(Number::numerator));
    let as_given = |number: &Number| {
        number.denominator().is_none() && (number.is_zero() || number.numerator().radix() == radix)
    };
    if scale.is_one() && numbers.iter().all(as_given) {
        return numbers.iter().map(|number| number.numerator().clone()).collect();
    }
    let multiply = |number: &Number| {
        let factor = number
            .denominator()
            .map_or_else(|| scale.clone(), |denominator| scale / denominator.to_bigint());
        Integer::from(&(number.numerator().to_bigint() * factor))
    };
    numbers.par_iter().map(multiply).collect()
}

/// The numbers times their common denominator, in binary.
pub fn cleared(numbers: &[Number]) -> Vec<BigInt> {
    scaled(numbers, &common_denominator(numbers)).par_iter().map(Integer::to_bigint).collect()
}
