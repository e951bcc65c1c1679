//! Rational reconstruction by Euclid's algorithm.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// A quotient of fewer bits is taken for chance: a random one has them with probability 2^−32.
const SIGNIFICANT_BITS: u64 = 33;

/// The fraction n/d ≡ `value` whose |n|·d is furthest below the modulus, if that is far enough to
/// be believed. It needs no bound on either part. Quadratic in the modulus's size, with Lehmer's
/// speed-up.
///
/// Each remainder r and cofactor t of Euclid's algorithm has r ≡ t·value, and |r·t| is about the
/// modulus over the next quotient.
pub fn simplest_fraction(value: &BigInt, modulus: &BigUint) -> Option<(BigInt, BigUint)> {
    let modulus = BigInt::from(modulus.clone());
    let residue = value.mod_floor(&modulus);
    if residue.is_zero() {
        return Some((residue, BigUint::one()));
    }
    let (mut remainders, mut cofactors) = ([modulus, residue], [BigInt::ZERO, BigInt::one()]);
    let (mut best, mut best_bits) = (None, SIGNIFICANT_BITS - 1);
    while !remainders[1].is_zero() {
        if let Some(steps) = small_steps(&remainders) {
            let apply = |[x, y]: &[BigInt; 2]| steps.map(|[a, b]| x * a + y * b);
            (remainders, cofactors) = (apply(&remainders), apply(&cofactors));
            continue;
        }
        let ([dividend, divisor], [older, newer]) = (remainders, cofactors);
        let (quotient, remainder) = dividend.div_rem(&divisor);
        if quotient.bits() > best_bits {
            (best, best_bits) =
                (Some((&divisor * newer.signum(), newer.magnitude().clone())), quotient.bits());
        }
        let next = older - quotient * &newer;
        (remainders, cofactors) = ([divisor, remainder], [newer, next]);
    }
    best
}

/// The fraction n/d ≡ `value` whose parts are both at most √(modulus/2), if there is one. It
/// suits a modulus too small to leave a margin.
pub fn balanced_fraction(value: &BigInt, modulus: &BigUint) -> Option<(BigInt, BigUint)> {
    let (bound, modulus) = ((modulus >> 1u8).sqrt(), BigInt::from(modulus.clone()));
    let (mut newer, mut older) =
        ((value.mod_floor(&modulus), BigInt::one()), (modulus, BigInt::ZERO));
    while *newer.0.magnitude() > bound {
        let (quotient, remainder) = older.0.div_rem(&newer.0);
        let next = (remainder, older.1 - quotient * &newer.1);
        (older, newer) = (newer, next);
    }
    (*newer.1.magnitude() <= bound).then(|| (newer.0 * newer.1.signum(), newer.1.into_parts().1))
}

/// The residue in (−modulus/2, modulus/2].
pub fn symmetric(value: &BigInt, modulus: &BigUint) -> BigInt {
    let (half, modulus) = (BigInt::from((modulus - 1u8) >> 1u8), BigInt::from(modulus.clone()));
    (value + &half).mod_floor(&modulus) - half
}

/// Residues of one modulus as numerators over a common denominator. Each is multiplied by the
/// denominator so far, so `fraction` has little left to find after the first.
pub fn over_common_denominator(
    values: &[BigInt],
    modulus: &BigUint,
    fraction: fn(&BigInt, &BigUint) -> Option<(BigInt, BigUint)>,
) -> Option<(Vec<BigInt>, BigInt)> {
    let mut denominator = BigInt::one();
    for value in values {
        let scaled = symmetric(&(value * &denominator), modulus);
        // A residue far below the modulus is its own fraction.
        if scaled.bits() + 2 * SIGNIFICANT_BITS > modulus.bits() {
            denominator *= BigInt::from(fraction(&scaled, modulus)?.1);
        }
        if denominator.magnitude() >= modulus {
            return None;
        }
    }
    Some((
        values.iter().map(|value| symmetric(&(value * &denominator), modulus)).collect(),
        denominator,
    ))
}

/// The matrix of the steps that the leading bits decide, up to a significant quotient.
fn small_steps(remainders: &[BigInt; 2]) -> Option<[[i64; 2]; 2]> {
    let shift = remainders[0].bits().saturating_sub(124);
    let (mut x, mut y) =
        ((&remainders[0] >> shift).to_i128()?, (&remainders[1] >> shift).to_i128()?);
    let ([mut a, mut b], [mut c, mut d]) = ([1i128, 0], [0i128, 1]);
    // The true quotient lies between these two, so it is known when they agree.
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d)
            || quotient >> (SIGNIFICANT_BITS - 1) != 0
            || (quotient + 1) * d.abs() >= 1 << 62
        {
            break;
        }
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then(|| [[a, b], [c, d]].map(|row| row.map(|entry| entry as i64)))
}
