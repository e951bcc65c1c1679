//! The NEON kernel: the instructions for [`Float`].
//!
//! This file is compiled only for targets on which NEON is part of the baseline.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::float::{Float, Registers};
use super::{Job, LANES, Words};
use crate::Modulus;

/// Four registers make the eight lanes.
type Vector = [float64x2_t; 4];

#[derive(Clone, Copy, Debug)]
pub(super) struct Neon;

/// Declares intrinsics as safe methods, applied to all four registers.
macro_rules! instructions {
    ($($name:ident($($argument:ident),*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Vector),*) -> Vector {
            let mut result = Self::vector([0; LANES]);
            for (register, result) in result.iter_mut().enumerate() {
                $(let $argument = $argument[register];)*
                // SAFETY: the target has NEON, and none of these touches memory.
                *result = unsafe { $body };
            }
            result
        }
    )*};
}

pub(super) fn lanes(moduli: &[Modulus; LANES]) -> Float<Neon> {
    Float::new(Neon, moduli)
}

/// A function of its own for each job, as on the other kernels.
#[inline(never)]
pub(super) fn run<J: Job>(lanes: &Float<Neon>, job: J) -> J::Output {
    job.run(*lanes)
}

impl Neon {
    instructions! {
        even_words(a, b) = vzip1q_f64(a, b);
        odd_words(a, b) = vzip2q_f64(a, b);
    }
}

impl Registers for Neon {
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
        plus(a, b) = vaddq_f64(a, b);
        minus(a, b) = vsubq_f64(a, b);
        times(a, b) = vmulq_f64(a, b);
        over(a, b) = vdivq_f64(a, b);
        times_plus(a, b, c) = vfmaq_f64(c, a, b);
        times_minus(a, b, c) = vfmaq_f64(vnegq_f64(c), a, b);
        minus_times(c, a, b) = vfmsq_f64(c, a, b);
        and(a, b) = vreinterpretq_f64_u64(vandq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b)));
        xor(a, b) = vreinterpretq_f64_u64(veorq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b)));
        is_less(a, b) = vreinterpretq_f64_u64(vcltq_f64(a, b));
        add_bits(a, b) = vreinterpretq_f64_u64(vaddq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b)));
        high_bits(a) = vreinterpretq_f64_u64(vshrq_n_u64::<32>(vreinterpretq_u64_f64(a)));
    }

    #[inline(always)]
    fn prefetch(self, address: *const u64) {
        // SAFETY: a prefetch is a hint, which never faults and reads nothing into the program.
        unsafe {
            std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(readonly, nostack, preserves_flags));
        }
    }

    /// Two rows give a register to each column.
    #[inline(always)]
    fn transpose(self, rows: [Vector; LANES]) -> [Vector; LANES] {
        let mut columns = rows;
        for pair in 0..LANES / 2 {
            let even = self.even_words(rows[2 * pair], rows[2 * pair + 1]);
            let odd = self.odd_words(rows[2 * pair], rows[2 * pair + 1]);
            for register in 0..LANES / 2 {
                columns[2 * register][pair] = even[register];
                columns[2 * register + 1][pair] = odd[register];
            }
        }
        columns
    }
}
