//! Places on the Earth: reading them, projecting them, and drawing an outline under them.

mod local;
mod outline;
mod places;
mod projection;

pub use outline::{Outline, OutlineFlags};
pub use places::{PlaceFlags, Places, longer_side};
pub use projection::{Projection, Projector};
