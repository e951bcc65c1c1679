//! The sizes of a check. None of them can change its verdict.

use linrec_modular::Shape;

const LEAST_TRANSFORM: usize = 64;

/// Beyond this many times the taps, wider rows cost more memory than they save time.
const WIDTH_PER_TAP: usize = 5;
/// Up to this width, memory is no concern.
const SMALL_WIDTH: usize = 256;

/// A slab has at least about this many digits, so that starting it costs nothing.
const SLAB_DIGITS: usize = 1 << 19;

/// The shape that takes the fewest digits through the transforms, for terms of these lengths.
pub(super) fn shape(degree: usize, taps: usize, lengths: &[usize]) -> Shape {
    let cost = |shape: &Shape| {
        let levels = lengths.iter().map(|length| (length + taps - 1).div_ceil(shape.outputs()));
        // A row of the polynomial takes about as long as one of a level.
        (levels.sum::<usize>() + 2 * degree) as u128 * shape.width as u128
    };
    let widths = std::iter::successors(Some(LEAST_TRANSFORM), |width| Some(2 * width));
    let widths = widths.take_while(|&width| width <= SMALL_WIDTH.max(WIDTH_PER_TAP * taps));
    let shapes = widths.filter(|&width| width > taps).map(|width| Shape { degree, taps, width });
    shapes.min_by_key(cost).expect("some power of two lies between the taps and five times that")
}

/// The sums that are checked together. Each slab reads `degree` terms of the one before again, so
/// it is at least twice as long.
pub(super) fn slab(shape: Shape, sums: usize) -> usize {
    let least = (2 * shape.degree).max(SLAB_DIGITS / shape.width).max(1);
    sums.div_ceil((sums / least).max(1))
}

/// Two filters, the polynomial's digits, a sheet, and the first prime's residues.
pub(super) fn bytes(shape: Shape, slab: usize) -> f64 {
    let row = |count: usize| (count * size_of::<u64>()) as f64;
    2.0 * shape.filter_bytes()
        + shape.degree as f64 * row(shape.taps)
        + (slab + shape.degree) as f64 * row(shape.width)
        + slab as f64 * row(shape.outputs())
}
