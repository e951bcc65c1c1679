//! Products of polynomials with huge coefficients, by Kronecker's substitution.
//!
//! Each coefficient becomes a slot of signed digits, wide enough for a product. One convolution
//! modulo each of two primes then gives every digit of every coefficient.

use std::sync::{Arc, Mutex, PoisonError};

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign, UBig};
use linrec_context::{Context, Interruption};
use linrec_integer::big;
use linrec_modular::{Convolver, Prime, deep_primes, trimmed};
use rayon::prelude::*;

use super::{Polynomials, Ring, Sum, Words};

/// The two primes multiply to more than twice 2 to this power.
const CAPACITY_BITS: usize = 98;

/// Each point of a transform takes this much in the two primes' tables, and the other for each
/// polynomial in its spectra, or twice that for a result, which also has its residues.
const TABLE_BYTES: f64 = 28.0;
const SPECTRUM_BYTES: f64 = 16.0;
/// The polynomials themselves are held meanwhile: a point stands for up to six bytes of each, and
/// as much again in the digits of a factor.
const COEFFICIENT_BYTES: f64 = 12.0;

pub(super) struct Kronecker {
    context: Context,
    primes: [Prime; 2],
    /// The largest tables so far.
    rings: Mutex<Option<Arc<Vec<Words>>>>,
}

/// Digits of `bits` bits, `slot` of them for each coefficient.
#[derive(Clone, Copy)]
struct Layout {
    bits: usize,
    slot: usize,
}

impl Kronecker {
    pub(super) fn new(context: Context) -> Self {
        let mut primes = deep_primes();
        Self {
            context,
            primes: [(); 2].map(|()| primes.next().expect("there are hundreds")),
            rings: Mutex::default(),
        }
    }

    pub(super) fn products(
        &self,
        inputs: &[&[IBig]],
        sums: &[Sum<'_>],
        length: usize,
        full: usize,
    ) -> Polynomials<IBig> {
        // For each input, the most bits of its coefficients up to each degree.
        let widest = |widest: &mut usize, value: &IBig| {
            *widest = (*widest).max(value.bit_len() + 1);
            Some(*widest)
        };
        let profiles: Vec<Vec<usize>> =
            inputs.iter().map(|input| input.iter().scan(0, widest).collect()).collect();
        let width = |input: usize, degree: usize| {
            profiles[input].get(degree).or(profiles[input].last()).copied().unwrap_or(1)
        };
        // A digit of the result sums this many products of two digits at most.
        let summands = |bits: usize| {
            let of_pair = |&[a, b]: &[usize; 2]| {
                inputs[a].len().min(inputs[b].len())
                    * width(a, length).min(width(b, length)).div_ceil(bits)
            };
            sums.iter().map(|sum| sum.iter().map(of_pair).sum::<usize>()).max().unwrap_or(0)
        };
        let bits = (1..=CAPACITY_BITS / 2)
            .rfind(|&bits| (summands(bits) as u128) < 1 << (CAPACITY_BITS - 2 * bits))
            .unwrap_or(1);
        // Products beyond `length` may spill out of their slots, since they only spill upwards.
        let digits = |&[a, b]: &[usize; 2]| {
            (0..length).map(move |degree| {
                width(a, degree).div_ceil(bits) + width(b, length - 1 - degree).div_ceil(bits) - 1
            })
        };
        let slot = sums.iter().copied().flatten().flat_map(digits).max().unwrap_or(1);
        let layout = Layout { bits, slot };
        let size = Convolver::size_for((full + 1) * slot);
        let point_bytes = TABLE_BYTES
            + SPECTRUM_BYTES * (inputs.len() + 2 * sums.len()) as f64
            + COEFFICIENT_BYTES * (inputs.len() + sums.len()) as f64;
        self.context.memory.require(size as f64 * point_bytes)?;
        self.context.monitor.stop.proceed()?;

        let residues = |(ring, &prime): (&Words, &Prime)| {
            let digits: Vec<Vec<u64>> =
                inputs.par_iter().map(|input| trimmed(layout.spread(input, prime))).collect();
            let mut products = ring.products(
                &digits.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                sums,
                length * slot,
            )?;
            products.iter_mut().for_each(|product| product.resize(length * slot, 0));
            Ok(products)
        };
        let residues: Vec<Vec<Vec<u64>>> = self
            .rings(size)
            .par_iter()
            .zip(&self.primes)
            .map(residues)
            .collect::<Result<_, Interruption>>()?;

        let [first, second] = self.primes;
        let inverse = second.inverse(second.reduce(first.get())).expect("the primes differ");
        let modulus = i128::from(first.get()) * i128::from(second.get());
        let lift = |(&a, &b): (&u64, &u64)| {
            let value = i128::from(a)
                + i128::from(first.get())
                    * i128::from(second.mul(inverse, b + 2 * second.get() - a));
            if 2 * value > modulus { value - modulus } else { value }
        };
        let gather = |(a, b): (&Vec<u64>, &Vec<u64>)| {
            a.par_chunks(slot)
                .zip(b.par_chunks(slot))
                .map(|(a, b)| layout.join(a.iter().zip(b).map(lift)))
                .collect()
        };
        Ok(residues[0].iter().zip(&residues[1]).map(gather).collect())
    }

    fn rings(&self, size: usize) -> Arc<Vec<Words>> {
        let kept = || self.rings.lock().unwrap_or_else(PoisonError::into_inner);
        let large_enough = kept().clone().filter(|rings| rings[0].max_product() >= size);
        large_enough.unwrap_or_else(|| {
            let rings = self
                .primes
                .par_iter()
                .map(|prime| Words::new(self.context.kernel, prime.modulus(), size / 2))
                .collect();
            Arc::clone(kept().insert(Arc::new(rings)))
        })
    }
}

impl Layout {
    /// The residues of all digits, each with its coefficient's sign.
    fn spread(self, polynomial: &[IBig], prime: Prime) -> Vec<u64> {
        let mut digits = vec![0; polynomial.len() * self.slot];
        for (value, slot) in polynomial.iter().zip(digits.chunks_mut(self.slot)) {
            let (sign, words) = value.as_sign_words();
            let mut words = words.iter();
            let mut pending = 0u128;
            let mut pending_bits = 0;
            for digit in slot.iter_mut().take((value.bit_len() + 1).div_ceil(self.bits)) {
                if pending_bits < self.bits {
                    pending |= u128::from(*words.next().unwrap_or(&0)) << pending_bits;
                    pending_bits += 64;
                }
                let size = pending as u64 & ((1 << self.bits) - 1);
                *digit = if sign == Sign::Negative { prime.neg(size) } else { size };
                (pending, pending_bits) = (pending >> self.bits, pending_bits - self.bits);
            }
        }
        digits
    }

    /// The number whose digits these are, however much they overlap.
    fn join(self, digits: impl Iterator<Item = i128>) -> IBig {
        let (words, carry) = big::carry_through(digits, self.bits);
        IBig::from(UBig::from_words(&words)) + (IBig::from(carry) << (self.slot * self.bits))
    }
}
