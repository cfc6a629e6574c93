//! Text that is measured and drawn from a font's own outlines, so that it fits its box in any viewer.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;

use planopt_kernel::geometry::Rectangle;
use rustybuzz::ttf_parser::{GlyphId, OutlineBuilder};
use rustybuzz::{Direction, Face, GlyphBuffer, UnicodeBuffer};
use unicode_bidi::ParagraphBidiInfo;

use super::Picture;
use super::page::escaped;
use planopt_tables::input::InputError;

/// A TrueType or OpenType font.
pub struct Font(Vec<u8>);

/// One line of shaped text. Its lengths are in ems.
pub struct Lettering {
    text: String,
    /// Each glyph and its origin, from the lower left corner of the box.
    glyphs: Vec<(u16, [f64; 2])>,
    /// The width and the height of a box that holds the line and all its ink.
    pub size: [f64; 2],
    /// Whether the font has a glyph for every character.
    pub is_complete: bool,
}

impl Font {
    /// The font in a file, or without one the built-in DejaVu Sans.
    ///
    /// # Errors
    /// If the file cannot be read as a font.
    pub fn read(path: Option<&Path>) -> Result<Self, InputError> {
        let Some(path) = path else { return Ok(Self(dejavu::sans::regular().to_vec())) };
        let error = |cause: String| InputError::new(&path.display().to_string(), cause);
        let data = std::fs::read(path)
            .map_err(|cause| error(format!("cannot read the font: {}", cause.kind())))?;
        match Face::from_slice(&data, 0) {
            Some(face)
                if face.tables().glyf.is_some()
                    || face.tables().cff.is_some()
                    || face.tables().cff2.is_some() =>
            {
                Ok(Self(data))
            }
            _ => Err(error("this is not a TrueType or OpenType font with outlines".into())),
        }
    }

    /// Shapes each text, with kerning, ligatures and joined scripts, in the order of the Unicode
    /// bidirectional algorithm.
    pub fn shape(&self, texts: &[String]) -> Vec<Lettering> {
        let face = self.face();
        texts.iter().map(|text| Lettering::new(&face, text, runs(&face, text))).collect()
    }

    /// The size that a text has if all of it runs in one direction, which is how the first revision of
    /// the rules of reading measured it.
    pub fn size_in_one_direction(&self, text: &str) -> [f64; 2] {
        let face = self.face();
        Lettering::new(&face, text, vec![run(&face, text, None)]).size
    }

    fn face(&self) -> Face<'_> {
        Face::from_slice(&self.0, 0).expect("the font was checked when it was read")
    }
}

/// The stretches of a text that each have one direction, shaped, from left to right.
fn runs(face: &Face<'_>, text: &str) -> Vec<GlyphBuffer> {
    if text.is_ascii() {
        return vec![run(face, text, None)];
    }
    let text = text.replace(char::is_control, " ");
    let paragraph = ParagraphBidiInfo::new(&text, None);
    let (levels, ranges) = paragraph.visual_runs(0..text.len());
    let shape = |range: std::ops::Range<usize>| {
        let direction = if levels[range.start].is_rtl() {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        };
        run(face, &text[range], Some(direction))
    };
    ranges.into_iter().map(shape).collect()
}

fn run(face: &Face<'_>, text: &str, direction: Option<Direction>) -> GlyphBuffer {
    let mut buffer = UnicodeBuffer::new();
    buffer.push_str(&text.replace(char::is_control, " "));
    direction.into_iter().for_each(|direction| buffer.set_direction(direction));
    rustybuzz::shape(face, &[], buffer)
}

impl Lettering {
    fn new(face: &Face<'_>, text: &str, runs: Vec<GlyphBuffer>) -> Self {
        let (mut pen, mut glyphs) = (0, Vec::new());
        let (mut least, mut most) = ([0, face.descender().into()], [1, face.ascender().into()]);
        for (info, position) in
            runs.iter().flat_map(|run| run.glyph_infos().iter().zip(run.glyph_positions()))
        {
            let (glyph, origin) =
                (info.glyph_id as u16, [pen + position.x_offset, position.y_offset]);
            if let Some(ink) = face.glyph_bounding_box(GlyphId(glyph)) {
                for (axis, (low, high)) in
                    [(ink.x_min, ink.x_max), (ink.y_min, ink.y_max)].into_iter().enumerate()
                {
                    least[axis] = (origin[axis] + i32::from(low)).min(least[axis]);
                    most[axis] = (origin[axis] + i32::from(high)).max(most[axis]);
                }
            }
            glyphs.push((glyph, origin));
            pen += position.x_advance;
        }
        most[0] = most[0].max(pen);
        let in_ems = |point: [i32; 2]| {
            [0, 1].map(|axis| f64::from(point[axis] - least[axis]) / f64::from(face.units_per_em()))
        };
        Self {
            text: text.to_owned(),
            is_complete: glyphs.iter().all(|glyph| glyph.0 != 0),
            glyphs: glyphs.into_iter().map(|(glyph, origin)| (glyph, in_ems(origin))).collect(),
            size: in_ems(most),
        }
    }
}

