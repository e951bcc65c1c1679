//! The AVX-512 kernel, on the 52-bit integer multiplier (IFMA).
//!
//! Narrow values lie in [0, 2p) and wide ones in [0, 4p), which fits 52 bits because p < 2^50.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Factor, Job, LANES, Lanes, Words};
use crate::Modulus;

const LOW_52: u64 = (1 << 52) - 1;

pub(crate) fn is_detected() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512ifma")
}

/// The constants of eight moduli. A value of this type proves that the CPU has the instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx512 {
    modulus: __m512i,
    twice: __m512i,
    /// 2^52 − p.
    negated: __m512i,
    /// 1/p modulo 2^52.
    inverse: __m512i,
    /// ⌊2^64 / p⌋.
    reciprocal: __m512i,
    two_to_52: [__m512i; 2],
    two_to_104: [__m512i; 2],
}

#[inline(always)]
fn vector(words: Words) -> __m512i {
    // SAFETY: both types are 64 bytes for which every bit pattern is valid.
    unsafe { std::mem::transmute(words) }
}

/// Declares intrinsics as safe methods of the proof that they exist.
macro_rules! instructions {
    ($($name:ident($($argument:ident),*) = $intrinsic:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: __m512i),*) -> __m512i {
            // SAFETY: `self` exists, so `new` has detected the instructions. None touches memory.
            unsafe { $intrinsic($($argument),*) }
        }
    )*};
}

impl Avx512 {
    pub(super) fn new(moduli: &[Modulus; LANES]) -> Self {
        assert!(is_detected(), "a kernel is chosen from those detected");
        let each = |word: &dyn Fn(Modulus) -> u64| vector(moduli.map(word));
        let power_of_two = |exponent: u32| {
            let power = |p: Modulus| p.mul(p.reduce(1 << (exponent / 2)), 1 << (exponent / 2));
            [each(&power), each(&|p| p.divide(u128::from(power(p)) << 52).0)]
        };
        // An odd p is its own inverse to three bits, and each Newton step doubles them.
        let newton =
            |p: u64| (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        Self {
            modulus: each(&|p| p.get()),
            twice: each(&|p| 2 * p.get()),
            negated: each(&|p| (1 << 52) - p.get()),
            inverse: each(&|p| newton(p.get()) & LOW_52),
            reciprocal: each(&|p| u64::MAX / p.get()),
            two_to_52: power_of_two(52),
            two_to_104: power_of_two(104),
        }
    }

    #[inline]
    pub(super) fn run<J: Job>(&self, job: J) -> J::Output {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512ifma")]
        fn enabled<J: Job>(lanes: &Avx512, job: J) -> J::Output {
            job.run(*lanes)
        }
        // SAFETY: `self` exists, so `new` has detected these features.
        unsafe { enabled(self, job) }
    }

    instructions! {
        plus(a, b) = _mm512_add_epi64;
        minus(a, b) = _mm512_sub_epi64;
        and(a, b) = _mm512_and_si512;
        min(a, b) = _mm512_min_epu64;
        above_12(a) = _mm512_srli_epi64::<12>;
        above_52(a) = _mm512_srli_epi64::<52>;
        add_low_product(sum, a, b) = _mm512_madd52lo_epu64;
        add_high_product(sum, a, b) = _mm512_madd52hi_epu64;
        even_words(a, b) = _mm512_unpacklo_epi64;
        odd_words(a, b) = _mm512_unpackhi_epi64;
        even_pairs(a, b) = _mm512_shuffle_i64x2::<0b10_00_10_00>;
        odd_pairs(a, b) = _mm512_shuffle_i64x2::<0b11_01_11_01>;
    }

    /// Montgomery's step: (low + 2^52·high) / 2^52 modulo p, at most high + low/2^52 + p.
    #[inline(always)]
    fn shift_down(self, low: __m512i, high: __m512i) -> __m512i {
        let multiple = self.add_low_product(self.zero(), low, self.inverse);
        let excess = self.add_high_product(self.zero(), multiple, self.modulus);
        self.minus(self.plus(self.plus(high, self.modulus), self.above_52(low)), excess)
    }
}

impl Lanes for Avx512 {
    type Value = __m512i;
    /// The low and the high 52-bit halves of the products, summed apart.
    type Sum = [__m512i; 2];

    #[inline(always)]
    fn import(self, residues: Words) -> __m512i {
        vector(residues)
    }

