//! Polynomials in a table's variables modulo a prime, stored by lines so that SIMD applies.

use linrec_modular::stored::{AddMultiple, Dot, Export, Import};
use linrec_modular::{LANES, Moduli, Words};
use linrec_verify::relations::{Grid, Monomial};

/// The arithmetic of polynomials for one table and prime.
pub(crate) struct Ring<'a> {
    grid: &'a Grid,
    moduli: Moduli,
    /// In the kernel's form, and then a vector of zeros.
    cells: Vec<u64>,
}

/// The default is zero.
#[derive(Clone, Default)]
pub(crate) struct Polynomial {
    /// A multiple of every term.
    pub(crate) reach: Monomial,
    /// Ascending by their starts.
    lines: Vec<Line>,
    /// The coefficients in the kernel's form, each line filled up with zeros. A last vector of
    /// zeros lets any eight be read.
    vectors: Vec<Words>,
    /// The position in the table of each vector's first monomial.
    positions: Vec<usize>,
}

/// The terms that differ in the last exponent only, from 0 on.
#[derive(Clone, Copy)]
struct Line {
    start: Monomial,
    length: usize,
    first_vector: usize,
}

/// A monomial and its coefficient, a residue.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub(crate) monomial: Monomial,
    pub(crate) coefficient: u64,
}

/// A line that a polynomial must have room for, with the coefficients that it starts with.
struct Claim<'a> {
    start: Monomial,
    length: usize,
    vectors: &'a [Words],
}

impl Polynomial {
    #[inline]
    fn vectors(&self, line: &Line) -> &[Words] {
        &self.vectors[line.first_vector..][..line.length.div_ceil(LANES)]
    }
}

impl<'a> Ring<'a> {
    pub(crate) fn new(grid: &'a Grid, moduli: Moduli, residues: &[u64]) -> Self {
        let cells = moduli.run(Import(residues)).into_flattened();
        Self { grid, moduli, cells }
    }

    pub(crate) fn one(&self) -> Polynomial {
        let lines = vec![Line { start: 0, length: 1, first_vector: 0 }];
        Polynomial { reach: 0, lines, vectors: self.moduli.run(Import(&[1])), positions: vec![0] }
    }

    pub(crate) fn coefficient(&self, f: &Polynomial, monomial: Monomial) -> u64 {
        let (start, place) = self.grid.line(monomial);
        let line = f.lines.binary_search_by_key(&start, |line| line.start).ok();
        let word = line.and_then(|line| f.vectors(&f.lines[line]).as_flattened().get(place));
        word.map_or(0, |&word| self.moduli.run(Export(word)))
    }

    /// The sum of the cells that the terms of shift·f name, each times its coefficient. All must
    /// lie in the table.
    pub(crate) fn value(&self, f: &Polynomial, shift: Monomial) -> u64 {
        let cells = &self.cells[self.grid.position(shift)..];
        let lanes = self.moduli.run(Dot { vectors: &f.vectors, positions: &f.positions, cells });
        lanes.into_iter().fold(0, |sum, lane| self.moduli.each()[0].add(sum, lane))
    }

    /// Adds factor·shift·f to a sum.
    pub(crate) fn add(&self, sum: &mut Polynomial, factor: u64, shift: Monomial, f: &Polynomial) {
        sum.reach = self.grid.lcm(sum.reach, f.reach + shift);
        let (across, along) = self.grid.line(shift);
        let mut runs = Vec::with_capacity(f.lines.len());
        let mut own = sum.lines.iter_mut();
        for line in &f.lines {
            let length = along + line.length;
            let has_room = |own: &&mut Line| own.length.next_multiple_of(LANES) >= length;
            let Some(own) = own.find(|own| own.start == line.start + across).filter(has_room)
            else {
                *sum = self.with_room(sum, shift, f);
                return self.add(sum, factor, shift, f);
            };
            own.length = own.length.max(length);
            runs.push((own.first_vector * LANES + along, f.vectors(line)));
        }
        self.moduli.run(AddMultiple { sum: sum.vectors.as_flattened_mut(), factor, runs: &runs });
    }

    /// The same sum, with a place for each term of shift·f.
    fn with_room(&self, sum: &Polynomial, shift: Monomial, f: &Polynomial) -> Polynomial {
        let (across, along) = self.grid.line(shift);
        let own = sum.lines.iter().map(|line| Claim {
            start: line.start,
            length: line.length,
            vectors: sum.vectors(line),
        });
        let added = f.lines.iter().map(|line| Claim {
            start: line.start + across,
            length: along + line.length,
            vectors: &[],
        });
        let mut claims: Vec<_> = own.chain(added).collect();
        // The sort is stable, so of two claims to a line the sum's own comes first.
        claims.sort_by_key(|claim| claim.start);
        let mut wider = Polynomial { reach: sum.reach, ..Polynomial::default() };
        for same in claims.chunk_by(|a, b| a.start == b.start) {
            let Claim { start, length, vectors } = same[0];
            let length = length.max(same[same.len() - 1].length);
            let position = self.grid.position(start);
            wider.lines.push(Line { start, length, first_vector: wider.vectors.len() });
            wider.positions.extend((position..position + length).step_by(LANES));
            wider.vectors.extend_from_slice(vectors);
            wider.vectors.resize(wider.positions.len(), [0; LANES]);
        }
        wider.vectors.push([0; LANES]);
        wider
    }

    /// Shortens each line to its last term that is not zero, and gives those terms. Only
    /// [`Self::compact`] frees their room.
    pub(crate) fn trim(&self, f: &mut Polynomial) -> Vec<Term> {
        let mut ends = Vec::with_capacity(f.lines.len());
        f.lines.retain_mut(|line| {
            let words = &f.vectors.as_flattened()[line.first_vector * LANES..][..line.length];
            let residues = words.iter().map(|&word| self.moduli.run(Export(word))).enumerate();
            let Some((place, residue)) = residues.rev().find(|&(_, residue)| residue != 0) else {
                return false;
            };
            line.length = place + 1;
            ends.push(Term { monomial: line.start + place as Monomial, coefficient: residue });
            true
        });
        ends
    }

    /// The same polynomial, in the least room and with the least reach.
    pub(crate) fn compact(&self, mut f: Polynomial) -> Polynomial {
        f.reach = self.grid.reach(self.trim(&mut f).iter().map(|end| end.monomial));
        self.with_room(&f, 0, &Polynomial::default())
    }
}
