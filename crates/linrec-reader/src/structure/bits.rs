//! Runs of zeros and ones, in which each digit is a term.

use linrec_integer::Number;

use super::{Form, push_term};
use crate::error::excerpt;
use crate::tokens::{Mark, Place, bare};
use crate::{Cause, Error, Options, Room, Terms};

/// The digits of a token that is all zeros and ones, but for a final full stop.
fn bits(place: Place<'_>) -> Option<&[u8]> {
    let word = bare(place.text);
    let word = word.strip_suffix(b"...").or(word.strip_suffix(b".")).unwrap_or(word);
    word.iter().all(|digit| matches!(digit, b'0' | b'1')).then_some(word)
}

pub(super) struct Bits {
    /// Zero and one. Clones share their digits.
    values: [Number; 2],
    terms: Vec<Number>,
    /// The error that dots become if more bits follow.
    dots: Option<Error>,
    room: Room,
}

impl Bits {
    pub fn new(room: &Room) -> Self {
        let values = ["0", "1"].map(|bit| bit.parse().expect("a digit is a number"));
        Self { values, terms: Vec::new(), dots: None, room: room.clone() }
    }
}

impl Form for Bits {
    fn number(&mut self, _: Number, place: Place) -> Result<(), Error> {
        if let Some(error) = self.dots.take() {
            return Err(error);
        }
        let not_bits = || Cause::NotBits(excerpt(place.text)).at(place.line);
        for digit in bits(place).ok_or_else(not_bits)? {
            let bit = self.values[usize::from(digit - b'0')].clone();
            push_term(&mut self.terms, bit, place.line, &self.room)?;
        }
        Ok(())
    }

    fn mark(&mut self, mark: Mark, place: Place) -> Result<(), Error> {
        match mark {
            Mark::Word => return Err(Cause::NotBits(excerpt(place.text)).at(place.line)),
            Mark::Dots => self.dots = Some(place.unexpected()),
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<Terms, Error> {
        Ok(Terms::list(self.terms, "bits"))
    }
}

/// Notices, modulo 2, numbers that may all be groups of bits.
pub(super) struct BitsWatch {
    is_possible: bool,
    /// The digits of the number before.
    previous: Option<usize>,
    /// Unlike groups, numbers such as 1, 10, 100 start short, grow gradually and begin with no zero.
    is_grouped: bool,
    /// The refusal, which names the first number of several digits.
    doubt: Option<Error>,
}

impl BitsWatch {
    pub fn new(options: &Options) -> Self {
        let is_open = options.read_as.is_none() && options.column.is_none();
        let is_possible = is_open && options.modulus == Some(2);
        Self { is_possible, previous: None, is_grouped: false, doubt: None }
    }

    #[inline]
    pub fn note(&mut self, place: Place) {
        if !self.is_possible {
            return;
        }
        let Some(group) = bits(place) else {
            self.is_possible = false;
            return;
        };
        if group.len() > 1 {
            let cause = || Cause::BitsOrNumber(excerpt(group)).at(place.line);
            self.doubt.get_or_insert_with(cause);
            let jumps = self.previous.is_none_or(|previous| group.len() > 3 * previous);
            self.is_grouped |= jumps || group[0] == b'0';
        }
        self.previous = Some(group.len());
    }

    pub fn finish(self) -> Result<(), Error> {
        self.doubt.filter(|_| self.is_possible && self.is_grouped).map_or(Ok(()), Err)
    }
}
