//! Places on the Earth: their coordinate systems, the maps on which they lie, and outlines under them.

mod catalogue;
mod chart;
mod conformal;
mod cover;
mod local;
mod outline;
mod places;
mod projection;
mod shape;
mod system;

pub use chart::{Chart, Charted};
pub use conformal::TrueMap;
pub use outline::{Outline, OutlineFlags};
pub use places::{PlaceFlags, Places, longer_side};
pub use projection::{Projection, Projector};
pub use shape::Line;
pub(crate) use shape::{Shape, bounds};
pub use system::System;
