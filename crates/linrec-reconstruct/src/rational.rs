//! Rational reconstruction by Euclid's algorithm.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// A quotient of fewer bits is taken for chance: a random one has them with probability 2^−32.
const SIGNIFICANT_BITS: u64 = 33;

/// The fraction n/d ≡ `value` whose |n|·d is furthest below the modulus, if that is far enough to
/// be believed. It needs no bound on either part. Quadratic in the modulus's size, with Lehmer's
/// speed-up.
///
/// Each remainder r and cofactor t of Euclid's algorithm has r ≡ t·value, and |r·t| is about the
/// modulus over the next quotient.
pub fn simplest_fraction(value: &BigInt, modulus: &BigUint) -> Option<(BigInt, BigUint)> {
    let mut euclid = Euclid::new(value, modulus);
    if euclid.has_ended() {
        return Some(euclid.fraction());
    }
    let mut best = None;
    let mut best_bits = SIGNIFICANT_BITS - 1;
    while !euclid.has_ended() {
        if let Some(steps) = small_steps(&euclid.remainders) {
            euclid.apply(steps);
            continue;
        }
        let quotient = euclid.step();
        if quotient.bits() > best_bits {
            best = Some(euclid.older_fraction());
            best_bits = quotient.bits();
        }
    }
    best
}

/// The last two remainders of Euclid's algorithm and their cofactors, the older first.
struct Euclid {
    remainders: [BigInt; 2],
    cofactors: [BigInt; 2],
}

impl Euclid {
    fn new(value: &BigInt, modulus: &BigUint) -> Self {
        let modulus = BigInt::from(modulus.clone());
        let residue = value.mod_floor(&modulus);
        Self { remainders: [modulus, residue], cofactors: [BigInt::ZERO, BigInt::one()] }
    }

    fn has_ended(&self) -> bool {
        self.remainders[1].is_zero()
    }

    /// Returns the quotient.
    fn step(&mut self) -> BigInt {
        let (quotient, remainder) = self.remainders[0].div_rem(&self.remainders[1]);
        self.remainders[0] = remainder;
        self.cofactors[0] -= &quotient * &self.cofactors[1];
        self.remainders.swap(0, 1);
        self.cofactors.swap(0, 1);
        quotient
    }

    fn apply(&mut self, steps: Steps) {
        for pair in [&mut self.remainders, &mut self.cofactors] {
            *pair = steps.map(|[a, b]| &pair[0] * a + &pair[1] * b);
        }
    }

    fn fraction(&self) -> (BigInt, BigUint) {
        with_positive_denominator(&self.remainders[1], &self.cofactors[1])
    }

    fn older_fraction(&self) -> (BigInt, BigUint) {
        with_positive_denominator(&self.remainders[0], &self.cofactors[0])
    }
}

fn with_positive_denominator(numerator: &BigInt, denominator: &BigInt) -> (BigInt, BigUint) {
    (numerator * denominator.signum(), denominator.magnitude().clone())
}

/// The fraction n/d ≡ `value` whose parts are both at most √(modulus/2), if there is one. It
/// suits a modulus too small to leave a margin.
pub fn balanced_fraction(value: &BigInt, modulus: &BigUint) -> Option<(BigInt, BigUint)> {
    let bound = (modulus >> 1u8).sqrt();
    let mut euclid = Euclid::new(value, modulus);
    while *euclid.remainders[1].magnitude() > bound {
        euclid.step();
    }
    Some(euclid.fraction()).filter(|(_, denominator)| *denominator <= bound)
}

/// The residue in (−modulus/2, modulus/2].
pub fn symmetric(value: &BigInt, modulus: &BigUint) -> BigInt {
    let half = BigInt::from((modulus - 1u8) >> 1u8);
    let modulus = BigInt::from(modulus.clone());
    (value + &half).mod_floor(&modulus) - half
}

/// Residues of one modulus as numerators over a common denominator. Each is multiplied by the
/// denominator so far, so `fraction` has little left to find after the first.
pub fn over_common_denominator(
    values: &[BigInt],
    modulus: &BigUint,
    fraction: fn(&BigInt, &BigUint) -> Option<(BigInt, BigUint)>,
) -> Option<(Vec<BigInt>, BigInt)> {
    let mut denominator = BigInt::one();
    for value in values {
        let scaled = symmetric(&(value * &denominator), modulus);
        // A residue far below the modulus is its own fraction.
        if scaled.bits() + 2 * SIGNIFICANT_BITS > modulus.bits() {
            denominator *= BigInt::from(fraction(&scaled, modulus)?.1);
        }
        if denominator.magnitude() >= modulus {
            return None;
        }
    }
    Some((
        values.iter().map(|value| symmetric(&(value * &denominator), modulus)).collect(),
        denominator,
    ))
}

/// The matrix of several steps of Euclid's algorithm, by rows.
type Steps = [[i64; 2]; 2];

/// The steps that the leading bits decide, up to a significant quotient.
fn small_steps(remainders: &[BigInt; 2]) -> Option<Steps> {
    // A signed double word holds this many with room for the sums below.
    const LEADING_BITS: u64 = 124;
    let shift = remainders[0].bits().saturating_sub(LEADING_BITS);
    let mut x = (&remainders[0] >> shift).to_i128()?;
    let mut y = (&remainders[1] >> shift).to_i128()?;
    let [[mut a, mut b], [mut c, mut d]] = [[1i128, 0], [0, 1]];
    // The true quotient lies between these two, so it is known when they agree.
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d)
            || quotient >> (SIGNIFICANT_BITS - 1) != 0
            || (quotient + 1) * d.abs() >= 1 << 62
        {
            break;
        }
        for (older, newer) in [(&mut a, &mut c), (&mut b, &mut d), (&mut x, &mut y)] {
            *older -= quotient * *newer;
            std::mem::swap(older, newer);
        }
    }
    (b != 0).then(|| [[a, b], [c, d]].map(|row| row.map(|entry| entry as i64)))
}
