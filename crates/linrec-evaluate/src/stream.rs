//! Consecutive terms, in blocks whose memory is bounded.

use dashu_int::UBig;
use linrec_context::{Context, Interruption};
use linrec_integer::Number;

use crate::EvaluationError;
use crate::ring::{PIECE_BITS, Ring};
use crate::series::Expansion;
use crate::size::WORKING_COPIES;

/// Each block is this many times the last, so the first terms come at once and later ones in bulk.
const BLOCK_GROWTH: usize = 4;

pub(crate) struct Stream<R: Ring> {
    expansion: Expansion<R>,
    context: Context,
    /// Terms that are computed, and the position of the first of them.
    ready: std::vec::IntoIter<R::Element>,
    position: UBig,
    /// The terms still to be computed, or `usize::MAX` for no end.
    left: usize,
    block: usize,
}

impl<R: Ring> Stream<R> {
    /// `count` terms of an expansion that has come to `position`.
    pub(crate) fn new(
        expansion: Expansion<R>,
        position: UBig,
        count: usize,
        context: &Context,
    ) -> Self {
        let ready = Vec::new().into_iter();
        Self { expansion, context: context.clone(), ready, position, left: count, block: 1 }
    }

    fn refill(&mut self) -> Result<(), Interruption> {
        self.context.monitor.stop.proceed()?;
        let count = self.block.min(self.left);
        let expansion = &mut self.expansion;
        expansion.end_after(self.left);
        self.context.memory.require(bytes(expansion, count))?;
        self.ready = self.context.threads.install(|| expansion.advance(count))?.into_iter();
        self.block = expansion.affordable(BLOCK_GROWTH * count);
        if self.left != usize::MAX {
            self.left -= count;
        }
        Ok(())
    }
}

/// About the memory that the next `count` terms take to compute and to print.
fn bytes<R: Ring>(expansion: &Expansion<R>, count: usize) -> f64 {
    let numerator: usize = expansion.series.numerator.iter().map(R::bits).sum();
    let is_transformed = count.min(expansion.series.order()) > R::SCHOOLBOOK;
    let piece = if is_transformed { PIECE_BITS.min(2 * numerator) } else { 0 };
    // The numerator and the product that is taken from it; the terms and the pieces cut from them.
    let held = 2.0 * (numerator as f64 + count as f64 * expansion.term_bits() as f64);
    (held + WORKING_COPIES * piece.max(expansion.term_bits()) as f64) / 8.0
}

impl<R: Ring> Iterator for Stream<R> {
    type Item = Result<Number, EvaluationError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.len() == 0
            && self.left > 0
            && let Err(interruption) = self.refill()
        {
            return Some(Err(interruption.into()));
        }
        let term = self.expansion.ring.number(self.ready.next()?, &self.position);
        self.position += 1u8;
        Some(Ok(term))
    }
}
