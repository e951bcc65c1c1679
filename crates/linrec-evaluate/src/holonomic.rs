//! Terms and sums of a recurrence with polynomial coefficients.
//!
//! The latest terms, and their running sum if it is wanted, are integers over one denominator.
//! A step is linear in them, so a stretch of steps is a matrix. Binary splitting multiplies those
//! matrices in a balanced tree, and only a value that is handed out is brought to lowest terms.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, RemEuclid};
use linrec_context::{Context, Stage};
use linrec_integer::{Number, big};
use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;

use crate::EvaluationError;
use crate::size::WORKING_COPIES;

/// The furthest positions. Either takes minutes.
const MAX_EXACT_POSITION: usize = 10_000_000;
const MAX_MODULAR_POSITION: usize = 100_000_000;

/// N steps on numbers of N words take r·N² operations, and splitting about r³·N times this.
const SPLITTING_OVERHEAD: usize = 64;

/// The steps in a leaf of the tree, whose entries are then a few words long.
const LEAF_STEPS: usize = 32;

/// The steps between two reports of progress, and two looks at the memory.
const REPORT_STEPS: usize = 1024;

/// Σ pᵢ(n)·a(n − i) = 0 after the initial terms, which are at least as many as the order.
#[derive(Clone, Copy, Debug)]
pub struct Equation<'a> {
    /// p₀ to p_r, each ascending in n.
    pub polynomials: &'a [Vec<BigInt>],
    /// The terms from position 0.
    pub initial_terms: &'a [Number],
    /// The n of position 0.
    pub offset: i64,
    /// At least 1.
    pub modulus: Option<&'a BigUint>,
}

/// The terms from a position on. They end after the first that fails.
pub fn terms(
    equation: Equation<'_>,
    first: &BigUint,
    context: &Context,
) -> Result<impl Iterator<Item = Result<Number, EvaluationError>> + Send + use<>, EvaluationError> {
    let steps = Steps::new(equation, context);
    let mut end = steps.reachable(first)?;
    let mut walk = Some(Walk::new(steps));
    Ok(std::iter::from_fn(move || {
        end += 1;
        let term = walk.as_mut()?.term_before(end);
        if term.is_err() {
            walk = None;
        }
        Some(term)
    }))
}

/// The sum of the terms from one position to another, which is included.
pub fn sum(
    equation: Equation<'_>,
    from: &BigUint,
    to: &BigUint,
    context: &Context,
) -> Result<Number, EvaluationError> {
    let mut walk = Walk::new(Steps::new(equation, context));
    let from = walk.steps.reachable(from)?;
    let to = walk.steps.reachable(to)?;
    walk.advance_to(from)?;
    walk.state.sum = Some(IBig::ZERO);
    walk.advance_to(to + 1)?;
    let sum = walk.state.sum.unwrap_or_default();
    Ok(match &walk.steps.modulus {
        Some(modulus) => residue(&sum, &walk.state.denominator, modulus),
        None => Number::quotient(&sum, &walk.state.denominator),
    })
}

/// Numerators over one denominator.
#[derive(Clone)]
struct State {
    /// As many terms as the order, and at least one, from the newest back.
    recent: VecDeque<IBig>,
    sum: Option<IBig>,
    denominator: IBig,
}

/// The next term, as a numerator over the state's denominator times a divisor.
struct Quotient {
    numerator: IBig,
    divisor: IBig,
}

impl State {
    fn zero(length: usize, summed: bool) -> Self {
        Self {
            recent: vec![IBig::ZERO; length].into(),
            sum: summed.then_some(IBig::ZERO),
            denominator: IBig::ONE,
        }
    }

    fn entries(&mut self) -> impl Iterator<Item = &mut IBig> {
        self.recent.iter_mut().chain(&mut self.sum).chain([&mut self.denominator])
    }

    fn bits(&self) -> usize {
        self.recent[0].bit_len().max(self.denominator.bit_len())
    }

    fn push(&mut self, Quotient { numerator, divisor }: Quotient) {
        self.recent.pop_back();
        if !divisor.is_one() {
            self.entries().for_each(|entry| *entry *= &divisor);
        }
        if let Some(sum) = &mut self.sum {
            *sum += &numerator;
        }
        self.recent.push_front(numerator);
    }
}

/// A stretch of steps: for each recent term, the state that they make of a 1 in its place.
struct Matrix {
    columns: Vec<State>,
}

