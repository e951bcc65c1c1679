//! Tells a title or a header from a line of data with a mistake in it.

use super::calls::constructor;
use crate::tokens::is_number;

/// What programs print for a term that they do not have.
const MISSING: [&str; 9] =
    ["nan", "na", "n/a", "null", "none", "inf", "-inf", "infinity", "indeterminate"];

/// A title begins with a word, has more words than numbers, and does not end like a list.
/// A rule such as `-----` is one too. In doubt a line is data, which then gets an error.
pub(super) fn is_title(line: &str) -> bool {
    let is_separator = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let mut parts = line
        .split(is_separator)
        .map(|part| part.trim_matches(['"', '\'', '(', ')', '[', ']', '{', '}']))
        .filter(|part| !part.chars().all(|c| "-=*_+|~%/:".contains(c)))
        .peekable();
    let Some(&first) = parts.peek() else { return line.trim().len() >= 3 };
    if !is_word(first) {
        return false;
    }
    let (mut words, mut numbers, mut last_numbers) = (0, 0, 0);
    for part in parts {
        let number = is_number(part.trim_end_matches('.').as_bytes());
        words += usize::from(is_word(part));
        numbers += usize::from(number);
        last_numbers = if number { last_numbers + 1 } else { 0 };
    }
    // "Table 1" is a title, but "O 1" and "Terms: 1" are not.
    let is_name = first.chars().count() >= 3 && first.chars().all(char::is_alphabetic);
    last_numbers < 2 && (words > numbers || words == numbers && is_name)
}

fn is_word(part: &str) -> bool {
    let has_digit = part.contains(|c: char| c.is_ascii_digit());
    let is_mistyped_digit = |c: char| has_digit && "OoIl".contains(c);
    part.chars().find(|c| c.is_alphanumeric()).is_some_and(char::is_alphabetic)
        && part.chars().any(|c| c.is_alphabetic() && !is_mistyped_digit(c))
        && part.split_once('(').is_none_or(|(name, _)| constructor(name.as_bytes()).is_none())
        && !part.starts_with('#')
        && !MISSING.iter().any(|missing| part.eq_ignore_ascii_case(missing))
}
