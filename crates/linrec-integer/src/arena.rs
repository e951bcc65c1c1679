//! Decimal digits to limbs, many integers to one allocation.

use std::sync::Arc;

use crate::integer::{DECIMAL_DIGITS, Integer, Radix};

/// Collects the limbs of many decimal integers.
#[derive(Debug, Default)]
pub struct Arena {
    limbs: Vec<u64>,
}

/// Where an [`Arena`] holds one magnitude.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    start: usize,
    end: usize,
}

/// An [`Arena`] that is complete, and shared by its integers.
#[derive(Clone, Debug)]
pub struct SealedArena {
    limbs: Arc<Vec<u64>>,
}

impl Arena {
    /// An arena with room for about this many digits.
    pub fn with_capacity(digits: usize) -> Self {
        Self { limbs: Vec::with_capacity(digits / DECIMAL_DIGITS + digits / 1024 + 1) }
    }

    /// Stores a magnitude, in linear time. `digits` must hold ASCII digits only.
    pub fn push(&mut self, digits: &[u8]) -> Slot {
        debug_assert!(digits.iter().all(u8::is_ascii_digit));
        let zeros = digits.iter().take_while(|&&digit| digit == b'0').count();
        let (head, limbs) = digits[zeros..].as_rchunks::<DECIMAL_DIGITS>();
        let start = self.limbs.len();
        self.limbs.extend(limbs.iter().rev().map(parse_limb));
        if !head.is_empty() {
            self.limbs.push(head.iter().fold(0, |limb, digit| limb * 10 + u64::from(digit & 15)));
        }
        Slot { start, end: self.limbs.len() }
    }

    /// Ends the collection, so that slots can become integers.
    pub fn seal(mut self) -> SealedArena {
        self.limbs.shrink_to_fit();
        SealedArena { limbs: Arc::new(self.limbs) }
    }
}

impl SealedArena {
    /// The integer with the magnitude in `slot`, which must come from this arena.
    pub fn integer(&self, slot: Slot, negative: bool) -> Integer {
        Integer::new(Arc::clone(&self.limbs), slot.start..slot.end, Radix::Decimal, negative)
    }
}

fn parse_limb(digits: &[u8; DECIMAL_DIGITS]) -> u64 {
    let word = |at: usize| u64::from_le_bytes(std::array::from_fn(|i| digits[at + i]));
    // The shift drops the eighth digit from the first word, and puts a zero in front.
    parse_eight(word(0) << 8) * 100_000_000 + parse_eight(word(7))
}

/// Eight digits, the first in the lowest byte: each multiplication joins neighbouring groups.
fn parse_eight(bytes: u64) -> u64 {
    let pairs = (bytes & 0x0f0f_0f0f_0f0f_0f0f).wrapping_mul(10 << 8 | 1) >> 8;
    let fours = (pairs & 0x00ff_00ff_00ff_00ff).wrapping_mul(100 << 16 | 1) >> 16;
    (fours & 0x0000_ffff_0000_ffff).wrapping_mul(10_000 << 32 | 1) >> 32
}
