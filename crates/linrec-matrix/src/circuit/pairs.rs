//! The search for common sums: again and again, the pairs that most rows add get items of their own.
//!
//! This is Paar's greedy method, made nearly linear and parallel. Items wait in grades, by an
//! estimate of the rows that they share with their best partners. In each round some of the highest
//! grade guess their partners from a sample of their rows, and the pairs that live up to the grade
//! are taken, as far as they have no item in common.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::rows::transpose;

/// An item's partners are counted in the shortest [`SAMPLE`] of [`POOL`] of its rows. A short row
/// is quicker to count, and says more: a long one has most items anyway.
const SAMPLE: usize = 8;
const POOL: usize = 64;

/// The items of a row among which a partner is sought, so that long rows do not take quadratic time.
const REACH: usize = 1 << 9;

/// The fewest rows that must share a pair to pay for its slot.
const WORTHWHILE: usize = 3;

/// The items of a round: this many, or one in [`ROUND_SHARE`] of all. In a larger round more of
/// them choose the same partner, and only one gets it.
const LEAST_ROUND: usize = 128;
const ROUND_SHARE: usize = 128;

/// Counts that agree in this many bits after their first have one grade.
const GRADE_BITS: u32 = 2;

/// Rewrites rows of ascending items in terms of new ones, which are numbered from `items` on.
/// Returns the pair that each new one adds.
pub(super) fn factor_out(rows: &mut [Vec<u32>], items: usize) -> Vec<[u32; 2]> {
    let users = transpose(rows, items, |&item| item, |row, _| row);
    let mut queue = Queue::default();
    (0..).zip(&users).for_each(|(item, users)| queue.push(item, users.len()));
    let mut search = Search { rows, users, pairs: Vec::new(), is_taken: Vec::new() };
    while let Some(round) = queue.pop(&search.users) {
        let proposals = round.items.par_iter().filter_map(|&item| search.proposal(item)).collect();
        let chosen = search.choose(proposals, round.grade, &mut queue);
        search.replace(chosen);
    }
    search.pairs
}

/// The waiting items, by grade.
#[derive(Default)]
struct Queue(BTreeMap<usize, Vec<u32>>);

struct Round {
    grade: usize,
    items: Vec<u32>,
}

impl Queue {
    fn push(&mut self, item: u32, estimate: usize) {
        if estimate >= WORTHWHILE {
            let dropped = estimate.ilog2().saturating_sub(GRADE_BITS);
            self.0.entry(estimate >> dropped << dropped).or_default().push(item);
        }
    }

    /// An item that has lost too many of its rows meanwhile goes to a lower grade at once.
    fn pop(&mut self, users: &[Vec<u32>]) -> Option<Round> {
        let (grade, mut waiting) = self.0.pop_last()?;
        let size = LEAST_ROUND.max(users.len() / ROUND_SHARE);
        let mut items = Vec::new();
        while items.len() < size
            && let Some(item) = waiting.pop()
        {
            match users[item as usize].len() {
                count if count < grade => self.push(item, count),
                _ => items.push(item),
            }
        }
        if !waiting.is_empty() {
            self.0.insert(grade, waiting);
        }
        Some(Round { grade, items })
    }
}

/// An item, its partner, and the rows that have both, ascending.
struct Proposal {
    pair: [u32; 2],
    shared: Vec<u32>,
}

struct Search<'a> {
    /// The items of each row, and the rows of each item, both ascending.
    rows: &'a mut [Vec<u32>],
    users: Vec<Vec<u32>>,
    pairs: Vec<[u32; 2]>,
    /// For each item, whether a pair of this round has it.
    is_taken: Vec<bool>,
}

thread_local! {
    static TALLY: RefCell<Tally> = const { RefCell::new(Tally { levels: Vec::new(), floor: 0 }) };
}

/// A count for each item: how far its level is above the floor. Raising the floor clears them all.
struct Tally {
    levels: Vec<u16>,
    floor: u16,
}

impl Tally {
    /// The item with the greatest count, which is at most [`SAMPLE`]; of several, the next after
    /// `own`. So items that have the same rows choose different partners. All are below `items`.
    fn commonest<'a>(
        &mut self,
        pieces: impl Iterator<Item = &'a [u32]>,
        own: u32,
        items: usize,
    ) -> Option<u32> {
        if self.floor > u16::MAX - 2 * SAMPLE as u16 {
            self.levels.clear();
            self.floor = 0;
        }
        self.levels.resize(self.levels.len().max(items), 0);
        let floor = self.floor;
        let levels = &mut self.levels[..];
        // The level in the high half, and the nearness in the low.
        let mut best = 0;
        for piece in pieces {
            for &item in piece {
                let level = levels[item as usize].max(floor) + 1;
                levels[item as usize] = level;
                best = best.max(u64::from(level) << 32 | u64::from(own.wrapping_sub(item)));
            }
        }
        self.floor = floor.max((best >> 32) as u16);
        (best > 0).then(|| own.wrapping_sub(best as u32))
    }
}

