//! The cells of a table as monomials, and their orders.

use foldhash::HashSet;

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
