//! Chooses the form of a matrix.

use std::io::Read;

use super::banner::Banner;
use super::lines::Lines;
use super::preamble::Start;
use super::{Data, array, cell, market};
use crate::error::excerpt;
use crate::{Cause, Error, Matrix, Table};

/// Gives the matrix, and the line of its size or its first row.
pub(crate) fn read_matrix(text: &mut (dyn Read + Send)) -> Result<(Matrix, u64), Error> {
    let mut lines = Lines::new(text);
    let (start, skipped) = array::read_preamble(&mut lines)?;
    let (mut banner, mut layout) = (None, None);
    match start {
        Start::Market(words) => {
            banner = Some(Banner::parse(&words).map_err(|cause| cause.at(lines.number()))?);
            skip_comments(&mut lines)?;
        }
        Start::Rows(rows) => layout = Some(rows),
        Start::Brackets => {}
        Start::Entry | Start::NamedList => {
            return Err(Cause::BadEntry(excerpt(lines.text().trim_ascii())).at(lines.number()));
        }
    }
    let line = lines.number();
    let mut rest = lines.into_rest(skipped);
    let data = Data::new(&mut rest, line);
    let matrix = match banner {
        Some(banner) => market::read(data, banner)?,
        None => from_array(array::read(data, layout.as_ref(), cell::whole)?, line)?,
    };
    Ok((matrix, line))
}

/// Goes past the banner and the free text below it.
fn skip_comments(lines: &mut Lines) -> Result<(), Error> {
    while lines.advance()? {
        match lines.text().trim_ascii() {
            [b'%' | b'#', ..] => {}
            [] if !lines.is_partial() => {}
            _ => return Ok(()),
        }
    }
    Err(Cause::NoEntries.at(lines.number() - 1))
}

fn from_array(array: Table, line: u64) -> Result<Matrix, Error> {
    let (rows, columns) = match array.shape[..] {
        [columns] => (1, columns),
        [rows, columns] => (rows, columns),
        _ => return Err(Cause::NotAMatrix(array.shape.len()).at(line)),
    };
    let values = array.values.into_iter().enumerate().filter(|(_, value)| !value.is_zero());
    let entries = values.map(|(at, value)| (at / columns, at % columns, value)).collect();
    Ok(Matrix { rows, columns, entries })
}
