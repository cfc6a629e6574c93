//! Why an instance has no solution.

use itertools::Itertools;
use planopt_kernel::sat::Answer;
use planopt_kernel::search::{Budget, Infeasibility};
use planopt_kernel::wording::{counted, listed};

use super::coloring::{Encoding, color, useful_colors};
use super::coverage::{Coverage, Need};
use super::site::{Site, conflicts};
use super::task::{Cover, Task};
use crate::{Instance, Options};

/// The effort spent on finding a reason for what a model has proved, and on dropping one point from it.
const CONFLICTS: u32 = 200_000;
const SHRINK_CONFLICTS: u32 = 5000;

/// The most memory that the SAT solver takes for each clause on two sites.
pub const BYTES_PER_CLAUSE: usize = 200;

/// Points that lie in too few disks, or built disks that cannot be coloured, unless the options allow that.
pub fn plain_to_see(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Option<Infeasibility> {
    out_of_reach(instance, options).or_else(|| built_in_conflict(instance, options, budget))
}

pub fn out_of_reach(instance: &Instance, options: &Options) -> Option<Infeasibility> {
    if options.may_leave_points() {
        return None;
    }
    let times = options.times.get();
    let short = instance.short_of(times, &instance.disks);
    let first = *short.first()?;
    let disks = if times == 1 { "no disk".to_owned() } else { format!("fewer than {times} disks") };
    let reason = match short.len() {
        1 => format!("point {first} lies in {disks}"),
        count => {
            format!("{} lie in {disks}, the first being point {first}", counted(count, "point"))
        }
    };
    Some(Infeasibility::new(reason, short))
}

pub fn built_in_conflict(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
) -> Option<Infeasibility> {
    if options.ignores_colors || options.least_conflicts {
        return None;
    }
    let colors = options.colors.get();
    let sites = instance.built.keys().map(|&id| Site::new(instance, id)).collect_vec();
    let members = color(&sites, useful_colors(&sites, colors), budget)?.err()?;
    let named = listed("built disk", &members.iter().map(|&at| sites[at].id).collect_vec());
    let reason = match members.iter().filter(|&&at| sites[at].fixed_color.is_some()).count() {
        0 => format!("{named} need more than {}", counted(colors, "colour")),
        2 if members.len() == 2 => format!("{named} meet and have the same colour"),
        _ => format!("{named} cannot all be coloured beside the colours that are fixed"),
    };
    Some(Infeasibility::new(reason, Vec::new()))
}

/// Asks SAT whether the needs of `coverage`, which are some of the task's, have a cover that can be
/// coloured. If not, refutes the task with a few of them. If so and they are all, offers the cover.
pub fn decide(task: Task<'_>, coverage: &Coverage, effort: u32) {
    cover_by_sat(task, coverage, effort).into_iter().for_each(|cover| _ = task.offer(cover));
}

/// The same, but returns the cover.
pub fn cover_by_sat(task: Task<'_>, coverage: &Coverage, effort: u32) -> Option<Cover> {
    let Coverage { sites, over, needs, .. } = coverage;
    let sample = sites.iter().step_by(sites.len().div_ceil(32));
    let degrees = sample.map(|site| sites.iter().filter(|other| site.meets(other)).count());
    let clauses = degrees.max().unwrap_or(0) * sites.len() / 2 * task.colors;
    if !task.budget.fits(clauses + counting_clauses(coverage), BYTES_PER_CLAUSE) {
        return None;
    }
    let all = (0..sites.len()).collect_vec();
    let mut encoding = Encoding::new(sites, &conflicts(sites), &all, task.colors, task.budget);
    let is_served = |(sites, need): (&Vec<u32>, &Need)| encoding.several_of(sites, need.times);
    let goals = over.iter().zip(needs).map(is_served).collect_vec();
    match encoding.solver.solve(&goals, Some(effort)) {
        Answer::Satisfiable if needs.len() == task.coverage.needs.len() => {
            let choice = |site: usize| Some(sites[site].colored(encoding.color_of(site)?));
            return Some(all.into_iter().filter_map(choice).collect());
        }
        Answer::Satisfiable | Answer::Unknown => {}
        Answer::Core(core) => {
            let core = encoding.solver.shrink(core, SHRINK_CONFLICTS);
            let blamed = goals.iter().positions(|goal| core.contains(goal)).collect_vec();
            task.incumbent.refute(uncolorable(coverage, &blamed, task.colors));
        }
    }
    None
}

/// About how many clauses count the sites of the needs that take several.
pub fn counting_clauses(coverage: &Coverage) -> usize {
    let multiple = coverage.needs.iter().zip(&coverage.over).filter(|entry| entry.0.times > 1);
    multiple.map(|(need, sites)| 3 * need.times as usize * sites.len()).sum()
}

/// If a model has refuted the task without saying why, adds a reason.
pub fn explain(task: Task<'_>) {
    let reason = task.incumbent.outcome().ok().and_then(|outcome| outcome.infeasibility);
    if reason.is_some_and(|reason| reason.points.is_empty()) {
        let all = (0..task.coverage.needs.len()).collect_vec();
        task.incumbent.refute(uncolorable(task.coverage, &all, task.colors));
        decide(task, &task.coverage.without_dominated_needs(task.budget), CONFLICTS);
    }
}

/// The reason that no cover of these needs can be coloured.
pub fn uncolorable(coverage: &Coverage, needs: &[usize], colors: usize) -> Infeasibility {
    let points = coverage.points(needs.iter().copied());
    let sites = needs.iter().flat_map(|&need| &coverage.over[need]);
    let has_built = sites.into_iter().any(|&site| coverage.sites[site as usize].is_built);
    let reason = format!(
        "{}every cover of {} needs more than {}",
        if has_built { "beside the built disks, " } else { "" },
        listed("point", &points),
        counted(colors, "colour")
    );
    Infeasibility::new(reason, points)
}
