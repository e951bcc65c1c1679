//! The circuits against plain products of big integers, on every kernel.

use fastrand::Rng;
use linrec_integer::big;
use linrec_matrix::{Automaton, Entry, ExactVector, Machine, ResidueVector, Rows};
use linrec_modular::{Block, Kernel, LANES, Moduli, Modulus, primes};
use num_bigint::BigInt;

/// Factors of unequal sizes whose rows overlap enough to share sums.
fn automaton(rng: &mut Rng, weight_bits: u32) -> Automaton {
    let value = |rng: &mut Rng| BigInt::from(rng.i128(..) >> (127 - weight_bits));
    let weights: Vec<BigInt> = [1.into()].into_iter().chain((0..3).map(|_| value(rng))).collect();
    let sizes: Vec<u32> = (0..rng.usize(1..4)).map(|_| rng.u32(1..50)).collect();
    let mut factors = vec![Rows::default(); sizes.len()];
    for (index, factor) in factors.iter_mut().enumerate() {
        for _ in 0..sizes[index] {
            let density = rng.u8(..5);
            let entry = |column| {
                (rng.u8(..4) < density)
                    .then(|| Entry { column, weight: rng.u32(..12).saturating_sub(8) })
            };
            factor.push((0..sizes[(index + 1) % sizes.len()]).filter_map(entry));
        }
    }
    let mut vector = || (0..sizes[0]).map(|_| value(rng)).collect();
    Automaton { weights, factors, start: vector(), accept: vector() }
}

fn assert_steps_agree(automaton: &Automaton, multiples: &[BigInt], case: &str) {
    let machine = Machine::new(automaton.clone());
    let lanes: [Vec<Modulus>; 5] = [
        vec![Modulus::new(1 << 50)],
        vec![Modulus::new(u64::MAX - 58)],
        primes().take(LANES).map(|prime| prime.modulus()).collect(),
        [2, 3, 1 << 50].map(Modulus::new).into(),
        [u64::MAX - 58, 7].map(Modulus::new).into(),
    ];
    for kernel in Kernel::available() {
        let mut exact = ExactVector::zero(&machine, kernel);
        let mut plain = vec![BigInt::ZERO; automaton.states()];
        let mut rng = Rng::with_seed(multiples.len() as u64 + automaton.states() as u64);
        let mut rest = multiples;
        while !rest.is_empty() {
            if rng.bool() {
                let entries = exact.entries();
                exact = ExactVector::zero(&machine, kernel);
                exact.set_entries(entries);
            }
            let offered = if rng.bool() { 1 } else { rng.usize(1..=rest.len()) };
            for output in exact.advance(&rest[..offered]) {
                let multiple = rest.split_off_first().unwrap();
                let entries = automaton.apply(&plain).into_iter().zip(&automaton.accept);
                plain = entries.map(|(w, v)| w + multiple * v).collect();
                let expected = plain.iter().zip(&automaton.start).map(|(w, u)| w * u).sum();
                assert!(output == expected, "{case}, {kernel}");
            }
            assert_eq!(
                exact.is_zero(),
                plain.iter().all(|entry| *entry == BigInt::ZERO),
                "{case}, {kernel}"
            );
        }
        for moduli in lanes.iter().map(|moduli| Moduli::new(kernel, moduli)) {
            let mut vector =
                ResidueVector::new(&machine, moduli.clone(), &plain, rayon::current_num_threads());
            vector.step();
            let residues =
                |entry: &BigInt| Block(moduli.words(|modulus| big::residue(entry, modulus)));
            assert!(
                vector.entries()
                    == automaton.apply(&plain).iter().map(residues).collect::<Vec<_>>(),
                "{case}, {kernel}"
            );
        }
    }
}

#[test]
fn random_matrices() {
    for seed in 0..80 {
        let mut rng = Rng::with_seed(seed);
        let automaton = automaton(&mut rng, [1, 8, 22, 27, 100][seed as usize % 5]);
        let multiple = |_| BigInt::from(rng.i64(..)).pow(rng.u32(..20)) * rng.i8(-1..2);
        assert_steps_agree(
            &automaton,
            &(0..30).map(multiple).collect::<Vec<_>>(),
            &format!("seed {seed}"),
        );
    }
}

/// The vector grows by many planes of limbs within one call, and a wide multiple comes late.
#[test]
fn long_runs_on_any_threads() {
    for (seed, threads) in (0..).zip([1, 2, 3, 8, 8, 8]) {
        let automaton = automaton(&mut Rng::with_seed(seed), 16);
        let mut multiples = vec![BigInt::ZERO; 280];
        multiples[3] = (-1).into();
        multiples[40] = BigInt::from(3).pow(5000);
        pool(threads)
            .install(|| assert_steps_agree(&automaton, &multiples, &format!("seed {seed}")));
    }
}

