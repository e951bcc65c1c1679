//! Chooses the form of a matrix.

use std::io::Read;

use super::array::Array;
use super::banner::Banner;
use super::lines::Lines;
use super::preamble::{Preamble, Start};
use super::{Data, array, market};
use crate::error::excerpt;
use crate::{Cause, Error, Matrix, Room};

/// Gives the matrix, and the line of its size or its first row.
pub(crate) fn read_matrix(
    text: &mut (dyn Read + Send),
    room: &Room,
) -> Result<(Matrix, u64), Error> {
    let mut lines = Lines::new(text, room);
    let Preamble { start, label, .. } = array::read_preamble(&mut lines)?;
    let mut banner = None;
    let mut layout = None;
    match start {
        Start::Market(words) => {
            banner = Some(Banner::parse(&words).map_err(|cause| cause.at(lines.number()))?);
            skip_comments(&mut lines)?;
        }
        Start::Rows(rows) => layout = Some(rows),
        Start::Brackets => {}
        Start::Entry | Start::List => {
            return Err(Cause::BadEntry(excerpt(lines.text().trim_ascii())).at(lines.number()));
        }
    }
    let line = lines.number();
    let data = Data::rest_of(lines, label);
    let matrix = match banner {
        Some(banner) => market::read(data, banner)?,
        None => {
            let mut array = array::read(data, layout.as_ref(), |_| Ok(()))?;
            if layout.is_some_and(|layout| layout.has_row_labels) {
                array.drop_row_labels().map_err(|cause| cause.at(line))?;
            }
            from_array(array, room).map_err(|cause| cause.at(line))?
        }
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

fn from_array(array: Array, room: &Room) -> Result<Matrix, Cause> {
    let (rows, columns) = match array.shape[..] {
        [columns] => (1, columns),
        [rows, columns] => (rows, columns),
        _ => return Err(Cause::NotAMatrix(array.shape.len())),
    };
    let values = array.values.into_iter().enumerate().filter(|(_, value)| !value.is_zero());
    let mut entries = Vec::new();
    for (at, value) in values {
        room.push(&mut entries, (at / columns, at % columns, value))?;
    }
    Ok(Matrix { rows, columns, entries })
}
