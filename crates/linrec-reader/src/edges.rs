//! Files of edges: one edge a line as two names, or one name for a vertex.

use std::collections::{HashMap, HashSet};
use std::io::Read;

use crate::decode::{decode, to_text};
use crate::error::excerpt;
use crate::{Cause, Error};

/// No graph that a search can hold needs a file this long.
const MAX_BYTES: u64 = 1 << 22;

/// The last is a fence of Markdown.
const COMMENT_MARKS: [&str; 4] = ["#", "%", "//", "```"];

/// Beside white space, these stand between names. The longer come first.
const SEPARATORS: [&str; 14] =
    ["<->", "-->", "---", "->", "--", "- ", ": ", "→", "↔", "—", ",", ";", "|", "\u{feff}"];

/// In a name without quotes, these are a mistyped apostrophe or a piece of an arrow.
const STRAY_MARKS: [char; 6] = ['"', '“', '”', '`', '<', '>'];

/// The headings of the two ends, in lower case.
const HEADERS: [[&str; 2]; 4] =
    [["source", "target"], ["from", "to"], ["target", "source"], ["to", "from"]];

/// Words of other headers, which may end in a number.
const HEADINGS: &str = "source target from to src dst dest destination node vertex head tail";

/// A line that names a vertex or an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraphLine {
    /// Counted from 1.
    pub number: u64,
    /// A vertex, with any apostrophes.
    pub from: String,
    /// The other end, if the line is an edge.
    pub to: Option<String>,
}

impl GraphLine {
    fn names(&self) -> impl Iterator<Item = &String> {
        [&self.from].into_iter().chain(&self.to)
    }
}

/// Reads the names on each line, whatever separates them. `docs/strips.md` has the forms.
pub fn read_edges(source: impl Read) -> Result<Vec<GraphLine>, Error> {
    let text = text_of(source)?;
    let mut lines = Vec::new();
    let mut is_first = true;
    // The header of a data frame has an empty cell above the numbers of its rows.
    let mut row_numbers = 0;
    for (number, line) in (1..).zip(text.lines()) {
        let not_an_edge = || Cause::NotAnEdge(excerpt(line.trim().as_bytes())).at(number);
        let names = names(line).ok_or_else(not_an_edge)?;
        if names.is_empty() || is_first && line.starts_with("sep=") {
            continue;
        }
        if std::mem::take(&mut is_first) && is_header(&names) {
            row_numbers = usize::from(line.trim_start_matches('"').starts_with([',', ';', '\t']));
            continue;
        }
        let own = if names.len() == 2 + row_numbers { &names[row_numbers..] } else { &names };
        lines.push(match own {
            [from] => GraphLine { number, from: from.clone(), to: None },
            [from, to] => GraphLine { number, from: from.clone(), to: Some(to.clone()) },
            _ => return Err(not_an_edge()),
        });
    }
    if lines.is_empty() {
        return Err(Cause::NoGraph.into());
    }
    refuse_other_headers(&lines)?;
    refuse_joined_names(&lines)?;
    Ok(lines)
}

/// With one kind of line break, and with the apostrophes that word processors replace.
fn text_of(source: impl Read) -> Result<String, Error> {
    let mut bytes = Vec::new();
    decode(source)?.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(Cause::from)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Cause::GraphTooLong.into());
    }
    let text = to_text(&bytes).replace("\r\n", "\n").replace('\r', "\n");
    Ok(text.replace(['’', '‘', '′', '´'], "'").replace('″', "''").replace('\u{1a}', ""))
}

fn is_header(names: &[String]) -> bool {
    let words: Vec<String> = names.iter().map(|name| name.to_lowercase()).collect();
    HEADERS.iter().any(|header| words == header)
}

