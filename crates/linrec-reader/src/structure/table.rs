//! A table of any dimension, laid out as an array or as rows of indices and a value.

use std::io::Read;

use linrec_integer::Number;

use super::array::Array;
use super::indices::{Indices, as_index};
use super::lines::Lines;
use super::preamble::{Layout, Preamble, Start};
use super::{Data, array};
use crate::error::excerpt;
use crate::{Cause, Error, Labels, Room, Table};

pub(crate) fn read_table(
    text: &mut (dyn Read + Send),
    dimension: Option<usize>,
    labels: Option<Labels>,
    room: &Room,
) -> Result<Table, Error> {
    let mut lines = Lines::new(text, room);
    let Preamble { start, label, doubt, .. } = array::read_preamble(&mut lines)?;
    let line = lines.number();
    let layout = match start {
        Start::Rows(layout) => Some(layout),
        Start::Brackets => None,
        Start::Market(_) | Start::Entry | Start::List => {
            return Err(Cause::BadEntry(excerpt(lines.text().trim_ascii())).at(line));
        }
    };
    let data = Data::rest_of(lines, label);
    if let Some(dimension) = dimension {
        return read_cells(data, layout.as_ref(), dimension);
    }
    let table = read_box(data, layout.as_ref(), labels)?;
    match doubt {
        Some(doubt) if layout.is_some() && table.shape.len() == 1 => Err(doubt),
        _ => Ok(table),
    }
}

/// Cells that stand where they belong.
fn read_box(data: Data, layout: Option<&Layout>, labels: Option<Labels>) -> Result<Table, Error> {
    let line = data.line;
    let mut array = array::read(data, layout, |_| Ok(()))?;
    let has_corner = layout.is_some_and(|layout| layout.has_row_labels);
    let mut dropped = Labels::default();
    let mut possible_labels = None;
    match labels {
        None if has_corner => {
            array.drop_row_labels().map_err(|cause| cause.at(line))?;
            dropped.column = true;
        }
        None => possible_labels = counting_edges(&array),
        Some(labels) => {
            // A header with a corner is the row of labels, and is gone already.
            dropped = Labels { row: labels.row && !has_corner, ..labels };
            array.drop_labels(dropped).map_err(|cause| cause.at(line))?;
        }
    }
    let Array { mut shape, values, skipped } = array;
    if layout.is_some() && shape.contains(&1) {
        shape = vec![values.len()];
    }
    let form = if layout.is_some() { "rows" } else { "nested lists" };
    let labels = match (dropped.row || has_corner, dropped.column) {
        (true, true) => ", with labels in the first row and column",
        (true, false) => ", with labels in the first row",
        (false, true) => ", with labels in the first column",
        (false, false) => "",
    };
    let extent = extent(&shape, &vec![0; shape.len()]);
    let description = format!("read {extent}, from {form}{labels}{skipped}");
    Ok(Table { shape, values, description, possible_labels })
}

/// The first row and the first column, as far as they are 0, 1, 2, … or 1, 2, 3, … after the corner.
fn counting_edges(array: &Array) -> Option<Labels> {
    let [height @ (2..), width @ (2..)] = array.shape[..] else { return None };
    let labels = Labels {
        row: is_counting(array.values.iter().take(width)),
        column: is_counting(array.values.iter().step_by(width).take(height)),
    };
    (labels.row || labels.column).then_some(labels)
}

/// Whether three cells or more count up to the edge's end, with its corner or without.
fn is_counting<'a>(edge: impl Iterator<Item = &'a Number> + Clone) -> bool {
    let readings = [Indices::of(edge.clone(), 0), Indices::of(edge.skip(1), 0)];
    readings.iter().any(|indices| indices.rows > 2 && indices.ups() + 1 == indices.rows)
}

fn extent(shape: &[usize], least: &[i64]) -> String {
    let sides: Vec<_> = shape.iter().map(usize::to_string).collect();
    let most: Vec<_> = least.iter().zip(shape).map(|(&at, &side)| at + side as i64 - 1).collect();
    format!("{} cells, ({}) to ({})", sides.join(" x "), shown(least), shown(&most))
}

/// Rows of indices and a value.
fn read_cells(data: Data, layout: Option<&Layout>, dimension: usize) -> Result<Table, Error> {
    if dimension == 0 {
        return Err(Cause::ZeroDimension.into());
    }
    let line = data.line;
    let room = data.room.clone();
    let width = dimension.saturating_add(1);
    let is_labelled = layout.is_some_and(|layout| layout.has_row_labels && layout.width > width);
    let mut row_lines = Vec::new();
    let mut count = 0;
    let mut rows = array::read(data, layout, |line| {
        let is_first = count % width.saturating_add(is_labelled.into()) == 0;
        count += 1;
        if is_first { room.push(&mut row_lines, line) } else { Ok(()) }
    })?;
    rows.drop_labels(Labels { row: false, column: is_labelled }).map_err(|cause| cause.at(line))?;
    match rows.shape[..] {
        [found] | [_, found] if found == width => {}
        [found] | [_, found] => return Err(Cause::IndexedWidth { dimension, found }.at(line)),
        _ => return Err(Cause::NotAMatrix(rows.shape.len()).at(line)),
    }
    let allocator_overhead = 2 * size_of::<usize>();
    let indices_bytes = dimension * size_of::<i64>() + allocator_overhead;
    let sorting_bytes = size_of::<Cell>();
    let cell_bytes = size_of::<Cell>() + indices_bytes + sorting_bytes;
    room.hold(row_lines.len() * cell_bytes).map_err(|cause| cause.at(line))?;
    let cells = rows.values.chunks(width).zip(row_lines).map(|(row, line)| Cell::new(row, line));
    let mut table = fill_box(cells.collect::<Result<_, _>>()?)?;
    table.description += &rows.skipped.to_string();
    Ok(table)
}

struct Cell {
    indices: Vec<i64>,
    value: Number,
    line: u64,
}

impl Cell {
    fn new(row: &[Number], line: u64) -> Result<Self, Error> {
        let index = |number: &Number| {
            let bad = || Cause::BadIndex(excerpt(number.to_string().as_bytes())).at(line);
            as_index(number).ok_or_else(bad)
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
    let mut least = cells[0].indices.clone();
    let mut most = cells[0].indices.clone();
    for (axis, &index) in cells.iter().flat_map(|cell| cell.indices.iter().enumerate()) {
        least[axis] = least[axis].min(index);
        most[axis] = most[axis].max(index);
    }
    let mut due = least.clone();
    let mut values = Vec::with_capacity(cells.len());
    for cell in cells {
        if cell.indices != due {
            break;
        }
        values.push(cell.value);
        let Some(axis) = (0..due.len()).rfind(|&axis| due[axis] < most[axis]) else {
            let shape = least.iter().zip(&most).map(|(least, most)| (most - least + 1) as usize);
            let shape: Vec<_> = shape.collect();
            let description =
                format!("read {}, from rows of indices and a value", extent(&shape, &least));
            return Ok(Table { shape, values, description, possible_labels: None });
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
