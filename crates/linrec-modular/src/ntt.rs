//! The number-theoretic transform modulo one prime.
//!
//! Node j of each layer holds a polynomial modulo x^m − w\[j\]², and a butterfly splits it into
//! nodes 2j and 2j + 1, modulo x^(m/2) ∓ w\[j\]. A *tile* of 64 coefficients takes its last six
//! layers in registers: three between vectors, then a transposition, and three more.
//!
//! The way back is the transposed algorithm with the same twiddles. That is the same transform
//! again, so it yields N·f(1/x), and one table serves both directions.
//!
//! Without the last three layers, the lanes never meet: that transforms each of eight *columns*.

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
    /// By the logarithm of the size N, in one or two dimensions: 1/N, divided by the constant of [`Lanes::cross`].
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

    /// Transforms each lane of some rows' transforms along those rows. Their count is a power of
    /// two from eight to an eighth of the plan's size.
    pub(crate) fn forward_columns(&self, blocks: &mut [Block]) {
        self.moduli.run(ForwardColumns { twiddles: &self.tables.twiddles, blocks });
    }

    /// The cyclic Σ a·b along the rows, given pairs from [`Self::forward_columns`]. Row i comes at
    /// the place −i, and is of use only to [`Self::row_coefficients`].
    pub(crate) fn column_products(&self, pairs: &[[&[Block]; 2]], blocks: &mut [Block]) {
        self.moduli.run(ColumnProducts { twiddles: &self.tables.twiddles, pairs, blocks });
    }

    /// The coefficients from x^`first` on of one row of products of columns of this height. It has
    /// a spare block at each end.
    pub(crate) fn row_coefficients(
        &self,
        height: usize,
        padded: &mut [Block],
        first: usize,
        output: &mut [u64],
    ) {
        self.moduli.run(RowCoefficients { tables: &self.tables, height, padded, first, output });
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
        let mut scales = Vec::new();
        for _ in 0..=2 * log_size {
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
        forward_layers::<L, WHOLE>(lanes, twiddles, blocks);
    }
}

/// The layers within the tiles' vectors are part of a whole transform, and not of one of columns.
const WHOLE: bool = true;
const COLUMNS: bool = false;

/// All layers but an odd first one. Depth first, for the cache: each node is split just before its
/// first tile is. The results are narrow.
#[inline(always)]
fn forward_layers<L: Lanes, const IS_WHOLE: bool>(
    lanes: L,
    twiddles: &[TileTwiddles],
    blocks: &mut [Block],
) {
    let tiles = blocks.len() / LANES;
    for tile in 0..tiles {
        for level in (1..=tiles.ilog2().min(tile.trailing_zeros()) / 2).rev() {
            let node = &mut blocks[tile * LANES..][..LANES << (2 * level)];
            if level % 2 == 0 {
                quarters::<L, true>(lanes, twiddles, tile >> (2 * level), node, true);
            } else {
                quarters::<L, true>(lanes, twiddles, tile >> (2 * level), node, false);
            }
        }
        let blocks = &mut blocks[tile * LANES..][..LANES];
        let mut values = [lanes.zero(); LANES];
        for i in 0..LANES {
            values[i] = lanes.load(blocks[i].0);
        }
        let upper = upper_twiddles(lanes, twiddles, tile);
        eighths::<L, true>(lanes, &mut values, upper, [true, false, false]);
        if IS_WHOLE {
            prefetch(lanes, twiddles, tile);
            values = lanes.transpose(values);
            let lower = lower_twiddles(lanes, &twiddles[tile]);
            eighths::<L, true>(lanes, &mut values, lower, [false; 3]);
        }
        for i in 0..LANES {
            blocks[i].0 = lanes.store(lanes.narrow(values[i]));
        }
    }
}