impl Search<'_> {
    fn proposal(&self, item: u32) -> Option<Proposal> {
        let users = &self.users[item as usize];
        let sample = self.sample(users);
        let others = sample.iter().flat_map(|row| following(item, row));
        let partner =
            TALLY.with_borrow_mut(|tally| tally.commonest(others, item, self.users.len()))?;
        let shared = intersection(users, &self.users[partner as usize]);
        Some(Proposal { pair: [item, partner], shared })
    }

    fn sample(&self, users: &[u32]) -> Vec<&[u32]> {
        let pool = users.iter().step_by(users.len().div_ceil(POOL));
        let mut rows: Vec<&[u32]> = pool.map(|&row| &self.rows[row as usize][..]).collect();
        if rows.len() > SAMPLE {
            rows.select_nth_unstable_by_key(SAMPLE, |row| row.len());
            rows.truncate(SAMPLE);
        }
        rows
    }

    /// The proposals that are taken. Every item waits for another turn, and so does each new one.
    fn choose(
        &mut self,
        mut proposals: Vec<Proposal>,
        grade: usize,
        queue: &mut Queue,
    ) -> Vec<Proposal> {
        self.is_taken.resize(self.users.len(), false);
        proposals.sort_by_key(|proposal| Reverse(proposal.shared.len()));
        let mut chosen = Vec::new();
        for proposal in proposals {
            let count = proposal.shared.len();
            queue.push(proposal.pair[0], count);
            if count >= grade && proposal.pair.iter().all(|&item| !self.is_taken[item as usize]) {
                proposal.pair.iter().for_each(|&item| self.is_taken[item as usize] = true);
                queue.push((self.users.len() + chosen.len()) as u32, count);
                chosen.push(proposal);
            }
        }
        for item in chosen.iter().flat_map(|proposal| proposal.pair) {
            self.is_taken[item as usize] = false;
        }
        chosen
    }

    fn replace(&mut self, chosen: Vec<Proposal>) {
        let first_sum = self.users.len() as u32;
        let taken = |proposal: &Proposal| {
            proposal.pair.map(|item| std::mem::take(&mut self.users[item as usize]))
        };
        let mut users: Vec<[Vec<u32>; 2]> = chosen.iter().map(taken).collect();
        let drop_shared = |(users, proposal): (&mut [Vec<u32>; 2], &Proposal)| {
            users.iter_mut().for_each(|users| subtract(users, &proposal.shared));
        };
        rayon::join(
            || replace_in_rows(self.rows, &chosen, first_sum),
            || users.par_iter_mut().zip(&chosen).for_each(drop_shared),
        );
        for (Proposal { pair, shared }, users) in chosen.into_iter().zip(users) {
            pair.into_iter().zip(users).for_each(|(item, users)| self.users[item as usize] = users);
            self.users.push(shared);
            self.pairs.push(pair);
        }
    }
}

/// The other items of a row, from an item on and round the end, up to [`REACH`] of them.
fn following(item: u32, row: &[u32]) -> [&[u32]; 2] {
    let place = row.binary_search(&item).expect("the row uses the item");
    let after = &row[place + 1..row.len().min(place + 1 + REACH)];
    [after, &row[..place.min(REACH - after.len())]]
}

/// The new items are the greatest, so the rows stay in order.
fn replace_in_rows(rows: &mut [Vec<u32>], chosen: &[Proposal], first_sum: u32) {
    /// The first rows are the longest, so a thread takes several bands of them.
    const BANDS_PER_THREAD: usize = 4;
    let height = rows.len().div_ceil(BANDS_PER_THREAD * rayon::current_num_threads()).max(1);
    rows.par_chunks_mut(height).enumerate().for_each(|(index, band)| {
        let first = index * height;
        for (sum, Proposal { pair, shared }) in (first_sum..).zip(chosen) {
            let start = shared.partition_point(|&row| (row as usize) < first);
            for &row in &shared[start..] {
                let Some(row) = band.get_mut(row as usize - first) else { break };
                for item in pair {
                    row.remove(row.binary_search(item).expect("the row uses the item"));
                }
                row.push(sum);
            }
        }
    });
}

/// Removes from an ascending list some of its entries, without unpredictable branches.
fn subtract(list: &mut Vec<u32>, gone: &[u32]) {
    let mut kept = 0;
    for index in 0..list.len() {
        let entry = list[index];
        list[kept] = entry;
        kept += usize::from(gone.get(index - kept) != Some(&entry));
    }
    list.truncate(kept);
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
