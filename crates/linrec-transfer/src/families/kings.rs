//! m·n kings on a 2m × 2n board, none attacking another: exactly one in each 2 × 2 block.

use crate::lattice::Lattice;

pub(super) struct Kings {
    pub(super) width: usize,
}

/// A column of blocks. A king in a lower row forces the next one down too, so those in an upper
/// row come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Column {
    /// How many kings are in the upper row of their block.
    upper: u32,
    /// A bit for each king in the right half of its block.
    right: u32,
}

impl Lattice for Kings {
    type State = Column;

    /// Kings that are all on the left attack nothing in the next column.
    fn starts(&self) -> Vec<Column> {
        vec![Column { upper: 0, right: 0 }]
    }

    fn successors(&self, &column: &Column, next: &mut impl FnMut(Column)) {
        let first = |count: u32| (1u32 << count) - 1;
        for upper in 0..=self.width as u32 {
            // A king on the right attacks the left of the next block, and one corner beside it.
            let below = ((column.right & !first(column.upper)) << 1) & first(upper);
            let above = ((column.right & first(column.upper)) >> 1) & !first(upper);
            let forced = column.right | below | above;
            let mut right = forced;
            while right <= first(self.width as u32) {
                next(Column { upper, right });
                right = (right + 1) | forced;
            }
        }
    }

    fn accepts(&self, _: &Column) -> bool {
        true
    }

    fn canonical(&self, &column: &Column) -> Column {
        let width = self.width as u32;
        column.min(Column {
            upper: width - column.upper,
            right: column.right.reverse_bits() >> (u32::BITS - width),
        })
    }
}
