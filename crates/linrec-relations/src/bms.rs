//! Berlekamp–Massey–Sakata: visit the cells in order, and repair the relations that fail.
//!
//! The least shift at which a polynomial fails lies in the final staircase, and one that the table
//! confirms lies in its first half along each axis. So no other shift is tested.

use std::rc::Rc;

use linrec_context::{Context, Interruption};
use linrec_modular::{Modulus, Prime};
use linrec_verify::relations::{Basis, Grid, Monomial};

/// Monic, with every term inside the table.
struct Polynomial {
    lead: Monomial,
    /// A multiple of every term.
    reach: Monomial,
    /// Row-major positions, ascending, and their coefficients.
    terms: Vec<(usize, u64)>,
}

/// A former relation, the shift at which it failed, and the inverse of its value there.
struct Witness {
    polynomial: Rc<Polynomial>,
    shift: Monomial,
    inverse: u64,
}

struct Sakata<'a> {
    grid: &'a Grid,
    prime: Modulus,
    values: &'a [u64],
    /// A multiple of every monomial of a staircase that can be confirmed.
    half: Monomial,
    relations: Vec<Rc<Polynomial>>,
    /// Their shifts are the greatest monomials of the staircase.
    witnesses: Vec<Witness>,
}

pub(crate) fn basis(
    grid: &Grid,
    prime: Prime,
    values: &[u64],
    context: &Context,
) -> Result<Option<Basis<u64>>, Interruption> {
    let relations = vec![Rc::new(Polynomial { lead: 0, reach: 0, terms: vec![(0, 1)] })];
    let half = grid.corner(|length| (length / 2).saturating_sub(1));
    let mut sakata = Sakata { grid, prime: *prime, values, half, relations, witnesses: Vec::new() };
    for &cell in &grid.ascending {
        context.proceed()?;
        if sakata.visit(cell).is_none() {
            return Ok(None);
        }
    }
    Ok(sakata.finish())
}

