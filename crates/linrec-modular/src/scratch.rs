//! Aligned buffers that each thread keeps for its next transform.
//!
//! An aligned allocation costs as much as a small transform, and most transforms are small.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use crate::Block;

/// Buffers are kept in classes of up to 2^k + 2 blocks, for k below this.
const CLASSES: usize = 16;

/// Fewer of the large ones, which no algorithm needs many of at once.
fn kept_in(class: usize) -> usize {
    if class < 11 { 24 } else { 4 }
}

thread_local! {
    static SPARE: RefCell<[Vec<Vec<Block>>; CLASSES]> = const { RefCell::new([const { Vec::new() }; CLASSES]) };
}

/// Blocks whose first content is arbitrary.
#[derive(Clone, Debug)]
pub(crate) struct Scratch {
    blocks: Vec<Block>,
    length: usize,
}

fn class(length: usize) -> usize {
    length.saturating_sub(2).next_power_of_two().ilog2() as usize
}

impl Scratch {
    pub(crate) fn new(length: usize) -> Self {
        let class = class(length);
        if class >= CLASSES {
            return Self { blocks: vec![Block::default(); length], length };
        }
        let spare = SPARE.try_with(|spare| spare.borrow_mut()[class].pop()).ok().flatten();
        Self { blocks: spare.unwrap_or_else(|| vec![Block::default(); (1 << class) + 2]), length }
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // A thread that is ending has no more use for it.
        let _ = SPARE.try_with(|spare| {
            let class = class(self.length);
            if let Some(kept) = spare.borrow_mut().get_mut(class)
                && kept.len() < kept_in(class)
            {
                kept.push(std::mem::take(&mut self.blocks));
            }
        });
    }
}

impl Deref for Scratch {
    type Target = [Block];

    #[inline]
    fn deref(&self) -> &[Block] {
        &self.blocks[..self.length]
    }
}

impl DerefMut for Scratch {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Block] {
        &mut self.blocks[..self.length]
    }
}
