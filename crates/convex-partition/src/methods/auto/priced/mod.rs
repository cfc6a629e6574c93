//! Branch-cut-and-price on the polygon model, which never lists the polygons.
//!
//! There is one variable for each empty convex polygon, as in Chapter 3 of Sapucaia's thesis. One row an edge says
//! that as many chosen polygons lie on its left as on its right, which makes them [tile](planopt_kernel::mip::Tiling)
//! the hull. Each point has a few more [`rows`]. The [`descent`] sweeps a small pool of polygons, and [`pricing`]
//! turns its multipliers into a bound and new polygons.

mod cuts;
mod descent;
mod fans;
mod model;
mod node;
mod pricing;
mod proof;
mod rays;
mod rows;
mod search;
#[cfg(test)]
mod tests;

pub use self::model::{Domain, Model};
pub use self::search::{Guide, Search};
