//! Berlekamp–Massey–Sakata: visit the cells in order, and repair the relations that fail.
//!
//! The least shift at which a polynomial fails lies in the final staircase, and one that the table
//! confirms lies in its first half along each axis. So no other shift is tested.

use std::rc::Rc;

use foldhash::{HashMap, HashMapExt};
use linrec_context::{Context, Interruption};
use linrec_modular::{Moduli, Prime};
use linrec_verify::relations::{Basis, Grid, Monomial};

use crate::polynomial::{Polynomial, Ring};

/// Monic. A witness may share the polynomial, which is then copied before a repair.
struct Relation {
    lead: Monomial,
    polynomial: Rc<Polynomial>,
}

/// A former relation, the shift at which it failed, and the inverse of its value there.
struct Witness {
    polynomial: Rc<Polynomial>,
    shift: Monomial,
    inverse: u64,
}

struct Sakata<'a> {
    grid: &'a Grid,
    prime: Prime,
    ring: Ring<'a>,
    /// A multiple of every monomial of a staircase that can be confirmed.
    half: Monomial,
    relations: Vec<Relation>,
    /// Their shifts are the greatest monomials of the staircase.
    witnesses: Vec<Witness>,
}

pub(crate) fn basis(
    grid: &Grid,
    prime: Prime,
    values: &[u64],
    context: &Context,
) -> Result<Option<Basis<u64>>, Interruption> {
    let ring = Ring::new(grid, Moduli::of_primes(context.kernel, &[prime]), values);
    let mut sakata = Sakata {
        grid,
        prime,
        half: grid.corner(|length| (length / 2).saturating_sub(1)),
        relations: vec![Relation { lead: 0, polynomial: Rc::new(ring.one()) }],
        ring,
        witnesses: Vec::new(),
    };
    for &cell in &grid.ascending {
        context.monitor.stop.proceed()?;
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
                *error = self.ring.value(&polynomial, shift);
                if *error != 0 && !self.witnesses.iter().any(|old| grid.divides(shift, old.shift)) {
                    failed.push(Witness {
                        polynomial,
                        shift,
                        inverse: self.prime.inverse(*error)?,
                    });
                }
            }
        }
        if !failed.is_empty() {
            self.raise(&failed, &mut errors)?;
        }
        for (at, error) in errors.into_iter().enumerate() {
            if error != 0 && grid.divides(self.relations[at].lead, cell) {
                self.repair(at, cell, error)?;
            }
        }
        self.witnesses.retain(|old| !failed.iter().any(|new| grid.divides(old.shift, new.shift)));
        self.witnesses.extend(failed);
        Some(())
    }

    /// Replaces the relations, and their errors, by multiples that lead beyond these shifts.
    fn raise(&mut self, failed: &[Witness], errors: &mut Vec<u64>) -> Option<()> {
        let mut raised = (Vec::new(), Vec::new());
        for (lead, parent) in self.leads_beyond(failed) {
            let shift = lead - self.relations[parent].lead;
            let mut polynomial = self.fitted(parent, shift)?;
            if shift != 0 {
                let mut multiple = Polynomial::default();
                self.ring.add(&mut multiple, 1, shift, &polynomial);
                polynomial = Rc::new(multiple);
            }
            raised.extend([(Relation { lead, polynomial }, errors[parent])]);
        }
        (self.relations, *errors) = raised;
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

    /// Cancels an error at a cell with a multiple of a witness, whose terms are all smaller.
    fn repair(&mut self, at: usize, cell: Monomial, error: u64) -> Option<()> {
        let (grid, prime, Relation { lead, polynomial }) =
            (self.grid, self.prime, &mut self.relations[at]);
        let shift = cell - *lead;
        let witness = self.witnesses.iter().find(|witness| grid.divides(shift, witness.shift))?;
        let factor = prime.neg(prime.mul(error, witness.inverse));
        self.ring.add(Rc::make_mut(polynomial), factor, witness.shift - shift, &witness.polynomial);
        Some(())
    }

    /// A relation that stays in the table when shifted. Reducing is dear, so it waits until needed.
    fn fitted(&mut self, at: usize, shift: Monomial) -> Option<Rc<Polynomial>> {
        if !self.grid.contains(self.relations[at].polynomial.reach + shift) {
            self.reduce(at)?;
        }
        let polynomial = &self.relations[at].polynomial;
        self.grid.contains(polynomial.reach + shift).then(|| Rc::clone(polynomial))
    }

    /// Brings all but the leading term into the staircase, the greatest first. A line that has a
    /// term outside the staircase ends in one.
    fn reduce(&mut self, at: usize) -> Option<()> {
        let (grid, prime, ring, lead) =
            (self.grid, self.prime, &self.ring, self.relations[at].lead);
        let mut tail = Polynomial::clone(&self.relations[at].polynomial);
        ring.add(&mut tail, prime.neg(1), lead, &ring.one());
        let mut rules = HashMap::new();
        loop {
            let reducible = ring.trim(&mut tail).into_iter().filter_map(|(term, coefficient)| {
                let find = || self.relations.iter().find(|rule| grid.divides(rule.lead, term));
                Some((term, coefficient, (*rules.entry(term).or_insert_with(find))?))
            });
            let Some((term, coefficient, rule)) = reducible.max_by_key(|found| grid.key(found.0))
            else {
                break;
            };
            let shift = term - rule.lead;
            grid.fits(rule.polynomial.reach + shift).then_some(())?;
            ring.add(&mut tail, prime.neg(coefficient), shift, &rule.polynomial);
        }
        ring.add(&mut tail, 1, lead, &ring.one());
        let reduced = ring.compact(tail);
        grid.contains(reduced.reach).then(|| self.relations[at].polynomial = Rc::new(reduced))
    }

    fn finish(mut self) -> Option<Basis<u64>> {
        let grid = self.grid;
        let inside = |&cell: &Monomial| self.witnesses.iter().any(|w| grid.divides(cell, w.shift));
        let staircase: Vec<_> = grid.ascending.iter().copied().filter(inside).collect();
        self.relations.sort_by_key(|relation| grid.key(relation.lead));
        let mut coefficients = Vec::new();
        for at in 0..self.relations.len() {
            self.reduce(at)?;
            let polynomial = &self.relations[at].polynomial;
            coefficients
                .extend(staircase.iter().map(|&term| self.ring.coefficient(polynomial, term)));
        }
        Some(Basis { staircase, coefficients })
    }
}
