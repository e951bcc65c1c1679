//! The terms of a transfer matrix's sequence, one after another.

use std::collections::VecDeque;
use std::ops::Range;

use linrec_context::{Context, Interruption, Stage};
use linrec_integer::big;
use linrec_matrix::Machine;
use linrec_modular::{Kernel, Prime};
use linrec_transfer::Stride;
use linrec_verify::proof::{Exact, Horner, Modular};
use num_traits::{One, Zero};
use rayon::prelude::*;

use crate::scale::Divisors;
use crate::{BigInt, Error, Number};

/// A run of steps keeps a vector's planes in the cache, and needs no barrier between its steps.
/// A plane leaves the cache after this many products, and a run cannot be cancelled.
const LONGEST_RUN: usize = 16;

/// A run is at most this share of the steps before it, since the caller may want only its first.
const RUN_SHARE: usize = 16;

/// The terms of a [`TransferMatrix`](crate::TransferMatrix), without end. An item fails only if
/// the work is cancelled.
pub struct MatrixTerms<'a> {
    walks: Walks<'a>,
    stride: Stride,
    /// Of the next term, from 0.
    position: usize,
    /// The walks' outputs that are computed, and not yet given.
    ahead: VecDeque<BigInt>,
    divisors: Divisors,
    context: Context,
}

/// A vector for each block.
enum Walks<'a> {
    Exact(Vec<Exact<'a>>),
    Modular(Vec<Modular<'a>>, Prime),
}

impl<'a> Walks<'a> {
    fn new(machines: &'a [Machine], prime: Option<Prime>, kernel: Kernel) -> Self {
        let machines = machines.iter();
        match prime {
            None => Self::Exact(machines.map(|machine| Exact::zero(machine, kernel)).collect()),
            Some(prime) => {
                let zero = |machine| Modular::zero(machine, prime, kernel);
                Self::Modular(machines.map(zero).collect(), prime)
            }
        }
    }

    /// The outputs of these steps, which are the next ones.
    fn run(&mut self, steps: Range<usize>) -> Vec<BigInt> {
        match self {
            Self::Exact(vectors) => sums_of_outputs(vectors, steps),
            Self::Modular(vectors, prime) => {
                let sums = sums_of_outputs(vectors, steps);
                sums.iter().map(|sum| big::residue(sum, **prime).into()).collect()
            }
        }
    }
}

/// Horner's rule for the denominator 1 gives the terms themselves.
fn sums_of_outputs<W>(vectors: &mut [W], steps: Range<usize>) -> Vec<BigInt>
where
    W: Horner<Number: Zero + One + Into<BigInt> + Sync> + Send,
{
    let coefficient = |step| if step == 0 { W::Number::one() } else { W::Number::zero() };
    let coefficients: Vec<W::Number> = steps.map(coefficient).collect();
    let outputs = |vector: &mut W| {
        let mut outputs: Vec<BigInt> = Vec::new();
        while outputs.len() < coefficients.len() {
            let taken = vector.advance(&coefficients[outputs.len()..]);
            outputs.extend(taken.into_iter().map(Into::into));
        }
        outputs
    };
    let add = |a: Vec<BigInt>, b: Vec<BigInt>| a.into_iter().zip(b).map(|(a, b)| a + b).collect();
    vectors.par_iter_mut().map(outputs).reduce(|| vec![BigInt::ZERO; coefficients.len()], add)
}

impl<'a> MatrixTerms<'a> {
    pub(crate) fn new(
        machines: &'a [Machine],
        stride: Stride,
        divisors: Divisors,
        prime: Option<Prime>,
        context: Context,
    ) -> Self {
        let walks = context.threads.install(|| Walks::new(machines, prime, context.kernel));
        Self { walks, stride, position: 0, ahead: VecDeque::new(), divisors, context }
    }

    fn next_term(&mut self) -> Result<Number, Interruption> {
        self.context.monitor.update(Stage::Computing, |progress| progress.steps += 1)?;
        let mut term = BigInt::ZERO;
        if self.position % self.stride.period == self.stride.first {
            term = self.output(self.position / self.stride.period);
        }
        self.position += 1;
        Ok(self.divisors.divide(term))
    }

    /// That of the next step, which has this number.
    fn output(&mut self, step: usize) -> BigInt {
        if self.ahead.is_empty() {
            let length = (step / RUN_SHARE).clamp(1, LONGEST_RUN);
            self.ahead =
                self.context.threads.install(|| self.walks.run(step..step + length)).into();
        }
        self.ahead.pop_front().expect("a run has a step")
    }
}

impl Iterator for MatrixTerms<'_> {
    type Item = Result<Number, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_term().map_err(Error::from))
    }
}
