//! The search for common sums: again and again, the pair that most rows add gets a slot.
//!
//! This is Paar's greedy method, made nearly linear: an item's best partner is guessed from a
//! sample of its rows, and only when the item reaches the top of a queue of estimates.

use std::collections::BinaryHeap;

use foldhash::{HashMap, HashMapExt};

use super::{Counts, LAZY_TERMS, ONE};
use crate::{Entry, Rows};

/// The rows of an item in which its partners are counted.
const SAMPLE: usize = 16;

/// The fewest rows that must share a pair to pay for its slot.
const WORTHWHILE: usize = 3;

/// Sums over inputs and other sums. Item i is an input below `inputs`, and else a sum.
pub(super) struct Sums {
    pub(super) inputs: usize,
    /// Each uses earlier items only.
    pub(super) sums: Vec<Sum>,
    /// The item of each row: a sum that nothing else uses.
    pub(super) outputs: Vec<u32>,
}

pub(super) struct Sum {
    pub(super) operands: Vec<u32>,
    pub(super) weight: Option<u32>,
}

impl Sums {
    fn push(&mut self, operands: Vec<u32>, weight: Option<u32>) -> u32 {
        self.sums.push(Sum { operands, weight });
        u32::try_from(self.items() - 1).expect("a matrix has fewer than 2^32 entries")
    }

    pub(super) fn items(&self) -> usize {
        self.inputs + self.sums.len()
    }
}

pub(super) fn share(matrix: &Rows, counts: &Counts, inputs: usize) -> Sums {
    let mut sums = Sums { inputs, sums: Vec::new(), outputs: Vec::new() };
    let mut multiples = Multiples { counts, items: HashMap::new() };
    let mut parts = Vec::new();
    let mut parts_of_row = Vec::new();
    for row in matrix.iter() {
        let heaviest = row.iter().map(|entry| counts.units(entry.weight)).max().unwrap_or(1);
        let own = row.chunks(LAZY_TERMS / heaviest as usize);
        parts_of_row.push(own.len());
        parts.extend(own.map(|part| {
            part.iter().map(|entry| multiples.item(entry, &mut sums)).collect::<Vec<u32>>()
        }));
    }
    Search::new(&mut parts, sums.items()).run(&mut sums);

    let mut parts = parts.into_iter();
    for count in parts_of_row {
        let operands = match count {
            1 => parts.next().expect("each row has its parts"),
            // Multiplying each part of a long row by 1 reduces it.
            _ => parts.by_ref().take(count).map(|part| sums.push(part, Some(ONE))).collect(),
        };
        let output = sums.push(operands, None);
        sums.outputs.push(output);
    }
    sums
}

/// The items that are multiples of an input.
struct Multiples<'a> {
    counts: &'a Counts,
    items: HashMap<Multiple, u32>,
}

#[derive(PartialEq, Eq, Hash)]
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

impl Multiples<'_> {
    fn item(&mut self, &Entry { column, weight }: &Entry, sums: &mut Sums) -> u32 {
        match self.counts.of(weight) {
            Some(count) => self.by_doubling(column, count, sums),
            None => *self
                .items
                .entry(Multiple::Weighted { column, weight })
                .or_insert_with(|| sums.push(vec![column], Some(weight))),
        }
    }

    fn by_doubling(&mut self, column: u32, count: u32, sums: &mut Sums) -> u32 {
        if count == 1 {
            return column;
        }
        if let Some(&item) = self.items.get(&Multiple::Counted { column, count }) {
            return item;
        }
        let half = self.by_doubling(column, count / 2, sums);
        let item = sums.push([half, half, column][..2 + count as usize % 2].to_vec(), None);
        self.items.insert(Multiple::Counted { column, count }, item);
        item
    }
}

struct Search<'a> {
    /// The items of each row, and the rows of each item, both ascending.
    rows: &'a mut [Vec<u32>],
    users: Vec<Vec<u32>>,
    /// All zero between uses.
    counts: Vec<u8>,
}

impl<'a> Search<'a> {
    fn new(rows: &'a mut [Vec<u32>], items: usize) -> Self {
        let mut users = vec![Vec::new(); items];
        for (index, row) in (0..).zip(rows.iter_mut()) {
            row.sort_unstable();
            row.iter().for_each(|&item| users[item as usize].push(index));
        }
        Self { rows, users, counts: vec![0; items] }
    }

    fn run(mut self, sums: &mut Sums) {
        let mut queue: BinaryHeap<(usize, u32)> =
            self.users.iter().map(Vec::len).zip(0..).collect();
        while let Some((estimate, item)) = queue.pop() {
            if estimate < WORTHWHILE {
                return;
            }
            if self.users[item as usize].len() < WORTHWHILE {
                continue;
            }
            let Some(partner) = self.likely_partner(item) else { continue };
            let shared = intersection(&self.users[item as usize], &self.users[partner as usize]);
            let count = shared.len();
            // A pair that falls more than an eighth short of its estimate waits for its turn.
            if count >= WORTHWHILE && 8 * count >= 7 * estimate {
                let sum = sums.push(vec![item, partner], None);
                self.replace([item, partner], sum, shared);
                queue.push((count, sum));
            }
            queue.push((count, item));
        }
    }

    fn likely_partner(&mut self, item: u32) -> Option<u32> {
        let users = &self.users[item as usize];
        let sample = || {
            users.iter().step_by(users.len().div_ceil(SAMPLE)).map(|&row| &self.rows[row as usize])
        };
        for row in sample() {
            row.iter().for_each(|&other| self.counts[other as usize] += 1);
        }
        self.counts[item as usize] = 0;
        let mut best = (0, None);
        for &other in sample().flatten() {
            let count = std::mem::take(&mut self.counts[other as usize]);
            if count > best.0 {
                best = (count, Some(other));
            }
        }
        best.1
    }

    /// `sum` is the newest item, so the rows stay in order.
    fn replace(&mut self, pair: [u32; 2], sum: u32, shared: Vec<u32>) {
        for &index in &shared {
            let row = &mut self.rows[index as usize];
            for item in pair {
                row.remove(row.binary_search(&item).expect("the row uses the item"));
            }
            row.push(sum);
        }
        for item in pair {
            let mut gone = shared.iter().peekable();
            self.users[item as usize].retain(|row| gone.next_if_eq(&row).is_none());
        }
        self.users.push(shared);
        self.counts.push(0);
    }
}

/// The common entries of two ascending lists, without unpredictable branches.
fn intersection(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut common = vec![0; a.len().min(b.len()) + 1];
    let mut i = 0;
    let mut j = 0;
    let mut count = 0;
    while let (Some(&x), Some(&y)) = (a.get(i), b.get(j)) {
        common[count] = x;
        i += usize::from(x <= y);
        j += usize::from(y <= x);
        count += usize::from(x == y);
    }
    common.truncate(count);
    common
}
