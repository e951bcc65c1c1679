//! The null space of Hankel matrices of growing width, by Bareiss's fraction-free elimination.

use dashu_int::IBig;
use linrec_context::{Context, Interruption, Stage, Stop};
use linrec_integer::{Fractions, big, cleared};
use linrec_modular::primes;
use linrec_verify::{Examiner, Finding, Fit};
use num_bigint::BigInt;
use rayon::prelude::*;

use crate::{Limit, MethodError, dixon};

/// The entries grow to this many times the terms' size, and there are a third of its cube to compute.
pub const MAX_COMPLEXITY: usize = 150;

/// Exact throughout: no prime has a part in the answer.
pub fn fit(examiner: Examiner<'_>, context: &Context) -> Result<Fit, MethodError> {
    let terms = cleared(examiner.terms);
    refuse_early(&terms, context)?;
    let mut matrix = Matrix {
        terms: terms.iter().map(big::to_signed_dashu).collect(),
        rows: Vec::new(),
        order: Vec::new(),
        pivots: 0,
    };
    let mut length = 0;
    loop {
        if let Some(fit) = examiner.settled_by(length) {
            return Ok(fit);
        }
        within_limit(length)?;
        while matrix.rows.len() <= length {
            context
                .monitor
                .update(Stage::Solving, |progress| progress.steps = matrix.rows.len() as u64)?;
            matrix.grow();
        }
        matrix.eliminate(length, &context.monitor.stop)?;
        // The corner is the next determinant. If it is zero, the last column depends on the others.
        if 2 * length < terms.len() && !matrix.rows[length][length].is_zero() {
            length += 1;
            continue;
        }
        let Fractions { numerators, denominator } = matrix.null_vector();
        match examiner.examine(&numerators, &denominator, context)? {
            Finding::Settled(fit) => return Ok(fit),
            Finding::Longer(longer) => length = longer,
            Finding::Wrong => unreachable!("a null vector fits the rows of its matrix"),
        }
    }
}

fn within_limit(length: usize) -> Result<(), MethodError> {
    if length > MAX_COMPLEXITY {
        return Err(MethodError::TooLarge(Limit::Complexity(length)));
    }
    Ok(())
}

/// A rank modulo a prime shows in a moment what the elimination would find after minutes.
fn refuse_early(terms: &[BigInt], context: &Context) -> Result<(), MethodError> {
    let prime = primes().next().ok_or(Interruption::OutOfPrimes)?;
    // Twice the limit shows a complexity beyond it, unless its first jump comes later still.
    let width = 2 * MAX_COMPLEXITY;
    let residues: Vec<u64> =
        terms.iter().take(2 * width).map(|term| big::residue(term, *prime)).collect();
    within_limit(dixon::order(&residues, prime, width, context)?)
}

/// A square Hankel matrix after some steps of elimination. Each row keeps, left of its pivot, the
/// entries that those steps cancelled, so that a new column can go through the same steps.
struct Matrix {
    terms: Vec<IBig>,
    rows: Vec<Vec<IBig>>,
    /// Which row of the Hankel matrix each row was.
    order: Vec<usize>,
    pivots: usize,
}

impl Matrix {
    fn term(&self, index: usize) -> IBig {
        self.terms.get(index).cloned().unwrap_or_default()
    }

    /// The determinant of the first `size` pivots' square.
    fn minor(&self, size: usize) -> &IBig {
        static ONE: IBig = IBig::ONE;
        size.checked_sub(1).map_or(&ONE, |last| &self.rows[last][last])
    }

    /// Bareiss's step on one entry, with the entries in its row and column beside the pivot.
    fn cancel(&self, step: usize, entry: &mut IBig, in_row: &IBig, in_column: &IBig) {
        *entry = (self.minor(step + 1) * &*entry - in_row * in_column) / self.minor(step);
    }

    /// Adds a column and a row.
    fn grow(&mut self) {
        let size = self.rows.len();
        let mut column: Vec<IBig> = self.order.iter().map(|row| self.term(row + size)).collect();
        for step in 0..self.pivots {
            let (known, below) = column.split_at_mut(step + 1);
            below
                .par_iter_mut()
                .zip(&self.rows[step + 1..])
                .for_each(|(entry, row)| self.cancel(step, entry, &row[step], &known[step]));
        }
        self.rows.iter_mut().zip(column).for_each(|(row, entry)| row.push(entry));
        let mut row: Vec<IBig> = (size..=2 * size).map(|index| self.term(index)).collect();
        (0..self.pivots).for_each(|step| self.cancel_row(step, &mut row));
        self.rows.push(row);
        self.order.push(size);
    }

    fn cancel_row(&self, step: usize, row: &mut [IBig]) {
        let (known, rest) = row.split_at_mut(step + 1);
        rest.par_iter_mut()
            .zip(&self.rows[step][step + 1..])
            .for_each(|(entry, above)| self.cancel(step, entry, &known[step], above));
    }

    /// Eliminates the leading square of a normal size.
    fn eliminate(&mut self, size: usize, stop: &Stop) -> Result<(), Interruption> {
        for step in self.pivots..size {
            stop.proceed()?;
            let pivot = (step..size)
                .find(|&row| !self.rows[row][step].is_zero())
                .expect("the square is invertible");
            self.rows.swap(step, pivot);
            self.order.swap(step, pivot);
            let mut below = self.rows.split_off(step + 1);
            below.par_iter_mut().for_each(|row| self.cancel_row(step, row));
            self.rows.append(&mut below);
        }
        self.pivots = size;
        Ok(())
    }

    /// c₁ to c_K over a common denominator: column K as a combination of those before it.
    fn null_vector(&self) -> Fractions {
        let size = self.pivots;
        let mut numerators = Vec::<IBig>::new();
        for (index, row) in self.rows[..size].iter().enumerate().rev() {
            let known: IBig = row[index + 1..size]
                .par_iter()
                .rev()
                .zip(&numerators)
                .map(|(entry, numerator)| entry * numerator)
                .sum();
            numerators.push((self.minor(size) * &row[size] - known) / &row[index]);
        }
        // The determinant is far larger than the true denominator, and would slow the check.
        Fractions::reduced(numerators, self.minor(size).clone())
    }
}
