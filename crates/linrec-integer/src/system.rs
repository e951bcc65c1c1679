//! Small systems of linear equations with huge entries.

use dashu_int::IBig;
use num_bigint::BigInt;

use crate::big;

/// Fractions over one denominator, which is positive.
#[derive(Debug)]
pub struct Fractions {
    /// The numbers times the denominator.
    pub numerators: Vec<BigInt>,
    /// It shares no factor with all the numerators.
    pub denominator: BigInt,
}

impl Fractions {
    /// The numerators over a denominator that is not zero, without their common factor.
    pub fn reduced(numerators: impl IntoIterator<Item = IBig>, denominator: IBig) -> Self {
        let sign = denominator.sign();
        let mut values: Vec<IBig> =
            [denominator].into_iter().chain(numerators).map(|value| value * sign).collect();
        big::divide_by_content(&mut values);
        Self {
            numerators: values[1..].iter().map(big::from_signed_dashu).collect(),
            denominator: big::from_signed_dashu(&values[0]),
        }
    }
}

/// The solution of K equations in K unknowns, if there is just one. Each row ends with its right
/// side. It takes O(K³) products, by Gauss–Jordan elimination without fractions: every entry is
/// a minor of the system, so each division is exact.
pub fn solve_system(rows: &[Vec<BigInt>]) -> Option<Fractions> {
    let mut rows: Vec<Vec<IBig>> =
        rows.iter().map(|row| row.iter().map(big::to_signed_dashu).collect()).collect();
    let unknowns = rows.len();
    let mut divisor = IBig::ONE;
    for column in 0..unknowns {
        let found = (column..unknowns).find(|&row| !rows[row][column].is_zero())?;
        let pivot = rows.remove(found);
        for row in &mut rows {
            for later in column + 1..=unknowns {
                row[later] =
                    (&row[later] * &pivot[column] - &row[column] * &pivot[later]) / &divisor;
            }
        }
        divisor = pivot[column].clone();
        rows.insert(column, pivot);
    }
    let right_sides = rows.into_iter().filter_map(|mut row| row.pop());
    Some(Fractions::reduced(right_sides, divisor))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reduced_fractions_have_a_positive_denominator_and_no_common_factor() {
        let reduced = Fractions::reduced([12, 0, -18].map(IBig::from), IBig::from(-30));
        assert_eq!(reduced.numerators, [-2, 0, 3].map(BigInt::from));
        assert_eq!(reduced.denominator, 5.into());
    }

    #[test]
    fn planted_solutions_are_found_unless_the_system_is_singular() {
        let mut solved = 0;
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let planted: Vec<i64> = (0..rng.usize(..6)).map(|_| rng.i64(-9..10)).collect();
            let mut rows: Vec<Vec<BigInt>> = Vec::new();
            for _ in &planted {
                let row: Vec<i64> = planted.iter().map(|_| rng.i64(-1..3)).collect();
                let side: i64 = row.iter().zip(&planted).map(|(a, x)| a * x).sum();
                rows.push(row.iter().map(|a| 7 * a).chain([side]).map(BigInt::from).collect());
            }
            let Some(found) = solve_system(&rows) else { continue };
            solved += 1;
            for (numerator, x) in found.numerators.iter().zip(&planted) {
                assert_eq!(numerator * 7, &found.denominator * x, "seed {seed}");
            }
        }
        assert!((200..300).contains(&solved), "{solved}");
    }
}
