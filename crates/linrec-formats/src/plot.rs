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

type Point = (f64, f64);
type Drawn = Result<(), Box<dyn std::error::Error + Send + Sync>>;

/// An SVG image, from the recurrence's first terms and its growth.
pub fn plot(
    recurrence: &Recurrence,
    terms: &[Number],
    growth: &Growth,
) -> Result<String, Box<dyn std::error::Error + Send + Sync>> {
    let (first, index) = match recurrence.offset() {
        offset if offset.abs() < FAR_OFFSET => (offset as f64, "n".to_owned()),
        offset if offset < 0 => (0.0, format!("n + {}", -offset)),
        offset => (0.0, format!("n − {offset}")),
    };
    let sizes = |numbers: &[Number], first: f64| -> Vec<(Point, bool)> {
        let size = |(place, number): (usize, &Number)| {
            let value = number.to_rational();
            (!number.is_zero()).then(|| {
                (
                    (first + place as f64, log10(value.numer()) - log10(value.denom())),
                    value.is_negative(),
                )
            })
        };
        numbers.iter().enumerate().filter_map(size).collect()
    };
    let points =
        |sizes: &[(Point, bool)]| sizes.iter().map(|&(point, _)| point).collect::<Vec<_>>();
    let term_sizes = sizes(terms, first);
    let ratio = |pair: &[(Point, bool)]| {
        let (((n, before), negative), ((next, after), next_negative)) = (pair[0], pair[1]);
        let ratio = 10f64.powf(after - before) * if negative == next_negative { 1.0 } else { -1.0 };
        (next == n + 1.0 && ratio.abs() < 1e300).then_some((n, ratio))
    };
    let ratios: Vec<Point> = term_sizes.windows(2).filter_map(ratio).collect();
    let (limit, ratio_title) = match growth {
        Growth::Dominant { root, .. } => (
            root.parse().ok().filter(|root: &f64| root.abs() < 1e300),
            format!("Ratios of neighbours, which approach λ = {root}"),
        ),
        _ => (None, "Ratios of neighbours: no single dominant root was found".to_owned()),
    };

    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    page.fill(&WHITE)?;
    let panels = page.split_evenly((3, 1));
    panel(&panels[0], ["Growth of the terms", &index, "log10 |a(n)|"], &points(&term_sizes), None)?;
    panel(&panels[1], [&ratio_title, &index, "a(n+1) / a(n)"], &ratios, limit)?;
    let title = format!("Sizes of the {} coefficients", recurrence.order());
    panel(
        &panels[2],
        [&title, "j", "log10 |c(j)|"],
        &points(&sizes(recurrence.coefficients(), 1.0)),
        None,
    )?;
    page.present()?;
    drop((panels, page));
    Ok(svg)
}

fn panel(
    area: &DrawingArea<SVGBackend<'_>, Shift>,
    [title, x_name, y_name]: [&str; 3],
    points: &[Point],
    level: Option<f64>,
) -> Drawn {
    // Early ratios can be wild, so the view around a limit follows the later ones.
    let shown = &points[if level.is_some() { points.len() / 10 } else { 0 }..];
    let (xs, ys) = (
        span(points.iter().map(|point| point.0)),
        span(shown.iter().map(|point| point.1).chain(level)),
    );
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
    let radius = if points.len() > 300 { 1 } else { 3 };
    chart.draw_series(
        points
            .iter()
            .filter(|point| ys.contains(&point.1))
            .map(|&point| Circle::new(point, radius, INK.filled())),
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