impl Matrix {
    fn apply(&self, state: &State) -> State {
        let denominator = &self.columns[0].denominator;
        let weighted = || self.columns.iter().zip(&state.recent);
        let term = |row| weighted().map(|(column, weight)| &column.recent[row] * weight).sum();
        let sum = |earlier: &IBig| {
            let added =
                weighted().filter_map(|(column, weight)| Some(column.sum.as_ref()? * weight));
            earlier * denominator + added.sum::<IBig>()
        };
        State {
            recent: (0..state.recent.len()).map(term).collect(),
            sum: state.sum.as_ref().map(sum),
            denominator: denominator * &state.denominator,
        }
    }
}

/// The equation, ready for arithmetic.
struct Steps {
    polynomials: Vec<Vec<IBig>>,
    initial_terms: Vec<Number>,
    offset: i64,
    modulus: Option<IBig>,
    context: Context,
    /// The steps taken so far, for the progress.
    done: AtomicU64,
}

impl Steps {
    fn new(equation: Equation<'_>, context: &Context) -> Self {
        let convert = |p: &Vec<BigInt>| p.iter().map(big::to_signed_dashu).collect();
        Self {
            polynomials: equation.polynomials.iter().map(convert).collect(),
            initial_terms: equation.initial_terms.to_vec(),
            offset: equation.offset,
            modulus: equation.modulus.map(|modulus| big::to_dashu(modulus).into()),
            context: context.clone(),
            done: AtomicU64::new(0),
        }
    }

    /// The recent terms in a state.
    fn length(&self) -> usize {
        self.polynomials.len().max(2) - 1
    }

    fn reachable(&self, position: &BigUint) -> Result<usize, EvaluationError> {
        let limit = if self.modulus.is_some() { MAX_MODULAR_POSITION } else { MAX_EXACT_POSITION };
        usize::try_from(position).ok().filter(|&position| position <= limit).ok_or_else(|| {
            EvaluationError::TooLarge(format!(
                "polynomial coefficients are stepped through, for up to {limit} terms"
            ))
        })
    }

    fn index(&self, position: usize) -> i64 {
        self.offset + position as i64
    }

    fn next_term(&self, state: &State, position: usize) -> Result<Quotient, EvaluationError> {
        let index = self.index(position);
        let quotient = match self.initial_terms.get(position) {
            Some(term) => {
                let term = term.to_rational();
                Quotient {
                    numerator: big::to_signed_dashu(term.numer()) * &state.denominator,
                    divisor: big::to_signed_dashu(term.denom()),
                }
            }
            None => {
                let earlier = self.polynomials[1..].iter().zip(&state.recent);
                Quotient {
                    numerator: -earlier.map(|(p, term)| value_at(p, index) * term).sum::<IBig>(),
                    divisor: value_at(&self.polynomials[0], index),
                }
            }
        };
        match &self.modulus {
            _ if quotient.divisor.is_zero() => Err(EvaluationError::Undetermined { index }),
            Some(modulus) if !big::signed_gcd(&quotient.divisor, modulus).is_one() => {
                Err(EvaluationError::UndeterminedResidue { index })
            }
            _ => Ok(quotient),
        }
    }

    /// One step, which keeps the numbers short where that takes only linear time.
    fn step(&self, state: &mut State, position: usize) -> Result<(), EvaluationError> {
        let Quotient { numerator, divisor } = self.next_term(state, position)?;
        if let Some(modulus) = &self.modulus {
            state.push(Quotient { numerator, divisor });
            state.entries().for_each(|entry| *entry %= modulus);
        } else {
            let common = big::signed_gcd(&numerator, &divisor) * divisor.sign();
            state.push(Quotient { numerator: numerator / &common, divisor: divisor / common });
        }
        Ok(())
    }

    /// The matrix of the steps to these positions, which lie past the initial terms.
    fn matrix(
        &self,
        positions: Range<usize>,
        summed: bool,
        end: usize,
    ) -> Result<Matrix, EvaluationError> {
        if positions.len() <= LEAF_STEPS {
            self.report(positions.len(), end)?;
            let column = |place| self.column(place, positions.clone(), summed);
            return Ok(Matrix {
                columns: (0..self.length()).map(column).collect::<Result<_, _>>()?,
            });
        }
        let middle = positions.start.midpoint(positions.end);
        let (earlier, later) = rayon::join(
            || self.matrix(positions.start..middle, summed, end),
            || self.matrix(middle..positions.end, summed, end),
        );
        // In this order, the first term that is not determined is the one that is named.
        let earlier = earlier?;
        let later = later?;
        self.context.monitor.stop.proceed()?;
        Ok(Matrix {
            columns: earlier.columns.par_iter().map(|column| later.apply(column)).collect(),
        })
    }

