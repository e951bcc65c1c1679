//! A table on its side: a row of indices above or below a row of terms.

use linrec_integer::Number;

use super::indices::{Indices, as_index};
use crate::{Cause, Error, Terms};

/// Many sequences begin 1, 2, 3, so indices are not taken for granted in fewer columns.
const SURE_WIDTH: usize = 4;

/// Whether the first `width` numbers, or in a pair of equal rows the others, are indices. Fails
/// where they may as well be terms.
pub(super) fn is_meant(numbers: &[Number], width: usize, is_pair: bool) -> Result<bool, Cause> {
    let (top, rest) = numbers.split_at(width);
    let above = Indices::of(top, 0);
    if is_pair && has_gaps(top, &above) {
        return Err(Cause::RowsOrList);
    }
    if !(above.clearly_counts() && above.is_flawless()) {
        let is_below = is_pair && width >= SURE_WIDTH && {
            let below = Indices::of(rest, 0);
            below.is_flawless() && below.step() == 1
        };
        return if is_below { Err(Cause::RowsOrList) } else { Ok(false) };
    }
    let seam = as_index(&top[width - 1]).zip(as_index(&rest[0]));
    let goes_on = seam.is_some_and(|(last, next)| next - last == above.step());
    if goes_on && Indices::of(numbers.iter().take(2 * width), 0).is_flawless() {
        Ok(false)
    } else if is_pair && width >= SURE_WIDTH && !goes_on {
        Ok(true)
    } else if is_pair || width >= SURE_WIDTH {
        Err(Cause::RowsOrList)
    } else {
        Ok(false)
    }
}

/// Whether a row looks like indices of which some are missing. Terms such as 0, 1, 1, 2, 3 and
/// 1, 2, 3, 4, 6 also take a few steps of one, but they repeat a value, or speed up for good.
fn has_gaps(row: &[Number], indices: &Indices) -> bool {
    let rises = row.windows(2).all(|pair| as_index(&pair[0]) < as_index(&pair[1]));
    let ends_evenly = Indices::of(&row[row.len().saturating_sub(2)..], 0).ups() == 1;
    let mostly_counts = indices.ups() > 2 && indices.counts() && !indices.is_flawless();
    mostly_counts && rises && (ends_evenly || indices.ups() > SURE_WIDTH)
}

/// The sequence in two rows of one length, on these lines.
pub(super) fn sequence(mut numbers: Vec<Number>, lines: [u64; 2]) -> Result<Terms, Error> {
    let width = numbers.len() / 2;
    let above = Indices::of(&numbers[..width], lines[0]);
    let below = Indices::of(&numbers[width..], lines[1]);
    if !above.counts() && below.counts() {
        numbers.truncate(width);
        return Ok(Terms::list(numbers, "a row above its indices").indexed(below.indexing()?));
    }
    numbers.drain(..width);
    Ok(Terms::list(numbers, "a row below its indices").indexed(above.indexing()?))
}
