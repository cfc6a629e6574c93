//! A SAT solver that keeps its clauses between calls and stops when the budget is spent.

use std::ops::Not;

use crate::search::Budget;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(i32);

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

/// The result of one call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// There is an assignment, which [`Solver::holds`] reads.
    Satisfiable,
    /// These assumptions cannot all hold. If there are none, the clauses alone cannot.
    Core(Vec<Literal>),
    /// The budget or the limit on conflicts ran out.
    Unknown,
}

struct Terminator(Budget);

impl cadical::Callbacks for Terminator {
    fn terminate(&mut self) -> bool {
        self.0.is_spent()
    }
}

/// A growing set of clauses.
pub struct Solver {
    cadical: cadical::Solver<Terminator>,
    variables: i32,
    budget: Budget,
}

/// A test of a core's member gives up after this many free decisions: assigning every variable only to
/// learn that the member is needed would take most of the time.
const SHRINK_DECISIONS: i32 = 500;

impl Solver {
    /// A solver without clauses.
    pub fn new(budget: &Budget) -> Self {
        Self::around(cadical::Solver::new(), budget)
    }

    /// A solver that never simplifies its clauses, which does not pay between many short calls.
    pub fn for_short_calls(budget: &Budget) -> Self {
        Self::around(
            cadical::Solver::with_config("plain")
                .expect("CaDiCaL has a configuration of that name"),
            budget,
        )
    }

    fn around(mut cadical: cadical::Solver<Terminator>, budget: &Budget) -> Self {
        cadical.set_callbacks(Some(Terminator(budget.clone())));
        Self { cadical, variables: 0, budget: budget.clone() }
    }

    /// A new variable.
    pub fn new_variable(&mut self) -> Literal {
        self.variables += 1;
        Literal(self.variables)
    }

    /// Requires one of the literals to hold.
    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.cadical.add_clause(literals.into_iter().map(|literal| literal.0));
    }

    /// Looks for an assignment in which the `assumptions` hold, through at most `conflicts`
    /// conflicts.
    pub fn solve(&mut self, assumptions: &[Literal], conflicts: Option<u32>) -> Answer {
        if self.budget.is_spent() {
            return Answer::Unknown;
        }
        let limit = conflicts.and_then(|conflicts| i32::try_from(conflicts).ok()).unwrap_or(-1);
        self.cadical.set_limit("conflicts", limit).expect("CaDiCaL has a limit of that name");
        match self.cadical.solve_with(assumptions.iter().map(|literal| literal.0)) {
            Some(true) => Answer::Satisfiable,
            Some(false) => Answer::Core(
                assumptions.iter().copied().filter(|a| self.cadical.failed(a.0)).collect(),
            ),
            None => Answer::Unknown,
        }
    }

    /// Whether `literal` holds in the assignment that the last call found.
    pub fn holds(&self, literal: Literal) -> bool {
        self.cadical.value(literal.0).unwrap_or(literal.0 < 0)
    }

    /// A subset of `core` that is still a core, and is minimal unless a test of one of its members
    /// takes more than `conflicts` conflicts, or many decisions.
    pub fn shrink(&mut self, mut core: Vec<Literal>, conflicts: u32) -> Vec<Literal> {
        let mut needed = Vec::new();
        while let Some(candidate) = core.pop() {
            let decisions = SHRINK_DECISIONS + (needed.len() + core.len()) as i32;
            self.cadical
                .set_limit("decisions", decisions)
                .expect("CaDiCaL has a limit of that name");
            match self.solve(&[&needed[..], &core[..]].concat(), Some(conflicts)) {
                Answer::Core(smaller) => core.retain(|literal| smaller.contains(literal)),
                Answer::Satisfiable | Answer::Unknown => needed.push(candidate),
            }
        }
        needed
    }
}
