//! Recurrences of any order whose terms have a closed form.

use fastrand::Rng;

use super::reference::{PRIME, divide, power, subtract};

const PRIMITIVE_ROOT: u64 = 3;

/// A recurrence, and its term at any index.
pub struct Planted {
    pub coefficients: Vec<u64>,
    term: Box<dyn Fn(u64) -> u64>,
}

/// Plants a recurrence with this many coefficients, at least two.
type Plant = fn(u64, &mut Rng) -> Planted;

/// Each kind, with its name.
pub const KINDS: [(&str, Plant); 4] = [
    ("distinct roots", distinct_roots),
    ("one repeated root", repeated_root),
    ("sparse", sparse),
    ("exceptional start", exceptional_start),
];

impl Planted {
    /// `count` terms from the index `first`.
    pub fn terms(&self, first: u64, count: u64) -> Vec<u64> {
        (first..first + count).map(&self.term).collect()
    }
}

/// Residues that are not zero.
pub fn residues(count: u64, random: &mut Rng) -> Vec<u64> {
    (0..count).map(|_| random.u64(1..PRIME)).collect()
}

/// a(n) = Σ wⁱ·(qⁱ)ⁿ over i < d, which is a geometric sum in w·qⁿ. The denominator Π(1 − qⁱ·x)
/// follows from Gauss's binomial theorem.
fn distinct_roots(order: u64, random: &mut Rng) -> Planted {
    let root = |exponent| power(PRIMITIVE_ROOT, exponent);
    let coefficients = from_ratios(order, |degree| {
        divide(subtract(root(order), root(degree)), subtract(1, root(degree + 1)))
    });
    let weight = random.u64(1..PRIME);
    let term = move |index| match weight * root(index) % PRIME {
        1 => order,
        ratio => divide(subtract(power(ratio, order), 1), subtract(ratio, 1)),
    };
    Planted { coefficients, term: Box::new(term) }
}

/// a(n) = (n + s)^(d − 1), whose denominator is (1 − x)^d.
fn repeated_root(order: u64, random: &mut Rng) -> Planted {
    let coefficients = from_ratios(order, |degree| divide(subtract(degree, order), degree + 1));
    let shift = random.u64(..PRIME);
    Planted { coefficients, term: Box::new(move |index| power((index + shift) % PRIME, order - 1)) }
}

/// a(n) = c·a(n − d), from random terms.
fn sparse(order: u64, random: &mut Rng) -> Planted {
    let initial = residues(order, random);
    let factor = random.u64(1..PRIME);
    let coefficients = (1..=order).map(|lag| if lag == order { factor } else { 0 }).collect();
    let term =
        move |index| initial[(index % order) as usize] * power(factor, index / order) % PRIME;
    Planted { coefficients, term: Box::new(term) }
}

/// The later half of the coefficients are zero, and as many first terms are random.
fn exceptional_start(length: u64, random: &mut Rng) -> Planted {
    let start = residues(length / 2, random);
    let Planted { mut coefficients, term } = distinct_roots(length - length / 2, random);
    coefficients.resize(length as usize, 0);
    let term = move |index| if index < length / 2 { start[index as usize] } else { term(index) };
    Planted { coefficients, term: Box::new(term) }
}

/// The recurrence whose denominator Q has Q₀ = 1 and Qⱼ₊₁ = Qⱼ·`ratio`(j).
fn from_ratios(order: u64, ratio: impl Fn(u64) -> u64) -> Vec<u64> {
    let step = |coefficient: &mut u64, degree| {
        *coefficient = *coefficient * ratio(degree) % PRIME;
        Some(*coefficient)
    };
    (0..order).scan(PRIME - 1, step).collect()
}

#[cfg(test)]
mod tests {
    use super::super::reference;
    use super::*;

    #[test]
    fn the_closed_forms_and_the_reference_agree() {
        let mut random = Rng::with_seed(1);
        for (name, plant) in KINDS {
            for order in 2..20 {
                let planted = plant(order, &mut random);
                let length = reference::complexity(&planted.terms(0, 50));
                assert_eq!(length as u64, order, "{name}");
                for first in [0, 1, order, random.u64(..1 << 60)] {
                    let initial = planted.terms(0, order);
                    let expected = reference::terms(&initial, &planted.coefficients, first, 30);
                    assert_eq!(planted.terms(first, 30), expected, "{name}, {order}, {first}");
                }
            }
        }
    }
}
