//! A trail proves what the exact rule proves, and nothing else.

use std::path::Path;
use std::time::Duration;

use linrec_context::{CheckpointError, CheckpointOptions};
use linrec_matrix::{Automaton, Entry, Rows};
use linrec_modular::Kernel;

use super::*;
use crate::proof::{Proof, prove};

/// The first of the weights, which are 1 and −1, and all of them.
const UNITS: u32 = 2;
const WEIGHTS: u32 = 7;

/// A matrix whose w stays about as narrow as its denominator.
fn planted(seed: u64) -> (Machine, Vec<BigInt>) {
    triangular(seed, UNITS)
}

/// A matrix with entries of both signs, and its characteristic polynomial. Beside the diagonal it
/// has the first `beside` weights.
fn triangular(seed: u64, beside: u32) -> (Machine, Vec<BigInt>) {
    const STATES: u32 = 100;
    let mut rng = fastrand::Rng::with_seed(seed);
    let weights = [1, -1, 2, -37, 90, 255, -300].map(BigInt::from).to_vec();
    let mut rows = Rows::default();
    let mut denominator = vec![BigInt::from(1)];
    for row in 0..STATES {
        let columns = row..STATES.min(row + 3);
        let choices = |column| if column == row { WEIGHTS } else { beside };
        rows.push(columns.map(|column| Entry { column, weight: rng.u32(..choices(column)) }));
        let root = &weights[rows.row(row as usize)[0].weight as usize];
        denominator.push(BigInt::ZERO);
        for degree in (1..denominator.len()).rev() {
            let product = root * &denominator[degree - 1];
            denominator[degree] -= product;
        }
    }
    let mut vector = || (0..STATES).map(|_| rng.i8(-2..3).into()).collect();
    let automaton = Automaton { weights, factors: vec![rows], start: vector(), accept: vector() };
    (Machine::new(automaton), denominator)
}

fn exact_numerator(machine: &Machine, denominator: &[BigInt]) -> Vec<BigInt> {
    let zero = Exact::zero(machine, Kernel::PORTABLE);
    match prove(zero, denominator, &Records::default(), &Default::default()).unwrap() {
        Proof::Holds { numerator } => numerator,
        Proof::Leaves { .. } => panic!("the characteristic polynomial annihilates"),
    }
}

fn trail<'a>(machine: &'a Machine, denominator: &'a [BigInt], context: &Context) -> Trail<'a> {
    Trail::new(machine, denominator, &context.records).unwrap()
}

fn layer<'a>(machine: &'a Machine, denominator: &'a [BigInt], context: &Context) -> Layer<'a> {
    let hint = Hint::load_or_find(machine.automaton(), &context.records);
    Layer::new(machine, denominator, hint, &context.records).unwrap()
}

fn proves(trail: &Trail<'_>, numerator: &[BigInt], context: &Context) -> bool {
    let outputs = trail.follow(context).unwrap();
    outputs.is_some_and(|outputs| outputs.confirm(numerator, context).unwrap())
}

fn in_checkpoint(folder: &Path, work: impl FnOnce(&Context)) {
    let options = CheckpointOptions { folder: folder.into(), interval: Duration::MAX, warn: None };
    let context = Context::new(Kernel::available()[0], None).unwrap();
    let work = |context: &Context| {
        work(context);
        Ok::<(), CheckpointError>(())
    };
    context.with_checkpoint(options, Fingerprint::of_text("test"), "test", work).unwrap();
}

#[test]
fn it_gives_the_numerator_of_the_exact_rule() {
    for (seed, kernel) in (0..6).zip(Kernel::available().into_iter().cycle()) {
        let context = &Context::new(kernel, None).unwrap();
        let (machine, denominator) = planted(seed);
        let trail = trail(&machine, &denominator, context);
        assert!(trail.plan.stretches() > 2 && trail.plan.batches() > 1);
        assert!(proves(&trail, &exact_numerator(&machine, &denominator), context), "seed {seed}");
    }
}

#[test]
fn a_wrong_denominator_is_caught() {
    let context = &Context::new(Kernel::available()[0], None).unwrap();
    let (machine, right) = planted(1);
    assert!(trail(&machine, &right, context).follow(context).unwrap().is_some());
    let first_batch = trail(&machine, &right, context).plan.primes_of(0).to_vec();
    let product: BigInt = first_batch.iter().map(|prime| prime.get()).product();
    for position in [1, 50, right.len() - 1] {
        for error in [BigInt::from(1), product.clone()] {
            let mut wrong = right.clone();
            wrong[position] += error;
            assert!(trail(&machine, &wrong, context).follow(context).unwrap().is_none());
        }
    }
}

