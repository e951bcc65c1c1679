//! The AVX2 kernel: integers in `f64`, with the fused multiply-add recovering each rounding error.
//!
//! Values are signed. Narrow ones have |x| < p, and none is beyond 8p < 2^53, so all are exact.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Block, FEW_PRODUCTS, Factor, Job, LANES, Lanes, Words};
use crate::Modulus;

const TWO_TO_32: f64 = (1u64 << 32) as f64;
const TWO_TO_50: f64 = (1u64 << 50) as f64;
const TWO_TO_52: f64 = (1u64 << 52) as f64;
/// Adding this rounds a number below 2^51 to an integer, which the low bits then hold.
const ROUNDER: f64 = 1.5 * TWO_TO_52;
/// The same for the multiples of 2^50.
const HIGH_ROUNDER: f64 = ROUNDER * TWO_TO_50;

pub(crate) fn is_detected() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

/// Two registers make the eight lanes.
type Vector = [__m256d; 2];

/// The constants of eight moduli. A value of this type proves that the CPU has the instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx2 {
    modulus: Vector,
    reciprocal: Vector,
}

/// Σ (2^50·high + low), as sums of the bits of the rounded halves, rounders included.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    low: Vector,
    high: Vector,
    products: u64,
}

#[inline(always)]
fn vector(bits: Words) -> Vector {
    // SAFETY: both types are 64 bytes for which every bit pattern is valid.
    unsafe { std::mem::transmute(bits) }
}

#[inline(always)]
fn splat(value: f64) -> Vector {
    vector([value.to_bits(); LANES])
}

/// Declares intrinsics as safe methods of the proof that they exist, applied to both registers.
macro_rules! instructions {
    ($($name:ident($($argument:ident),*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Vector),*) -> Vector {
            // SAFETY: `self` exists, so `new` has detected the instructions. None touches memory.
            unsafe { [{ $(let $argument = $argument[0];)* $body }, { $(let $argument = $argument[1];)* $body }] }
        }
    )*};
}

impl Avx2 {
    pub(super) fn new(moduli: &[Modulus; LANES]) -> Self {
        assert!(is_detected(), "a kernel is chosen from those detected");
        let each = |value: fn(f64) -> f64| vector(moduli.map(|p| value(p.get() as f64).to_bits()));
        Self { modulus: each(|p| p), reciprocal: each(f64::recip) }
    }

    #[inline]
    pub(super) fn run<J: Job>(&self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<J: Job>(lanes: &Avx2, job: J) -> J::Output {
            job.run(*lanes)
        }
        // SAFETY: `self` exists, so `new` has detected these features.
        unsafe { enabled(self, job) }
    }

