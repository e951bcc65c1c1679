//! Hermite–Padé interpolation, one equation at a time.
//!
//! The vectors (p₀, …, p_r) with Σ pᵢ(n)·a(n − i) = 0 at given points form a module over the
//! polynomials. A basis of r + 1 rows of least degrees takes in a new point by elimination with
//! the lowest row that fails there, which is then multiplied by n minus the point. That costs
//! O(r·N) for each of N equations, where elimination on the whole system costs O(N²).

use linrec_modular::stored::{AddMultiple, Export, Import};
use linrec_modular::{Job, Kernel, LANES, Lanes, Moduli, Prime, Words, trimmed};
use linrec_verify::ring::Ring as _;

/// Both lists are in the kernel's form.
struct Row {
    degree: usize,
    /// The left-hand side of each equation. Those of the equations still to come are kept up.
    residuals: Vec<Words>,
    /// The coefficient of n^d in pᵢ stands at d·(r + 1) + i. Zeros follow.
    coefficients: Vec<Words>,
}

pub(crate) struct Basis {
    prime: Prime,
    moduli: Moduli,
    /// The n of each equation, in the kernel's form.
    points: Vec<Words>,
    /// The count of equations still to come, which are the first ones.
    remaining: usize,
    /// By ascending degree.
    rows: Vec<Row>,
}

impl Basis {
    /// For the equations at these ascending positions, which are taken from the last backwards.
    pub(crate) fn new(
        kernel: Kernel,
        prime: Prime,
        terms: &[u64],
        offset: i64,
        order: usize,
        positions: &[usize],
    ) -> Self {
        let moduli = Moduli::of_primes(kernel, &[prime]);
        let import = |residues: Vec<u64>| moduli.run(Import(&residues));
        let row = |shift: usize| Row {
            degree: 0,
            residuals: import(positions.iter().map(|position| terms[position - shift]).collect()),
            coefficients: import((0..=order).map(|place| u64::from(place == shift)).collect()),
        };
        let points =
            positions.iter().map(|&position| prime.integer(i128::from(offset) + position as i128));
        Self {
            prime,
            points: import(points.collect()),
            remaining: positions.len(),
            rows: (0..=order).map(row).collect(),
            moduli,
        }
    }

    /// The memory for an order and a count of equations.
    pub(crate) fn bytes(order: usize, equations: usize) -> f64 {
        // No row has more coefficients than residuals, but for a few.
        let lists_of_rows = 2 * (order + 1);
        let points_and_terms = 2;
        ((lists_of_rows + points_and_terms) * size_of::<u64>()) as f64 * equations as f64
    }

    /// The count of equations still to come.
    pub(crate) fn remaining(&self) -> usize {
        self.remaining
    }

    /// The least degree of a solution of the equations so far.
    pub(crate) fn degree(&self) -> usize {
        self.rows[0].degree
    }

    /// Whether there is a next equation, and the lowest solution satisfies it.
    pub(crate) fn survives(&self) -> bool {
        self.remaining > 0 && self.residue(&self.rows[0].residuals, self.remaining - 1) == 0
    }

    /// The lowest solution's coefficients, with the last that is not zero made 1.
    pub(crate) fn solution(&self) -> Vec<u64> {
        let words = self.rows[0].coefficients.as_flattened();
        let coefficients =
            trimmed(words.iter().map(|&word| self.moduli.run(Export(word))).collect());
        let scale = coefficients
            .last()
            .and_then(|&last| self.prime.inverse(last))
            .expect("no row of a basis is zero");
        coefficients.iter().map(|&coefficient| self.prime.mul(coefficient, scale)).collect()
    }

    /// Takes in the next equation, and returns the place of the row that did the eliminating.
    pub(crate) fn step(&mut self) -> Option<usize> {
        self.remaining = self.remaining.checked_sub(1)?;
        let prime = self.prime;
        let next = self.remaining;
        // The vectors that hold the equations after this one.
        let live = self.remaining.div_ceil(LANES);
        let values: Vec<u64> =
            self.rows.iter().map(|row| self.residue(&row.residuals, next)).collect();
        let place = values.iter().position(|&value| value != 0)?;
        let mut pivot = self.rows.remove(place);
        let scale = prime.neg(prime.inverse(values[place])?);
        for (row, &value) in self.rows[place..].iter_mut().zip(&values[place + 1..]) {
            if value != 0 {
                // The pivot's degree is no higher, so its lists are no longer.
                let factor = prime.mul(scale, value);
                add_multiple(&self.moduli, &mut row.residuals, factor, &pivot.residuals[..live]);
                add_multiple(&self.moduli, &mut row.coefficients, factor, &pivot.coefficients);
            }
        }
        self.moduli.run(Vanish {
            row: &mut pivot,
            points: &self.points[..live],
            negated: prime.neg(self.residue(&self.points, next)),
            width: values.len(),
        });
        self.rows.insert(self.rows.partition_point(|row| row.degree <= pivot.degree), pivot);
        Some(place)
    }

    fn residue(&self, list: &[Words], index: usize) -> u64 {
        self.moduli.run(Export(list.as_flattened()[index]))
    }
}

fn add_multiple(moduli: &Moduli, sum: &mut [Words], factor: u64, added: &[Words]) {
    moduli.run(AddMultiple { sum: sum.as_flattened_mut(), factor, runs: &[(0, added)] });
}

/// Multiplies a row by n minus a point, and by a constant that does not matter.
struct Vanish<'a> {
    row: &'a mut Row,
    points: &'a [Words],
    /// Minus the point.
    negated: u64,
    /// The count r + 1 of polynomials in a row.
    width: usize,
}

impl Job for Vanish<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { row, points, negated, width } = self;
        let one = lanes.import([1; LANES]);
        let negated = lanes.import([negated; LANES]);
        for (residuals, &points) in row.residuals.iter_mut().zip(points) {
            let old = lanes.load(*residuals);
            *residuals = lanes.store(lanes.cross(old, lanes.load(points), old, negated));
        }
        row.degree += 1;
        let length = row.degree * width;
        let mut shifted = vec![[0; LANES]; (length + width).div_ceil(LANES) + 1];
        shifted.as_flattened_mut()[width..][..length]
            .copy_from_slice(&row.coefficients.as_flattened()[..length]);
        row.coefficients.resize(shifted.len(), [0; LANES]);
        for (old, shifted) in row.coefficients.iter_mut().zip(shifted) {
            *old = lanes.store(lanes.cross(lanes.load(shifted), one, lanes.load(*old), negated));
        }
    }
}
