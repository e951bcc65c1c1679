//! Berlekamp–Massey–Sakata: visit the cells in order, and repair the relations that fail.
//!
//! The least shift at which a polynomial fails lies in the final staircase, and one that the table
//! confirms lies in its first half along each axis. So no other shift is tested.

use std::rc::Rc;

use foldhash::{HashMap, HashMapExt};
use linrec_context::{Interruption, Stop};
use linrec_modular::{Kernel, Moduli, Prime};
use linrec_verify::relations::{Basis, Grid, Monomial};

use crate::polynomial::{Polynomial, Ring, Term};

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

/// A future leading monomial, and the place of a relation whose own divides it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Heir {
    lead: Monomial,
    parent: usize,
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
    kernel: Kernel,
    stop: &Stop,
) -> Result<Option<Basis<u64>>, Interruption> {
    let ring = Ring::new(grid, Moduli::of_primes(kernel, &[prime]), values);
    let mut sakata = Sakata {
        grid,
        prime,
        half: grid.corner(|length| (length / 2).saturating_sub(1)),
        relations: vec![Relation { lead: 0, polynomial: Rc::new(ring.one()) }],
        ring,
        witnesses: Vec::new(),
    };
    for &cell in &grid.ascending {
        stop.proceed()?;
        if sakata.visit(cell).is_none() {
            return Ok(None);
        }
    }
    Ok(sakata.finish())
}

/// Each step gives `None` once it is plain that the table confirms no basis.
impl Sakata<'_> {
    /// Makes every relation hold at one more cell.
    fn visit(&mut self, cell: Monomial) -> Option<()> {
        let grid = self.grid;
        let mut errors = vec![0; self.relations.len()];
        let mut failed = Vec::new();
        for (at, error) in errors.iter_mut().enumerate() {
            let lead = self.relations[at].lead;
            if grid.divides(lead, cell) && grid.divides(cell - lead, self.half) {
                let shift = cell - lead;
                let polynomial = self.fitted(at, shift)?;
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
        let mut relations = Vec::new();
        let mut inherited_errors = Vec::new();
        for Heir { lead, parent } in self.leads_beyond(failed) {
            let shift = lead - self.relations[parent].lead;
            let mut polynomial = self.fitted(parent, shift)?;
            if shift != 0 {
                let mut multiple = Polynomial::default();
                self.ring.add(&mut multiple, 1, shift, &polynomial);
                polynomial = Rc::new(multiple);
            }
            relations.push(Relation { lead, polynomial });
            inherited_errors.push(errors[parent]);
        }
        self.relations = relations;
        *errors = inherited_errors;
        Some(())
    }

    /// The leading monomials once these shifts join the staircase.
    fn leads_beyond(&self, failed: &[Witness]) -> Vec<Heir> {
        let grid = self.grid;
        let relations = self.relations.iter().enumerate();
        let mut heirs: Vec<_> =
            relations.map(|(parent, relation)| Heir { lead: relation.lead, parent }).collect();
        for &Witness { shift, .. } in failed {
            // One that divides the shift must get past it along some axis.
            let mut raised = Vec::new();
            for Heir { lead, parent } in heirs.extract_if(.., |heir| grid.divides(heir.lead, shift))
            {
                for (variable, exponent) in grid.variables().zip(grid.exponents(shift)) {
                    let beyond = variable * (exponent as Monomial + 1);
                    raised.push(Heir { lead: grid.lcm(lead, beyond), parent });
                }
            }
            // A divisor sorts before its multiples, so only the least are kept.
            raised.sort_unstable();
            for heir in raised {
                if !heirs.iter().any(|other| grid.divides(other.lead, heir.lead)) {
                    heirs.push(heir);
                }
            }
        }
        heirs
    }

    /// Cancels an error at a cell with a multiple of a witness, whose terms are all smaller.
    fn repair(&mut self, at: usize, cell: Monomial, error: u64) -> Option<()> {
        let grid = self.grid;
        let prime = self.prime;
        let Relation { lead, polynomial } = &mut self.relations[at];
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
        let grid = self.grid;
        let prime = self.prime;
        let ring = &self.ring;
        let lead = self.relations[at].lead;
        let mut tail = Polynomial::clone(&self.relations[at].polynomial);
        ring.add(&mut tail, prime.neg(1), lead, &ring.one());
        let mut rules = HashMap::new();
        loop {
            let reducible = ring.trim(&mut tail).into_iter().filter_map(|term| {
                let rule =
                    rules.entry(term.monomial).or_insert_with(|| self.rule_for(term.monomial));
                Some((term, (*rule)?))
            });
            let greatest = reducible.max_by_key(|(term, _)| grid.key(term.monomial));
            let Some((Term { monomial, coefficient }, rule)) = greatest else { break };
            let shift = monomial - rule.lead;
            if !grid.fits(rule.polynomial.reach + shift) {
                return None;
            }
            ring.add(&mut tail, prime.neg(coefficient), shift, &rule.polynomial);
        }
        ring.add(&mut tail, 1, lead, &ring.one());
        let reduced = ring.compact(tail);
        if !grid.contains(reduced.reach) {
            return None;
        }
        self.relations[at].polynomial = Rc::new(reduced);
        Some(())
    }

    /// A relation whose leading monomial divides this one.
    fn rule_for(&self, monomial: Monomial) -> Option<&Relation> {
        self.relations.iter().find(|rule| self.grid.divides(rule.lead, monomial))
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
