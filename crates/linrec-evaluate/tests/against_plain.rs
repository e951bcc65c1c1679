//! Each fast algorithm against plain stepping, or against roots that were planted.

use fastrand::Rng;
use linrec_context::Context;
use linrec_evaluate::growth::{Growth, growth};
use linrec_evaluate::holonomic::{self, Equation};
use linrec_evaluate::{Algorithm, Definition, EvaluationError, Request, terms};
use linrec_integer::Number;
use linrec_modular::Kernel;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{Euclid, Zero};

fn context() -> Context {
    Context::new(Kernel::detect().unwrap(), None).unwrap()
}

fn numbers(values: &[BigInt]) -> Vec<Number> {
    values.iter().map(Number::from).collect()
}

fn random(rng: &mut Rng, count: usize) -> Vec<BigInt> {
    (0..count).map(|_| rng.i8(-9..10).into()).collect()
}

fn residue(value: &BigRational, modulus: Option<&BigUint>) -> Number {
    let Some(modulus) = modulus else { return value.into() };
    let modulus = BigInt::from(modulus.clone());
    (value.numer() * value.denom().modinv(&modulus).unwrap()).rem_euclid(&modulus).into()
}

#[test]
fn counted_terms_match_plain_stepping() {
    let moduli = [None, Some(998_244_353u32.into()), Some(BigUint::from(10u8).pow(30))];
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let order = rng.usize(..90) >> rng.u8(..4);
        let coefficients = random(&mut rng, order);
        let known = order + rng.usize(..3) * rng.usize(..40);
        let mut plain = random(&mut rng, known);
        let position = rng.usize(..200) >> rng.u8(..8);
        let count = rng.usize(..700) >> rng.u8(..8);
        while plain.len() < position + count {
            plain.push(coefficients.iter().zip(plain.iter().rev()).map(|(c, a)| c * a).sum());
        }

        let definition = Definition {
            coefficients: &numbers(&coefficients),
            start: &numbers(&plain[..known]),
            is_numerator: false,
            summed: false,
        };
        let modulus = moduli[rng.usize(..moduli.len())].as_ref();
        let request = Request {
            position: &position.into(),
            count: Some(count as u64),
            modulus,
            algorithm: [Algorithm::Auto, Algorithm::Stepping][rng.usize(..2)],
        };
        let found = terms(definition, request, &context()).unwrap().map(Result::unwrap);
        let expected =
            plain[position..][..count].iter().map(|a| residue(&a.clone().into(), modulus));
        assert!(found.eq(expected), "seed {seed}");
    }
}

fn plain_holonomic(equation: Equation<'_>, count: usize) -> Vec<BigRational> {
    let mut terms: Vec<_> = equation.initial_terms.iter().map(Number::to_rational).collect();
    while terms.len() < count {
        let n = equation.offset + terms.len() as i64;
        let value = |p: &Vec<BigInt>| p.iter().rfold(BigInt::ZERO, |value, c| value * n + c);
        let earlier = equation.polynomials[1..].iter().zip(terms.iter().rev());
        let sum: BigRational = earlier.map(|(p, term)| term * value(p)).sum();
        terms.push(-sum / value(&equation.polynomials[0]));
    }
    terms
}

