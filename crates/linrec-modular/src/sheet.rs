//! Rows of blocks that threads can work on either by rows or by columns.

use std::ops::Range;

use rayon::prelude::*;

use crate::{Block, Workspace};

/// The rows of a band. It stays in the second-level cache, and an odd count keeps its columns out
/// of each other's sets in the first.
const BAND: usize = 33;

/// Memory for the rows of a [`RowFilter`](crate::RowFilter), which can serve many in turn.
///
/// It is a list of bands. In a band each column is contiguous.
#[derive(Debug)]
pub struct Sheet {
    blocks: Workspace<Block>,
    columns: usize,
}

/// Some consecutive rows.
pub(crate) struct Band<'a> {
    blocks: &'a mut [Block],
    pub(crate) rows: Range<usize>,
}

/// One block of every row.
pub(crate) struct Column<'a>(Vec<&'a mut [Block]>);

impl Sheet {
    pub(crate) fn new(rows: usize, columns: usize) -> Self {
        Self { blocks: Workspace::new(rows.next_multiple_of(BAND) * columns), columns }
    }

    /// Those that hold these rows, cut to them.
    pub(crate) fn bands(&mut self, rows: Range<usize>) -> Vec<Band<'_>> {
        let bands = (0..).step_by(BAND).zip(self.blocks.chunks_mut(BAND * self.columns));
        let cut = |(first, blocks): (usize, _)| Band {
            blocks,
            rows: rows.start.max(first)..rows.end.min(first + BAND),
        };
        bands.map(cut).filter(|band| !band.rows.is_empty()).collect()
    }

    pub(crate) fn columns(&mut self) -> impl IndexedParallelIterator<Item = Column<'_>> {
        let mut columns: Vec<Column<'_>> = (0..self.columns).map(|_| Column(Vec::new())).collect();
        for (place, segment) in self.blocks.chunks_mut(BAND).enumerate() {
            columns[place % self.columns].0.push(segment);
        }
        columns.into_par_iter().with_max_len(1)
    }
}

impl Band<'_> {
    pub(crate) fn write(&mut self, row: usize, blocks: &[Block]) {
        for (segment, block) in self.blocks.as_chunks_mut::<BAND>().0.iter_mut().zip(blocks) {
            segment[row % BAND] = *block;
        }
    }

    pub(crate) fn read(&self, row: usize, blocks: &mut [Block]) {
        for (segment, block) in self.blocks.as_chunks::<BAND>().0.iter().zip(blocks) {
            *block = segment[row % BAND];
        }
    }
}

impl Column<'_> {
    /// Fills `blocks` from the row `first` on.
    pub(crate) fn read(&self, mut first: usize, mut blocks: &mut [Block]) {
        while !blocks.is_empty() {
            let stored = &self.0[first / BAND][first % BAND..];
            let (own, rest) = blocks.split_at_mut(stored.len().min(blocks.len()));
            own.copy_from_slice(&stored[..own.len()]);
            first += own.len();
            blocks = rest;
        }
    }

    pub(crate) fn write<'b>(&mut self, first: usize, blocks: impl Iterator<Item = &'b Block>) {
        for (row, block) in (first..).zip(blocks) {
            self.0[row / BAND][row % BAND] = *block;
        }
    }
}
