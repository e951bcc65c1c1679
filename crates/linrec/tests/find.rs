//! `find` against plain Berlekamp–Massey over the rationals, on every kernel and thread count.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use linrec::*;
use linrec_massey::reference::shortest_recurrence;
use linrec_modular::{Prime, primes};
use num_traits::{One, Zero};

/// c₁ to c_L of the recurrence that Massey's algorithm gives.
fn plain_massey(terms: &[BigRational]) -> Vec<BigRational> {
    let mut current = vec![BigRational::one()];
    let mut before = vec![BigRational::one()];
    for position in 0..terms.len() {
        before.insert(0, BigRational::zero());
        let discrepancy: BigRational =
            current.iter().zip(terms[..=position].iter().rev()).map(|(c, a)| c * a).sum();
        if !discrepancy.is_zero() {
            let mut next = current.clone();
            next.resize(current.len().max(before.len()), BigRational::zero());
            next.iter_mut().zip(&before).for_each(|(next, before)| *next -= before * &discrepancy);
            if next.len() > current.len() {
                before = current.iter().map(|c| c / &discrepancy).collect();
            }
            current = next;
        }
    }
    current[1..].iter().map(|c| -c).collect()
}

fn solvers() -> impl Iterator<Item = Solver> {
    let with_threads =
        |kernel| [1, 2, 7].map(|threads| Solver::new().kernel(kernel).threads(threads));
    Kernel::available().into_iter().flat_map(with_threads)
}

fn padded_coefficients(recurrence: &Recurrence) -> Vec<BigRational> {
    let mut coefficients: Vec<BigRational> =
        recurrence.coefficients().iter().map(Number::to_rational).collect();
    coefficients.resize(recurrence.complexity(), BigRational::zero());
    coefficients
}

/// Both modes of every solver must give what the plain algorithm gives.
fn assert_right(terms: &[BigRational], case: &str) {
    let expected = plain_massey(terms);
    let count = terms.len();
    let length = expected.len();
    let as_text = terms.iter().map(|term| term.to_string().parse::<Number>().unwrap());
    let sequences = [Sequence::new(terms), Sequence::new(as_text)]
        .map(|sequence| sequence.with_offset(-3).unwrap());
    let mut answers = Vec::new();
    for (solver, sequence) in solvers().zip(sequences.iter().cycle()) {
        match solver.find(sequence) {
            Ok(solution) => assert!(
                count > 2 * length && padded_coefficients(solution.recurrence()) == expected,
                "{case}"
            ),
            Err(Error::NoRecurrence(none)) => {
                assert!(count <= 2 * length && none.complexity == length, "{case}: {none}")
            }
            Err(error) => panic!("{case}: {error}"),
        }
        let solution = solver.clone().allow_unconfirmed(true).find(sequence).unwrap();
        let status = match count.cmp(&(2 * length)) {
            Ordering::Less => Status::NotUnique,
            Ordering::Equal => Status::Unconfirmed,
            Ordering::Greater => Status::Confirmed,
        };
        assert_eq!(solution.status(), status, "{case}");
        assert_eq!(solution.recurrence().valid_from(), length as i64 - 3, "{case}");
        assert_eq!(
            solver.verify(solution.recurrence(), sequence).unwrap(),
            Verdict::Holds,
            "{case}"
        );
        answers.push(padded_coefficients(solution.recurrence()));
    }
    assert_classic_methods_agree(&sequences[1], &expected, case);
    assert!(answers.iter().all(|answer| *answer == answers[0]), "{case}: the solvers differ");
    let fits = |k: usize| {
        answers[0].iter().zip(terms[..k].iter().rev()).map(|(c, a)| c * a).sum::<BigRational>()
            == terms[k]
    };
    assert!((length..count).all(fits) && (count < 2 * length || answers[0] == expected), "{case}");
}

