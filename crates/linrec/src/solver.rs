//! The settings of a search, and its entry points.

use std::sync::Arc;

use linrec_context::{Context, ProgressCallback};
use linrec_modular::Prime;

use crate::{
    Canceller, Error, Family, Kernel, MatrixTerms, Progress, Recurrence, Sequence, Solution,
    TransferMatrix, Verdict, fit, verify,
};

/// Finds and checks recurrences.
///
/// ```
/// use linrec::{Canceller, Sequence, Solver};
///
/// let canceller = Canceller::new(); // `canceller.cancel()` on any thread stops the search
/// let solver = Solver::new()
///     .threads(2)
///     .on_progress(|progress| eprintln!("{}: {} primes", progress.stage, progress.primes))
///     .canceller(canceller.clone());
///
/// let terms: Result<Vec<linrec::Number>, _> = "9 6 4 8/3 16/9".split(' ').map(str::parse).collect();
/// let solution = solver.find(&Sequence::new(terms?).with_offset(1)?)?;
/// assert_eq!(solution.recurrence().coefficients()[0].to_string(), "2/3");
/// assert_eq!(solution.recurrence().valid_from(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Solver {
    modulus: Option<u64>,
    allow_unconfirmed: bool,
    threads: Option<usize>,
    kernel: Option<Kernel>,
    callback: Option<ProgressCallback>,
    canceller: Canceller,
}

impl Solver {
    /// Exact arithmetic, confirmed recurrences only, on rayon's global pool.
    pub fn new() -> Self {
        Self::default()
    }

    /// Finds the recurrence of the residues modulo a prime.
    pub fn modulus(self, prime: u64) -> Self {
        Self { modulus: Some(prime), ..self }
    }

    /// Returns a shortest recurrence even if no spare term supports it.
    ///
    /// For terms that obey no short recurrence its coefficients are enormous, and slow to find.
    pub fn allow_unconfirmed(self, allow: bool) -> Self {
        Self { allow_unconfirmed: allow, ..self }
    }

    /// Runs on a pool of its own with this many threads; 0 means one for each core.
    pub fn threads(self, count: usize) -> Self {
        Self { threads: Some(count), ..self }
    }

    /// Uses this instruction set, whatever `LINREC_KERNEL` says.
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel: Some(kernel), ..self }
    }

    /// Calls back as the work goes on, from any thread. The callback should return quickly.
    pub fn on_progress(self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { callback: Some(Arc::new(callback)), ..self }
    }

    /// Stops with [`Error::Cancelled`] soon after this canceller is used.
    pub fn canceller(self, canceller: Canceller) -> Self {
        Self { canceller, ..self }
    }

    /// The minimal recurrence of a sequence, checked exactly on every term.
    ///
    /// For n terms of S words in all, and coefficients of up to W words, time is
    /// O(W·(S + n·log² n)), and memory O(n·W) beside the terms.
    pub fn find(&self, sequence: &Sequence) -> Result<Solution, Error> {
        fit::find(sequence, self.prime()?, self.allow_unconfirmed, &self.context()?)
    }

    /// Checks a recurrence's start, and then the recurrence, against every term.
    ///
    /// The check is exact and deterministic, and under the recurrence's own modulus if it has one.
    /// It costs about as much as [`Self::find`].
    pub fn verify(&self, recurrence: &Recurrence, sequence: &Sequence) -> Result<Verdict, Error> {
        verify::verify(recurrence, sequence, &self.context()?)
    }

    /// The transfer matrix of a family's member, with symmetric and equivalent states merged.
    ///
    /// Time and memory grow exponentially with the width. One that cannot fit is refused at once.
    pub fn build(&self, family: Family) -> Result<TransferMatrix, Error> {
        TransferMatrix::of_family(family, &self.context()?)
    }

    /// The minimal recurrence of a transfer matrix's sequence, proved for every index.
    ///
    /// For order L and coefficients of up to W bits, it takes about 3·L·W/400 products of the
    /// matrix and a vector, and memory for W bits a state. No large term is ever built.
    pub fn prove(&self, matrix: &TransferMatrix) -> Result<Solution, Error> {
        matrix.prove(self.prime()?, &self.context()?)
    }

    /// The terms of a transfer matrix's sequence, or their residues, one product each.
    pub fn terms<'a>(&self, matrix: &'a TransferMatrix) -> Result<MatrixTerms<'a>, Error> {
        Ok(matrix.terms(self.prime()?, self.context()?))
    }

    fn prime(&self) -> Result<Option<Prime>, Error> {
        self.modulus
            .map(|value| Prime::new(value).ok_or(Error::CompositeModulus(value)))
            .transpose()
    }

    fn context(&self) -> Result<Context, Error> {
        let kernel = self.kernel.map_or_else(Kernel::detect, Ok)?;
        let context = Context::new(kernel, self.threads)
            .map_err(|error| Error::Threads(error.to_string()))?;
        Ok(context.with_callback(self.callback.clone()).with_canceller(self.canceller.clone()))
    }
}