/// Two names that no other line has are hardly an edge if they are words that head columns; nor
/// if they come first, and they alone are numbers, or alone are not.
fn refuse_other_headers(lines: &[GraphLine]) -> Result<(), Error> {
    let mut uses: HashMap<&String, usize> = HashMap::new();
    for name in lines.iter().flat_map(GraphLine::names) {
        *uses.entry(name).or_default() += 1;
    }
    let is_heading = |name: &String| {
        let word = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').to_lowercase();
        HEADINGS.split(' ').any(|heading| heading == word)
    };
    let is_number = |name: &String| name.trim_end_matches('\'').parse::<i64>().is_ok();
    let is_unlike_the_rest = |name: &String| {
        let mut others = lines[1..].iter().flat_map(GraphLine::names);
        lines.len() > 2 && others.all(|other| is_number(other) != is_number(name))
    };
    let is_header = |line: &&GraphLine| {
        let is_first = line.number == lines[0].number;
        let heads = |name: &String| is_heading(name) || is_first && is_unlike_the_rest(name);
        line.to.is_some() && line.names().all(|name| uses[name] == 1 && heads(name))
    };
    match lines.iter().find(is_header).filter(|_| lines.len() > 1) {
        Some(line) => {
            let names: Vec<&str> = line.names().map(String::as_str).collect();
            Err(Cause::UnknownHeader(excerpt(names.join(" ").as_bytes())).at(line.number))
        }
        None => Ok(()),
    }
}

/// A lone `a-b` that is no end of an edge was most likely meant as an edge.
fn refuse_joined_names(lines: &[GraphLine]) -> Result<(), Error> {
    let edges = lines.iter().filter(|line| line.to.is_some());
    let ends: HashSet<&String> = edges.flat_map(GraphLine::names).collect();
    let is_joined = |line: &&GraphLine| {
        line.from.trim_start_matches('-').contains(['-', '–', ':', '~'])
            && !ends.contains(&line.from)
    };
    match lines.iter().find(is_joined) {
        Some(line) => Err(Cause::JoinedNames(excerpt(line.from.as_bytes())).at(line.number)),
        None => Ok(()),
    }
}

/// The names before any comment, or nothing if the line is not made of names.
///
/// A pair of brackets is one name, as for the vertices of NetworkX's grids, unless it is the whole
/// line: then it is an edge as Python prints it.
fn names(line: &str) -> Option<Vec<String>> {
    let mut names = Vec::new();
    let mut rest = skip_separators(line);
    while !rest.is_empty() && !COMMENT_MARKS.iter().any(|mark| rest.starts_with(mark)) {
        // NetworkX writes an edge's attributes after its ends. None of them changes a count.
        if rest.starts_with('{') && names.len() == 2 {
            break;
        }
        let (name, after) = split_name(rest)?;
        names.extend((!name.is_empty()).then(|| name.to_owned()));
        rest = skip_separators(after);
    }
    match &names[..] {
        [only] if only.starts_with(['(', '[', '{']) && only.ends_with([')', ']', '}']) => {
            let inner = self::names(&only[1..only.len() - 1])?;
            let is_list_of_edges = only.starts_with('[') && inner.first()?.starts_with(['(', '[']);
            (!is_list_of_edges).then_some(inner)
        }
        _ => Some(names),
    }
}

fn skip_separators(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match SEPARATORS.iter().find_map(|separator| text.strip_prefix(separator)) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The name that a text starts with, without its quotes, and what follows it.
fn split_name(text: &str) -> Option<(&str, &str)> {
    /// Brackets nest no deeper in a name, which also bounds the recursion of [`names`].
    const MAX_DEPTH: usize = 8;
    if let Some(quote) = text.chars().next().filter(|c| matches!(c, '"' | '\'')) {
        let (name, rest) = text[1..].split_once(quote)?;
        return (!rest.starts_with('\'')).then_some((name.trim(), rest));
    }
    let mut depth = 0usize;
    for (position, character) in text.char_indices() {
        let rest = &text[position..];
        match character {
            '(' | '[' | '{' if depth < MAX_DEPTH => depth += 1,
            '(' | '[' | '{' => return None,
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            _ if depth == 0 && ends_name(rest) => return Some((&text[..position], rest)),
            _ if depth == 0 && STRAY_MARKS.contains(&character) => return None,
            _ => {}
        }
    }
    (depth == 0).then_some((text, ""))
}

fn ends_name(rest: &str) -> bool {
    rest.starts_with(char::is_whitespace)
        || SEPARATORS.iter().chain(&COMMENT_MARKS).any(|mark| rest.starts_with(mark))
}