fn assert_classic_methods_agree(sequence: &Sequence, expected: &[BigRational], case: &str) {
    let count = sequence.terms().len();
    for method in [Method::Euclid, Method::EuclidFrom(2.into()), Method::Dixon, Method::Hankel] {
        // The search for primes of thousands of bits would take most of the time.
        let width = expected.iter().map(|c| c.numer().bits() + c.denom().bits()).max().unwrap_or(0);
        let widest_term =
            sequence.terms().iter().map(|term| term.to_string().len()).max().unwrap_or(0);
        if matches!(method, Method::Euclid | Method::EuclidFrom(_))
            && (width > 200 || widest_term > 40)
        {
            continue;
        }
        let solver = Solver::new().method(method.clone());
        let case = format!("{case}, {method:?}");
        match solver.find(sequence) {
            Ok(solution) => assert!(
                count > 2 * expected.len()
                    && padded_coefficients(solution.recurrence()) == expected,
                "{case}"
            ),
            Err(Error::NoRecurrence(none)) => {
                let recurrence = solver
                    .clone()
                    .allow_unconfirmed(true)
                    .find(sequence)
                    .unwrap()
                    .into_recurrence();
                assert!(
                    count <= 2 * expected.len()
                        && [none.complexity, recurrence.complexity()] == [expected.len(); 2],
                    "{case}"
                );
                assert_eq!(solver.verify(&recurrence, sequence).unwrap(), Verdict::Holds, "{case}");
            }
            Err(error) => panic!("{case}: {error}"),
        }
    }
}

fn extended(
    mut terms: Vec<BigRational>,
    coefficients: &[BigRational],
    count: usize,
) -> Vec<BigRational> {
    while terms.len() < count {
        terms.push(coefficients.iter().zip(terms.iter().rev()).map(|(c, a)| c * a).sum());
    }
    terms.truncate(count);
    terms
}

/// A planted recurrence with leading zeros, an exceptional start or a broken term, by chance.
fn planted(
    rng: &mut Rng,
    number: impl Fn(&mut Rng) -> BigRational,
    max_order: usize,
) -> Vec<BigRational> {
    let order = rng.usize(..=max_order);
    let coefficients: Vec<BigRational> = (0..order).map(|_| number(rng)).collect();
    let mut start = vec![BigRational::zero(); rng.usize(..4) * rng.usize(..2)];
    start.extend((0..order + rng.usize(..3) * rng.usize(..2)).map(|_| number(rng)));
    let count = rng.usize(1..2 * start.len() + 8);
    let mut terms = extended(start, &coefficients, count);
    match rng.u8(..5) {
        0 => terms[count - 1] += number(rng),
        1 => terms[rng.usize(..count)] += number(rng),
        _ => {}
    }
    terms
}

#[test]
fn planted_recurrences() {
    for seed in 0..200 {
        let number = |rng: &mut Rng| match seed % 4 {
            0 => BigRational::from_integer(rng.i8(-1..=1).into()),
            1 => BigRational::from_integer(rng.i8(..).into()),
            2 => BigRational::new(rng.i8(-9..10).into(), rng.i8(1..7).into()),
            _ => BigRational::from_integer(BigInt::from(rng.i128(..)) * rng.i8(-1..2)),
        };
        assert_right(
            &planted(&mut Rng::with_seed(seed), number, [12, 8, 6, 3][seed as usize % 4]),
            &format!("seed {seed}"),
        );
    }
}

#[test]
fn every_short_sequence_of_zeros_and_ones() {
    for count in 1..=6 {
        for bits in 0..1 << count {
            let terms: Vec<BigRational> =
                (0..count).map(|k| BigInt::from(bits >> k & 1).into()).collect();
            assert_right(&terms, &format!("{count} bits of {bits}"));
        }
    }
}

/// The product of the first primes that the solver uses.
fn own_primes(count: usize) -> BigRational {
    primes().take(count).map(|prime| BigInt::from(prime.get())).product::<BigInt>().into()
}

