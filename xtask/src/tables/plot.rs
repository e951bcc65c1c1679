//! Draws time against order on logarithmic axes, a panel for each family, as SVG.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::cell::{Cell, METHODS};
use super::report::{Line, Report, Table};
use crate::paper::{self, Figure};

const WIDTH: u32 = 960;
const PANEL_HEIGHT: u32 = 360;
const LEGEND_HEIGHT: u32 = 70;
const FONT: (&str, u32) = ("sans-serif", 17);

/// The paper's orders run from 17 to 2785.
const ORDERS: Range<f64> = 10.0..4000.0;

/// One for each of [`METHODS`], and distinct to colour-blind readers.
const COLOURS: [RGBColor; METHODS.len()] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115)];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// An order and a time.
type Point = (f64, f64);

/// What a panel shows of one method.
#[derive(Default)]
struct Curves {
    solved: Vec<Point>,
    killed: Vec<Point>,
    paper: Vec<Point>,
}

impl Curves {
    fn new(lines: &[Line], method: usize) -> Self {
        let mut curves = Self::default();
        for line in lines {
            let order = line.order as f64;
            match line.cells[method] {
                Cell::Solved(cost) => curves.solved.push((order, cost.seconds)),
                Cell::Killed { seconds } => curves.killed.push((order, seconds)),
                Cell::Failed => {}
            }
            // The paper's 0.0 has no place on a logarithmic axis.
            if let Some(column) = paper_column(method)
                && let Figure::Seconds(seconds) = line.row.figures[column]
                && seconds > 0.0
            {
                curves.paper.push((order, seconds));
            }
        }
        curves
    }
}

fn paper_column(method: usize) -> Option<usize> {
    paper::PROGRAMS.iter().position(|&program| program == METHODS[method].title)
}

/// The text of the file.
pub fn render(report: &Report) -> Result<String> {
    let panel_count = report.tables().count();
    let rows = panel_count.div_ceil(2);
    let columns = panel_count.min(2);
    let mut text = String::new();
    {
        let size = (WIDTH, LEGEND_HEIGHT + PANEL_HEIGHT * rows as u32);
        let root = SVGBackend::with_string(&mut text, size).into_drawing_area();
        root.fill(&WHITE)?;
        let (top, panels) = root.split_vertically(LEGEND_HEIGHT);
        draw_legend(&top)?;
        let times = time_range(&report.lines);
        for (area, Table { family, lines }) in
            panels.split_evenly((rows, columns)).iter().zip(report.tables())
        {
            draw_panel(area, family, lines, times.clone())?;
        }
        root.present()?;
    }
    Ok(text)
}

/// Times that hold every point with room to spare, so that all panels share an axis.
fn time_range(lines: &[Line]) -> Range<f64> {
    let curves = (0..METHODS.len()).map(|method| Curves::new(lines, method));
    let points = curves.flat_map(|curves| [curves.solved, curves.killed, curves.paper].concat());
    // At least one decade, so that the axis has labels.
    let mut least = 0.1_f64;
    let mut most = 1.0_f64;
    for (_, time) in points {
        least = least.min(time);
        most = most.max(time);
    }
    least / 2.0..most * 2.0
}

fn draw_panel(area: &Area, family: &str, lines: &[Line], times: Range<f64>) -> Result<()> {
    let mut chart = ChartBuilder::on(area)
        .caption(format!("{family}:m"), (FONT.0, 22))
        .margin(12)
        .x_label_area_size(44)
        .y_label_area_size(70)
        .build_cartesian_2d(ORDERS.log_scale(), times.log_scale())?;
    let plain = |value: &f64| ((value * 1e6).round() / 1e6).to_string();
    chart
        .configure_mesh()
        .x_desc("order")
        .y_desc("seconds")
        .x_label_formatter(&plain)
        .y_label_formatter(&plain)
        .label_style(FONT)
        .max_light_lines(0)
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .draw()?;
    for (method, colour) in COLOURS.into_iter().enumerate() {
        let Curves { solved, killed, paper } = Curves::new(lines, method);
        chart.draw_series(paper.iter().map(|&point| Circle::new(point, 3, colour)))?;
        chart.draw_series(DashedLineSeries::new(paper, 5, 4, colour.into()))?;
        chart
            .draw_series(LineSeries::new(solved, colour.filled().stroke_width(2)).point_size(3))?;
        chart.draw_series(
            killed.iter().map(|&point| Cross::new(point, 5, colour.stroke_width(2))),
        )?;
    }
    Ok(())
}

fn draw_legend(area: &Area) -> Result<()> {
    let place = |column: usize, row: i32| (50 + 320 * column as i32, 22 + 26 * row);
    let label =
        |text: String, (x, y): (i32, i32)| area.draw(&Text::new(text, (x + 44, y - 6), FONT));
    for (method, colour) in COLOURS.into_iter().enumerate() {
        let title = METHODS[method].title;
        let (x, y) = place(method, 0);
        area.draw(&PathElement::new([(x, y), (x + 34, y)], colour.stroke_width(2)))?;
        area.draw(&Circle::new((x + 17, y), 3, colour.filled()))?;
        label(format!("{title}, here"), (x, y))?;
        if paper_column(method).is_some() {
            let (x, y) = place(method, 1);
            area.draw(&plotters::element::DashedPathElement::new(
                [(x, y), (x + 34, y)],
                5,
                4,
                colour,
            ))?;
            area.draw(&Circle::new((x + 17, y), 3, colour))?;
            label(format!("{title}, the paper's, on its machine"), (x, y))?;
        }
    }
    let (x, y) = place(METHODS.len() - 1, 1);
    area.draw(&Cross::new((x + 17, y), 5, BLACK.stroke_width(2)))?;
    Ok(label("killed at the time limit".into(), (x, y))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_times_are_plotted() {
        let report = Report::example();
        let dixon = Curves::new(&report.lines, 0);
        assert_eq!(dixon.solved, [(18.0, 0.25)]);
        assert_eq!(dixon.killed, [(2785.0, 60.0)]);
        assert_eq!(dixon.paper, [(2785.0, 1849.4)]);
        assert_eq!(time_range(&report.lines), 0.05..3698.8);
        let text = render(&report).unwrap();
        assert!(text.contains("grid:m") && text.contains("torus:m") && !text.contains("kings:m"));
    }
}