#[test]
fn rows_too_heavy_to_add_in_one_word() {
    for (size, weight) in [(40_000, 1), (300, 255)] {
        let mut rows = Rows::default();
        for row in 0..size {
            let columns = if row < 8 { row..size } else { row..row + 1 };
            rows.push(columns.map(|column| Entry { column, weight: u32::from(weight > 1) }));
        }
        let ones = vec![BigInt::from(1); size as usize];
        let automaton = Automaton {
            weights: vec![1.into(), weight.into()],
            factors: vec![rows],
            start: ones.clone(),
            accept: ones,
        };
        assert_steps_agree(&automaton, &[(-1).into(), 0.into()], &format!("weight {weight}"));
    }
}

/// Large enough for threads to share its products.
fn wide_automaton() -> Automaton {
    const STATES: u32 = 3000;
    let mut rng = Rng::with_seed(1);
    let mut rows = Rows::default();
    for _ in 0..STATES {
        let entry = |column| {
            (rng.u32(..25) == 0).then(|| Entry { column, weight: rng.u32(..20).saturating_sub(17) })
        };
        rows.push((0..STATES).filter_map(entry));
    }
    let mut vector = || (0..STATES).map(|_| BigInt::from(rng.i8(-3..3))).collect();
    let weights = [1, 3, -7].map(BigInt::from).to_vec();
    Automaton { weights, factors: vec![rows], start: vector(), accept: vector() }
}

fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

#[test]
fn threads_change_neither_the_sums_nor_the_products() {
    let automaton = wide_automaton();
    let machine = Machine::new(automaton.clone());
    let sums = pool(1).install(|| machine.encode_sums());
    assert!(machine.parallelism(5) > 1 && machine.slots(5) > machine.slots(1));
    pool(5).install(|| {
        assert!(Machine::new(automaton.clone()).encode_sums() == sums);
        assert_steps_agree(&automaton, &[(-5).into(), 1.into()], "five threads");
    });
}

#[test]
fn saved_sums_are_checked_as_found_ones_are() {
    let mut rng = Rng::with_seed(3);
    let mut refusals = 0;
    for _ in 0..300 {
        let automaton = automaton(&mut rng, 3);
        let mut sums = Machine::new(automaton.clone()).encode_sums();
        assert!(Machine::new(automaton.clone()).restore_sums(sums.clone()).is_some());
        let position = rng.usize(..sums[0].len());
        sums[0][position] ^= 1 << rng.u32(..6);
        let machine = Machine::new(automaton.clone());
        refusals += usize::from(machine.restore_sums(sums).is_none());
        let mut vector = ExactVector::zero(&machine, Kernel::PORTABLE);
        vector.advance(&[1.into(), 0.into()]);
        assert_eq!(vector.entries(), automaton.apply(&automaton.accept));
    }
    assert!(refusals > 250, "{refusals}");
}

/// Checkpoints hold sums in this form.
#[test]
fn a_sample_of_saved_sums_is_read() {
    let mut rows = Rows::default();
    for weights in [&[0, 0][..], &[0, 0, 1], &[0, 0, 0]] {
        rows.push((0..).zip(weights).map(|(column, &weight)| Entry { column, weight }));
    }
    let ones = vec![BigInt::from(1); 3];
    let weights = vec![1.into(), (-7).into()];
    let automaton = Automaton { weights, factors: vec![rows], start: ones.clone(), accept: ones };
    let shared_pair = [0, 2, 0, 1];
    let weighted_input = [2, 1, 2];
    let row_sums = [0, 1, 3, 0, 2, 3, 4, 0, 2, 2, 3];
    let words = [&[3][..], &shared_pair, &weighted_input, &row_sums].concat();
    assert!(Machine::new(automaton).restore_sums(vec![words]).is_some());
}

#[test]
fn only_whole_automata_are_decoded() {
    let automaton = automaton(&mut Rng::with_seed(5), 100);
    let mut lists = Vec::new();
    automaton.encode(&mut |list| lists.push(list.to_vec()));
    assert_eq!(Automaton::decode(lists.iter().cloned()), Some(automaton));
    assert_eq!(Automaton::decode(lists[..lists.len() - 1].iter().cloned()), None);
    for stray in [1000 << 32, 49 << 32 | 1000] {
        let mut lists = lists.clone();
        lists.last_mut().unwrap().push(stray);
        assert_eq!(Automaton::decode(lists.into_iter()), None);
    }
}
