//! The exact check on integers: it descends through the digits of the terms, modulo a few primes.
//!
//! Primes enough to hold a whole term would make the check quadratic in a term's length. Instead
//! cut the terms into chunks of base X. At level b, let S(b) = Σ q\[j\]·trunc(a\[k − j\] / X^b), so
//! that S(b) = X·S(b+1) + Σ q\[j\]·(chunk b of a\[k − j\]), and the relation says S(0) = target.
//! Let N ≥ Σ|q\[j\]| + |target|. Take *measuring* primes with product A ≥ 4N, and *confirming*
//! primes with product B ≥ 4X. Each level computes S(b) modulo them all, and tests it against an
//! integer T with |T| ≤ A: for b > 0 its lift from the measuring primes, for b = 0 the target.
//!
//! **A true relation passes.** Truncation changes each term by less than X^b, so |S(b)| < N ≤ A/4
//! for b > 0, and S(b) is its own lift.
//!
//! **Only a true relation passes.** Above the top level S = 0. Suppose |S(b+1)| ≤ A. Then
//! |S(b)| ≤ X·A + N·X, and |S(b) − T| ≤ (1 + 1/4 + 1)·X·A < A·B. The test shows that A·B divides
//! this difference, so S(b) = T, and |S(b)| ≤ A again. At level 0 that is the relation itself.

use std::ops::Range;

use linrec_context::{Context, Fingerprint, Interruption, Stage};
use linrec_integer::{Integer, Radix, reduce, reduce_limbs};
use linrec_modular::{
    Filter, Kernel, LANES, Limbs, Moduli, PRIME_BITS, PackedRows, Prime, Reducer, multiply_add,
    primes,
};
use rayon::prelude::*;

use crate::Relation;

/// Bounds on the count of confirming primes. As many as measuring ones is cheapest; the upper
/// bound limits the table that has an entry for each pair.
const CONFIRMING: Range<usize> = 32..512;

/// The sums of one task.
const RUN: usize = 128;

/// The least k at which the relation fails. The terms that are not zero share one radix.
pub(crate) fn first_failure(
    relation: Relation<'_, Integer>,
    terms: &[Integer],
    context: &Context,
) -> Result<Option<usize>, Interruption> {
    let degree = relation.polynomial.len() - 1;
    if terms.len() <= degree {
        return Ok(None);
    }
    context.monitor.report(Stage::Checking, 0, None)?;
    let layout = Layout::new(relation, terms)?;
    let new_group =
        |first| Group::new(&layout, first, relation, terms.len() - degree, context.kernel);
    let mut groups: Vec<Group> =
        (0..layout.primes.len()).into_par_iter().step_by(LANES).map(new_group).collect();

    // The record holds the levels left and the first failure, then the sums of each prime.
    let identify = |add: &mut dyn FnMut(&[u64])| {
        add(&[terms.len(), degree, layout.chunk, layout.measuring].map(|size| size as u64));
        relation
            .polynomial
            .iter()
            .chain(relation.targets)
            .for_each(|integer| integer.identify(add));
    };
    let context = &context.within(|| format!("check-{:.16}", Fingerprint::of(identify)));
    let saved = context.records.load(|mut lists| {
        let sums = lists.split_off(lists.len().min(1));
        let &[levels, failure] = &lists.first()?[..] else { return None };
        let fits = sums.len() == layout.primes.len()
            && sums.iter().all(|sums| sums.len() == terms.len() - degree);
        (fits && levels <= layout.levels as u64).then(|| {
            groups
                .iter_mut()
                .flat_map(|group| &mut group.tracks)
                .zip(sums)
                .for_each(|(track, sums)| track.sums = sums);
            (levels as usize, failure as usize)
        })
    });
    let (levels, mut failure) = saved.unwrap_or((layout.levels, usize::MAX));
    let mut saver = context.records.saver();
    for level in (0..levels).rev() {
        // Sums that touch no term this long are still zero, and pass.
        let reaches = |term: &Integer| level == 0 || term.limbs().len() > level * layout.chunk;
        let first = terms.iter().position(reaches).map_or(0, |first| first.saturating_sub(degree));
        let end =
            terms.iter().rposition(reaches).map_or(0, |last| last + 1).min(terms.len() - degree);
        let limbs = level * layout.chunk..(level + 1) * layout.chunk;
        let chunks: Vec<Limbs<'_>> =
            terms[first..end + degree].iter().map(|term| term.window(limbs.clone())).collect();
        groups.par_iter_mut().for_each(|group| group.descend(&chunks, first));

        let tracks: Vec<&Track> = groups.iter().flat_map(|group| &group.tracks).collect();
        let (measuring, confirming) = tracks.split_at(layout.measuring);
        let found = if level == 0 {
            tracks.par_iter().filter_map(|track| track.first_miss()).min()
        } else {
            let runs = (first..end).into_par_iter().step_by(RUN);
            runs.filter_map(|start| first_large(measuring, confirming, start..end.min(start + RUN)))
                .min()
        };
        failure = failure.min(found.unwrap_or(usize::MAX));
        let report =
            context.monitor.report(Stage::Checking, (levels - level) as u64, Some(levels as u64));
        let sums = tracks.iter().map(|track| track.sums.clone());
        saver.after_step(report, || {
            [vec![level as u64, failure as u64]].into_iter().chain(sums).collect()
        })?;
    }
    context.records.discard();
    Ok((failure != usize::MAX).then(|| failure + degree))
}

