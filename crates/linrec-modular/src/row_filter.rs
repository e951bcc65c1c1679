//! A [`Filter`](crate::Filter) whose entries are polynomials: a convolution in two dimensions.
//!
//! Each row is transformed once. The columns of those transforms are then filtered eight at a time,
//! in partitions as a `Filter` is, and each row of the result is transformed back.

use std::collections::VecDeque;
use std::ops::Range;

use rayon::prelude::*;

use crate::ntt::Plan;
use crate::scratch::Scratch;
use crate::sheet::{Band, Column};
use crate::{Block, Kernel, LANES, Prime, Sheet, Workspace};

/// The polynomial is cut into at most this many parts. More parts mean columns that stay in the
/// cache and less padding, but more pointwise products.
const PARTS: usize = 10;

/// A column of fewer rows takes longer to start than to transform.
const LEAST_HEIGHT: usize = 32;

/// The sizes of a convolution.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The polynomial has one row more.
    pub degree: usize,
    /// The coefficients in each row of the polynomial: at least one.
    pub taps: usize,
    /// The coefficients in each row of a sequence: a power of two from 64 up, and above the taps.
    pub width: usize,
}

impl Shape {
    /// The coefficients of each sum: the last of the width, which meet every tap.
    pub fn outputs(self) -> usize {
        self.width + 1 - self.taps
    }

    /// Room for sequences of up to this many rows.
    pub fn sheet(self, rows: usize) -> Sheet {
        Sheet::new(rows, self.width / LANES)
    }

    /// About the bytes of a filter.
    pub fn filter_bytes(self) -> f64 {
        (self.parts() * self.height()) as f64 * (self.width * size_of::<u64>()) as f64
    }

    /// The rows of one transform of columns: twice those of a part.
    fn height(self) -> usize {
        (2 * (self.degree + 1).div_ceil(PARTS)).next_power_of_two().max(LEAST_HEIGHT)
    }

    fn parts(self) -> usize {
        (self.degree + 1).div_ceil(self.height() / 2)
    }
}

/// The rows of a sequence.
pub struct Rows<Fill> {
    /// All others are zero.
    pub live: Range<usize>,
    /// Is given a row's number, and writes each of its residues.
    pub fill: Fill,
}

/// The sums that are wanted: consecutive ones, each with a state of the caller's.
pub struct Sums<'a, T, Take> {
    /// The row k of the first, which is at least the degree.
    pub first: usize,
    /// One for each.
    pub states: &'a mut [T],
    /// Is given each state, with the [`Shape::outputs`] of its sum.
    pub take: Take,
}

/// Polynomials q₀ to q_d, ready to give Σ q_j·a_(k − j) for any sequence of polynomials a.
#[derive(Debug)]
pub struct RowFilter {
    shape: Shape,
    plan: Plan,
    /// For each column, the transform of each part.
    spectra: Workspace<Block>,
}

impl RowFilter {
    /// `fill` writes the taps of each q_j. The prime must be one of [`crate::deep_primes`], and the
    /// sheet must hold a sequence longer than the degree. Runs on all threads.
    pub fn new(
        kernel: Kernel,
        prime: Prime,
        shape: Shape,
        fill: impl Fn(usize, &mut [u64]) + Sync,
        sheet: &mut Sheet,
    ) -> Self {
        let Shape { degree, taps, width } = shape;
        let height = shape.height();
        let plan = Plan::new(kernel, prime, width.max(LANES * height));
        transform_rows(&plan, width, taps, &Rows { live: 0..degree + 1, fill }, sheet);
        let mut spectra = Workspace::new(width / LANES * shape.parts() * height);
        let of_each_column = spectra.par_chunks_mut(shape.parts() * height);
        sheet.columns().zip(of_each_column).for_each(|(column, spectra)| {
            for (first, part) in (0..).step_by(height / 2).zip(spectra.chunks_mut(height)) {
                column.read(first, &mut part[..(degree + 1 - first).min(height / 2)]);
                plan.forward_columns(part);
            }
        });
        Self { shape, plan, spectra }
    }

