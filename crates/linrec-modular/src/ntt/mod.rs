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

mod layers;

use layers::{COLUMNS, WHOLE, backward_layers, forward_layers, halves};

use crate::lanes::FEW_PRODUCTS;
use crate::scratch::Scratch;
use crate::{Block, Job, Kernel, LANES, Lanes, Moduli, Prime, StoredFactor, padded, write};

/// The coefficients of a tile: the smallest transform.
pub(crate) const TILE: usize = LANES * LANES;

/// For tile g, as stored factors over the lanes j = 8g..8g+8: w\[j\], then w\[2j\] and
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