/// The sizes that the proof above needs.
struct Layout {
    /// The measuring primes, then the confirming ones.
    primes: Vec<Prime>,
    measuring: usize,
    radix: Radix,
    /// X is the radix to this power.
    chunk: usize,
    levels: usize,
}

impl Layout {
    fn new(relation: Relation<'_, Integer>, terms: &[Integer]) -> Result<Self, Interruption> {
        let primes_for = |bits: u64| (bits + 2).div_ceil(PRIME_BITS) as usize;
        let widest = relation
            .polynomial
            .iter()
            .chain(relation.targets)
            .map(Integer::max_bits)
            .max()
            .unwrap_or(0);
        let measuring = primes_for(widest + u64::from(relation.polynomial.len().ilog2()) + 1);

        let radix = Radix::of(terms);
        let longest = terms.iter().map(|term| term.limbs().len()).max().unwrap_or(0).max(1);
        let wanted = primes_for(longest as u64 * radix.bits())
            .min(measuring.clamp(CONFIRMING.start, CONFIRMING.end));
        let count = (measuring + wanted).next_multiple_of(LANES);
        let chunk = (((count - measuring) as u64 * PRIME_BITS - 2) / radix.bits()) as usize;

        let primes: Vec<Prime> = primes().take(count).collect();
        if primes.len() < count {
            return Err(Interruption::OutOfPrimes);
        }
        Ok(Self { primes, measuring, radix, chunk, levels: longest.div_ceil(chunk) })
    }
}

/// Eight primes, whose residues are taken together.
struct Group {
    reducer: Reducer,
    tracks: Vec<Track>,
}

impl Group {
    fn new(
        layout: &Layout,
        first: usize,
        relation: Relation<'_, Integer>,
        sums: usize,
        kernel: Kernel,
    ) -> Self {
        let moduli = Moduli::of_primes(kernel, &layout.primes[first..first + LANES]);
        let [polynomial, targets] = [relation.polynomial, relation.targets]
            .map(|integers| reduce(&moduli, &integers.iter().collect::<Vec<_>>()));
        let track = |index: usize| {
            let relation = Relation { polynomial: &polynomial[index], targets: &targets[index] };
            Track::new(layout, first + index, relation, sums, kernel)
        };
        Self {
            tracks: (0..LANES).into_par_iter().map(track).collect(),
            reducer: Reducer::new(moduli, layout.radix.value()),
        }
    }

