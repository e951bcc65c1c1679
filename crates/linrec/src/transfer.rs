//! Sequences given by a transfer matrix.

use linrec_context::{Context, Fingerprint, Stage};
use linrec_integer::big;
use linrec_matrix::{ExactVector, Machine, ResidueVector};
use linrec_modular::{Moduli, Prime};
use linrec_transfer::{Fraction, automaton_of, generating_function, generating_function_modulo};
use rayon::prelude::*;

use crate::identity::Sealed;
use crate::sequence::checked_offset;
use crate::{BigInt, Error, Family, Number, Recurrence, Shard, Solution, Status};

/// The sequence a(offset + k) = startᵀ·Tᵏ·accept, for a square integer matrix T.
///
/// ```
/// use linrec::{Solver, Status, TransferMatrix};
///
/// let fibonacci = TransferMatrix::new([(0, 0, 1), (0, 1, 1), (1, 0, 1)], [0, 1], [1, 0])?;
/// let solution = Solver::new().prove(&fibonacci)?;
/// assert_eq!(solution.status(), Status::Proved);
/// assert_eq!(solution.recurrence().coefficients(), [1.into(), 1.into()]);
///
/// let grid = Solver::new().build("grid:8".parse()?)?;
/// assert_eq!(Solver::new().prove(&grid)?.recurrence().order(), 66);
/// # Ok::<(), linrec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TransferMatrix {
    /// The blocks of T.
    machines: Vec<Machine>,
    offset: i64,
    family: Option<Family>,
}

impl TransferMatrix {
    /// From the entries (row, column, value), counted from 0, and the two vectors, whose length is
    /// the size of T. Entries at one place are added. The first term has index 0.
    pub fn new(
        entries: impl IntoIterator<Item = (usize, usize, impl Into<BigInt>)>,
        start: impl IntoIterator<Item = impl Into<BigInt>>,
        accept: impl IntoIterator<Item = impl Into<BigInt>>,
    ) -> Result<Self, Error> {
        let start: Vec<BigInt> = start.into_iter().map(Into::into).collect();
        let accept: Vec<BigInt> = accept.into_iter().map(Into::into).collect();
        let size = start.len();
        if accept.len() != size {
            return Err(Error::Matrix(format!(
                "the start vector has {size} entries, but the accept vector has {}",
                accept.len()
            )));
        }
        let index = |index: usize| u32::try_from(index).ok().filter(|_| index < size);
        let entry = |(row, column, value): (usize, usize, _)| match index(row).zip(index(column)) {
            Some((row, column)) => Ok((row, column, Into::<BigInt>::into(value))),
            None => Err(Error::Matrix(format!(
                "the entry ({row}, {column}) is outside a matrix of size {size}"
            ))),
        };
        let entries = entries.into_iter().map(entry).collect::<Result<_, _>>()?;
        Ok(Self {
            machines: vec![Machine::new(automaton_of(entries, start, accept))],
            offset: 0,
            family: None,
        })
    }

    /// The same terms from another index, at most 10^18 in size.
    pub fn with_offset(self, offset: i64) -> Result<Self, Error> {
        Ok(Self { offset: checked_offset(offset)?, ..self })
    }

    /// The index of the first term.
    pub fn offset(&self) -> i64 {
        self.offset
    }

    /// The size of T, after states that are useless or equivalent have been dropped.
    pub fn states(&self) -> usize {
        self.machines.iter().map(|machine| machine.automaton().states()).sum()
    }

    pub(crate) fn of_family(family: Family, context: &Context) -> Result<Self, Error> {
        let machines = family.definition.build(family.width(), context)?;
        Ok(Self { machines, offset: 1, family: Some(family) })
    }

    pub(crate) fn prove(&self, prime: Option<Prime>, context: &Context) -> Result<Solution, Error> {
        let recurrence = match prime {
            None => {
                let Fraction { numerator, denominator } =
                    generating_function(&self.machines, context)?;
                Recurrence::from_numerator(denominator[1..].iter().map(|q| -q), numerator)
            }
            Some(prime) => {
                let Fraction { numerator, denominator } =
                    generating_function_modulo(&self.machines, prime, context)?;
                Recurrence::from_numerator(
                    denominator[1..].iter().map(|&q| prime.neg(q)),
                    numerator,
                )
            }
        };
        let (recurrence, primes) =
            (recurrence.placed(self.offset, prime), context.monitor.progress().primes.max(1));
        Ok(Solution {
            recurrence,
            status: Status::Proved,
            terms_checked: None,
            caution: None,
            primes,
        })
    }

    pub(crate) fn prove_shard(&self, shard: Shard, context: &Context) -> Result<(), Error> {
        Ok(linrec_transfer::compute_shard(&self.machines, shard, context)?)
    }

    pub(crate) fn terms(&self, prime: Option<Prime>, context: Context) -> MatrixTerms<'_> {
        let walk = |machine| Walk::new(machine, prime, &context);
        MatrixTerms { walks: self.machines.iter().map(walk).collect(), prime, context }
    }
}

impl Sealed for TransferMatrix {
    /// A family's member is known by its name, before it is built.
    fn identity(&self) -> (Fingerprint, String) {
        let identify = |add: &mut dyn FnMut(&[u64])| {
            self.machines.iter().for_each(|machine| machine.automaton().identify(add))
        };
        self.family.map_or_else(
            || (Fingerprint::of(identify), format!("a matrix of {} states", self.states())),
            |family| family.identity(),
        )
    }
}

/// The terms of a [`TransferMatrix`], without end. An item fails only if the work is cancelled.
pub struct MatrixTerms<'a> {
    walks: Vec<Walk<'a>>,
    prime: Option<Prime>,
    context: Context,
}

enum Walk<'a> {
    /// With the multiple of the accept vector to add next: 1 at first, and then 0.
    Exact(ExactVector<'a>, BigInt),
    /// With the start vector.
    Residues(Box<ResidueVector<'a>>, Vec<u64>),
}

impl<'a> Walk<'a> {
    fn new(machine: &'a Machine, prime: Option<Prime>, context: &Context) -> Self {
        let Some(prime) = prime else {
            return Self::Exact(ExactVector::zero(machine, context.kernel), 1.into());
        };
        let automaton = machine.automaton();
        let vector = ResidueVector::new(
            machine,
            Moduli::of_primes(context.kernel, &[prime]),
            &automaton.accept,
        );
        Self::Residues(
            Box::new(vector),
            automaton.start.iter().map(|entry| big::residue(entry, *prime)).collect(),
        )
    }

    fn next(&mut self) -> BigInt {
        match self {
            Self::Exact(vector, multiple) => {
                vector.advance(&std::mem::take(multiple));
                vector.output()
            }
            Self::Residues(vector, start) => {
                let term = vector.dot(start)[0];
                vector.step();
                term.into()
            }
        }
    }
}

impl Iterator for MatrixTerms<'_> {
    type Item = Result<Number, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Err(interruption) =
            self.context.monitor.update(Stage::Computing, |progress| progress.steps += 1)
        {
            return Some(Err(interruption.into()));
        }
        let sum: BigInt =
            self.context.threads.install(|| self.walks.par_iter_mut().map(Walk::next).sum());
        Some(Ok(self
            .prime
            .map_or_else(|| Number::from(&sum), |prime| big::residue(&sum, *prime).into())))
    }
}
