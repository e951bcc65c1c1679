//! The series of every D-th term, from that of all.
//!
//! P/Q is extended by a cofactor C such that Q·C = R(x^D). The terms of P·C then fall into classes
//! by their degree, and each class over R is a section of the series.

use dashu_int::IBig;
use linrec_context::Interruption;
use num_integer::Integer;

use crate::ring::{Integers, Ring};
use crate::series::Series;

pub(super) struct Sections {
    /// Its denominator is a polynomial in x^period.
    extended: Series<IBig>,
    period: usize,
}

impl Sections {
    pub(super) fn new(
        series: &Series<IBig>,
        period: usize,
        ring: &Integers,
    ) -> Result<Self, Interruption> {
        let cofactor = cofactor(&series.denominator, period, ring)?;
        let extended = Series {
            numerator: ring.multiply(&series.numerator, &cofactor, usize::MAX)?,
            denominator: ring.multiply(&series.denominator, &cofactor, usize::MAX)?,
        };
        Ok(Self { extended, period })
    }

    /// The terms at `first`, which is below the period, and at every period after it.
    pub(super) fn from(&self, first: usize) -> Series<IBig> {
        Series {
            numerator: section(&self.extended.numerator, first, self.period),
            denominator: section(&self.extended.denominator, 0, self.period),
        }
    }
}

/// The greatest d for which this is a polynomial in xᵈ; 0 for a constant.
pub(super) fn own_period(polynomial: &[IBig]) -> usize {
    let degrees = (0..polynomial.len()).filter(|&degree| !polynomial[degree].is_zero());
    degrees.fold(0, |period, degree| period.gcd(&degree))
}

fn section(polynomial: &[IBig], first: usize, period: usize) -> Vec<IBig> {
    polynomial.iter().skip(first).step_by(period).cloned().collect()
}

/// The product of Q's other conjugates over the polynomials in x^period, by Faddeev and LeVerrier.
///
/// Multiplying by Q is a linear map of dimension n over those, and the trace of a polynomial is n
/// times its part in x^period. So M₁ = 1 and M_(k+1) = Q·M_k − trace(Q·M_k)/k end in ± the adjugate.
fn cofactor(q: &[IBig], period: usize, ring: &Integers) -> Result<Vec<IBig>, Interruption> {
    let shared = own_period(q).gcd(&period);
    let dimension = period / shared;
    let mut adjugate = vec![IBig::ONE];
    for k in 1..dimension {
        adjugate = ring.multiply(q, &adjugate, usize::MAX)?;
        for coefficient in adjugate.iter_mut().step_by(period) {
            *coefficient -= &*coefficient * dimension / k;
        }
    }
    let sign = adjugate[0].signum();
    Ok(adjugate.into_iter().map(|coefficient| coefficient * &sign).collect())
}
