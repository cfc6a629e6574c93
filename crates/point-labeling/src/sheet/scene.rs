//! From a map to the scene of `planopt_placement`.

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::Point;
use planopt_placement::{LIMIT, Marker, Request, STEPS, Scene};
use planopt_tables::geography::{Line, longer_side};

use super::Lattice;
use crate::input::{MapInput, Markers};
use crate::instance::{Boxes, Worth};
use crate::{LabelModel, Position};

/// The median label is between one and ten times this many steps high, unless the map is too large for that.
const STEPS_OF_HEIGHT: f64 = 1000.0;

/// With fewer, rounding would show.
const FEWEST_STEPS_OF_HEIGHT: f64 = 50.0;

/// Further from the origin, floating point no longer tells one step from the next.
const MOST_STEPS: f64 = 1e15;

impl Lattice {
    pub(super) fn fit(
        boxes: &Boxes,
        unnamed: &[[Decimal; 2]],
        height: f64,
    ) -> Result<Self, InstanceError> {
        let named = boxes.features.iter().map(|feature| feature.point);
        let points = named.chain(unnamed.iter().copied()).collect_vec();
        let first = points[0].map(Decimal::to_f64);
        let side = if points.iter().all_equal() { 0.0 } else { longer_side(&points) };
        let finest = (side / LIMIT / STEPS).max(first[0].abs().max(first[1].abs()) / MOST_STEPS);
        let exponent = (height / STEPS_OF_HEIGHT).log10().floor().max(finest.log10().floor() + 1.0);
        let (grid, _) = Grid::snap(&[[Decimal::new(1, exponent as i32)]], ["height"])?;
        if height < FEWEST_STEPS_OF_HEIGHT * grid.step() {
            return Err(InstanceError::new(
                "for markers, the labels are too small beside the extent of the map",
            ));
        }
        Ok(Self { grid, origin: Point::from(first.map(|at| (at / grid.step()).round() as i128)) })
    }

    /// A length of the map on the page.
    fn length(self, length: f64) -> f64 {
        length / self.grid.step() / STEPS
    }

    fn position(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [(x, self.origin.x), (y, self.origin.y)]
            .map(|(at, origin)| self.length(at) - origin as f64 / STEPS)
    }

    fn line(self, line: &Line) -> Line {
        line.iter().map(|&corner| self.position(corner)).collect()
    }

    /// The corners of `[left, bottom, right, top]`, counter-clockwise from the lower left.
    fn ring(self, sides: [Decimal; 4]) -> Line {
        let [left, bottom, right, top] = sides.map(Decimal::to_f64);
        self.line(&vec![[left, bottom], [right, bottom], [right, top], [left, top]])
    }
}

pub fn of(
    boxes: &Boxes,
    worth: &[Worth],
    map: &MapInput,
    markers: &Markers,
    lattice: Lattice,
    unit: f64,
    usual_model: LabelModel,
) -> Scene {
    let style = markers.spacing.scaled(lattice.length(unit));
    let named = boxes.features.iter().map(|feature| &feature.point);
    let drawn = named.chain(map.unnamed.iter().filter(|_| !style.hides_unlabelled));
    let marker = |(point, radius): (&[Decimal; 2], &f64)| Marker {
        center: lattice.position(point.map(Decimal::to_f64)),
        radius: lattice.length(radius * unit),
    };
    let request = |row: usize| {
        let feature = &boxes.features[row];
        let model = feature.model.unwrap_or(usual_model);
        let positions = Position::ALL.into_iter().filter(|&position| model.has(position));
        let mut request = Request::new(row, feature.size.map(|side| lattice.length(side.to_f64())));
        if feature.preferred.is_some() || !boxes.rules.preferred.is_empty() {
            let ranked = positions.sorted_by_key(|&position| boxes.rank(row, model, position));
            request.sides = ranked.map(Position::direction).collect();
        } else {
            let allowed = positions.map(Position::direction).collect_vec();
            request.sides.retain(|side| allowed.contains(side));
        }
        Request {
            weight: worth[row].weight as f64,
            is_required: worth[row].is_required,
            slides: model.slides(),
            ..request
        }
    };
    // On a plot, the frame is drawn as the axes, which labels should not touch.
    let inset = if map.ground.plot.is_some() { style.clearance } else { 0.0 };
    let frame = boxes.rules.frame.map(|sides| {
        let ring = lattice.ring(sides);
        let [[left, bottom], [right, top]] = [ring[0], ring[2]];
        let inset = inset.min((right - left).min(top - bottom) / 2.0);
        [left + inset, bottom + inset, right - inset, top - inset].map(|at| at.clamp(-LIMIT, LIMIT))
    });
    let shapes = map.obstacles.shapes.iter();
    let polygons = shapes.clone().flat_map(|shapes| shapes.polygons());
    let polygons = polygons.map(|rings| rings.iter().map(|ring| lattice.line(ring)).collect());
    let rectangles = map.obstacles.boxes.iter().map(|&sides| vec![lattice.ring(sides)]);
    Scene {
        markers: drawn.zip(&markers.radii).map(marker).collect(),
        requests: (0..worth.len()).map(request).collect(),
        lines: shapes.flat_map(|shapes| shapes.lines()).map(|line| lattice.line(line)).collect(),
        polygons: polygons.chain(rectangles).collect(),
        frame,
        style,
    }
}
