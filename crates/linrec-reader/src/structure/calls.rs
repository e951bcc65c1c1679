//! Takes the constructors out of a printed list: `array(…)` around it, `Fraction(1, 3)` in it.

use linrec_integer::Number;

use crate::error::excerpt;
use crate::tokens::{Kind, Mark, Place};
use crate::{Cause, Error};

/// Only known names count, since any other function may change the values.
const WRAPPERS: [&str; 10] = [
    "array",
    "Array",
    "matrix",
    "Matrix",
    "ImmutableMatrix",
    "Mat",
    "vector",
    "Vector",
    "Vec",
    "Vecsmall",
];
const FRACTIONS: [&str; 3] = ["Fraction", "Rational", "mpq"];
const INTEGERS: [&str; 5] = ["Integer", "mpz", "int32", "int64", "uint64"];

/// The name among `names` that `word` is, with or without its module.
fn find(names: &[&'static str], word: &[u8]) -> Option<&'static str> {
    let modules = ["np.", "numpy.", "sympy."];
    let name = modules.iter().find_map(|module| word.strip_prefix(module.as_bytes()));
    names.iter().copied().find(|known| known.as_bytes() == name.unwrap_or(word))
}

/// The length of the wrapper's name and parenthesis that `text` begins with, if a list follows.
pub(super) fn wrapper_length(text: &[u8]) -> Option<usize> {
    let end = text.iter().position(|byte| !byte.is_ascii_alphabetic() && *byte != b'.')?;
    find(&WRAPPERS, &text[..end]).filter(|_| text[end..].starts_with(b"([")).map(|_| end + 1)
}

/// The constructor of one number that `word` names.
pub(super) fn constructor(word: &[u8]) -> Option<&'static str> {
    find(&FRACTIONS, word).or_else(|| find(&INTEGERS, word))
}

/// How much of `Fraction(1, 3)` has been read.
enum Call {
    Name,
    Open,
    Numerator(Number),
    Comma(Number),
    Value(Number),
}

/// How much of `array([…], dtype=object)` has been read.
#[derive(Clone, Copy, Default)]
enum Wrapper {
    #[default]
    Possible,
    Name,
    /// With the number of brackets open inside it.
    Open(usize),
    /// The list has ended, and the parenthesis has not.
    Options,
    Absent,
}

#[derive(Default)]
pub(super) struct Calls {
    wrapper: Wrapper,
    call: Option<(&'static str, Call)>,
}

impl Calls {
    /// Gives the token that stands for this one, if any.
    pub fn filter<'a>(
        &mut self,
        kind: Kind,
        place: Place<'a>,
    ) -> Result<Option<(Kind, Place<'a>)>, Error> {
        if let Some((name, call)) = self.call.take() {
            let number = self.continue_call(name, call, kind, place)?;
            return Ok(number.map(|n| (Kind::Number(n), Place { text: name.as_bytes(), ..place })));
        }
        if self.is_wrapping(&kind, place)? {
            return Ok(None);
        }
        if matches!(kind, Kind::Mark(Mark::Word)) {
            self.call = constructor(place.text).map(|name| (name, Call::Name));
        }
        Ok(self.call.is_none().then_some((kind, place)))
    }

    /// Whether the text has ended in a call, or between a wrapper's list and its parenthesis.
    pub fn is_unclosed(&self) -> bool {
        self.call.is_some() || matches!(self.wrapper, Wrapper::Options)
    }

    fn is_wrapping(&mut self, kind: &Kind, place: Place) -> Result<bool, Error> {
        let is_wrapping;
        (self.wrapper, is_wrapping) = match (self.wrapper, kind) {
            (Wrapper::Possible, _) if find(&WRAPPERS, place.text).is_some() => {
                (Wrapper::Name, true)
            }
            (Wrapper::Possible, _) => (Wrapper::Absent, false),
            (Wrapper::Name, _) => (Wrapper::Open(0), true),
            (Wrapper::Open(depth), Kind::Mark(Mark::Open)) => (Wrapper::Open(depth + 1), false),
            (Wrapper::Open(1), Kind::Mark(Mark::Close)) => (Wrapper::Options, false),
            (Wrapper::Open(depth @ 2..), Kind::Mark(Mark::Close)) => {
                (Wrapper::Open(depth - 1), false)
            }
            (Wrapper::Options, _) if place.text == b")" => (Wrapper::Absent, true),
            (Wrapper::Options, Kind::Mark(Mark::Space | Mark::Comma | Mark::LineEnd)) => {
                (Wrapper::Options, true)
            }
            (Wrapper::Options, _) if place.text.starts_with(b"dtype=") => (Wrapper::Options, true),
            (Wrapper::Options, _) => {
                return Err(Cause::Misplaced(excerpt(place.text)).at(place.line));
            }
            (wrapper, _) => (wrapper, false),
        };
        Ok(is_wrapping)
    }

    /// Gives the value at the closing parenthesis.
    fn continue_call(
        &mut self,
        name: &'static str,
        call: Call,
        kind: Kind,
        place: Place,
    ) -> Result<Option<Number>, Error> {
        let call = match (call, kind, place.text) {
            (_, Kind::Number(number), _) if number.denominator().is_some() => {
                return Err(Cause::Misplaced(excerpt(place.text)).at(place.line));
            }
            (Call::Name, _, b"(") => Call::Open,
            (Call::Open, Kind::Number(number), _) => Call::Numerator(number),
            (Call::Numerator(top), _, b",") if FRACTIONS.contains(&name) => Call::Comma(top),
            (Call::Comma(top), Kind::Number(bottom), _) => {
                let zero = || Cause::ZeroDenominator(excerpt(format!("{top}/0").as_bytes()));
                let value = Number::fraction(top.numerator().clone(), bottom.numerator().clone());
                Call::Value(value.ok_or_else(|| zero().at(place.line))?)
            }
            (Call::Numerator(value) | Call::Value(value), _, b")") => return Ok(Some(value)),
            (call, Kind::Mark(Mark::Space | Mark::LineEnd), _) => call,
            (_, Kind::Number(_), _) => {
                return Err(Cause::Misplaced(excerpt(place.text)).at(place.line));
            }
            _ => return Err(place.unexpected()),
        };
        self.call = Some((name, call));
        Ok(None)
    }
}