    instructions! {
        plus(a, b) = _mm256_add_pd(a, b);
        minus(a, b) = _mm256_sub_pd(a, b);
        times(a, b) = _mm256_mul_pd(a, b);
        over(a, b) = _mm256_div_pd(a, b);
        times_plus(a, b, c) = _mm256_fmadd_pd(a, b, c);
        times_minus(a, b, c) = _mm256_fmsub_pd(a, b, c);
        minus_times(c, a, b) = _mm256_fnmadd_pd(a, b, c);
        and(a, b) = _mm256_and_pd(a, b);
        xor(a, b) = _mm256_xor_pd(a, b);
        is_less(a, b) = _mm256_cmp_pd::<_CMP_LT_OQ>(a, b);
        add_bits(a, b) = _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(b)));
        high_bits(a) = _mm256_castsi256_pd(_mm256_srli_epi64::<32>(_mm256_castpd_si256(a)));
        even_words(a, b) = _mm256_unpacklo_pd(a, b);
        odd_words(a, b) = _mm256_unpackhi_pd(a, b);
        low_pairs(a, b) = _mm256_permute2f128_pd::<0x20>(a, b);
        high_pairs(a, b) = _mm256_permute2f128_pd::<0x31>(a, b);
    }

    /// The integer nearest to a·b, for |a·b| < 2^51.
    #[inline(always)]
    fn rounded_product(self, a: Vector, b: Vector) -> Vector {
        self.minus(self.times_plus(a, b, splat(ROUNDER)), splat(ROUNDER))
    }

    /// a·b − quotient·p, exactly: the rounded product less the multiple, plus the rounding error.
    #[inline(always)]
    fn remainder(self, a: Vector, b: Vector, quotient: Vector) -> Vector {
        let rounded = self.times(a, b);
        self.plus(
            self.minus_times(rounded, quotient, self.modulus),
            self.times_minus(a, b, rounded),
        )
    }

    /// Two roundings move a quotient below 2^50 by at most 1/4, so the result is within 3p/4.
    #[inline(always)]
    fn product(self, a: Vector, b: Vector) -> Vector {
        self.remainder(a, b, self.rounded_product(self.times(a, b), self.reciprocal))
    }

    /// The value of bits that hold an integer below 2^52.
    #[inline(always)]
    fn small_integer(self, bits: Vector) -> Vector {
        self.minus(self.xor(bits, splat(TWO_TO_52)), splat(TWO_TO_52))
    }

    /// Any words less a bias, a multiple of 2^32, to within 5p/8 + 2^32.
    #[inline(always)]
    fn fold(self, bits: Vector, bias: u64) -> Vector {
        let high = self.times_minus(
            self.small_integer(self.high_bits(bits)),
            splat(TWO_TO_32),
            splat(bias as f64),
        );
        self.plus(
            self.narrow(high),
            self.small_integer(self.and(bits, vector([u32::MAX.into(); LANES]))),
        )
    }

    /// A sum of the bits of `count` rounded numbers, less the rounders, folded.
    #[inline(always)]
    fn collect(self, bits: Vector, count: u64, rounder: f64) -> Vector {
        // The true sum is below 2^62 in size, so this bias makes it positive.
        const BIAS: u64 = 1 << 62;
        let biased = self.add_bits(
            bits,
            vector([BIAS.wrapping_sub(count.wrapping_mul(rounder.to_bits())); LANES]),
        );
        self.fold(biased, BIAS)
    }
}

impl Lanes for Avx2 {
    type Value = Vector;
    type Sum = Sum;

    #[inline(always)]
    fn import(self, residues: Words) -> Vector {
        self.small_integer(vector(residues))
    }

    #[inline(always)]
    fn reduce(self, words: Words) -> Vector {
        self.narrow(self.fold(vector(words), 0))
    }

    #[inline(always)]
    fn add_words(self, a: Words, b: Words) -> Words {
        self.store(self.add_bits(vector(a), vector(b)))
    }

    #[inline(always)]
    fn export(self, value: Vector) -> Words {
        let residue = self.plus(value, self.and(self.is_less(value, self.zero()), self.modulus));
        self.store(self.xor(self.plus(residue, splat(TWO_TO_52)), splat(TWO_TO_52)))
    }

    #[inline(always)]
    fn load(self, bits: Words) -> Vector {
        vector(bits)
    }

    #[inline(always)]
    fn store(self, value: Vector) -> Words {
        // SAFETY: both types are 64 bytes for which every bit pattern is valid.
        unsafe { std::mem::transmute(value) }
    }

    #[inline(always)]
    fn add(self, a: Vector, b: Vector) -> Vector {
        self.plus(a, b)
    }

    #[inline(always)]
    fn sub(self, a: Vector, b: Vector) -> Vector {
        self.minus(a, b)
    }

    /// Takes an integer up to 2^50·p in size to within 5p/8, twice that to within 3p/4, and one
    /// below 2^53 to within p/2 + 1.
    #[inline(always)]
    fn narrow(self, wide: Vector) -> Vector {
        self.minus_times(wide, self.rounded_product(wide, self.reciprocal), self.modulus)
    }

    #[inline(always)]
    fn factor(self, residues: Words) -> Factor<Vector> {
        let value = self.narrow(self.import(residues));
        Factor { value, quotient: self.over(value, self.modulus) }
    }

