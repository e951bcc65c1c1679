//! A product of integer polynomials in pieces, so that its transforms stay small.
//!
//! A transform takes about twenty times the memory of its product. Where one factor is much longer
//! than the other, or has much wider coefficients, cutting it in two halves the transform at
//! little cost in time. A balanced product stays whole, since cutting it would double the work.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use linrec_context::Interruption;

use super::{Integers, Ring, widest};

/// A product of this many bits takes transforms of 2^20 points, and about 100 MB.
pub(super) const PIECE_BITS: usize = 1 << 25;

/// A factor is cut if it is more than this many times the other. That adds two fifths to the work.
const MIN_RATIO: f64 = 1.5;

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
        let bits = (a.len() + b.len()).saturating_mul(widest(a) + widest(b));
        if bits > self.limit && short.len() > Integers::SCHOOLBOOK {
            let length_ratio = long.len() as f64 / short.len() as f64;
            let width_ratio = widest(wide) as f64 / widest(narrow).max(u64::BITS as usize) as f64;
            if length_ratio > width_ratio.max(MIN_RATIO) {
                let (low, high) = long.split_at(long.len() / 2);
                self.add_product(sums, low, short, shift)?;
                return self.add_product(&mut sums[low.len()..], high, short, shift);
            }
            if width_ratio > MIN_RATIO {
                let cut = widest(wide) / 2;
                self.add_product(
                    sums,
                    &digits(wide, |size| size.split_bits(cut).0),
                    narrow,
                    shift,
                )?;
                return self.add_product(
                    sums,
                    &digits(wide, |size| size >> cut),
                    narrow,
                    shift + cut,
                );
            }
        }
        let product = self.ring.products(&[a, b], &[&[[0, 1]]], sums.len())?.swap_remove(0);
        for (sum, part) in sums.iter_mut().zip(product) {
            *sum += part << shift;
        }
        Ok(())
    }
}

/// Some digits of each coefficient, with its sign.
fn digits(polynomial: &[IBig], part: impl Fn(UBig) -> UBig) -> Vec<IBig> {
    let signed = |value: &IBig| IBig::from_parts(value.sign(), part(value.unsigned_abs()));
    polynomial.iter().map(signed).collect()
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
            let expected: Vec<IBig> = (0..length.min(a.len() + b.len() - 1))
                .map(|degree| pairs(&a, &b, degree).map(|(x, y)| x * y).sum())
                .collect();
            assert!(multiply(&ring, &a, &b, length, 0).unwrap() == expected, "seed {seed}");
        }
    }
}
