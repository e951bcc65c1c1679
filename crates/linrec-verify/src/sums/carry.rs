//! From the residues of a sum's coefficients to its carries.

use linrec_modular::{Prime, deep_primes};

/// The two primes, and the division by the base B.
pub(super) struct Carrier {
    pub(super) primes: [Prime; 2],
    base: i64,
    /// B is an odd number times 2 to this power.
    twos: u32,
    /// That of the odd number, modulo 2^64.
    inverse: i64,
}

/// What the coefficients of a sum so far leave, over B to the power of their count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Carry(pub(super) i64);

impl Carry {
    /// One of the divisions was not exact. No true carry is this large.
    pub(super) const BROKEN: Self = Self(i64::MIN);
}

impl Carrier {
    pub(super) fn new(base: u64) -> Self {
        let mut primes = deep_primes();
        let primes = [(); 2].map(|()| primes.next().expect("there are hundreds"));
        assert!(primes[0].get() - primes[1].get() < primes[0].get() / 100);
        let twos = base.trailing_zeros();
        let odd = (base >> twos) as i64;
        // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the bits.
        let newton = |x: i64, _| x.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(x)));
        Self { primes, base: base as i64, twos, inverse: (0..5).fold(odd, newton) }
    }

    /// Whether digits of the polynomial whose sizes sum to this keep each coefficient below a quarter
    /// of the primes' product, and each carry within a word.
    pub(super) fn holds(&self, norm: u128) -> bool {
        norm < 1 << 62 && 4 * norm * (self.base as u128) < self.product() as u128
    }

    fn product(&self) -> i128 {
        i128::from(self.primes[0].get()) * i128::from(self.primes[1].get())
    }

    /// What the residues modulo one prime must be multiplied by: the other's inverse.
    pub(super) fn weight(&self, which: usize) -> u64 {
        let prime = self.primes[which];
        prime.inverse(prime.reduce(self.primes[1 - which].get())).expect("the primes differ")
    }

    /// Goes on through coefficients with these weighted residues, less the target's digits.
    pub(super) fn advance(&self, carry: Carry, [ys, zs]: [&[u64]; 2], target: &[i64]) -> Carry {
        let mut is_exact = carry != Carry::BROKEN;
        let Carry(mut carry) = carry;
        for (place, (&y, &z)) in ys.iter().zip(zs).enumerate() {
            let digit = target.get(place).copied().unwrap_or(0);
            let total = self.lift(y as i64, z as i64) + i128::from(carry.wrapping_sub(digit));
            // If B divides the total, this is the quotient. The product decides whether it does.
            carry = ((total >> (self.twos & 63)) as i64).wrapping_mul(self.inverse);
            is_exact &= i128::from(carry) * i128::from(self.base) == total;
        }
        if is_exact { Carry(carry) } else { Carry::BROKEN }
    }

    /// The coefficient is p·q·(y/p + z/q − t), for an integer t that makes the bracket at most 1/4
    /// in size. The primes differ by less than 1%, so t is the integer nearest to (y + z)/p.
    #[inline(always)]
    fn lift(&self, y: i64, z: i64) -> i128 {
        let [p, q] = self.primes.map(|prime| prime.get() as i64);
        let t = i64::from(y + z > p / 2) + i64::from(y + z > p + p / 2);
        i128::from(y - t * p) * i128::from(q) + i128::from(z) * i128::from(p)
    }
}
