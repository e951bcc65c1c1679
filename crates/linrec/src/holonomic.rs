//! Recurrences with polynomial coefficients.

use linrec_holonomic::{Finding, Options, Shortfall, guess, guess_modulo, spare_needed};
use linrec_modular::{Prime, drawn_primes};
use num_traits::Zero;

use crate::identity::Sealed;
use crate::sequence::checked_offset;
use crate::{Answer, BigInt, Error, Number, Reason, Sequence, Solver, Status, is_prime};

/// A sequence given by Σ pᵢ(n)·a(n − i) = 0 for n ≥ `valid_from`, and by its first terms.
///
/// ```
/// use linrec::{Sequence, Solver};
///
/// let catalan = Sequence::new([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862]);
/// let found = Solver::new().holonomic(&catalan, None, None)?;
/// // (1 + n)·a(n) + (2 − 4n)·a(n − 1) = 0
/// assert_eq!(format!("{:?}", found.polynomials), "[[1, 1], [2, -4]]");
/// # Ok::<(), linrec::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Holonomic {
    /// p₀ to p_r, each ascending in n. The integers share no factor, and p₀'s leading one is positive.
    pub polynomials: Vec<Vec<BigInt>>,
    /// The terms before `valid_from`, and on to the last known one at which p₀ is zero.
    pub initial_terms: Vec<Number>,
    /// The index of the first term.
    pub offset: i64,
    /// The first index at which the equation holds.
    pub valid_from: i64,
    /// The prime that it holds modulo, if it is not exact.
    pub modulus: Option<u64>,
    /// If it was found from terms: the equations beyond those that determine it.
    pub spare_equations: Option<usize>,
    /// The status of a stored recurrence, if it does not follow from the spare equations.
    pub(crate) stated_status: Option<Status>,
}

impl Holonomic {
    /// An exact recurrence that holds after its initial terms.
    pub fn new(
        polynomials: Vec<Vec<BigInt>>,
        initial_terms: Vec<Number>,
        offset: i64,
    ) -> Result<Self, Error> {
        let valid_from = checked_offset(offset)? + initial_terms.len() as i64;
        let recurrence = Self {
            polynomials,
            initial_terms,
            offset,
            valid_from,
            modulus: None,
            spare_equations: None,
            stated_status: None,
        };
        recurrence.validate().map(|()| recurrence)
    }

    /// Confirmed or unconfirmed, by its spare equations. One that was simply given has no status.
    pub fn status(&self) -> Option<Status> {
        let needed = spare_needed(self.modulus.and_then(Prime::new));
        let earned = |spare| if spare >= needed { Status::Confirmed } else { Status::Unconfirmed };
        self.stated_status.or(self.spare_equations.map(earned))
    }

    /// How many terms back it reaches.
    pub fn order(&self) -> usize {
        self.polynomials.len().saturating_sub(1)
    }

    /// The highest power of n.
    pub fn degree(&self) -> usize {
        self.polynomials.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
    }

    /// The indices of stored terms at which every polynomial is zero. The equation says nothing
    /// there, so a wrong term or a jump can hide behind such an index.
    pub fn exempt_indices(&self) -> impl Iterator<Item = i64> {
        let is_zero = |value: BigInt| match self.modulus {
            Some(prime) => (value % prime).is_zero(),
            None => value.is_zero(),
        };
        let stored = self.valid_from..self.offset.saturating_add(self.initial_terms.len() as i64);
        stored.filter(move |&n| self.polynomials.iter().all(|p| is_zero(value_at(p, n))))
    }

    /// Fails if the fields define no sequence.
    pub fn validate(&self) -> Result<(), Error> {
        if self.initial_terms.len() < self.order() {
            return Err(Error::TooFewInitialTerms {
                order: self.order(),
                initial_terms: self.initial_terms.len(),
            });
        }
        if let Some(modulus) = self.modulus.filter(|&modulus| !is_prime(modulus)) {
            return Err(Error::CompositeModulus(modulus));
        }
        let starts_in_time =
            self.valid_from <= checked_offset(self.offset)? + self.initial_terms.len() as i64;
        if starts_in_time
            && self.polynomials.first().is_some_and(|first| !first.iter().all(Zero::is_zero))
        {
            return Ok(());
        }
        Err(Error::Evaluation(
            "the first polynomial is zero, or the initial terms end before the recurrence starts"
                .to_owned(),
        ))
    }
}

fn value_at(polynomial: &[BigInt], n: i64) -> BigInt {
    polynomial.iter().rfold(BigInt::ZERO, |value, coefficient| value * n + coefficient)
}

impl Solver {
    /// The recurrence with polynomial coefficients of least order, and for it least degree, checked
    /// exactly on every term. Without bounds, it searches the shapes that the terms can support.
    /// With [`Self::allow_unconfirmed`], one spare equation will do if no recurrence is confirmed.
    ///
    /// For N terms, the search takes O(r·N²) word operations for each order r.
    pub fn holonomic(
        &self,
        sequence: &Sequence,
        max_order: Option<usize>,
        max_degree: Option<usize>,
    ) -> Result<Holonomic, Error> {
        match self.search_holonomic(sequence, max_order, max_degree)? {
            Answer::Holonomic(recurrence) => Ok(recurrence),
            Answer::None(none) => Err(Error::NoHolonomic(none.to_string())),
            _ => unreachable!("an answer has the kind of its search"),
        }
    }

    pub(crate) fn search_holonomic(
        &self,
        sequence: &Sequence,
        max_order: Option<usize>,
        max_degree: Option<usize>,
    ) -> Result<Answer, Error> {
        let prime = self.prime()?;
        let offset = sequence.offset();
        let options = Options { max_order, max_degree, allow_unconfirmed: self.allow_unconfirmed };
        self.run(sequence, |context| {
            let residues = prime.map(|prime| sequence.residues(*prime, context)).transpose()?;
            let found = match prime.zip(residues.as_deref()) {
                Some((prime, residues)) => guess_modulo(residues, offset, prime, options, context)?,
                None => {
                    let primes = drawn_primes(format!("{} {offset}", sequence.identity().0));
                    guess(sequence.terms(), offset, options, primes, context)?
                }
            };
            let found = match found {
                Finding::Found(guess) => guess,
                Finding::None(shortfall) => return Ok(self.none(reason(shortfall))),
            };
            let stored = found.evidence.stored;
            let initial_terms = match &residues {
                Some(residues) => {
                    residues[..stored].iter().map(|&residue| residue.into()).collect()
                }
                None => sequence.terms()[..stored].to_vec(),
            };
            Ok(Answer::Holonomic(Holonomic {
                polynomials: found.polynomials,
                initial_terms,
                offset,
                valid_from: sequence.index(found.evidence.first),
                modulus: self.modulus,
                spare_equations: found.evidence.spare.try_into().ok(),
                stated_status: None,
            }))
        })
    }
}

fn reason(shortfall: Shortfall) -> Reason {
    let Shortfall { terms, max_order, max_degree, spare_needed, ends_in_zeros } = shortfall;
    Reason::NoShapeFits { terms, max_order, max_degree, spare_needed, ends_in_zeros }
}
