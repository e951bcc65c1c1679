//! What each run shows by itself.

use std::sync::OnceLock;

use linrec_massey::{Lengths, Massey, denominator};
use linrec_modular::{Convolver, Filter, Kernel, Prime};
use linrec_multimodular::{Image, Rank};

use super::run::Run;

/// A run that starts late is continued backwards by at most this many terms times its own, so that
/// it costs about as much as another. One that starts later still only checks the result.
const GAP_PER_TERM: usize = 2;

/// A run, and its own shortest recurrence once that is needed.
pub(super) struct Witness<'a> {
    pub(super) run: &'a Run,
    /// The offset of the result. A run that starts earlier only checks it.
    origin: i64,
    kernel: Kernel,
    finding: OnceLock<Finding>,
}

pub(super) struct Finding {
    pub(super) lengths: Lengths,
    /// Whether the recurrence has spare terms.
    pub(super) is_confirmed: bool,
    /// If the recurrence is unique: its L coefficients, then the L of the numerator from the
    /// origin on. The rank is L.
    pub(super) image: Option<Image>,
}

impl Finding {
    /// L, if there is an image.
    pub(super) fn rank(&self) -> Option<usize> {
        Some(self.image.as_ref()?.rank.length())
    }

    pub(super) fn confirmed_rank(&self) -> Option<usize> {
        self.rank().filter(|_| self.is_confirmed)
    }
}

impl<'a> Witness<'a> {
    pub(super) fn new(run: &'a Run, origin: i64, kernel: Kernel) -> Self {
        Self { run, origin, kernel, finding: OnceLock::new() }
    }

    pub(super) fn terms(&self) -> usize {
        self.run.residues.len()
    }

    pub(super) fn starts_at_origin(&self) -> bool {
        self.run.offset == self.origin
    }

    /// The image, if it has been computed.
    pub(super) fn known_image(&self) -> Option<&Image> {
        self.finding.get()?.image.as_ref()
    }

    pub(super) fn finding(&self) -> &Finding {
        self.finding.get_or_init(|| {
            let mut massey = Massey::new(self.kernel, self.run.prime);
            massey.advance(&self.run.residues);
            let lengths = massey.lengths();
            let is_unique = 2 * lengths.current <= self.terms();
            let image = if is_unique { self.image(massey.coefficients()) } else { None };
            Finding { lengths, is_confirmed: 2 * lengths.current < self.terms(), image }
        })
    }

    /// Going backwards assumes that the start is not exceptional. If it is, the runs that hold it
    /// have a greater rank, and this one counts as unlucky.
    fn image(&self, coefficients: Vec<u64>) -> Option<Image> {
        let prime = self.run.prime;
        let length = coefficients.len();
        let gap = usize::try_from(self.run.offset - self.origin).ok();
        let gap = gap.filter(|&gap| gap <= GAP_PER_TERM * self.terms())?;
        let denominator = denominator(&coefficients, prime);
        let mut terms = &self.run.residues;
        let earlier;
        if gap > 0 {
            let convolver = Convolver::for_prime(self.kernel, prime, 2 * (length + gap));
            earlier =
                earlier_start(&convolver, prime, &denominator, terms[..length].to_vec(), gap)?;
            terms = &earlier;
        }
        let numerator = numerator(&denominator, terms, prime, self.kernel);
        let numerator = numerator.expect("Berlekamp–Massey fits every term");
        let residues = [coefficients, numerator].concat();
        Some(Image { prime, rank: Rank::of_length(length), residues })
    }
}

/// The first L coefficients of a denominator times the terms, if all later ones are zero: that is,
/// if the recurrence fits the terms.
pub(super) fn numerator(
    denominator: &[u64],
    terms: &[u64],
    prime: Prime,
    kernel: Kernel,
) -> Option<Vec<u64>> {
    let length = denominator.len() - 1;
    let padded = [&vec![0; length], terms].concat();
    let mut product = Filter::new(kernel, prime, denominator).apply(&padded);
    let fits = product.drain(length.min(terms.len())..).all(|sum| sum == 0);
    fits.then_some(product)
}

/// The L terms that begin `gap` places before these L. Read backwards, terms obey the reversed
/// denominator, unless its last coefficient is zero.
fn earlier_start(
    convolver: &Convolver,
    prime: Prime,
    denominator: &[u64],
    mut start: Vec<u64>,
    gap: usize,
) -> Option<Vec<u64>> {
    let length = start.len();
    let scale = prime.inverse(denominator[length])?;
    let reversed: Vec<u64> = denominator.iter().rev().map(|&q| prime.mul(q, scale)).collect();
    start.reverse();
    let numerator = convolver.multiply_low(&start, &reversed, length);
    let backwards = convolver.series(&numerator, &reversed, length + gap);
    Some(backwards.into_iter().rev().take(length).collect())
}