impl Picture {
    /// Draws each line in the middle of its box, as large as fits.
    pub fn letterings<'a>(
        &mut self,
        font: &Font,
        lines: impl IntoIterator<Item = (Rectangle, &'a Lettering)>,
        color: &str,
    ) {
        let face = font.face();
        let (units, mut used) = (f64::from(face.units_per_em()), BTreeSet::new());
        let mut groups = String::new();
        for (Rectangle { min, max }, line) in
            lines.into_iter().filter(|(_, line)| !line.glyphs.is_empty())
        {
            let ([left, bottom], [width, height]) =
                (self.place(min), max.offset_from(min).map(|side| side * self.scale));
            let em = (width / line.size[0]).min(height / line.size[1]);
            let (x, y) = (
                left + (width - em * line.size[0]) / 2.0,
                bottom - (height - em * line.size[1]) / 2.0,
            );
            let _ = write!(
                groups,
                r#"<g transform="matrix({0:.7} 0 0 -{0:.7} {x:.2} {y:.2})"><title>{1}</title>"#,
                em / units,
                escaped(&line.text)
            );
            for &(glyph, [x, y]) in &line.glyphs {
                used.insert(glyph);
                let _ = write!(
                    groups,
                    r##"<use href="#g{glyph}" x="{:.0}" y="{:.0}"/>"##,
                    x * units,
                    y * units
                );
            }
            groups.push_str("</g>\n");
        }
        if used.is_empty() {
            return;
        }
        self.body.push_str("<defs>\n");
        for glyph in used {
            let mut path = PathData(String::new());
            face.outline_glyph(GlyphId(glyph), &mut path);
            let _ = writeln!(self.body, r#"<path id="g{glyph}" d="{}"/>"#, path.0);
        }
        let _ = writeln!(self.body, "</defs>\n<g fill=\"{color}\">\n{groups}</g>");
    }
}

struct PathData(String);

impl OutlineBuilder for PathData {
    fn move_to(&mut self, x: f32, y: f32) {
        let _ = write!(self.0, "M{x} {y}");
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let _ = write!(self.0, "L{x} {y}");
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let _ = write!(self.0, "Q{x1} {y1} {x} {y}");
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let _ = write!(self.0, "C{x1} {y1} {x2} {y2} {x} {y}");
    }

    fn close(&mut self) {
        self.0.push('Z');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_and_latin_words_keep_their_order_in_hebrew_and_arabic() {
        let font = Font::read(None).unwrap();
        let face = font.face();
        // What is seen from left to right, with ? for an Arabic letter in a joined form.
        for (text, seen) in [
            ("כביש 443", "443 שיבכ"),
            ("Haifa (חיפה)", "Haifa (הפיח)"),
            ("אב 10 (גד)", "(דג) 10 בא"),
            ("حي Cairo", "Cairo ??"),
            ("حي ١٢٣", "١٢٣ ??"),
        ] {
            let glyphs = &font.shape(&[text.to_owned()])[0].glyphs;
            assert_eq!(glyphs.len(), seen.chars().count(), "{text}");
            for (glyph, letter) in glyphs.iter().zip(seen.chars()).filter(|pair| pair.1 != '?') {
                assert_eq!(Some(GlyphId(glyph.0)), face.glyph_index(letter), "{text}: {letter}");
            }
        }
    }

    #[test]
    fn measures_by_the_font() {
        let texts = ["iii", "WWW", "AV", "A", "V", "é", "e\u{301}", "Αθήνα Київ القاهرة", "東京"]
            .map(String::from);
        let lines = Font::read(None).unwrap().shape(&texts);
        let width = |index: usize| lines[index].size[0];
        assert!(3.0 * width(0) < width(1), "letters have their own widths");
        assert!(width(2) < width(3) + width(4) - 0.01, "pairs are kerned");
        assert_eq!(width(5), width(6), "a combining accent takes no room");
        assert_eq!([lines[7].is_complete, lines[8].is_complete], [true, false]);
    }
}
