//! The file: JSON, in which every number is whole.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

/// The version that this release writes, and the newest that it reads.
pub const FORMAT: u32 = 1;

/// No certificate is longer.
pub const MAX_BYTES: usize = 1 << 30;

/// Nor has it more steps, each of which takes some memory however short its text.
pub const MAX_STEPS: usize = 2_000_000;

/// A face or a flip costs so much, in the units of the multipliers.
pub const UNIT: i64 = 1 << 24;

/// A point, by its place in [`Input::points`].
pub type PointId = u16;

/// A proof of a claim about an input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    /// [`FORMAT`].
    pub certificate_format: u32,
    /// What it shows.
    pub claim: Claim,
    /// What that is about.
    pub input: Input,
    /// The tree of cases, each with all that follows from it before the next.
    pub steps: Vec<Step>,
}

/// What a certificate shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Claim {
    /// Every solution has at least so many faces, or flips.
    AtLeast(u32),
    /// There is no solution.
    Infeasible,
}

/// Which tilings count, and what they cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Problem {
    /// Any convex polygons, at 1 each.
    ConvexPartition,
    /// Strictly convex quadrangles. With colours each side joins unlike ones, at 1 for each flip.
    Quadrangulation,
}

/// The colour that a point is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Color {
    /// Colour 0.
    Red,
    /// Colour 1.
    Blue,
}

/// An instance, in a form that does not depend on the order of its rows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Input {
    pub(crate) problem: Problem,
    /// By x, and then by y.
    pub(crate) points: Vec<[i128; 2]>,
    /// In order. Without it, the region is the hull.
    pub(crate) boundary: Option<Vec<[usize; 2]>>,
    /// A point without a colour takes either at no cost.
    pub(crate) colors: Option<Vec<Option<Color>>>,
}

impl Input {
    /// An instance of distinct `points`. The edges of a `boundary` have the region on their left, and pass through
    /// no point. `colors` count only in a quadrangulation.
    ///
    /// # Panics
    /// If an edge names no point, or the colours are too few.
    pub fn new(
        problem: Problem,
        points: &[[i128; 2]],
        boundary: Option<&[[usize; 2]]>,
        colors: Option<&[Option<Color>]>,
    ) -> Self {
        let mut order: Vec<usize> = (0..points.len()).collect();
        order.sort_unstable_by_key(|&old| points[old]);
        let place = |old: usize| order.partition_point(|&other| points[other] < points[old]);
        let mut boundary: Option<Vec<_>> =
            boundary.map(|edges| edges.iter().map(|edge| edge.map(place)).collect());
        boundary.iter_mut().for_each(|edges| edges.sort_unstable());
        let colors = colors.filter(|_| problem == Problem::Quadrangulation);
        Self {
            problem,
            points: order.iter().map(|&old| points[old]).collect(),
            boundary,
            colors: colors.map(|colors| order.iter().map(|&old| colors[old]).collect()),
        }
    }

    /// The points, by x and then by y.
    pub fn points(&self) -> &[[i128; 2]] {
        &self.points
    }

    /// No solution costs more. A plane graph has fewer than twice as many faces as points.
    pub fn greatest_cost(&self) -> usize {
        match self.problem {
            Problem::ConvexPartition => 2 * self.points.len(),
            Problem::Quadrangulation => self.colors.iter().flatten().flatten().count(),
        }
    }

    /// Whether edges join two of the points, and any colours are those of a quadrangulation's points.
    pub(crate) fn is_well_formed(&self) -> bool {
        let count = self.points.len();
        let suit =
            |colors: &Vec<_>| self.problem == Problem::Quadrangulation && colors.len() == count;
        self.boundary.iter().flatten().all(|&[a, b]| a != b && a.max(b) < count)
            && self.colors.iter().all(suit)
    }

    /// In what two inputs differ, if they do.
    pub(crate) fn difference(&self, other: &Self) -> Option<&'static str> {
        let parts = [
            ("problems", self.problem != other.problem),
            ("points", self.points != other.points),
            ("outlines", self.boundary != other.boundary),
            ("colours", self.colors != other.colors),
        ];
        parts.into_iter().find(|part| part.1).map(|part| part.0)
    }
}

/// What is done with the present case.
///
/// A *wedge* of a point is named by another point: it is the thin angle just left of the direction to that.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Step {
    /// Drops each tile with an edge that has nothing on its other side, again and again.
    DropUnmatched,
    /// Closes the case, since an edge of the boundary has no tile.
    CloseUnmatched,
    /// Drops each tile whose use would lift the bound of these multipliers to the claim.
    Drop(Multipliers),
    /// Closes the case, since the bound of these multipliers reaches the claim.
    Close(Multipliers),
    /// Two cases follow: these two wedges of a point lie in one tile, and they do not.
    SplitWedges(PointId, [PointId; 2]),
    /// Two cases follow: this point ends up red, and it ends up blue.
    SplitColor(PointId),
}

/// A multiplier for some of the rows, in [`UNIT`]s. It is the last number of each entry.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Multipliers {
    /// From one vertex to another. A vertex is a point, or with colours `2 · point`, and 1 more if it is blue.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub edges: Vec<(PointId, PointId, i64)>,
    /// A point and one of its wedges.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub wedges: Vec<(PointId, PointId, i64)>,
    /// A vertex, and a wedge of its point.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub colors: Vec<(PointId, PointId, i64)>,
    /// A point.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub degrees: Vec<(PointId, i64)>,
    /// A point and some of its wedges.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parities: Vec<(PointId, Vec<PointId>, i64)>,
}

/// Why a file is no certificate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum FormatError {
    #[error("it is larger than the {} MiB and {MAX_STEPS} steps that a certificate may have", MAX_BYTES >> 20)]
    TooLarge,
    #[error("the certificate has format {0}; this release reads format {FORMAT}")]
    Version(u32),
    #[error("this is no certificate: {0}")]
    Malformed(#[from] serde_json::Error),
}

impl Certificate {
    /// Reads a file's content.
    ///
    /// # Errors
    /// If it is too large, has another version, or is malformed.
    pub fn from_json(json: &[u8]) -> Result<Self, FormatError> {
        #[derive(Deserialize)]
        struct Outline {
            certificate_format: u32,
            #[serde(default)]
            steps: Vec<IgnoredAny>,
        }
        if json.len() > MAX_BYTES {
            return Err(FormatError::TooLarge);
        }
        let outline: Outline = serde_json::from_slice(json)?;
        match outline.certificate_format {
            FORMAT if outline.steps.len() > MAX_STEPS => Err(FormatError::TooLarge),
            FORMAT => Ok(serde_json::from_slice(json)?),
            other => Err(FormatError::Version(other)),
        }
    }

    /// A file's content.
    ///
    /// # Errors
    /// If it is too large.
    pub fn to_json(&self) -> Result<Vec<u8>, FormatError> {
        let mut json = serde_json::to_vec(self)?;
        json.push(b'\n');
        if json.len() > MAX_BYTES || self.steps.len() > MAX_STEPS {
            Err(FormatError::TooLarge)
        } else {
            Ok(json)
        }
    }
}
