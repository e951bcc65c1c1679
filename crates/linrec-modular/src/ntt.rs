//! The number-theoretic transform modulo one prime.
//!
//! Node j of each layer holds a polynomial modulo x^m − w\[j\]², and a butterfly splits it into
//! nodes 2j and 2j + 1, modulo x^(m/2) ∓ w\[j\]. A *tile* of 64 coefficients takes its last six
//! layers in registers: three between vectors, then a transposition, and three more.
//!
//! The way back is the transposed algorithm with the same twiddles. That is the same transform
//! again, so it yields N·f(1/x), and one table serves both directions.

use crate::lanes::FEW_PRODUCTS;
use crate::scratch::Scratch;
use crate::{Block, Factor, Job, Kernel, LANES, Lanes, Moduli, Prime, StoredFactor, padded, write};

/// The coefficients of a tile: the smallest transform.
pub(crate) const TILE: usize = LANES * LANES;

/// For tile g, as stored [`Factor`]s over the lanes j = 8g..8g+8: w\[j\], then w\[2j\] and
/// w\[2j+1\], then w\[4j\] to w\[4j+3\].
type TileTwiddles = [StoredFactor; 7];

/// The tables for all transforms up to one size.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) moduli: Moduli,
    tables: Tables,
}

#[derive(Clone, Debug)]
struct Tables {
    twiddles: Vec<TileTwiddles>,
    /// By the logarithm of the size N: 1/N, divided by the constant of [`Lanes::cross`].
    scales: Vec<StoredFactor>,
}

impl Plan {
    /// `max_size` is a power of two, at least [`TILE`], that divides p − 1.
    pub(crate) fn new(kernel: Kernel, prime: Prime, max_size: usize) -> Self {
        let moduli = Moduli::new(kernel, &[prime.modulus()]);
        let tables = moduli.run(Tabulate { prime, log_size: max_size.ilog2() });
        Self { moduli, tables }
    }

    /// Fills `blocks` with the transform of a polynomial that fits in them.
    pub(crate) fn forward(&self, coefficients: &[u64], blocks: &mut [Block]) {
        self.moduli.run(Forward { twiddles: &self.tables.twiddles, coefficients, blocks });
    }

    /// The coefficients from x^`first` on of Σ a·b modulo x^N − 1, given pairs of transforms.
    pub(crate) fn products(&self, pairs: &[[&[Block]; 2]], first: usize, output: &mut [u64]) {
        self.moduli.run(Products { plan: self, pairs, first, output });
    }
}

/// w\[node\] in every lane.
#[inline(always)]
fn twiddle<L: Lanes>(lanes: L, twiddles: &[TileTwiddles], node: usize) -> Factor<L::Value> {
    let [value, quotient] = &twiddles[node / LANES][0];
    let lane = node % LANES;
    Factor {
        value: lanes.load([value.0[lane]; LANES]),
        quotient: lanes.load([quotient.0[lane]; LANES]),
    }
}

struct Tabulate {
    prime: Prime,
    log_size: u32,
}

impl Job for Tabulate {
    type Output = Tables;

    /// w\[2^k\] has order 2^(k+2), and w\[a + b\] = w\[a\]·w\[b\] when a and b share no bit.
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Self { prime, log_size } = self;
        let squares =
            std::iter::successors(Some(prime.root_of_unity(log_size)), |&w| Some(prime.mul(w, w)));
        let mut by_bit: Vec<u64> = squares.take(log_size as usize - 1).collect();
        by_bit.reverse();
        let mut first = [1; TILE / 2];
        for j in 1..first.len() {
            first[j] = prime.mul(first[j & (j - 1)], by_bit[j.trailing_zeros() as usize]);
        }

        let tiles = (1 << log_size) / TILE;
        let mut twiddles = vec![TileTwiddles::default(); tiles];
        for entry in 0..7usize {
            let layer = (entry + 1).ilog2() as usize;
            let nodes =
                std::array::from_fn(|lane| first[(lane << layer) + entry + 1 - (1 << layer)]);
            twiddles[0][entry] = lanes.store_factor(nodes);
            for bit in 0..tiles.ilog2() as usize {
                let step = lanes.factor([by_bit[bit + 3 + layer]; LANES]);
                for tile in 0..1 << bit {
                    let product = lanes.mul(lanes.load(twiddles[tile][entry][0].0), step);
                    twiddles[tile + (1 << bit)][entry] = lanes.store_factor(lanes.export(product));
                }
            }
        }

