//! An [`Outline`] under the drawing.

use std::fmt::Write;

use itertools::Itertools;
use planopt_kernel::exact::Grid;

use super::Picture;
use super::style::Style;
use planopt_tables::geography::Outline;

const LAND: Style<'_> = Style::filled("#ecece4", 1.0).outlined("#b4b9b4", 0.6);
const LINE: Style<'_> = Style::line("#b4b9b4", 0.8);

/// The frame reaches this many pixels beyond the drawing.
const BLEED: f64 = 14.0;

impl Picture {
    /// Draws an outline whose coordinates are in the units of `grid`, cut off at the frame.
    pub fn backdrop(&mut self, outline: &Outline, grid: Grid) {
        self.outline(outline, grid, [LAND, LINE], "frame");
    }

    /// The same in another `style`, which for lines is its outline alone.
    pub fn overlay(&mut self, outline: &Outline, grid: Grid, style: Style<'_>) {
        self.outline(outline, grid, [style, style.unfilled()], "overlay");
    }

    fn outline(
        &mut self,
        outline: &Outline,
        grid: Grid,
        [filled, unfilled]: [Style<'_>; 2],
        id: &str,
    ) {
        let (origin, scale) = (
            [self.origin.x, self.origin.y].map(|c| grid.decimal(c).to_f64()),
            self.scale / grid.step(),
        );
        let most = self.size.map(|side| side + 2.0 * BLEED);
        let path = |line: &Vec<[f64; 2]>, end: &str| {
            let pixels = line
                .iter()
                .map(|[x, y]| [(x - origin[0]) * scale, (origin[1] - y) * scale])
                .collect_vec();
            let reaches = |axis: usize| {
                pixels.iter().any(|p| p[axis] > -BLEED)
                    && pixels.iter().any(|p| p[axis] < most[axis])
            };
            let points = pixels.iter().map(|[x, y]| format!("{x:.1} {y:.1}")).dedup();
            if reaches(0) && reaches(1) {
                format!("M{}{end}", points.format("L"))
            } else {
                String::new()
            }
        };
        let polygons = outline
            .polygons()
            .iter()
            .map(|rings| rings.iter().map(|ring| path(ring, "Z")).join(""));
        let polygons = polygons.filter(|data| !data.is_empty()).collect_vec();
        let lines = outline
            .lines()
            .iter()
            .map(|line| path(line, ""))
            .filter(|data| !data.is_empty())
            .collect_vec();
        if polygons.is_empty() && lines.is_empty() {
            return;
        }
        let [width, height] = most;
        let _ = writeln!(
            self.body,
            r#"<clipPath id="{id}"><rect x="-{BLEED}" y="-{BLEED}" width="{width:.1}" height="{height:.1}"/></clipPath><g clip-path="url(#{id})" fill-rule="evenodd">"#
        );
        for (paths, style) in [(polygons, filled), (lines, unfilled)] {
            self.group(paths, style, |_, data| format!(r#"<path d="{data}"/>"#));
        }
        self.body.push_str("</g>\n");
    }
}
