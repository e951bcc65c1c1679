//! A recurrence with constant coefficients, as an answer.

use crate::{
    Agreement, BigInt, Caution, Error, Growth, Origin, Recurrence, Solution, Solver, Status,
};

/// Fewer spare terms than this are thin evidence.
const AMPLE_SPARE_TERMS: usize = 4;

/// A prime so large that a term other than zero is hardly ever a multiple of it.
const SCREENING_PRIME: u64 = (1 << 61) - 1;

/// A recurrence with constant coefficients and what is claimed of it: found, stored or given.
#[derive(Clone, Debug, Eq)]
#[non_exhaustive]
pub struct Constant {
    /// The recurrence.
    pub recurrence: Recurrence,
    /// Its status, unless it was simply given.
    pub status: Option<Status>,
    /// The count of terms that it was checked on.
    pub terms_checked: Option<usize>,
    /// How it grows. If set, the text and the JSON show it; it is not read back.
    pub growth: Option<Growth>,
    /// For a stable recurrence: the primes that it fits, and those that it does not.
    pub agreement: Option<Agreement>,
    pub(super) origin: Option<Origin>,
    /// Known from the search. For a stored result, the terms are computed again.
    pub(super) spare_terms_are_zero: Option<bool>,
    /// The count that the search combined. It is stored only as part of an origin.
    pub(super) primes: u64,
}

/// Notes on the search are left out, so that a result equals its stored form.
impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.recurrence == other.recurrence
            && self.status == other.status
            && self.terms_checked == other.terms_checked
            && self.growth == other.growth
            && self.agreement == other.agreement
            && self.origin == other.origin
    }
}

impl From<Recurrence> for Constant {
    fn from(recurrence: Recurrence) -> Self {
        Self {
            recurrence,
            status: None,
            terms_checked: None,
            growth: None,
            agreement: None,
            origin: None,
            spare_terms_are_zero: None,
            primes: 0,
        }
    }
}

impl From<Solution> for Constant {
    fn from(solution: Solution) -> Self {
        let are_zero = solution.caution == Some(Caution::SpareTermsAreZero);
        Self {
            status: Some(solution.status),
            terms_checked: solution.terms_checked,
            spare_terms_are_zero: (solution.status == Status::Confirmed).then_some(are_zero),
            primes: solution.primes,
            ..solution.recurrence.into()
        }
    }
}

impl Constant {
    /// The terms checked beyond twice the complexity: the evidence for the recurrence.
    pub fn spare_terms(&self) -> Option<i64> {
        let checked = i64::try_from(self.terms_checked?).ok()?;
        Some(checked - 2 * self.recurrence.complexity() as i64)
    }

    pub(super) fn caution(&self) -> Option<Caution> {
        if self.status != Some(Status::Confirmed) {
            return None;
        }
        let spare = usize::try_from(self.spare_terms()?).ok()?;
        if self.spare_terms_are_zero.unwrap_or_else(|| self.gives_only_zeros(spare)) {
            Some(Caution::SpareTermsAreZero)
        } else {
            (spare < AMPLE_SPARE_TERMS).then_some(Caution::FewSpareTerms)
        }
    }

    /// Whether the recurrence gives zero for each of its spare terms.
    fn gives_only_zeros(&self, spare: usize) -> bool {
        let order = self.recurrence.order();
        // As many zeros in a row as the order go on for ever, and then the least order is 0.
        if spare >= order {
            return order == 0;
        }
        // Exact terms are dear, and one residue nearly always settles it.
        let is_exact = self.recurrence.modulus().is_none();
        if is_exact && matches!(self.are_zero(spare, Some(SCREENING_PRIME.into())), Ok(false)) {
            return false;
        }
        self.are_zero(spare, None).unwrap_or(false)
    }

    fn are_zero(&self, spare: usize, modulus: Option<BigInt>) -> Result<bool, Error> {
        let solver = Solver::new();
        let mut evaluator = solver.evaluator(&self.recurrence);
        if let Some(modulus) = modulus {
            evaluator = evaluator.modulo(modulus);
        }
        let first = self.recurrence.valid_from() + self.recurrence.complexity() as i64;
        for term in evaluator.consecutive(first, spare as u64)? {
            if !term?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
