//! The largest scale at which all labels fit, by bisection.
//!
//! Labels that fit also fit at a smaller scale: each shrinks towards its point, within its old box. At
//! each scale, the chosen method is asked for a labelling in which every label is required.

use planopt_kernel::SolveError;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::Rectangle;
use planopt_kernel::search::{Budget, Incumbent, Infeasibility, Status};

use crate::instance::Layout;
use crate::{Instance, Method, Objective, Options, Solution};

pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let Layout::Boxes(boxes) = &instance.layout else { return Ok(()) };
    let sides = || boxes.sizes.iter().flatten().map(|&side| side as f64);
    let corners =
        boxes.obstacles.iter().chain(&boxes.frame).flat_map(|shape| [shape.min, shape.max]);
    let extent = Rectangle::around(boxes.points.iter().copied().chain(corners))
        .map_or([0.0; 2], |all| all.max.offset_from(all.min));
    let extent = extent[0].max(extent[1]) + 2.0 * (boxes.gap + boxes.padding) as f64 + 10.0;
    // Whether labels fit depends on how sums of their sides compare with distances on the grid. Below
    // `tiny` every such sum is less than a step, and above `huge` every half side is more than the map.
    let (tiny, huge) =
        (0.1 / sides().sum::<f64>(), 20.0 * extent / sides().fold(f64::MAX, f64::min));

    incumbent.enter_phase("bisection");
    let options = Options { objective: Objective::Most, ..options.clone() };
    let (mut low, mut high, mut scale) = (0.0, f64::INFINITY, Decimal::from(1));
    if options.method == Method::Auto {
        offer_first_fit(instance, &options, tiny, budget, incumbent)?;
    }
    while !incumbent.is_settled() && !budget.is_spent() && high - low > 5e-8 * low {
        let scaled =
            instance.scaled(scale).map_err(|error| SolveError::Unsupported(error.cause))?;
        let outcome = super::solve(&scaled, &options, budget)?;
        if let Some(solution) = outcome.solution {
            low = scale.to_f64();
            incumbent.offer(Solution { scale: Some(scale), ..solution }, low);
        } else {
            // A heuristic that finds nothing proves nothing.
            high = scale.to_f64();
            if outcome.status == Status::Infeasible {
                incumbent.tighten(high);
            }
        }
        if low > huge {
            return Err(SolveError::Unsupported("the labels fit however large they are, so there is no largest size; give a --frame".into()));
        }
        if high < tiny {
            if let Some(Infeasibility { reason, points, .. }) = outcome.infeasibility {
                incumbent.refute(Infeasibility::new(format!("at any size, {reason}"), points));
            }
            break;
        }
        scale = match (low, high) {
            (0.0, _) => shortest_within(high / 4.0, high / 2.0),
            (_, f64::INFINITY) => shortest_within(2.0 * low, 4.0 * low),
            _ => shortest_within(low + (high - low) / 8.0, high - (high - low) / 8.0),
        };
    }
    // The optimum is often a short decimal, which the halving can miss by a hair.
    if low > 0.0 && high.is_finite() && incumbent.is_settled() {
        let scale = shortest_within(low, high);
        if let Ok(scaled) = instance.scaled(scale)
            && let Some(solution) = super::solve(&scaled, &options, budget)?.solution
        {
            incumbent.prefer(Solution { scale: Some(scale), ..solution }, scale.to_f64());
        }
    }
    Ok(())
}

/// Shrinks the labels until a first fit places them all, in case deciding the first scale takes all the time.
fn offer_first_fit(
    instance: &Instance,
    options: &Options,
    tiny: f64,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let options = Options { method: Method::Greedy, ..options.clone() };
    let scales = (0..).map(|power| Decimal::new(1, -power));
    for scale in scales.take_while(|scale| scale.to_f64() > tiny && !budget.is_spent()) {
        let Ok(scaled) = instance.scaled(scale) else { break };
        if let Some(solution) = super::solve(&scaled, &options, budget)?.solution {
            incumbent.offer(Solution { scale: Some(scale), ..solution }, scale.to_f64());
            break;
        }
    }
    Ok(())
}

/// Of the decimals with the fewest digits in the range, the one nearest to its middle.
fn shortest_within(from: f64, to: f64) -> Decimal {
    let middle = (from + to) / 2.0;
    let mut rounded = (1..16).map(|digits| Decimal::rounded(middle, middle, digits));
    rounded
        .find(|number| (from..=to).contains(&number.to_f64()))
        .unwrap_or(Decimal::rounded(middle, middle, 16))
}
