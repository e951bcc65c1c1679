//! The operations on `num-bigint` values that it makes quadratic or worse, done by `dashu-int`.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use linrec_modular::Modulus;
use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// The same value as a `dashu-int` integer. Linear.
pub fn to_dashu(value: &BigUint) -> UBig {
    let words: Vec<[u8; 8]> = value.iter_u64_digits().map(u64::to_le_bytes).collect();
    UBig::from_le_bytes(words.as_flattened())
}

/// The same value as a `num-bigint` integer. Linear.
pub fn from_dashu(value: &UBig) -> BigUint {
    BigUint::from_bytes_le(&value.to_le_bytes())
}

/// [`to_dashu`] with a sign.
pub fn to_signed_dashu(value: &BigInt) -> IBig {
    let size = IBig::from(to_dashu(value.magnitude()));
    if value.is_negative() { -size } else { size }
}

/// [`from_dashu`] with a sign.
pub fn from_signed_dashu(value: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}

/// The inverse modulo a number above 1, if there is one.
pub fn inverse(value: &BigUint, modulus: &BigUint) -> Option<BigUint> {
    Some(from_dashu(&ConstDivisor::new(to_dashu(modulus)).reduce(to_dashu(value)).inv()?.residue()))
}

/// The greatest common divisor, in nearly linear time.
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    from_dashu(&crate::gcd::gcd(&to_dashu(a), &to_dashu(b)))
}

/// [`gcd`] of the sizes of `dashu-int` integers.
pub fn signed_gcd(a: &IBig, b: &IBig) -> IBig {
    crate::gcd::gcd(&a.unsigned_abs(), &b.unsigned_abs()).into()
}

/// Divides the values by their greatest common divisor, and keeps their signs.
pub fn divide_by_content(values: &mut [IBig]) {
    let mut content = IBig::ZERO;
    for value in values.iter() {
        content = signed_gcd(&content, value);
        if content.is_one() {
            return;
        }
    }
    for value in values.iter_mut().filter(|value| !value.is_zero()) {
        *value /= &content;
    }
}

/// The least common multiple of positive values.
pub fn lcm<'a>(values: impl IntoIterator<Item = &'a BigUint>) -> BigUint {
    let include = |multiple: BigUint, value: &BigUint| {
        if value.is_one() { multiple } else { value / gcd(&multiple, value) * multiple }
    };
    values.into_iter().fold(BigUint::one(), include)
}

/// A fraction in lowest terms. The denominator must not be zero.
pub fn ratio(numerator: BigInt, denominator: &BigInt) -> BigRational {
    if denominator.is_one() {
        return BigRational::from_integer(numerator);
    }
    let numerator = to_signed_dashu(&numerator);
    let denominator = to_signed_dashu(denominator);
    let divisor = signed_gcd(&numerator, &denominator) * denominator.sign();
    let divided = |value: IBig| from_signed_dashu(&(value / &divisor));
    BigRational::new_raw(divided(numerator), divided(denominator))
}

/// The residue modulo a word.
pub fn residue(value: &BigInt, modulus: Modulus) -> u64 {
    let size = modulus.reduce_words(value.iter_u64_digits());
    if value.is_negative() { modulus.neg(size) } else { size }
}

/// The value of words of 64 bits, least significant first.
pub fn from_words(words: &[u64]) -> BigUint {
    let halves: Vec<[u32; 2]> =
        words.iter().map(|&word| [word as u32, (word >> 32) as u32]).collect();
    BigUint::from_slice(halves.as_flattened())
}

/// Carries through signed digits of base 2^`bits`, however much they overlap. Their value is that
/// of the words, plus the last carry in the place after the last digit.
#[inline]
pub fn carry_through(digits: impl Iterator<Item = i128>, bits: usize) -> (Vec<u64>, i128) {
    let mut words = Vec::with_capacity(digits.size_hint().0 + 1);
    let mut pending = 0u128;
    let mut pending_bits = 0;
    let mut carry = 0i128;
    for digit in digits {
        pending |= (((digit + carry) & ((1 << bits) - 1)) as u128) << pending_bits;
        carry = (digit + carry) >> bits;
        pending_bits += bits;
        if pending_bits >= 64 {
            words.push(pending as u64);
            pending >>= 64;
            pending_bits -= 64;
        }
    }
    words.push(pending as u64);
    (words, carry)
}

/// A form to store: 1 if the value is negative or else 0, then the words of its size.
pub fn to_signed_words(value: &BigInt) -> Vec<u64> {
    [value.is_negative().into()].into_iter().chain(value.iter_u64_digits()).collect()
}

/// The reverse of [`to_signed_words`].
pub fn from_signed_words(words: &[u64]) -> Option<BigInt> {
    let (&negative, size) = words.split_first()?;
    Some(BigInt::from_biguint(
        if negative == 1 { Sign::Minus } else { Sign::Plus },
        from_words(size),
    ))
}

/// The decimal digits.
pub fn to_decimal(value: &BigUint) -> String {
    to_dashu(value).to_string()
}

/// The value of limbs in any radix, least significant first, by joining neighbours in pairs.
pub(crate) fn from_limbs(limbs: &[u64], radix: u64) -> BigUint {
    /// Up to this many limbs, Horner's rule is quicker than products of halves.
    const GROUP: usize = 16;
    let horner =
        |group: &[u64]| group.iter().rfold(UBig::ZERO, |value, &limb| value * radix + limb);
    let mut parts: Vec<UBig> = limbs.chunks(GROUP).map(horner).collect();
    let mut weight = None;
    while parts.len() > 1 {
        let next = weight.as_ref().map_or_else(|| UBig::from(radix).pow(GROUP), UBig::sqr);
        let join =
            |pair: &[UBig]| pair.iter().rfold(UBig::ZERO, |value, part| value * &next + part);
        parts = parts.chunks(2).map(join).collect();
        weight = Some(next);
    }
    parts.first().map_or_else(BigUint::zero, from_dashu)
}
