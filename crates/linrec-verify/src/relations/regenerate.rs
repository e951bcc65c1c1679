//! Whether rules give back every cell of a table from those of the staircase.

use std::borrow::Cow;

use foldhash::HashMap;
use linrec_context::{Budget, Interruption, Stop};

use super::{Monomial, Rules, Run, Tail};
use crate::ring::Ring;

/// Up to this many cells outside the table take too little memory to ask for.
const FEW_CELLS: usize = 1 << 16;

/// Memory is asked for each time that those cells have doubled. It must last until they double
/// again, in vectors that may be half empty.
const ROOM_PER_CELL: usize = 2 * 2;

impl<R: Ring> Rules<'_, R> {
    /// Rewrites each cell once in terms of smaller ones, which by induction are right. Those
    /// outside the table are computed on the way, each line from its start.
    pub(super) fn regenerate(
        &self,
        values: &[R::Element],
        stop: &Stop,
        memory: &Budget,
    ) -> Result<bool, Interruption> {
        let Self { ring, grid, .. } = *self;
        let (_, width) = grid.line(grid.corner(|length| length));
        let starts = grid.cells.iter().copied().step_by(width);
        let mut lines: HashMap<_, _> = starts.zip(values.chunks(width).map(Cow::from)).collect();
        let mut pending: Vec<_> = grid.ascending.iter().rev().copied().collect();
        let mut outside = 0usize;
        while let Some(cell) = pending.pop() {
            stop.proceed()?;
            let (line, place) = grid.line(cell);
            let known = lines.get(&line).map_or(0, |line| line.len());
            if place > known {
                pending.extend([cell, line + known as Monomial]);
                continue;
            }
            if place < known && !grid.contains(cell) {
                continue;
            }
            let Some((shift, tail)) = self.rule_for(cell) else { continue };
            if !grid.fits(shift + tail.reach) {
                return Ok(false);
            }

            let mut pairs = Vec::with_capacity(tail.runs.len());
            let mut missing = Vec::new();
            for Run { first, coefficients } in &tail.runs {
                let (line, place) = grid.line(shift + first);
                let count = coefficients.len();
                match lines.get(&line).and_then(|line| line.get(place..place + count)) {
                    Some(cells) => pairs.push([&coefficients[..], cells]),
                    None => missing.push(shift + first + count as Monomial - 1),
                }
            }
            if !missing.is_empty() {
                pending.push(cell);
                pending.extend(missing.into_iter().rev());
                continue;
            }
            let value = ring.negative(&ring.dot(&pairs));
            if place < known {
                if value != lines[&line][place] {
                    return Ok(false);
                }
            } else {
                lines.entry(line).or_default().to_mut().push(value);
                outside += 1;
                if outside.is_power_of_two() && outside > FEW_CELLS {
                    memory.require((ROOM_PER_CELL * outside * size_of::<R::Element>()) as f64)?;
                }
            }
        }
        Ok(true)
    }

    /// The shift and the tail of a rule that rewrites a cell: if there is one, a rule that stays
    /// in the table. The staircase has none.
    fn rule_for(&self, cell: Monomial) -> Option<(Monomial, &Tail<R::Element>)> {
        let Self { grid, leads, tails, .. } = *self;
        let rules = leads.iter().zip(tails).filter(|(lead, _)| grid.divides(**lead, cell));
        let shifted = rules.map(|(lead, tail)| (cell - lead, tail));
        shifted.min_by_key(|(shift, tail)| !grid.contains(shift + tail.reach))
    }
}
