//! Decides exactly whether a Gröbner basis is confirmed by a table.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashMapExt, HashSet};
use linrec_context::{Context, Interruption};
use linrec_modular::{Elimination, Modulus, Prime};
use num_rational::BigRational;

/// Exponents in fields of equal width, the first highest, so that a product is a sum. The top bit
/// of each field is a guard, and stays clear.
pub type Monomial = u128;

/// An order of monomials. The first index is the greatest variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By degree, and then by the smaller exponent of the last variable that differs.
    #[default]
    Grevlex,
    /// By degree, and then lexicographic.
    Grlex,
    /// Lexicographic.
    Lex,
}

impl MonomialOrder {
    /// The name in results and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Grevlex => "grevlex",
            Self::Grlex => "grlex",
            Self::Lex => "lex",
        }
    }
}

/// The cells of a table, as ordered monomials.
pub struct Grid {
    shape: Vec<usize>,
    order: MonomialOrder,
    width: usize,
    guards: Monomial,
    last: Monomial,
    /// Row-major.
    pub cells: Vec<Monomial>,
    /// The cells in the monomial order.
    pub ascending: Vec<Monomial>,
}

impl Grid {
    /// `None` if the shape is empty, or its monomials do not fit.
    pub fn new(shape: &[usize], order: MonomialOrder) -> Option<Self> {
        let width = 128usize.checked_div(shape.len())?.min(40);
        if shape.iter().any(|&length| length == 0 || length as u128 > (1 << width) / 4) {
            return None;
        }
        let (mut cells, mut guards) = (vec![0], 0);
        for &length in shape {
            let line = |&cell: &Monomial| (0..length as u128).map(move |at| (cell << width) + at);
            cells = cells.iter().flat_map(line).collect();
            guards = (guards << width) + (1 << (width - 1));
        }
        let (shape, last, mut ascending) = (shape.to_vec(), *cells.last()?, cells.clone());
        let grid = Self { shape, order, width, guards, last, cells, ascending: Vec::new() };
        ascending.sort_by_cached_key(|&cell| grid.key(cell));
        Some(Self { ascending, ..grid })
    }

    /// The variables, from the greatest.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Monomial> + use<> {
        let width = self.width;
        (0..self.shape.len()).rev().map(move |place| 1 << (place * width))
    }

    /// The exponent of each variable.
    pub fn exponents(&self, monomial: Monomial) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let mask = (1 << self.width) - 1;
        self.variables().map(move |unit| (monomial >> unit.trailing_zeros() & mask) as usize)
    }

    /// The monomial whose exponents are this function of the table's lengths.
    pub fn corner(&self, exponent: impl Fn(usize) -> usize) -> Monomial {
        self.variables().zip(&self.shape).map(|(unit, &n)| unit * exponent(n) as u128).sum()
    }

    /// Sorts as the monomial order does.
    pub fn key(&self, monomial: Monomial) -> (usize, u128) {
        let exponents = || self.exponents(monomial);
        match self.order {
            MonomialOrder::Lex => (0, monomial),
            MonomialOrder::Grlex => (exponents().sum(), monomial),
            MonomialOrder::Grevlex => {
                let reversed = exponents().rev().fold(0, |key, e| (key << self.width) + e as u128);
                (exponents().sum(), !reversed)
            }
        }
    }

    /// Whether `a` divides `b`.
    #[inline]
    pub fn divides(&self, a: Monomial, b: Monomial) -> bool {
        ((b | self.guards) - a) & self.guards == self.guards
    }

    /// The least common multiple.
    pub fn lcm(&self, a: Monomial, b: Monomial) -> Monomial {
        let mask = (1 << self.width) - 1;
        self.variables().map(|unit| (a & (unit * mask)).max(b & (unit * mask))).sum()
    }

    /// Whether the table has this cell.
    #[inline]
    pub fn contains(&self, monomial: Monomial) -> bool {
        monomial & self.guards == 0 && self.divides(monomial, self.last)
    }

    /// A cell's row-major position. Positions add as monomials multiply.
    pub fn position(&self, cell: Monomial) -> usize {
        self.exponents(cell).zip(&self.shape).fold(0, |at, (exponent, n)| at * n + exponent)
    }

    /// The least monomials outside a staircase, ascending, or `None` if it lacks a divisor.
    pub fn leads(&self, staircase: &[Monomial]) -> Option<Vec<Monomial>> {
        let inside: HashSet<_> = staircase.iter().copied().collect();
        let supported = |&m: &Monomial| {
            self.variables().all(|unit| !self.divides(unit, m) || inside.contains(&(m - unit)))
        };
        let border = staircase.iter().flat_map(|m| self.variables().map(move |unit| m + unit));
        let mut leads: Vec<_> =
            border.chain([0]).filter(|m| !inside.contains(m) && supported(m)).collect();
        leads.sort_by_cached_key(|&lead| self.key(lead));
        leads.dedup();
        staircase.iter().all(supported).then_some(leads)
    }

    /// The remainder of a polynomial by monic ones, given as leading monomials and the rest of
    /// each. `None` if an exponent outgrows its field.
    pub fn remainder<F: Field, I: Iterator<Item = (Monomial, F::Element)>>(
        &self,
        field: &F,
        terms: impl Iterator<Item = (Monomial, F::Element)>,
        leads: &[Monomial],
        tail: impl Fn(usize) -> I,
    ) -> Option<Vec<(Monomial, F::Element)>> {
        let (mut sum, mut reducible) = (HashMap::new(), BinaryHeap::new());
        let add = |sum: &mut HashMap<_, _>, reducible: &mut BinaryHeap<_>, monomial, value| {
            match sum.entry(monomial) {
                Entry::Occupied(mut entry) => field.add(entry.get_mut(), value),
                Entry::Vacant(entry) => {
                    entry.insert(value);
                    let rule = leads.iter().position(|&lead| self.divides(lead, monomial));
                    reducible.extend(rule.map(|rule| (self.key(monomial), monomial, rule)));
                }
            }
            (monomial & self.guards == 0).then_some(())
        };
        for (monomial, value) in terms {
            add(&mut sum, &mut reducible, monomial, value)?;
        }
        while let Some((_, monomial, rule)) = reducible.pop() {
            let factor = field.negative(&sum.remove(&monomial)?);
            if factor != F::Element::default() {
                for (term, value) in tail(rule) {
                    let (term, value) =
                        (monomial - leads[rule] + term, field.product(&factor, &value));
                    add(&mut sum, &mut reducible, term, value)?;
                }
            }
        }
        Some(sum.into_iter().filter(|(_, value)| *value != F::Element::default()).collect())
    }
}

