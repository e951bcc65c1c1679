//! Results of every kind against data, and terms before the offset against planted sequences.

use fastrand::Rng;
use linrec::*;

const PRIME: u64 = 1_000_003;

fn at(offset: i64, terms: &[impl Into<Number> + Clone]) -> Sequence {
    Sequence::new(terms.to_vec()).with_offset(offset).unwrap()
}

fn failure(answer: &Answer, sequence: &Sequence) -> Option<i64> {
    answer.verify(sequence).unwrap().mismatch().and_then(Mismatch::index)
}

fn holonomic(polynomials: &[&[i64]], initial_terms: &[Number], offset: i64) -> Holonomic {
    let polynomials = polynomials.iter().map(|p| p.iter().map(|&c| c.into()).collect()).collect();
    Holonomic::new(polynomials, initial_terms.to_vec(), offset).unwrap()
}

/// A random recurrence with forty terms from index −20, stepped one by one.
struct Planted {
    /// Constant or linear, and never zero at an integer.
    polynomials: Vec<[i64; 2]>,
    terms: Vec<BigRational>,
}

impl Planted {
    fn new(rng: &mut Rng, is_constant: bool) -> Self {
        let order = rng.usize(1..5);
        let polynomial =
            |_| [2 * rng.i64(-2..2) + 1, if is_constant { 0 } else { 2 * rng.i64(1..3) }];
        let polynomials: Vec<_> = (0..=order).map(polynomial).collect();
        let mut terms: Vec<_> =
            (0..order).map(|_| BigRational::from(BigInt::from(rng.i64(-9..9)))).collect();
        for n in order as i64 - 20..20 {
            let value = |p: &[i64; 2]| BigInt::from(p[0] + p[1] * n);
            let earlier = polynomials[1..].iter().zip(terms.iter().rev());
            let sum: BigRational = earlier.map(|(p, term)| term * value(p)).sum();
            terms.push(-sum / value(&polynomials[0]));
        }
        Self { polynomials, terms }
    }

    /// The recurrence with its start at an index.
    fn answer(&self, offset: i64, modulus: Option<u64>) -> Answer {
        let start = &self.numbers(offset, offset + self.polynomials.len() as i64 - 1);
        let [leading, slope] = self.polynomials[0];
        if slope != 0 {
            let polynomials: Vec<_> = self.polynomials.iter().map(|p| &p[..]).collect();
            let mut recurrence = holonomic(&polynomials, start, offset);
            recurrence.modulus = modulus;
            return recurrence.into();
        }
        let coefficients =
            self.polynomials[1..].iter().map(|p| BigRational::new((-p[0]).into(), leading.into()));
        let recurrence = Recurrence::new(coefficients, start).unwrap().with_offset(offset).unwrap();
        match modulus {
            Some(prime) => recurrence.with_modulus(prime).unwrap().into(),
            None => recurrence.into(),
        }
    }

    fn between(&self, from: i64, end: i64) -> &[BigRational] {
        &self.terms[(from + 20) as usize..(end + 20) as usize]
    }

    fn numbers(&self, from: i64, end: i64) -> Vec<Number> {
        self.between(from, end).iter().map(Number::from).collect()
    }
}

fn reduced(value: &BigRational, modulus: Option<u64>) -> Number {
    let Some(prime) = modulus.map(BigInt::from) else { return value.into() };
    ((value.numer() * value.denom().modinv(&prime).unwrap() % &prime + &prime) % &prime).into()
}

#[test]
fn terms_and_sums_on_both_sides_of_the_offset_match_stepping() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let planted = Planted::new(&mut rng, seed % 2 == 0);
        let modulus = rng.bool().then_some(PRIME);
        let answer = planted.answer(rng.i64(-5..10), modulus);
        let from = rng.i64(-20..15);
        let end = rng.i64(from + 1..=20);
        let expected = planted.between(from, end);
        let solver = Solver::new();
        let terms = solver.evaluate(&answer).unwrap().consecutive(from, (end - from) as u64);
        let terms: Vec<_> = terms.unwrap().map(Result::unwrap).collect();
        let residues: Vec<_> = expected.iter().map(|term| reduced(term, modulus)).collect();
        assert_eq!(terms, residues, "seed {seed}");
        let sum = reduced(&expected.iter().sum(), modulus);
        assert_eq!(answer.sum(from, end - 1).unwrap(), sum, "seed {seed}");
    }
}