#[test]
fn holonomic_terms_and_sums_match_plain_stepping() {
    const COUNT: usize = 300;
    let prime = BigUint::from(1_000_003u32);
    for seed in 0..24 {
        let mut rng = Rng::with_seed(seed);
        let order = seed as usize % 4;
        let mut polynomials: Vec<_> = (0..=order).map(|_| random(&mut rng, 2)).collect();
        // An odd constant and an even slope leave p₀ no whole root.
        polynomials[0] = vec![(2 * rng.i32(-9..9) + 1).into(), (2 * rng.i32(-1..2)).into()];
        let known = order + rng.usize(..3);
        let initial_terms: Vec<Number> = (0..known)
            .map(|_| BigRational::new(rng.i8(..).into(), rng.i8(1..5).into()).into())
            .collect();
        let exact = Equation {
            polynomials: &polynomials,
            initial_terms: &initial_terms,
            offset: rng.i64(-9..9),
            modulus: None,
        };
        let plain = plain_holonomic(exact, COUNT);
        for modulus in [None, Some(&prime)] {
            let equation = Equation { modulus, ..exact };
            let from = rng.usize(..20);
            let to = rng.usize(COUNT - 20..COUNT);
            for first in [from, to] {
                let found = holonomic::terms(equation, &first.into(), &context()).unwrap();
                for (term, expected) in found.zip(&plain[first..]).take(20) {
                    let expected = residue(expected, modulus);
                    assert_eq!(term.unwrap().to_string(), expected.to_string(), "seed {seed}");
                }
            }
            let sum = holonomic::sum(equation, &from.into(), &to.into(), &context()).unwrap();
            assert!(sum == residue(&plain[from..=to].iter().sum(), modulus), "seed {seed}");
        }
    }
}

#[test]
fn splitting_names_the_first_term_that_is_not_determined() {
    // (n − 700)·(n − 1500)·a(n) = a(n − 1)
    let polynomials = [vec![1_050_000.into(), (-2200).into(), 1.into()], vec![(-1).into()]];
    let equation = Equation {
        polynomials: &polynomials,
        initial_terms: &[1.into()],
        offset: 0,
        modulus: None,
    };
    let mut found = holonomic::terms(equation, &2000u32.into(), &context()).unwrap();
    assert!(matches!(found.next(), Some(Err(EvaluationError::Undetermined { index: 700 }))));
    assert!(found.next().is_none());
}

/// The growth of 1 over a product of polynomials with constant term 1.
fn growth_of_product(factors: &[Vec<BigInt>], digits: usize) -> Growth {
    let mut product = vec![BigInt::from(-1)];
    for factor in factors {
        let mut next = vec![BigInt::ZERO; product.len() + factor.len() - 1];
        for (degree, a) in product.iter().enumerate() {
            next[degree..].iter_mut().zip(factor).for_each(|(sum, b)| *sum += a * b);
        }
        product = next;
    }
    let coefficients = &numbers(&product[1..]);
    let definition =
        Definition { coefficients, start: &[1.into()], is_numerator: true, summed: false };
    growth(definition, 0, None, digits, &context()).unwrap()
}

/// The factor for a real root, or for a complex one and its conjugate.
fn factor(real: impl Into<BigInt>, imaginary: impl Into<BigInt>) -> Vec<BigInt> {
    let real: BigInt = real.into();
    let imaginary: BigInt = imaginary.into();
    if imaginary.is_zero() {
        return vec![1.into(), -real];
    }
    vec![1.into(), -2 * &real, real.pow(2) + imaginary.pow(2)]
}

