//! Terms, sums and growth constants against plain stepping and known values.

use fastrand::Rng;
use linrec::*;
use num_traits::Euclid;

fn residue(value: &BigRational, modulus: &Option<BigInt>) -> Number {
    let Some(modulus) = modulus else { return value.into() };
    (value.numer() * value.denom().modinv(modulus).unwrap()).rem_euclid(modulus).into()
}

#[test]
fn terms_and_sums_match_plain_stepping() {
    let moduli = [
        "",
        "1",
        "4294967296",
        "998244353",
        "1000000007",
        "18446744073709551613",
        &format!("1{:040}", 0),
    ]
    .map(|text| text.parse().ok());
    let kernels = Kernel::available();
    for seed in 0..280 {
        let mut rng = Rng::with_seed(seed);
        let modulus: &Option<BigInt> = &moduli[seed as usize % moduli.len()];
        let order = [rng.usize(..4), rng.usize(..12), rng.usize(20..40), rng.usize(60..80)]
            [seed as usize / 7 % 4];
        let denominators = if order < 12 && rng.bool() { 3 } else { 1 };
        let number = |rng: &mut Rng| BigRational::new(rng.i8(-3..4).into(), denominators.into());
        let coefficients: Vec<BigRational> = (0..order).map(|_| number(&mut rng)).collect();
        let mut terms: Vec<BigRational> =
            (0..order + rng.usize(..3) * rng.usize(..20)).map(|_| number(&mut rng)).collect();
        let constant = rng.bool().then(|| number(&mut rng));
        let offset = rng.i64(-5..5);

        let coefficient = |k: usize| {
            &terms[k]
                - coefficients
                    .iter()
                    .zip(terms[..k].iter().rev())
                    .map(|(c, a)| c * a)
                    .sum::<BigRational>()
        };
        let by_terms = Recurrence::new(&coefficients, &terms).unwrap();
        let by_numerator =
            Recurrence::from_numerator(&coefficients, (0..terms.len()).map(coefficient));
        let recurrence = if rng.bool() && by_numerator.complexity() == terms.len() {
            by_numerator
        } else {
            by_terms
        };
        let recurrence = constant
            .iter()
            .fold(recurrence, Recurrence::with_constant)
            .with_offset(offset)
            .unwrap();
        while terms.len() < 260 {
            // Whole numbers skip the gcds that make sums of ratios slow.
            let pairs = coefficients.iter().zip(terms.iter().rev());
            let next: BigRational = match denominators {
                1 => pairs.map(|(c, a)| c.numer() * a.numer()).sum::<BigInt>().into(),
                _ => pairs.map(|(c, a)| c * a).sum(),
            };
            terms.push(constant.iter().fold(next, |next, constant| next + constant));
        }

        let solver = Solver::new().kernel(kernels[rng.usize(..kernels.len())]);
        let auto = modulus.iter().cloned().fold(solver.evaluator(&recurrence), Evaluator::modulo);
        for evaluator in
            [Some(auto.clone()), (order < 25).then(|| auto.by_matrix_power())].into_iter().flatten()
        {
            let first = rng.usize(..150) >> rng.u8(..4);
            let last = rng.usize(150..260);
            let [from, to] = [first, last].map(|position| offset + position as i64);
            assert!(
                evaluator.term(from).unwrap() == residue(&terms[first], modulus),
                "seed {seed}"
            );
            assert!(evaluator.term(to).unwrap() == residue(&terms[last], modulus), "seed {seed}");
            assert!(
                evaluator.sum(from, to).unwrap()
                    == residue(&terms[first..=last].iter().sum(), modulus),
                "seed {seed}"
            );
            let mut run = evaluator.terms(from).unwrap().zip(&terms[first..]);
            assert!(
                run.all(|(term, expected)| term.unwrap() == residue(expected, modulus)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn any_ring_gives_the_same_terms_both_ways() {
    for seed in 0..50 {
        let mut rng = Rng::with_seed(seed);
        let order = rng.usize(..6);
        let extra = rng.usize(..3);
        let mut numbers = |count| (0..count).map(|_| BigInt::from(rng.i8(..))).collect::<Vec<_>>();
        let coefficients = numbers(order);
        let initial = numbers(order + extra);
        let exact = Recurrence::new(&coefficients, &initial).unwrap();
        let generic = RingRecurrence::new(coefficients, initial).unwrap();
        for (n, term) in (0..40).zip(generic.iter()) {
            assert!(
                generic.nth(n) == term && exact.term(n).unwrap() == term.into(),
                "seed {seed}, term {n}"
            );
        }
    }
}

#[test]
fn only_terms_that_are_truly_huge_are_refused() {
    let far = BigInt::from(10).pow(18);
    let term = |coefficients: &[i32], initial: &[i32]| {
        Recurrence::new(coefficients.to_vec(), initial.to_vec()).unwrap().term(far.clone())
    };
    assert!(term(&[1, 1], &[0, 1]).unwrap_err().to_string().contains("about 2.1e17 digits"));
    assert_eq!(term(&[3, -3, 1], &[0, 1, 4]).unwrap(), far.pow(2).into());
    assert_eq!(term(&[3, -2], &[7, 7]).unwrap(), 7.into());
    assert_eq!(term(&[0, -1], &[5, 6]).unwrap(), 5.into());
    assert_eq!(term(&[2], &[0]).unwrap(), 0.into());
    // Lehmer's polynomial grows as slowly as any that is known to grow.
    assert!(matches!(term(&[-1, 0, 1, 1, 1, 1, 1, 0, -1, -1], &[1; 10]), Err(Error::TooLarge(_))));
    let parsed = |list: &str| {
        list.split(',').map(|text| text.parse::<Number>().unwrap()).collect::<Vec<_>>()
    };
    assert!(matches!(
        Recurrence::new(parsed("1/2"), [1]).unwrap().term(far.clone()),
        Err(Error::TooLarge(_))
    ));
    assert_eq!(
        Recurrence::new(parsed("3/2,-1/2"), [4, 4]).unwrap().term(far.clone()).unwrap(),
        4.into()
    );
}

fn growth(coefficients: &str, initial: &str, offset: i64, digits: usize) -> String {
    let parsed = |list: &str| {
        list.split(',').map(|text| text.parse::<Number>().unwrap()).collect::<Vec<_>>()
    };
    let recurrence = Recurrence::new(parsed(coefficients), parsed(initial))
        .unwrap()
        .with_offset(offset)
        .unwrap();
    match Solver::new().evaluator(&recurrence).growth(digits).unwrap() {
        Growth::Dominant { root, multiplicity, amplitude, .. } => {
            format!("{root} x{multiplicity} {}", amplitude.unwrap_or_default())
        }
        other => format!("{other:?}"),
    }
}

/// Each class must grow as the sequence of its own terms does, whose recurrence is found anew.
#[test]
fn classes_grow_as_their_own_terms() {
    let mut rng = Rng::with_seed(21);
    let solver = Solver::new();
    let number =
        |rng: &mut Rng| Number::from(BigRational::new(rng.i8(-3..6).into(), rng.i8(1..3).into()));
    let mut dominant = 0;
    for _ in 0..60 {
        let step = rng.usize(1..4);
        let order = step * rng.usize(1..4);
        let lag = |lag: usize| if lag.is_multiple_of(step) { number(&mut rng) } else { 0.into() };
        let coefficients: Vec<Number> = (1..=order).map(lag).collect();
        let initial: Vec<Number> = (0..order + rng.usize(..3)).map(|_| number(&mut rng)).collect();
        let recurrence = Recurrence::new(coefficients, initial).unwrap();
        let recurrence = recurrence.with_offset(rng.i64(-7..7)).unwrap();
        let period = rng.usize(1..7);
        let Growth::Classes(classes) =
            solver.evaluator(&recurrence).growth_by_class(period, 12).unwrap()
        else {
            panic!("there are no classes");
        };
        assert_eq!(classes.len(), period);
        for (residue, class) in classes.iter().enumerate() {
            let terms = solver.evaluator(&recurrence).terms(7 * period + residue).unwrap();
            let terms = terms.step_by(period).take(2 * order + 9).map(Result::unwrap);
            let own = solver.find(&linrec::Sequence::new(terms).with_offset(7).unwrap()).unwrap();
            assert_eq!(class.growth, solver.evaluator(own.recurrence()).growth(12).unwrap());
            if let Growth::Dominant { root, .. } = &class.growth {
                let per_step: f64 = class.root_per_step.as_ref().unwrap().parse().unwrap();
                let ratio = per_step.powi(period as i32) / root.parse::<f64>().unwrap().abs();
                assert!((ratio - 1.0).abs() < 1e-9);
                dominant += 1;
            }
        }
    }
    assert!(dominant > 50);
}

#[test]
fn growth_constants_have_the_right_digits() {
    assert_eq!(
        growth("1,1", "0,1", 0, 30),
        "1.61803398874989484820458683437 x1 0.447213595499957939281834733746"
    );
    assert_eq!(growth("-1,1", "1,-1", 1, 5), "-1.6180 x1 -0.44721");
    assert_eq!(growth("-2", "1", 0, 3), "-2.00 x1 1.00");
    assert_eq!(growth("4,-4", "0,2", 0, 1), "2 x2 1");
    assert_eq!(growth("3,-3,1", "0,1,4", 0, 2), "1.0 x3 1.0");
    // (5n + 1)·(−3/2)ⁿ from n = 2.
    assert_eq!(growth("-3,-9/4", "99/4,-54", 2, 3), "-1.50 x2 5.00");
    assert_eq!(growth("2/3", "7,729", 0, 4), "0.6667 x1 1094");
    assert_eq!(growth("5,-6", "1,2", 0, 2), "2.0 x1 1.0");
    assert_eq!(growth("10", "3", 1_000_000_000_000, 2), "10 x1 3.0e-1000000000000");
    // The roots 10^40 + 1 and 10^40.
    let sum = format!("2{:040}", 1);
    let product = format!("-1{:040}{:040}", 1, 0);
    assert_eq!(
        growth(&format!("{sum},{product}"), "0,1", 0, 41),
        format!("1{:040} x1 1.{:040}", 1, 0,)
    );
    for (coefficients, initial) in [
        ("0,4", "2,0"),
        ("1,-1", "1,2"),
        ("0,0,1", "1,2,3"),
        ("11,-55,125", "1,0,0"),
        ("1,4,-4", "1,0,0"),
        ("1,-2", "1,1"),
    ] {
        assert_eq!(growth(coefficients, initial, 0, 20), "NoDominantRoot", "{coefficients}");
    }
    assert_eq!(growth("2", "5,0", 0, 9), "EventuallyZero");
}

/// Near the largest of the roots 1 to 1000, the polynomial's terms cancel to thousands of bits.
#[test]
fn growth_survives_many_real_roots() {
    const ROOTS: usize = 1000;
    let mut polynomial = vec![BigInt::from(-1)];
    for root in 1..=ROOTS {
        polynomial.push(BigInt::ZERO);
        for degree in (1..=root).rev() {
            polynomial[degree] = &polynomial[degree] - &polynomial[degree - 1] * root;
        }
    }
    let coefficients: Vec<String> = polynomial[1..].iter().map(BigInt::to_string).collect();
    // The Stirling numbers S(n, 1000) from n = 1, which grow like 1000ⁿ/1000!.
    let initial = "0,".repeat(ROOTS - 1) + "1";
    assert_eq!(growth(&coefficients.join(","), &initial, 1, 5), "1000.0 x1 2.4852e-2568");
}

#[test]
fn the_period_modulo_a_prime_changes_no_term() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let prime = [2, 3, 5, 7][rng.usize(..4)];
        let order = rng.usize(1..9);
        let mut numbers = |count| (0..count).map(|_| rng.u32(..prime)).collect::<Vec<_>>();
        let recurrence = Recurrence::new(numbers(order), numbers(order + 2)).unwrap();
        let solver = Solver::new();
        let index = BigInt::from(rng.u128(..) | 1 << 127).pow(3);
        let sum = |modulus| {
            solver
                .evaluator(&recurrence)
                .modulo(modulus)
                .sum(0, index.clone())
                .unwrap()
                .to_integer()
                .unwrap()
        };
        assert_eq!(sum(prime), sum(11 * prime) % prime, "seed {seed}");
    }
}

#[test]
fn a_lack_of_memory_names_the_need_and_the_limit() {
    let solver = Solver::new().threads(1).max_memory(30 << 20);
    let fibonacci = Recurrence::new([1, 1], [0, 1]).unwrap();
    let long = Recurrence::new(vec![1; 200_000], vec![1; 200_000]).unwrap();
    let factorial = vec![vec![1.into()], vec![0.into(), (-1).into()]];
    let factorial = Holonomic::new(factorial, vec![1.into()], 0).unwrap();
    let far = 1_000_000_000;
    for error in [
        solver.evaluator(&fibonacci).term(far).err(),
        solver.evaluator(&fibonacci).sum(0, far).err(),
        solver.evaluator(&fibonacci).consecutive(0, far).err(),
        solver.evaluator(&long).modulo(7).term(far).err(),
        solver.evaluator(&long).growth(5).err(),
        solver.holonomic_terms(&factorial, &5_000_000.into(), None).unwrap().next().unwrap().err(),
    ] {
        let message = error.unwrap().to_string();
        assert!(message.contains("needs about") && message.contains("is 30"), "{message}");
    }
}

/// Few terms with wide coefficients are solved by elimination and checked by products.
#[test]
fn wide_coefficients_are_found_and_a_wrong_term_is_not_missed() {
    for seed in 0..6 {
        let mut rng = Rng::with_seed(seed);
        let order = 1 + seed as usize % 3;
        let denominator = if seed < 3 { 1 } else { 7 };
        let mut coefficients: Vec<BigRational> =
            (0..order).map(|_| BigRational::new(rng.i8(1..).into(), denominator.into())).collect();
        coefficients[rng.usize(..order)] = BigInt::from(-3).pow(rng.u32(45_000..50_000)).into();
        let initial: Vec<u32> = (0..order).map(|_| rng.u32(1..)).collect();
        let planted = Recurrence::new(&coefficients, initial).unwrap();
        let solver = Solver::new();
        let terms = solver.evaluator(&planted).consecutive(0, 2 * order as u64 + 2).unwrap();
        let mut terms: Vec<Number> = terms.map(Result::unwrap).collect();
        let found = find(&terms).unwrap();
        assert!(*found.recurrence() == planted, "seed {seed}");
        let last = terms.pop().unwrap().to_rational();
        terms.push((last + BigInt::from(1)).into());
        assert!(matches!(find(&terms), Err(Error::NoRecurrence(_))), "seed {seed}");
    }
}
