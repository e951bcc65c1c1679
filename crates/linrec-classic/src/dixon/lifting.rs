//! Solves the Hankel system H·x = b one p-adic digit at a time.
//!
//! Write H = Σ Hⱼ·pʲ, b = Σ bⱼ·pʲ and x = Σ xⱼ·pʲ, with digits of at most p/2 in size. Then
//! H₀·xᵢ ≡ carry + bᵢ − Σ Hⱼ·xᵢ₋ⱼ over j ≥ 1, and the rest over p is the next carry. Only as many
//! digits of the terms are needed as the solution has.

use linrec_modular::{Kernel, Moduli, Prime, linear_combination};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use rayon::prelude::*;

/// The columns of the inverse in one task.
const STRIPE: usize = 64;

pub(super) struct Lifting {
    prime: Prime,
    moduli: Moduli,
    /// H⁻¹ modulo p, which is symmetric.
    inverse: Vec<Vec<u64>>,
    /// The digits of the terms so far, by position, and the part of each term above them.
    term_digits: Vec<Vec<i64>>,
    rest: Vec<BigInt>,
    digits: Vec<Vec<i64>>,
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
        let (zeros, moduli) =
            (vec![BigInt::ZERO; inverse.len()], Moduli::of_primes(kernel, &[prime]));
        let (term_digits, digits, rest) = (Vec::new(), Vec::new(), terms.to_vec());
        Self {
            prime,
            moduli,
            inverse,
            term_digits,
            rest,
            digits,
            carries: zeros.clone(),
            solution: zeros,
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
        let (prime, size, step) = (self.prime, self.inverse.len(), self.digits.len());
        let balanced = move |residue: u64| {
            residue as i64 - if residue > prime.get() / 2 { prime.get() as i64 } else { 0 }
        };
        let residue = |value: &BigInt| linrec_integer::big::residue(value, *prime);
        if step == 0 || !self.rest.iter().all(Zero::is_zero) {
            let take_digit = |rest: &mut BigInt| {
                let digit = balanced(residue(rest));
                *rest = (std::mem::take(rest) - digit) / prime.get();
                digit
            };
            self.term_digits.push(self.rest.par_iter_mut().map(take_digit).collect());
        }

        self.carries.par_iter_mut().enumerate().for_each(|(row, carry)| {
            let earlier = self.term_digits[1..].iter().zip(self.digits.iter().rev());
            earlier.for_each(|(terms, digits)| *carry -= dot(&terms[row..], digits));
            *carry += self.term_digits.get(step).map_or(0, |terms| terms[size + row]);
        });
        let (weights, mut residues) =
            (self.carries.iter().map(residue).collect::<Vec<_>>(), vec![0; size]);
        residues.par_chunks_mut(STRIPE).enumerate().for_each(|(stripe, residues)| {
            let rows: Vec<&[u64]> =
                self.inverse.iter().map(|row| &row[stripe * STRIPE..]).collect();
            linear_combination(&self.moduli, &rows, &weights, residues);
        });
        let digits: Vec<i64> = residues.into_iter().map(balanced).collect();

        let place = BigInt::from(self.modulus.clone());
        self.carries.par_iter_mut().zip(&mut self.solution).enumerate().for_each(
            |(row, (carry, value))| {
                *carry = (std::mem::take(carry) - dot(&self.term_digits[0][row..], &digits))
                    / prime.get();
                *value += &place * digits[row];
            },
        );
        self.modulus *= prime.get();
        self.digits.push(digits);
        self.digits[step].iter().any(|&digit| digit != 0)
    }
}

/// Each product is below 2^98, and no matrix in memory has 2^29 columns.
fn dot(a: &[i64], b: &[i64]) -> i128 {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
}