#[test]
fn the_first_wrong_term_is_named_wherever_the_terms_start() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let planted = Planted::new(&mut rng, seed % 2 == 0);
        let answer = planted.answer(-3, rng.bool().then_some(PRIME));
        let from = rng.i64(-3..8);
        let mut terms = planted.between(from, rng.i64(from + 1..=20)).to_vec();
        assert_eq!(failure(&answer, &at(from, &terms)), None, "seed {seed}");
        let wrong = rng.usize(..terms.len());
        terms[wrong] += BigInt::from(1);
        assert_eq!(failure(&answer, &at(from, &terms)), Some(from + wrong as i64), "seed {seed}");
        let early = answer.verify(&at(-4, &terms));
        assert!(matches!(early, Err(Error::DifferentOffsets { .. })), "seed {seed}");
    }
}

#[test]
fn terms_a_million_places_on() {
    let mut squares = holonomic(&[&[1, -2, 1], &[0, 0, -1]], &[1.into()], 1);
    squares.modulus = Some(PRIME);
    let constant = Recurrence::new([3, -3, 1], [0, 1, 4]).unwrap();
    for answer in [Answer::from(squares), constant.into()] {
        let right = [1_000_000_000_000u64, 1_000_002_000_001];
        assert_eq!(failure(&answer, &at(1_000_000, &right)), None);
        assert_eq!(failure(&answer, &at(999_999, &right)), Some(999_999));
    }
}

#[test]
fn a_zero_of_the_first_polynomial_is_never_passed_in_silence() {
    // (n − 3)·a(n) = (n − 3)·a(n − 1) says nothing of a(3).
    let answer = holonomic(&[&[-3, 1], &[3, -1]], &[1.into()], 0).into();
    let verification = Solver::new().check(&answer, &at(0, &[1, 1, 1, 9, 9])).unwrap();
    assert_eq!(verification.tested(), Some(4));
    assert!(matches!(verification.gaps(), [Gap::Undetermined { indices, .. }] if *indices == [3]));
    assert!(verification.to_string().starts_with("verified in part: 4 of 5"));
    assert_eq!(failure(&answer, &at(0, &[1, 1, 1, 9, 8])), Some(4));
    assert_eq!(answer.verify(&at(7, &[5, 5])).unwrap().tested(), Some(1));
    assert!(answer.verify(&at(3, &[9])).unwrap_err().to_string().contains("nothing can be tested"));

    // (n − 2)·a(n) = a(n − 1) asks that a(1) be zero.
    let answer: Answer = holonomic(&[&[-2, 1], &[-1]], &[1.into()], 0).into();
    let verification = answer.verify(&at(0, &[1, -1, 5])).unwrap();
    assert!(matches!(verification.mismatch(), Some(Mismatch::Equation { index: 2, .. })));
}

#[test]
fn an_exceptional_start_has_no_earlier_terms() {
    let doubling = |start: [Number; 2]| {
        let constant = Answer::from(Recurrence::new([2], &start).unwrap());
        [constant, holonomic(&[&[1], &[-2]], &start, 0).into()]
    };
    for answer in doubling([4.into(), 8.into()]) {
        assert_eq!(answer.term(-2).unwrap(), 1.into());
    }
    for answer in doubling([4.into(), 9.into()]) {
        assert!(answer.term(-2).unwrap_err().to_string().contains("exceptional"));
    }
}

#[test]
fn a_wrong_cell_is_named() {
    // (1/2)^i·3^j
    let cell = |at: u32| BigRational::new(3u32.pow(at % 5).into(), 2u32.pow(at / 5).into());
    let cells: Vec<_> = (0..20).map(cell).collect();
    let table = Table::new(vec![4, 5], &cells).unwrap();
    for solver in [Solver::new(), Solver::new().modulus(PRIME)] {
        let found = solver.relations(&table, MonomialOrder::Grevlex, RelationsMethod::Bms);
        let answer = Answer::from(found.unwrap().unwrap());
        assert_eq!(answer.verify(&table).unwrap().tested(), Some(3 * 5 + 4 * 4));
        for wrong in 1..20 {
            let mut cells = cells.clone();
            cells[wrong] += BigInt::from(1);
            let verification = answer.verify(&Table::new(vec![4, 5], cells).unwrap()).unwrap();
            let Some(Mismatch::Cell { cell, .. }) = verification.mismatch() else {
                panic!("cell {wrong}: {verification}")
            };
            assert_eq!(*cell, [wrong / 5, wrong % 5]);
        }
        let refusal =
            |shape| answer.verify(&Table::new(shape, [1]).unwrap()).unwrap_err().to_string();
        assert!(refusal(vec![1, 1]).contains("too small for every relation"));
        assert!(refusal(vec![1]).contains("dimension 2"));
    }
}
