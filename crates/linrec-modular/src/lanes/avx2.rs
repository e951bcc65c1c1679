//! The AVX2 kernel: the instructions for [`Float`].
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::float::{Float, Registers};
use super::{Job, LANES, Words};
use crate::Modulus;

pub(crate) fn is_detected() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

/// Two registers make the eight lanes.
type Vector = [__m256d; 2];

/// A value of this type proves that the CPU has the instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx2(());

/// Declares intrinsics as safe methods of the proof that they exist, applied to both registers.
macro_rules! instructions {
    ($($name:ident($($argument:ident),*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Vector),*) -> Vector {
            // SAFETY: `self` exists, so `lanes` has detected the instructions. None touches memory.
            unsafe { [{ $(let $argument = $argument[0];)* $body }, { $(let $argument = $argument[1];)* $body }] }
        }
    )*};
}

pub(super) fn lanes(moduli: &[Modulus; LANES]) -> Float<Avx2> {
    assert!(is_detected(), "a kernel is chosen from those detected");
    Float::new(Avx2(()), moduli)
}

#[inline]
pub(super) fn run<J: Job>(lanes: &Float<Avx2>, job: J) -> J::Output {
    #[target_feature(enable = "avx2,fma")]
    fn enabled<J: Job>(lanes: &Float<Avx2>, job: J) -> J::Output {
        job.run(*lanes)
    }
    // SAFETY: the lanes hold an `Avx2`, so these features have been detected.
    unsafe { enabled(lanes, job) }
}

impl Avx2 {
    instructions! {
        even_words(a, b) = _mm256_unpacklo_pd(a, b);
        odd_words(a, b) = _mm256_unpackhi_pd(a, b);
        low_pairs(a, b) = _mm256_permute2f128_pd::<0x20>(a, b);
        high_pairs(a, b) = _mm256_permute2f128_pd::<0x31>(a, b);
    }
}

impl Registers for Avx2 {
    type Vector = Vector;

    #[inline(always)]
    fn vector(bits: Words) -> Vector {
        // SAFETY: both types are 64 bytes for which every bit pattern is valid.
        unsafe { std::mem::transmute(bits) }
    }

    #[inline(always)]
    fn bits(vector: Vector) -> Words {
        // SAFETY: both types are 64 bytes for which every bit pattern is valid.
        unsafe { std::mem::transmute(vector) }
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