#[test]
fn inputs_built_from_the_solvers_own_primes() {
    let whole = |value: i32| BigRational::from_integer(value.into());
    for primes in [1, 8, 9, 40] {
        let p = own_primes(primes);
        let cases: [(&str, &dyn Fn(i32) -> BigRational); 8] = [
            ("shorter modulo p", &|n| whole(1) + &p * whole(1 << n)),
            ("longer modulo p", &|n| p.pow(6 - n)),
            ("looks constant", &|n| (&p + whole(1)).pow(n)),
            ("looks zero", &|n| &p * whole(n * n)),
            ("no residues", &|n| whole(1 << n) / &p),
            ("hidden break", &|n| whole(1 << n) + &p * whole((n == 6).into())),
            ("hidden early break", &|n| whole(1 << n) + &p * whole((n == 1).into())),
            ("one zero discrepancy", &|n| {
                whole(1 << n) + whole(n % 2) + &p * whole((n == 0).into())
            }),
        ];
        for (name, term) in cases {
            for count in [3, 4, 7, 8] {
                assert_right(
                    &(0..count).map(term).collect::<Vec<_>>(),
                    &format!("{name}, {primes} primes, {count} terms"),
                );
            }
        }
    }
    for seed in 0..60 {
        let p = own_primes([1, 8, 17][seed as usize % 3]);
        let number =
            |rng: &mut Rng| &p * whole(rng.i32(-1..2)) + whole(rng.i32(-1..2) * rng.i32(0..2));
        assert_right(&planted(&mut Rng::with_seed(seed), number, 2), &format!("seed {seed}"));
    }
}

#[test]
fn a_long_recurrence_with_large_terms() {
    let mut rng = Rng::with_seed(1);
    let coefficients: Vec<BigInt> =
        (0..150).map(|_| BigInt::from(rng.i128(..)).pow(3) * 2 + 1).collect();
    let mut terms: Vec<BigInt> = (0..150).map(|_| rng.i64(..).into()).collect();
    while terms.len() < 305 {
        terms.push(coefficients.iter().zip(terms.iter().rev()).map(|(c, a)| c * a).sum());
    }
    for solver in solvers().chain([Solver::new().threads(20)]) {
        let solution = solver.find(&Sequence::new(&terms)).unwrap();
        assert!(*solution.recurrence() == Recurrence::new(&coefficients, &terms[..150]).unwrap());
    }
}

#[test]
fn random_terms_are_refused_after_one_prime() {
    for count in [300, 301] {
        let mut rng = Rng::with_seed(count);
        let primes = Arc::new(Mutex::new(0));
        let seen = Arc::clone(&primes);
        let solver =
            Solver::new().on_progress(move |progress| *seen.lock().unwrap() = progress.primes);
        let Err(Error::NoRecurrence(none)) =
            solver.find(&Sequence::new((0..count).map(|_| rng.u128(..))))
        else {
            panic!()
        };
        assert_eq!(none.terms_needed() as u64, count.div_ceil(2) * 2 + 1);
        assert_eq!(none.broken, None);
        assert!(*primes.lock().unwrap() <= 1);
    }
}

#[test]
fn a_typing_error_is_located() {
    let sequence = Sequence::new([1, 1, 2, 3, 5, 8, 13, 21, 43, 55]).with_offset(1).unwrap();
    for solver in [Solver::new(), Solver::new().modulus(101)] {
        let Err(Error::NoRecurrence(none)) = solver.find(&sequence) else { panic!() };
        assert_eq!(none.broken.map(|broken| (broken.index, broken.complexity)), Some((9, 2)));
    }
}

#[test]
fn thin_evidence_is_flagged() {
    let caution = |terms: &[i32]| find(terms.iter().copied()).unwrap().caution();
    assert_eq!(caution(&[1, 2, 4]), Some(Caution::FewSpareTerms));
    assert_eq!(caution(&[1, 7, 0, 0, 0, 0, 0, 0, 0, 0]), Some(Caution::SpareTermsAreZero));
    assert_eq!(caution(&[1, 2, 4, 8, 16, 32]), None);
}

