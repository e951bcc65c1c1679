//! From a matrix to a generating function that holds for every index.
//!
//! Let a(k) = uᵀ·Tᵏ·v, and let Q have coefficients q₀ to q_L. Horner's rule w_j = T·w_(j−1) + q_j·v
//! gives uᵀ·w_j = Σ q_i·a(j − i), the coefficient of xʲ in Q·Σ a(k)·xᵏ. The later coefficients are
//! uᵀ·Tᵏ·w_L. So if w_L = 0, they all vanish, and Σ a(k)·xᵏ = P/Q with P = Σ (uᵀ·w_j)·xʲ.

mod exact;
mod modular;
mod sum;
mod trail;

pub use exact::Exact;
use linrec_context::{Fingerprint, Interruption, Monitor, Payload, Records, Stage};
pub use modular::Modular;
pub use sum::{fractions_modulo, is_sum, is_sum_modulo};
pub use trail::{Hint, Layer, Outputs, Plan, Trail};

/// The vector w of Horner's rule, in some arithmetic. It starts at zero.
pub trait Horner: Sized {
    /// An integer or a residue.
    type Number;

    /// w ← T·w + q·v, for at least the first of these q. Returns uᵀ·w after each step that it takes.
    fn advance(&mut self, coefficients: &[Self::Number]) -> Vec<Self::Number>;

    /// Whether w = 0.
    fn is_zero(&self) -> bool;

    /// In proportion to the time of a step.
    fn cost(q: &Self::Number) -> u64;

    /// Names the record, so that a saved proof belongs to one denominator.
    fn fingerprint(denominator: &[Self::Number]) -> Fingerprint;

    /// The record of this vector and the outputs that led to it.
    fn encode(&self, outputs: &[Self::Number]) -> Payload;

    /// Takes a record's vector in place of zero, and returns its outputs. It changes nothing if
    /// the record is malformed, or has more outputs than `most`.
    fn restore(&mut self, record: Payload, most: usize) -> Option<Vec<Self::Number>>;
}

/// What Horner's rule shows of a denominator.
pub enum Proof<W: Horner> {
    /// It annihilates v, so the generating function has this numerator over it.
    Holds {
        /// P, with as many coefficients as Q.
        numerator: Vec<W::Number>,
    },
    /// It does not.
    Leaves {
        /// w_L, whose own denominator has the factors that are missing.
        remainder: W,
    },
}

/// Runs Horner's rule from a zero vector. It takes a product with the matrix for each coefficient.
pub fn prove<W: Horner>(
    zero: W,
    denominator: &[W::Number],
    records: &Records,
    monitor: &Monitor,
) -> Result<Proof<W>, Interruption> {
    let record = record_of::<W>(denominator, records);
    let mut state = State::resume(zero, denominator.len(), &record);
    let rest = &denominator[state.numerator.len()..];
    monitor.report(Stage::Proving, 0, Some(rest.iter().map(W::cost).sum()))?;
    let mut saver = record.saver();
    while state.numerator.len() < denominator.len() {
        let report = state.advance(denominator, monitor);
        saver.after_step(report, || state.encode())?;
    }
    if !rest.is_empty() {
        record.save(|| state.encode());
    }
    Ok(state.conclusion())
}

fn record_of<W: Horner>(denominator: &[W::Number], records: &Records) -> Records {
    records.within(|| format!("proof-{:.16}", W::fingerprint(denominator)))
}

/// The rule after step j.
struct State<W: Horner> {
    /// w_j.
    vector: W,
    /// uᵀ·w₀ to uᵀ·w_j.
    numerator: Vec<W::Number>,
}

impl<W: Horner> State<W> {
    /// Takes some steps, and reports each.
    fn advance(
        &mut self,
        denominator: &[W::Number],
        monitor: &Monitor,
    ) -> Result<(), Interruption> {
        let first = self.numerator.len();
        self.numerator.extend(self.vector.advance(&denominator[first..]));
        (first..self.numerator.len()).try_for_each(|step| {
            monitor.update(Stage::Proving, |progress| {
                progress.steps = step as u64 + 1;
                progress.done += W::cost(&denominator[step]);
            })
        })
    }

    fn conclusion(self) -> Proof<W> {
        if self.vector.is_zero() {
            Proof::Holds { numerator: self.numerator }
        } else {
            Proof::Leaves { remainder: self.vector }
        }
    }

    fn resume(mut vector: W, steps: usize, record: &Records) -> Self {
        let numerator = record.load(|saved| vector.restore(saved, steps)).unwrap_or_default();
        Self { vector, numerator }
    }

    fn encode(&self) -> Payload {
        self.vector.encode(&self.numerator)
    }
}
