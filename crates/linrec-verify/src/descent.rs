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

use linrec_context::{Context, Fingerprint, Interruption, Payload, Stage};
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

/// The least k at which the relation fails. The terms are more than the degree, and those that are
/// not zero share one radix.
pub(crate) fn first_failure(
    relation: Relation<'_, Integer>,
    terms: &[Integer],
    context: &Context,
) -> Result<Option<usize>, Interruption> {
    let degree = relation.polynomial.len() - 1;
    let mut descent = Descent::new(relation, terms, context.kernel)?;
    let record = context.records.within(|| format!("check-{:.16}", descent.fingerprint()));
    record.load(|saved| descent.restore(saved));
    let levels = descent.level as u64;
    let mut saver = record.saver();
    while descent.level > 0 {
        descent.step_down();
        let done = levels - descent.level as u64;
        let report = context.monitor.report(Stage::Checking, done, Some(levels));
        saver.after_step(report, || descent.encode())?;
    }
    record.discard();
    Ok(descent.failure.map(|sum| sum + degree))
}

/// The sums S(b) for every k, modulo all the primes. The first sum is that for k = degree.
struct Descent<'a> {
    relation: Relation<'a, Integer>,
    terms: &'a [Integer],
    layout: Layout,
    /// b.
    level: usize,
    groups: Vec<Group>,
    /// The first sum that has failed a test at any level so far.
    failure: Option<usize>,
}

impl<'a> Descent<'a> {
    /// Above the top level, where S = 0.
    fn new(
        relation: Relation<'a, Integer>,
        terms: &'a [Integer],
        kernel: Kernel,
    ) -> Result<Self, Interruption> {
        let layout = Layout::new(relation, terms)?;
        let sums = terms.len() + 1 - relation.polynomial.len();
        let firsts = (0..layout.primes.len()).into_par_iter().step_by(LANES);
        let groups =
            firsts.map(|first| Group::new(&layout, first, relation, sums, kernel)).collect();
        Ok(Self { relation, terms, level: layout.levels, layout, groups, failure: None })
    }

    /// From S(b + 1) to S(b), and its test.
    fn step_down(&mut self) {
        self.level -= 1;
        let sums = self.live_sums();
        let limbs = self.level * self.layout.chunk..(self.level + 1) * self.layout.chunk;
        let terms = &self.terms[sums.start..sums.end + self.degree()];
        let chunks: Vec<Limbs<'_>> = terms.iter().map(|term| term.window(limbs.clone())).collect();
        self.groups.par_iter_mut().for_each(|group| group.descend(&chunks, sums.start));
        let failure = if self.level == 0 { self.first_miss() } else { self.first_large(sums) };
        self.failure = self.failure.into_iter().chain(failure).min();
    }

    /// The sums that touch a term long enough for this level. The others are still zero, and pass.
    fn live_sums(&self) -> Range<usize> {
        let limbs_below = self.level * self.layout.chunk;
        let reaches = |term: &Integer| self.level == 0 || term.limbs().len() > limbs_below;
        let first = self.terms.iter().position(reaches).unwrap_or(0);
        let end = self.terms.iter().rposition(reaches).map_or(0, |last| last + 1);
        first.saturating_sub(self.degree())..end.min(self.terms.len() - self.degree())
    }

    /// The test of level 0: the first sum that is not its target.
    fn first_miss(&self) -> Option<usize> {
        self.tracks().par_iter().filter_map(|track| track.first_miss()).min()
    }

    /// The test of the other levels: the first sum that is not its lift.
    fn first_large(&self, sums: Range<usize>) -> Option<usize> {
        let tracks = self.tracks();
        let (measuring, confirming) = tracks.split_at(self.layout.measuring);
        let starts = sums.clone().into_par_iter().step_by(RUN);
        let run = |start: usize| start..sums.end.min(start + RUN);
        starts.filter_map(|start| first_large(measuring, confirming, run(start))).min()
    }

    fn degree(&self) -> usize {
        self.relation.polynomial.len() - 1
    }

    fn tracks(&self) -> Vec<&Track> {
        self.groups.iter().flat_map(|group| &group.tracks).collect()
    }
}

/// The record: the level and the failure, then the sums of each prime.
impl Descent<'_> {
    const NO_FAILURE: u64 = u64::MAX;

    /// A saved check belongs to one relation and one layout.
    fn fingerprint(&self) -> Fingerprint {
        let sizes = [self.terms.len(), self.degree(), self.layout.chunk, self.layout.measuring];
        Fingerprint::of(|add| {
            add(&sizes.map(|size| size as u64));
            for integer in self.relation.polynomial.iter().chain(self.relation.targets) {
                integer.identify(add);
            }
        })
    }

    fn encode(&self) -> Payload {
        let failure = self.failure.map_or(Self::NO_FAILURE, |sum| sum as u64);
        let sums = self.tracks().into_iter().map(|track| track.sums.clone());
        std::iter::once(vec![self.level as u64, failure]).chain(sums).collect()
    }

    /// Changes nothing if the record is malformed.
    fn restore(&mut self, mut record: Payload) -> Option<()> {
        let [level, failure] = record.pop()?[..] else { return None };
        let saved: Vec<Vec<u64>> = record.into_iter().collect();
        let lengths = self.tracks().into_iter().map(|track| track.sums.len());
        if level > self.layout.levels as u64 || !saved.iter().map(Vec::len).eq(lengths) {
            return None;
        }
        let tracks = self.groups.iter_mut().flat_map(|group| &mut group.tracks);
        tracks.zip(saved).for_each(|(track, sums)| track.sums = sums);
        self.level = level as usize;
        self.failure = (failure != Self::NO_FAILURE).then_some(failure as usize);
        Some(())
    }
}

/// About the bytes that the check takes, with coefficients of this many bits.
pub fn memory(terms: usize, degree: usize, bits: u64) -> f64 {
    const WORD: usize = size_of::<u64>();
    // A transform is up to twice as long as the product, which is twice the degree.
    let filter = 4 * degree * WORD;
    let sums = terms.saturating_sub(degree) * WORD;
    // For each prime: the weights of its lift, and its powers of the radix.
    let tables = 2 * CONFIRMING.end * WORD;
    let measuring = bits.div_ceil(PRIME_BITS) as usize;
    let primes = measuring + measuring.clamp(CONFIRMING.start, CONFIRMING.end) + LANES;
    // For each term: a copy of its head, its chunk, and that chunk's residues for two groups,
    // before and after the filter.
    let each_term = size_of::<Integer>() + size_of::<Limbs<'_>>() + 2 * 2 * LANES * WORD;
    primes as f64 * (filter + sums + tables) as f64 + (terms * each_term) as f64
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
