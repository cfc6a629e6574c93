//! The page around a drawing: title above, legend below.

use std::fmt::Write;

use super::Swatch;
use super::style::{INK, PAPER};

/// The longer side of the drawing, in pixels.
pub const FRAME: f64 = 744.0;

const MARGIN: f64 = 28.0;
const LEAST_WIDTH: f64 = 520.0;
const LINE_HEIGHT: f64 = 20.0;
const MUTED: &str = "#5a6672";

/// A generous width for a letter of the 14 pixel text, whose font the viewer chooses.
const LETTER: f64 = 7.6;

#[derive(Default)]
pub struct Legend {
    /// Nested circles, largest first, by their radius in pixels.
    pub sizes: Vec<(f64, String)>,
    pub sizes_title: String,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    /// A shape and its SVG attributes.
    pub swatch: Option<(Swatch, String)>,
    pub text: String,
}

pub fn lay_out(
    title: &str,
    subtitle: &str,
    (body, size): (&str, [f64; 2]),
    legend: &Legend,
) -> String {
    let inner = size[0].max(LEAST_WIDTH).ceil();
    let mut page = String::new();
    let mut y = MARGIN + 10.0;
    let title = escaped(title);
    let _ = writeln!(
        page,
        r#"<text x="{MARGIN}" y="{y}" font-size="18" font-weight="bold" fill="{INK}">{title}</text>"#
    );
    for line in wrapped(subtitle, (inner / LETTER) as usize) {
        y += LINE_HEIGHT;
        let _ = writeln!(
            page,
            r#"<text x="{MARGIN}" y="{y}" fill="{MUTED}">{}</text>"#,
            escaped(&line)
        );
    }

    y += MARGIN;
    let left = MARGIN + (inner - size[0]) / 2.0;
    let _ = writeln!(page, "<g transform=\"translate({left:.2} {y})\">\n{body}</g>");
    y += size[1].ceil();
    if !legend.sizes.is_empty() {
        y = nested_circles(&mut page, legend, y + MARGIN + 8.0);
    }
    let legend = &legend.entries;
    y += if legend.is_empty() { 0.0 } else { MARGIN + 8.0 };

    let mut x = MARGIN;
    for Entry { swatch, text } in legend {
        let width = 38.0 + LETTER * text.chars().count() as f64;
        if x > MARGIN && x + width > MARGIN + inner + 16.0 {
            (x, y) = (MARGIN, y + LINE_HEIGHT + 2.0);
        }
        if let Some((swatch, style)) = swatch {
            let shape = match swatch {
                Swatch::Dot => format!(r#"circle cx="{:.0}" cy="{}" r="5""#, x + 8.0, y - 5.0),
                Swatch::Circle => format!(r#"circle cx="{:.0}" cy="{}" r="8""#, x + 8.0, y - 5.0),
                Swatch::Square => {
                    format!(r#"rect x="{:.0}" y="{}" width="11" height="11""#, x + 2.5, y - 10.5)
                }
            };
            let _ = writeln!(page, "<{shape} {style}/>");
        }
        let (left, text) = (if swatch.is_some() { x + 22.0 } else { x }, escaped(text));
        let _ = writeln!(page, r#"<text x="{left:.0}" y="{y}" fill="{MUTED}">{text}</text>"#);
        x += width;
    }

    let (width, height) =
        (inner + 2.0 * MARGIN, y + MARGIN - if legend.is_empty() { 0.0 } else { 6.0 });
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"'DejaVu Sans', Verdana, sans-serif\" font-size=\"14\" \
         stroke-linejoin=\"round\" stroke-linecap=\"round\">\n<title>{title}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{PAPER}\"/>\n{page}</svg>\n"
    )
}

/// Draws the circles on one foot point under a title at height `y`, and returns their lower edge.
fn nested_circles(page: &mut String, legend: &Legend, y: f64) -> f64 {
    let _ = writeln!(
        page,
        r#"<text x="{MARGIN}" y="{y}" fill="{MUTED}">{}</text>"#,
        escaped(&legend.sizes_title)
    );
    let largest = legend.sizes[0].0;
    let (middle, foot) = (MARGIN + largest, y + 16.0 + 2.0 * largest);
    let mut level = y;
    for (radius, text) in &legend.sizes {
        // A text that would run into the one above moves down, and its leader slopes.
        let (top, edge) = (foot - 2.0 * radius, middle + largest);
        level = top.max(level + 14.0);
        let _ = writeln!(
            page,
            r#"<g fill="none" stroke="{MUTED}"><circle cx="{middle:.2}" cy="{:.2}" r="{radius:.2}"/><path stroke-width="0.5" d="M{middle:.2} {top:.2}H{edge:.2}L{:.2} {level:.2}"/></g><text x="{:.2}" y="{:.2}" font-size="12" fill="{MUTED}">{}</text>"#,
            foot - radius,
            edge + 12.0,
            edge + 16.0,
            level + 4.0,
            escaped(text),
        );
    }
    foot.max(level).ceil()
}

/// Text that XML takes as text. Characters that it forbids become spaces.
pub fn escaped(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}';
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_forbidden, " ")
}

fn wrapped(text: &str, letters: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < letters => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
