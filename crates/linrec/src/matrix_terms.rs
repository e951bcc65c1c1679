//! The terms of a transfer matrix's sequence, one after another.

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

/// The terms of a [`TransferMatrix`](crate::TransferMatrix), without end. An item fails only if
/// the work is cancelled.
pub struct MatrixTerms<'a> {
    walks: Walks<'a>,
    stride: Stride,
    /// Of the next term, from 0.
    position: usize,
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

    /// Horner's rule for the denominator 1 gives the terms themselves.
    fn next(&mut self, is_first: bool) -> BigInt {
        match self {
            Self::Exact(vectors) => sum_of_outputs(vectors, is_first),
            Self::Modular(vectors, prime) => {
                big::residue(&sum_of_outputs(vectors, is_first), **prime).into()
            }
        }
    }
}

fn sum_of_outputs<W>(vectors: &mut [W], is_first: bool) -> BigInt
where
    W: Horner<Number: Zero + One + Into<BigInt>> + Send,
{
    let output = |vector: &mut W| {
        let q = if is_first { W::Number::one() } else { W::Number::zero() };
        vector.advance(&[q]).swap_remove(0).into()
    };
    vectors.par_iter_mut().map(output).sum()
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
        Self { walks, stride, position: 0, divisors, context }
    }

    fn next_term(&mut self) -> Result<Number, Interruption> {
        let Context { monitor, threads, .. } = &self.context;
        monitor.update(Stage::Computing, |progress| progress.steps += 1)?;
        let mut term = BigInt::ZERO;
        if self.position % self.stride.period == self.stride.first {
            term = threads.install(|| self.walks.next(self.position == self.stride.first));
        }
        self.position += 1;
        Ok(self.divisors.divide(term))
    }
}

impl Iterator for MatrixTerms<'_> {
    type Item = Result<Number, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_term().map_err(Error::from))
    }
}