        let one = lanes.import([1; LANES]);
        let constant = lanes.export(lanes.cross(one, one, lanes.zero(), one))[0];
        let mut scale = prime.inverse(constant).expect("the constant is invertible");
        let mut scales = Vec::with_capacity(log_size as usize + 1);
        for _ in 0..=log_size {
            scales.push(lanes.store_factor([scale; LANES]));
            scale = prime.mul(scale, prime.get().div_ceil(2));
        }
        Tables { twiddles, scales }
    }
}

/// One layer on the values at `distance` from each other, with a twiddle for each node.
///
/// Each layer adds one product to the forward values, and doubles the backward ones. So on a kernel
/// with room, every sixth forward layer `must_narrow`, and every second backward one.
#[inline(always)]
fn layer<L: Lanes, const FORWARD: bool, const N: usize, const NODES: usize>(
    lanes: L,
    values: &mut [L::Value; N],
    twiddles: [Factor<L::Value>; NODES],
    must_narrow: bool,
) {
    let distance = N / NODES / 2;
    for pair in 0..N / 2 {
        let node = pair / distance;
        let i = pair + node * distance;
        let j = pair + (node + 1) * distance;
        let x = values[i];
        let y = values[j];
        let x = if FORWARD { x } else { lanes.add(x, y) };
        let x = if must_narrow { lanes.narrow(x) } else { lanes.narrow_if_tight(x) };
        (values[i], values[j]) = if FORWARD {
            let y = lanes.mul(y, twiddles[node]);
            (lanes.add(x, y), lanes.sub(x, y))
        } else {
            (x, lanes.mul(lanes.sub(values[i], y), twiddles[node]))
        };
    }
}

/// w\[first\] and the twiddles after it.
#[inline(always)]
fn run_of<L: Lanes, const N: usize>(
    lanes: L,
    twiddles: &[TileTwiddles],
    first: usize,
) -> [Factor<L::Value>; N] {
    let mut run = [twiddle(lanes, twiddles, first); N];
    for (offset, factor) in run.iter_mut().enumerate().skip(1) {
        *factor = twiddle(lanes, twiddles, first + offset);
    }
    run
}

/// The first layer, whose twiddle is 1, on narrow values. It is its own transpose.
#[inline(always)]
fn halves<L: Lanes>(lanes: L, blocks: &mut [Block]) {
    let (low, high) = blocks.split_at_mut(blocks.len() / 2);
    for (low, high) in low.iter_mut().zip(high) {
        let x = lanes.load(low.0);
        let y = lanes.load(high.0);
        low.0 = lanes.store(lanes.add(x, y));
        high.0 = lanes.store(lanes.sub(x, y));
    }
}

/// Two layers on one node. Only the outer one may have to narrow.
#[inline(always)]
fn quarters<L: Lanes, const FORWARD: bool>(
    lanes: L,
    twiddles: &[TileTwiddles],
    node: usize,
    blocks: &mut [Block],
    must_narrow: bool,
) {
    let outer = run_of::<L, 1>(lanes, twiddles, node);
    let inner = run_of::<L, 2>(lanes, twiddles, 2 * node);
    let quarter = blocks.len() / 4;
    let (low, high) = blocks.split_at_mut(2 * quarter);
    let (a, b) = low.split_at_mut(quarter);
    let (c, d) = high.split_at_mut(quarter);
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let mut values = [lanes.load(a.0), lanes.load(b.0), lanes.load(c.0), lanes.load(d.0)];
        if FORWARD {
            layer::<L, true, 4, 1>(lanes, &mut values, outer, must_narrow);
            layer::<L, true, 4, 2>(lanes, &mut values, inner, false);
        } else {
            layer::<L, false, 4, 2>(lanes, &mut values, inner, false);
            layer::<L, false, 4, 1>(lanes, &mut values, outer, must_narrow);
        }
        a.0 = lanes.store(values[0]);
        b.0 = lanes.store(values[1]);
        c.0 = lanes.store(values[2]);
        d.0 = lanes.store(values[3]);
    }
}

