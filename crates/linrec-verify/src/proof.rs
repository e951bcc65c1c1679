//! From a matrix to a generating function that holds for every index.
//!
//! Let a(k) = uᵀ·Tᵏ·v, and let Q have coefficients q₀ to q_L. Horner's rule w_j = T·w_(j−1) + q_j·v
//! gives uᵀ·w_j = Σ q_i·a(j − i), the coefficient of xʲ in Q·Σ a(k)·xᵏ. The later coefficients are
//! uᵀ·Tᵏ·w_L. So if w_L = 0, they all vanish, and Σ a(k)·xᵏ = P/Q with P = Σ (uᵀ·w_j)·xʲ.

use linrec_context::{Context, Fingerprint, Interruption, Stage};
use linrec_integer::{Integer, big, reduce};
use linrec_matrix::{ExactVector, Machine, ResidueVector};
use linrec_modular::{Convolver, Kernel, LANES, Moduli, PRIME_BITS, Prime, primes, trimmed};
use num_bigint::BigInt;
use rayon::prelude::*;

/// A numerator and a denominator, lowest degree first. The denominator's constant term is 1.
pub type Fraction<T> = [Vec<T>; 2];

/// The numerator of a machine's generating function over this denominator, if the denominator
/// annihilates the accept vector. Exact. It takes a product with the matrix for each coefficient.
pub fn numerator(
    machine: &Machine,
    denominator: &[BigInt],
    context: &Context,
) -> Result<Option<Vec<BigInt>>, Interruption> {
    let context = proof_context(context, denominator.iter().map(big::to_signed_words));
    let states = machine.automaton().states();
    // The record holds the numerator so far, then the vector.
    let saved = context.records.load(|lists| {
        let mut values: Vec<BigInt> =
            lists.iter().map(|words| big::from_signed_words(words)).collect::<Option<_>>()?;
        let steps = values.len().checked_sub(states).filter(|&steps| steps <= denominator.len())?;
        Some((values.split_off(steps), values))
    });
    let mut vector = ExactVector::zero(machine, context.kernel);
    let mut numerator = Vec::new();
    if let Some((entries, known)) = saved {
        (vector, numerator) = (vector.with_entries(entries), known);
    }
    let encode = |numerator: &[BigInt], vector: &ExactVector<'_>| {
        numerator.iter().chain(&vector.entries()).map(big::to_signed_words).collect()
    };

    // The vector is about as wide as the coefficient, and a step costs in proportion.
    let (rest, cost) =
        (&denominator[numerator.len()..], |coefficient: &BigInt| 400 + coefficient.bits());
    context.monitor.report(Stage::Proving, 0, Some(rest.iter().map(cost).sum()))?;
    let mut saver = context.records.saver();
    for coefficient in rest {
        vector.advance(coefficient);
        numerator.push(vector.output());
        let report = context.monitor.update(Stage::Proving, |progress| {
            (progress.steps, progress.done) =
                (numerator.len() as u64, progress.done + cost(coefficient))
        });
        saver.after_step(report, || encode(&numerator, &vector))?;
    }
    if !rest.is_empty() {
        context.records.save(|| encode(&numerator, &vector));
    }
    Ok(vector.is_zero().then_some(numerator))
}

/// A saved proof belongs to one denominator.
fn proof_context(context: &Context, denominator: impl Iterator<Item = Vec<u64>>) -> Context {
    context.within(|| {
        format!("proof-{:.16}", Fingerprint::of(|add| denominator.for_each(|words| add(&words))))
    })
}

