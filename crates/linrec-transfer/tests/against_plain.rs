//! Generating functions against plain products of big integers.

use fastrand::Rng;
use linrec_context::Context;
use linrec_matrix::{Automaton, Machine};
use linrec_modular::{Kernel, Prime};
use linrec_transfer::families::FAMILIES;
use linrec_transfer::{
    Cell, Fraction, automaton_of, generating_function, generating_function_modulo,
};
use num_bigint::BigInt;
use num_traits::Zero;

fn random_machine(rng: &mut Rng) -> Machine {
    let size = rng.u32(1..12);
    let cell =
        |_| Cell { row: rng.u32(..size), column: rng.u32(..size), value: rng.i8(-2..3).into() };
    let cells = (0..2 * size).map(cell).collect();
    let mut vector = || (0..size).map(|_| rng.i8(-1..2).into()).collect();
    Machine::new(automaton_of(cells, vector(), vector()))
}

fn plain_terms(machines: &[Machine], count: usize) -> Vec<BigInt> {
    let mut terms = vec![BigInt::ZERO; count];
    for automaton in machines.iter().map(Machine::automaton) {
        let Automaton { start, accept, .. } = automaton;
        let mut vector = accept.clone();
        for term in &mut terms {
            *term += start.iter().zip(&vector).map(|(u, w)| u * w).sum::<BigInt>();
            vector = automaton.apply(&vector);
        }
    }
    terms
}

/// The coefficients of denominator·terms − numerator.
fn errors(fraction: &Fraction<BigInt>, terms: &[BigInt]) -> Vec<BigInt> {
    let error = |k: usize| {
        let products = fraction.denominator.iter().zip(terms[..=k].iter().rev());
        products.map(|(q, term)| q * term).sum::<BigInt>()
            - fraction.numerator.get(k).unwrap_or(&BigInt::ZERO)
    };
    (0..terms.len()).map(error).collect()
}

#[test]
fn sums_of_random_blocks_have_their_generating_functions() {
    let mut rng = Rng::with_seed(1);
    for kernel in Kernel::available() {
        let context = Context::new(kernel, None).unwrap();
        for _ in 0..25 {
            let machines: Vec<_> = (0..rng.usize(1..4)).map(|_| random_machine(&mut rng)).collect();
            let terms = plain_terms(&machines, 80);
            let exact = generating_function(&machines, &context).unwrap();
            assert!(errors(&exact, &terms).iter().all(Zero::is_zero));
            for prime in [2, 1_000_003].map(|value| Prime::new(value).unwrap()) {
                let modular = generating_function_modulo(&machines, prime, &context).unwrap();
                let errors = errors(&modular.map(|&residue| residue.into()), &terms);
                assert!(errors.iter().all(|error| (error % prime.get()).is_zero()));
                assert!(modular.length() <= exact.length());
            }
        }
    }
}

#[test]
fn a_block_and_its_negative_cancel() {
    let block = |sign: i32| {
        let cell = Cell { row: 0, column: 0, value: 5.into() };
        Machine::new(automaton_of(vec![cell], vec![sign.into()], vec![1.into()]))
    };
    let context = Context::new(Kernel::PORTABLE, None).unwrap();
    let sum = generating_function(&[block(1), block(-1)], &context).unwrap();
    assert_eq!(sum, Fraction { numerator: Vec::new(), denominator: vec![1.into()] });
}

#[test]
fn the_families_start_with_their_published_counts() {
    let context = Context::new(Kernel::PORTABLE, None).unwrap();
    let counts = [[0, 1, 2, 6], [1, 6, 22, 82], [1, 48, 126, 1344], [80, 1847, 26040, 281571]];
    for (family, counts) in FAMILIES.iter().zip(counts) {
        let terms = plain_terms(&family.build(4, &context).unwrap(), 4);
        assert_eq!(terms, counts.map(BigInt::from), "{}", family.name);
    }
}

/// Checkpoints name a block by its matrix.
#[test]
fn a_matrix_is_the_same_on_any_threads() {
    for (family, width) in FAMILIES.iter().zip([11, 11, 6, 8]) {
        let [one, many] = [1, 7].map(|threads| {
            let context = Context::new(Kernel::PORTABLE, Some(threads)).unwrap();
            let machines = family.build(width, &context).unwrap();
            machines.iter().map(|machine| machine.automaton().clone()).collect::<Vec<_>>()
        });
        assert!(one == many, "{}", family.name);
    }
}
