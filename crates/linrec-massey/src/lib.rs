//! Berlekamp–Massey modulo a word-size prime, in O(n·log² L) for n terms of complexity L.
//!
//! The algorithm keeps two polynomials: the current recurrence C, and B, the one before the last
//! jump in length times a power of x. Each term replaces the pair by a linear combination, and
//! which one depends only on the next coefficients of the *residuals* C·S and B·S, where S is the
//! series of the terms. So a run of terms is one 2 × 2 polynomial matrix, found by halving the run.

mod halving;
mod joint;
mod leaf;
mod matrix;
pub mod reference;

use linrec_modular::{Convolver, Kernel, Moduli, Prime};

pub use crate::joint::{Joint, SEQUENCES};
use crate::matrix::Matrix;

/// The longest run that the quadratic algorithm takes. The matrices of two such runs multiply
/// within a transform of 128 coefficients, and so on up.
pub const CROSSOVER: usize = 120;

/// The last three lengths that the recurrence has had.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lengths {
    /// The complexity of the terms so far.
    pub current: usize,
    /// The complexity before the last jump.
    pub previous: usize,
    /// The complexity before the jump before that.
    pub earlier: usize,
}

impl Lengths {
    /// Notes that the recurrence fails at this position, and says whether it must grow.
    #[inline]
    fn fail_at(&mut self, position: usize) -> bool {
        let grows = 2 * self.current <= position;
        if grows {
            *self = Self {
                current: position + 1 - self.current,
                previous: self.current,
                earlier: self.previous,
            };
        }
        grows
    }
}

/// The state of the algorithm after some terms. More can follow.
#[derive(Clone, Debug)]
pub struct Massey {
    kernel: Kernel,
    prime: Prime,
    moduli: Moduli,
    crossover: usize,
    position: usize,
    lengths: Lengths,
    /// The column (C, B), each up to a constant factor.
    polynomials: Matrix<2, 1>,
}

impl Massey {
    /// The state before any term.
    pub fn new(kernel: Kernel, prime: Prime) -> Self {
        Self {
            kernel,
            prime,
            moduli: Moduli::new(kernel, &[prime.modulus()]),
            crossover: CROSSOVER,
            position: 0,
            lengths: Lengths::default(),
            polynomials: Matrix([[vec![1]], [vec![0, 1]]]),
        }
    }

    /// Replaces [`CROSSOVER`], to measure it. Results do not depend on it.
    pub fn with_crossover(self, crossover: usize) -> Self {
        Self { crossover: crossover.max(1), ..self }
    }

    /// Takes in the residues that are new: `terms` starts with all those given before.
    pub fn advance(&mut self, terms: &[u64]) {
        let mut tables = None;
        while self.position < terms.len() {
            let start = self.position;
            let remaining = terms.len() - self.position;
            if start >= 2 * self.lengths.current + self.crossover {
                self.skip_explained(terms, &mut tables);
                if self.position == terms.len() {
                    break;
                }
            }
            // A run as long as all before it keeps the products balanced.
            let steps = remaining.min(start.max(self.crossover)).min(terms.len() - self.position);
            self.take_run(&terms[..self.position + steps], &mut tables);
        }
    }

    /// The complexity of the terms, and the two before it.
    pub fn lengths(&self) -> Lengths {
        self.lengths
    }

    /// c₁ to c_L of a shortest recurrence a(k) = Σ c_j·a(k − j), trailing zeros included.
    pub fn coefficients(&self) -> Vec<u64> {
        self.normalised(self.current(), self.lengths.current)
    }

    /// The same for the recurrence that the last jump in length replaced.
    pub fn previous_coefficients(&self) -> Vec<u64> {
        self.normalised(self.before(), self.lengths.previous)
    }

    /// C.
    fn current(&self) -> &[u64] {
        &self.polynomials.0[0][0]
    }

    /// B.
    fn before(&self) -> &[u64] {
        &self.polynomials.0[1][0]
    }

    fn normalised(&self, polynomial: &[u64], length: usize) -> Vec<u64> {
        let lowest = polynomial.iter().take_while(|&&coefficient| coefficient == 0).count();
        recurrence(self.prime, &polynomial[lowest..], length).expect("neither polynomial is zero")
    }

    fn convolver<'a>(&self, tables: &'a mut Option<Convolver>, length: usize) -> &'a Convolver {
        tables.take_if(|convolver| convolver.max_size() < length);
        tables.get_or_insert_with(|| Convolver::for_prime(self.kernel, self.prime, length))
    }

    /// Passes over the terms that C predicts, each of which only multiplies B by x.
    fn skip_explained(&mut self, terms: &[u64], tables: &mut Option<Convolver>) {
        let current = Matrix([[self.current().to_vec()]]);
        let convolver = self.convolver(tables, 2 * current.length());
        let spectra = current.transform(convolver, Convolver::size_for(2 * current.length()));
        let [residual] = spectra.middle_product(convolver, [terms], self.position);
        let explained = residual.iter().take_while(|&&discrepancy| discrepancy == 0).count();
        let [_, [before]] = &mut self.polynomials.0;
        before.splice(..0, std::iter::repeat_n(0, explained));
        self.position += explained;
    }

    /// Takes in all the new terms as one run.
    fn take_run(&mut self, terms: &[u64], tables: &mut Option<Convolver>) {
        let length = self.polynomials.length();
        let steps = terms.len() - self.position;
        let convolver = self.convolver(tables, length + steps);
        let size = Convolver::size_for(length + steps.div_ceil(2));
        let spectra = self.polynomials.transform(convolver, size);
        let mut residuals = spectra.middle_product(convolver, [terms], self.position);
        if self.lengths.current == 0 {
            // No recurrence has failed yet; by convention B failed by 1 just before the first term.
            residuals[1][0] = 1;
        }
        let mut leaf = |residuals: [&[u64]; 2]| {
            let position = self.position;
            self.position += residuals[0].len();
            self.moduli.run(leaf::Leaf { residuals, position, lengths: &mut self.lengths })
        };
        let run =
            halving::solve(convolver, [&residuals[0], &residuals[1]], self.crossover, &mut leaf);
        self.polynomials = run.times(convolver, &self.polynomials, spectra);
    }
}

/// 1 − Σ c_j·xʲ, from c₁ to c_L.
pub fn denominator(coefficients: &[u64], prime: Prime) -> Vec<u64> {
    [1].into_iter().chain(coefficients.iter().map(|&c| prime.neg(c))).collect()
}

/// c₁ to c_`length` of a multiple of 1 − Σ c_j·xʲ, unless its constant term is zero.
fn recurrence(prime: Prime, polynomial: &[u64], length: usize) -> Option<Vec<u64>> {
    let (&constant, rest) = polynomial.split_first()?;
    let scale = prime.neg(prime.inverse(constant)?);
    let mut coefficients: Vec<u64> = rest.iter().map(|&c| prime.mul(c, scale)).collect();
    coefficients.resize(length, 0);
    Some(coefficients)
}
