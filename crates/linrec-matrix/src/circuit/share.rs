//! From a matrix to its sums: the multiples of the inputs, the pairs that rows share, and the rows.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::sums::{Sum, Sums};
use super::{Counts, LAZY_TERMS, ONE, pairs};
use crate::{Entry, Rows};

/// Writing a slot takes about as long as reading this many.
const WRITE_COST: usize = 1;

impl Sums {
    /// The same on any number of threads, of which it uses all.
    pub(crate) fn of(matrix: &Rows, counts: &Counts, inputs: usize) -> Self {
        let mut draft = Draft { inputs, sums: Vec::new() };
        let multiples = Multiples::of(matrix, counts, &mut draft);
        let parts = matrix.par_iter().flat_map_iter(|row| parts_of(row, counts));
        let mut parts: Vec<Vec<u32>> = parts.map(|part| multiples.items_of(part)).collect();
        for pair in pairs::factor_out(&mut parts, draft.items()) {
            draft.push(pair.to_vec(), None);
        }

        let lengths: Vec<usize> =
            matrix.par_iter().map(|row| parts_of(row, counts).len()).collect();
        let mut parts = parts.into_iter();
        let operands = |length| match length {
            1 => parts.next().expect("each row has its parts"),
            // Multiplying each part of a long row by 1 reduces it.
            _ => parts.by_ref().take(length).map(|part| draft.push(part, Some(ONE))).collect(),
        };
        let rows: Vec<Vec<u32>> = lengths.into_iter().map(operands).collect();
        draft.sums.extend(rows.into_iter().map(|operands| Sum { operands, weight: None }));
        Self::new(inputs, draft.without_idle_sums(), matrix.count()).expect("sums are in order")
    }
}

/// Pieces of a row that can each be added up in a word.
fn parts_of<'a>(row: &'a [Entry], counts: &Counts) -> std::slice::Chunks<'a, Entry> {
    let heaviest = row.iter().map(|entry| counts.units(entry.weight)).max().unwrap_or(1);
    row.chunks(LAZY_TERMS / heaviest as usize)
}

/// The sums so far.
struct Draft {
    inputs: usize,
    sums: Vec<Sum>,
}

impl Draft {
    fn items(&self) -> usize {
        self.inputs + self.sums.len()
    }

    fn push(&mut self, operands: Vec<u32>, weight: Option<u32>) -> u32 {
        self.sums.push(Sum { operands, weight });
        u32::try_from(self.items() - 1).expect("a matrix has fewer than 2^32 entries")
    }

    /// Moves each plain sum that does not pay for its slot into its users.
    fn without_idle_sums(self) -> Vec<Sum> {
        let mut uses = vec![0u32; self.items()];
        self.sums.iter().flat_map(|sum| &sum.operands).for_each(|&item| uses[item as usize] += 1);
        let mut kept = Self { inputs: self.inputs, sums: Vec::new() };
        // What stands for each item: its new number, or the operands of a sum that is gone.
        let mut stand_ins: Vec<StandIn> = (0..self.inputs as u32).map(StandIn::Item).collect();
        for sum in self.sums {
            let mut operands = Vec::with_capacity(sum.operands.len());
            for item in sum.operands.into_iter().map(|item| item as usize) {
                uses[item] -= 1;
                match &mut stand_ins[item] {
                    StandIn::Item(item) => operands.push(*item),
                    StandIn::Operands(inner) if uses[item] > 0 => operands.extend(&*inner),
                    StandIn::Operands(inner) => operands.extend(std::mem::take(inner)),
                }
            }
            // Only the rows' own sums have no uses.
            let uses = uses[stand_ins.len()] as usize;
            let is_idle = sum.weight.is_none() && uses > 0 && !pays(operands.len(), uses);
            stand_ins.push(match is_idle {
                true => StandIn::Operands(operands),
                false => StandIn::Item(kept.push(operands, sum.weight)),
            });
        }
        kept.sums
    }
}

/// Whether a slot for a sum costs less than adding its operands at each use.
fn pays(operands: usize, uses: usize) -> bool {
    operands + WRITE_COST + uses < operands * uses
}

enum StandIn {
    Item(u32),
    Operands(Vec<u32>),
}

/// The items that are multiples of an input.
struct Multiples<'a> {
    counts: &'a Counts,
    items: HashMap<Multiple, u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Multiple {
    /// Reached by additions.
    Counted {
        column: u32,
        count: u32,
    },
    Weighted {
        column: u32,
        weight: u32,
    },
}

impl Multiple {
    /// Nothing, if it is the input itself.
    fn of(&Entry { column, weight }: &Entry, counts: &Counts) -> Option<Self> {
        match counts.of(weight) {
            Some(1) => None,
            Some(count) => Some(Self::Counted { column, count }),
            None => Some(Self::Weighted { column, weight }),
        }
    }
}

impl<'a> Multiples<'a> {
    /// Adds to the draft all that a matrix needs.
    fn of(matrix: &Rows, counts: &'a Counts, draft: &mut Draft) -> Self {
        let note = |mut seen: HashSet<Multiple>, row: &[Entry]| {
            for multiple in row.iter().filter_map(|entry| Multiple::of(entry, counts)) {
                seen.insert(multiple);
            }
            seen
        };
        let mut needed: Vec<Multiple> =
            matrix.par_iter().fold(HashSet::default, note).flatten_iter().collect();
        needed.par_sort_unstable();
        needed.dedup();
        let mut multiples = Self { counts, items: HashMap::default() };
        for multiple in needed {
            multiples.add(multiple, draft);
        }
        multiples
    }

    fn add(&mut self, multiple: Multiple, draft: &mut Draft) -> u32 {
        if let Some(&item) = self.items.get(&multiple) {
            return item;
        }
        let item = match multiple {
            Multiple::Counted { column, count: 1 } => return column,
            Multiple::Counted { column, count } => {
                let half = self.add(Multiple::Counted { column, count: count / 2 }, draft);
                draft.push([half, half, column][..2 + count as usize % 2].to_vec(), None)
            }
            Multiple::Weighted { column, weight } => draft.push(vec![column], Some(weight)),
        };
        self.items.insert(multiple, item);
        item
    }

    /// Ascending.
    fn items_of(&self, entries: &[Entry]) -> Vec<u32> {
        let item = |entry: &Entry| match Multiple::of(entry, self.counts) {
            Some(multiple) => self.items[&multiple],
            None => entry.column,
        };
        let mut items: Vec<u32> = entries.iter().map(item).collect();
        items.sort_unstable();
        items
    }
}
