//! A map whose points are markers. It is searched and checked by `planopt_placement`, and this module
//! translates to and from that.

mod scene;

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Disk, Point};
use planopt_kernel::search::{Budget, Incumbent};
use planopt_placement::{self as placement, Effort, Finding, Page, Placed, STEPS, Spacing};

use crate::input::{MapInput, Markers};
use crate::instance::Layout;
use crate::methods::no_room;
use crate::{Instance, Label, LabelModel, Leader, Solution, Violation};

pub struct Sheet {
    page: Page,
    pub lattice: Lattice,
    /// The points that want a label, and then the others that are drawn.
    pub markers: Vec<Disk>,
    pub are_symbols: bool,
    pub spacing: Spacing,
}

/// The steps of a page, as a grid of the map. Positions on it are therefore short decimals.
#[derive(Clone, Copy)]
pub struct Lattice {
    pub grid: Grid,
    /// Where the page has its origin.
    origin: Point,
}

impl Sheet {
    /// The `markers` have their lengths in a `unit` that is so long on the map, where the median label has this
    /// `height`.
    pub fn new(
        instance: &Instance,
        map: &MapInput,
        markers: &Markers,
        unit: f64,
        height: f64,
        model: LabelModel,
    ) -> Result<Self, InstanceError> {
        let Layout::Boxes(boxes) = &instance.layout else {
            return Err(InstanceError::new("a conflict graph has no markers"));
        };
        let lattice = Lattice::fit(boxes, &map.unnamed, height)?;
        let scene = scene::of(boxes, &instance.worth, map, markers, lattice, unit, model);
        let disk = |marker: &placement::Marker| Disk {
            center: lattice.point(marker.center),
            radius: (marker.radius * STEPS).round() as i128,
        };
        Ok(Self {
            page: Page::new(&scene)?,
            lattice,
            markers: scene.markers.iter().map(disk).collect(),
            are_symbols: markers.are_symbols,
            spacing: scene.style,
        })
    }

    pub fn search(&self, instance: &Instance, budget: &Budget, incumbent: &Incumbent<Solution>) {
        // The page's weights are the instance's whole units.
        let value = |weight: f64| instance.value(weight as i64);
        self.page.search(Effort::Full, budget, &mut |finding| match finding {
            Finding::Labels { labels, weight } => {
                incumbent.prefer(self.solution(&labels), value(weight));
            }
            Finding::Bound(weight) => incumbent.tighten(value(weight)),
            Finding::Impossible(required) => incumbent.refute(no_room(required)),
            Finding::Phase(phase) => incumbent.enter_phase(phase),
        });
        if !budget.is_spent() {
            incumbent.give_up("the search has long found no room for all required labels");
        }
    }

    /// Checks a solution, and returns its value.
    pub fn verify(&self, instance: &Instance, solution: &Solution) -> Result<f64, Violation> {
        let weight = self.page.check(&self.placed(solution)?)?;
        Ok(instance.value(weight as i64))
    }

    /// The labels of a solution, on the page.
    pub fn placed(&self, solution: &Solution) -> Result<Vec<Option<Placed>>, Violation> {
        let place = |(point, label): (usize, &Option<Label>)| {
            let leader = solution.leaders.get(point).copied().flatten();
            let corner = match *label {
                None if leader.is_some() => return Err(Violation::Leader(point)),
                None => return Ok(None),
                Some(Label::Box { x, y }) => self.lattice.exactly([x, y]),
                Some(Label::Position(_)) => None,
            };
            let [left, bottom] = corner.ok_or(Violation::Misplaced(point))?;
            let [width, height] = self.page.size(point);
            let ends = |Leader { x1, y1, x2, y2 }| {
                Some([self.lattice.exactly([x1, y1])?, self.lattice.exactly([x2, y2])?])
            };
            Ok(Some(Placed {
                bounds: [left, bottom, left + width, bottom + height],
                leader: leader.map(|own| ends(own).ok_or(Violation::Leader(point))).transpose()?,
            }))
        };
        solution.labels.iter().enumerate().map(place).try_collect()
    }

    fn solution(&self, labels: &[Option<Placed>]) -> Solution {
        let label = |placed: Placed| {
            let [x, y] = self.lattice.decimals([placed.bounds[0], placed.bounds[1]]);
            Label::Box { x, y }
        };
        let leader = |placed: &Option<Placed>| {
            let [[x1, y1], [x2, y2]] =
                placed.as_ref()?.leader?.map(|end| self.lattice.decimals(end));
            Some(Leader { x1, y1, x2, y2 })
        };
        Solution {
            labels: labels.iter().map(|placed| placed.map(label)).collect(),
            scale: None,
            leaders: labels.iter().filter(|_| self.spacing.leaders).map(leader).collect(),
        }
    }
}

impl Lattice {
    /// A position of the page on the grid.
    pub fn point(self, position: [f64; 2]) -> Point {
        let [x, y] = position.map(|at| (at * STEPS).round() as i128);
        Point::new(self.origin.x + x, self.origin.y + y)
    }

    fn decimals(self, position: [f64; 2]) -> [Decimal; 2] {
        let Point { x, y } = self.point(position);
        [x, y].map(|steps| self.grid.decimal(steps))
    }

    /// A position of the map on the page, unless it lies between two steps.
    fn exactly(self, [x, y]: [Decimal; 2]) -> Option<[f64; 2]> {
        let across = self.grid.steps(x)?.checked_sub(self.origin.x)?;
        let up = self.grid.steps(y)?.checked_sub(self.origin.y)?;
        Some([across, up].map(|steps| steps as f64 / STEPS))
    }
}

impl From<placement::Violation> for Violation {
    fn from(violation: placement::Violation) -> Self {
        use placement::Violation as Theirs;
        match violation {
            Theirs::Count { found, expected } => Self::Count { found, expected },
            Theirs::Misplaced(point) => Self::Misplaced(point),
            Theirs::Unlabelled(point) => Self::Unlabelled(point),
            Theirs::Overlap(a, b) => Self::Overlap(a, b),
            Theirs::OutsideFrame(point) => Self::OutsideFrame(point),
            Theirs::Obstructed(point) => Self::Obstructed(point),
            Theirs::Ambiguous(point) => Self::Ambiguous(point),
            Theirs::Leader(point) => Self::Leader(point),
            Theirs::LeaderOnLabel(a, b) => Self::LeaderOnLabel(a, b),
            Theirs::LeadersMeet(a, b) => Self::LeadersMeet(a, b),
        }
    }
}
