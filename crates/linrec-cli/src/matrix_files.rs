//! A user's transfer matrix, from the files of the matrix and its two vectors.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use linrec::{BigRational, TransferMatrix};
use linrec_reader::{Matrix, Room, read_matrix, read_vector};

use crate::console::Meter;
use crate::input::{read_file, room};

/// What building the automaton takes for each state, and for each entry beside its digits.
const STATE_BYTES: usize = 128;
const ENTRY_BYTES: usize = 128;

pub fn read_transfer_matrix(
    [path, start, accept]: [&Path; 3],
    max_memory: Option<u64>,
    meter: &Meter,
) -> Result<TransferMatrix> {
    let room = room(max_memory);
    let matrix = read_file(path, |source, bytes| {
        let matrix = read_matrix(meter.reading(source, bytes), &room)?;
        let Matrix { rows, columns, .. } = matrix;
        ensure!(
            rows == columns,
            "the matrix is not square: it has {rows} rows and {columns} columns"
        );
        held(matrix, &room)
    })?;
    let size = matrix.rows;
    let vector = |path: &Path| {
        read_file(path, |source, _| {
            let vector = read_vector(source, &room)?;
            let rows = vector.rows;
            ensure!(rows == size, "the vector has length {rows}, but the matrix has {size} rows");
            held(vector, &room)
        })
    };
    let start = vector(start)?;
    let accept = vector(accept)?;
    let states = States::used_by([&matrix, &start, &accept]);
    room.hold(STATE_BYTES * states.0.len()).with_context(|| path.display().to_string())?;
    meter.say(&format!(
        "read a {size} by {size} matrix with {} entries, and vectors with {} and {}",
        matrix.entries.len(),
        start.entries.len(),
        accept.entries.len()
    ));
    let entries = matrix.entries.into_iter();
    let entries = entries.map(|(row, column, value)| (states.of(row), states.of(column), value));
    Ok(TransferMatrix::with_fractions(entries, states.dense(start), states.dense(accept))?)
}

/// Counts what the entries will take as those of an automaton.
fn held(matrix: Matrix, room: &Room) -> Result<Matrix> {
    let bytes = matrix.entries.iter().map(|(.., value)| ENTRY_BYTES + value.numerator().bytes());
    room.hold(bytes.sum())?;
    Ok(matrix)
}

/// The indices that some entry has, ascending. A file can declare any size without holding that
/// many entries. The others are dropped anyway, so the matrix keeps its order and its fingerprint.
struct States(Vec<usize>);

impl States {
    fn used_by(parts: [&Matrix; 3]) -> Self {
        let entries = parts.into_iter().flat_map(|part| &part.entries);
        let mut used: Vec<usize> = entries.flat_map(|&(row, column, _)| [row, column]).collect();
        used.sort_unstable();
        used.dedup();
        used.shrink_to_fit();
        Self(used)
    }

    fn of(&self, index: usize) -> usize {
        self.0.partition_point(|&used| used < index)
    }

    fn dense(&self, vector: Matrix) -> Vec<BigRational> {
        let mut dense = vec![BigRational::default(); self.0.len()];
        for (row, _, value) in vector.entries {
            dense[self.of(row)] += value.to_rational();
        }
        dense
    }
}
