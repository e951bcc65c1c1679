//! The dominant root of a recurrence, to digits that are certain.

mod ball;
mod graeffe;
mod interval;
mod perron;
mod tie;

use dashu_int::IBig;
use graeffe::{Graeffe, Outcome};
use interval::Interval;
use linrec_context::Context;
use linrec_integer::big;
use num_bigint::BigInt;
use tie::Unpaired;

use crate::ring::{Integers, Ring, widest};
use crate::series::Series;
use crate::{Definition, EvaluationError};

/// The search gives up when its polynomial would take more bits than this, and its precision would
/// also pass [`MAX_WIDENING`] times the widest coefficient.
const MAX_WORKING_BITS: usize = 1 << 28;
/// The first squarings can lose a few times the bits of the widest coefficient, however plainly
/// one root dominates.
const MAX_WIDENING: usize = 8;

/// A decimal digit takes fewer bits than this.
const DIGIT_BITS: usize = 4;
/// The bits of the root beyond the digits asked for, which the amplitude may lose.
const SPARE_ACCURACY: usize = 128;
/// The bits beyond those, which the squarings may lose.
const SPARE_PRECISION: usize = 384;

/// Most dominant roots stand out within this many squarings. A proof of a tie is tried then, and
/// again whenever the squarings have doubled.
const FIRST_SQUARINGS: usize = 24;
/// Each squaring tells apart sizes that agree in one more bit. These go 50 digits beyond those
/// asked for.
const SPARE_SQUARINGS: usize = 200;
/// Wide coefficients get up to this many more, which take seconds: the time is cubic in them.
const MAX_FURTHER_SQUARINGS: usize = 1 << 13;

/// How a sequence grows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Growth {
    /// One root λ of the minimal recurrence is larger in size than all others. It is real.
    #[non_exhaustive]
    Dominant {
        /// λ in decimal, rounded to the nearest with the digits asked for.
        root: String,
        /// Its multiplicity m: a(n) grows like n^(m−1)·λⁿ.
        multiplicity: usize,
        /// For a simple root, C in a(n) ~ C·λⁿ, rounded likewise.
        amplitude: Option<String>,
    },
    /// Several roots share the largest size. This is proved.
    NoDominantRoot,
    /// All terms from some index on are zero, so there is no root.
    EventuallyZero,
    /// The two largest sizes of roots were neither told apart nor proved equal.
    #[non_exhaustive]
    Undecided {
        /// Their ratio is below 1 + 10^−digits. These are at least 50 more than were asked for.
        digits: usize,
    },
}

/// The growth of a sequence whose first term has index `offset`, to this many significant digits.
/// The calling thread must not belong to the context's pool.
pub fn growth(
    definition: Definition<'_>,
    offset: i64,
    digits: usize,
    context: &Context,
) -> Result<Growth, EvaluationError> {
    let context = &context.holding(definition.bytes());
    let ring = Integers::checked(definition, None, context)?;
    let tail = context.threads.install(|| Tail::new(&ring, definition))?;
    let series = tail.series.in_lowest_terms(context)?;
    if series.order() == 0 {
        return Ok(Growth::EventuallyZero);
    }
    let numerator = derivative(&series.denominator).into_iter().map(|q| -q).collect();
    let distinct =
        Series { numerator, denominator: series.denominator.clone() }.in_lowest_terms(context)?;
    if tie::is_periodic(&distinct.denominator) {
        return Ok(Growth::NoDominantRoot);
    }
    let tail = Tail { series, skipped: tail.skipped };
    Question { tail, distinct, ring, offset, digits, context }.answer()
}

/// The series of the terms from some position on.
struct Tail {
    series: Series<IBig>,
    skipped: usize,
}

impl Tail {
    /// L initial terms that do not grow make an amplitude of about λ^−L, and the numerator cancels
    /// that far at the pole. The series after them does not, and is no wider. Initial terms that
    /// do grow are far wider than their numerator, so there it is kept.
    fn new(ring: &Integers, definition: Definition<'_>) -> Result<Self, EvaluationError> {
        let series = Series::new(ring, definition)?;
        if definition.is_numerator {
            return Ok(Self { series, skipped: 0 });
        }
        let terms = ring.elements(definition.start, 0, true).expect("integers need no inverse");
        if widest(&terms) > 2 * widest(&series.numerator) {
            return Ok(Self { series, skipped: 0 });
        }
        let product = ring.multiply(&terms, &series.denominator, usize::MAX)?;
        let numerator = product.into_iter().skip(terms.len()).map(|p| -p).collect();
        Ok(Self { series: Series { numerator, ..series }, skipped: terms.len() })
    }
}

struct Question<'a> {
    /// In lowest terms.
    tail: Tail,
    /// −Q′/Q = Σ mᵢ·λᵢ / (1 − λᵢ·x), which has each root once, and the multiplicities as residues.
    distinct: Series<IBig>,
    ring: Integers,
    offset: i64,
    digits: usize,
    context: &'a Context,
}

/// The end of a search at one precision.
enum Attempt {
    Settled(Growth),
    /// A root dominates, but its enclosure does not decide the digits.
    TooWide {
        squarings: usize,
    },
    Imprecise,
}