#[test]
fn residues_modulo_any_prime() {
    for (seed, prime) in [2, 3, 65_537, 998_244_353, (1 << 61) - 1, u64::MAX - 58]
        .into_iter()
        .cycle()
        .take(60)
        .enumerate()
    {
        let mut rng = Rng::with_seed(seed as u64);
        let terms: Vec<i128> = (0..rng.usize(1..200)).map(|_| rng.i128(..)).collect();
        let residues: Vec<u64> =
            terms.iter().map(|term| term.rem_euclid(prime.into()) as u64).collect();
        let coefficients = shortest_recurrence(Prime::new(prime).unwrap(), &residues);
        let start = residues[..coefficients.len()].to_vec();
        let expected = Recurrence::new(coefficients, start).unwrap().with_modulus(prime).unwrap();
        for solver in solvers().map(|solver| solver.modulus(prime).allow_unconfirmed(true)) {
            let sequence = Sequence::new(terms.iter().copied());
            assert!(*solver.find(&sequence).unwrap().recurrence() == expected, "seed {seed}");
            assert_eq!(solver.verify(&expected, &sequence).unwrap(), Verdict::Holds, "seed {seed}");
        }
    }
}

#[test]
fn bad_input_has_typed_errors() {
    let parsed =
        |text: &str| Sequence::new(text.split(' ').map(|term| term.parse::<Number>().unwrap()));
    assert!(matches!(find(Vec::<BigInt>::new()), Err(Error::NoTerms)));
    assert!(matches!(
        Solver::new().modulus(91).find(&parsed("1 2")),
        Err(Error::CompositeModulus(91))
    ));
    assert!(matches!(parsed("1").with_offset(i64::MAX), Err(Error::OffsetOutOfRange(_))));
    let error = Solver::new().modulus(7).find(&parsed("14/7 1/7")).unwrap_err();
    assert_eq!(error.to_string(), "the denominator of a(1) has no inverse modulo 7");
}

#[test]
fn a_search_can_be_cancelled_in_each_stage() {
    let terms = Sequence::new((0..9).map(|n| BigInt::from(3).pow(900 * n)));
    for stage in [Stage::Solving, Stage::Reconstructing, Stage::Checking] {
        let canceller = Canceller::new();
        let solver = Solver::new().canceller(canceller.clone()).on_progress(move |progress| {
            if progress.stage == stage {
                canceller.cancel();
            }
        });
        assert!(matches!(solver.find(&terms), Err(Error::Cancelled)), "{stage}");
    }
}

#[test]
fn a_search_runs_inside_a_pool_of_one_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(pool.install(|| find([1, 2, 4, 8])).unwrap().recurrence().order(), 1);
}

#[test]
fn verify_names_the_first_wrong_index_in_both_forms() {
    let terms = [7, 729, 486, 324, 216, 144, 96];
    let ratio = [BigRational::new(2.into(), 3.into())];
    let numerator = [BigRational::from_integer(7.into()), BigRational::new(2173.into(), 3.into())];
    for form in
        [Recurrence::new(&ratio, [7, 729]).unwrap(), Recurrence::from_numerator(&ratio, &numerator)]
    {
        for recurrence in [form.clone(), form.with_modulus(101).unwrap()] {
            let recurrence = recurrence.with_offset(5).unwrap();
            let verdict = |terms: &[i32]| {
                Solver::new()
                    .verify(&recurrence, &Sequence::new(terms.to_vec()).with_offset(5).unwrap())
            };
            for position in 0..terms.len() {
                let mut wrong = terms;
                wrong[position] += 1;
                assert_eq!(verdict(&wrong).unwrap(), Verdict::FailsAt(5 + position as i64));
                assert_eq!(verdict(&terms[..=position]).unwrap(), Verdict::Holds);
            }
        }
    }
}
