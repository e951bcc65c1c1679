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
        let (modulus, mut row) = (moduli.each()[lane], std::mem::take(&mut rows[lane]));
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
    let used = |radix: &Radix| integers.iter().any(|integer| integer.radix() == *radix);
    let by_radix = [Radix::Decimal, Radix::Binary].into_iter().filter(used).map(|radix| {
        let own = |integer: &Integer| integer.radix() == radix;
        let limbs = integers.iter().map(|integer| {
            if own(integer) { integer.window(0..usize::MAX) } else { Limbs::default() }
        });
        reduce_limbs(&Reducer::new(moduli.clone(), radix.value()), &limbs.collect::<Vec<_>>())
    });
    // Each integer counts as zero in the radix that is not its own.
    let join = |mut rows: Rows, other: Rows| {
        rows.iter_mut()
            .flatten()
            .zip(other.iter().flatten())
            .for_each(|(residue, other)| *residue += other);
        rows
    };
    by_radix.reduce(join).unwrap_or_default()
}

/// [`Reducer::reduce`] on all threads.
pub fn reduce_limbs(reducer: &Reducer, numbers: &[Limbs<'_>]) -> Rows {
    let mut rows: Rows = from_fn(|_| vec![0; numbers.len()]);
    let mut runs = rows.each_mut().map(|row| row.chunks_mut(RUN));
    let task = |numbers| {
        (
            numbers,
            runs.each_mut().map(|runs| runs.next().expect("the rows are as long as the numbers")),
        )
    };
    numbers
        .chunks(RUN)
        .map(task)
        .collect::<Vec<_>>()
        .into_par_iter()
        .for_each(|(numbers, rows)| reducer.reduce(numbers, rows));
    rows
}