    fn column(
        &self,
        place: usize,
        positions: Range<usize>,
        summed: bool,
    ) -> Result<State, EvaluationError> {
        let mut column = State::zero(self.length(), summed);
        column.recent[place] = IBig::ONE;
        for position in positions {
            column.push(self.next_term(&column, position)?);
        }
        Ok(column)
    }

    /// No step lengthens an entry by more than the bits of Σ |pᵢ(n)|, taken term by term at the
    /// largest |n|. The top of the tree holds two halves and their product, which is as large.
    fn matrix_bytes(&self, positions: &Range<usize>) -> f64 {
        let furthest = self.index(positions.start).abs().max(self.index(positions.end).abs());
        let bound = |p: &Vec<IBig>| p.iter().rfold(IBig::ZERO, |sum, c| sum * furthest + c.abs());
        let step_bits = self.polynomials.iter().map(bound).sum::<IBig>().bit_len();
        let entries = self.length() * (self.length() + 2);
        (2.0 * entries as f64 + WORKING_COPIES) * positions.len() as f64 * step_bits as f64 / 8.0
    }

    fn report(&self, steps: usize, end: usize) -> Result<(), EvaluationError> {
        let done = self.done.fetch_add(steps as u64, Ordering::Relaxed) + steps as u64;
        Ok(self.context.monitor.report(Stage::Computing, done, Some(end as u64))?)
    }
}

/// The residue of a fraction whose denominator is a unit.
fn residue(numerator: &IBig, denominator: &IBig, modulus: &IBig) -> Number {
    let reduced = |value: &IBig| big::from_dashu(&value.rem_euclid(modulus));
    let size = big::from_signed_dashu(modulus).into_parts().1;
    let inverse = big::inverse(&reduced(denominator), &size).expect("each divisor is a unit");
    Number::from(reduced(numerator) * inverse % size)
}

fn value_at(polynomial: &[IBig], n: i64) -> IBig {
    polynomial.iter().rfold(IBig::ZERO, |value, coefficient| value * n + coefficient)
}

/// The state after the terms before a position.
struct Walk {
    steps: Steps,
    state: State,
    position: usize,
}

impl Walk {
    fn new(steps: Steps) -> Self {
        Self { state: State::zero(steps.length(), false), steps, position: 0 }
    }

    fn advance_to(&mut self, end: usize) -> Result<(), EvaluationError> {
        self.step_to(end.min(self.steps.initial_terms.len()))?;
        let positions = self.position..end;
        let steps = &self.steps;
        if steps.modulus.is_some() || positions.len() < SPLITTING_OVERHEAD * steps.length().pow(2) {
            return self.step_to(end);
        }
        steps.context.memory.require(steps.matrix_bytes(&positions))?;
        let summed = self.state.sum.is_some();
        let matrix = steps.context.threads.install(|| steps.matrix(positions, summed, end))?;
        self.state = matrix.apply(&self.state);
        self.position = end;
        Ok(())
    }

    fn step_to(&mut self, end: usize) -> Result<(), EvaluationError> {
        while self.position < end {
            self.steps.context.monitor.stop.proceed()?;
            self.steps.step(&mut self.state, self.position)?;
            self.position += 1;
            if self.position.is_multiple_of(REPORT_STEPS) {
                self.steps.report(REPORT_STEPS, end)?;
                let copies = self.steps.length() as f64 + WORKING_COPIES;
                self.steps.context.memory.require(copies * self.state.bits() as f64 / 8.0)?;
            }
        }
        Ok(())
    }

    /// The one long gcd also yields what the whole state can be divided by.
    fn term_before(&mut self, end: usize) -> Result<Number, EvaluationError> {
        self.advance_to(end)?;
        let state = &mut self.state;
        if let Some(modulus) = &self.steps.modulus {
            return Ok(residue(&state.recent[0], &state.denominator, modulus));
        }
        let common = big::signed_gcd(&state.recent[0], &state.denominator);
        let term = Number::coprime(&(&state.recent[0] / &common), &(&state.denominator / &common));
        let content = state.recent.iter().skip(1).fold(common, |all, a| big::signed_gcd(&all, a));
        if !content.is_one() {
            state.entries().for_each(|entry| *entry /= &content);
        }
        Ok(term)
    }
}
