//! The columns `weight`, `required`, `model` and `prefer`. An empty cell means the default.

use clap::ValueEnum;
use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_tables::input::{Column, InputError, Table};
use planopt_tables::wording::quoted;

use super::InputFlags;
use crate::instance::in_units;
use crate::{Feature, LabelModel, Position, Rules};

/// Weights that are too long are rounded so that their sum has this many digits.
const SUM_DIGITS: i32 = 10;

pub fn weight_column(table: &Table, flags: &InputFlags) -> Result<Option<Column>, InputError> {
    table.find_by_flag("--weight", flags.weight.as_deref(), "weight")
}

/// Whether each row in use must have its label.
pub fn required(table: &Table) -> Result<Vec<bool>, InputError> {
    let column = table.find_fitting("required", |row, column| table.is_yes_or_no(row, column))?;
    let is_required = |row: usize| match column {
        Some(column) if !table.is_missing(row, column) => table.says_yes(row, column),
        _ => Ok(false),
    };
    table.rows().map(is_required).collect()
}

/// The rows in use. The `rules` get what follows from them for preferences.
pub fn read(
    table: &Table,
    flags: &InputFlags,
    points: &[[Decimal; 2]],
    sizes: &[[Decimal; 2]],
    rules: &mut Rules,
    usual_model: LabelModel,
) -> Result<Vec<Feature>, InputError> {
    let weights =
        weight_column(table, flags)?.map(|column| weights(table, column, rules)).transpose()?;
    let required = required(table)?;
    let model = table.find_fitting("model", |row, column| {
        LabelModel::from_str(table.text(row, column), true).is_ok()
    })?;
    let prefer = table.find_fitting("prefer", |row, column| {
        Position::from_str(table.text(row, column), true).is_ok()
    })?;
    let feature = |row: usize| {
        let given =
            |column: Option<Column>| column.filter(|&column| !table.is_missing(row, column));
        let mut feature =
            Feature::new([points[row][0], points[row][1], sizes[row][0], sizes[row][1]]);
        feature.weight = weights.as_ref().map_or(feature.weight, |weights| weights[row]);
        feature.is_required = required[row];
        feature.model = given(model).map(|column| choice(table, row, column)).transpose()?;
        feature.preferred = given(prefer).map(|column| choice(table, row, column)).transpose()?;
        Ok(feature)
    };
    let features: Vec<_> = table.rows().map(feature).collect::<Result<_, InputError>>()?;

    let lacking = features.iter().flat_map(|feature| {
        let model = feature.model.unwrap_or(usual_model);
        let all = feature.preferred.iter().chain(&flags.prefer);
        all.filter(move |&&position| !model.has(position)).map(move |&position| (model, position))
    });
    for (model, position) in lacking.unique_by(|&(model, position)| (model as u8, position as u8)) {
        let was = "a preferred position that the model lacks was ignored";
        rules.prefers_nearby = table.source().follows_revision(Some(was));
        if model.nearest(position).next().is_none() {
            table.warn(format!(
                "the model {} has no position near {}, so that preference has no effect",
                name(&model),
                name(&position)
            ));
        }
    }
    Ok(features)
}

/// The weights as they are, or if their sum is too long, rounded with a warning, as the cost of
/// preferences then is too.
fn weights(table: &Table, column: Column, rules: &mut Rules) -> Result<Vec<Decimal>, InputError> {
    let weight = |row: usize| {
        if table.text(row, column).is_empty() { Ok(1.0) } else { table.approximate(row, column) }
    };
    let rough: Vec<f64> = table.rows().map(weight).try_collect()?;
    if let Some(row) = rough.iter().position(|&weight| weight < 0.0) {
        return Err(table.error(row, column, "the weight must not be negative"));
    }
    let exact = |row: usize| match rough[row] {
        _ if table.text(row, column).is_empty() => Some(Decimal::from(1)),
        tiny if tiny > 0.0 && tiny < 1e-59 => None,
        _ => table.numbers(row, [column]).ok().map(|[weight]| weight),
    };
    let exact: Option<Vec<_>> = table.rows().map(exact).collect();
    if let Some(exact) = exact
        .filter(|exact| in_units(exact.iter().copied(), rules.preference_cost, 0.into()).is_some())
    {
        return Ok(exact);
    }
    let cost = rules.preference_cost.to_f64();
    let sum = rough.iter().map(|weight| weight + Position::ALL.len() as f64 * cost).sum::<f64>();
    if !(1e-45..1e45).contains(&sum) {
        return Err(table.error(
            0,
            column,
            "the weights' sum is outside the range from 1e-45 to 1e45; scale them",
        ));
    }
    let unit = last_place(sum);
    rules.preference_cost = rounded(cost, sum);
    table.warn(format!(
        "the weights are rounded to multiples of {unit}, since their sum would have more than 12 digits; the result holds for the rounded ones"
    ));
    Ok(rough.into_iter().map(|weight| rounded(weight, sum)).collect())
}

fn last_place(sum: f64) -> Decimal {
    Decimal::new(1, sum.log10().floor() as i32 + 1 - SUM_DIGITS)
}

/// What is worth something stays so.
fn rounded(weight: f64, sum: f64) -> Decimal {
    let nearest = Decimal::rounded(weight, sum, SUM_DIGITS);
    if weight > 0.0 && !nearest.is_positive() { last_place(sum) } else { nearest }
}

fn name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

fn choice<T: ValueEnum>(table: &Table, row: usize, column: Column) -> Result<T, InputError> {
    let text = table.text(row, column);
    T::from_str(text, true).map_err(|_| {
        let names = T::value_variants().iter().map(name).join(", ");
        table.error(row, column, format!("{} is none of {names}", quoted(text)))
    })
}
