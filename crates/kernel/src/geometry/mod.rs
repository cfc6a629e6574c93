//! Plane geometry on integer coordinates, with the y axis pointing up.
//!
//! Every decision is exact for coordinates that [`Grid::snap`](crate::exact::Grid::snap) accepts:
//! collinear, tangent and coincident cases are decided, never guessed. Only lengths and angles are
//! floating-point numbers.

mod circles;
mod color;
mod disk;
mod greedy;
mod hull;
mod point;
mod polygons;
mod proximity;
mod rectangle;
mod region;
mod sampling;
mod segment;
mod segment_arrangement;
mod sides;
mod sites;
mod sweep_order;
mod triangulation;
mod wedge_rows;
mod wedges;

pub use circles::{Arc, CircleArrangement, Face, Passage, Rim};
pub use color::Color;
pub use disk::{Disk, Overlap};
pub use greedy::{greedy_triangulation, rank_of, triangulation_edges};
pub use hull::{hull_boundary, hull_corners};
pub use point::{Orientation, Point, compare_directions, orientation};
pub use polygons::for_each_empty_convex_polygon;
pub use proximity::RectangleIndex;
pub use rectangle::Rectangle;
pub use region::{
    Patch, PieceRules, Region, Rings, Sight, closed_walks, for_each_piece, one_walk, without_walls,
};
pub use sampling::{random_color, uniform_points};
pub use segment::Segment;
pub use segment_arrangement::{Cell, segment_arrangement};
pub use sides::{Edge, SideTable, edges_of};
pub use sites::Sites;
pub use triangulation::{triangulate, triangulate_along};
pub use wedge_rows::{WedgeRows, WedgeTerm};
pub use wedges::Wedges;
