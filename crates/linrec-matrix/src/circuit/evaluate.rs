//! Runs a circuit in any arithmetic.

use linrec_modular::{Block, Job, Lanes, Moduli};
use rayon::prelude::*;

use super::schedule::TASK_OPERANDS;
use super::{Circuit, Run, Task};

/// A level with fewer operands, counted in blocks, is not worth sharing between threads.
const PARALLEL_OPERANDS: usize = 1 << 15;

/// What a slot holds.
pub(crate) trait Arithmetic: Sync {
    /// The default is zero.
    type Slot: Copy + Default + Send + Sync;

    /// The sum of two slots.
    fn add<L: Lanes>(&self, lanes: L, a: Self::Slot, b: Self::Slot) -> Self::Slot;

    /// A sum times one of the automaton's weights.
    fn scale<L: Lanes>(&self, lanes: L, sum: Self::Slot, weight: usize) -> Self::Slot;
}

impl Circuit {
    /// About the most threads that it keeps busy.
    pub(super) fn parallelism(&self) -> usize {
        let whole: usize = self.levels.iter().map(|level| operands(level)).sum();
        // A level that is shared takes one task's time, and as much again to hand the tasks out.
        let span = |count| if count < PARALLEL_OPERANDS { count } else { 2 * TASK_OPERANDS };
        whole / self.levels.iter().map(|level| span(operands(level))).sum::<usize>().max(1)
    }

    /// Fills the slots of the sums from those of the vector. Idle threads join in.
    pub(crate) fn evaluate<A: Arithmetic>(
        &self,
        moduli: &Moduli,
        arithmetic: &A,
        slots: &mut [A::Slot],
    ) {
        let mut start = self.first_sum;
        for level in &self.levels {
            let (known, mut rest) = slots.split_at_mut(start);
            let known = &*known;
            let jobs = level.iter().map(|task| {
                let sums = rest.split_off_mut(..task.sums).expect("there is a slot for each sum");
                Evaluate { task, arithmetic, known, sums }
            });
            if operands(level) * size_of::<A::Slot>() < PARALLEL_OPERANDS * size_of::<Block>() {
                jobs.for_each(|job| moduli.run(job));
            } else {
                jobs.collect::<Vec<_>>().into_par_iter().for_each(|job| moduli.run(job));
            }
            start += level.iter().map(|task| task.sums).sum::<usize>();
        }
    }
}

fn operands(level: &[Task]) -> usize {
    level.iter().map(|task| task.operands.len()).sum()
}

struct Evaluate<'a, A: Arithmetic> {
    task: &'a Task,
    arithmetic: &'a A,
    known: &'a [A::Slot],
    sums: &'a mut [A::Slot],
}

impl<A: Arithmetic> Job for Evaluate<'_, A> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { task, arithmetic, known, sums } = self;
        let mut first_sum = 0;
        let mut first_operand = 0;
        for &Run { arity, count } in &task.runs {
            let run = &mut sums[first_sum..][..count];
            let operands = &task.operands[first_operand..][..arity * count];
            // The commonest arities get loops of a known length.
            match arity {
                0 => run.fill(A::Slot::default()),
                1 => add_up(lanes, arithmetic, known, operands, 1, run),
                2 => add_up(lanes, arithmetic, known, operands, 2, run),
                3 => add_up(lanes, arithmetic, known, operands, 3, run),
                _ => add_up(lanes, arithmetic, known, operands, arity, run),
            }
            first_sum += count;
            first_operand += arity * count;
        }
        for (sum, &weight) in sums.iter_mut().zip(&task.weights) {
            *sum = arithmetic.scale(lanes, *sum, weight as usize);
        }
    }
}

#[inline(always)]
fn add_up<L: Lanes, A: Arithmetic>(
    lanes: L,
    arithmetic: &A,
    known: &[A::Slot],
    operands: &[u32],
    arity: usize,
    sums: &mut [A::Slot],
) {
    for (sum, operands) in sums.iter_mut().zip(operands.chunks_exact(arity)) {
        let mut total = A::Slot::default();
        let (fours, rest) = operands.as_chunks::<4>();
        for &[a, b, c, d] in fours {
            let first = arithmetic.add(lanes, known[a as usize], known[b as usize]);
            let second = arithmetic.add(lanes, known[c as usize], known[d as usize]);
            total = arithmetic.add(lanes, total, arithmetic.add(lanes, first, second));
        }
        for &operand in rest {
            total = arithmetic.add(lanes, total, known[operand as usize]);
        }
        *sum = total;
    }
}
