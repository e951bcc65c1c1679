//! Whether rules are a Gröbner basis, so that it does not matter which of them rewrites a cell.

use std::collections::BinaryHeap;

use foldhash::{HashMap, HashMapExt};
use linrec_context::{Context, Interruption};
use rayon::prelude::*;

use super::{Field, Monomial, Rules};

impl<F: Field> Rules<'_, F> {
    /// Buchberger's test, without the pairs that his two criteria settle.
    pub(super) fn are_groebner(&self, context: &Context) -> Result<bool, Interruption> {
        let Self { grid, leads, .. } = *self;
        let pair_passes = |(i, j): (usize, usize)| {
            let (a, b) = (leads[i], leads[j]);
            let lcm = grid.lcm(a, b);
            let links = |&c: &Monomial| {
                grid.divides(c, lcm) && grid.lcm(a, c) != lcm && grid.lcm(b, c) != lcm
            };
            if lcm == a + b || leads.iter().any(links) {
                return Ok(true);
            }
            context.monitor.stop.proceed()?;
            Ok(self.agree_on(lcm, [i, j]))
        };
        let pairs = (0..leads.len()).into_par_iter().flat_map_iter(|i| (0..i).map(move |j| (i, j)));
        pairs.map(pair_passes).find_any(|passes| !matches!(passes, Ok(true))).unwrap_or(Ok(true))
    }

    /// Whether the difference between two ways to rewrite a monomial reduces to zero, with no
    /// exponent outgrowing its field. The greatest term goes first, so none comes back.
    fn agree_on(&self, monomial: Monomial, [first, second]: [usize; 2]) -> bool {
        let Self { field, grid, leads, tails } = *self;
        let (mut lines, mut reducible) = (HashMap::new(), BinaryHeap::new());
        let mut steps =
            vec![(monomial, first, field.one()), (monomial, second, field.negative(&field.one()))];
        loop {
            for (monomial, rule, factor) in steps.drain(..) {
                let (shift, tail) = (monomial - leads[rule], &tails[rule]);
                if !grid.fits(shift + tail.reach) {
                    return false;
                }
                for (start, coefficients) in &tail.runs {
                    let (line, place) = grid.line(shift + start);
                    let sums: &mut Vec<F::Element> = lines.entry(line).or_default();
                    while sums.len() < place + coefficients.len() {
                        let term = line + sums.len() as Monomial;
                        let rule = leads.iter().position(|&lead| grid.divides(lead, term));
                        reducible.extend(rule.map(|rule| (grid.key(term), term, rule)));
                        sums.push(F::Element::default());
                    }
                    for (sum, coefficient) in sums[place..].iter_mut().zip(coefficients) {
                        field.add(sum, field.product(&factor, coefficient));
                    }
                }
            }
            let Some((_, term, rule)) = reducible.pop() else {
                return lines.values().flatten().all(|sum| *sum == F::Element::default());
            };
            let (line, place) = grid.line(term);
            let sum = std::mem::take(&mut lines.entry(line).or_default()[place]);
            steps
                .extend((sum != F::Element::default()).then(|| (term, rule, field.negative(&sum))));
        }
    }
}
