//! Every class against the rest, as one problem: its value is the lowest of their scores.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent};

use crate::coloring::Coloring;
use crate::methods::{Finding, compare, goal};
use crate::{ClassScore, Options, Solution, Violation};

pub fn search(
    colorings: &[Coloring],
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let instances = colorings.iter().map(|coloring| &coloring.instance).collect_vec();
    let row = |(coloring, Finding { solution, score, bound }): (&Coloring, Finding)| ClassScore {
        class: coloring.name().to_owned(),
        points: coloring.instance.class_sizes()[0],
        score,
        bound,
        solution,
    };
    incumbent.enter_phase("classes");
    compare(&instances, options, budget, |findings| {
        let classes = colorings.iter().zip(findings).map(row).collect_vec();
        let bound = classes.iter().map(|class| class.bound).fold(f64::INFINITY, f64::min);
        if let Some(lowest) = lowest(&classes) {
            let score = lowest.score;
            let islands = lowest.solution.islands.clone();
            incumbent.prefer(Solution { islands, shuffles: None, classes }, score);
            incumbent.tighten(bound);
        }
    })
}

/// Checks the partition and the figures of each class, and returns the lowest score.
pub fn verify(
    colorings: &[Coloring],
    options: &Options,
    solution: &Solution,
) -> Result<f64, Violation> {
    let Solution { islands, shuffles, classes } = solution;
    let given = classes.iter().map(|class| (class.class.as_str(), class.points));
    if !given.eq(colorings.iter().map(|own| (own.name(), own.instance.class_sizes()[0]))) {
        return Err(Violation::Table(
            "it does not have the classes of the input, with their sizes",
        ));
    }
    let mut least = f64::INFINITY;
    for (class, coloring) in classes.iter().zip(colorings) {
        let value = verify_class(class, coloring, options)
            .map_err(|violation| Violation::OfClass(class.class.clone(), violation.into()))?;
        least = least.min(value);
    }
    if shuffles.is_some() || lowest(classes).is_none_or(|class| class.solution.islands != *islands)
    {
        return Err(Violation::Table(
            "the file's own islands are not just those of the lowest score",
        ));
    }
    Ok(least)
}

fn verify_class(
    class: &ClassScore,
    coloring: &Coloring,
    options: &Options,
) -> Result<f64, Violation> {
    let value = crate::verify(&coloring.instance, options, &class.solution)?;
    if !goal(options).agrees(value, class.score) {
        Err(Violation::Table("the score is not that of the islands"))
    } else if goal(options).beats(value, class.bound) {
        Err(Violation::Table("the score is better than the bound"))
    } else {
        Ok(value)
    }
}

/// The first of the classes that separate least.
pub fn lowest(classes: &[ClassScore]) -> Option<&ClassScore> {
    classes.iter().min_by(|a, b| a.score.total_cmp(&b.score))
}
