//! Whether rules give back every cell of a table from those of the staircase.

use std::borrow::Cow;

use foldhash::HashMap;
use linrec_context::{Context, Interruption};

use super::{Field, Monomial, Rules};

impl<F: Field> Rules<'_, F> {
    /// Rewrites each cell once in terms of smaller ones, which by induction are right. Those
    /// outside the table are computed on the way, each line from its start.
    pub(super) fn regenerate(
        &self,
        values: &[F::Element],
        context: &Context,
    ) -> Result<bool, Interruption> {
        let Self { field, grid, leads, tails } = *self;
        let (_, width) = grid.line(grid.corner(|length| length));
        let starts = grid.cells.iter().copied().step_by(width);
        let mut lines: HashMap<_, _> = starts.zip(values.chunks(width).map(Cow::from)).collect();
        let mut pending: Vec<_> = grid.ascending.iter().rev().copied().collect();
        let mut outside = 0usize;
        while let Some(cell) = pending.pop() {
            context.monitor.stop.proceed()?;
            let (line, place) = grid.line(cell);
            let known = lines.get(&line).map_or(0, |line| line.len());
            if place > known {
                pending.extend([cell, line + known as Monomial]);
                continue;
            }
            if place < known && !grid.contains(cell) {
                continue;
            }
            let rules = leads.iter().zip(tails).filter(|(lead, _)| grid.divides(**lead, cell));
            let shifted = rules.map(|(lead, tail)| (cell - lead, tail));
            let Some((shift, tail)) =
                shifted.min_by_key(|(shift, tail)| !grid.contains(shift + tail.reach))
            else {
                continue;
            };
            if !grid.fits(shift + tail.reach) {
                return Ok(false);
            }

            let (mut pairs, mut missing) = (Vec::with_capacity(tail.runs.len()), Vec::new());
            for (first, coefficients) in &tail.runs {
                let ((line, place), count) = (grid.line(shift + first), coefficients.len());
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
            let value = field.negative(&field.dot(&pairs));
            if place < known {
                if value != lines[&line][place] {
                    return Ok(false);
                }
            } else {
                lines.entry(line).or_default().to_mut().push(value);
                outside += 1;
                if outside.is_power_of_two() && outside > 1 << 16 {
                    context.memory.require((4 * outside * size_of::<F::Element>()) as f64)?;
                }
            }
        }
        Ok(true)
    }
}
