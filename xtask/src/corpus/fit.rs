//! Decides by plain rational arithmetic whether a recurrence fits a short sequence.

use anyhow::{Context, Result, ensure};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

/// Fails unless a(k) = Σ cⱼ·a(k − j) for every k ≥ `complexity`, modulo the prime if there is one,
/// and the coefficients are at most `complexity` in number, without a trailing zero.
pub fn check(
    terms: &[String],
    coefficients: &[String],
    complexity: usize,
    modulus: Option<&str>,
) -> Result<()> {
    let terms = rationals(terms)?;
    let coefficients = rationals(coefficients)?;
    let modulus: Option<BigInt> = modulus.map(str::parse).transpose().context("bad modulus")?;
    let vanishes = |value: &BigRational| match &modulus {
        Some(prime) => (value.numer() % prime).is_zero(),
        None => value.is_zero(),
    };
    ensure!(coefficients.len() <= complexity, "the order exceeds the complexity {complexity}");
    ensure!(!coefficients.last().is_some_and(vanishes), "the last coefficient is zero");
    for position in complexity..terms.len() {
        let earlier = terms[..position].iter().rev().zip(&coefficients);
        let predicted: BigRational = earlier.map(|(term, coefficient)| term * coefficient).sum();
        ensure!(
            vanishes(&(predicted - &terms[position])),
            "the recurrence fails at term {position}, counted from 0"
        );
    }
    Ok(())
}

fn rationals(texts: &[String]) -> Result<Vec<BigRational>> {
    texts.iter().map(|text| text.parse().with_context(|| format!("bad number {text:?}"))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fits(terms: &str, coefficients: &str, complexity: usize, modulus: Option<&str>) -> bool {
        let words = |text: &str| text.split(' ').map(String::from).collect::<Vec<_>>();
        check(&words(terms), &words(coefficients), complexity, modulus).is_ok()
    }

    #[test]
    fn every_term_after_the_exceptional_start_counts() {
        assert!(fits("7 4 2 1", "1/2", 2, None));
        assert!(!fits("7 4 2 1", "1/2", 1, None));
        assert!(!fits("7 4 2 2", "1/2", 2, None));
    }

    #[test]
    fn a_modulus_applies_to_the_residual() {
        assert!(fits("1 2 4 3", "2", 1, Some("5")));
        assert!(!fits("1 2 4 3", "2", 1, Some("7")));
    }

    #[test]
    fn the_order_must_be_tight() {
        assert!(!fits("1 2 4", "2 0", 2, None));
        assert!(!fits("1 2", "2 1", 1, None));
    }
}