    /// Takes values up to 15p/4 in size. The factor is within p/2 + 1, so the quotient is below
    /// 2^51, one rounding moves it by at most 1/8, and the result is within 5p/8.
    #[inline(always)]
    fn mul(self, wide: Vector, factor: Factor<Vector>) -> Vector {
        self.remainder(wide, factor.value, self.rounded_product(wide, factor.quotient))
    }

    /// The constant is 1.
    #[inline(always)]
    fn cross(self, a: Vector, b: Vector, c: Vector, d: Vector) -> Vector {
        self.narrow(self.plus(self.product(a, b), self.product(c, d)))
    }

    /// Each product, at most 2^98 and a little, moves a running sum by a multiple of 2^51, and
    /// leaves a rest of at most 2^50. Six rests and a narrow value still add exactly.
    #[inline(always)]
    fn few_products<const N: usize>(self, pairs: [[Vector; 2]; N]) -> Vector {
        const { assert!(N <= FEW_PRODUCTS) };
        let rounder = splat(2.0 * HIGH_ROUNDER);
        let mut high = rounder;
        let mut low = self.zero();
        for (index, [a, b]) in pairs.into_iter().enumerate() {
            let before = high;
            high = self.times_plus(a, b, before);
            let rest = self.times_plus(a, b, self.minus(before, high));
            low = if index == 0 { rest } else { self.plus(low, rest) };
        }
        self.narrow(self.plus(self.narrow(self.minus(high, rounder)), low))
    }

    #[inline(always)]
    fn narrow_if_tight(self, wide: Vector) -> Vector {
        wide
    }

    /// One sum: a second would not fit the registers, and integer additions have no latency to hide.
    #[inline(always)]
    fn dot(self, words: &[u64], blocks: &[Block]) -> Sum {
        let mut sum = self.empty_sum();
        for (&word, block) in words.iter().zip(blocks) {
            sum = self.accumulate(sum, vector([word; LANES]), vector(block.0));
        }
        sum
    }

    #[inline(always)]
    fn empty_sum(self) -> Sum {
        Sum { low: self.zero(), high: self.zero(), products: 0 }
    }

    /// |a·b| < 2^100 splits exactly into a multiple of 2^50 and a rest of at most 2^49.
    #[inline(always)]
    fn accumulate(self, sum: Sum, a: Vector, b: Vector) -> Sum {
        let high = self.times_plus(a, b, splat(HIGH_ROUNDER));
        let low = self.times_plus(a, b, self.minus(splat(HIGH_ROUNDER + ROUNDER), high));
        self.merge(sum, Sum { low, high, products: 1 })
    }

    #[inline(always)]
    fn merge(self, a: Sum, b: Sum) -> Sum {
        let low = self.add_bits(a.low, b.low);
        let high = self.add_bits(a.high, b.high);
        Sum { low, high, products: a.products + b.products }
    }

    #[inline(always)]
    fn total(self, sum: Sum) -> Vector {
        let high = self.narrow(self.collect(sum.high, sum.products, HIGH_ROUNDER));
        let shifted = self.narrow(self.times(high, splat(TWO_TO_50)));
        self.narrow(self.plus(shifted, self.collect(sum.low, sum.products, ROUNDER)))
    }

    #[inline(always)]
    fn prefetch(self, address: *const u64) {
        // SAFETY: a prefetch is a hint, which never faults and reads nothing into the program.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }

    #[inline(always)]
    fn transpose(self, rows: [Vector; LANES]) -> [Vector; LANES] {
        let mut columns = rows;
        for half in 0..2 {
            let [a, b, c, d] =
                [rows[4 * half], rows[4 * half + 1], rows[4 * half + 2], rows[4 * half + 3]];
            let even = (self.even_words(a, b), self.even_words(c, d));
            let odd = (self.odd_words(a, b), self.odd_words(c, d));
            let quarters = [
                self.low_pairs(even.0, even.1),
                self.low_pairs(odd.0, odd.1),
                self.high_pairs(even.0, even.1),
                self.high_pairs(odd.0, odd.1),
            ];
            for i in 0..4 {
                [columns[i][half], columns[i + 4][half]] = quarters[i];
            }
        }
        columns
    }
}
