//! A product of integer polynomials in pieces, so that its transforms stay small.
//!
//! A transform takes about twenty times the memory of its product. Where one factor is much longer
//! than the other, or has much wider coefficients, cutting it shrinks the transform at
//! little cost in time. A balanced product stays whole, since cutting it would double the work.

use dashu_int::{IBig, UBig, Word};
use linrec_context::Interruption;

use super::{Integers, Ring, widest};

/// A product of this many bits just fills a transform of 2^20 points, which takes about 130 MB.
pub(crate) const PIECE_BITS: usize = 38 << 20;

const WORD_BITS: usize = Word::BITS as usize;

/// The first `length` coefficients of a·b, or as many as it has, in pieces of about `limit` bits.
pub(super) fn multiply(
    ring: &Integers,
    a: &[IBig],
    b: &[IBig],
    length: usize,
    limit: usize,
) -> Result<Vec<IBig>, Interruption> {
    let mut product = vec![IBig::ZERO; length.min((a.len() + b.len()).saturating_sub(1))];
    Pieces { ring, limit }.add_product(&mut product, a, b, 0)?;
    Ok(product)
}

struct Pieces<'a> {
    ring: &'a Integers,
    limit: usize,
}

impl Pieces<'_> {
    /// Adds a·b·2^`shift` to as many coefficients as `sums` has.
    fn add_product(
        &self,
        sums: &mut [IBig],
        a: &[IBig],
        b: &[IBig],
        shift: usize,
    ) -> Result<(), Interruption> {
        let a = &a[..a.len().min(sums.len())];
        let b = &b[..b.len().min(sums.len())];
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let (wide, narrow) = if widest(a) >= widest(b) { (a, b) } else { (b, a) };
        if short.len() > Integers::SCHOOLBOOK {
            let narrow_words = words(narrow);
            // The words that a coefficient of the wide factor may have within the limit.
            let room = (self.limit / WORD_BITS / (a.len() + b.len())).saturating_sub(narrow_words);
            let fits = words(wide) <= room;
            if !fits && room < narrow_words && is_lopsided(long.len(), short.len()) {
                let (low, high) = long.split_at(long.len() / 2);
                self.add_product(sums, low, short, shift)?;
                return self.add_product(&mut sums[low.len()..], high, short, shift);
            }
            if !fits && (room >= narrow_words || is_lopsided(words(wide), narrow_words)) {
                let count = room.max(narrow_words);
                for first in (0..words(wide)).step_by(count) {
                    let piece = digits(wide, first, count);
                    self.add_product(sums, &piece, narrow, shift + first * WORD_BITS)?;
                }
                return Ok(());
            }
        }
        let product = self.ring.products(&[a, b], &[&[[0, 1]]], sums.len())?.swap_remove(0);
        for (sum, part) in sums.iter_mut().zip(product) {
            *sum += part << shift;
        }
        Ok(())
    }
}

/// Beyond a ratio of 3 to 2, a cut adds at most two fifths to the work.
fn is_lopsided(larger: usize, smaller: usize) -> bool {
    2 * larger > 3 * smaller
}

/// The words of the widest coefficient, and at least one.
fn words(polynomial: &[IBig]) -> usize {
    widest(polynomial).div_ceil(WORD_BITS).max(1)
}

/// Some words of each coefficient, with its sign.
fn digits(polynomial: &[IBig], first: usize, count: usize) -> Vec<IBig> {
    let part = |value: &IBig| {
        let (sign, words) = value.as_sign_words();
        let words = words.get(first..words.len().min(first + count)).unwrap_or_default();
        IBig::from_parts(sign, UBig::from_words(words))
    };
    polynomial.iter().map(part).collect()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use linrec_context::Context;
    use linrec_modular::Kernel;

    use super::*;
    use crate::Definition;
    use crate::ring::pairs;

    fn polynomial(rng: &mut Rng) -> Vec<IBig> {
        let most_bytes = 1 << rng.usize(..9);
        let mut bytes = vec![0; most_bytes];
        let mut coefficients = vec![IBig::ZERO; rng.usize(1..150)];
        for coefficient in &mut coefficients {
            rng.fill(&mut bytes);
            *coefficient = IBig::from_le_bytes(&bytes[..rng.usize(..=most_bytes)]);
        }
        coefficients
    }

    #[test]
    fn the_pieces_make_the_schoolbook_product() {
        let context = Context::new(Kernel::detect().unwrap(), None).unwrap();
        let nothing =
            Definition { coefficients: &[], start: &[], is_numerator: true, summed: false };
        let ring = Integers::new(nothing, None, &context);
        for seed in 0..100 {
            let mut rng = Rng::with_seed(seed);
            let a = polynomial(&mut rng);
            let b = polynomial(&mut rng);
            let length = rng.usize(1..300);
            let limit = rng.usize(..1 << 17);
            let expected: Vec<IBig> = (0..length.min(a.len() + b.len() - 1))
                .map(|degree| pairs(&a, &b, degree).map(|(x, y)| x * y).sum())
                .collect();
            assert!(multiply(&ring, &a, &b, length, limit).unwrap() == expected, "seed {seed}");
        }
    }
}
