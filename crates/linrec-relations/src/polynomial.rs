//! Polynomials in a table's variables modulo a prime, stored by lines so that SIMD applies.

use linrec_modular::stored::{AddMultiple, Dot, Export, Import};
use linrec_modular::{LANES, Moduli, Words};
use linrec_verify::relations::{Grid, Monomial};

/// The arithmetic of polynomials for one table and prime.
pub(crate) struct Ring<'a> {
    pub(crate) grid: &'a Grid,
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
        let (mut runs, mut own) = (Vec::with_capacity(f.lines.len()), sum.lines.iter_mut());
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
        let own = sum.lines.iter().map(|line| (line.start, line.length, sum.vectors(line)));
        let added = f.lines.iter().map(|line| (line.start + across, along + line.length, &[][..]));
        let mut lines: Vec<_> = own.chain(added).collect();
        lines.sort_by_key(|&(start, ..)| start);
        let mut wider = Polynomial { reach: sum.reach, ..Polynomial::default() };
        for same in lines.chunk_by(|a, b| a.0 == b.0) {
            let ((start, length, old), first_vector) = (same[0], wider.vectors.len());
            let (length, position) =
                (length.max(same[same.len() - 1].1), self.grid.position(start));
            wider.lines.push(Line { start, length, first_vector });
            wider.positions.extend((position..position + length).step_by(LANES));
            wider.vectors.extend_from_slice(old);
            wider.vectors.resize(wider.positions.len(), [0; LANES]);
        }
        wider.vectors.push([0; LANES]);
        wider
    }

    /// Shortens each line to its last term that is not zero, and gives those terms. Only
    /// [`Self::compact`] frees their room.
    pub(crate) fn trim(&self, f: &mut Polynomial) -> Vec<(Monomial, u64)> {
        let mut ends = Vec::with_capacity(f.lines.len());
        f.lines.retain_mut(|line| {
            let words = &f.vectors.as_flattened()[line.first_vector * LANES..][..line.length];
            let residues = words.iter().map(|&word| self.moduli.run(Export(word))).enumerate();
            let Some((place, residue)) = residues.rev().find(|&(_, residue)| residue != 0) else {
                return false;
            };
            line.length = place + 1;
            ends.push((line.start + place as Monomial, residue));
            true
        });
        ends
    }

    /// The same polynomial, in the least room and with the least reach.
    pub(crate) fn compact(&self, mut f: Polynomial) -> Polynomial {
        f.reach = self.trim(&mut f).iter().fold(0, |reach, &(end, _)| self.grid.lcm(reach, end));
        self.with_room(&f, 0, &Polynomial::default())
    }
}
