//! A picture of a recurrence: its terms, their ratios, and its coefficients.

use std::ops::Range;

use linrec::{BigInt, Growth, Number, Recurrence};
use num_traits::{Signed, ToPrimitive};
use plotters::coord::Shift;
use plotters::prelude::*;

const SIZE: (u32, u32) = (900, 900);
const INK: RGBColor = RGBColor(31, 100, 170);
const ACCENT: RGBColor = RGBColor(200, 70, 30);
/// From here on the axis counts from the offset, since whole indices would crowd their labels.
const FAR_OFFSET: i64 = 100_000;

/// Larger values would overflow when the axis is laid out.
const LARGEST_PLOTTED: f64 = 1e300;
/// More points than this are drawn small, so that they stay apart.
const MANY_POINTS: usize = 300;

type DrawingError = Box<dyn std::error::Error + Send + Sync>;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

/// A number other than zero, of any size.
struct Magnitude {
    index: f64,
    log10: f64,
    is_negative: bool,
}

/// One of the picture's charts.
struct Panel<'a> {
    title: &'a str,
    x_name: &'a str,
    y_name: &'a str,
    points: Vec<Point>,
    /// The limit of the points, which is drawn as a line.
    level: Option<f64>,
}

/// An SVG image, from the recurrence's first terms and its growth.
pub fn plot(
    recurrence: &Recurrence,
    terms: &[Number],
    growth: &Growth,
) -> Result<String, DrawingError> {
    let (first, index) = match recurrence.offset() {
        offset if offset.abs() < FAR_OFFSET => (offset as f64, "n".to_owned()),
        offset if offset < 0 => (0.0, format!("n + {}", -offset)),
        offset => (0.0, format!("n − {offset}")),
    };
    let term_sizes = magnitudes(terms, first);
    let root = match growth {
        Growth::Dominant { root, .. } => Some(root),
        _ => None,
    };
    let ratio_title = match root {
        Some(root) => format!("Ratios of neighbours, which approach λ = {root}"),
        None => "Ratios of neighbours: no single dominant root was found".to_owned(),
    };
    let limit: Option<f64> = root.and_then(|root| root.parse().ok());
    let panels = [
        Panel {
            title: "Growth of the terms",
            x_name: &index,
            y_name: "log10 |a(n)|",
            points: logarithms(&term_sizes),
            level: None,
        },
        Panel {
            title: &ratio_title,
            x_name: &index,
            y_name: "a(n+1) / a(n)",
            points: term_sizes.windows(2).filter_map(|pair| ratio(&pair[0], &pair[1])).collect(),
            level: limit.filter(|limit| limit.abs() < LARGEST_PLOTTED),
        },
        Panel {
            title: &format!("Sizes of the {} coefficients", recurrence.order()),
            x_name: "j",
            y_name: "log10 |c(j)|",
            points: logarithms(&magnitudes(recurrence.coefficients(), 1.0)),
            level: None,
        },
    ];

    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    page.fill(&WHITE)?;
    for (area, panel) in page.split_evenly((panels.len(), 1)).iter().zip(panels) {
        draw(area, panel)?;
    }
    page.present()?;
    drop(page);
    Ok(svg)
}

/// Those of the numbers that are not zero, with indices from `first`.
fn magnitudes(numbers: &[Number], first: f64) -> Vec<Magnitude> {
    let mut magnitudes = Vec::new();
    for (place, number) in numbers.iter().enumerate().filter(|(_, number)| !number.is_zero()) {
        let value = number.to_rational();
        magnitudes.push(Magnitude {
            index: first + place as f64,
            log10: log10(value.numer()) - log10(value.denom()),
            is_negative: value.is_negative(),
        });
    }
    magnitudes
}

fn logarithms(magnitudes: &[Magnitude]) -> Vec<Point> {
    magnitudes.iter().map(|size| Point { x: size.index, y: size.log10 }).collect()
}

/// The ratio of two terms, if they are neighbours and it can be plotted.
fn ratio(term: &Magnitude, next: &Magnitude) -> Option<Point> {
    let size = 10f64.powf(next.log10 - term.log10);
    let y = if term.is_negative == next.is_negative { size } else { -size };
    (next.index == term.index + 1.0 && size < LARGEST_PLOTTED).then_some(Point { x: term.index, y })
}

fn draw(area: &DrawingArea<SVGBackend<'_>, Shift>, panel: Panel<'_>) -> Result<(), DrawingError> {
    let Panel { title, x_name, y_name, points, level } = panel;
    // Early ratios can be wild, so the view around a limit follows the later ones.
    let shown = &points[if level.is_some() { points.len() / 10 } else { 0 }..];
    let xs = span(points.iter().map(|point| point.x));
    let ys = span(shown.iter().map(|point| point.y).chain(level));
    let mut chart = ChartBuilder::on(area)
        .caption(title, ("sans-serif", 20))
        .margin(16)
        .x_label_area_size(40)
        .y_label_area_size(80)
        .build_cartesian_2d(xs.clone(), ys.clone())?;
    let whole = |x: &f64| if x.fract() == 0.0 { format!("{x}") } else { String::new() };
    chart
        .configure_mesh()
        .x_desc(x_name)
        .y_desc(y_name)
        .x_label_formatter(&whole)
        .label_style(("sans-serif", 15))
        .max_light_lines(0)
        .draw()?;
    chart.draw_series(
        level.map(|y| PathElement::new([(xs.start, y), (xs.end, y)], ACCENT.stroke_width(2))),
    )?;
    let radius = if points.len() > MANY_POINTS { 1 } else { 3 };
    chart.draw_series(
        points
            .iter()
            .filter(|point| ys.contains(&point.y))
            .map(|point| Circle::new((point.x, point.y), radius, INK.filled())),
    )?;
    Ok(())
}

/// A range around the values, which is never empty.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        .unwrap_or_default();
    let margin = if high - low > 1e-6 * high.abs() {
        0.04 * (high - low)
    } else {
        0.5f64.max(0.04 * high.abs())
    };
    low - margin..high + margin
}

fn log10(value: &BigInt) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    (value.magnitude() >> dropped).to_f64().unwrap_or(f64::MAX).log10()
        + dropped as f64 * 2f64.log10()
}