impl Question<'_> {
    fn answer(&self) -> Result<Growth, EvaluationError> {
        let polynomial = &self.distinct.denominator;
        let max_precision =
            (MAX_WORKING_BITS / polynomial.len()).max(MAX_WIDENING * widest(polynomial));
        let mut accuracy = DIGIT_BITS * self.digits + SPARE_ACCURACY;
        let mut precision = accuracy + SPARE_PRECISION;
        let mut unpaired = None;
        while precision <= max_precision {
            match self.attempt(accuracy, precision, &mut unpaired)? {
                Attempt::Settled(growth) => return Ok(growth),
                Attempt::Imprecise => precision *= 2,
                // The amplitude loses a bit for each that the largest roots agree in. The squarings
                // lose no more than before, so the precision only keeps its lead.
                Attempt::TooWide { squarings } => {
                    let gain = accuracy.max(squarings);
                    accuracy += gain;
                    precision += gain;
                }
            }
        }
        Err(EvaluationError::TooLarge(format!(
            "the growth is not decided within the limit on precision, {max_precision} bits"
        )))
    }

    /// `unpaired` is kept from one attempt to the next.
    fn attempt(
        &self,
        accuracy: usize,
        precision: usize,
        unpaired: &mut Option<Unpaired>,
    ) -> Result<Attempt, EvaluationError> {
        let polynomial = &self.distinct.denominator;
        if let [_, linear] = &polynomial[..] {
            return Ok(self.described(Some(Interval::exact(-linear, accuracy)), 0));
        }
        if let Some(root) = perron::root(polynomial, accuracy, self.context)? {
            return Ok(self.described(Some(root), 0));
        }
        let separation_bits = tie::separation_bits(polynomial);
        let max_squarings = self.max_squarings(separation_bits);
        let mut graeffe = Graeffe::new(polynomial, precision, &self.ring, self.context);
        let mut squarings = FIRST_SQUARINGS;
        loop {
            match self.context.threads.install(|| graeffe.search(squarings, accuracy))? {
                Outcome::Dominant(root) => {
                    return Ok(self.described(root.signed(polynomial), graeffe.squarings()));
                }
                Outcome::OnOneCircle => return Ok(Attempt::Settled(Growth::NoDominantRoot)),
                Outcome::Imprecise => return Ok(Attempt::Imprecise),
                Outcome::Undecided => {}
            }
            let (Some(size), Some(bits)) = (graeffe.largest_size(), graeffe.agreeing_bits()) else {
                return Ok(Attempt::Imprecise);
            };
            let unpaired = match unpaired {
                Some(unpaired) => unpaired,
                None => unpaired.insert(Unpaired::new(polynomial, self.context)?),
            };
            if bits >= separation_bits || unpaired.avoids(&size) {
                return Ok(Attempt::Settled(Growth::NoDominantRoot));
            }
            if squarings == max_squarings {
                let digits = (bits as f64 * 2f64.log10()) as usize;
                return Ok(Attempt::Settled(Growth::Undecided { digits }));
            }
            squarings = max_squarings.min(2 * squarings);
        }
    }

    /// Enough to decide for certain, if that is affordable. If not, enough for roots that are as
    /// close as a few coefficients are wide.
    fn max_squarings(&self, separation_bits: usize) -> usize {
        let further = if separation_bits <= MAX_FURTHER_SQUARINGS {
            separation_bits
        } else {
            MAX_FURTHER_SQUARINGS.min(4 * widest(&self.distinct.denominator))
        };
        DIGIT_BITS * self.digits + SPARE_SQUARINGS + further
    }

    fn described(&self, root: Option<Interval>, squarings: usize) -> Attempt {
        root.and_then(|root| self.digits_of(&root))
            .map_or(Attempt::TooWide { squarings }, Attempt::Settled)
    }

    /// The digits, if the intervals are narrow enough to decide them.
    fn digits_of(&self, scaled_root: &Interval) -> Option<Growth> {
        let pole = scaled_root.recip()?;
        let (low, high) = residue(&self.distinct, &pole)?.rounded();
        let multiplicity = usize::try_from(&low).ok().filter(|_| low == high)?;
        let root = divided(scaled_root, &self.ring.step_scale)?;
        let mut amplitude = None;
        if multiplicity == 1 {
            let of_tail = residue(&self.tail.series, &pole)?.mul(scaled_root);
            let scaled = of_tail.mul(&pole.pow(self.tail.skipped as i128)?);
            let at_offset = divided(&scaled, &self.ring.start_scale)?;
            amplitude =
                Some(at_offset.mul(&root.pow(-i128::from(self.offset))?).decimal(self.digits)?);
        }
        Some(Growth::Dominant { root: root.decimal(self.digits)?, multiplicity, amplitude })
    }
}

fn derivative(polynomial: &[IBig]) -> Vec<IBig> {
    (1usize..).zip(&polynomial[1..]).map(|(degree, coefficient)| coefficient * degree).collect()
}

/// −P/Q′ at a simple pole.
fn residue(series: &Series<IBig>, pole: &Interval) -> Option<Interval> {
    let slope = pole.evaluate(&derivative(&series.denominator));
    Some(pole.evaluate(&series.numerator).mul(&slope.recip()?).neg())
}

fn divided(value: &Interval, divisor: &BigInt) -> Option<Interval> {
    Some(value.mul(&value.constant(big::to_signed_dashu(divisor)).recip()?))
}
