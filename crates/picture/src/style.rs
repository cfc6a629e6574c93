//! The look that all pictures share.

use std::fmt;

use planopt_kernel::geometry::Color;

/// The background. It is opaque, so that a picture reads the same on a dark page.
pub const PAPER: &str = "#fdfcf8";
/// Outlines, points and titles.
pub const INK: &str = "#22303c";
/// What is present but not part of the solution.
pub const GREY: &str = "#8b959e";
/// Okabe and Ito's blue. The palette stays distinct under the common kinds of colour blindness.
pub const BLUE: &str = "#0072b2";
/// Okabe and Ito's vermilion.
pub const RED: &str = "#d55e00";
/// Okabe and Ito's palette without black, most distinct first.
pub const PALETTE: [&str; 7] = [BLUE, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", RED, "#f0e442"];

/// The paint of one class of a two-coloured point set.
pub fn paint(color: Color) -> &'static str {
    match color {
        Color::Red => RED,
        Color::Blue => BLUE,
    }
}

/// How shapes are filled and outlined. Widths are in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style<'a> {
    fill: Option<(&'a str, f64)>,
    stroke: Option<(&'a str, f64)>,
}

impl<'a> Style<'a> {
    /// Filled with a CSS colour, without an outline.
    pub const fn filled(color: &'a str, opacity: f64) -> Self {
        Self { fill: Some((color, opacity)), stroke: None }
    }

    /// Outlined, and not filled.
    pub const fn line(color: &'a str, width: f64) -> Self {
        Self { fill: None, stroke: Some((color, width)) }
    }

    pub(crate) const fn unfilled(self) -> Self {
        Self { fill: None, ..self }
    }

    /// The same fill with an outline.
    pub const fn outlined(self, color: &'a str, width: f64) -> Self {
        Self { stroke: Some((color, width)), ..self }
    }
}

/// The SVG attributes.
impl fmt::Display for Style<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fill {
            None => write!(f, r#"fill="none""#)?,
            Some((color, 1.0)) => write!(f, r#"fill="{color}""#)?,
            Some((color, opacity)) => write!(f, r#"fill="{color}" fill-opacity="{opacity}""#)?,
        }
        match self.stroke {
            None => Ok(()),
            Some((color, width)) => write!(f, r#" stroke="{color}" stroke-width="{width:.2}""#),
        }
    }
}
