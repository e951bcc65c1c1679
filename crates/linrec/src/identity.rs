//! What makes two inputs the same, for checkpoints and stored results.
//!
//! Stored files hold these fingerprints, so how they are made must never change.

use linrec_context::Fingerprint;

use crate::{Family, Sequence};

/// An input that [`Solver::fingerprint`](crate::Solver::fingerprint) takes: a [`Sequence`], a
/// [`Family`], a [`Strip`](crate::Strip), a [`Member`](crate::Member) or a [`TransferMatrix`](crate::TransferMatrix).
pub trait Identify: Sealed {}

impl<T: Sealed> Identify for T {}

pub trait Sealed {
    /// The fingerprint, and a few words for a person.
    fn identity(&self) -> (Fingerprint, String);
}

impl Sealed for Sequence {
    fn identity(&self) -> (Fingerprint, String) {
        let fingerprint = Fingerprint::of(|add| {
            for term in self.terms() {
                term.numerator().identify(add);
                match term.denominator() {
                    Some(denominator) => denominator.identify(add),
                    None => add(&[]),
                }
            }
        });
        (fingerprint, format!("a sequence of {} terms", self.terms().len()))
    }
}

impl Sealed for Family {
    fn identity(&self) -> (Fingerprint, String) {
        (Fingerprint::of_text(&self.to_string()), self.to_string())
    }
}
