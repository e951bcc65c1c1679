//! The names of what is built in, and what to say of a wrong one.

use crate::Error;

/// A family, a structure or a graph that is built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// Its name.
    pub name: &'static str,
    /// What it is, in a few words.
    pub description: &'static str,
}

/// The error for a name that is none of the known ones.
pub(crate) fn unknown(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = impl AsRef<str>>,
) -> Error {
    let nearest = nearest(name, known);
    Error::Family(format!("unknown {kind} {name:?}; the nearest is {nearest}"))
}

/// The known name that the fewest edits, for its length, make of this one.
pub(crate) fn nearest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let name = name.to_lowercase();
    let distance = |known: &str| 1.0 - strsim::normalized_damerau_levenshtein(&name, known);
    let known = known.into_iter().map(|known| known.as_ref().to_owned());
    known.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_default()
}