#[test]
fn planted_roots_dominate_or_are_proved_to_tie() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let mut roots: Vec<(i32, i32)> = Vec::new();
        for _ in 0..rng.usize(1..5) {
            roots.push((rng.i32(-5..6), if rng.bool() { 0 } else { rng.i32(1..5) }));
        }
        let norm = |&(real, imaginary): &(i32, i32)| real * real + imaginary * imaginary;
        let largest = roots.iter().map(norm).max().unwrap();
        let top: Vec<_> = roots.iter().filter(|root| norm(root) == largest).collect();
        let dominates = top.iter().all(|&&root| root == (top[0].0, 0));
        let factors: Vec<_> = roots.iter().map(|root| factor(root.0, root.1)).collect();
        match growth_of_product(&factors, 3) {
            Growth::EventuallyZero => assert_eq!(largest, 0, "seed {seed}"),
            Growth::NoDominantRoot => assert!(!dominates, "seed {seed}"),
            Growth::Dominant { root, multiplicity, .. } => {
                assert!(dominates, "seed {seed}");
                assert_eq!(root, format!("{}.00", top[0].0), "seed {seed}");
                assert_eq!(multiplicity, top.len(), "seed {seed}");
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
}

#[test]
fn close_roots_are_told_apart_and_never_called_equal() {
    let root_of = |factors: &[Vec<BigInt>]| match growth_of_product(factors, 3) {
        Growth::Dominant { root, amplitude, .. } => format!("{root} {}", amplitude.unwrap()),
        other => format!("{other:?}"),
    };
    let n = BigInt::from(10).pow(1300);
    assert_eq!(root_of(&[factor(n.clone(), 0), factor(&n + 1, 0)]), "1.00e1300 1.00e1300");
    assert_eq!(root_of(&[factor(n.clone(), 0), factor(-&n - 1, 0)]), "-1.00e1300 0.500");
    let n = BigInt::from(10).pow(100);
    assert_eq!(root_of(&[factor(n.clone(), 0), factor(n.clone(), 1)]), "NoDominantRoot");
    assert_eq!(root_of(&[factor(&n + 1, 0), factor(n, 1)]), "1.00e100 5.00e199");
}

/// 5 and 3 ± 4i have one size, but among so many roots no proof is affordable.
#[test]
fn a_tie_without_a_proof_is_not_claimed() {
    let mut small = vec![BigInt::ZERO; 41];
    small[0] = 1.into();
    small[40] = 3.into();
    let found = growth_of_product(&[factor(5, 0), factor(3, 4), small], 20);
    assert!(matches!(found, Growth::Undecided { digits: 70.., .. }), "{found:?}");
}

/// Random initial terms leave an amplitude near λ^−L, which the ratio of far terms must match.
#[test]
fn long_random_recurrences_grow_as_their_terms_do() {
    const ORDER: usize = 300;
    const FAR: usize = 3000;
    let mut dominant = 0;
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let coefficients = random(&mut rng, ORDER);
        let mut plain = random(&mut rng, ORDER);
        while plain.len() < FAR + 2 {
            plain.push(coefficients.iter().zip(plain.iter().rev()).map(|(c, a)| c * a).sum());
        }
        let definition = Definition {
            coefficients: &numbers(&coefficients),
            start: &numbers(&plain[..ORDER]),
            is_numerator: false,
            summed: false,
        };
        let ratio = |n: usize| i64::try_from((&plain[n + 1] << 40) / &plain[n]).unwrap() as f64;
        let found = growth(definition, 0, None, 15, &context()).unwrap();
        let Growth::Dominant { root, amplitude, .. } = found else {
            assert_eq!(found, Growth::NoDominantRoot, "seed {seed}");
            assert!((ratio(FAR) / ratio(FAR - 1) - 1.0).abs() > 1e-3, "seed {seed}");
            continue;
        };
        dominant += 1;
        let root: f64 = root.parse().unwrap();
        assert!((ratio(FAR) / 2f64.powi(40) - root).abs() < 1e-9, "seed {seed}");
        let amplitude: f64 = amplitude.unwrap().parse().unwrap();
        let dropped = plain[FAR].bits() - 60;
        let leading = i64::try_from(&plain[FAR] >> dropped).unwrap() as f64;
        let log_term = (leading / amplitude.signum()).log2() + dropped as f64;
        let log_expected = amplitude.abs().log2() + FAR as f64 * root.abs().log2();
        assert!((log_term - log_expected).abs() < 1e-6, "seed {seed}");
    }
    assert!((1..12).contains(&dominant), "{dominant}");
}

/// The roots of x^L = x + 1 crowd the unit circle. For L = 3 the largest is the plastic number.
#[test]
fn positive_coefficients_dominate_however_crowded_the_roots() {
    for (order, expected) in [(3, "1.32471795724475"), (2000, "1.00034672035647")] {
        let mut polynomial = vec![BigInt::ZERO; order + 1];
        polynomial[0] = 1.into();
        polynomial[order - 1..].fill((-1).into());
        let found = growth_of_product(&[polynomial], 15);
        assert!(matches!(&found, Growth::Dominant { root, .. } if root == expected), "{found:?}");
    }
}
