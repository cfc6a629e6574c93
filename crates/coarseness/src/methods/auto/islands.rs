//! Lists the islands whose discrepancy reaches a target.
//!
//! An island's hull is a point, a segment, or a fan of triangles from its least corner. The most
//! weight that a fan can still gain depends only on its last side, so a recurrence over the sides,
//! O(n⁴) in all, prunes every fan that cannot reach the target.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::geometry::{SideTable, compare_directions};
use planopt_kernel::search::Budget;

use super::places::Places;

/// A set of places, one bit each.
pub type Island = u128;

/// No more islands are listed than this. The search would need about 2 GB for them.
const MAX_ISLANDS: usize = 30_000_000;

pub fn members(island: Island) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(island), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

/// The places strictly left of the line from `a` to `b`.
pub fn left_of(table: &SideTable<'_>, a: usize, b: usize) -> Island {
    table.left_of(a, b).iter().rfold(0, |set, &word| set << 64 | Island::from(word))
}

pub struct Geometry<'a> {
    table: SideTable<'a>,
    all: Island,
    /// The places of each weight.
    classes: Vec<(i64, Island)>,
}

impl<'a> Geometry<'a> {
    /// `None` if there are more places than an [`Island`] has bits.
    pub fn new(places: &'a Places<'_>) -> Option<Self> {
        let all =
            Island::MAX.checked_shr(Island::BITS.checked_sub(places.points().len() as u32)?)?;
        let of_weight = |weight: i64| {
            (
                weight,
                places.weights().iter().positions(|&w| w == weight).map(|place| 1 << place).sum(),
            )
        };
        let classes = places.weights().iter().copied().unique().map(of_weight).collect();
        Some(Self { table: SideTable::new(places.points())?, all, classes })
    }

    /// The islands of discrepancy at least `target ≥ 1`, unless there are too many or the budget runs
    /// out.
    pub fn islands(&self, target: i64, budget: &Budget) -> Option<Vec<Island>> {
        let points = self.table.points();
        let mut islands = Vec::new();
        for (apex, sign) in (0..points.len()).cartesian_product([1, -1]) {
            let around = (0..points.len()).filter(|&place| points[place] > points[apex]);
            let around = around
                .sorted_by(|&a, &b| compare_directions(points[apex], points[a], points[b]))
                .collect_vec();
            let fan = Fan::new(self, apex, around, sign, target);
            islands.extend((sign * self.weight(1 << apex) >= target).then_some(1 << apex));
            for second in 0..fan.around.len() {
                fan.grow(self.segment(apex, fan.around[second]), apex, second, &mut islands)
                    .continue_value()?;
            }
            if budget.is_spent() {
                return None;
            }
        }
        Some(islands)
    }

    pub fn table(&self) -> &SideTable<'a> {
        &self.table
    }

    /// The set of all places.
    pub fn all(&self) -> Island {
        self.all
    }

    /// How many more of the island's points are red than blue.
    pub fn weight(&self, island: Island) -> i64 {
        self.classes
            .iter()
            .map(|&(weight, class)| weight * i64::from((island & class).count_ones()))
            .sum()
    }

    fn segment(&self, a: usize, b: usize) -> Island {
        self.table.between(a, b).iter().chain(&[a, b]).map(|&place| 1 << place).sum()
    }

    /// The places in the closed counter-clockwise triangle.
    fn triangle(&self, a: usize, b: usize, c: usize) -> Island {
        self.all
            & !(left_of(&self.table, b, a)
                | left_of(&self.table, c, b)
                | left_of(&self.table, a, c))
    }
}

/// The fans from one apex that gain weight of one sign. Corners are positions in `around`.
struct Fan<'a> {
    geometry: &'a Geometry<'a>,
    /// The places greater than the apex, counter-clockwise.
    around: Vec<usize>,
    sign: i64,
    target: i64,
    /// For each corner, the corners that can follow, the most promising first.
    steps: Vec<Vec<Step>>,
}

struct Step {
    next: usize,
    triangle: Island,
    /// The most that this step and all further ones can add.
    potential: i64,
}

impl<'a> Fan<'a> {
    fn new(
        geometry: &'a Geometry<'a>,
        apex: usize,
        around: Vec<usize>,
        sign: i64,
        target: i64,
    ) -> Self {
        let mut steps: Vec<Vec<Step>> = around.iter().map(|_| Vec::new()).collect();
        for (last, &a) in around.iter().enumerate().rev() {
            let diagonal = geometry.segment(apex, a);
            let step = |(next, &b): (usize, &usize)| {
                let triangle = geometry.triangle(apex, a, b);
                let further = steps[next]
                    .iter()
                    .find(|step| geometry.table.turns_left(a, b, around[step.next]));
                let potential = sign * geometry.weight(triangle & !diagonal)
                    + further.map_or(0, |step| step.potential.max(0));
                Step { next, triangle, potential }
            };
            let following =
                around.iter().enumerate().filter(|(_, b)| geometry.table.turns_left(apex, a, **b));
            steps[last] = following.map(step).sorted_by_key(|step| -step.potential).collect();
        }
        Self { geometry, around, sign, target, steps }
    }

    /// Lists `island`, whose last side runs from the place `before` to the corner `last`, and all
    /// that grow from it.
    fn grow(
        &self,
        island: Island,
        before: usize,
        last: usize,
        islands: &mut Vec<Island>,
    ) -> ControlFlow<()> {
        let missing = self.target - self.sign * self.geometry.weight(island);
        if missing <= 0 {
            islands.push(island);
        }
        if islands.len() > MAX_ISLANDS {
            return ControlFlow::Break(());
        }
        for step in self.steps[last].iter().take_while(|step| step.potential >= missing) {
            if self.geometry.table.turns_left(before, self.around[last], self.around[step.next]) {
                self.grow(island | step.triangle, self.around[last], step.next, islands)?;
            }
        }
        ControlFlow::Continue(())
    }
}
