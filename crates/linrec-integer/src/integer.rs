//! An integer as a sign and limbs.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use linrec_modular::Limbs;
use num_bigint::{BigInt, Sign};

use crate::{Arena, big};

pub(crate) const DECIMAL_DIGITS: usize = 15;
const BINARY_BYTES: usize = 6;

/// The base of an [`Integer`]'s limbs. Both are below 2^50, as the SIMD kernels need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    /// 10^15.
    Decimal,
    /// 2^48.
    Binary,
}

impl Radix {
    /// The base itself.
    pub const fn value(self) -> u64 {
        match self {
            Self::Decimal => 10u64.pow(DECIMAL_DIGITS as u32),
            Self::Binary => 1 << (8 * BINARY_BYTES),
        }
    }

    /// The radix of the first integer that is not zero. Zero is the same in both.
    pub fn of<'a>(integers: impl IntoIterator<Item = &'a Integer>) -> Self {
        integers.into_iter().find(|integer| !integer.is_zero()).map_or(Self::Binary, Integer::radix)
    }

    /// The base is at most 2 to this power.
    pub const fn bits(self) -> u64 {
        (self.value() - 1).ilog2() as u64 + 1
    }
}

/// An immutable integer. A clone shares the limbs.
#[derive(Clone)]
pub struct Integer {
    store: Arc<Vec<u64>>,
    range: Range<usize>,
    radix: Radix,
    negative: bool,
}

impl Integer {
    /// The top limb of `range` must not be zero.
    pub(crate) fn new(
        store: Arc<Vec<u64>>,
        range: Range<usize>,
        radix: Radix,
        negative: bool,
    ) -> Self {
        Self { negative: negative && !range.is_empty(), store, range, radix }
    }

    /// An integer for each word, all in one allocation.
    pub fn from_each(words: &[u64]) -> impl Iterator<Item = Self> {
        const RADIX: u64 = Radix::Binary.value();
        let limbs: Vec<[u64; 2]> = words.iter().map(|word| [word % RADIX, word / RADIX]).collect();
        let store = Arc::new(limbs.into_flattened());
        words.iter().enumerate().map(move |(index, &word)| {
            let count = usize::from(word > 0) + usize::from(word >= RADIX);
            Self::new(Arc::clone(&store), 2 * index..2 * index + count, Radix::Binary, false)
        })
    }

    /// The magnitude, least significant limb first. Zero has no limbs.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        &self.store[self.range.clone()]
    }

    /// The signed number that those of its limbs make which lie in a range.
    #[inline]
    pub fn window(&self, range: Range<usize>) -> Limbs<'_> {
        let magnitude = self.limbs().get(range.start..range.end.min(self.range.len()));
        Limbs { magnitude: magnitude.unwrap_or_default(), negative: self.negative }
    }

    /// The base of [`Self::limbs`].
    #[inline]
    pub fn radix(&self) -> Radix {
        self.radix
    }

    /// Whether the integer is below zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// Whether the integer is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.range.is_empty()
    }

    /// A bound on the size: the magnitude is below 2 to this power.
    pub fn max_bits(&self) -> u64 {
        let Some((top, rest)) = self.limbs().split_last() else { return 0 };
        rest.len() as u64 * self.radix.bits() + u64::from(top.ilog2()) + 1
    }

    /// Feeds lists of words that identify the integer in its radix, as to a hash.
    pub fn identify(&self, add: &mut dyn FnMut(&[u64])) {
        add(&[self.radix.value(), self.negative.into()]);
        add(self.limbs());
    }

    /// The bytes that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(self.limbs())
    }

    /// The same integer with limbs of this radix.
    #[must_use]
    pub fn in_radix(&self, radix: Radix) -> Self {
        if self.radix == radix { self.clone() } else { Self::of(&self.to_bigint(), radix) }
    }

    /// Linear for binary limbs; a few multiplications of its size for decimal ones.
    pub fn of(value: &BigInt, radix: Radix) -> Self {
        if radix == Radix::Binary {
            return value.into();
        }
        let digits = big::to_decimal(value.magnitude());
        let mut arena = Arena::with_capacity(digits.len());
        let slot = arena.push(digits.as_bytes());
        arena.seal().integer(slot, value.sign() == Sign::Minus)
    }

    /// The value, if it fits.
    pub fn to_i64(&self) -> Option<i64> {
        if self.range.len() > 2 {
            return None;
        }
        let radix = i128::from(self.radix.value());
        let size = self.limbs().iter().rfold(0, |size, &limb| size * radix + i128::from(limb));
        i64::try_from(if self.negative { -size } else { size }).ok()
    }

    /// The value. Linear from binary limbs; a few multiplications of its size from decimal ones.
    pub fn to_bigint(&self) -> BigInt {
        let magnitude = match self.radix {
            Radix::Decimal => big::from_limbs(self.limbs(), self.radix.value()),
            Radix::Binary => {
                let digits = self.limbs().iter().map(|&limb| i128::from(limb));
                big::from_words(&big::carry_through(digits, 8 * BINARY_BYTES).0)
            }
        };
        BigInt::from_biguint(if self.negative { Sign::Minus } else { Sign::Plus }, magnitude)
    }
}

impl From<&BigInt> for Integer {
    fn from(value: &BigInt) -> Self {
        const BITS: usize = 8 * BINARY_BYTES;
        let count = (value.bits() as usize).div_ceil(BITS);
        let mut words = value.iter_u64_digits();
        let mut pending = 0u128;
        let mut pending_bits = 0;
        let next_limb = |_| {
            if pending_bits < BITS {
                pending |= u128::from(words.next().unwrap_or(0)) << pending_bits;
                pending_bits += 64;
            }
            let limb = pending as u64 % Radix::Binary.value();
            pending >>= BITS;
            pending_bits -= BITS;
            limb
        };
        let limbs = (0..count).map(next_limb).collect();
        Self::new(Arc::new(limbs), 0..count, Radix::Binary, value.sign() == Sign::Minus)
    }
}

impl PartialEq for Integer {
    fn eq(&self, other: &Self) -> bool {
        if self.radix == other.radix {
            self.negative == other.negative && self.limbs() == other.limbs()
        } else {
            self.to_bigint() == other.to_bigint()
        }
    }
}

impl Eq for Integer {}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(small) = self.to_i64() {
            return small.fmt(f);
        }
        let digits = match self.radix {
            Radix::Decimal => decimal_digits(self.limbs()),
            Radix::Binary => big::to_decimal(self.to_bigint().magnitude()),
        };
        f.pad_integral(!self.negative, "", &digits)
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn decimal_digits(limbs: &[u64]) -> String {
    let Some((top, rest)) = limbs.split_last() else { return "0".to_owned() };
    let mut text = top.to_string().into_bytes();
    text.reserve(rest.len() * DECIMAL_DIGITS);
    for &limb in rest.iter().rev() {
        text.extend_from_slice(&print_eight(limb / 100_000_000)[1..]);
        text.extend_from_slice(&print_eight(limb % 100_000_000));
    }
    String::from_utf8(text).expect("digits are ASCII")
}

/// The eight digits of a value below 10^8: each step halves every group of the word at once.
fn print_eight(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | (pairs - 10 * tens) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}
