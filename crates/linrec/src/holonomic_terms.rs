//! Terms of a recurrence with polynomial coefficients.

use linrec_evaluate::holonomic::{Equation, terms};

use crate::evaluator::{checked_modulus, error, position};
use crate::{BigInt, Error, Holonomic, Number, Solver};

impl Solver {
    /// The terms of such a recurrence from a(first) on, exactly or modulo any number from 1 up.
    ///
    /// Exactly, it gets there by binary splitting, past up to 10^7 terms. Under a modulus it steps
    /// past up to 10^8. An item fails where p₀(n) is zero or has no inverse, since that term is
    /// not determined.
    pub fn holonomic_terms(
        &self,
        recurrence: &Holonomic,
        first: &BigInt,
        modulus: Option<BigInt>,
    ) -> Result<impl Iterator<Item = Result<Number, Error>> + Send + use<>, Error> {
        recurrence.validate()?;
        let modulus = checked_modulus(modulus.as_ref(), recurrence.modulus)?;
        let equation = Equation {
            polynomials: &recurrence.polynomials,
            initial_terms: &recurrence.initial_terms,
            offset: recurrence.offset,
            modulus: modulus.as_ref(),
        };
        let terms = terms(equation, &position(first, recurrence.offset)?, &self.context()?)
            .map_err(|failure| error(failure, None))?;
        Ok(terms.map(move |term| term.map_err(|failure| error(failure, modulus.clone()))))
    }
}
