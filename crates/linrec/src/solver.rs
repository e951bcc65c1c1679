//! The settings of a search, and its entry points.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use linrec_context::{
    Budget, CheckpointOptions, Context, Fingerprint, Monitor, ProgressCallback, Stop,
    WarningCallback,
};
use linrec_modular::Prime;

use linrec_verify::Examiner;

use crate::method::TrialCallback;
use crate::{
    Canceller, Error, Family, Identify, Kernel, Lattice, MatrixTerms, Method, Progress, Recurrence,
    Sequence, Shard, Solution, Strip, TransferMatrix, Trial, Verdict, fit, verify,
};

/// Leaves time for a slow step and a slow disk within a minute.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(20);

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
    pub(crate) modulus: Option<u64>,
    pub(crate) allow_unconfirmed: bool,
    method: Method,
    on_trial: Option<TrialCallback>,
    threads: Option<usize>,
    kernel: Option<Kernel>,
    callback: Option<ProgressCallback>,
    canceller: Canceller,
    max_memory: Option<u64>,
    checkpoint: Option<PathBuf>,
    checkpoint_interval: Option<Duration>,
    warn: Option<WarningCallback>,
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
    /// [`Self::holonomic`] then takes one spare equation, if it can confirm nothing.
    /// [`Self::prove`] and [`Self::relations`] ignore it: they have no unconfirmed results.
    pub fn allow_unconfirmed(self, allow: bool) -> Self {
        Self { allow_unconfirmed: allow, ..self }
    }

    /// The algorithm of [`Self::find`]. Only the default one takes a modulus or a checkpoint.
    ///
    /// [`Self::build`] and [`Self::prove`] refuse any other. [`Self::holonomic`] and
    /// [`Self::relations`] ignore it, except that they too refuse it with a checkpoint.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Calls back with each prime that [`Method::Euclid`] tries. Nothing else calls it.
    pub fn on_trial(self, callback: impl Fn(&Trial) + Send + Sync + 'static) -> Self {
        Self { on_trial: Some(Arc::new(callback)), ..self }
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

    /// Keeps within about this many bytes, by taking fewer primes at once, and fails early with
    /// [`Error::TooLarge`] where that is not enough. The default is what the machine and the
    /// process's control group allow.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Saves the work in a folder, and resumes from what is there. Cancelling saves too.
    ///
    /// The folder belongs to one input and modulus. Several processes may use it at once.
    pub fn checkpoint(self, folder: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(folder.into()), ..self }
    }

    /// The time between saves inside one long batch or proof: 20 seconds by default.
    pub fn checkpoint_interval(self, interval: Duration) -> Self {
        Self { checkpoint_interval: Some(interval), ..self }
    }

    /// Calls back, from any thread, about trouble that the work survives: a damaged record.
    pub fn on_warning(self, callback: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { warn: Some(Arc::new(callback)), ..self }
    }

    /// A hash, in hexadecimal, of an input and this solver's modulus, to tell whether a stored
    /// result answers the same question. The offset is no part of it.
    pub fn fingerprint(&self, input: &impl Identify) -> String {
        self.identity(input).0.to_string()
    }

    /// The minimal recurrence of a sequence, checked exactly on every term.
    ///
    /// For n terms of S words in all, and coefficients of up to W words, time is
    /// O(W·(S + n·log² n)), and memory O(n·W) beside the terms.
    pub fn find(&self, sequence: &Sequence) -> Result<Solution, Error> {
        let prime = self.prime()?;
        if prime.is_some() {
            self.require_multimodular("a modulus")?;
        }
        self.run(sequence, |context| {
            fit::find(sequence, prime, self.allow_unconfirmed, context, |examiner| {
                self.method.fit(examiner, self.on_trial.as_ref(), context)
            })
        })
    }

    /// Computes one shard's primes of [`Self::find`] into the checkpoint folder.
    pub fn find_shard(&self, sequence: &Sequence, shard: Shard) -> Result<(), Error> {
        self.allow_shards()?;
        let examiner =
            Examiner { terms: sequence.terms(), allow_unconfirmed: self.allow_unconfirmed };
        self.run(sequence, |context| Ok(fit::find_shard(examiner, shard, context)?))
    }

    /// Checks a recurrence's start, and then the recurrence, against every term.
    ///
    /// The check is exact and deterministic, and under the recurrence's own modulus if it has one.
    /// It costs about as much as [`Self::find`].
    pub fn verify(&self, recurrence: &Recurrence, sequence: &Sequence) -> Result<Verdict, Error> {
        verify::verify(self, recurrence, sequence)
    }

    /// The transfer matrix of a family's member, with symmetric and equivalent states merged.
    ///
    /// Time and memory grow exponentially with the width. One that cannot fit is refused at once.
    pub fn build(&self, family: Family) -> Result<TransferMatrix, Error> {
        self.prime()?;
        self.require_multimodular("a transfer matrix")?;
        family
            .definition
            .check_size(family.width(), &self.context()?.memory)
            .map_err(|error| Error::from(error).about(family))?;
        self.run(&family, |context| TransferMatrix::of_family(family, context))
    }

    /// The same for a strip. Nothing predicts its size, so memory is counted as states are found,
    /// and [`Error::TooLarge`] says how many were.
    pub fn build_strip(&self, strip: &Strip) -> Result<TransferMatrix, Error> {
        self.prime()?;
        self.require_multimodular("a transfer matrix")?;
        let build = |context: &Context| {
            TransferMatrix::of_strip(strip, context).map_err(|error| reached(error, context))
        };
        self.run(strip, build).map_err(|error| error.about(strip))
    }

    /// The same for an automaton of your own: `examples/tilings.rs` has one.
    pub fn build_lattice(&self, lattice: &impl Lattice) -> Result<TransferMatrix, Error> {
        let context = self.context()?;
        TransferMatrix::of_lattice(lattice, &context).map_err(|error| reached(error, &context))
    }

    /// The minimal recurrence of a transfer matrix's sequence, proved for every index.
    ///
    /// For order L and coefficients of up to W bits, it takes about 3·L·W/400 products of the
    /// matrix and a vector, and memory for W bits a state. No large term is ever built.
    pub fn prove(&self, matrix: &TransferMatrix) -> Result<Solution, Error> {
        let prime = self.prime()?;
        self.require_multimodular("a transfer matrix")?;
        self.run(matrix, |context| matrix.prove(prime, context))
    }

    /// Computes one shard's primes of [`Self::prove`] into the checkpoint folder, and its share of
    /// the proof if the folder then holds primes enough. So once all shards have ended, run each
    /// again.
    pub fn prove_shard(&self, matrix: &TransferMatrix, shard: Shard) -> Result<(), Error> {
        self.allow_shards()?;
        self.run(matrix, |context| matrix.prove_shard(shard, context))
    }

    /// The terms of a transfer matrix's sequence, or their residues, one product each.
    pub fn terms<'a>(&self, matrix: &'a TransferMatrix) -> Result<MatrixTerms<'a>, Error> {
        matrix.terms(self.prime()?, self.context()?)
    }

    fn require_multimodular(&self, feature: &str) -> Result<(), Error> {
        if self.method == Method::Multimodular {
            Ok(())
        } else {
            Err(Error::Method(format!("only the multi-modular method takes {feature}")))
        }
    }

    fn allow_shards(&self) -> Result<(), Error> {
        match (&self.checkpoint, self.modulus) {
            (None, _) => Err(Error::Shard("a shard needs a checkpoint folder".to_owned())),
            (_, Some(_)) => Err(Error::Shard(
                "shards divide the primes, and under a modulus there is only one".to_owned(),
            )),
            _ => Ok(()),
        }
    }

    fn identity(&self, input: &impl Identify) -> (Fingerprint, String) {
        let (fingerprint, description) = input.identity();
        let Some(prime) = self.modulus else { return (fingerprint, description) };
        (
            Fingerprint::of(|add| add(&[&fingerprint.words()[..], &[prime]].concat())),
            format!("{description} modulo {prime}"),
        )
    }

    /// Runs work on an input, in its checkpoint folder if there is one.
    pub(crate) fn run<T>(
        &self,
        input: &impl Identify,
        work: impl FnOnce(&Context) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Some(folder) = self.checkpoint.clone() else { return work(&self.context()?) };
        self.require_multimodular("a checkpoint")?;
        let interval = self.checkpoint_interval.unwrap_or(CHECKPOINT_INTERVAL);
        let (fingerprint, description) = self.identity(input);
        self.context()?.with_checkpoint(
            CheckpointOptions { folder, interval, warn: self.warn.clone() },
            fingerprint,
            &description,
            work,
        )
    }

    pub(crate) fn prime(&self) -> Result<Option<Prime>, Error> {
        self.modulus
            .map(|value| Prime::new(value).ok_or(Error::CompositeModulus(value)))
            .transpose()
    }

    pub(crate) fn context(&self) -> Result<Context, Error> {
        let kernel = self.kernel.map_or_else(Kernel::detect, Ok)?;
        let context = Context::new(kernel, self.threads)
            .map_err(|error| Error::Threads(error.to_string()))?;
        Ok(Context {
            monitor: Monitor::new(self.callback.clone(), Stop::new(self.canceller.clone())),
            memory: Budget::new(self.max_memory, context.threads.count()),
            ..context
        })
    }
}

/// Adds to a refusal how far the search for states had come.
fn reached(error: Error, context: &Context) -> Error {
    error.about(format_args!("stopped after finding {} states", context.monitor.progress().states))
}
