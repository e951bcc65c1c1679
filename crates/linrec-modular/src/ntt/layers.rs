//! The butterflies of a transform, in both directions.

use super::TileTwiddles;
use crate::{Block, Factor, LANES, Lanes};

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
pub(super) fn halves<L: Lanes>(lanes: L, blocks: &mut [Block]) {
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

/// The layers within the tiles' vectors are part of a whole transform, and not of one of columns.
pub(super) const WHOLE: bool = true;
pub(super) const COLUMNS: bool = false;

/// All layers but an odd first one. Depth first, for the cache: each node is split just before its
/// first tile is. The results are narrow.
#[inline(always)]
pub(super) fn forward_layers<L: Lanes, const IS_WHOLE: bool>(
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
pub(super) fn backward_layers<L: Lanes, const IS_WHOLE: bool>(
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
