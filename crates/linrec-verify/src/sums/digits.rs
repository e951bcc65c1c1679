//! Integers in a base a little below that of their limbs, so that two primes hold a sum of products.

use linrec_integer::{Integer, Radix};

/// The base B of the digits. Some limbs make one digit more.
#[derive(Clone, Copy, Debug)]
pub(super) struct Base {
    pub(super) value: u64,
    /// The digits of a group, which has one limb fewer.
    group: usize,
    regroup: fn(&[u64], usize, &mut [u64]),
}

impl Base {
    /// The bases for limbs of this radix, the largest first.
    pub(super) fn choices(radix: Radix) -> [Self; 2] {
        match radix {
            Radix::Decimal => [Self::new::<1000, 5>(), Self::new::<100_000, 3>()],
            Radix::Binary => [Self::new::<{ 1 << 8 }, 6>(), Self::new::<{ 1 << 16 }, 3>()],
        }
    }

    /// For limbs of the base UNIT^GROUP.
    fn new<const UNIT: u64, const GROUP: usize>() -> Self {
        Self { value: UNIT.pow(GROUP as u32 - 1), group: GROUP, regroup: regroup::<UNIT, GROUP> }
    }

    /// No digit of an integer from this place on is other than zero.
    pub(super) fn length(self, integer: &Integer) -> usize {
        (integer.limbs().len() * self.group).div_ceil(self.group - 1)
    }

    /// Writes the digits of the magnitude from the place `first` on.
    pub(super) fn write(self, integer: &Integer, first: usize, digits: &mut [u64]) {
        let count = self.length(integer).saturating_sub(first).min(digits.len());
        let (own, zeros) = digits.split_at_mut(count);
        (self.regroup)(integer.limbs(), first, own);
        zeros.fill(0);
    }

    /// The digits from −B/2 to B/2, which halve the bound on a sum of products.
    pub(super) fn balanced(self, integer: &Integer) -> Vec<i64> {
        let base = self.value as i64;
        let sign = if integer.is_negative() { -1 } else { 1 };
        let mut plain = vec![0; self.length(integer) + 1];
        self.write(integer, 0, &mut plain);
        let mut carry = 0;
        let balance = |digit: u64| {
            let value = digit as i64 + carry;
            carry = i64::from(value > base / 2);
            sign * (value - carry * base)
        };
        linrec_modular::trimmed(plain.into_iter().map(balance).collect())
    }
}

fn regroup<const UNIT: u64, const GROUP: usize>(limbs: &[u64], first: usize, digits: &mut [u64]) {
    let mut groups = limbs.get(first / GROUP * (GROUP - 1)..).unwrap_or_default().chunks(GROUP - 1);
    let mut next_group = || digits_of::<UNIT, GROUP>(groups.next().unwrap_or_default());
    // The first group and the last may be cut.
    let skipped = first % GROUP;
    let (head, rest) = digits.split_at_mut(digits.len().min(GROUP - skipped));
    head.copy_from_slice(&next_group()[skipped..][..head.len()]);
    let (whole, tail) = rest.as_chunks_mut::<GROUP>();
    whole.fill_with(&mut next_group);
    tail.copy_from_slice(&next_group()[..tail.len()]);
}

/// Limb i completes digit i, which has i units from the limb before, and begins the next.
#[inline(always)]
fn digits_of<const UNIT: u64, const GROUP: usize>(limbs: &[u64]) -> [u64; GROUP] {
    let powers: [u64; GROUP] = const {
        let mut powers = [1; GROUP];
        let mut i = 1;
        while i < GROUP {
            powers[i] = powers[i - 1] * UNIT;
            i += 1;
        }
        powers
    };
    let mut digits = [0; GROUP];
    for i in 0..GROUP - 1 {
        let limb = limbs.get(i).copied().unwrap_or(0);
        let split = powers[GROUP - 1 - i];
        digits[i] += limb % split * powers[i];
        digits[i + 1] = limb / split;
    }
    digits
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;

    #[test]
    fn digits_from_any_place_make_the_number() {
        let value = BigInt::from(-7).pow(301);
        for radix in [Radix::Decimal, Radix::Binary] {
            let integer = Integer::of(&value, radix);
            for base in Base::choices(radix) {
                let balanced = base.balanced(&integer).into_iter();
                assert_eq!(
                    balanced.rfold(BigInt::ZERO, |sum, digit| sum * base.value + digit),
                    value
                );
                for first in 0..40 {
                    let mut digits = [1; 13];
                    base.write(&integer, first, &mut digits);
                    for (place, digit) in (first as u32..).zip(digits) {
                        let expected = -&value / BigInt::from(base.value).pow(place) % base.value;
                        assert_eq!(expected, digit.into());
                    }
                }
            }
        }
    }
}