    /// Goes down one level, for the sums from `first` on that these chunks of terms cover.
    fn descend(&mut self, chunks: &[Limbs<'_>], first: usize) {
        let rows = reduce_limbs(&self.reducer, chunks);
        self.tracks.par_iter_mut().zip(rows).for_each(|(track, row)| track.descend(&row, first));
    }
}

/// The sums S modulo one prime p, divided by the product of the measuring primes other than p.
///
/// For a measuring prime those are the digits yᵢ of the lift T = A·(Σ yᵢ/pᵢ − t), with t the
/// integer nearest to Σ yᵢ/pᵢ. For a confirming prime, S ≡ T becomes S/A ≡ Σ yᵢ/pᵢ − t.
struct Track {
    prime: Prime,
    moduli: Moduli,
    filter: Filter,
    base: u64,
    sums: Vec<u64>,
    targets: Vec<u64>,
    /// For a confirming prime: each 1/pᵢ, then −1 for t.
    lift_weights: Vec<u64>,
}

impl Track {
    fn new(
        layout: &Layout,
        index: usize,
        relation: Relation<'_, u64>,
        sums: usize,
        kernel: Kernel,
    ) -> Self {
        let prime = layout.primes[index];
        let others = layout.primes[..layout.measuring].iter().filter(|&&other| other != prime);
        let others: Vec<u64> = others.map(|other| prime.reduce(other.get())).collect();
        let product = others.iter().fold(1, |product, &other| prime.mul(product, other));
        let scale = prime.inverse(product).expect("the primes are distinct");
        let moduli = Moduli::new(kernel, &[prime.modulus()]);
        let scaled = |residues: &[u64]| {
            let mut output = residues.to_vec();
            multiply_add(&moduli, &mut output, scale, &[]);
            output
        };
        let mut lift_weights = Vec::new();
        if index >= layout.measuring {
            lift_weights = prime.inverses(&others).expect("the primes are distinct");
            lift_weights.push(prime.neg(1));
        }
        Self {
            prime,
            filter: Filter::new(kernel, prime, &scaled(relation.polynomial)),
            base: prime.pow(prime.reduce(layout.radix.value()), layout.chunk as u64),
            sums: vec![0; sums],
            targets: scaled(relation.targets),
            lift_weights,
            moduli,
        }
    }

    fn descend(&mut self, chunks: &[u64], first: usize) {
        let added = self.filter.apply(chunks);
        multiply_add(&self.moduli, &mut self.sums[first..][..added.len()], self.base, &added);
    }

    fn first_miss(&self) -> Option<usize> {
        let targets = self.targets.iter().chain(std::iter::repeat(&0));
        self.sums.iter().zip(targets).position(|(sum, target)| sum != target)
    }
}

/// The first sum in a range that differs from its lift.
///
/// Floating point only chooses t. Its error is far below 1/4, so |T| ≤ A always, and t is the
/// nearest integer whenever |S| ≤ A/4.
fn first_large(measuring: &[&Track], confirming: &[&Track], range: Range<usize>) -> Option<usize> {
    let mut rows: Vec<&[u64]> = measuring.iter().map(|track| &track.sums[range.clone()]).collect();
    let mut fractions = vec![0.5; range.len()];
    for (row, track) in rows.iter().zip(measuring) {
        let reciprocal = (track.prime.get() as f64).recip();
        for (fraction, &digit) in fractions.iter_mut().zip(*row) {
            *fraction += digit as i64 as f64 * reciprocal;
        }
    }
    let nearest: Vec<u64> = fractions.iter().map(|&fraction| fraction as u64).collect();
    rows.push(&nearest);
    let rows = PackedRows::new(&measuring[0].moduli, &rows, 0..range.len());

    let first_difference = |lifts: &mut Vec<u64>, track: &&Track| {
        rows.combine(&track.moduli, &track.lift_weights, lifts);
        let sums = &track.sums[range.clone()];
        (lifts != sums)
            .then(|| lifts.iter().zip(sums).take_while(|(lift, sum)| lift == sum).count())
    };
    let tracks = confirming.par_iter().with_min_len(LANES);
    let offsets = tracks.map_init(|| vec![0; range.len()], first_difference);
    offsets.flatten().min().map(|offset| range.start + offset)
}
