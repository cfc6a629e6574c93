//! What a result means for the planner, in words.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::search::{Budget, Infeasibility};
use planopt_tables::wording::{MAX_LISTED, counted, quoted};

use crate::input::Input;
use crate::methods::{built_in_conflict, out_of_reach};
use crate::verify::{conflicts, uncovered};
use crate::{Options, Solution};

/// The instance's size, and the variant.
pub fn size(input: &Input, options: &Options) -> String {
    let colors = match options.ignores_colors {
        true => "no colours".to_owned(),
        false => counted(options.colors.get(), "colour"),
    };
    let times =
        (options.times.get() > 1).then(|| format!("{} disks over each point", options.times));
    let instance = &input.instance;
    let counts = [counted(instance.point_count(), "point"), counted(instance.disk_count(), "site")];
    counts.into_iter().chain([colors]).chain(times).join(", ")
}

/// An objective's value.
pub fn describe(input: &Input, options: &Options, value: f64) -> String {
    match options.budget {
        Some(_) if input.has_weights => format!("a weight of {value} covered"),
        Some(_) => format!("{} covered", counted(value as usize, "point")),
        None if options.least_conflicts => counted(value as usize, "conflict"),
        None if input.instance.costs.is_some() => format!("a cost of {value}"),
        None => counted(value as usize, "disk"),
    }
}

/// The lines of the summary that the objective leaves open. The `solution` has the search's numbers.
pub fn notes(input: &Input, options: &Options, solution: &Solution) -> Vec<(&'static str, String)> {
    let distances = input.distance_error.map(|error| {
        // Rounded up to two digits, and no finer than rounding the places to millimetres allows.
        let percent = (100.0 * error).max(1e-4);
        let percent = Decimal::rounded(1.05 * percent, percent, 2);
        format!("true to {percent}% on the WGS 84 ellipsoid")
    });
    let is_tie_open = solution.ties_proved == Some(false);
    let least = if input.instance.costs.is_some() { "cheapest" } else { "fewest" };
    let ties = is_tie_open
        .then(|| format!("these sites are not proved the {least} with so few conflicts"));
    let bare =
        options.may_leave_points().then(|| uncovered(&input.instance, options, &solution.chosen));
    let bare = bare.unwrap_or_default();
    [
        ("sites", sites(input, options, solution)),
        ("ties", ties),
        ("conflicts", options.least_conflicts.then(|| conflicting(input, solution)).flatten()),
        ("covered", options.budget.map(|_| covered(input, &bare))),
        ("left out", left_out(input, options, &bare)),
        ("distances", distances),
    ]
    .into_iter()
    .filter_map(|(name, note)| Some((name, note?)))
    .collect()
}

/// How many of the sites are new and what they cost, unless the objective says so.
fn sites(input: &Input, options: &Options, solution: &Solution) -> Option<String> {
    let instance = &input.instance;
    let (built, all) = (instance.built.len(), solution.chosen.len());
    let has_other_objective = options.budget.is_some() || options.least_conflicts;
    let mut note = match built {
        0 if !has_other_objective && instance.costs.is_none() => return None,
        0 => all.to_string(),
        _ => format!("{} new, {built} already built", all - built),
    };
    if has_other_objective && instance.costs.is_some() {
        let units = solution.chosen.iter().map(|choice| instance.outlay(choice.disk)).sum();
        note += &format!(", at a cost of {}", instance.cost_of(units));
    }
    Some(note)
}

fn conflicting(input: &Input, solution: &Solution) -> Option<String> {
    let name = |disk: usize| match input.site_name(disk) {
        Some(name) => quoted(name),
        None => format!("disk {}", input.disks.numbering.index(disk)),
    };
    let pairs = conflicts(&input.instance, &solution.chosen);
    let words = pairs.iter().map(|&[a, b]| format!("{} with {}", name(a), name(b)));
    (!pairs.is_empty()).then(|| some_of(words))
}

fn covered(input: &Input, bare: &[usize]) -> String {
    let all = input.instance.point_count();
    let share = percent(covered_share(input, bare));
    let of = if input.has_weights { " of the weight" } else { "" };
    format!("{} of {} ({share}{of})", all - bare.len(), counted(all, "point"))
}

/// The share of the weight that is not on the `bare` points.
pub fn covered_share(input: &Input, bare: &[usize]) -> f64 {
    let weights = &input.instance.weights.units;
    let lost = bare.iter().map(|&point| weights[point]).sum::<i64>();
    1.0 - lost as f64 / weights.iter().sum::<i64>().max(1) as f64
}

/// Only the whole is 100%.
pub fn percent(share: f64) -> String {
    if share == 1.0 { "100%".to_owned() } else { format!("{:.1}%", (100.0 * share).min(99.9)) }
}

/// Those of the `bare` points that too few sites reach.
fn left_out(input: &Input, options: &Options, bare: &[usize]) -> Option<String> {
    let (instance, times) = (&input.instance, options.times.get());
    let short =
        (options.partial && !bare.is_empty()).then(|| instance.short_of(times, &instance.disks));
    let short = short.filter(|short| !short.is_empty())?;
    let name = |&point: &usize| match input.point_name(point) {
        Some(name) => quoted(name),
        None => input.table.place(input.points.rows[point]),
    };
    let reach = match times {
        1 => "no site reaches".to_owned(),
        _ => format!("fewer than {times} sites reach"),
    };
    Some(format!(
        "{} that {reach}: {}",
        counted(short.len(), "point"),
        some_of(short.iter().map(name))
    ))
}

fn some_of(words: impl ExactSizeIterator<Item = String>) -> String {
    let more = words.len().saturating_sub(MAX_LISTED);
    let first = words.take(MAX_LISTED).join(", ");
    if more == 0 { first } else { format!("{first} and {more} more") }
}

/// Makes a reason speak of the user's names, or else of the indices of the solution file, and adds the flags that
/// give a plan. It names either points or built disks, and is reworded once, so that no name is taken for a part
/// of the sentence.
pub fn explain(input: &Input, options: &Options, why: &mut Infeasibility) {
    let Input { points, disks, .. } = input;
    let reason = match why.points.is_empty() {
        true => disks.numbering.reword(&why.reason, "disk", |disk| input.site_name(disk)),
        false => points.numbering.reword(&why.reason, "point", |at| input.point_name(at)),
    };
    why.reason = format!("{reason}; {}", advice(input, options));
    points.numbering.to_indices(&mut why.points);
}

fn advice(input: &Input, options: &Options) -> String {
    /// Built disks that are harder to colour than this are left to the next run.
    const PATIENCE: std::time::Duration = std::time::Duration::from_millis(50);
    let instance = &input.instance;
    if out_of_reach(instance, options).is_some() {
        let budget = Budget::default().with_time_limit(PATIENCE);
        return match built_in_conflict(instance, options, &budget) {
            Some(_) => "the built disks conflict too, so use --partial --least-conflicts".into(),
            None => "to cover what can be reached, use --partial".into(),
        };
    }
    let instead = if input.channels.names.is_empty() { "" } else { " in place of --channels" };
    let plain = format!("if channels do not matter, use --colors none{instead}");
    match options.budget {
        Some(_) => plain,
        None => format!("to allow the fewest conflicts, use --least-conflicts; {plain}"),
    }
}
