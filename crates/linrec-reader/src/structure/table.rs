//! A table of any dimension, laid out as an array or as rows of indices and a value.

use std::io::Read;

use linrec_integer::Number;

use super::indices::is_in_range;
use super::lines::Lines;
use super::preamble::Start;
use super::{Data, array};
use crate::error::excerpt;
use crate::{Cause, Error, Table};

pub(crate) fn read_table(
    text: &mut (dyn Read + Send),
    dimension: Option<usize>,
) -> Result<Table, Error> {
    let mut lines = Lines::new(text);
    let (start, skipped) = array::read_preamble(&mut lines)?;
    let line = lines.number();
    let layout = match start {
        Start::Rows(layout) => Some(layout),
        Start::Brackets => None,
        Start::Market(_) | Start::Entry | Start::NamedList => {
            return Err(Cause::BadEntry(excerpt(lines.text().trim_ascii())).at(line));
        }
    };
    let mut rest = lines.into_rest(skipped);
    let data = Data::new(&mut rest, line);
    let Some(dimension) = dimension else {
        let mut table = array::read(data, layout.as_ref(), |number, _| Ok(number))?;
        if layout.is_some() && table.shape.contains(&1) {
            table.shape = vec![table.values.len()];
        }
        return Ok(table);
    };
    if dimension == 0 {
        return Err(Cause::ZeroDimension.into());
    }
    let width = dimension.saturating_add(1);
    let (mut row_lines, mut count) = (Vec::new(), 0);
    let rows = array::read(data, layout.as_ref(), |number, place| {
        if count % width == 0 {
            row_lines.push(place.line);
        }
        count += 1;
        Ok(number)
    })?;
    match rows.shape[..] {
        [found] | [_, found] if found == width => {}
        [found] | [_, found] => return Err(Cause::IndexedWidth { dimension, found }.at(line)),
        _ => return Err(Cause::NotAMatrix(rows.shape.len()).at(line)),
    }
    let cells = rows.values.chunks(width).zip(row_lines).map(|(row, line)| Cell::new(row, line));
    fill_box(cells.collect::<Result<_, _>>()?)
}

struct Cell {
    indices: Vec<i64>,
    value: Number,
    line: u64,
}

impl Cell {
    fn new(row: &[Number], line: u64) -> Result<Self, Error> {
        let index = |number: &Number| {
            let integer = number.denominator().is_none().then(|| number.numerator().to_i64());
            let bad = || Cause::BadIndex(excerpt(number.to_string().as_bytes())).at(line);
            integer.flatten().filter(is_in_range).ok_or_else(bad)
        };
        let (value, indices) = row.split_last().expect("no row is empty");
        let indices = indices.iter().map(index).collect::<Result<_, _>>()?;
        Ok(Self { indices, value: value.clone(), line })
    }
}

/// Sorts the cells and walks the box beside them, so a huge range of indices costs nothing.
fn fill_box(mut cells: Vec<Cell>) -> Result<Table, Error> {
    cells.sort_by(|left, right| left.indices.cmp(&right.indices));
    if let Some([first, again]) = cells.windows(2).find(|pair| pair[0].indices == pair[1].indices) {
        let cause = Cause::RepeatedCell { indices: shown(&first.indices), first_line: first.line };
        return Err(cause.at(again.line));
    }
    let (mut least, mut most) = (cells[0].indices.clone(), cells[0].indices.clone());
    for (axis, &index) in cells.iter().flat_map(|cell| cell.indices.iter().enumerate()) {
        least[axis] = least[axis].min(index);
        most[axis] = most[axis].max(index);
    }
    let (mut due, mut values) = (least.clone(), Vec::with_capacity(cells.len()));
    for cell in cells {
        if cell.indices != due {
            break;
        }
        values.push(cell.value);
        let Some(axis) = (0..due.len()).rfind(|&axis| due[axis] < most[axis]) else {
            let shape = least.iter().zip(&most).map(|(least, most)| (most - least + 1) as usize);
            return Ok(Table { shape: shape.collect(), values });
        };
        due[axis] += 1;
        due[axis + 1..].copy_from_slice(&least[axis + 1..]);
    }
    Err(Cause::MissingCell { indices: shown(&due), least: shown(&least), most: shown(&most) }
        .into())
}

fn shown(indices: &[i64]) -> String {
    excerpt(indices.iter().map(i64::to_string).collect::<Vec<_>>().join(", ").as_bytes())
}