/// Exact arithmetic.
pub trait Field {
    /// The default is zero.
    type Element: Clone + Default + PartialEq;
    /// Adds to a sum.
    fn add(&self, sum: &mut Self::Element, term: Self::Element);
    /// a·b.
    fn product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// −a.
    fn negative(&self, a: &Self::Element) -> Self::Element;
}

impl Field for Modulus {
    type Element = u64;

    #[inline]
    fn add(&self, sum: &mut u64, term: u64) {
        *sum = Modulus::add(*self, *sum, term);
    }

    #[inline]
    fn product(&self, a: &u64, b: &u64) -> u64 {
        self.mul(*a, *b)
    }

    fn negative(&self, a: &u64) -> u64 {
        self.neg(*a)
    }
}

/// The rational numbers.
pub struct Rationals;

/// Integers skip the reduction to lowest terms, which is quadratic even for a denominator of 1.
impl Field for Rationals {
    type Element = BigRational;

    fn add(&self, sum: &mut BigRational, term: BigRational) {
        let whole = sum.is_integer() && term.is_integer();
        *sum = if whole { BigRational::from(sum.numer() + term.numer()) } else { &*sum + term };
    }

    fn product(&self, a: &BigRational, b: &BigRational) -> BigRational {
        let whole = a.is_integer() && b.is_integer();
        if whole { BigRational::from(a.numer() * b.numer()) } else { a * b }
    }

    fn negative(&self, a: &BigRational) -> BigRational {
        -a
    }
}

/// Monic relations: one for each least monomial outside a staircase.
pub struct Basis<T> {
    /// Ascending.
    pub staircase: Vec<Monomial>,
    /// For each of [`Grid::leads`] in turn, the coefficient of each monomial of the staircase.
    pub coefficients: Vec<T>,
}

impl<T: Clone + Default + PartialEq> Basis<T> {
    /// The terms of a relation after its leading one, ascending and without zeros.
    pub fn tail(&self, relation: usize) -> impl DoubleEndedIterator<Item = (Monomial, &T)> {
        let (row, zero) = (&self.coefficients[relation * self.staircase.len()..], T::default());
        self.staircase.iter().copied().zip(row).filter(move |(_, value)| **value != zero)
    }

    /// The count of spare cells, if there are any, and this is a reduced Gröbner basis that
    /// regenerates every cell. The table must hold each relation's shifts by the staircase, so
    /// all those tests follow. What remains to be shown is [`is_invertible`].
    pub fn spare_cells<F: Field<Element = T>>(
        &self,
        field: &F,
        grid: &Grid,
        values: &[T],
        context: &Context,
    ) -> Result<Option<usize>, Interruption> {
        let Some(leads) = grid.leads(&self.staircase) else { return Ok(None) };
        let reach = |monomials: &[Monomial]| monomials.iter().fold(0, |a, &b| grid.lcm(a, b));
        let is_led = |(at, &lead)| self.tail(at).all(|(term, _)| grid.key(term) < grid.key(lead));
        if self.coefficients.len() != leads.len() * self.staircase.len()
            || !grid.contains(reach(&self.staircase) + reach(&leads))
            || !leads.iter().enumerate().all(is_led)
        {
            return Ok(None);
        }
        let mut spare = vec![true; values.len()];
        let shifts: Vec<_> = self.staircase.iter().map(|&m| grid.position(m)).collect();
        for at in self.staircase.iter().chain(&leads).map(|&m| grid.position(m)) {
            shifts.iter().for_each(|shift| spare[at + shift] = false);
        }
        let spare = spare.into_iter().filter(|&spare| spare).count();
        let confirmed = spare > 0
            && self.is_groebner(field, grid, &leads, context)?
            && self.regenerates(field, grid, &leads, values, context)?;
        Ok(confirmed.then_some(spare))
    }