/// The exact rule must decide then, though the denominator is right.
#[test]
fn a_vector_that_outgrows_the_primes_proves_nothing() {
    let context = &Context::new(Kernel::available()[0], None).unwrap();
    let (machine, denominator) = triangular(4, WEIGHTS);
    let trail = trail(&machine, &denominator, context);
    let widest = exact_numerator(&machine, &denominator).iter().map(BigInt::bits).max().unwrap();
    assert!(widest + trail.plan.margin > trail.plan.modulus.bits());
    assert!(trail.follow(context).unwrap().is_none());
}

/// Each step round a cycle multiplies by another prime. So w ends at zero modulo every prime of the
/// trail, and only the size of a snapshot shows that the exact one does not.
#[test]
fn zero_modulo_every_prime_is_not_enough() {
    const STATES: u32 = 200;
    let context = &Context::new(Kernel::available()[0], None).unwrap();
    let primes = linrec_modular::primes().take(STATES as usize).map(|prime| prime.get());
    let weights = [1].into_iter().chain(primes).map(BigInt::from).collect();
    let mut rows = Rows::default();
    (1..=STATES).for_each(|next| rows.push([Entry { column: next % STATES, weight: next }]));
    let ones = vec![BigInt::from(1); STATES as usize];
    let automaton = Automaton { weights, factors: vec![rows], start: ones.clone(), accept: ones };
    let machine = Machine::new(automaton);
    let mut denominator = vec![BigInt::ZERO; STATES as usize + 1];
    denominator[0] = 1.into();
    let trail = trail(&machine, &denominator, context);
    assert!(trail.plan.primes.len() < STATES as usize);
    assert!(trail.follow(context).unwrap().is_none());
}

#[test]
fn a_wrong_numerator_is_caught() {
    let context = &Context::new(Kernel::available()[0], None).unwrap();
    let (machine, denominator) = planted(2);
    let trail = trail(&machine, &denominator, context);
    let outputs = trail.follow(context).unwrap().unwrap();
    let right = exact_numerator(&machine, &denominator);
    let modulus = BigInt::from(trail.plan.modulus.clone());
    for error in [1.into(), &modulus / trail.plan.primes[9].get(), modulus] {
        let mut wrong = right.clone();
        wrong[40] += error;
        assert!(!outputs.are_residues_of(&wrong, context));
        assert!(!outputs.confirm(&wrong, context).unwrap());
    }
    assert!(!outputs.confirm(&right[1..], context).unwrap());
}

/// Their checksums hold, and the outputs of all batches agree on the wrong numerator.
#[test]
fn records_that_are_whole_but_wrong_are_caught() {
    let (machine, denominator) = planted(3);
    let right = exact_numerator(&machine, &denominator);
    let mut wrong = right.clone();
    wrong[0] += 1;
    for list in 0..2 {
        let folder = tempfile::tempdir().unwrap();
        in_checkpoint(folder.path(), |context| {
            let trail = trail(&machine, &denominator, context);
            layer(&machine, &denominator, context).lay(0..trail.plan.batches(), context).unwrap();
            assert!(trail.follow(context).unwrap().unwrap().are_residues_of(&right, context));
        });
        in_checkpoint(folder.path(), |context| {
            let trail = trail(&machine, &denominator, context);
            // All outputs, or one batch's snapshot.
            for batch in 0..[trail.plan.batches(), 1][list] {
                let record = trail.record(trail.part(batch, 0));
                let mut lists = record.load(|saved| Some(Vec::from_iter(saved))).unwrap();
                for (residue, prime) in lists[list].iter_mut().zip(trail.plan.primes_of(batch)) {
                    *residue = prime.add(*residue, 1);
                }
                record.save(|| lists.into_iter().collect());
            }
        });
        in_checkpoint(folder.path(), |context| {
            let trail = trail(&machine, &denominator, context);
            assert_eq!(trail.missing_share(), 0.0);
            assert!(!proves(&trail, &wrong, context) && !proves(&trail, &right, context));
        });
    }
}

#[test]
fn only_an_idle_thread_takes_a_batch_of_another_shard() {
    let (machine, denominator) = planted(5);
    for (threads, own, expected) in [(1, 1, vec![]), (2, 1, vec![0]), (8, 0, vec![1])] {
        let context = &Context::new(Kernel::available()[0], Some(threads)).unwrap();
        let layer = layer(&machine, &denominator, context);
        assert_eq!(layer.fillers(&[own], context).unwrap(), expected, "{threads} threads");
        assert!(layer.fillers(&[], context).unwrap().is_empty());
    }
}
