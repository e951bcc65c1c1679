//! The fast algorithm against the plain one, on every kernel.

use fastrand::Rng;
use linrec_massey::reference::shortest_recurrence;
use linrec_massey::{CROSSOVER, Joint, Massey, SEQUENCES};
use linrec_modular::{Kernel, Prime, primes};

/// A planted recurrence, disturbed by runs of zeros and by changed terms.
fn sequence(rng: &mut Rng, prime: Prime, count: usize) -> Vec<u64> {
    let sparseness = [1, 1, 3, 100][rng.usize(..4)];
    let residue =
        |rng: &mut Rng| if rng.u8(..sparseness) == 0 { rng.u64(..prime.get()) } else { 0 };
    let order = rng.usize(..=count) >> rng.u8(..5);
    let coefficients: Vec<u64> = (0..order).map(|_| residue(rng)).collect();
    let mut terms: Vec<u64> = (0..order).map(|_| residue(rng)).collect();
    while terms.len() < count {
        let products =
            coefficients.iter().zip(terms.iter().rev()).map(|(&c, &term)| prime.mul(c, term));
        let next = products.fold(0, |sum, product| prime.add(sum, product));
        terms.push(if rng.usize(..2 * count) == 0 { prime.add(next, 1) } else { next });
    }
    if rng.u8(..4) == 0 {
        terms[..rng.usize(..=count)].fill(0);
    }
    terms
}

#[test]
fn both_algorithms_give_the_same_coefficients() {
    let users =
        [2, 3, 998_244_353, 1_000_000_007, u64::MAX - 58].map(|value| Prime::new(value).unwrap());
    let all: Vec<Prime> = primes().take(2).chain(users).collect();
    for seed in 0..700 {
        let mut rng = Rng::with_seed(seed);
        let prime = all[seed as usize % all.len()];
        let count = rng.usize(..1500) >> rng.u8(..6);
        let terms = sequence(&mut rng, prime, count);
        let expected = shortest_recurrence(prime, &terms);
        for kernel in Kernel::available() {
            let crossover = [CROSSOVER, CROSSOVER, 5, 200][rng.usize(..4)];
            let mut massey = Massey::new(kernel, prime).with_crossover(crossover);
            massey.advance(&terms[..rng.usize(..=count) * usize::from(rng.bool())]);
            massey.advance(&terms);
            let context = format!("seed {seed}, {kernel}, {count} terms modulo {}", prime.get());
            assert!(massey.coefficients() == expected, "{context}");

            let lengths = massey.lengths();
            let before_jump = &terms[..(lengths.current + lengths.previous).saturating_sub(1)];
            assert!(
                massey.previous_coefficients() == shortest_recurrence(prime, before_jump),
                "{context}"
            );
        }
    }
}

/// The first sequence has the whole recurrence. Each other is independent of it, or a shift of it,
/// or zero.
#[test]
fn a_joint_recurrence_is_that_of_the_fullest_sequence() {
    let all = [primes().next().unwrap(), Prime::new(u64::MAX - 58).unwrap()];
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let prime = all[seed as usize % 2];
        let length = rng.usize(..700) >> rng.u8(..5);
        let mut planted: Vec<u64> = (0..length).map(|_| rng.u64(..prime.get())).collect();
        planted[length - rng.usize(..=length) * usize::from(seed % 3 == 0)..].fill(0);
        let solution = |rng: &mut Rng| {
            let mut terms: Vec<u64> = (0..length).map(|_| rng.u64(..prime.get())).collect();
            while terms.len() < 2 * length + 50 {
                let products = planted.iter().zip(terms.iter().rev());
                terms.push(products.fold(0, |sum, (&c, &a)| prime.add(sum, prime.mul(c, a))));
            }
            terms
        };
        let mut sequences = vec![solution(&mut rng)];
        let mut independent = 1;
        for _ in 1..SEQUENCES - usize::from(seed % 5 == 0) {
            sequences.push(match rng.u8(..8) {
                0 => sequences[0][3..].to_vec(),
                1 => vec![0; sequences[0].len()],
                _ => {
                    independent += 1;
                    solution(&mut rng)
                }
            });
        }
        let expected = shortest_recurrence(prime, &sequences[0]);
        let first = |count: usize| -> Vec<_> {
            sequences.iter().map(|terms| terms[..count].to_vec()).collect()
        };
        let needed = length + length.div_ceil(independent);
        for kernel in Kernel::available() {
            let mut joint = Joint::new(kernel, prime);
            joint.advance(&first(rng.usize(..=length) * usize::from(rng.bool())));
            assert!(joint.spare() < 16, "seed {seed}, {kernel}");
            joint.advance(&first(needed + 20));
            assert!(joint.spare() >= 16, "seed {seed}, {kernel}");
            assert!(joint.coefficients().as_ref() == Some(&expected), "seed {seed}, {kernel}");
        }
    }
}
