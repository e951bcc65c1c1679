//! Numbers modulo eight moduli at once.

use std::array::from_fn;

use linrec_modular::{Kernel, LANES, Limbs, Moduli, Modulus, Reducer};
use rayon::prelude::*;

use crate::{Integer, Number, Radix, big};

/// The numbers of one task.
const RUN: usize = 256;

/// A list of numbers modulo each lane's modulus.
pub type Rows = [Vec<u64>; LANES];

/// The numbers modulo each lane's modulus, or `None` where a denominator as it was given has no
/// inverse. Runs on all threads, in time linear in their size.
pub fn residues(moduli: &Moduli, numbers: &[Number]) -> [Option<Vec<u64>>; LANES] {
    let fractions =
        numbers.iter().enumerate().filter_map(|(at, number)| Some((at, number.denominator()?)));
    let (fractions, denominators): (Vec<usize>, Vec<&Integer>) = fractions.unzip();
    let mut rows = reduce(moduli, &numbers.iter().map(Number::numerator).collect::<Vec<_>>());
    let denominators = reduce(moduli, &denominators);
    from_fn(|lane| {
        let modulus = moduli.each()[lane];
        let mut row = std::mem::take(&mut rows[lane]);
        for (&at, inverse) in fractions.iter().zip(modulus.inverses(&denominators[lane])?) {
            row[at] = modulus.mul(row[at], inverse);
        }
        Some(row)
    })
}

/// The numbers modulo one modulus, or the position of the first whose value has no residue.
pub fn residues_modulo(
    kernel: Kernel,
    modulus: Modulus,
    numbers: &[Number],
) -> Result<Vec<u64>, usize> {
    let in_lowest_terms = |(at, number): (usize, &Number)| {
        let value = number.to_rational();
        let inverse = modulus.inverse(big::residue(value.denom(), modulus)).ok_or(at)?;
        Ok(modulus.mul(big::residue(value.numer(), modulus), inverse))
    };
    let [row, ..] = residues(&Moduli::new(kernel, &[modulus]), numbers);
    row.map_or_else(|| numbers.iter().enumerate().map(in_lowest_terms).collect(), Ok)
}

/// The numbers modulo one modulus, if all are integers of one word. Those need no threads.
pub fn residues_of_words(modulus: Modulus, numbers: &[Number]) -> Option<Vec<u64>> {
    let residue = |number: &Number| {
        let value = number.numerator().to_i64().filter(|_| number.denominator().is_none())?;
        let size = modulus.reduce(value.unsigned_abs());
        Some(if value < 0 { modulus.neg(size) } else { size })
    };
    numbers.iter().map(residue).collect()
}

/// Integers modulo each lane's modulus, on all threads.
pub fn reduce(moduli: &Moduli, integers: &[&Integer]) -> Rows {
    let by_radix = [Radix::Decimal, Radix::Binary]
        .into_iter()
        .filter(|&radix| integers.iter().any(|integer| integer.radix() == radix))
        .map(|radix| reduce_in_radix(moduli, integers, radix));
    by_radix.reduce(merged).unwrap_or_default()
}

/// Each integer in another radix counts as zero.
fn reduce_in_radix(moduli: &Moduli, integers: &[&Integer], radix: Radix) -> Rows {
    let limbs = integers.iter().map(|integer| {
        if integer.radix() == radix { integer.window(0..usize::MAX) } else { Limbs::default() }
    });
    reduce_limbs(&Reducer::new(moduli.clone(), radix.value()), &limbs.collect::<Vec<_>>())
}

/// The sum of rows of which at most one is not zero in each place.
fn merged(mut rows: Rows, other: Rows) -> Rows {
    for (residue, other) in rows.iter_mut().flatten().zip(other.iter().flatten()) {
        *residue += other;
    }
    rows
}

/// [`Reducer::reduce`] on all threads.
pub fn reduce_limbs(reducer: &Reducer, numbers: &[Limbs<'_>]) -> Rows {
    let mut rows: Rows = from_fn(|_| vec![0; numbers.len()]);
    let mut runs = rows.each_mut().map(|row| row.chunks_mut(RUN));
    let mut tasks = Vec::new();
    for numbers in numbers.chunks(RUN) {
        let outputs = runs.each_mut().map(|runs| runs.next().expect("a row has a place for each"));
        tasks.push((numbers, outputs));
    }
    tasks.into_par_iter().for_each(|(numbers, outputs)| reducer.reduce(numbers, outputs));
    rows
}