    /// Computes some sums, on all threads. For n rows of w coefficients it takes O(n·w·log(d·w)).
    pub fn apply<T: Send>(
        &self,
        rows: &Rows<impl Fn(usize, &mut [u64]) + Sync>,
        sums: Sums<'_, T, impl Fn(&mut T, &[u64]) + Sync>,
        sheet: &mut Sheet,
    ) {
        let Shape { width, .. } = self.shape;
        let wanted = sums.first..sums.first + sums.states.len();
        transform_rows(&self.plan, width, width, rows, sheet);
        let spectra = self.spectra.par_chunks(self.shape.parts() * self.shape.height());
        sheet.columns().zip(spectra).for_each(|(mut column, spectra)| {
            self.filter_column(spectra, &rows.live, &wanted, &mut column);
        });
        self.deliver(sums, sheet);
    }

    /// Replaces the wanted rows of a column by their sums, half a transform's height at a time.
    fn filter_column(
        &self,
        spectra: &[Block],
        live: &Range<usize>,
        wanted: &Range<usize>,
        column: &mut Column<'_>,
    ) {
        let shape = self.shape;
        let height = shape.height();
        let step = height / 2;
        // The windows that the parts meet, newest first. Each overlaps the next by half.
        let ends = (0..shape.parts()).map(|age| (wanted.start + step).saturating_sub(age * step));
        let mut windows: VecDeque<_> =
            ends.map(|end| self.window(column, live, end, height)).collect();
        let mut products = Scratch::new(height);
        for first in wanted.clone().step_by(step) {
            let pairs = spectra.chunks(height).zip(&windows);
            let pairs: Vec<_> =
                pairs.filter_map(|(part, window)| Some([part, window.as_deref()?])).collect();
            if pairs.is_empty() {
                products.fill(Block::default());
            } else {
                self.plan.column_products(&pairs, &mut products);
            }
            // The next window still needs the rows that these sums replace.
            windows.pop_back();
            if first + step < wanted.end {
                windows.push_front(self.window(column, live, first + 2 * step, height));
            }
            column.write(first, products[1..=step].iter().rev().take(wanted.end - first));
        }
    }

    /// The transform of the rows just before `end`, unless none of them is live.
    fn window(
        &self,
        column: &Column<'_>,
        live: &Range<usize>,
        end: usize,
        height: usize,
    ) -> Option<Scratch> {
        let rows = live.start.max(end.saturating_sub(height))..live.end.min(end);
        if rows.is_empty() {
            return None;
        }
        let mut window = Scratch::new(height);
        let (before, rest) = window.split_at_mut(height + rows.start - end);
        let (own, after) = rest.split_at_mut(rows.len());
        before.fill(Block::default());
        column.read(rows.start, own);
        after.fill(Block::default());
        self.plan.forward_columns(&mut window);
        Some(window)
    }

    /// Transforms the wanted rows back.
    fn deliver<T: Send>(
        &self,
        sums: Sums<'_, T, impl Fn(&mut T, &[u64]) + Sync>,
        sheet: &mut Sheet,
    ) {
        let shape = self.shape;
        let Sums { first, mut states, take } = sums;
        let bands = sheet.bands(first..first + states.len());
        let tasks: Vec<(&mut [T], Band<'_>)> = bands
            .into_iter()
            .map(|band| (states.split_off_mut(..band.rows.len()).expect("each row has one"), band))
            .collect();
        tasks.into_par_iter().for_each(|(states, band)| {
            let blocks = shape.width / LANES;
            let mut padded = Scratch::new(blocks + 2);
            let mut sum = vec![0; shape.outputs()];
            for (row, state) in band.rows.clone().zip(states) {
                band.read(row, &mut padded[1..=blocks]);
                self.plan.row_coefficients(shape.height(), &mut padded, shape.taps - 1, &mut sum);
                take(state, &sum);
            }
        });
    }
}

/// Puts the transform of each live row into the sheet. `filled` of its coefficients are given.
fn transform_rows(
    plan: &Plan,
    width: usize,
    filled: usize,
    rows: &Rows<impl Fn(usize, &mut [u64]) + Sync>,
    sheet: &mut Sheet,
) {
    sheet.bands(rows.live.clone()).into_par_iter().for_each(|mut band| {
        let mut coefficients = vec![0; filled];
        let mut blocks = Scratch::new(width / LANES);
        for row in band.rows.clone() {
            (rows.fill)(row, &mut coefficients);
            plan.forward(&coefficients, &mut blocks);
            band.write(row, &blocks);
        }
    });
}