/// The way back, from narrow values to wide ones.
#[inline(always)]
fn backward_layers<L: Lanes, const IS_WHOLE: bool>(
    lanes: L,
    twiddles: &[TileTwiddles],
    blocks: &mut [Block],
) {
    let tiles = blocks.len() / LANES;
    for tile in 0..tiles {
        let mut values = [lanes.zero(); LANES];
        for (value, block) in values.iter_mut().zip(&blocks[tile * LANES..][..LANES]) {
            *value = lanes.load(block.0);
        }
        if IS_WHOLE {
            prefetch(lanes, twiddles, tile);
            let lower = lower_twiddles(lanes, &twiddles[tile]);
            eighths::<L, false>(lanes, &mut values, lower, [false, true, false]);
            values = lanes.transpose(values);
        }
        let upper = upper_twiddles(lanes, twiddles, tile);
        eighths::<L, false>(lanes, &mut values, upper, [true, false, true]);
        for (block, value) in blocks[tile * LANES..][..LANES].iter_mut().zip(values) {
            block.0 = lanes.store(value);
        }
        for level in 1..=tiles.ilog2().min(tile.trailing_ones()) / 2 {
            let node = tile >> (2 * level);
            let length = LANES << (2 * level);
            let blocks = &mut blocks[node * length..][..length];
            quarters::<L, false>(lanes, twiddles, node, blocks, true);
        }
    }
    if tiles.ilog2() % 2 == 1 {
        halves(lanes, blocks);
    }
}

struct ForwardColumns<'a> {
    twiddles: &'a [TileTwiddles],
    blocks: &'a mut [Block],
}

impl Job for ForwardColumns<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        if (self.blocks.len() / LANES).ilog2() % 2 == 1 {
            halves(lanes, self.blocks);
        }
        forward_layers::<L, COLUMNS>(lanes, self.twiddles, self.blocks);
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

#[inline(always)]
fn sum_of_products<L: Lanes>(lanes: L, pairs: &[[&[Block]; 2]], blocks: &mut [Block]) {
    for (index, pairs) in pairs.chunks(FEW_PRODUCTS).enumerate() {
        match pairs.len() {
            1 => pointwise::<L, 1>(lanes, pairs, index > 0, blocks),
            2 => pointwise::<L, 2>(lanes, pairs, index > 0, blocks),
            3 => pointwise::<L, 3>(lanes, pairs, index > 0, blocks),
            4 => pointwise::<L, 4>(lanes, pairs, index > 0, blocks),
            5 => pointwise::<L, 5>(lanes, pairs, index > 0, blocks),
            _ => pointwise::<L, FEW_PRODUCTS>(lanes, pairs, index > 0, blocks),
        }
    }
}

/// The coefficients from x^`first` on, from a transform that has a spare block at each end. Those
/// let the output be read backwards in whole vectors.
#[inline(always)]
fn coefficients<L: Lanes>(
    lanes: L,
    twiddles: &[TileTwiddles],
    scale: &StoredFactor,
    padded: &mut [Block],
    first: usize,
    output: &mut [u64],
) {
    let blocks = padded.len() - 2;
    backward_layers::<L, WHOLE>(lanes, twiddles, &mut padded[1..=blocks]);
    padded[blocks + 1] = padded[1];
    let scale = lanes.load_factor(scale);
    let reversed: &[u64] = bytemuck::cast_slice(padded);
    let (_, runs) = reversed[..=(blocks + 1) * LANES - first].as_rchunks::<LANES>();
    for (output, run) in output.chunks_mut(LANES).zip(runs.iter().rev()) {
        let mut residues = lanes.export(lanes.mul(lanes.load(*run), scale));
        residues.reverse();
        write(residues, output);
    }
}

impl Job for Products<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Tables { twiddles, scales } = &self.plan.tables;
        let blocks = self.pairs[0][0].len();
        let mut scratch = Scratch::new(blocks + 2);
        sum_of_products(lanes, self.pairs, &mut scratch[1..=blocks]);
        let scale = &scales[(blocks * LANES).ilog2() as usize];
        coefficients(lanes, twiddles, scale, &mut scratch, self.first, self.output);
    }
}

struct ColumnProducts<'a> {
    twiddles: &'a [TileTwiddles],
    pairs: &'a [[&'a [Block]; 2]],
    blocks: &'a mut [Block],
}

impl Job for ColumnProducts<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        sum_of_products(lanes, self.pairs, self.blocks);
        backward_layers::<L, COLUMNS>(lanes, self.twiddles, self.blocks);
    }
}

struct RowCoefficients<'a> {
    tables: &'a Tables,
    height: usize,
    padded: &'a mut [Block],
    first: usize,
    output: &'a mut [u64],
}

impl Job for RowCoefficients<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { tables, height, padded, first, output } = self;
        let blocks = padded.len() - 2;
        for block in &mut padded[1..=blocks] {
            block.0 = lanes.store(lanes.narrow(lanes.load(block.0)));
        }
        let scale = &tables.scales[(blocks * LANES * height).ilog2() as usize];
        coefficients(lanes, &tables.twiddles, scale, padded, first, output);
    }
}
