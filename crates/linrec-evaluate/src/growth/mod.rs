//! The dominant root of a recurrence, to digits that are certain.

mod ball;
mod classes;
mod graeffe;
mod interval;
mod perron;
mod tie;

use classes::Sections;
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
        /// C in a(n) ~ C·n^(m−1)·λⁿ, rounded likewise. It is always there.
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
    /// The growth of each class of n modulo a period, which is their count, from that of 0.
    Classes(Vec<ClassGrowth>),
}

/// How the terms b(k) = a(D·k + r) of one class r modulo D grow.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClassGrowth {
    /// That of b(k), in k.
    pub growth: Growth,
    /// The D-th root of the size of its dominant root: the growth for each step of n.
    pub root_per_step: Option<String>,
}

impl From<Growth> for ClassGrowth {
    fn from(growth: Growth) -> Self {
        Self { growth, root_per_step: None }
    }
}

impl Growth {
    /// Whether a root dominates: with classes, in one at least, and in all that do not end in zeros.
    pub fn has_dominant_root(&self) -> bool {
        let Self::Classes(classes) = self else { return matches!(self, Self::Dominant { .. }) };
        let mut lasting =
            classes.iter().filter(|class| class.growth != Self::EventuallyZero).peekable();
        lasting.peek().is_some() && lasting.all(|class| class.growth.has_dominant_root())
    }
}

/// The growth of a sequence whose first term has index `offset`, to this many significant digits:
/// as a whole, or of each class modulo a period. The calling thread must not belong to the pool.
pub fn growth(
    definition: Definition<'_>,
    offset: i64,
    period: Option<usize>,
    digits: usize,
    context: &Context,
) -> Result<Growth, EvaluationError> {
    let context = &context.holding(definition.bytes());
    let ring = &Integers::checked(definition, None, context)?;
    let Tail { series, skipped } = context.threads.install(|| Tail::new(ring, definition))?;
    let series = series.in_lowest_terms(context)?;
    let class = |series, first, period| {
        let place = Place { offset, first, period };
        Question::answer_for(series, place, ring, digits, context)
    };
    let Some(period) = period else { return Ok(class(series, skipped, 1)?.growth) };

    let sections = context.threads.install(|| Sections::new(&series, period, ring))?;
    let of_residue = |residue: usize| {
        let distance = residue as i128 - i128::from(offset) - skipped as i128;
        let first = distance.rem_euclid(period as i128) as usize;
        class(sections.from(first).in_lowest_terms(context)?, skipped + first, period)
    };
    (0..period).map(of_residue).collect::<Result<_, _>>().map(Growth::Classes)
}

/// Where a series stands in the sequence: its term j is a(`offset` + `first` + `period`·j).
#[derive(Clone, Copy)]
struct Place {
    offset: i64,
    first: usize,
    period: usize,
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
    series: Series<IBig>,
    /// −Q′/Q = Σ mᵢ·λᵢ / (1 − λᵢ·x), which has each root once, and the multiplicities as residues.
    distinct: Series<IBig>,
    place: Place,
    ring: &'a Integers,
    digits: usize,
    context: &'a Context,
}

/// The end of a search at one precision.
enum Attempt {
    Settled(ClassGrowth),
    /// A root dominates, but its enclosure does not decide the digits.
    TooWide {
        squarings: usize,
    },
    Imprecise,
}

impl Question<'_> {
    fn answer_for(
        series: Series<IBig>,
        place: Place,
        ring: &Integers,
        digits: usize,
        context: &Context,
    ) -> Result<ClassGrowth, EvaluationError> {
        if series.order() == 0 {
            return Ok(Growth::EventuallyZero.into());
        }
        let numerator = derivative(&series.denominator).into_iter().map(|q| -q).collect();
        let denominator = series.denominator.clone();
        let distinct = Series { numerator, denominator }.in_lowest_terms(context)?;
        if classes::own_period(&distinct.denominator) > 1 {
            return Ok(Growth::NoDominantRoot.into());
        }
        Question { series, distinct, place, ring, digits, context }.answer()
    }

    fn answer(&self) -> Result<ClassGrowth, EvaluationError> {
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
        let mut graeffe = Graeffe::new(polynomial, precision, self.ring, self.context);
        let mut squarings = FIRST_SQUARINGS;
        loop {
            match self.context.threads.install(|| graeffe.search(squarings, accuracy))? {
                Outcome::Dominant(root) => {
                    return Ok(self.described(root.signed(polynomial), graeffe.squarings()));
                }
                Outcome::OnOneCircle => return Ok(Attempt::Settled(Growth::NoDominantRoot.into())),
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
                return Ok(Attempt::Settled(Growth::NoDominantRoot.into()));
            }
            if squarings == max_squarings {
                let digits = (bits as f64 * 2f64.log10()) as usize;
                return Ok(Attempt::Settled(Growth::Undecided { digits }.into()));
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
    ///
    /// The series is that of the integers a(offset + i)·e·dⁱ, whose root is `scaled_root`.
    fn digits_of(&self, scaled_root: &Interval) -> Option<ClassGrowth> {
        let Place { offset, first, period } = self.place;
        let pole = scaled_root.recip()?;
        let (low, high) = amplitude(&self.distinct, &pole, 1)?.mul(&pole).rounded();
        let multiplicity = usize::try_from(&low).ok().filter(|_| low == high)?;

        let scale = |value: &BigInt| pole.constant(big::to_signed_dashu(value));
        let step_scale = scale(&self.ring.step_scale);
        let root = scaled_root.mul(&step_scale.pow(-(period as i128))?);
        let first_scale = scale(&self.ring.start_scale).mul(&step_scale.pow(first as i128)?);
        let first_index = (i128::from(offset) + first as i128).div_euclid(period as i128);
        let amplitude = amplitude(&self.series, &pole, multiplicity)?
            .mul(&first_scale.recip()?)
            .mul(&root.pow(-first_index)?);
        let growth = Growth::Dominant {
            root: root.decimal(self.digits)?,
            multiplicity,
            amplitude: Some(amplitude.decimal(self.digits)?),
        };
        let root_per_step = Some(root.root_of_size(period)?.decimal(self.digits)?);
        Some(ClassGrowth { growth, root_per_step })
    }
}

fn derivative(polynomial: &[IBig]) -> Vec<IBig> {
    (1usize..).zip(&polynomial[1..]).map(|(degree, coefficient)| coefficient * degree).collect()
}

/// C such that a pole x of multiplicity m adds about C·j^(m−1)·x^−j to the term j of P/Q.
/// It is m·P(x) / ((−x)^m·Q^(m)(x)).
fn amplitude(series: &Series<IBig>, pole: &Interval, multiplicity: usize) -> Option<Interval> {
    let mut derived = derivative(&series.denominator);
    for _ in 1..multiplicity {
        derived = derivative(&derived);
    }
    let divisor = pole.evaluate(&derived).mul(&pole.neg().pow(multiplicity as i128)?);
    Some(pole.evaluate(&series.numerator).mul(&pole.constant(multiplicity)).mul(&divisor.recip()?))
}
