//! The cells of a matrix or an array, where a whole number may be written as a real one.

use crate::error::excerpt;
use crate::tokens::{Kind, Mark, Place, Real, bare, split_sign};
use crate::{Cause, Error};

/// Turns real notation into a number. The dot of `2.` is a token of its own, which gives `None`.
pub(super) fn resolve(kind: Kind, place: Place) -> Result<Option<Kind>, Error> {
    let may_be_real = match kind {
        // The scanner has read most reals, but leaves the size of `2.` unchecked.
        Kind::Number(_) => bare(place.text).ends_with(b"."),
        Kind::Mark(mark) => matches!(mark, Mark::Word | Mark::Dots),
    };
    match (may_be_real.then(|| Real::parse(place.text)).flatten(), kind) {
        (Some(_), Kind::Mark(Mark::Dots)) => Ok(None),
        (Some(real), _) => {
            let value = real.whole().map_err(|cause| cause.at(place.line))?;
            Ok(Some(Kind::Number(value.into())))
        }
        (None, kind) => Ok(Some(kind)),
    }
}

/// The error for a token that stands where a cell should.
pub(super) fn unexpected(place: Place) -> Error {
    let word = bare(place.text);
    let is = |name: &str| split_sign(word).1.eq_ignore_ascii_case(name.as_bytes());
    let cause = match place.cause() {
        _ if ["nan", "inf", "infinity"].into_iter().any(is) => Cause::NotFinite(excerpt(word)),
        Cause::Rounded(_) | Cause::BadToken(_) if has_decimal_comma(word) => Cause::DecimalComma,
        Cause::Misplaced(text) => Cause::MisplacedInArray(text),
        Cause::BadToken(_) | Cause::SecondSequence => Cause::BadEntry(excerpt(word)),
        cause => cause,
    };
    cause.at(place.line)
}

fn has_decimal_comma(word: &[u8]) -> bool {
    let pointed: Vec<_> = word.iter().map(|&byte| if byte == b',' { b'.' } else { byte }).collect();
    word.contains(&b',') && Real::parse(&pointed).is_some()
}
