//! The proof accepts what is true for every index, and nothing else.

use linrec_context::Context;
use linrec_integer::Integer;
use linrec_matrix::{Automaton, Entry, Machine, Rows};
use linrec_modular::{Fraction, Kernel, primes};
use linrec_verify::proof::{Exact, Proof, is_sum, prove};
use num_bigint::BigInt;

fn contexts() -> impl Iterator<Item = Context> {
    Kernel::available().into_iter().map(|kernel| Context::new(kernel, None).unwrap())
}

fn numerator(machine: &Machine, denominator: &[BigInt], context: &Context) -> Option<Vec<BigInt>> {
    let zero = Exact::zero(machine, context.kernel);
    match prove(zero, denominator, &context.records, &context.monitor).unwrap() {
        Proof::Holds { numerator } => Some(numerator),
        Proof::Leaves { .. } => None,
    }
}

fn big(values: &[i32]) -> Vec<BigInt> {
    values.iter().map(|&value| value.into()).collect()
}

/// The Fibonacci numbers, plus 1 at the index `delay` − 1 if there is a delay.
fn fibonacci(delay: u32) -> Machine {
    let entry = |column| Entry { column, weight: 0 };
    let mut rows = Rows::default();
    rows.push([entry(0), entry(1)]);
    rows.push([entry(0)]);
    (3..3 + delay).for_each(|next| rows.push((next < 2 + delay).then(|| entry(next))));
    let unit = |a: u32, b: u32| {
        (0..2 + delay).map(|state| BigInt::from(state == a || (delay > 0 && state == b))).collect()
    };
    Machine::new(Automaton {
        weights: big(&[1]),
        factors: vec![rows],
        start: unit(0, 2),
        accept: unit(0, 1 + delay),
    })
}

fn errors() -> impl Iterator<Item = BigInt> {
    let own_primes = |count| primes().take(count).map(|prime| BigInt::from(prime.get())).product();
    [1, 8, 50]
        .map(own_primes)
        .into_iter()
        .chain([0, 59, 60, 472, 480].map(|bits| BigInt::from(-1) << bits))
}

#[test]
fn one_changed_coefficient_is_rejected() {
    for context in contexts() {
        let machine = fibonacci(0);
        let right = big(&[1, -1, -1]);
        assert_eq!(numerator(&machine, &right, &context), Some(big(&[1, 0, 0])));
        for (error, position) in errors().flat_map(|error| [(error.clone(), 1), (error, 2)]) {
            let mut wrong = right.clone();
            wrong[position] += error;
            assert_eq!(numerator(&machine, &wrong, &context), None);
        }
    }
}

#[test]
fn a_recurrence_that_fails_after_a_thousand_terms_is_rejected() {
    for context in contexts() {
        let machine = fibonacci(1001);
        let mut denominator = big(&[1, -1, -1]);
        assert_eq!(numerator(&machine, &denominator, &context), None);
        denominator.resize(1003, BigInt::ZERO);
        assert_eq!(numerator(&machine, &denominator, &context), None);
        denominator.push(BigInt::ZERO);
        assert_eq!(
            numerator(&machine, &denominator, &context).unwrap()[999..],
            big(&[0, 1, -1, -1, 0])
        );
    }
}

#[test]
fn a_sum_of_fractions_is_checked_exactly() {
    let fraction = |numerator, denominator| Fraction {
        numerator: big(numerator),
        denominator: big(denominator),
    };
    let limbs = |fraction: &Fraction<BigInt>| fraction.map(|value| Integer::from(value));
    let parts = [limbs(&fraction(&[1], &[1, -1])), limbs(&fraction(&[2, 2], &[1, -1, -2]))];
    let right = fraction(&[3, -4], &[1, -3, 2]);
    for Context { kernel, monitor, .. } in contexts() {
        let holds = |total| is_sum(&parts, &limbs(&total), kernel, &monitor).unwrap();
        assert!(holds(right.clone()));
        for error in errors() {
            let mut wrong = right.clone();
            wrong.numerator[1] += &error;
            assert!(!holds(wrong));
            let mut wrong = right.clone();
            wrong.denominator[1] += &error;
            assert!(!holds(wrong));
        }
    }
}
