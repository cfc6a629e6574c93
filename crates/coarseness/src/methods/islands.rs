//! Sets of places as bits, and the geometry on them.

use ethnum::U256;
use itertools::Itertools;
use planopt_kernel::geometry::{Point, SideTable, compare_directions};

use super::places::Places;

/// A set of places, one bit each.
pub type Island = U256;

pub const MAX_PLACES: usize = Island::BITS as usize;

pub fn only(place: usize) -> Island {
    Island::ONE << place as u32
}

pub fn members(island: Island) -> impl Iterator<Item = usize> {
    let (high, low) = island.into_words();
    let bits = |word: u128| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
    };
    bits(low).chain(bits(high).map(|place| place + 128))
}

pub struct Geometry<'a> {
    pub places: &'a Places,
    pub table: SideTable<'a>,
    pub all: Island,
    /// The places of each weight.
    classes: Vec<(i64, Island)>,
    /// For each ordered pair, the places strictly left of its line.
    left: Vec<Island>,
}

impl<'a> Geometry<'a> {
    /// `None` if there are more than [`MAX_PLACES`].
    pub fn new(places: &'a Places) -> Option<Self> {
        let count = Some(places.points().len()).filter(|&count| count <= MAX_PLACES)?;
        let table = SideTable::new(places.points())?;
        let of_weight = |weight: i64| {
            (weight, places.weights().iter().positions(|&w| w == weight).map(only).sum())
        };
        let classes = places.weights().iter().copied().unique().map(of_weight).collect();
        let left = |(a, b)| {
            table
                .left_of(a, b)
                .iter()
                .rfold(Island::ZERO, |set, &word| set << 64 | Island::from(word))
        };
        let left = (0..count).cartesian_product(0..count).map(left).collect();
        Some(Self { places, all: (0..count).map(only).sum(), table, classes, left })
    }

    pub fn points(&self) -> &'a [Point] {
        self.table.points()
    }

    /// How much more the island's red points weigh than its blue ones.
    pub fn weight(&self, island: Island) -> i64 {
        self.classes
            .iter()
            .map(|&(weight, class)| weight * i64::from((island & class).count_ones()))
            .sum()
    }

    /// The places strictly left of the line from `a` to `b`.
    #[inline]
    pub fn left_of(&self, a: usize, b: usize) -> Island {
        self.left[a * self.points().len() + b]
    }

    /// The places on the closed segment.
    pub fn segment(&self, a: usize, b: usize) -> Island {
        self.table.between(a, b).iter().fold(only(a) | only(b), |set, &place| set | only(place))
    }

    /// The places in the closed counter-clockwise triangle that do not lie on its side from `a` to `c`.
    #[inline]
    pub fn cap(&self, a: usize, b: usize, c: usize) -> Island {
        self.left_of(c, a) & !(self.left_of(b, a) | self.left_of(c, b))
    }

    /// The places left of the line from `a` to `b`, or on it and not beyond `a`. That is what a half-plane
    /// holds whose line passes just after `a`, turned a little counter-clockwise.
    ///
    /// Turn any line counter-clockwise until it touches a place on each side: so every way to split the places
    /// by a line belongs to a pair with no place between them.
    pub fn half_plane(&self, a: usize, b: usize) -> Island {
        let points = self.points();
        let line = self.all & !(self.left_of(a, b) | self.left_of(b, a));
        let is_behind =
            |&place: &usize| place == a || (points[place] < points[a]) == (points[a] < points[b]);
        self.left_of(a, b) | members(line).filter(is_behind).map(only).sum::<Island>()
    }

    /// One side of each way to split the places by a line.
    pub fn splits(&self) -> impl Iterator<Item = Island> {
        self.table.edges().into_iter().map(|[a, b]| self.half_plane(a, b))
    }

    /// All ordered pairs of places, grouped by their direction, counter-clockwise from just after straight down.
    /// The second half of the groups is the first, reversed.
    pub fn directions(&self) -> Vec<Vec<[usize; 2]>> {
        let points = self.points();
        let vector =
            |[a, b]: [usize; 2]| Point::new(points[b].x - points[a].x, points[b].y - points[a].y);
        let order = |one: &[usize; 2], other: &[usize; 2]| {
            compare_directions(Point::default(), vector(*one), vector(*other))
        };
        let rising = (0..points.len())
            .array_combinations()
            .map(|[a, b]| if points[a] < points[b] { [a, b] } else { [b, a] });
        let rising = rising.sorted_by(order).collect_vec();
        let groups = rising.chunk_by(|one, other| order(one, other).is_eq());
        let falling = groups.clone().map(|group| group.iter().map(|&[a, b]| [b, a]).collect());
        groups.map(<[_]>::to_vec).chain(falling).collect()
    }

    /// The partition into these islands, and its value.
    pub fn solution(&self, islands: impl IntoIterator<Item = Island>) -> (crate::Solution, f64) {
        self.places
            .solution(&islands.into_iter().map(|island| members(island).collect()).collect_vec())
    }
}
