//! A table whose header is `n` and then a modulus for each column.

use std::io::Read;

use rayon::prelude::*;

use crate::decode::{decode, to_text};
use crate::error::excerpt;
use crate::{Cause, Column, Error, IndexColumn, Options, Room, Terms, read_terms};

/// What may stand between cells, so that one can be empty. Without any, white space does.
const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];

/// How spreadsheets, R and pandas write a cell without a value.
const BLANKS: [&str; 5] = ["", "NA", "NaN", "nan", "-"];

/// The terms under one heading.
#[derive(Clone, Debug)]
pub struct ResidueColumn {
    /// Its place, counted from 1.
    pub number: usize,
    /// Its heading.
    pub modulus: u64,
    /// From its first value to its last.
    pub terms: Terms,
}

/// Reads every column that has a value. Each may start and end in any row.
pub fn read_residue_table(source: impl Read, room: &Room) -> Result<Vec<ResidueColumn>, Error> {
    let bytes = room.read_to_end(decode(source)?)?;
    let text = to_text(&bytes).replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<&str> = text.lines().collect();
    let header = lines.iter().enumerate().find_map(|(at, line)| Header::of(line, at));
    let header = header.ok_or(Cause::NoResidueHeader)?;
    room.hold(2 * text.len() + size_of::<&str>() * lines.len() * header.cells.len())?;
    let rows = header.rows(&lines)?;
    let column = |place: usize| header.column(place, &rows, room).transpose();
    let places = (header.index + 1..header.cells.len()).into_par_iter();
    let columns: Vec<_> = places.filter_map(column).collect();
    if columns.is_empty() { Err(Cause::Empty.into()) } else { columns.into_iter().collect() }
}

struct Header<'a> {
    /// Counted from 0.
    line: usize,
    separator: Option<char>,
    cells: Vec<&'a str>,
    /// The place of `n`. Before it there can only be a data frame's numbers of rows.
    index: usize,
}

impl<'a> Header<'a> {
    fn of(text: &'a str, line: usize) -> Option<Self> {
        let text = text.trim_start_matches('#');
        let separator = SEPARATORS.into_iter().find(|&separator| text.contains(separator));
        let mut cells = cells(text, separator);
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        let index = cells.iter().position(|cell| !cell.is_empty())?;
        let has_modulus = cells.get(index + 1)?.contains(|c: char| c.is_ascii_digit());
        let is_header = cells[index].eq_ignore_ascii_case("n") && has_modulus;
        is_header.then_some(Self { line, separator, cells, index })
    }

    /// The cells of each line. A line that is no row has none.
    fn rows(&self, lines: &[&'a str]) -> Result<Vec<Vec<&'a str>>, Error> {
        let row = |(at, line): (usize, &&'a str)| {
            let is_row = at > self.line
                && !line.trim_start().starts_with('#')
                && line.contains(|c: char| c.is_ascii_digit());
            let mut cells = if is_row { cells(line, self.separator) } else { Vec::new() };
            while self.separator.is_some() && cells.pop_if(|cell| cell.is_empty()).is_some() {}
            // Between spaces, nothing shows which cell of a short row is missing.
            let is_short = is_row && self.separator.is_none() && cells.len() < self.cells.len();
            if is_short || cells.len() > self.cells.len() {
                let cause = Cause::ResidueRow { found: cells.len(), expected: self.cells.len() };
                return Err(cause.at(at as u64 + 1));
            }
            Ok(cells)
        };
        lines.iter().enumerate().map(row).collect()
    }

    /// A column is written out as a table of its own, line for line, so that one reader judges all
    /// numbers and indices.
    fn column(
        &self,
        place: usize,
        rows: &[Vec<&str>],
        room: &Room,
    ) -> Result<Option<ResidueColumn>, Error> {
        let heading = self.cells[place];
        let modulus = heading.parse().map_err(|_| {
            Cause::ResidueHeading(excerpt(heading.as_bytes())).at(self.line as u64 + 1)
        })?;
        let mut text = String::new();
        for row in rows {
            if let Some(value) = row.get(place).filter(|cell| !BLANKS.contains(cell)) {
                text.extend([row[self.index], "\t", value]);
            }
            text.push('\n');
        }
        if text.len() == rows.len() {
            return Ok(None);
        }
        let [first, second] =
            [1, 2].map(|number| Column::Number(number.try_into().expect("not 0")));
        let options = Options {
            column: Some(second),
            index_column: Some(IndexColumn::In(first)),
            room: room.clone(),
            ..Options::default()
        };
        let in_column = |error: Error| error.in_column(place + 1);
        let mut terms = read_terms(text.as_bytes(), &options).map_err(in_column)?;
        terms.form = "a table of residues".to_owned();
        Ok(Some(ResidueColumn { number: place + 1, modulus, terms }))
    }
}

fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
    let cells: Vec<&str> = match separator {
        Some(separator) => line.split(separator).collect(),
        None => line.split_whitespace().collect(),
    };
    cells.into_iter().map(|cell| cell.trim().trim_matches(['"', '\'']).trim()).collect()
}
