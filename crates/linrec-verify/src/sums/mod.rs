//! The exact check for wide coefficients: one product in two dimensions, and a pass of carries.
//!
//! Write each q\[j\] and each term as a polynomial in y, whose coefficients are its digits in a
//! base B. For each k, let S(y) = Σ q\[j\](y)·a\[k − j\](y). The relation says that S(B) = target.
//!
//! **The coefficients of S are known exactly.** A term's digits are below B in size. So if N is
//! the sum of the sizes of all digits of q, no coefficient exceeds N·B. The base is chosen so that
//! this is below a quarter of the product of two primes, and S is computed modulo both.
//!
//! **The carries decide.** Let sᵢ be a coefficient less the target's digit, and c₋₁ = 0. Then
//! S(B) − target = Σ sᵢ·Bⁱ is zero if and only if each cᵢ = (cᵢ₋₁ + sᵢ)/B is an integer, and the
//! last is zero. Each division is confirmed by a product, so only a true relation passes. For a
//! true one |cᵢ| ≤ N + 2, which fits a word, so it does pass.
//!
//! The sums are taken in *slabs* of consecutive k, and their coefficients in *levels*, from the
//! lowest. Each level is a convolution by transforms, so time is nearly linear in the terms' size.

mod carry;
mod digits;
mod layout;
mod polynomial;

use std::ops::Range;

use carry::{Carrier, Carry};
use digits::Base;
use linrec_context::{Context, Fingerprint, Interruption, Payload, Stage};
use linrec_integer::{Integer, Radix};
use linrec_modular::{Prime, RowFilter, Rows, Shape, Sheet, Sums, Workspace};
use polynomial::Digits;
use rayon::prelude::*;

use crate::Relation;

/// The least k at which the relation fails. The terms are more than the degree, and those that are
/// not zero share one radix.
pub(crate) fn first_failure(
    relation: Relation<'_, Integer>,
    terms: &[Integer],
    context: &Context,
) -> Result<Option<usize>, Interruption> {
    let degree = relation.polynomial.len() - 1;
    let mut check = Check::new(relation, terms, context)?;
    let record = context.records.within(|| format!("sums-{:.16}", check.fingerprint(relation)));
    let saved = record.load(|saved| Position::decode(saved, &check));
    let mut position = saved.unwrap_or_else(|| check.start_of(0));
    let mut saver = record.saver();
    let failure = loop {
        if check.advance(&mut position) {
            let (done, total) = check.progress(&position);
            let report = context.monitor.report(Stage::Checking, done, Some(total));
            saver.after_step(report, || position.encode())?;
            continue;
        }
        if let Some(place) = position.carries.iter().position(|&carry| carry != Carry(0)) {
            break Some(degree + position.first + place);
        }
        position = check.start_of(position.first + position.carries.len());
        if position.carries.is_empty() {
            break None;
        }
    };
    record.discard();
    Ok(failure)
}

/// How far a check has come. All sums before its slab are right.
struct Position {
    /// The slab's first sum. Sum 0 is that for k = degree.
    first: usize,
    /// The levels that are done.
    level: usize,
    /// One for each sum of the slab.
    carries: Vec<Carry>,
}

/// The record: the first sum and the level, then the carries.
impl Position {
    fn encode(&self) -> Payload {
        let carries = self.carries.iter().map(|carry| carry.0 as u64).collect();
        [vec![self.first as u64, self.level as u64], carries].into_iter().collect()
    }

    fn decode(mut record: Payload, check: &Check<'_>) -> Option<Self> {
        let [first, level] = record.pop()?[..] else { return None };
        let carries: Vec<Carry> =
            record.pop()?.into_iter().map(|word| Carry(word as i64)).collect();
        let first = usize::try_from(first).ok().filter(|&first| first < check.sums())?;
        let level = usize::try_from(level).ok().filter(|&level| level <= check.levels)?;
        (carries.len() == check.start_of(first).carries.len()).then_some(Self {
            first,
            level,
            carries,
        })
    }
}

struct Check<'a> {
    terms: &'a [Integer],
    /// In the terms' radix.
    targets: Vec<Integer>,
    base: Base,
    carrier: Carrier,
    shape: Shape,
    slab: usize,
    /// Those of the longest sum.
    levels: usize,
    /// For each prime, of q times that prime's weight.
    filters: [RowFilter; 2],
    sheet: Sheet,
    /// A level's coefficients modulo the first prime, while the second is at work.
    first_residues: Workspace<u64>,
}

/// One sum of a level.
struct Sum<'a> {
    number: usize,
    carry: &'a mut Carry,
    first_residues: &'a mut [u64],
}

