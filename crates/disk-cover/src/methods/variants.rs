//! Which options go together, and with which methods.

use clap::ValueEnum;

use crate::{Instance, Method, Options};

/// A flag that asks for more than the fewest disks over each point once, if any does.
pub fn siting_flag(instance: &Instance, options: &Options) -> Option<&'static str> {
    let flags = [
        ("--budget", options.budget.is_some()),
        ("--least-conflicts", options.least_conflicts),
        ("--cost", instance.costs.is_some()),
        ("--times", options.times.get() > 1),
    ];
    flags.into_iter().find(|flag| flag.1).map(|flag| flag.0)
}

/// Why these options cannot be solved for.
pub fn objection(instance: &Instance, options: &Options) -> Option<String> {
    if options.least_conflicts && options.ignores_colors {
        return Some("with --colors none there are no conflicts; drop --least-conflicts".into());
    }
    if let Some(budget) = options.budget {
        if options.least_conflicts {
            let cause = "--budget and --least-conflicts each set the objective; to let disks meet \
                within a budget, use --colors none";
            return Some(cause.into());
        } else if budget.mantissa() < 0 {
            return Some(format!("the budget must not be negative, but is {budget}"));
        } else if budget.exponent() < 0 && instance.costs.is_none() {
            return Some(format!(
                "without --cost the budget counts disks, so it cannot be {budget}"
            ));
        }
    }
    let plain = options.ignores_colors.then_some("--colors none");
    if let Some(flag) = siting_flag(instance, options).or(plain)
        && options.method != Method::Auto
    {
        let method = options.method.to_possible_value()?;
        return Some(format!(
            "the method {} seeks the fewest coloured disks, and does not take {flag}; use --method auto",
            method.get_name()
        ));
    }
    let colors = options.colors.get();
    let (disk, color) = instance.built.iter().find(|entry| *entry.1 >= Some(colors))?;
    let color = color.filter(|_| !options.ignores_colors)?;
    Some(format!(
        "disk {disk} is built with colour {color}, but the colours run from 0 to {}",
        colors - 1
    ))
}