    /// Buchberger's test, without the pairs that his two criteria settle.
    fn is_groebner<F: Field<Element = T>>(
        &self,
        field: &F,
        grid: &Grid,
        leads: &[Monomial],
        context: &Context,
    ) -> Result<bool, Interruption> {
        let tail = |at| self.tail(at).map(|(term, value)| (term, value.clone()));
        for (i, j) in (0..leads.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let (a, b) = (leads[i], leads[j]);
            let lcm = grid.lcm(a, b);
            let links = |&c: &Monomial| {
                grid.divides(c, lcm) && grid.lcm(a, c) != lcm && grid.lcm(b, c) != lcm
            };
            if lcm == a + b || leads.iter().any(links) {
                continue;
            }
            context.proceed()?;
            let first = tail(i).map(|(term, value)| (lcm - a + term, value));
            let second = tail(j).map(|(term, value)| (lcm - b + term, field.negative(&value)));
            let rest = grid.remainder(field, first.chain(second), leads, tail);
            if !rest.is_some_and(|rest| rest.is_empty()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Rewrites each cell once in terms of smaller ones, which by induction are right. Those
    /// outside the table are computed on the way.
    fn regenerates<F: Field<Element = T>>(
        &self,
        field: &F,
        grid: &Grid,
        leads: &[Monomial],
        values: &[T],
        context: &Context,
    ) -> Result<bool, Interruption> {
        let placed = |(term, coefficient)| (term, grid.position(term), coefficient);
        let tails: Vec<Vec<_>> =
            (0..leads.len()).map(|at| self.tail(at).map(placed).collect()).collect();
        let mut outside: HashMap<Monomial, T> = HashMap::new();
        let reach = |at| self.tail(at).fold(0, |reach, (term, _)| grid.lcm(reach, term));
        let reaches: Vec<_> = (0..leads.len()).map(reach).collect();
        let mut pending: Vec<_> = grid.ascending.iter().rev().copied().collect();
        while let Some(cell) = pending.pop() {
            context.proceed()?;
            let rules = (0..leads.len()).filter(|&at| grid.divides(leads[at], cell));
            let rule = rules.min_by_key(|&at| !grid.contains(cell - leads[at] + reaches[at]));
            let Some(rule) = rule.filter(|_| !outside.contains_key(&cell)) else { continue };
            let shift = cell - leads[rule];
            if (shift + reaches[rule]) & grid.guards != 0 {
                return Ok(false);
            }
            let (mut sum, mut missing) = (T::default(), Vec::new());
            let start = if grid.contains(shift) { grid.position(shift) } else { 0 };
            for &(term, at, coefficient) in &tails[rule] {
                let term = shift + term;
                match if grid.contains(term) {
                    Some(&values[start + at])
                } else {
                    outside.get(&term)
                } {
                    None => missing.push(term),
                    Some(_) if !missing.is_empty() => {}
                    Some(value) => field.add(&mut sum, field.product(coefficient, value)),
                }
            }
            if !missing.is_empty() {
                pending.push(cell);
                pending.extend(missing.into_iter().rev());
            } else if grid.contains(cell) {
                if field.negative(&sum) != values[grid.position(cell)] {
                    return Ok(false);
                }
            } else {
                outside.insert(cell, field.negative(&sum));
                if outside.len().is_power_of_two() && outside.len() > 1 << 16 {
                    context.require_memory((4 * outside.len() * (16 + size_of::<T>())) as f64)?;
                }
            }
        }
        Ok(true)
    }
}

/// The residues at the products of each row's and each column's monomial, all within the table.
pub fn multi_hankel(
    grid: &Grid,
    residues: &[u64],
    rows: &[Monomial],
    columns: &[Monomial],
) -> Vec<Vec<u64>> {
    let columns: Vec<_> = columns.iter().map(|&column| grid.position(column)).collect();
    let row = |start: usize| columns.iter().map(|at| residues[start + at]).collect();
    rows.iter().map(|&monomial| row(grid.position(monomial))).collect()
}

/// Whether a staircase's multi-Hankel matrix is invertible modulo a prime, and so over the rationals.
pub fn is_invertible(
    grid: &Grid,
    staircase: &[Monomial],
    prime: Prime,
    residues: &[u64],
    context: &Context,
) -> Result<bool, Interruption> {
    context.require_memory(8.0 * (staircase.len() as f64).powi(2))?;
    let mut rows = multi_hankel(grid, residues, staircase, staircase);
    let pivots =
        Elimination::Echelon.run(context.kernel(), prime, &mut rows, |_| context.proceed())?;
    Ok(pivots.iter().all(Option::is_some))
}