impl<'a> Check<'a> {
    fn new(
        relation: Relation<'_, Integer>,
        terms: &'a [Integer],
        context: &Context,
    ) -> Result<Self, Interruption> {
        let radix = Radix::of(terms);
        let converted = |integers: &[Integer]| -> Vec<Integer> {
            integers.par_iter().map(|integer| integer.in_radix(radix)).collect()
        };
        let polynomial = converted(relation.polynomial);
        let digits =
            Base::choices(radix).into_iter().find_map(|base| Digits::new(&polynomial, base));
        let digits = digits.ok_or(Interruption::OutOfPrimes)?;
        let base = digits.base;
        let targets = converted(relation.targets);

        let degree = polynomial.len() - 1;
        let taps = digits.rows.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let lengths: Vec<usize> = terms.iter().map(|term| base.length(term)).collect();
        let shape = layout::shape(degree, taps, &lengths);
        let slab = layout::slab(shape, terms.len() - degree);
        let longest_product = lengths.iter().max().unwrap_or(&0) + taps - 1;
        let longest =
            targets.iter().map(|target| base.length(target)).fold(longest_product, usize::max);
        let held = terms.iter().map(Integer::bytes).sum::<usize>() as f64;
        context.memory.require(held + layout::bytes(shape, slab))?;

        let mut sheet = shape.sheet(degree + slab);
        let filters = [0, 1].map(|which| digits.filter(which, shape, context.kernel, &mut sheet));
        Ok(Self {
            terms,
            targets,
            base,
            carrier: digits.carrier,
            shape,
            slab,
            levels: longest.div_ceil(shape.outputs()),
            filters,
            sheet,
            first_residues: Workspace::new(slab * shape.outputs()),
        })
    }

    fn sums(&self) -> usize {
        self.terms.len() - self.shape.degree
    }

    fn start_of(&self, first: usize) -> Position {
        Position { first, level: 0, carries: vec![Carry(0); self.slab.min(self.sums() - first)] }
    }

    /// Takes the slab through its next level, unless all its later coefficients are zero.
    fn advance(&mut self, position: &mut Position) -> bool {
        let Shape { degree, taps, .. } = self.shape;
        let place = position.level * self.shape.outputs();
        let count = position.carries.len();
        let terms = &self.terms[position.first..][..degree + count];
        let targets = self.targets.get(position.first..).unwrap_or_default();
        let targets = &targets[..targets.len().min(count)];
        let base = self.base;

        // A level's coefficients depend on `taps` − 1 digits below it too.
        let live_terms =
            hull(terms, |term| !term.is_zero() && base.length(term) + taps > place + 1);
        let live_targets = hull(targets, |target| base.length(target) > place);
        let touched = live_terms.start.saturating_sub(degree)..live_terms.end.min(count);
        let live = union(touched, live_targets);
        if live.is_empty() {
            return false;
        }

        let carries = (live.start..).zip(&mut position.carries[live.clone()]);
        let residues = self.first_residues.chunks_mut(self.shape.outputs());
        let mut sums: Vec<Sum<'_>> = carries
            .zip(residues)
            .map(|((number, carry), first_residues)| Sum { number, carry, first_residues })
            .collect();
        let rows = |prime: Prime| Rows {
            live: live_terms.clone(),
            fill: move |k: usize, row: &mut [u64]| {
                write_row(&terms[k], base, place, taps, prime, row)
            },
        };
        let keep =
            |sum: &mut Sum<'_>, residues: &[u64]| sum.first_residues.copy_from_slice(residues);
        let carry = |sum: &mut Sum<'_>, residues: &[u64]| {
            let target =
                targets.get(sum.number).map(|it| signed_digits(it, base, place, residues.len()));
            let both = [&*sum.first_residues, residues];
            *sum.carry = self.carrier.advance(*sum.carry, both, &target.unwrap_or_default());
        };
        let first = degree + live.start;
        let [p, q] = self.carrier.primes;
        self.filters[0].apply(
            &rows(p),
            Sums { first, states: &mut sums, take: keep },
            &mut self.sheet,
        );
        self.filters[1].apply(
            &rows(q),
            Sums { first, states: &mut sums, take: carry },
            &mut self.sheet,
        );
        position.level += 1;
        true
    }

    /// The levels that are done, and all, as if each slab had the most.
    fn progress(&self, position: &Position) -> (u64, u64) {
        let done = position.first / self.slab * self.levels + position.level;
        (done as u64, (self.sums().div_ceil(self.slab) * self.levels) as u64)
    }

    /// A saved check belongs to one relation and one layout.
    fn fingerprint(&self, relation: Relation<'_, Integer>) -> Fingerprint {
        let Shape { degree, taps, width } = self.shape;
        let sizes = [self.terms.len(), degree, taps, width, self.slab];
        Fingerprint::of(|add| {
            add(&sizes.map(|size| size as u64));
            add(&[self.base.value]);
            for integer in relation.polynomial.iter().chain(relation.targets) {
                integer.identify(add);
            }
        })
    }
}

/// The residues of a term's digits, from `taps` − 1 below a place.
fn write_row(term: &Integer, base: Base, place: usize, taps: usize, prime: Prime, row: &mut [u64]) {
    let (below_units, digits) = row.split_at_mut((taps - 1).saturating_sub(place));
    below_units.fill(0);
    base.write(term, place.saturating_sub(taps - 1), digits);
    if term.is_negative() {
        digits.iter_mut().for_each(|digit| *digit = prime.neg(*digit));
    }
}

fn signed_digits(integer: &Integer, base: Base, place: usize, count: usize) -> Vec<i64> {
    let mut digits = vec![0; count.min(base.length(integer).saturating_sub(place))];
    base.write(integer, place, &mut digits);
    let sign = if integer.is_negative() { -1 } else { 1 };
    digits.into_iter().map(|digit| sign * digit as i64).collect()
}

/// The least range that has every wanted integer.
fn hull(integers: &[Integer], is_wanted: impl Fn(&Integer) -> bool) -> Range<usize> {
    let end = integers.iter().rposition(&is_wanted).map_or(0, |last| last + 1);
    integers[..end].iter().position(is_wanted).unwrap_or(0)..end
}

/// The least range that has both.
fn union(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b,
        (_, true) => a,
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

#[cfg(test)]
mod tests;
