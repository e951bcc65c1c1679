//! The cells of a table as monomials, and their orders.

use foldhash::HashSet;

/// Exponents in fields of equal width, the first highest, so that a product is a sum. The top bit
/// of each field is a guard, and stays clear.
pub type Monomial = u128;

/// No table in memory needs wider fields, and sums of such exponents fit a word.
const MAX_WIDTH: usize = 40;

/// A value that sorts as its monomial does in one order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SortKey {
    degree: usize,
    tie_break: u128,
}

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
    /// The bits of each exponent's field.
    width: usize,
    /// The top bit of every field.
    guards: Monomial,
    /// The cell that all others divide.
    last: Monomial,
    /// Row-major.
    pub cells: Vec<Monomial>,
    /// The cells in the monomial order.
    pub ascending: Vec<Monomial>,
}

impl Grid {
    /// `None` if the shape is empty, or its monomials do not fit.
    pub fn new(shape: &[usize], order: MonomialOrder) -> Option<Self> {
        let width = (Monomial::BITS as usize).checked_div(shape.len())?.min(MAX_WIDTH);
        // One bit of a field is its guard, and one lets any two cells be multiplied.
        if shape.iter().any(|&length| length == 0 || length as u128 > (1 << width) / 4) {
            return None;
        }
        let mut cells = vec![0];
        let mut guards = 0;
        for &length in shape {
            let line = |&cell: &Monomial| (0..length as u128).map(move |at| (cell << width) + at);
            cells = cells.iter().flat_map(line).collect();
            guards = (guards << width) + (1 << (width - 1));
        }
        let last = *cells.last()?;
        let mut ascending = cells.clone();
        let grid = Self {
            shape: shape.to_vec(),
            order,
            width,
            guards,
            last,
            cells,
            ascending: Vec::new(),
        };
        ascending.sort_by_cached_key(|&cell| grid.key(cell));
        Some(Self { ascending, ..grid })
    }

    /// The table's length along each axis.
    pub fn shape(&self) -> &[usize] {
        &self.shape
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
    pub fn key(&self, monomial: Monomial) -> SortKey {
        let exponents = || self.exponents(monomial);
        match self.order {
            MonomialOrder::Lex => SortKey { degree: 0, tie_break: monomial },
            MonomialOrder::Grlex => SortKey { degree: exponents().sum(), tie_break: monomial },
            MonomialOrder::Grevlex => {
                let reversed = exponents().rev().fold(0, |key, e| (key << self.width) + e as u128);
                SortKey { degree: exponents().sum(), tie_break: !reversed }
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

    /// The least common multiple of any monomials.
    pub fn reach(&self, monomials: impl IntoIterator<Item = Monomial>) -> Monomial {
        monomials.into_iter().fold(0, |reach, monomial| self.lcm(reach, monomial))
    }

    /// Whether each exponent of a product still fits its field.
    #[inline]
    pub fn fits(&self, monomial: Monomial) -> bool {
        monomial & self.guards == 0
    }

    /// Whether the table has this cell.
    #[inline]
    pub fn contains(&self, monomial: Monomial) -> bool {
        self.fits(monomial) && self.divides(monomial, self.last)
    }

    /// A *line* holds the cells that differ in the last index only. This is the first cell of a
    /// monomial's line, and the monomial's place in it. The two add up to the monomial.
    #[inline]
    pub fn line(&self, monomial: Monomial) -> (Monomial, usize) {
        let place = monomial & ((1 << self.width) - 1);
        (monomial - place, place as usize)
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
}
