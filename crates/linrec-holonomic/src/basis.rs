//! Hermite–Padé interpolation, one equation at a time.
//!
//! The vectors (p₀, …, p_r) with Σ pᵢ(n)·a(n − i) = 0 at given points form a module over the
//! polynomials. A basis of r + 1 rows of least degrees takes in a new point by elimination with
//! the lowest row that fails there, which is then multiplied by n minus the point. That costs
//! O(r·N) for each of N equations, where elimination on the whole system costs O(N²).

use linrec_modular::{Job, Kernel, LANES, Lanes, Moduli, Prime, padded, trimmed, write};

struct Row {
    degree: usize,
    /// The left-hand sides of the equations still to come, the next one last.
    residuals: Vec<u64>,
    /// The coefficient of n^d in pᵢ stands at d·(r + 1) + i.
    coefficients: Vec<u64>,
}

pub(crate) struct Basis {
    prime: Prime,
    moduli: Moduli,
    /// The n of each equation still to come.
    points: Vec<u64>,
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
        let row = |shift: usize| Row {
            degree: 0,
            residuals: positions.iter().map(|position| terms[position - shift]).collect(),
            coefficients: (0..=order).map(|place| u64::from(place == shift)).collect(),
        };
        let points = positions.iter().map(|&position| {
            (offset as i128 + position as i128).rem_euclid(prime.get().into()) as u64
        });
        Self {
            prime,
            moduli: Moduli::of_primes(kernel, &[prime]),
            points: points.collect(),
            rows: (0..=order).map(row).collect(),
        }
    }

    /// The count of equations still to come.
    pub(crate) fn remaining(&self) -> usize {
        self.points.len()
    }

    /// The least degree of a solution of the equations so far.
    pub(crate) fn degree(&self) -> usize {
        self.rows[0].degree
    }

    /// Whether there is a next equation, and the lowest solution satisfies it.
    pub(crate) fn survives(&self) -> bool {
        self.rows[0].residuals.last() == Some(&0)
    }

    /// The lowest solution's coefficients, with the last that is not zero made 1.
    pub(crate) fn solution(&self) -> Vec<u64> {
        let coefficients = trimmed(self.rows[0].coefficients.clone());
        let scale = coefficients
            .last()
            .and_then(|&last| self.prime.inverse(last))
            .expect("no row of a basis is zero");
        coefficients.iter().map(|&coefficient| self.prime.mul(coefficient, scale)).collect()
    }

    /// Takes in the next equation, and returns the rank of the row that did the eliminating.
    pub(crate) fn step(&mut self) -> Option<usize> {
        let (prime, point) = (self.prime, self.points.pop()?);
        let values: Vec<u64> = self.rows.iter_mut().filter_map(|row| row.residuals.pop()).collect();
        let rank = values.iter().position(|&value| value != 0)?;
        let mut pivot = self.rows.remove(rank);
        let scale = prime.neg(prime.inverse(values[rank])?);
        for (row, &value) in
            self.rows[rank..].iter_mut().zip(&values[rank + 1..]).filter(|(_, value)| **value != 0)
        {
            self.moduli.run(AddMultiple { row, pivot: &pivot, factor: prime.mul(scale, value) });
        }
        self.moduli.run(Vanish {
            row: &mut pivot,
            points: &self.points,
            negated: prime.neg(point),
            width: values.len(),
        });
        self.rows.insert(self.rows.partition_point(|row| row.degree <= pivot.degree), pivot);
        Some(rank)
    }
}

struct AddMultiple<'a> {
    row: &'a mut Row,
    pivot: &'a Row,
    factor: u64,
}

impl Job for AddMultiple<'_> {
    type Output = ();

    /// The pivot's degree is no higher, so its lists are no longer.
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let factor = lanes.factor([self.factor; LANES]);
        for (sums, added) in [
            (&mut self.row.residuals, &self.pivot.residuals),
            (&mut self.row.coefficients, &self.pivot.coefficients),
        ] {
            for (sum, added) in sums.chunks_mut(LANES).zip(added.chunks(LANES)) {
                let product = lanes.mul(lanes.import(padded(added, 0)), factor);
                write(
                    lanes.export(lanes.narrow(lanes.add(lanes.import(padded(sum, 0)), product))),
                    sum,
                );
            }
        }
    }
}

/// Multiplies a row by n minus a point, and by a constant that does not matter.
struct Vanish<'a> {
    row: &'a mut Row,
    points: &'a [u64],
    negated: u64,
    width: usize,
}

impl Job for Vanish<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (one, negated) = (lanes.import([1; LANES]), lanes.import([self.negated; LANES]));
        for (residuals, points) in
            self.row.residuals.chunks_mut(LANES).zip(self.points.chunks(LANES))
        {
            let old = lanes.import(padded(residuals, 0));
            write(
                lanes.export(lanes.cross(old, lanes.import(padded(points, 0)), old, negated)),
                residuals,
            );
        }
        let mut shifted = [&vec![0; self.width][..], &self.row.coefficients].concat();
        for (index, words) in shifted.chunks_mut(LANES).enumerate() {
            let old = lanes.import(padded(&self.row.coefficients, index * LANES));
            write(
                lanes.export(lanes.cross(lanes.import(padded(words, 0)), one, old, negated)),
                words,
            );
        }
        (self.row.coefficients, self.row.degree) = (shifted, self.row.degree + 1);
    }
}
