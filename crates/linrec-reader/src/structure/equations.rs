//! Lines that give indices their terms, such as `a(1) = 14`, `a[1]=14` and `{1: 14, 2: 154}`.

use crate::Cause;
use crate::error::excerpt;
use crate::tokens::{Real, is_fence, is_number, only_dots};

/// What may stand between an index and its term. A sign comes before any that is a part of it.
const SIGNS: [&str; 7] = [":=", "==", "=>", "->", "\u{2192}", "=", ":"];
const INDEX_BRACKETS: [(&str, &str); 5] =
    [("(", ")"), ("[", "]"), ("_{", "}"), ("_", ""), ("=", "")];

struct Equation<'a> {
    name: &'a str,
    index: &'a str,
    term: &'a str,
}

impl<'a> Equation<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let end = text.rfind(['=', '>', ':', '\u{2192}'])?;
        let (left, term) = text.split_at(end + text[end..].chars().next()?.len_utf8());
        let left = SIGNS.iter().find_map(|sign| left.strip_suffix(sign))?.trim();
        let (name, index) = left.split_at(left.find(|c: char| !c.is_alphabetic())?);
        let index = match INDEX_BRACKETS
            .iter()
            .find_map(|(open, close)| index.trim_start().strip_prefix(open)?.strip_suffix(close))
        {
            Some(index) if !name.is_empty() => index.trim(),
            None if name.is_empty() => index,
            _ => return None,
        };
        // Notebooks number their cells in the same way.
        let is_index = is_number(index.as_bytes()) && !matches!(name, "In" | "Out");
        let term = term.trim();
        let is_term = is_number(term.trim_end_matches('.').as_bytes())
            || Real::parse(term.as_bytes()).is_some();
        (is_index && is_term).then_some(Self { name, index, term })
    }
}

/// The equations of a line, between the braces of a dictionary.
struct Line<'a> {
    open: &'a str,
    body: &'a str,
    close: &'a str,
}

impl<'a> Line<'a> {
    fn new(text: &'a str) -> Self {
        let text = text.trim();
        let (open, rest) = text.split_at(usize::from(text.starts_with('{')));
        let (body, close) = rest.split_at(rest.len() - usize::from(rest.ends_with('}')));
        Self { open, body, close }
    }

    fn parts(&self) -> impl Iterator<Item = &'a str> {
        self.body.split([',', ';']).map(str::trim).filter(|part| !part.is_empty())
    }
}

/// The name before the indices, if the line is equations and nothing else.
pub(super) fn name(text: &str, is_partial: bool) -> Option<String> {
    let line = Line::new(text);
    let mut parts = line.parts();
    let name = Equation::parse(parts.next()?)?.name;
    let fits = |part: &str| {
        only_dots(part.as_bytes()) || Equation::parse(part).is_some_and(|other| other.name == name)
    };
    (is_partial || parts.all(fits)).then(|| name.to_owned())
}

/// The line as pairs such as `(1, 14),`.
pub(super) fn pairs(text: &str, name: &str) -> Result<String, Cause> {
    if is_fence(text.trim().as_bytes()) {
        return Ok(String::new());
    }
    let line = Line::new(text);
    let mut pairs = line.open.to_owned();
    for part in line.parts() {
        match Equation::parse(part).filter(|equation| equation.name == name) {
            Some(Equation { index, term, .. }) => pairs.extend(["(", index, ", ", term, "), "]),
            None if only_dots(part.as_bytes()) => pairs.extend([part, " "]),
            None => return Err(Cause::NotAnEquation(excerpt(text.trim().as_bytes()))),
        }
    }
    Ok(pairs + line.close)
}
