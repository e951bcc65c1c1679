//! Planted sequences, from their residues modulo random primes of mixed sizes.

use fastrand::Rng;
use linrec::{
    Answer, BigInt, BigRational, Number, Question, Reason, Recurrence, Residues, Sequence, Solver,
    Status,
};

/// A prime, and terms from an offset.
#[derive(Clone)]
struct Run {
    prime: u64,
    offset: i64,
    terms: Vec<u64>,
}

fn run(recurrence: &Recurrence, prime: u64, offset: i64, count: usize) -> Run {
    let solver = Solver::new();
    let terms =
        solver.evaluator(recurrence).modulo(prime).consecutive(offset, count as u64).unwrap();
    let word = |term: Number| u64::try_from(term.to_integer().unwrap()).unwrap();
    Run { prime, offset, terms: terms.map(|term| word(term.unwrap())).collect() }
}

fn runs(recurrence: &Recurrence, primes: &[u64], count: usize) -> Vec<Run> {
    primes.iter().map(|&prime| run(recurrence, prime, recurrence.offset(), count)).collect()
}

fn search(runs: &[Run]) -> Answer {
    let mut residues = Residues::new();
    for Run { prime, offset, terms } in runs {
        let sequence = Sequence::new(terms.iter().copied()).with_offset(*offset).unwrap();
        residues.add(*prime, &sequence, format!("run-{prime}")).unwrap();
    }
    let answer = Solver::new().search(Question::Residues(&residues)).unwrap();
    assert_eq!(Answer::from_json(answer.to_json()).unwrap(), answer);
    answer
}

/// Whether there is a result. It must be this one.
#[track_caller]
fn is_found(answer: &Answer, expected: &Recurrence) -> bool {
    let Answer::Constant(found) = answer else { return false };
    assert_eq!(found.status, Some(Status::Stable));
    assert_eq!(found.recurrence, *expected);
    true
}

#[track_caller]
fn reason(answer: Answer) -> Reason {
    let Answer::None(none) = answer else { panic!("there is a result: {answer}") };
    none.reason
}

/// Distinct primes with a product of at least 2^`total`.
fn primes(rng: &mut Rng, bits: std::ops::RangeInclusive<u32>, total: u32) -> Vec<u64> {
    let mut primes: Vec<u64> = Vec::new();
    while primes.iter().map(|prime| prime.ilog2()).sum::<u32>() < total {
        let highest = (rng.u64(..) | 1 << 63) >> (64 - rng.u32(bits.clone()));
        let prime = (2..=highest).rev().find(|&number| linrec::is_prime(number)).unwrap();
        primes.extend((!primes.contains(&prime)).then_some(prime));
    }
    primes
}

fn fixture(name: &str) -> Recurrence {
    let path = format!("{}/../../fixtures/families/{name}.json", env!("CARGO_MANIFEST_DIR"));
    let stored: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let integers = |key: &str| -> Vec<BigInt> {
        let texts = stored[key].as_array().unwrap().iter();
        texts.map(|text| text.as_str().unwrap().parse().unwrap()).collect()
    };
    let coefficients = integers("denominator").into_iter().skip(1).map(|q| -q);
    Recurrence::from_numerator(coefficients, integers("numerator")).with_offset(1).unwrap()
}

fn width(recurrence: &Recurrence) -> u32 {
    let numbers = recurrence.coefficients().iter().chain(recurrence.numerator().unwrap());
    numbers.map(|number| number.to_integer().unwrap().bits() as u32).max().unwrap()
}

#[test]
fn fewer_primes_give_the_fixture_or_none() {
    let mut rng = Rng::with_seed(1);
    for name in ["grid-3", "grid-6", "grid-8", "grid-9", "cylinder-9", "torus-5", "kings-6"] {
        let expected = fixture(name);
        for bits in [2..=64, 2..=12, 31..=31] {
            // Small primes are often unlucky.
            let primes = primes(&mut rng, bits, width(&expected) + 140);
            let count = |rng: &mut Rng| 2 * expected.complexity() + rng.usize(1..9);
            let runs: Vec<Run> =
                primes.iter().map(|&prime| run(&expected, prime, 1, count(&mut rng))).collect();
            let answer = search(&runs);
            assert!(is_found(&answer, &expected), "{name} {primes:?}: {answer}");
            assert_eq!(answer.agreement().unwrap().primes_used.len(), primes.len());
            for count in 1..runs.len() {
                let bits: f64 = primes[..count].iter().map(|&prime| (prime as f64).log2()).sum();
                let has_spare = bits >= f64::from(width(&expected) + 48);
                assert!(!is_found(&search(&runs[..count]), &expected) || has_spare);
            }
        }
    }
}

#[test]
fn just_enough_primes_suffice_beside_a_wrong_run_of_any_kind() {
    let mut rng = Rng::with_seed(2);
    // The first term is exceptional, so a wrong one leaves the length as it is.
    let expected = Recurrence::from_numerator([1i64 << 40, -3], [5, 7, 1 << 20]);
    for count in [7, 8, 30] {
        let primes = [(1 << 61) - 1, 18_446_744_073_709_551_557, 9_223_372_036_854_775_783];
        let good = runs(&expected, &primes, count);
        assert!(is_found(&search(&good[..2]), &expected));
        for index in 0..count {
            let mut runs = good.clone();
            runs[2].terms[index] = rng.u64(..primes[2]);
            let answer = search(&runs);
            assert!(is_found(&answer, &expected), "{count} {index}: {answer}");
            let [wrong] = &answer.agreement().unwrap().set_aside[..] else { panic!("{answer}") };
            assert_eq!(
                (wrong.prime, wrong.fails_at, wrong.wrong_residues),
                (primes[2], index as i64, 1)
            );
        }
    }
}

