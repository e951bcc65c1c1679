//! Whether rules are a Gröbner basis, so that it does not matter which of them rewrites a cell.

use std::collections::BinaryHeap;

use foldhash::HashMap;
use linrec_context::{Interruption, Stop};
use rayon::prelude::*;

use super::{Monomial, Rules, Run, SortKey};
use crate::ring::Ring;

impl<R: Ring> Rules<'_, R> {
    /// Buchberger's test: every S-polynomial reduces to zero.
    pub(super) fn are_groebner(&self, stop: &Stop) -> Result<bool, Interruption> {
        let rules = (0..self.leads.len()).into_par_iter();
        let pairs = rules.flat_map_iter(|first| (0..first).map(move |second| [first, second]));
        let verdicts = pairs
            .filter(|&pair| !self.is_settled(pair))
            .map(|pair| stop.proceed().map(|()| self.agree(pair)));
        verdicts.find_any(|verdict| !matches!(verdict, Ok(true))).unwrap_or(Ok(true))
    }

    /// Buchberger's two criteria: the leading monomials are coprime, or a third links them.
    fn is_settled(&self, pair: [usize; 2]) -> bool {
        let grid = self.grid;
        let [a, b] = pair.map(|rule| self.leads[rule]);
        let lcm = grid.lcm(a, b);
        let links =
            |&c: &Monomial| grid.divides(c, lcm) && grid.lcm(a, c) != lcm && grid.lcm(b, c) != lcm;
        lcm == a + b || self.leads.iter().any(links)
    }

    /// Whether the difference between two rules' ways to rewrite their least common multiple
    /// reduces to zero, with no exponent outgrowing its field.
    fn agree(&self, [first, second]: [usize; 2]) -> bool {
        let lcm = self.grid.lcm(self.leads[first], self.leads[second]);
        let mut difference =
            Remainder { rules: self, lines: HashMap::default(), reducible: BinaryHeap::new() };
        difference.add_tail(first, lcm, &self.ring.integer(1))
            && difference.add_tail(second, lcm, &self.ring.integer(-1))
            && difference.reduces_to_zero()
    }
}

/// A polynomial that is being reduced.
struct Remainder<'a, R: Ring> {
    rules: &'a Rules<'a, R>,
    /// The coefficients of each line, by its first monomial.
    lines: HashMap<Monomial, Vec<R::Element>>,
    reducible: BinaryHeap<Reducible>,
}

/// A term, and a rule whose leading monomial divides it. They sort as the terms do.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Reducible {
    key: SortKey,
    term: Monomial,
    rule: usize,
}

impl<R: Ring> Remainder<'_, R> {
    /// Adds a factor times a rule's tail, shifted as the rule must be to lead with `monomial`.
    /// Says whether its exponents fit.
    fn add_tail(&mut self, rule: usize, monomial: Monomial, factor: &R::Element) -> bool {
        let Rules { ring, grid, leads, tails } = *self.rules;
        let shift = monomial - leads[rule];
        if !grid.fits(shift + tails[rule].reach) {
            return false;
        }
        for Run { first, coefficients } in &tails[rule].runs {
            let (line, place) = grid.line(shift + first);
            let sums = self.lines.entry(line).or_default();
            while sums.len() < place + coefficients.len() {
                let term = line + sums.len() as Monomial;
                if let Some(rule) = leads.iter().position(|&lead| grid.divides(lead, term)) {
                    self.reducible.push(Reducible { key: grid.key(term), term, rule });
                }
                sums.push(R::Element::default());
            }
            for (sum, coefficient) in sums[place..].iter_mut().zip(coefficients) {
                ring.add(sum, ring.product(factor, coefficient));
            }
        }
        true
    }

    /// The greatest term goes first, so none comes back.
    fn reduces_to_zero(mut self) -> bool {
        let Rules { ring, grid, .. } = *self.rules;
        let zero = R::Element::default();
        while let Some(Reducible { term, rule, .. }) = self.reducible.pop() {
            let (line, place) = grid.line(term);
            let coefficient = std::mem::take(&mut self.lines.entry(line).or_default()[place]);
            if coefficient != zero && !self.add_tail(rule, term, &ring.negative(&coefficient)) {
                return false;
            }
        }
        self.lines.values().flatten().all(|coefficient| *coefficient == zero)
    }
}
