//! The answer is the same when the first prime is the worst possible.

use linrec_context::Context;
use linrec_holonomic::{Finding, Options, guess};
use linrec_integer::Number;
use linrec_modular::{Kernel, Prime, deep_primes};
use num_bigint::BigInt;

fn unlucky() -> Prime {
    deep_primes().next().unwrap()
}

fn d() -> BigInt {
    unlucky().get().into()
}

/// The polynomials and the first equation's position, from a search that starts at [`unlucky`].
fn found(terms: &[BigInt]) -> (Vec<Vec<BigInt>>, usize) {
    let terms: Vec<Number> = terms.iter().map(Number::from).collect();
    let context = Context::new(Kernel::PORTABLE, None).unwrap();
    let finding = guess(&terms, 0, Options::default(), deep_primes(), &context).unwrap();
    let Finding::Found(guess) = finding else { panic!("{finding:?}") };
    (guess.polynomials, guess.evidence.first)
}

/// The terms that end in 2, 1 and obey a(n − 2) = D·a(n) + factor(n)·a(n − 1).
fn backwards(count: usize, factor: fn(usize) -> usize) -> Vec<BigInt> {
    let mut terms = vec![BigInt::from(1); count];
    terms[count - 2] = 2.into();
    for n in (2..count).rev() {
        terms[n - 2] = d() * &terms[n] + factor(n) * &terms[n - 1];
    }
    terms
}

#[test]
fn a_prime_that_divides_the_first_polynomial() {
    let constant = vec![vec![d()], vec![1.into()], vec![(-1).into()]];
    let linear = vec![vec![d()], vec![0.into(), 1.into()], vec![(-1).into()]];
    for count in 8..30 {
        assert_eq!(found(&backwards(count, |_| 1)), (constant.clone(), 2), "{count} terms");
        assert_eq!(found(&backwards(count + 3, |n| n)), (linear.clone(), 2), "{count} terms");
    }
}

#[test]
fn a_prime_that_divides_the_last_polynomial() {
    let expected = vec![vec![1.into()], vec![(-1).into()], vec![-d()]];
    for count in 8..30 {
        let mut terms = backwards(count, |_| 1);
        terms.reverse();
        assert_eq!(found(&terms), (expected.clone(), 2), "{count} terms");
    }
}

#[test]
fn a_prime_that_hides_an_exceptional_start() {
    let mut terms: Vec<BigInt> = (0..12).map(|n| BigInt::from(3).pow(n)).collect();
    terms[1] += d();
    assert_eq!(found(&terms), (vec![vec![1.into()], vec![(-3).into()]], 3));
}

#[test]
fn a_prime_that_hides_a_degree() {
    let mut terms = vec![BigInt::from(1)];
    for n in 1..12 {
        terms.push(&terms[n - 1] * (d() * n + 2));
    }
    assert_eq!(found(&terms), (vec![vec![1.into()], vec![(-2).into(), -d()]], 1));
}