#[test]
fn runs_under_each_others_primes_are_set_aside() {
    let expected = fixture("grid-8");
    let mut runs = runs(&expected, &primes(&mut Rng::with_seed(3), 31..=31, 220), 140);
    let [first, second, ..] = &mut runs[..] else { unreachable!() };
    std::mem::swap(&mut first.prime, &mut second.prime);
    let answer = search(&runs);
    assert!(is_found(&answer, &expected));
    assert_eq!(answer.warnings().len(), 2);
}

#[test]
fn unlucky_primes_never_give_their_shorter_recurrence() {
    let primes = primes(&mut Rng::with_seed(4), 31..=31, 240);
    // 1 + p·q·2ⁿ, which is 1 modulo the first two primes.
    let product = BigInt::from(primes[0]) * primes[1];
    let expected = Recurrence::from_numerator([3, -2], [&product + 1, -product - 2]);
    let runs = runs(&expected, &primes, 12);
    assert!(!is_found(&search(&runs[..3]), &expected) && !is_found(&search(&runs[..4]), &expected));
    let answer = search(&runs);
    assert!(is_found(&answer, &expected));
    assert_eq!(answer.agreement().unwrap().unlucky_primes.len(), 2);
}

#[test]
fn fractions_are_reconstructed() {
    let fraction = |top: i64, bottom: i64| BigRational::new(top.into(), bottom.into());
    let expected = Recurrence::from_numerator([fraction(2, 3), fraction(-1, 7)], [fraction(9, 5)]);
    let runs = runs(&expected, &primes(&mut Rng::with_seed(5), 20..=40, 120), 9);
    assert!(is_found(&search(&runs), &expected));
}

#[test]
fn runs_are_aligned_and_short_ones_still_check() {
    let expected = fixture("grid-7");
    let primes = primes(&mut Rng::with_seed(6), 31..=31, 180);
    let mut runs: Vec<Run> =
        (1..).zip(&primes).map(|(offset, &prime)| run(&expected, prime, offset, 40)).collect();
    runs.push(run(&expected, 101, 1, 3));
    runs.push(run(&expected, 103, 1 << 50, 2));
    assert!(search(&runs).agreement().unwrap().set_aside.is_empty());
    runs.last_mut().unwrap().terms[1] ^= 1;
    let answer = search(&runs);
    assert!(is_found(&answer, &expected));
    assert_eq!(answer.agreement().unwrap().set_aside[0].fails_at, (1 << 50) + 1);
}

#[test]
fn a_misnumbered_run_does_not_move_the_offset() {
    let exceptional = Recurrence::from_numerator([3, 5], [1, 2, 9]).with_offset(1).unwrap();
    for expected in [fixture("grid-6"), exceptional] {
        let mut runs = runs(&expected, &primes(&mut Rng::with_seed(9), 31..=31, 200), 40);
        runs[0].offset = 0;
        assert!(is_found(&search(&runs), &expected));
    }
}

#[test]
fn a_first_term_that_only_a_tiny_prime_has_is_left_out() {
    // 7, 2, 4, 8, …, which is 1, 2, 4, 8, … modulo 2.
    let whole = Recurrence::from_numerator([2], [7, -12]);
    let later = Recurrence::from_numerator([2], [2]).with_offset(1).unwrap();
    let mut runs = runs(&later, &primes(&mut Rng::with_seed(10), 31..=31, 120), 6);
    runs.push(run(&whole, 2, 0, 7));
    assert!(is_found(&search(&runs), &later));
}

#[test]
fn short_runs_do_not_outvote_a_long_one() {
    let numerator = [0, 0, 0, 0, 0, 0, 1];
    let late = Recurrence::from_numerator([2], numerator);
    let primes = primes(&mut Rng::with_seed(7), 31..=31, 300);
    let mut runs = runs(&late, &primes, 6);
    runs[0] = run(&late, primes[0], 0, 30);
    let Reason::TooFewPrimes(shortfall) = reason(search(&runs)) else { panic!("not primes") };
    assert_eq!(shortfall.terms_needed, 15);
}

#[test]
fn the_advice_leads_to_the_result() {
    let expected = fixture("grid-10");
    let primes = primes(&mut Rng::with_seed(8), 31..=31, width(&expected) + 300);
    let Reason::TooFewTerms(none) = reason(search(&runs(&expected, &primes, 100))) else {
        panic!("not terms");
    };
    assert_eq!(none.terms, 100);
    let runs = runs(&expected, &primes, 2 * expected.complexity() + 1);
    let Reason::TooFewPrimes(advice) = reason(search(&runs[..3])) else { panic!("not primes") };
    assert_eq!((advice.order, advice.terms_needed), (346, runs[0].terms.len()));
    assert!(is_found(&search(&runs[..3 + advice.more_primes + 2]), &expected));
    assert!(!is_found(&search(&runs[..3 + advice.more_primes - 3]), &expected));
}
