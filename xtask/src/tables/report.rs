//! The results of a run, as the Markdown, the CSV and the plot all read them.

use super::cell::{Cell, METHODS};
use crate::paper::Row;

/// A row of the paper, with what was measured here.
pub struct Line {
    pub row: &'static Row,
    /// The fixture's order, which is the paper's.
    pub order: usize,
    /// One for each of [`METHODS`].
    pub cells: [Cell; METHODS.len()],
}

impl Line {
    /// The order, if some method found it: a solved cell has the fixture's.
    pub fn order_found(&self) -> Option<usize> {
        self.cells.iter().any(|cell| matches!(cell, Cell::Solved(_))).then_some(self.order)
    }
}

/// All lines of a run, in the paper's order.
pub struct Report {
    /// Where and how the cells were measured.
    pub conditions: String,
    pub lines: Vec<Line>,
}

/// The lines of one family.
pub struct Table<'a> {
    pub family: &'static str,
    pub lines: &'a [Line],
}

impl Report {
    /// One for each family that has lines.
    pub fn tables(&self) -> impl Iterator<Item = Table<'_>> {
        self.lines
            .chunk_by(|left, right| left.row.family() == right.row.family())
            .map(|lines| Table { family: lines[0].row.family(), lines })
    }

    /// Two families, with every kind of cell and of the paper's figures.
    #[cfg(test)]
    pub fn example() -> Self {
        use crate::measure::Cost;
        use crate::paper::ROWS;

        let solved = Cell::Solved(Cost { seconds: 0.25, peak_bytes: 4.5e6 });
        let killed = Cell::Killed { seconds: 60.0 };
        let lines = vec![
            Line { row: &ROWS[0], order: 18, cells: [solved, killed, Cell::Failed] },
            Line { row: &ROWS[17], order: 2785, cells: [killed; 3] },
        ];
        Self { conditions: "a test".into(), lines }
    }
}
