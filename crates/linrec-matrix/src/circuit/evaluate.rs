//! Runs a circuit in any arithmetic.

use linrec_modular::{Job, Lanes, Moduli};
use rayon::prelude::*;

use super::sums::PARALLEL_BYTES;
use super::{Circuit, Instruction, Run, Shape, Stage, Task};

/// Slots beyond this many bytes are far enough from the core to be fetched ahead.
const NEAR_BYTES: usize = 1 << 20;

/// By this many words of the instructions: about the time that the memory takes.
const AHEAD: usize = 48;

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
    /// Fills the slots of the outputs from those of the vector, which it may overwrite.
    pub(crate) fn evaluate<A: Arithmetic>(
        &self,
        moduli: &Moduli,
        arithmetic: &A,
        slots: &mut [A::Slot],
    ) {
        let prefetches = self.slots * size_of::<A::Slot>() > NEAR_BYTES;
        for stage in &self.stages {
            let tasks = match stage {
                Stage::Alone(task) => {
                    moduli.run(Evaluate { task, arithmetic, prefetches, memory: &mut *slots });
                    continue;
                }
                Stage::Together(tasks) => tasks,
            };
            let (known, mut rest) = slots.split_at_mut(tasks[0].targets().start);
            let known = &*known;
            let jobs = tasks.iter().map(|task| {
                let targets = task.targets();
                let own = rest.split_off_mut(..targets.len()).expect("each sum has a slot");
                let memory = Share { known, own, first: targets.start };
                Evaluate { task, arithmetic, prefetches, memory }
            });
            let words: usize = tasks.iter().map(|task| task.words.len()).sum();
            if words * size_of::<A::Slot>() < PARALLEL_BYTES {
                jobs.for_each(|job| moduli.run(job));
            } else {
                jobs.collect::<Vec<_>>().into_par_iter().for_each(|job| moduli.run(job));
            }
        }
    }
}

/// The slots as one task sees them.
trait Memory<Slot> {
    fn readable(&self) -> &[Slot];
    fn write(&mut self, slot: usize, value: Slot);
}

impl<Slot> Memory<Slot> for &mut [Slot] {
    #[inline(always)]
    fn readable(&self) -> &[Slot] {
        self
    }

    #[inline(always)]
    fn write(&mut self, slot: usize, value: Slot) {
        self[slot] = value;
    }
}

/// The slots of earlier stages, and a task's own from `first` on.
struct Share<'a, Slot> {
    known: &'a [Slot],
    own: &'a mut [Slot],
    first: usize,
}

impl<Slot> Memory<Slot> for Share<'_, Slot> {
    #[inline(always)]
    fn readable(&self) -> &[Slot] {
        self.known
    }

    #[inline(always)]
    fn write(&mut self, slot: usize, value: Slot) {
        self.own[slot - self.first] = value;
    }
}

struct Evaluate<'a, A, M> {
    task: &'a Task,
    arithmetic: &'a A,
    prefetches: bool,
    memory: M,
}

impl<A: Arithmetic, M: Memory<A::Slot>> Job for Evaluate<'_, A, M> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        let mut words = &self.task.words[..];
        for &Run { shape, count } in &self.task.runs {
            let length = count * shape.words();
            let run = &words[..length];
            let ahead = words.get(AHEAD..AHEAD + length).filter(|_| self.prefetches);
            // The commonest shapes get loops of a known length.
            let plain = |arity| Shape { is_weighted: false, arity };
            match (shape.is_weighted, shape.arity) {
                (false, 2) => self.add_up(lanes, plain(2), run, ahead),
                (false, 3) => self.add_up(lanes, plain(3), run, ahead),
                (false, 4) => self.add_up(lanes, plain(4), run, ahead),
                (false, arity) => self.add_up(lanes, plain(arity), run, ahead),
                (true, _) => self.add_up(lanes, shape, run, None),
            }
            words = &words[length..];
        }
    }
}

impl<A: Arithmetic, M: Memory<A::Slot>> Evaluate<'_, A, M> {
    /// `ahead` has a slot to fetch for each word of the run.
    #[inline(always)]
    fn add_up<L: Lanes>(&mut self, lanes: L, shape: Shape, run: &[u32], ahead: Option<&[u32]>) {
        let instructions = run.chunks_exact(shape.words());
        let Some(ahead) = ahead else {
            for words in instructions {
                self.execute(lanes, Instruction::from_words(words, shape));
            }
            return;
        };
        for (words, later) in instructions.zip(ahead.chunks_exact(shape.words())) {
            for &slot in later {
                lanes.prefetch(self.memory.readable().as_ptr().wrapping_add(slot as usize).cast());
            }
            self.execute(lanes, Instruction::from_words(words, shape));
        }
    }

    #[inline(always)]
    fn execute<L: Lanes>(&mut self, lanes: L, instruction: Instruction<'_>) {
        let arithmetic = self.arithmetic;
        let known = self.memory.readable();
        let mut total = A::Slot::default();
        let (fours, rest) = instruction.operands.as_chunks::<4>();
        for &[a, b, c, d] in fours {
            let first = arithmetic.add(lanes, known[a as usize], known[b as usize]);
            let second = arithmetic.add(lanes, known[c as usize], known[d as usize]);
            total = arithmetic.add(lanes, total, arithmetic.add(lanes, first, second));
        }
        for &operand in rest {
            total = arithmetic.add(lanes, total, known[operand as usize]);
        }
        if let Some(weight) = instruction.weight {
            total = arithmetic.scale(lanes, total, weight as usize);
        }
        self.memory.write(instruction.target as usize, total);
    }
}
