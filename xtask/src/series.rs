//! Power series of rational functions over the integers. Polynomials are ascending.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

/// The first `count` coefficients of P / Q, where Q(0) = 1.
///
/// Graeffe's step: Q(x)·Q(−x) = V(x²), so P / Q = P(x)·Q(−x) / V(x²), and 1 / V is needed to half
/// as many terms. The cost is that of a few products as big as the result.
pub fn quotient(numerator: &[IBig], denominator: &[IBig], count: usize) -> Vec<IBig> {
    if count <= 1 {
        return product(numerator, &[IBig::ONE], count);
    }
    let mut mirrored = truncated(denominator, count).to_vec();
    mirrored.iter_mut().skip(1).step_by(2).for_each(|coefficient| *coefficient *= -1);
    let (top, bottom) = rayon::join(
        || product(numerator, &mirrored, count),
        || product(denominator, &mirrored, count),
    );
    let half = count.div_ceil(2);
    let inverse = quotient(&[IBig::ONE], &every_other(&bottom), half);
    let (even, odd) = rayon::join(
        || product(&every_other(&top), &inverse, half),
        || product(&every_other(&top[1..]), &inverse, half),
    );
    even.into_iter().zip(odd).flat_map(<[IBig; 2]>::from).take(count).collect()
}

fn truncated(polynomial: &[IBig], count: usize) -> &[IBig] {
    &polynomial[..count.min(polynomial.len())]
}

fn every_other(polynomial: &[IBig]) -> Vec<IBig> {
    polynomial.iter().step_by(2).cloned().collect()
}

/// The first `count` coefficients of a product, by Kronecker substitution.
fn product(left: &[IBig], right: &[IBig], count: usize) -> Vec<IBig> {
    let left = truncated(left, count);
    let right = truncated(right, count);
    let bits = |polynomial: &[IBig]| {
        polynomial.iter().map(|coefficient| coefficient.unsigned_abs().bit_len()).max().unwrap_or(0)
    };
    // A coefficient is a sum of at most `count` products; one more bit holds its sign.
    let slot_bytes = (bits(left) + bits(right) + count.bit_len() + 1).div_ceil(8);
    unpack(&(pack(left, slot_bytes) * pack(right, slot_bytes)), slot_bytes, count)
}

/// The polynomial's value at 256^`slot_bytes`.
fn pack(polynomial: &[IBig], slot_bytes: usize) -> IBig {
    if polynomial.len() <= 1 {
        return polynomial.first().cloned().unwrap_or_default();
    }
    let (low, high) = polynomial.split_at(polynomial.len() / 2);
    (pack(high, slot_bytes) << (8 * slot_bytes * low.len())) + pack(low, slot_bytes)
}

/// Undoes [`pack`]. In two's complement, a slot that reads as negative has borrowed 1 from the next.
fn unpack(value: &IBig, slot_bytes: usize, count: usize) -> Vec<IBig> {
    let mut bytes = value.to_le_bytes().into_vec();
    bytes.resize(slot_bytes * count, if *value < IBig::ZERO { u8::MAX } else { 0 });
    let mut borrowed = 0_u8;
    let coefficients = bytes.chunks(slot_bytes).map(|slot| {
        let coefficient = IBig::from_le_bytes(slot) + borrowed;
        borrowed = slot[slot_bytes - 1] >> 7;
        coefficient
    });
    coefficients.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_polynomial(random: &mut fastrand::Rng) -> Vec<IBig> {
        let length = random.usize(..12);
        (0..length).map(|_| IBig::from(random.i8(-2..=2)).pow(random.usize(1..70))).collect()
    }

    #[test]
    fn the_quotient_is_that_of_long_division() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let numerator = random_polynomial(&mut random);
            let denominator = [vec![IBig::ONE], random_polynomial(&mut random)].concat();
            let count = random.usize(..40);
            let mut terms: Vec<IBig> = Vec::new();
            for index in 0..count {
                let earlier = terms.iter().rev().zip(&denominator[1..]);
                let sum: IBig = earlier.map(|(term, coefficient)| term * coefficient).sum();
                terms.push(numerator.get(index).cloned().unwrap_or_default() - sum);
            }
            let found = quotient(&numerator, &denominator, count);
            assert_eq!(found, terms, "{numerator:?} / {denominator:?}");
        }
    }
}
