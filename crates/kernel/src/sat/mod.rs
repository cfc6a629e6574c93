//! Incremental SAT on CaDiCaL, and optimisation by unsatisfiable cores.

mod cores;
mod solver;
mod totalizer;

pub use cores::{CoreSearch, Step};
pub use solver::{Answer, Literal, Solver};
