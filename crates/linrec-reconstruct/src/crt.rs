//! The Chinese remainder theorem for many numbers over the same primes.

use linrec_integer::big;
use linrec_modular::Prime;
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use rayon::prelude::*;

/// The most primes whose cofactors are tabulated together; above it, products join two halves.
const LEAF: usize = 128;

/// Lifts residues modulo distinct primes with product M: x = Σ yᵢ·M/pᵢ, for yᵢ = xᵢ·(M/pᵢ)⁻¹.
#[derive(Debug)]
pub struct Crt {
    primes: Vec<Prime>,
    /// (M/pᵢ)⁻¹ modulo pᵢ.
    inverses: Vec<u64>,
    root: Node,
}

#[derive(Debug)]
struct Node {
    product: BigUint,
    children: Children,
}

#[derive(Debug)]
enum Children {
    Cofactors(Cofactors),
    Halves(Box<[Node; 2]>),
}

impl Crt {
    /// # Panics
    /// If a prime comes twice.
    pub fn new(primes: &[Prime]) -> Self {
        let root = Node::new(primes);
        let mut inverses = Vec::with_capacity(primes.len());
        root.invert_cofactors(primes, &BigUint::one(), &mut inverses);
        Self { primes: primes.to_vec(), inverses, root }
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &BigUint {
        &self.root.product
    }

    /// For each column of a row for each prime: the integer nearest to zero that has those
    /// residues times `factor`. Runs on all threads.
    pub fn lift(&self, rows: &[&[u64]], factor: &BigUint) -> Vec<BigInt> {
        let weight = |(prime, &inverse): (&Prime, &u64)| {
            prime.mul(inverse, prime.reduce_words(factor.iter_u64_digits()))
        };
        let weights: Vec<u64> =
            self.primes.par_iter().zip(&self.inverses).with_min_len(LEAF).map(weight).collect();
        let modulus = BigInt::from(self.modulus().clone());
        let half = self.modulus() >> 1;
        let lift_column = |column: usize| {
            let digit = |i: usize| self.primes[i].mul(weights[i], rows[i][column]);
            let value =
                self.root.combine(&(0..rows.len()).map(digit).collect::<Vec<_>>()) % self.modulus();
            if value > half { BigInt::from(value) - &modulus } else { value.into() }
        };
        (0..rows.first().map_or(0, |row| row.len())).into_par_iter().map(lift_column).collect()
    }
}

impl Node {
    fn new(primes: &[Prime]) -> Self {
        if primes.len() <= LEAF {
            let product: BigUint = primes.iter().map(|prime| prime.get()).product();
            let cofactors = Cofactors::new(primes, &product);
            return Self { product, children: Children::Cofactors(cofactors) };
        }
        let (low, high) = primes.split_at(primes.len() / 2);
        let (low, high) = rayon::join(|| Self::new(low), || Self::new(high));
        Self {
            product: &low.product * &high.product,
            children: Children::Halves(Box::new([low, high])),
        }
    }

    /// `outside` is congruent, modulo this node's product, to the product of all other primes.
    fn invert_cofactors(&self, primes: &[Prime], outside: &BigUint, inverses: &mut Vec<u64>) {
        match &self.children {
            Children::Cofactors(cofactors) => {
                inverses.extend(primes.iter().enumerate().map(|(index, prime)| {
                    let inside = prime.reduce_words(cofactors.words_of(index));
                    let all = prime.mul(inside, prime.reduce_words(outside.iter_u64_digits()));
                    prime.inverse(all).expect("the primes are distinct")
                }))
            }
            Children::Halves(halves) => {
                let [low, high] = &**halves;
                let (low_primes, high_primes) = primes.split_at(primes.len() / 2);
                low.invert_cofactors(
                    low_primes,
                    &(outside * &high.product % &low.product),
                    inverses,
                );
                high.invert_cofactors(
                    high_primes,
                    &(outside * &low.product % &high.product),
                    inverses,
                );
            }
        }
    }

    /// Σ digitᵢ·product/pᵢ.
    fn combine(&self, digits: &[u64]) -> BigUint {
        match &self.children {
            Children::Cofactors(cofactors) => {
                // The sum is below LEAF times the product: one more word holds it.
                let mut sum = vec![0; self.product.iter_u64_digits().len() + 1];
                add_multiples(&mut sum, cofactors, digits);
                big::from_words(&sum)
            }
            Children::Halves(halves) => {
                let [low, high] = &**halves;
                let (low_digits, high_digits) = digits.split_at(digits.len() / 2);
                low.combine(low_digits) * &high.product + high.combine(high_digits) * &low.product
            }
        }
    }
}

/// Σ digit·cofactor, a word at a time. Its products are independent, where one row's wait for each
/// other's carries.
fn add_multiples(sum: &mut [u64], cofactors: &Cofactors, digits: &[u64]) {
    let mut columns = cofactors.words.chunks(digits.len().max(1));
    let mut carry = 0u128;
    for word in sum {
        let mut total = carry;
        let mut overflows = 0u64;
        for (&factor, &digit) in columns.next().unwrap_or_default().iter().zip(digits) {
            let (added, has_overflowed) =
                total.overflowing_add(u128::from(factor) * u128::from(digit));
            total = added;
            overflows += u64::from(has_overflowed);
        }
        *word = total as u64;
        carry = total >> 64 | u128::from(overflows) << 64;
    }
}

/// The product of a leaf's primes over each of them.
#[derive(Debug)]
struct Cofactors {
    /// The lowest word of each, then the next of each, and so on.
    words: Vec<u64>,
    count: usize,
}

impl Cofactors {
    fn new(primes: &[Prime], product: &BigUint) -> Self {
        let count = primes.len();
        let mut words = vec![0; count * product.iter_u64_digits().len()];
        for (index, prime) in primes.iter().enumerate() {
            for (place, word) in (product / prime.get()).iter_u64_digits().enumerate() {
                words[place * count + index] = word;
            }
        }
        Self { words, count }
    }

    fn words_of(&self, index: usize) -> impl DoubleEndedIterator<Item = u64> {
        self.words[index..].iter().step_by(self.count).copied()
    }
}
