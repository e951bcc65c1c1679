//! Undirected Hamiltonian cycles on a grid, a cylinder and a torus.

use std::hash::{Hash, Hasher};

use crate::lattice::Lattice;

/// More than any width that fits in memory has.
const MAX_ENDS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Surface {
    /// P_m × P_n; P_m × P_2n for odd m, where an odd length has no cycle.
    Grid,
    /// C_m × P_n.
    Cylinder,
    /// C_m × C_n: the last column is joined to the first across a seam.
    Torus,
}

pub(super) struct Hamiltonian {
    width: usize,
    surface: Surface,
    symmetries: Vec<Symmetry>,
}

/// Where a symmetry of the strip takes each place, and where each comes from.
struct Symmetry {
    to: [u8; MAX_ENDS],
    from: [u8; MAX_ENDS],
}

impl Symmetry {
    fn new(to: [u8; MAX_ENDS]) -> Self {
        let mut from = to;
        (0..).zip(to).for_each(|(place, target)| from[target as usize] = place);
        Self { to, from }
    }

    /// What a place holds in the image of a state.
    fn image(&self, mates: &Mates, place: usize) -> u8 {
        self.to[mates.0[self.from[place] as usize] as usize]
    }
}

/// The columns so far hold paths. Their ends cross the cut after the last column, at places 0 to
/// m − 1, or the seam before the first, at places m to 2m − 1. Each place holds the place of the
/// other end of its path, or itself if no path ends there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mates([u8; MAX_ENDS]);

/// As two numbers, which hash far quicker than a slice.
impl Hash for Mates {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_chunks().0.iter().for_each(|&half| hasher.write_u128(u128::from_ne_bytes(half)));
    }
}

impl Mates {
    /// The cycle is complete, so nothing may follow.
    const CLOSED: Self = Self([u8::MAX; MAX_ENDS]);

    fn none() -> Self {
        Self(std::array::from_fn(|place| place as u8))
    }

    #[inline]
    fn has_end(&self, place: usize) -> bool {
        self.0[place] as usize != place
    }

    /// Adds an edge between two places, and says whether it closes a cycle.
    #[inline]
    fn join(&mut self, a: usize, b: usize) -> bool {
        let far_a = self.0[a];
        let far_b = self.0[b];
        self.0[a] = a as u8;
        self.0[b] = b as u8;
        let closes = far_a as usize == b;
        if !closes {
            self.0[far_a as usize] = far_b;
            self.0[far_b as usize] = far_a;
        }
        closes
    }
}

/// A column whose edges are chosen down to some row.
#[derive(Clone, Copy)]
struct Partial {
    mates: Mates,
    closed: bool,
    /// Whether the edge above this row, and the one from the last row round to the first, is used.
    above: bool,
    round: bool,
}

impl Partial {
    /// A cycle may close only with the very last edge.
    #[inline]
    fn with_edge(mut self, a: usize, b: usize) -> Option<Self> {
        (!self.closed).then(|| {
            self.closed = self.mates.join(a, b);
            self
        })
    }
}

impl Hamiltonian {
    pub(super) fn new(width: usize, surface: Surface) -> Self {
        let ends = if surface == Surface::Torus { 2 * width } else { width };
        let symmetry = |turn: usize, mirror: bool| {
            std::array::from_fn(|place| {
                let row = if mirror { width - 1 - place % width } else { place % width };
                (if place < ends { place - place % width + (row + turn) % width } else { place })
                    as u8
            })
        };
        let turns = if surface == Surface::Grid { 1 } else { width };
        Self {
            width,
            surface,
            symmetries: (0..turns)
                .flat_map(|turn| [symmetry(turn, false), symmetry(turn, true)])
                .map(Symmetry::new)
                .collect(),
        }
    }

    /// Each vertex needs one or two edges from the left and within the column; with one, its
    /// path goes on to the right.
    fn choose_edges(
        &self,
        before: &Mates,
        row: usize,
        partial: Partial,
        next: &mut impl FnMut(Mates),
    ) {
        let degree = u8::from(before.has_end(row)) + u8::from(partial.above);
        if row + 1 == self.width {
            match (degree + u8::from(partial.round), partial.closed) {
                (1 | 2, false) => next(partial.mates),
                (2, true) if partial.mates == Mates::none() => next(Mates::CLOSED),
                _ => {}
            }
            return;
        }
        if degree > 0 {
            self.choose_edges(before, row + 1, Partial { above: false, ..partial }, next);
        }
        let full = u8::from(before.has_end(row + 1))
            + u8::from(row + 2 == self.width && partial.round)
            == 2;
        if degree < 2
            && !full
            && let Some(partial) = partial.with_edge(row, row + 1)
        {
            self.choose_edges(before, row + 1, Partial { above: true, ..partial }, next);
        }
    }
}

impl Lattice for Hamiltonian {
    type State = Mates;

    /// On the torus, any set of edges may cross the seam.
    fn starts(&self) -> Vec<Mates> {
        let sets = if self.surface == Surface::Torus { 1u32 << self.width } else { 1 };
        let crossing = |set: u32| {
            let mut mates = Mates::none();
            (0..self.width)
                .filter(|row| set >> row & 1 == 1)
                .for_each(|row| mates.0.swap(row, self.width + row));
            mates
        };
        (0..sets).map(crossing).collect()
    }

    fn successors(&self, &mates: &Mates, next: &mut impl FnMut(Mates)) {
        if mates == Mates::CLOSED {
            return;
        }
        let empty = Partial { mates, closed: false, above: false, round: false };
        self.choose_edges(&mates, 0, empty, next);
        if self.surface != Surface::Grid
            && let Some(partial) = empty.with_edge(self.width - 1, 0)
        {
            self.choose_edges(&mates, 0, Partial { above: true, round: true, ..partial }, next);
        }
    }

    /// Across the seam, the ends must meet and make one cycle of all the paths.
    fn accepts(&self, mates: &Mates) -> bool {
        let mut mates = *mates;
        if mates == Mates::CLOSED || self.surface != Surface::Torus {
            return mates == Mates::CLOSED;
        }
        let meets =
            (0..self.width).all(|row| mates.has_end(row) == mates.has_end(self.width + row));
        let crossings: Vec<usize> = (0..self.width).filter(|&row| mates.has_end(row)).collect();
        meets && crossings.into_iter().filter(|&row| mates.join(row, self.width + row)).count() == 1
    }

    fn canonical(&self, &mates: &Mates) -> Mates {
        if mates == Mates::CLOSED {
            return mates;
        }
        let ends = if self.surface == Surface::Torus { 2 * self.width } else { self.width };
        let mut least = mates;
        for symmetry in &self.symmetries {
            // Most images lose at their first places, so only the winners are written out.
            let image = (0..ends).map(|place| symmetry.image(&mates, place));
            if image.clone().lt(least.0[..ends].iter().copied()) {
                least.0.iter_mut().zip(image).for_each(|(place, mate)| *place = mate);
            }
        }
        least
    }

    fn columns_per_term(&self) -> usize {
        if self.surface == Surface::Grid && self.width % 2 == 1 { 2 } else { 1 }
    }
}