/// The same modulo a prime. If the denominator fails, the error is the vector w_L that it leaves.
pub fn numerator_modulo<'a>(
    machine: &'a Machine,
    prime: Prime,
    denominator: &[u64],
    context: &Context,
) -> Result<Result<Vec<u64>, ResidueVector<'a>>, Interruption> {
    let automaton = machine.automaton();
    let [start, accept] = [&automaton.start, &automaton.accept]
        .map(|vector| vector.iter().map(|entry| big::residue(entry, *prime)).collect::<Vec<u64>>());
    let mut vector = ResidueVector::new(machine, Moduli::of_primes(context.kernel, &[prime]), &[]);
    let context = proof_context(context, std::iter::once(denominator.to_vec()));
    let saved = context.records.load(|lists| {
        let [numerator, words]: [Vec<u64>; 2] = lists.try_into().ok()?;
        (numerator.len() <= denominator.len()).then(|| vector.restore(&words))??;
        Some(numerator)
    });
    let (mut numerator, mut saver) = (saved.unwrap_or_default(), context.records.saver());
    let rest = &denominator[numerator.len()..];
    context.monitor.report(Stage::Proving, 0, Some(rest.len() as u64))?;
    for &coefficient in rest {
        vector.step();
        vector.add_multiple(coefficient, &accept);
        numerator.push(vector.dot(&start)[0]);
        let report = context.monitor.update(Stage::Proving, |progress| {
            (progress.steps, progress.done) = (numerator.len() as u64, progress.done + 1)
        });
        saver.after_step(report, || vec![numerator.clone(), vector.words()])?;
    }
    context.records.save(|| vec![numerator.clone(), vector.words()]);
    Ok(if vector.entries().iter().all(|entry| entry.0[0] == 0) {
        Ok(numerator)
    } else {
        Err(vector)
    })
}

/// Whether `total` is the sum of `parts`, exactly.
///
/// Over the product of all denominators, the difference has a numerator that is a sum of one
/// product for each fraction, with one polynomial from every fraction. The sum of the sizes of a
/// product's coefficients is at most the product of those sums. So primes whose product exceeds
/// that bound, times the count of fractions, show whether the numerator is zero.
pub fn is_sum(
    parts: &[Fraction<Integer>],
    total: &Fraction<Integer>,
    context: &Context,
) -> Result<bool, Interruption> {
    let fractions: Vec<&Fraction<Integer>> = parts.iter().chain([total]).collect();
    let norm_bits = |polynomial: &Vec<Integer>| {
        polynomial.iter().map(Integer::max_bits).max().unwrap_or(0)
            + u64::from((polynomial.len() + 1).ilog2())
            + 1
    };
    let bits: u64 =
        fractions.iter().map(|[top, bottom]| norm_bits(top).max(norm_bits(bottom)) + 1).sum();
    let count = bits.div_ceil(PRIME_BITS) as usize;
    let primes: Vec<Prime> = primes().take(count).collect();
    if primes.len() < count {
        return Err(Interruption::OutOfPrimes);
    }

    context.monitor.report(Stage::Checking, 0, Some(count as u64))?;
    let holds = |primes: &[Prime]| {
        context.monitor.update(Stage::Checking, |progress| progress.done += primes.len() as u64)?;
        let residues = fractions_modulo(&fractions, primes, context.kernel);
        let holds = |(&prime, residues): (&Prime, Vec<Fraction<u64>>)| {
            is_sum_modulo(context.kernel, prime, &residues[..parts.len()], &residues[parts.len()])
        };
        Ok(primes.par_iter().zip(residues).all(holds))
    };
    primes.par_chunks(LANES).map(holds).try_reduce(|| true, |a, b| Ok(a && b))
}

/// For each of up to eight primes, the fractions with their coefficients reduced.
pub fn fractions_modulo(
    fractions: &[&Fraction<Integer>],
    primes: &[Prime],
    kernel: Kernel,
) -> Vec<Vec<Fraction<u64>>> {
    let moduli = Moduli::of_primes(kernel, primes);
    let rows = |polynomial: &Vec<Integer>| reduce(&moduli, &polynomial.iter().collect::<Vec<_>>());
    let mut rows: Vec<_> = fractions.iter().map(|fraction| fraction.each_ref().map(rows)).collect();
    let lane = |lane: usize| {
        rows.iter_mut()
            .map(|pair| pair.each_mut().map(|rows| std::mem::take(&mut rows[lane])))
            .collect()
    };
    (0..primes.len()).map(lane).collect()
}

/// Whether `total` is the sum of `parts`, modulo a prime.
pub fn is_sum_modulo(
    kernel: Kernel,
    prime: Prime,
    parts: &[Fraction<u64>],
    total: &Fraction<u64>,
) -> bool {
    let length = parts.iter().chain([total]).map(|[top, bottom]| top.len().max(bottom.len())).sum();
    let convolver = Convolver::for_prime(kernel, prime, length);
    let negated =
        [total[0].iter().map(|&coefficient| prime.neg(coefficient)).collect(), total[1].clone()];
    let [difference, _] = convolver.sum_of_fractions(&[convolver.sum_of_fractions(parts), negated]);
    trimmed(difference).is_empty()
}
