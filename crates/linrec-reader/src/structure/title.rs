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
    let mut words = 0;
    let mut numbers = 0;
    let mut last_numbers = 0;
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

/// Words after which a number is the first term, rather than the end of a title.
const LEAD_INS: [&str; 16] = [
    "are",
    "is",
    "begin",
    "begins",
    "beginning",
    "start",
    "starts",
    "starting",
    "with",
    "goes",
    "term",
    "terms",
    "value",
    "values",
    "sequence",
    "first",
];

/// Whether a title ends in a number that may as well begin the list below it.
pub(super) fn may_end_in_term(title: &str) -> bool {
    let title = title.trim_end().trim_end_matches(" and");
    let body = title.trim_end_matches([',', ';']);
    let before = body.trim_end_matches(|c: char| c.is_ascii_digit() || "/-+\u{2212}".contains(c));
    let ends_in_number = is_number(&body.as_bytes()[before.len()..])
        && before.ends_with(|c: char| c.is_whitespace() || ":=,".contains(c));
    if !ends_in_number {
        return false;
    }
    let before = before.trim_end();
    // Several separators are a spreadsheet's empty cells.
    let is_continued = title.len() == body.len() + 1;
    let last_word = before.rsplit(char::is_whitespace).next().unwrap_or_default();
    // "Counts for m = 5" sets a parameter, but "a = 1" and "So a(0) = 1" give a term.
    let is_assigned = before.strip_suffix('=').map(str::trim_end).is_some_and(|left| {
        !left.contains(char::is_whitespace) || left.ends_with([')', ']', '}', ':', '0', '1'])
    });
    is_continued
        || is_assigned
        || before.ends_with([':', ','])
        || LEAD_INS.iter().any(|word| last_word.eq_ignore_ascii_case(word))
}

/// Whether a line is a command after a prompt, copied along with its output.
pub(super) fn is_command(line: &str) -> bool {
    let line = line.trim();
    if line.starts_with(">>>") {
        return true;
    }
    after_prompt(line).is_some_and(has_word)
}

fn after_prompt(line: &str) -> Option<&str> {
    const PROMPTS: [&str; 6] = ["? ", "... ", "...: ", "sage: ", "julia> ", "$ "];
    // IPython's `In [3]:`.
    if let Some(rest) = line.strip_prefix("In")
        && rest.trim_start().starts_with('[')
        && let Some((_, command)) = rest.split_once("]:")
    {
        return Some(command);
    }
    if let Some(command) = PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt)) {
        return Some(command);
    }
    if let Some((_, command)) = line.split_once("gp > ") {
        return Some(command);
    }
    // This prompt also quotes text, and indents Mathematica's lists.
    line.strip_prefix("> ").filter(|_| line.ends_with([')', ']', ';', ':']))
}

/// Whether text holds a word, as a formula does and a list of numbers does not.
pub(super) fn has_word(text: &str) -> bool {
    let parts = text.split(|c: char| !c.is_alphanumeric() && c != '.' && c != '=');
    parts
        .filter(|part| part.starts_with(char::is_alphabetic))
        .any(|part| constructor(part.as_bytes()).is_none() && !part.starts_with("dtype="))
}

pub(super) fn is_word(part: &str) -> bool {
    let has_digit = part.contains(|c: char| c.is_ascii_digit());
    let is_mistyped_digit = |c: char| has_digit && "OoIl".contains(c);
    part.chars().find(|c| c.is_alphanumeric()).is_some_and(char::is_alphabetic)
        && part.chars().any(|c| c.is_alphabetic() && !is_mistyped_digit(c))
        && part.split_once('(').is_none_or(|(name, _)| constructor(name.as_bytes()).is_none())
        && !part.starts_with('#')
        && !MISSING.iter().any(|missing| part.eq_ignore_ascii_case(missing))
}
