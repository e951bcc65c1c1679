//! Planted recurrences, against a search that solves each shape's whole linear system.

use fastrand::Rng;
use linrec_context::Context;
use linrec_holonomic::{Finding, Guess, Options, Shortfall, guess, guess_modulo};
use linrec_integer::{Number, big, residues_modulo};
use linrec_modular::{Elimination, Kernel, Prime, deep_primes, drawn_primes};
use num_bigint::BigInt;

/// What the plain search and the fast one must agree on.
#[derive(Debug, PartialEq)]
struct Summary {
    order: usize,
    degree: usize,
    first: usize,
    spare: usize,
}

impl Summary {
    fn of(guess: &Guess) -> Self {
        Self {
            order: guess.polynomials.len() - 1,
            degree: guess.polynomials.iter().map(Vec::len).max().unwrap() - 1,
            first: guess.evidence.first,
            spare: guess.evidence.spare as usize,
        }
    }

    /// Whether the equations from `first` on have a solution of this order and degree.
    fn is_solvable(&self, terms: &[u64], offset: i64, prime: Prime) -> bool {
        let mut rows = Vec::new();
        for position in self.first..terms.len() {
            let n = big::residue(&(offset + position as i64).into(), *prime);
            let mut row = Vec::new();
            for &term in &terms[position - self.order..=position] {
                row.extend((0..=self.degree).map(|d| prime.mul(prime.pow(n, d as u64), term)));
            }
            rows.push(row);
        }
        let pivots =
            Elimination::Echelon.run(Kernel::PORTABLE, prime, &mut rows, |_| Ok::<_, ()>(()));
        pivots.unwrap().iter().flatten().count() < rows[0].len()
    }
}

/// The least order, then degree, then exceptional start that has a solution with enough to spare.
fn plain_search(terms: &[u64], offset: i64, prime: Prime, needed: usize) -> Option<Summary> {
    for order in 1..terms.len() {
        for degree in 0..terms.len() {
            let unknowns = (order + 1) * (degree + 1) - 1;
            for exceptional in 0.. {
                let spent = order + unknowns + 2 * exceptional;
                if spent + needed > terms.len() {
                    break;
                }
                let shape = Summary {
                    order,
                    degree,
                    first: order + exceptional,
                    spare: terms.len() - spent,
                };
                if shape.is_solvable(terms, offset, prime) {
                    return Some(shape);
                }
            }
        }
    }
    None
}

struct Planted {
    polynomials: Vec<Vec<BigInt>>,
    terms: Vec<Number>,
    offset: i64,
}

/// A recurrence with up to seven equations to spare, and at times a wrong first term.
fn planted(rng: &mut Rng) -> Planted {
    let order = rng.usize(1..4);
    let degree = rng.usize(0..3);
    let offset = rng.i64(-5..5);
    let mut polynomials: Vec<Vec<BigInt>> = vec![Vec::new(); order + 1];
    for polynomial in &mut polynomials {
        polynomial.extend((0..=degree).map(|_| BigInt::from(rng.i32(..))));
    }
    // This makes it the normal form.
    polynomials[0][degree] = 1.into();

    let count = order + (order + 1) * (degree + 1) - 1 + rng.usize(0..8);
    let mut terms: Vec<_> =
        (0..order).map(|_| big::ratio(rng.i32(1..).into(), &7.into())).collect();
    for position in order..count {
        let n = offset + position as i64;
        let value = |p: &Vec<BigInt>| p.iter().rfold(BigInt::ZERO, |value, c| value * n + c);
        let products = polynomials[1..].iter().zip(terms.iter().rev()).map(|(p, a)| a * value(p));
        terms
            .push(-products.reduce(|sum, product| sum + product).unwrap() / value(&polynomials[0]));
    }
    if rng.u8(..4) == 0 {
        terms[0] += BigInt::from(1);
    }
    Planted { polynomials, terms: terms.iter().map(Number::from).collect(), offset }
}

fn found(finding: Finding) -> Option<Guess> {
    match finding {
        Finding::Found(guess) => Some(guess),
        Finding::None(_) => None,
    }
}

fn exactly(terms: &[Number], offset: i64, options: Options, kernel: Kernel) -> Finding {
    let context = Context::new(kernel, None).unwrap();
    guess(terms, offset, options, drawn_primes(String::new()), &context).unwrap()
}

#[test]
fn both_guessers_agree_with_the_plain_search() {
    let prime = deep_primes().next().unwrap();
    let mut unconfirmed = 0;
    let mut recovered = 0;
    for (seed, kernel) in (0..120).zip(Kernel::available().into_iter().cycle()) {
        let Planted { polynomials, terms, offset } = planted(&mut Rng::with_seed(seed));
        let context = Context::new(kernel, None).unwrap();
        let residues = residues_modulo(kernel, *prime, &terms).unwrap();
        for allow_unconfirmed in [false, true] {
            let mut expected = plain_search(&residues, offset, prime, 4);
            if expected.is_none() && allow_unconfirmed {
                expected = plain_search(&residues, offset, prime, 1);
            }
            let options = Options { allow_unconfirmed, ..Options::default() };
            let modular = found(guess_modulo(&residues, offset, prime, options, &context).unwrap());
            assert_eq!(modular.as_ref().map(Summary::of), expected, "seed {seed}");
            let exact = found(exactly(&terms, offset, options, kernel));
            assert_eq!(exact.as_ref().map(Summary::of), expected, "seed {seed}");

            let Some(exact) = exact else { continue };
            assert_eq!(exact.confirmed, exact.evidence.spare >= 4, "seed {seed}");
            assert_eq!(exact.polynomials, polynomials, "seed {seed}");
            recovered += 1;
            unconfirmed += usize::from(!exact.confirmed);
        }
    }
    assert!(unconfirmed > 20 && recovered > 100, "{unconfirmed} of {recovered}");
}

#[test]
fn a_confirmed_recurrence_is_preferred_to_one_of_lower_order() {
    // n² + 1 + 2ⁿ has order 4 and degree 0, which takes 8 terms, and order 2 and degree 2,
    // which takes 10.
    let terms: Vec<Number> = (0..12).map(|n: i64| Number::from(n * n + 1 + (1 << n))).collect();
    let options = Options { allow_unconfirmed: true, ..Options::default() };
    let summary =
        |terms| Summary::of(&found(exactly(terms, 0, options, Kernel::PORTABLE)).unwrap());
    assert_eq!(summary(&terms[..11]), Summary { order: 2, degree: 2, first: 2, spare: 1 });
    assert_eq!(summary(&terms), Summary { order: 4, degree: 0, first: 4, spare: 4 });
}

#[test]
fn a_none_says_what_was_searched_and_what_was_lacking() {
    let terms = [3, 1, 4, 1, 5, 9, 2, 6, 0, 0].map(Number::from);
    let bounded = Options { max_order: Some(1), max_degree: Some(0), allow_unconfirmed: true };
    let expected = Shortfall {
        terms: 10,
        max_order: 1,
        max_degree: Some(0),
        spare_needed: 1,
        ends_in_zeros: true,
    };
    assert_eq!(exactly(&terms, 0, bounded, Kernel::PORTABLE), Finding::None(expected));
    let expected = Shortfall {
        terms: 9,
        max_order: 4,
        max_degree: None,
        spare_needed: 4,
        ends_in_zeros: false,
    };
    assert_eq!(
        exactly(&terms[..9], 0, Options::default(), Kernel::PORTABLE),
        Finding::None(expected)
    );
}
