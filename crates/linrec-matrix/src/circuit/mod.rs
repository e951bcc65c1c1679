//! A matrix as a circuit of additions, in which rows share their common sums.
//!
//! ```text
//! matrix ─ share ─ sums ─ schedule ─ circuit ─ expand: is it the matrix? ─ evaluate
//! ```
//!
//! The circuit works on an array of *slots*, of which the first hold the vector. Each instruction
//! adds some slots, may multiply by a weight, and writes the result to a slot.

mod evaluate;
mod expand;
mod pairs;
mod schedule;
mod share;
mod sums;

use std::ops::Range;

pub(crate) use evaluate::Arithmetic;
use num_bigint::BigInt;
pub(crate) use schedule::Schedule;
pub(crate) use sums::Sums;

/// The most residues that are added before a reduction, and the greatest modulus for which their
/// sum fits a word.
const LAZY_TERMS: usize = 1 << 14;
pub(crate) const LAZY_MODULUS: u64 = 1 << 50;

/// The index of the weight 1.
pub(crate) const ONE: u32 = 0;

/// For each weight, its value if that is small enough to be reached by additions.
pub(crate) struct Counts(Vec<Option<u32>>);

impl Counts {
    pub(crate) fn new(weights: &[BigInt]) -> Self {
        let count = |weight| u8::try_from(weight).ok().filter(|&count| count > 0).map(u32::from);
        Self(weights.iter().map(count).collect())
    }

    fn of(&self, weight: u32) -> Option<u32> {
        self.0[weight as usize]
    }

    /// The residues that a multiple by this weight adds up to. A true product is reduced.
    fn units(&self, weight: u32) -> u32 {
        self.of(weight).unwrap_or(1)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    /// The slots of the vector. All circuits of a machine have the same.
    pub(crate) inputs: usize,
    pub(crate) slots: usize,
    stages: Vec<Stage>,
    /// The slot of each row's sum: none of the vector's.
    pub(crate) outputs: Vec<u32>,
}

impl Circuit {
    /// In proportion to its time: about its operands.
    pub(crate) fn words(&self) -> usize {
        self.stages.iter().flat_map(Stage::tasks).map(|task| task.words.len()).sum()
    }
}

#[derive(Clone, Debug)]
enum Stage {
    /// It reads and writes any slots.
    Alone(Task),
    /// Each writes a range of its own. The ranges are consecutive, and all read below the first.
    Together(Vec<Task>),
}

/// Instructions for one thread.
#[derive(Clone, Debug, Default)]
struct Task {
    runs: Vec<Run>,
    /// For each instruction: its target, its weight if it has one, and its operands.
    words: Vec<u32>,
}

/// Instructions in a row that have one shape.
#[derive(Clone, Copy, Debug)]
struct Run {
    shape: Shape,
    count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    is_weighted: bool,
    arity: usize,
}

impl Shape {
    fn words(self) -> usize {
        1 + usize::from(self.is_weighted) + self.arity
    }
}

/// `target` ← `weight`·Σ `operands`.
#[derive(Clone, Copy)]
struct Instruction<'a> {
    target: u32,
    weight: Option<u32>,
    operands: &'a [u32],
}

impl<'a> Instruction<'a> {
    #[inline(always)]
    fn from_words(words: &'a [u32], shape: Shape) -> Self {
        Self {
            target: words[0],
            weight: if shape.is_weighted { Some(words[1]) } else { None },
            operands: &words[shape.words() - shape.arity..],
        }
    }
}

impl Task {
    fn push(&mut self, Instruction { target, weight, operands }: Instruction<'_>) {
        let shape = Shape { is_weighted: weight.is_some(), arity: operands.len() };
        match self.runs.last_mut() {
            Some(run) if run.shape == shape => run.count += 1,
            _ => self.runs.push(Run { shape, count: 1 }),
        }
        self.words.push(target);
        self.words.extend(weight);
        self.words.extend(operands);
    }

    fn instructions(&self) -> impl Iterator<Item = Instruction<'_>> {
        let shapes = self.runs.iter().flat_map(|run| std::iter::repeat_n(run.shape, run.count));
        shapes.scan(&self.words[..], |words, shape| {
            Some(Instruction::from_words(words.split_off(..shape.words())?, shape))
        })
    }

    /// The slots that it writes, in a stage with others.
    fn targets(&self) -> Range<usize> {
        let first = self.words[0] as usize;
        first..first + self.runs.iter().map(|run| run.count).sum::<usize>()
    }
}

impl Stage {
    fn tasks(&self) -> &[Task] {
        match self {
            Self::Alone(task) => std::slice::from_ref(task),
            Self::Together(tasks) => tasks,
        }
    }
}
