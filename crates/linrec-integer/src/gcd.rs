//! The greatest common divisor of huge numbers, in O(M(n)·log n).
//!
//! The leading 2k bits of a pair decide, all but exactly, the steps of Euclid's algorithm that
//! remove k bits from it. Those steps have determinant ±1 and so keep the gcd even where the last
//! ones are wrong for the whole pair: only the speed rests on their being right.

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Below this many bits Lehmer's quadratic method is quicker.
const LEHMER_BITS: usize = 1 << 20;

/// The gcd, which is zero for two zeros.
pub fn gcd(a: &UBig, b: &UBig) -> UBig {
    gcd_with_crossover(a, b, LEHMER_BITS)
}

fn gcd_with_crossover(a: &UBig, b: &UBig, crossover: usize) -> UBig {
    if a.bit_len().min(b.bit_len()) <= crossover {
        return if a.is_zero() || b.is_zero() { a + b } else { a.gcd(b) };
    }
    let mut pair = Reduction::new(a.max(b).clone(), a.min(b).clone());
    pair.divide();
    let pair = Reduction::new(pair.larger.value, pair.smaller.value).halved();
    gcd_with_crossover(&pair.larger.value, &pair.smaller.value, crossover)
}

/// A number, with its factors as a combination of the pair that the reduction began with.
struct Combination {
    value: UBig,
    factors: [IBig; 2],
}

/// A state of Euclid's algorithm.
struct Reduction {
    larger: Combination,
    smaller: Combination,
}

impl Reduction {
    fn new(larger: UBig, smaller: UBig) -> Self {
        Self {
            larger: Combination { value: larger, factors: [IBig::ONE, IBig::ZERO] },
            smaller: Combination { value: smaller, factors: [IBig::ZERO, IBig::ONE] },
        }
    }

    /// Goes on from the start until the smaller number has half the bits that the larger had.
    fn halved(mut self) -> Self {
        let target = self.larger.value.bit_len().div_ceil(2);
        if let (Ok(larger), Ok(smaller)) =
            (u128::try_from(&self.larger.value), u128::try_from(&self.smaller.value))
        {
            return Self::halved_in_words(larger, smaller, target);
        }
        while self.smaller.value.bit_len() > target {
            let bits = self.larger.value.bit_len();
            let removed = (bits - target).min(target.div_ceil(2));
            let dropped = bits - 2 * removed;
            let leading = Self::new(&self.larger.value >> dropped, &self.smaller.value >> dropped);
            let next = self.after(&leading.halved());
            if next.larger.value.bit_len() < bits {
                self = next;
            } else {
                self.divide();
            }
        }
        self
    }

    /// The factors stay below `larger` / 2^`target`, so within 64 bits.
    fn halved_in_words(mut larger: u128, mut smaller: u128, target: usize) -> Self {
        let mut older = [1i128, 0];
        let mut newer = [0i128, 1];
        while smaller >> target != 0 {
            let quotient = larger / smaller;
            larger -= quotient * smaller;
            older = [0, 1].map(|side| older[side] - quotient as i128 * newer[side]);
            std::mem::swap(&mut larger, &mut smaller);
            std::mem::swap(&mut older, &mut newer);
        }
        Self {
            larger: Combination { value: larger.into(), factors: older.map(IBig::from) },
            smaller: Combination { value: smaller.into(), factors: newer.map(IBig::from) },
        }
    }

    /// One step of Euclid's. The smaller number is not zero.
    fn divide(&mut self) {
        let (quotient, remainder) = (&self.larger.value).div_rem(&self.smaller.value);
        self.larger.value = remainder;
        for (older, newer) in self.larger.factors.iter_mut().zip(&self.smaller.factors) {
            *older -= newer * &quotient;
        }
        std::mem::swap(&mut self.larger, &mut self.smaller);
    }

    /// The state after the steps of another reduction.
    fn after(&self, steps: &Self) -> Self {
        let mut larger = self.combined(&steps.larger.factors);
        let mut smaller = self.combined(&steps.smaller.factors);
        if larger.value < smaller.value {
            std::mem::swap(&mut larger, &mut smaller);
        }
        Self { larger, smaller }
    }

    fn combined(&self, [x, y]: &[IBig; 2]) -> Combination {
        let value = x * &self.larger.value + y * &self.smaller.value;
        let factor = |side: usize| x * &self.larger.factors[side] + y * &self.smaller.factors[side];
        let factors = [0, 1].map(|side| factor(side) * value.sign());
        Combination { value: value.unsigned_abs(), factors }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn random(rng: &mut Rng, most_words: usize) -> UBig {
        let words: Vec<u64> = (0..rng.usize(..most_words)).map(|_| rng.u64(..)).collect();
        UBig::from_words(&words) >> rng.usize(..64)
    }

    #[test]
    fn halving_finds_the_planted_divisor() {
        for seed in 0..300 {
            let mut rng = Rng::with_seed(seed);
            let divisor = random(&mut rng, 20) + 1u8;
            // Euclid's algorithm backwards, with quotients that are mostly small and at times vast.
            let mut larger = divisor.clone();
            let mut smaller = UBig::ZERO;
            for _ in 0..rng.usize(..2000) {
                let quotient =
                    if rng.u8(..) == 0 { random(&mut rng, 40) } else { rng.u8(..3).into() };
                smaller += &larger * (quotient + 1u8);
                std::mem::swap(&mut larger, &mut smaller);
            }
            assert_eq!(gcd_with_crossover(&smaller, &larger, 1), divisor, "seed {seed}");
        }
    }
}
