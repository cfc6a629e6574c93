//! The strongest lifting (6.11) of an odd wheel: a largest clique of hubs for its cycle.
//!
//! The thesis finds the possible hubs in a face of an arrangement of doubled disks, which takes equal
//! radii. We test which sites meet the whole wheel, which is the same for equal radii and right for any.
//! The clique comes from the standard integer program, as there.

use itertools::Itertools;
use planopt_kernel::mip::{self, Complete, Model, Row, ones};
use planopt_kernel::search::{Goal, Incumbent};

use crate::methods::task::{TUNING, Task};

/// Of more possible hubs than this, those nearest to the wheel's own are taken.
const MAX_HUBS: usize = 150;

/// `hub` and as many sites as possible that meet it, each other and all of `cycle`.
pub fn hubs(task: Task<'_>, hub: usize, cycle: &[usize]) -> Vec<usize> {
    let sites = &task.coverage.sites;
    let meet = |a: usize, b: usize| a != b && sites[a].meets(&sites[b]);
    let fits = |&site: &usize| meet(site, hub) && cycle.iter().all(|&other| meet(site, other));
    let distance = |site: usize| {
        let [x, y] = sites[site].disk.center.offset_from(sites[hub].disk.center);
        (x * x + y * y).to_bits()
    };
    let near = (0..sites.len()).filter(fits).k_smallest_by_key(MAX_HUBS, |&site| distance(site));
    let near = near.collect_vec();

    let apart = (0..near.len()).tuple_combinations().filter(|&(a, b)| !meet(near[a], near[b]));
    let rows = apart.map(|(a, b)| Row::not_all(vec![a, b])).collect_vec();
    if rows.is_empty() {
        return [vec![hub], near].concat();
    }
    let (mut model, largest) = (Model::default(), Incumbent::new(Goal::MOST));
    near.iter().for_each(|_| _ = model.add_variable(1.0));
    model.add_rows(rows);
    let mut clique = Complete(TUNING, |x: &[f64]| (ones(x), x.iter().sum()));
    // Any clique gives a valid cut, so a search that fails or ends early does no harm.
    let _ = mip::branch_and_cut(&model, &mut clique, task.budget, &largest);
    let clique = largest.best().into_iter().flat_map(|best| best.0).map(|at| near[at]);
    [hub].into_iter().chain(clique).collect()
}
