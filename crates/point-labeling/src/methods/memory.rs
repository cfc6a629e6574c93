//! The bytes that each item takes at the peak of a search, with some margin over measured runs.

/// A model is not even begun if an estimate of its size is so many times what fits.
pub const HOPELESS: usize = 2;

/// An entry of a conflict list, with its copy in a component.
pub const CONFLICT: usize = 32;

/// An entry of a conflict list as a clause.
pub const CONFLICT_CLAUSE: usize = 180;

/// An entry of a conflict list as a row that SCIP holds.
pub const CONFLICT_ROW: usize = 4000;

/// An entry of a conflict list as a row of a Lagrangean cluster.
pub const CLUSTER_ROW: usize = 400;

/// A coefficient of the clique model.
pub const COEFFICIENT: usize = 200;

/// A slider in the list of those that another can meet.
pub const NEIGHBOUR: usize = 32;

/// Such an entry as clauses.
pub const NEIGHBOUR_CLAUSES: usize = 4000;

/// Such an entry in the constraint-graph model.
pub const NEIGHBOUR_ROWS: usize = 15_000;
