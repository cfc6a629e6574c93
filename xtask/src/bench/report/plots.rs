//! The three kinds of plot, as SVG.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use super::figures::rounded;

/// The colours of the tools' own pictures.
const PAPER: RGBColor = RGBColor(0xfd, 0xfc, 0xf8);
const INK: RGBColor = RGBColor(0x22, 0x30, 0x3c);
const RULE: RGBColor = RGBColor(0xe3, 0xe5, 0xe4);
const PALETTE: [RGBColor; 8] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
    INK,
    RGBColor(0x8b, 0x95, 0x9e),
];

const WIDTH: u32 = 760;
const LEGEND: u32 = 190;

pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
}

/// Each point is a time, and the count that is reached then.
pub fn proved_over_time(series: &[Series]) -> Result<String> {
    let (times, counts) = extent(series);
    lines(
        series,
        decades(times).log_scale(),
        0.0..1.05 * counts[1],
        ["seconds", "instances proved"],
    )
}

/// Each point is a size, and a time.
pub fn growth(series: &[Series]) -> Result<String> {
    let ([least, most], times) = extent(series);
    let titles = ["size", "seconds, where all were proved"];
    match most > 20.0 * least {
        true => {
            lines(series, decades([least, most]).log_scale(), decades(times).log_scale(), titles)
        }
        false => lines(series, 0.0..1.05 * most, decades(times).log_scale(), titles),
    }
}

/// One bar for each name, from 1 to its ratio.
pub fn ratios(ratios: &[(&str, f64)]) -> Result<String> {
    let range = decades(
        ratios
            .iter()
            .fold([0.5, 2.0], |[least, most], entry| [entry.1.min(least), entry.1.max(most)]),
    );
    draw(70 + 24 * ratios.len() as u32, |area| {
        let mut chart = ChartBuilder::on(area)
            .margin(14)
            .margin_right(30)
            .x_label_area_size(42)
            .y_label_area_size(270)
            .build_cartesian_2d(range.log_scale(), ratios.len() as f64..0.0)?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_y_mesh()
            .y_labels(0)
            .max_light_lines(0)
            .bold_line_style(RULE)
            .label_style(text())
            .x_label_formatter(&|x| tick(*x));
        mesh.x_desc("the peer's time over ours").draw()?;
        for (row, &(name, ratio)) in ratios.iter().enumerate() {
            let (row, color) = (row as f64, PALETTE[usize::from(ratio < 1.0)]);
            chart.draw_series([Rectangle::new(
                [(1.0, row + 0.2), (ratio, row + 0.8)],
                color.filled(),
            )])?;
            area.draw_text(name, &text(), (14, chart.backend_coord(&(1.0, row + 0.25)).1))?;
        }
        Ok(())
    })
}

fn lines<X, Y>(series: &[Series], x: X, y: Y, [across, up]: [&str; 2]) -> Result<String>
where
    X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    draw(360, |area| {
        let mut chart = ChartBuilder::on(area)
            .margin(14)
            .margin_right(LEGEND)
            .x_label_area_size(42)
            .y_label_area_size(60)
            .build_cartesian_2d(x, y)?;
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).bold_line_style(RULE).label_style(text()).x_labels(8).y_labels(6);
        mesh.x_label_formatter(&|x| tick(*x))
            .y_label_formatter(&|y| tick(*y))
            .x_desc(across)
            .y_desc(up)
            .draw()?;
        for (row, (series, color)) in (0..).zip(series.iter().zip(PALETTE.iter().cycle())) {
            chart.draw_series(LineSeries::new(
                series.points.iter().copied(),
                color.stroke_width(2),
            ))?;
            chart.draw_series(
                series.points.iter().map(|&point| Circle::new(point, 3, color.filled())),
            )?;
            let (left, top) = ((WIDTH - LEGEND) as i32 + 24, 24 + 22 * row);
            area.draw(&Circle::new((left, top + 5), 5, color.filled()))?;
            area.draw_text(&series.name, &text(), (left + 12, top))?;
        }
        Ok(())
    })
}

fn draw(
    height: u32,
    content: impl FnOnce(&DrawingArea<SVGBackend<'_>, Shift>) -> Result<()>,
) -> Result<String> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        area.fill(&PAPER)?;
        content(&area)?;
        area.present()?;
    }
    Ok(svg)
}

fn text() -> TextStyle<'static> {
    ("sans-serif", 15).into_font().color(&INK)
}

fn tick(value: f64) -> String {
    let text = rounded(value);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// The least and the greatest of each coordinate.
fn extent(series: &[Series]) -> ([f64; 2], [f64; 2]) {
    let widen = |[least, most]: [f64; 2], value: f64| [least.min(value), most.max(value)];
    let points = series.iter().flat_map(|series| &series.points);
    points
        .fold(([f64::MAX, 0.0], [f64::MAX, 0.0]), |(xs, ys), &(x, y)| (widen(xs, x), widen(ys, y)))
}

/// The powers of ten around a range.
fn decades([least, most]: [f64; 2]) -> std::ops::Range<f64> {
    10f64.powf(least.max(1e-4).log10().floor())..10f64.powf(most.max(1e-4).log10().floor() + 1.0)
}
