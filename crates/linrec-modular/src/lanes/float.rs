//! The arithmetic of the AVX2 and NEON kernels: integers in `f64`, with the fused multiply-add
//! recovering each rounding error.
//!
//! Values are signed. Narrow ones have |x| < p, and none is beyond 8p < 2^53, so all are exact.

use super::{Block, FEW_PRODUCTS, Factor, LANES, Lanes, Words};
use crate::Modulus;

const TWO_TO_32: f64 = (1u64 << 32) as f64;
const TWO_TO_50: f64 = (1u64 << 50) as f64;
const TWO_TO_52: f64 = (1u64 << 52) as f64;
/// Adding this rounds a number below 2^51 to an integer, which the low bits then hold.
const ROUNDER: f64 = 1.5 * TWO_TO_52;
/// The same for the multiples of 2^50.
const HIGH_ROUNDER: f64 = ROUNDER * TWO_TO_50;

/// An instruction set's operations on eight `f64`. A value proves that the CPU has them.
pub(super) trait Registers: Copy {
    /// As many registers as that takes.
    type Vector: Copy + std::fmt::Debug;

    /// From the bits of each lane.
    fn vector(bits: Words) -> Self::Vector;
    /// To the bits of each lane.
    fn bits(vector: Self::Vector) -> Words;
    /// a + b.
    fn plus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a − b.
    fn minus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a·b.
    fn times(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a/b.
    fn over(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a·b + c, rounded once.
    fn times_plus(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// a·b − c, rounded once.
    fn times_minus(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// c − a·b, rounded once.
    fn minus_times(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The bits that both have.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The bits that one has.
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All bits where a < b, and none elsewhere.
    fn is_less(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The sums of the bits as words, modulo 2^64.
    fn add_bits(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The upper 32 bits of each word.
    fn high_bits(self, a: Self::Vector) -> Self::Vector;
    /// As [`Lanes::transpose`].
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES];
    /// As [`Lanes::prefetch`].
    fn prefetch(self, address: *const u64);
}

/// The constants of eight moduli.
#[derive(Clone, Copy, Debug)]
pub(super) struct Float<R: Registers> {
    cpu: R,
    modulus: R::Vector,
    reciprocal: R::Vector,
}

/// Σ (2^50·high + low), as sums of the bits of the rounded halves, rounders included.
#[derive(Clone, Copy)]
pub(super) struct Sum<R: Registers> {
    low: R::Vector,
    high: R::Vector,
    products: u64,
}

impl<R: Registers> Float<R> {
    pub(super) fn new(cpu: R, moduli: &[Modulus; LANES]) -> Self {
        let each =
            |value: fn(f64) -> f64| R::vector(moduli.map(|p| value(p.get() as f64).to_bits()));
        Self { cpu, modulus: each(|p| p), reciprocal: each(f64::recip) }
    }

    #[inline(always)]
    fn splat(value: f64) -> R::Vector {
        R::vector([value.to_bits(); LANES])
    }

    /// The integer nearest to a·b, for |a·b| < 2^51.
    #[inline(always)]
    fn rounded_product(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.cpu.minus(self.cpu.times_plus(a, b, Self::splat(ROUNDER)), Self::splat(ROUNDER))
    }

    /// a·b − quotient·p, exactly: the rounded product less the multiple, plus the rounding error.
    #[inline(always)]
    fn remainder(self, a: R::Vector, b: R::Vector, quotient: R::Vector) -> R::Vector {
        let rounded = self.cpu.times(a, b);
        self.cpu.plus(
            self.cpu.minus_times(rounded, quotient, self.modulus),
            self.cpu.times_minus(a, b, rounded),
        )
    }

    /// Two roundings move a quotient below 2^50 by at most 1/4, so the result is within 3p/4.
    #[inline(always)]
    fn product(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.remainder(a, b, self.rounded_product(self.cpu.times(a, b), self.reciprocal))
    }

    /// The value of bits that hold an integer below 2^52.
    #[inline(always)]
    fn small_integer(self, bits: R::Vector) -> R::Vector {
        self.cpu.minus(self.cpu.xor(bits, Self::splat(TWO_TO_52)), Self::splat(TWO_TO_52))
    }

    /// Any words less a bias, a multiple of 2^32, to within 5p/8 + 2^32.
    #[inline(always)]
    fn fold(self, bits: R::Vector, bias: u64) -> R::Vector {
        let high = self.cpu.times_minus(
            self.small_integer(self.cpu.high_bits(bits)),
            Self::splat(TWO_TO_32),
            Self::splat(bias as f64),
        );
        self.cpu.plus(
            self.narrow(high),
            self.small_integer(self.cpu.and(bits, R::vector([u32::MAX.into(); LANES]))),
        )
    }

    /// A sum of the bits of `count` rounded numbers, less the rounders, folded.
    #[inline(always)]
    fn collect(self, bits: R::Vector, count: u64, rounder: f64) -> R::Vector {
        // The true sum is below 2^62 in size, so this bias makes it positive.
        const BIAS: u64 = 1 << 62;
        let biased = self.cpu.add_bits(
            bits,
            R::vector([BIAS.wrapping_sub(count.wrapping_mul(rounder.to_bits())); LANES]),
        );
        self.fold(biased, BIAS)
    }
}

impl<R: Registers> Lanes for Float<R> {
    type Value = R::Vector;
    type Sum = Sum<R>;

    #[inline(always)]
    fn import(self, residues: Words) -> R::Vector {
        self.small_integer(R::vector(residues))
    }

    #[inline(always)]
    fn reduce(self, words: Words) -> R::Vector {
        self.narrow(self.fold(R::vector(words), 0))
    }

    #[inline(always)]
    fn reduce_short(self, words: Words) -> R::Vector {
        self.narrow(self.import(words))
    }

    #[inline(always)]
    fn add_words(self, a: Words, b: Words) -> Words {
        self.store(self.cpu.add_bits(R::vector(a), R::vector(b)))
    }

    #[inline(always)]
    fn export(self, value: R::Vector) -> Words {
        let residue =
            self.cpu.plus(value, self.cpu.and(self.cpu.is_less(value, self.zero()), self.modulus));
        self.store(
            self.cpu.xor(self.cpu.plus(residue, Self::splat(TWO_TO_52)), Self::splat(TWO_TO_52)),
        )
    }

    #[inline(always)]
    fn load(self, bits: Words) -> R::Vector {
        R::vector(bits)
    }

    #[inline(always)]
    fn store(self, value: R::Vector) -> Words {
        R::bits(value)
    }

    #[inline(always)]
    fn add(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.cpu.plus(a, b)
    }

    #[inline(always)]
    fn sub(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.cpu.minus(a, b)
    }

    /// Takes an integer up to 2^50·p in size to within 5p/8, twice that to within 3p/4, and one
    /// below 2^53 to within p/2 + 1.
    #[inline(always)]
    fn narrow(self, wide: R::Vector) -> R::Vector {
        self.cpu.minus_times(wide, self.rounded_product(wide, self.reciprocal), self.modulus)
    }

    #[inline(always)]
    fn factor(self, residues: Words) -> Factor<R::Vector> {
        let value = self.narrow(self.import(residues));
        Factor { value, quotient: self.cpu.over(value, self.modulus) }
    }

    /// Takes values up to 15p/4 in size. The factor is within p/2 + 1, so the quotient is below
    /// 2^51, one rounding moves it by at most 1/8, and the result is within 5p/8.
    #[inline(always)]
    fn mul(self, wide: R::Vector, factor: Factor<R::Vector>) -> R::Vector {
        self.remainder(wide, factor.value, self.rounded_product(wide, factor.quotient))
    }

    /// The constant is 1.
    #[inline(always)]
    fn cross(self, a: R::Vector, b: R::Vector, c: R::Vector, d: R::Vector) -> R::Vector {
        self.narrow(self.cpu.plus(self.product(a, b), self.product(c, d)))
    }

    /// Each product, at most 2^98 and a little, moves a running sum by a multiple of 2^51, and
    /// leaves a rest of at most 2^50. Six rests and a narrow value still add exactly.
    #[inline(always)]
    fn few_products<const N: usize>(self, pairs: [[R::Vector; 2]; N]) -> R::Vector {
        const { assert!(N <= FEW_PRODUCTS) };
        let rounder = Self::splat(2.0 * HIGH_ROUNDER);
        let mut high = rounder;
        let mut low = self.zero();
        for (index, [a, b]) in pairs.into_iter().enumerate() {
            let before = high;
            high = self.cpu.times_plus(a, b, before);
            let rest = self.cpu.times_plus(a, b, self.cpu.minus(before, high));
            low = if index == 0 { rest } else { self.cpu.plus(low, rest) };
        }
        self.narrow(self.cpu.plus(self.narrow(self.cpu.minus(high, rounder)), low))
    }

    #[inline(always)]
    fn narrow_if_tight(self, wide: R::Vector) -> R::Vector {
        wide
    }

    /// One sum: a second would not fit the registers, and integer additions have no latency to hide.
    #[inline(always)]
    fn dot(self, words: &[u64], blocks: &[Block]) -> Sum<R> {
        let mut sum = self.empty_sum();
        for (&word, block) in words.iter().zip(blocks) {
            sum = self.accumulate(sum, R::vector([word; LANES]), R::vector(block.0));
        }
        sum
    }

    #[inline(always)]
    fn empty_sum(self) -> Sum<R> {
        Sum { low: self.zero(), high: self.zero(), products: 0 }
    }

    /// |a·b| < 2^100 splits exactly into a multiple of 2^50 and a rest of at most 2^49.
    #[inline(always)]
    fn accumulate(self, sum: Sum<R>, a: R::Vector, b: R::Vector) -> Sum<R> {
        let high = self.cpu.times_plus(a, b, Self::splat(HIGH_ROUNDER));
        let low =
            self.cpu.times_plus(a, b, self.cpu.minus(Self::splat(HIGH_ROUNDER + ROUNDER), high));
        self.merge(sum, Sum { low, high, products: 1 })
    }

    #[inline(always)]
    fn merge(self, a: Sum<R>, b: Sum<R>) -> Sum<R> {
        let low = self.cpu.add_bits(a.low, b.low);
        let high = self.cpu.add_bits(a.high, b.high);
        Sum { low, high, products: a.products + b.products }
    }

    #[inline(always)]
    fn total(self, sum: Sum<R>) -> R::Vector {
        let high = self.narrow(self.collect(sum.high, sum.products, HIGH_ROUNDER));
        let shifted = self.narrow(self.cpu.times(high, Self::splat(TWO_TO_50)));
        self.narrow(self.cpu.plus(shifted, self.collect(sum.low, sum.products, ROUNDER)))
    }

    #[inline(always)]
    fn prefetch(self, address: *const u64) {
        self.cpu.prefetch(address);
    }

    #[inline(always)]
    fn transpose(self, rows: [R::Vector; LANES]) -> [R::Vector; LANES] {
        self.cpu.transpose(rows)
    }
}