/// Three layers on eight values, with the arguments in the order of [`TileTwiddles`].
#[inline(always)]
fn eighths<L: Lanes, const FORWARD: bool>(
    lanes: L,
    values: &mut [L::Value; LANES],
    twiddles: [Factor<L::Value>; 7],
    must_narrow: [bool; 3],
) {
    let [a, b, c, d, e, f, g] = twiddles;
    if FORWARD {
        layer::<L, true, LANES, 1>(lanes, values, [a], must_narrow[0]);
        layer::<L, true, LANES, 2>(lanes, values, [b, c], must_narrow[1]);
        layer::<L, true, LANES, 4>(lanes, values, [d, e, f, g], must_narrow[2]);
    } else {
        layer::<L, false, LANES, 4>(lanes, values, [d, e, f, g], must_narrow[2]);
        layer::<L, false, LANES, 2>(lanes, values, [b, c], must_narrow[1]);
        layer::<L, false, LANES, 1>(lanes, values, [a], must_narrow[0]);
    }
}

/// The twiddles of a tile's layers between vectors.
#[inline(always)]
fn upper_twiddles<L: Lanes>(
    lanes: L,
    twiddles: &[TileTwiddles],
    tile: usize,
) -> [Factor<L::Value>; 7] {
    let [a] = run_of(lanes, twiddles, tile);
    let [b, c] = run_of(lanes, twiddles, 2 * tile);
    let [d, e, f, g] = run_of(lanes, twiddles, 4 * tile);
    [a, b, c, d, e, f, g]
}

/// The twiddles of a tile's layers after the transposition.
#[inline(always)]
fn lower_twiddles<L: Lanes>(lanes: L, twiddles: &TileTwiddles) -> [Factor<L::Value>; 7] {
    let mut factors = [lanes.load_factor(&twiddles[0]); 7];
    for entry in 1..7 {
        factors[entry] = lanes.load_factor(&twiddles[entry]);
    }
    factors
}

/// The table of a large transform is beyond the cache, and is read between other passes.
#[inline(always)]
fn prefetch<L: Lanes>(lanes: L, twiddles: &[TileTwiddles], tile: usize) {
    const CACHED_TILES: usize = 256;
    if let Some(later) = twiddles.get(tile + 3).filter(|_| tile >= CACHED_TILES) {
        for block in later.as_flattened() {
            lanes.prefetch(block.0.as_ptr());
        }
    }
}

struct Forward<'a> {
    twiddles: &'a [TileTwiddles],
    coefficients: &'a [u64],
    blocks: &'a mut [Block],
}

impl Job for Forward<'_> {
    type Output = ();

    /// Depth first, for the cache: each node is split just before its first tile is.
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { twiddles, coefficients, blocks } = self;
        let size = blocks.len() * LANES;
        let layers = (size / TILE).ilog2();
        // Where the upper half is zero, the first layer only copies the lower.
        let copies = layers % 2 == 1 && 2 * coefficients.len() <= size;
        let (lower, upper) =
            blocks.split_at_mut(if copies { size / LANES / 2 } else { size / LANES });
        let (filled, empty) = lower.split_at_mut(coefficients.len().div_ceil(LANES));
        for (index, block) in filled.iter_mut().enumerate() {
            block.0 = lanes.store(lanes.import(padded(coefficients, index * LANES)));
            if let Some(copy) = upper.get_mut(index) {
                *copy = *block;
            }
        }
        empty.fill(Block::default());
        upper.iter_mut().skip(filled.len()).for_each(|block| *block = Block::default());
        if layers % 2 == 1 && !copies {
            halves(lanes, blocks);
        }
        for tile in 0..size / TILE {
            for level in (1..=layers.min(tile.trailing_zeros()) / 2).rev() {
                let node = &mut blocks[tile * LANES..][..LANES << (2 * level)];
                if level % 2 == 0 {
                    quarters::<L, true>(lanes, twiddles, tile >> (2 * level), node, true);
                } else {
                    quarters::<L, true>(lanes, twiddles, tile >> (2 * level), node, false);
                }
            }
            prefetch(lanes, twiddles, tile);
            let blocks = &mut blocks[tile * LANES..][..LANES];
            let mut values = [lanes.zero(); LANES];
            for i in 0..LANES {
                values[i] = lanes.load(blocks[i].0);
            }
            eighths::<L, true>(
                lanes,
                &mut values,
                upper_twiddles(lanes, twiddles, tile),
                [true, false, false],
            );
            values = lanes.transpose(values);
            eighths::<L, true>(
                lanes,
                &mut values,
                lower_twiddles(lanes, &twiddles[tile]),
                [false; 3],
            );
            for i in 0..LANES {
                blocks[i].0 = lanes.store(lanes.narrow(values[i]));
            }
        }
    }
}

