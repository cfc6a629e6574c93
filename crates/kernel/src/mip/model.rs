//! Variables, rows and the objective.

/// A linear constraint `lower ≤ Σ coefficient·variable ≤ upper`. No variable occurs twice.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) lower: f64,
    pub(super) upper: f64,
}

impl Row {
    /// `Σ terms ≤ upper`, a term being a variable and its coefficient.
    pub fn at_most(terms: impl IntoIterator<Item = (usize, f64)>, upper: f64) -> Self {
        Self { terms: terms.into_iter().collect(), lower: f64::NEG_INFINITY, upper }
    }

    /// `Σ terms ≥ lower`.
    pub fn at_least(terms: impl IntoIterator<Item = (usize, f64)>, lower: f64) -> Self {
        Self { terms: terms.into_iter().collect(), lower, upper: f64::INFINITY }
    }

    /// `Σ terms = value`.
    pub fn exactly(terms: impl IntoIterator<Item = (usize, f64)>, value: f64) -> Self {
        Self { terms: terms.into_iter().collect(), lower: value, upper: value }
    }

    /// At least one of the variables is 0.
    pub fn not_all(variables: Vec<usize>) -> Self {
        let most = variables.len() as f64 - 1.0;
        Self::at_most(Self::sum(variables), most)
    }

    /// Adds terms.
    pub fn extend(&mut self, terms: impl IntoIterator<Item = (usize, f64)>) {
        self.terms.extend(terms);
    }

    /// The terms of a plain sum of variables.
    pub fn sum(variables: impl IntoIterator<Item = usize>) -> impl Iterator<Item = (usize, f64)> {
        variables.into_iter().map(|variable| (variable, 1.0))
    }

    /// The variables that have a term.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.terms.iter().map(|term| term.0)
    }

    /// By how much the point `x` misses the row: negative if it has room to spare.
    pub fn violation(&self, x: &[f64]) -> f64 {
        let activity: f64 = self.terms.iter().map(|&(variable, a)| a * x[variable]).sum();
        (self.lower - activity).max(activity - self.upper)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub value: f64,
    pub is_whole: bool,
    pub priority: i32,
    pub fixed: Option<bool>,
}

/// A linear objective and rows over variables that are 0 or 1, numbered from 0 as they are added.
/// The incumbent's goal says which way the objective is better.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(super) constant: f64,
    pub(super) variables: Vec<Variable>,
    pub(super) rows: Vec<Row>,
}

impl Model {
    /// Adds a variable that contributes `value` to the objective when it is 1.
    pub fn add_variable(&mut self, value: f64) -> usize {
        self.variables.push(Variable { value, is_whole: true, priority: 0, fixed: None });
        self.variables.len() - 1
    }

    /// Adds a variable that can take any value from 0 to 1. Only
    /// [`branch_and_cut`](super::branch_and_cut) takes a model with one.
    pub fn add_fraction(&mut self, value: f64) -> usize {
        let variable = self.add_variable(value);
        self.variables[variable].is_whole = false;
        variable
    }

    pub(super) fn has_fractions(&self) -> bool {
        self.variables.iter().any(|variable| !variable.is_whole)
    }

    /// Branches on `variable` before any that was not named here.
    pub fn branch_first_on(&mut self, variable: usize) {
        self.variables[variable].priority = 1;
    }

    /// Gives `variable` its value.
    pub fn fix(&mut self, variable: usize, value: bool) {
        self.variables[variable].fixed = Some(value);
    }

    /// The value that `variable` was given, if any.
    pub fn fixed(&self, variable: usize) -> Option<bool> {
        self.variables[variable].fixed
    }

    /// Adds a variable with its coefficients in rows that exist.
    pub fn add_column(&mut self, value: f64, terms: &[(usize, f64)]) -> usize {
        let variable = self.add_variable(value);
        terms.iter().for_each(|&(row, a)| self.rows[row].terms.push((variable, a)));
        variable
    }

    /// Adds `value` to the objective.
    pub fn add_constant(&mut self, value: f64) {
        self.constant += value;
    }

    /// Adds rows.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = Row>) {
        self.rows.extend(rows);
    }

    /// Whether the point `x` satisfies every row.
    pub fn admits(&self, x: &[f64]) -> bool {
        self.rows.iter().all(|row| row.violation(x) < 1e-6)
    }

    /// The variables that are not fixed.
    pub(super) fn free_variables(&self) -> Vec<usize> {
        (0..self.variables.len()).filter(|&v| self.variables[v].fixed.is_none()).collect()
    }

    /// The point at which the fixed variables have their values and the others are 0.
    pub(super) fn fixed_point(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| f64::from(variable.fixed == Some(true))).collect()
    }

    /// The objective at the point `x`.
    pub(super) fn value_at(&self, x: &[f64]) -> f64 {
        self.constant + self.variables.iter().zip(x).map(|(v, x)| v.value * x).sum::<f64>()
    }

    /// `row` with the fixed variables moved into its sides, or `None` if it can no longer be
    /// violated.
    pub(super) fn without_fixed(&self, row: &Row) -> Option<Row> {
        let mut rest = Row { terms: Vec::new(), ..*row };
        let (mut least, mut most) = (0.0, 0.0);
        for &(variable, a) in &row.terms {
            match self.variables[variable].fixed {
                Some(true) => (rest.lower, rest.upper) = (rest.lower - a, rest.upper - a),
                Some(false) => {}
                None => {
                    rest.terms.push((variable, a));
                    (least, most) = (least + a.min(0.0), most + a.max(0.0));
                }
            }
        }
        (least < rest.lower || most > rest.upper).then_some(rest)
    }
}