    /// Barrett's method: the estimated quotient is at most three too small.
    #[inline(always)]
    fn reduce(self, words: Words) -> __m512i {
        let quotient =
            self.add_high_product(self.zero(), self.above_12(vector(words)), self.reciprocal);
        self.narrow(self.and(
            self.add_low_product(vector(words), quotient, self.negated),
            vector([LOW_52; LANES]),
        ))
    }

    #[inline(always)]
    fn add_words(self, a: Words, b: Words) -> Words {
        self.store(self.plus(vector(a), vector(b)))
    }

    #[inline(always)]
    fn export(self, value: __m512i) -> Words {
        self.store(self.min(value, self.minus(value, self.modulus)))
    }

    #[inline(always)]
    fn load(self, bits: Words) -> __m512i {
        vector(bits)
    }

    #[inline(always)]
    fn store(self, value: __m512i) -> Words {
        // SAFETY: both types are 64 bytes for which every bit pattern is valid.
        unsafe { std::mem::transmute(value) }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        self.plus(a, b)
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        self.minus(self.plus(a, self.twice), b)
    }

    #[inline(always)]
    fn narrow(self, wide: __m512i) -> __m512i {
        self.min(wide, self.minus(wide, self.twice))
    }

    /// ⌊w·2^52 / p⌋ = (w·2^52 − r) / p for the remainder r, and an exact division is a product.
    #[inline(always)]
    fn factor(self, residues: Words) -> Factor<__m512i> {
        let value = vector(residues);
        let [power, quotient] = self.two_to_52;
        let remainder = vector(self.export(self.mul(value, Factor { value: power, quotient })));
        let quotient =
            self.add_low_product(self.zero(), self.minus(self.zero(), remainder), self.inverse);
        Factor { value, quotient }
    }

    /// Shoup's method: the estimated quotient is at most one too small.
    #[inline(always)]
    fn mul(self, wide: __m512i, factor: Factor<__m512i>) -> __m512i {
        let quotient = self.add_high_product(self.zero(), wide, factor.quotient);
        let product = self.add_low_product(self.zero(), wide, factor.value);
        self.and(self.add_low_product(product, quotient, self.negated), vector([LOW_52; LANES]))
    }

    /// The constant is 2^−52. The products sum to less than 8p² < 2p·2^52, so the step stays wide.
    #[inline(always)]
    fn cross(self, a: __m512i, b: __m512i, c: __m512i, d: __m512i) -> __m512i {
        let [low, high] = self.accumulate(self.accumulate(self.empty_sum(), a, b), c, d);
        self.narrow(self.shift_down(low, high))
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.zero(); 2]
    }

    #[inline(always)]
    fn accumulate(self, [low, high]: Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        [self.add_low_product(low, a, b), self.add_high_product(high, a, b)]
    }

    #[inline(always)]
    fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        [self.plus(a[0], b[0]), self.plus(a[1], b[1])]
    }

    /// The first step leaves one word, the second less than p + 2^12, and the product undoes both.
    #[inline(always)]
    fn total(self, [low, high]: Self::Sum) -> __m512i {
        let [value, quotient] = self.two_to_104;
        self.mul(
            self.shift_down(self.shift_down(low, high), self.zero()),
            Factor { value, quotient },
        )
    }

    #[inline(always)]
    fn prefetch(self, address: *const u64) {
        // SAFETY: a prefetch is a hint, which never faults and reads nothing into the program.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }

    #[inline(always)]
    fn transpose(self, rows: [__m512i; LANES]) -> [__m512i; LANES] {
        let mut pairs = rows;
        let mut fours = rows;
        let mut columns = rows;
        for i in 0..4 {
            pairs[i] = self.even_words(rows[2 * i], rows[2 * i + 1]);
            pairs[i + 4] = self.odd_words(rows[2 * i], rows[2 * i + 1]);
        }
        for i in 0..4 {
            fours[i] = self.even_pairs(pairs[2 * i], pairs[2 * i + 1]);
            fours[i + 4] = self.odd_pairs(pairs[2 * i], pairs[2 * i + 1]);
        }
        for i in 0..4 {
            columns[i] = self.even_pairs(fours[2 * i], fours[2 * i + 1]);
            columns[i + 4] = self.odd_pairs(fours[2 * i], fours[2 * i + 1]);
        }
        columns
    }
}