impl Sakata<'_> {
    /// `None` once it is plain that the table confirms no basis.
    fn visit(&mut self, cell: Monomial) -> Option<()> {
        let grid = self.grid;
        let mut errors = vec![0; self.relations.len()];
        let mut failed = Vec::new();
        for (at, error) in errors.iter_mut().enumerate() {
            let lead = self.relations[at].lead;
            if grid.divides(lead, cell) && grid.divides(cell - lead, self.half) {
                let (polynomial, shift) = (self.fitted(at, cell - lead)?, cell - lead);
                *error = self.value(&polynomial, shift);
                if *error != 0 && !self.witnesses.iter().any(|old| grid.divides(shift, old.shift)) {
                    failed.push(Witness {
                        polynomial,
                        shift,
                        inverse: self.prime.inverse(*error)?,
                    });
                }
            }
        }
        if errors.iter().all(|&error| error == 0) {
            return Some(());
        }
        let mut relations = Vec::new();
        for (lead, parent) in self.leads_beyond(&failed) {
            let shift = lead - self.relations[parent].lead;
            let mut relation = self.fitted(parent, shift)?;
            if shift != 0 {
                let terms = self.shifted(&relation, shift).collect();
                relation = Rc::new(Polynomial { lead, reach: relation.reach + shift, terms });
            }
            if errors[parent] != 0 && grid.divides(lead, cell) {
                relation = Rc::new(self.repaired(&relation, cell - lead, errors[parent])?);
            }
            relations.push(relation);
        }
        self.relations = relations;
        self.witnesses.retain(|old| !failed.iter().any(|new| grid.divides(old.shift, new.shift)));
        self.witnesses.extend(failed);
        Some(())
    }

    /// The leading monomials once these shifts join the staircase, each with a relation whose own
    /// divides it.
    fn leads_beyond(&self, failed: &[Witness]) -> Vec<(Monomial, usize)> {
        let grid = self.grid;
        let mut leads: Vec<_> = self.relations.iter().map(|f| f.lead).zip(0..).collect();
        for &Witness { shift, .. } in failed {
            let mut raised: Vec<_> =
                leads.extract_if(.., |(m, _)| grid.divides(*m, shift)).collect();
            let powers = || grid.variables().zip(grid.exponents(shift));
            raised = raised
                .into_iter()
                .flat_map(|(m, at)| {
                    powers().map(move |(x, e)| (grid.lcm(m, x * (e as u128 + 1)), at))
                })
                .collect();
            raised.sort_unstable();
            for (lead, parent) in raised {
                if !leads.iter().any(|&(other, _)| grid.divides(other, lead)) {
                    leads.push((lead, parent));
                }
            }
        }
        leads
    }

    /// Cancels an error at a shift with a multiple of a witness, whose terms are all smaller.
    fn repaired(&self, relation: &Polynomial, shift: Monomial, error: u64) -> Option<Polynomial> {
        let Self { grid, prime, .. } = *self;
        let witness = self.witnesses.iter().find(|witness| grid.divides(shift, witness.shift))?;
        let (factor, shift) = (prime.neg(prime.mul(error, witness.inverse)), witness.shift - shift);
        let mut terms = Vec::with_capacity(relation.terms.len() + witness.polynomial.terms.len());
        let mut own = relation.terms.iter().copied().peekable();
        for (at, value) in self.shifted(&witness.polynomial, shift) {
            while let Some(term) = own.next_if(|term| term.0 < at) {
                terms.push(term);
            }
            let old = own.next_if(|term| term.0 == at).map_or(0, |term| term.1);
            terms.push((at, prime.add(old, prime.mul(factor, value))));
        }
        terms.extend(own);
        let reach = grid.lcm(relation.reach, witness.polynomial.reach + shift);
        Some(Polynomial { lead: relation.lead, reach, terms })
    }

    fn shifted(&self, f: &Polynomial, shift: Monomial) -> impl Iterator<Item = (usize, u64)> {
        let offset = self.grid.position(shift);
        f.terms.iter().map(move |&(at, value)| (at + offset, value))
    }

    fn value(&self, polynomial: &Polynomial, shift: Monomial) -> u64 {
        let (mut low, mut high) = (0u128, 0);
        for (at, coefficient) in self.shifted(polynomial, shift) {
            let (sum, carry) = low.overflowing_add(coefficient as u128 * self.values[at] as u128);
            (low, high) = (sum, high + u64::from(carry));
        }
        self.prime.reduce_words([low as u64, (low >> 64) as u64, high].into_iter())
    }

    /// A relation that stays in the table when shifted. Reducing is dear, so it waits until needed.
    fn fitted(&mut self, at: usize, shift: Monomial) -> Option<Rc<Polynomial>> {
        if !self.grid.contains(self.relations[at].reach + shift) {
            self.reduce(at)?;
        }
        let relation = &self.relations[at];
        self.grid.contains(relation.reach + shift).then(|| Rc::clone(relation))
    }

    /// Brings all but the leading term into the staircase.
    fn reduce(&mut self, at: usize) -> Option<()> {
        let grid = self.grid;
        let leads: Vec<_> = self.relations.iter().map(|relation| relation.lead).collect();
        let tail = |at: usize| {
            let Polynomial { lead, terms, .. } = &*self.relations[at];
            terms.iter().map(|&(at, c)| (grid.cells[at], c)).filter(move |term| term.0 != *lead)
        };
        let mut terms = grid.remainder(&self.prime, tail(at), &leads, tail)?;
        terms.push((leads[at], 1));
        terms.sort_unstable();
        let reach = terms.iter().fold(0, |reach, term| grid.lcm(reach, term.0));
        let terms = terms.into_iter().map(|(term, value)| (grid.position(term), value)).collect();
        self.relations[at] = Rc::new(Polynomial { lead: leads[at], reach, terms });
        grid.contains(reach).then_some(())
    }

    fn finish(mut self) -> Option<Basis<u64>> {
        let grid = self.grid;
        let inside = |&cell: &Monomial| self.witnesses.iter().any(|w| grid.divides(cell, w.shift));
        let staircase: Vec<_> = grid.ascending.iter().copied().filter(inside).collect();
        self.relations.sort_by_key(|relation| grid.key(relation.lead));
        let mut coefficients = Vec::new();
        for at in 0..self.relations.len() {
            self.reduce(at)?;
            let terms = &self.relations[at].terms;
            coefficients.extend(staircase.iter().map(|&monomial| {
                let found = terms.binary_search_by_key(&grid.position(monomial), |term| term.0);
                found.map_or(0, |term| terms[term].1)
            }));
        }
        Some(Basis { staircase, coefficients })
    }
}
