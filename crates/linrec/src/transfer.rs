//! Sequences given by a transfer matrix.

use linrec_context::{Context, Fingerprint};
use linrec_integer::big;
use linrec_matrix::Machine;
use linrec_modular::Prime;
use linrec_transfer::{
    Cell, Stride, Strided, automaton_of, generating_function, generating_function_modulo,
    load_or_build,
};

use crate::identity::Sealed;
use crate::scale::{Cleared, Scale};
use crate::sequence::checked_offset;
use crate::{
    BigInt, Error, Family, Lattice, MatrixTerms, Number, Recurrence, Shard, Solution, Status, Strip,
};

/// The sequence a(offset + k) = startᵀ·Tᵏ·accept, for a square matrix T of integers or fractions.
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
    scale: Scale,
    /// Where the machines' terms stand among the sequence's. The others are zero.
    stride: Stride,
    offset: i64,
    /// That of a family's member or a strip, which is known before it is built.
    identity: Option<(Fingerprint, String)>,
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
            Some((row, column)) => Ok(Cell { row, column, value: Into::into(value) }),
            None => Err(Error::Matrix(format!(
                "the entry ({row}, {column}) is outside a matrix of size {size}"
            ))),
        };
        let entries = entries.into_iter().map(entry).collect::<Result<_, _>>()?;
        Ok(Self::of_machines(vec![Machine::new(automaton_of(entries, start, accept))], 0))
    }

    /// As [`Self::new`], for entries that may be fractions.
    ///
    /// ```
    /// use linrec::{Number, Solver, TransferMatrix};
    ///
    /// // The chance that a Markov chain is in its first state.
    /// let chance = |text: &str| text.parse::<Number>().unwrap();
    /// let steps = [(0, 0, "1/2"), (0, 1, "1/2"), (1, 0, "1")].map(|(i, j, p)| (i, j, chance(p)));
    /// let chain = TransferMatrix::with_fractions(steps, [1, 0], [1, 0])?;
    /// let solution = Solver::new().prove(&chain)?;
    /// assert_eq!(solution.recurrence().coefficients(), ["1/2", "1/2"].map(chance));
    /// # Ok::<(), linrec::Error>(())
    /// ```
    pub fn with_fractions(
        entries: impl IntoIterator<Item = (usize, usize, impl Into<Number>)>,
        start: impl IntoIterator<Item = impl Into<Number>>,
        accept: impl IntoIterator<Item = impl Into<Number>>,
    ) -> Result<Self, Error> {
        let mut places = Vec::new();
        let matrix = Cleared::new(entries.into_iter().map(|(row, column, value)| {
            places.push((row, column));
            value
        }));
        let start = Cleared::new(start);
        let accept = Cleared::new(accept);
        let scale =
            Scale { matrix: matrix.denominator, vectors: start.denominator * accept.denominator };
        let entries = places.into_iter().zip(matrix.integers);
        let entries = entries.map(|((row, column), value)| (row, column, value));
        Ok(Self { scale, ..Self::new(entries, start.integers, accept.integers)? })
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
        let build = || {
            let machines = family.definition.build(family.width(), context)?;
            Ok(Strided { machines, stride: Stride::WHOLE })
        };
        Ok(Self::of_member(load_or_build(context, build)?, &family))
    }

    pub(crate) fn of_strip(strip: &Strip, context: &Context) -> Result<Self, Error> {
        Ok(Self::of_member(load_or_build(context, || strip.build(context))?, strip))
    }

    fn of_member(Strided { machines, stride }: Strided, member: &impl Sealed) -> Self {
        Self { stride, identity: Some(member.identity()), ..Self::of_machines(machines, 1) }
    }

    pub(crate) fn of_lattice(lattice: &impl Lattice, context: &Context) -> Result<Self, Error> {
        let columns = lattice.columns_per_term();
        if !(1..=255).contains(&columns) {
            return Err(Error::Matrix(format!("a term takes 1 to 255 columns, not {columns}")));
        }
        Ok(Self::of_machines(linrec_transfer::build(lattice, context)?, 1))
    }

    fn of_machines(machines: Vec<Machine>, offset: i64) -> Self {
        Self { machines, scale: Scale::one(), stride: Stride::WHOLE, offset, identity: None }
    }

    pub(crate) fn prove(&self, prime: Option<Prime>, context: &Context) -> Result<Solution, Error> {
        let mut of_terms = self.scale.of_terms(prime)?;
        let mut of_coefficients = self.scale.of_coefficients(prime)?;
        let fraction = match prime {
            None => generating_function(&self.machines, context)?,
            Some(prime) => generating_function_modulo(&self.machines, prime, context)?
                .map(|&residue| BigInt::from(residue)),
        };
        let fraction = self.stride.spread(fraction);
        let coefficients = fraction.denominator[1..].iter().map(|q| of_coefficients.divide(-q));
        let numerator = fraction.numerator.into_iter().map(|p| of_terms.divide(p));
        let recurrence =
            Recurrence::from_numerator(coefficients, numerator).placed(self.offset, prime);
        let primes = context.monitor.progress().primes.max(1);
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

    pub(crate) fn terms(
        &self,
        prime: Option<Prime>,
        context: Context,
    ) -> Result<MatrixTerms<'_>, Error> {
        Ok(MatrixTerms::new(
            &self.machines,
            self.stride,
            self.scale.of_terms(prime)?,
            prime,
            context,
        ))
    }
}

impl Sealed for TransferMatrix {
    fn identity(&self) -> (Fingerprint, String) {
        if let Some(identity) = &self.identity {
            return identity.clone();
        }
        let fingerprint = Fingerprint::of(|add| {
            self.machines.iter().for_each(|machine| machine.automaton().encode(add));
            if !self.scale.is_one() {
                add(&big::to_signed_words(&self.scale.matrix));
                add(&big::to_signed_words(&self.scale.vectors));
            }
        });
        (fingerprint, format!("a matrix of {} states", self.states()))
    }
}
