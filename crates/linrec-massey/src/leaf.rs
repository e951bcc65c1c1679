//! The quadratic algorithm on a short run, without divisions.

use linrec_modular::{Job, LANES, Lanes, padded, trimmed, write};

use crate::Lengths;
use crate::matrix::{Matrix, Polynomial};

/// Finds the matrix of a run from its residuals, one term at a time.
pub(crate) struct Leaf<'a> {
    pub(crate) residuals: [&'a [u64]; 2],
    pub(crate) position: usize,
    pub(crate) lengths: &'a mut Lengths,
}

/// A row of the matrix and its residual: three polynomials in a buffer, `stride` apart.
/// Zeros lie before them, so moving the origin back multiplies all three by x.
#[derive(Clone, Copy)]
struct Row {
    origin: usize,
    /// A bound on the coefficients of both entries.
    length: usize,
}

impl Job for Leaf<'_> {
    type Output = Matrix<2, 2>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Matrix<2, 2> {
        let steps = self.residuals[0].len();
        let stride = steps + 1 + LANES;
        // Each row has four strides: the zeros that it moves into, two entries and the residual.
        let mut buffer = vec![0; 8 * stride];
        let [mut current, mut before] =
            [stride, 5 * stride].map(|origin| Row { origin, length: 1 });
        for (index, row) in [current, before].into_iter().enumerate() {
            buffer[row.origin + index * stride] = lanes.store(lanes.import([1; LANES]))[0];
            for at in (0..steps).step_by(LANES) {
                let residual = lanes.import(padded(self.residuals[index], at));
                write(lanes.store(residual), &mut buffer[row.origin + 2 * stride + at..]);
            }
        }

        for step in 0..steps {
            let head = 2 * stride + step;
            let discrepancy = lanes.load([buffer[current.origin + head]; LANES]);
            if lanes.export(discrepancy)[0] != 0 {
                let keep = lanes.load([buffer[before.origin + head]; LANES]);
                let cancel = lanes.neg(discrepancy);
                // When the recurrence grows, the old one becomes B, so the new one overwrites B.
                let grows = self.lengths.fail_at(self.position + step);
                let origin = if grows { before.origin } else { current.origin };
                let length = current.length.max(before.length);
                for (start, count) in [(head + 1, steps - step - 1), (0, length), (stride, length)]
                {
                    for vector in 0..count.div_ceil(LANES) {
                        let at = start + vector * LANES;
                        let kept = lanes.load(*words(&mut buffer, current.origin + at));
                        let added = lanes.load(*words(&mut buffer, before.origin + at));
                        *words(&mut buffer, origin + at) =
                            lanes.store(lanes.cross(keep, kept, cancel, added));
                    }
                }
                if grows {
                    before = current;
                }
                current = Row { origin, length };
            }
            before = Row { origin: before.origin - 1, length: before.length + 1 };
        }

        let mut matrix: [[Polynomial; 2]; 2] = Default::default();
        for (entries, row) in matrix.iter_mut().zip([current, before]) {
            for (column, entry) in entries.iter_mut().enumerate() {
                let mut residues = vec![0; row.length];
                for at in (0..row.length).step_by(LANES) {
                    let value = lanes.load(*words(&mut buffer, row.origin + column * stride + at));
                    write(lanes.export(value), &mut residues[at..]);
                }
                *entry = trimmed(residues);
            }
        }
        Matrix(matrix)
    }
}

#[inline(always)]
fn words(buffer: &mut [u64], at: usize) -> &mut [u64; LANES] {
    buffer[at..].first_chunk_mut().expect("each polynomial has a vector of room after it")
}
