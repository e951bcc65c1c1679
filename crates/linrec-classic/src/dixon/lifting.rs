//! Solves the Hankel system H·x = b one p-adic digit at a time.
//!
//! Write H = Σ Hⱼ·pʲ, b = Σ bⱼ·pʲ and x = Σ xⱼ·pʲ, with digits of at most p/2 in size. Then
//! H₀·xᵢ ≡ carry + bᵢ − Σ Hⱼ·xᵢ₋ⱼ over j ≥ 1, and the rest over p is the next carry. Only as many
//! digits of the terms are needed as the solution has.

use linrec_integer::big;
use linrec_modular::{Kernel, Moduli, Prime, linear_combination};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use rayon::prelude::*;

/// The columns of the inverse in one task.
const STRIPE: usize = 64;

/// One place of some numbers in base p.
type Digits = Vec<i64>;

pub(super) struct Lifting {
    prime: Prime,
    moduli: Moduli,
    /// H⁻¹ modulo p, which is symmetric.
    inverse: Vec<Vec<u64>>,
    /// For each place so far, that digit of every term.
    term_digits: Vec<Digits>,
    /// The part of each term above those digits.
    rest: Vec<BigInt>,
    /// For each place so far, that digit of every unknown.
    digits: Vec<Digits>,
    /// One for each equation.
    carries: Vec<BigInt>,
    solution: Vec<BigInt>,
    modulus: BigUint,
}

impl Lifting {
    /// For the 2K terms that make a system of size K.
    pub(super) fn new(
        terms: &[BigInt],
        inverse: Vec<Vec<u64>>,
        prime: Prime,
        kernel: Kernel,
    ) -> Self {
        let size = inverse.len();
        Self {
            prime,
            moduli: Moduli::of_primes(kernel, &[prime]),
            inverse,
            term_digits: Vec::new(),
            rest: terms.to_vec(),
            digits: Vec::new(),
            carries: vec![BigInt::ZERO; size],
            solution: vec![BigInt::ZERO; size],
            modulus: BigUint::one(),
        }
    }

    /// The solution is known modulo this power of p.
    pub(super) fn modulus(&self) -> &BigUint {
        &self.modulus
    }

    /// c₁ to c_K, nearest to zero.
    pub(super) fn coefficients(&self) -> Vec<BigInt> {
        self.solution.iter().rev().cloned().collect()
    }

    /// Finds the next digits, and says whether any is not zero.
    pub(super) fn step(&mut self) -> bool {
        self.take_term_digits();
        self.add_known_parts();
        let digits = self.solve_modulo_prime();
        let changed = digits.iter().any(|&digit| digit != 0);
        self.carry(digits);
        changed
    }

    /// Splits the next digit off each term, unless nothing is left of any.
    fn take_term_digits(&mut self) {
        if !self.term_digits.is_empty() && self.rest.iter().all(Zero::is_zero) {
            return;
        }
        let prime = self.prime;
        let take_digit = |rest: &mut BigInt| {
            let digit = balanced(big::residue(rest, *prime), prime);
            *rest = (std::mem::take(rest) - digit) / prime.get();
            digit
        };
        self.term_digits.push(self.rest.par_iter_mut().map(take_digit).collect());
    }

    /// Adds bᵢ − Σ Hⱼ·xᵢ₋ⱼ over j ≥ 1 to the carries.
    fn add_known_parts(&mut self) {
        let size = self.inverse.len();
        let right_side = self.term_digits.get(self.digits.len());
        self.carries.par_iter_mut().enumerate().for_each(|(row, carry)| {
            for (terms, digits) in self.term_digits[1..].iter().zip(self.digits.iter().rev()) {
                *carry -= dot(&terms[row..], digits);
            }
            *carry += right_side.map_or(0, |terms| terms[size + row]);
        });
    }

    /// The xᵢ for which H₀·xᵢ is congruent to the carries.
    fn solve_modulo_prime(&self) -> Digits {
        let weights: Vec<u64> =
            self.carries.iter().map(|carry| big::residue(carry, *self.prime)).collect();
        let mut residues = vec![0; self.inverse.len()];
        residues.par_chunks_mut(STRIPE).enumerate().for_each(|(stripe, residues)| {
            let rows: Vec<&[u64]> =
                self.inverse.iter().map(|row| &row[stripe * STRIPE..]).collect();
            linear_combination(&self.moduli, &rows, &weights, residues);
        });
        residues.into_iter().map(|residue| balanced(residue, self.prime)).collect()
    }

    /// Adds xᵢ to the solution, and leaves what H₀·xᵢ does not cancel for the next place.
    fn carry(&mut self, digits: Digits) {
        let place = BigInt::from(self.modulus.clone());
        let rows = self.carries.par_iter_mut().zip(&mut self.solution).enumerate();
        rows.for_each(|(row, (carry, value))| {
            *carry -= dot(&self.term_digits[0][row..], &digits);
            *carry /= self.prime.get();
            *value += &place * digits[row];
        });
        self.modulus *= self.prime.get();
        self.digits.push(digits);
    }
}

/// The number nearest to zero that has this residue.
fn balanced(residue: u64, prime: Prime) -> i64 {
    residue as i64 - if residue > prime.get() / 2 { prime.get() as i64 } else { 0 }
}

/// Each product is below 2^98, and no matrix in memory has 2^29 columns.
fn dot(a: &[i64], b: &[i64]) -> i128 {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
}
