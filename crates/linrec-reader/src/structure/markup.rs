//! The rows of Markdown and LaTeX tables, as quoted cells between semicolons.

use crate::tokens::is_fence;

/// LaTeX's rules, which may share a line with a row.
const RULES: [&str; 5] = ["\\hline", "\\toprule", "\\midrule", "\\bottomrule", "\\tabularnewline"];
/// Commands that change only the look of a cell.
const STYLES: [&str; 7] =
    ["\\textbf", "\\mathbf", "\\textit", "\\mathrm", "\\text", "\\emph", "\\num"];
const FRACTIONS: [&str; 3] = ["\\frac", "\\tfrac", "\\dfrac"];
const DOTS: [&str; 4] = ["\\dots", "\\ldots", "\\cdots", "\\vdots"];

pub(super) fn is_markdown(line: &str) -> bool {
    line.trim_start().starts_with('|') || is_divided_by(line, '|')
}

pub(super) fn is_latex(line: &str) -> bool {
    line.trim_start().starts_with("\\begin{")
        || line.contains('&') && line.contains("\\\\")
        || is_divided_by(line, '&')
}

/// Whether the first cell ends at this bar, which is then no mere character in a cell of text.
fn is_divided_by(line: &str, bar: char) -> bool {
    line.split_once(bar)
        .is_some_and(|(first, _)| !first.trim().contains([' ', '\t', ',', ';', '"', '|']))
}

/// Text without bars stays as it is, and a rule leaves nothing.
pub(super) fn markdown_row(line: &str) -> String {
    let row = line.trim();
    if row.contains('-') && row.chars().all(|c| "|-:+= \t".contains(c)) {
        return String::new();
    }
    if !row.contains('|') {
        return line.to_owned();
    }
    let row = row.strip_prefix('|').unwrap_or(row);
    quoted(row.strip_suffix('|').unwrap_or(row).split('|').map(plain_cell))
}

/// A line of commands becomes a comment.
pub(super) fn latex_row(line: &str) -> String {
    let uncommented = line.match_indices('%').find(|&(at, _)| !line[..at].ends_with('\\'));
    let mut row = line[..uncommented.map_or(line.len(), |(at, _)| at)].to_owned();
    for rule in RULES {
        row = row.replace(rule, "");
    }
    let (row, after) = row.split_once("\\\\").unwrap_or((&row, ""));
    let row = row.trim();
    if after.contains('&') || is_fence(row.as_bytes()) {
        // Several rows on a line are left for the reader to refuse.
        return line.to_owned();
    }
    let is_command = row.starts_with(['\\', '$']) && plain_cell(row).starts_with('\\');
    if !row.contains('&') && (is_command || plain_cell(row).is_empty()) {
        return format!("#{line}");
    }
    if row.contains('&') { quoted(row.split('&').map(plain_cell)) } else { plain_cell(row) + after }
}

pub(super) fn quoted(cells: impl Iterator<Item = impl AsRef<str>>) -> String {
    let mut row = String::new();
    for cell in cells {
        let separator = if row.is_empty() { "" } else { ";" };
        row.extend([separator, "\"", &cell.as_ref().replace('"', "'"), "\""]);
    }
    row
}

/// A cell without its emphasis, and with `\frac{1}{2}` as `1/2`.
fn plain_cell(cell: &str) -> String {
    let is_emphasis = |c: char| c.is_whitespace() || "$*`".contains(c);
    let mut cell = cell.trim_matches(is_emphasis);
    while let Some(inner) = STYLES.iter().find_map(|style| argument(cell.strip_prefix(style)?)) {
        cell = inner.trim_matches(is_emphasis);
    }
    if DOTS.contains(&cell) {
        return "...".to_owned();
    }
    let (sign, magnitude) = cell.split_at(usize::from(cell.starts_with('-')));
    let fraction = FRACTIONS.iter().find_map(|name| argument(magnitude.strip_prefix(name)?));
    match fraction.and_then(|parts| parts.split_once("}{")) {
        Some((top, bottom)) => format!("{sign}{top}/{bottom}"),
        None => cell.to_owned(),
    }
}

fn argument(text: &str) -> Option<&str> {
    text.strip_prefix('{')?.strip_suffix('}')
}
