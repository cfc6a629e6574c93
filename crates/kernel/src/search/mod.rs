//! What every search is given, what it shares while it runs, and what it returns.
//!
//! A method takes a [`Budget`] and an [`Incumbent`]. It offers each better solution and each
//! tighter bound to the incumbent at once, so another thread can report its [`Progress`], or take
//! its [`Outcome`], at any moment.

mod budget;
mod incumbent;
mod memory;
mod outcome;
mod parts;
mod rounds;

pub use budget::{Budget, Random};
pub use incumbent::{Goal, Incumbent, Progress, Sense};
pub use memory::{Bytes, BytesError};
pub use outcome::{Infeasibility, Outcome, Status, TOLERANCE};
pub use parts::solve_parts;
pub use rounds::Rounds;