struct Products<'a> {
    plan: &'a Plan,
    pairs: &'a [[&'a [Block]; 2]],
    first: usize,
    output: &'a mut [u64],
}

/// Sets each block to the sum of its products in these pairs, or adds that sum.
#[inline(always)]
fn pointwise<L: Lanes, const N: usize>(
    lanes: L,
    pairs: &[[&[Block]; 2]],
    adds: bool,
    blocks: &mut [Block],
) {
    let mut factors = [[&[][..]; 2]; N];
    for (factors, [a, b]) in factors.iter_mut().zip(&pairs[..N]) {
        *factors = [&a[..blocks.len()], &b[..blocks.len()]];
    }
    for at in 0..blocks.len() {
        let mut values = [[lanes.zero(); 2]; N];
        for i in 0..N {
            values[i] = [lanes.load(factors[i][0][at].0), lanes.load(factors[i][1][at].0)];
        }
        let mut sum = lanes.few_products(values);
        if adds {
            sum = lanes.narrow(lanes.add(sum, lanes.load(blocks[at].0)));
        }
        blocks[at].0 = lanes.store(sum);
    }
}

impl Job for Products<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let twiddles = &self.plan.tables.twiddles[..];
        let size = self.pairs[0][0].len() * LANES;
        let layers = (size / TILE).ilog2();
        // A spare block at each end lets the output be read backwards in whole vectors.
        let mut scratch = Scratch::new(size / LANES + 2);
        let blocks = &mut scratch[1..=size / LANES];
        for (index, pairs) in self.pairs.chunks(FEW_PRODUCTS).enumerate() {
            match pairs.len() {
                1 => pointwise::<L, 1>(lanes, pairs, index > 0, blocks),
                2 => pointwise::<L, 2>(lanes, pairs, index > 0, blocks),
                3 => pointwise::<L, 3>(lanes, pairs, index > 0, blocks),
                4 => pointwise::<L, 4>(lanes, pairs, index > 0, blocks),
                5 => pointwise::<L, 5>(lanes, pairs, index > 0, blocks),
                _ => pointwise::<L, FEW_PRODUCTS>(lanes, pairs, index > 0, blocks),
            }
        }
        for tile in 0..size / TILE {
            prefetch(lanes, twiddles, tile);
            let mut values = [lanes.zero(); LANES];
            for (value, block) in values.iter_mut().zip(&blocks[tile * LANES..][..LANES]) {
                *value = lanes.load(block.0);
            }
            eighths::<L, false>(
                lanes,
                &mut values,
                lower_twiddles(lanes, &twiddles[tile]),
                [false, true, false],
            );
            values = lanes.transpose(values);
            eighths::<L, false>(
                lanes,
                &mut values,
                upper_twiddles(lanes, twiddles, tile),
                [true, false, true],
            );
            for (block, value) in blocks[tile * LANES..][..LANES].iter_mut().zip(values) {
                block.0 = lanes.store(value);
            }
            for level in 1..=layers.min(tile.trailing_ones()) / 2 {
                let node = tile >> (2 * level);
                let length = LANES << (2 * level);
                quarters::<L, false>(
                    lanes,
                    twiddles,
                    node,
                    &mut blocks[node * length..][..length],
                    true,
                );
            }
        }
        if layers % 2 == 1 {
            halves(lanes, blocks);
        }
        scratch[size / LANES + 1] = scratch[1];

        let scale = lanes.load_factor(&self.plan.tables.scales[size.ilog2() as usize]);
        let reversed: &[u64] = bytemuck::cast_slice(&scratch);
        let (_, runs) = reversed[..=LANES + size - self.first].as_rchunks::<LANES>();
        for (output, run) in self.output.chunks_mut(LANES).zip(runs.iter().rev()) {
            let mut residues = lanes.export(lanes.mul(lanes.load(*run), scale));
            residues.reverse();
            write(residues, output);
        }
    }
}
