//! Decides by SAT whether any coloured cover exists, for a part in which local search finds none.

use itertools::Itertools;
use planopt_cli::wording::counted;
use planopt_kernel::sat::Answer;
use planopt_kernel::search::{Budget, Incumbent, Infeasibility};

use super::Cover;
use super::coloring::{Encoding, conflicts};
use super::coverage::Coverage;
use crate::Choice;

/// The effort spent on the question, and on dropping one point from the reason.
const CONFLICTS: u32 = 200_000;
const SHRINK_CONFLICTS: u32 = 5000;

/// With more disks and colours than this, the clauses could take gigabytes.
const MAX_VARIABLES: usize = 10_000;

/// Offers a cover, or refutes the incumbent with a few points whose covers cannot be coloured, or
/// gives up.
pub fn decide(coverage: &Coverage, colors: usize, budget: &Budget, incumbent: &Incumbent<Cover>) {
    let disks = (0..coverage.disks.len()).collect_vec();
    if disks.len() * colors > MAX_VARIABLES {
        return;
    }
    let mut encoding = Encoding::new(&conflicts(&coverage.disks), &disks, colors, budget);
    let is_covered = coverage.over.iter().map(|over| encoding.any_of(over)).collect_vec();
    match encoding.solver.solve(&is_covered, Some(CONFLICTS)) {
        Answer::Unknown => {}
        Answer::Satisfiable => {
            let choice = |disk: usize| {
                Some(Choice { disk: coverage.disk_ids[disk], color: encoding.color_of(disk)? })
            };
            let cover = disks.into_iter().filter_map(choice).collect_vec();
            let value = cover.len() as f64;
            incumbent.offer(cover, value);
        }
        Answer::Core(core) => {
            let core = encoding.solver.shrink(core, SHRINK_CONFLICTS);
            let points = is_covered.iter().positions(|goal| core.contains(goal));
            incumbent.refute(uncolorable(
                points.map(|point| coverage.point_ids[point]).collect(),
                colors,
            ));
        }
    }
}

/// The reason that no cover of these points, by their numbers in the instance, can be coloured.
pub fn uncolorable(points: Vec<usize>, colors: usize) -> Infeasibility {
    let named = match points.len() {
        ..=12 => format!("points {}", points.iter().join(", ")),
        count => format!("a group of {count} points"),
    };
    Infeasibility::new(
        format!("every cover of {named} needs more than {}", counted(colors, "colour")),
        points,
    )
}
