//! Branch-and-cut on SCIP. All of the workspace's `unsafe` code is in this module.
//!
//! SCIP always minimises. It is never handed a solution, only the incumbent's value as a cutoff,
//! so a heuristic need not speak in the model's variables and other threads can lower the cutoff.

#![allow(unsafe_code)]

mod handler;
pub(super) mod lp;
mod scale;
mod session;
mod watchdog;

use std::cell::RefCell;

use russcip::{ParamSetting, ProblemCreated, ProblemOrSolving, Retcode, Status, VarType, ffi};

pub(super) use self::scale::Scale;
use self::session::{Failure, Session};
use super::scope::Scope;
use super::{Model, Problem, Tuning};
use crate::SolveError;
use crate::search::{Budget, Incumbent};

type Scip = russcip::Model<ProblemCreated>;

/// Searches for the best solution until it is proved or the budget is spent.
///
/// Every solution and bound goes to `incumbent`. If there is no solution, the incumbent is
/// refuted without a reason. Where the costs of a count add up to more than 10⁵ times their common divisor,
/// SCIP cannot resolve the last unit, and the search ends with a gap of some parts in 10⁶.
///
/// # Errors
/// If SCIP fails.
///
/// # Panics
/// If a method of `problem` does. The panic is carried across SCIP's stack frames, and nothing
/// that SCIP claims after it reaches the incumbent.
pub fn branch_and_cut<P: Problem>(
    model: &Model,
    problem: &mut P,
    budget: &Budget,
    incumbent: &Incumbent<P::Solution>,
) -> Result<(), SolveError>
where
    P::Solution: Send,
{
    search_within(model, problem, Scope::WHOLE, budget, incumbent).map(drop)
}

/// Like [`branch_and_cut`], for a model that holds only the solutions within `scope`. Returns a cost
/// below which it has none left to find.
pub(super) fn search_within<P: Problem>(
    model: &Model,
    problem: &mut P,
    scope: Scope,
    budget: &Budget,
    incumbent: &Incumbent<P::Solution>,
) -> Result<f64, SolveError>
where
    P::Solution: Send,
{
    if budget.is_spent() || incumbent.is_settled() {
        return Ok(f64::NEG_INFINITY);
    }
    // Declared before SCIP's model and so dropped after it: freeing the model calls the handler.
    let session = RefCell::new(Session::new(model, problem, scope, budget, incumbent));
    let mut scip =
        configure(session.borrow().problem.tuning(), P::HAS_LAZY_ROWS).map_err(failed)?;
    if model.has_fractions() {
        // A fraction takes up all the slack that a row is allowed, and the bound with it.
        scip = scip.set_real_param("numerics/feastol", 1e-9).map_err(failed)?;
    }
    if session.borrow().scale.is_large_count() {
        // SCIP would scale the costs up again, by a common divisor that it finds only to a tolerance.
        scip = scip.set_bool_param("misc/scaleobj", false).map_err(failed)?;
    } else if incumbent.goal().integral {
        scip = scip.set_obj_integral();
    }
    load(&mut scip, model, &mut session.borrow_mut()).map_err(failed)?;
    let raw = scip.scip_ptr();
    // SAFETY: `raw` is a live problem, and `session` outlives it and does not move.
    unsafe { handler::include(raw, &session) }.map_err(failed)?;
    // SAFETY: `raw` is live, and stays so until `scip` is dropped below.
    let solved = unsafe { watchdog::solve(raw, || budget.is_spent() || incumbent.is_settled()) };

    let failure = session.borrow_mut().failure.take();
    match failure {
        Some(Failure::Panic(payload)) => std::panic::resume_unwind(payload),
        Some(Failure::Undecided) => return Ok(f64::NEG_INFINITY),
        None => solved.map_err(failed)?,
    }
    let bound = match scip.status() {
        Status::Infeasible | Status::Inforunbd => f64::INFINITY,
        // SAFETY: the problem is live and has been transformed.
        Status::Optimal => unsafe { ffi::SCIPgetDualbound(raw) },
        // The handler has reported every bound from before the interruption.
        Status::UserInterrupt => f64::NEG_INFINITY,
        status => return Err(SolveError::Scip(format!("it ended with the status {status:?}"))),
    };
    Ok(session.borrow().report_bound(bound))
}

/// The version of the SCIP library that is loaded, such as "10.0.2".
pub fn scip_version() -> String {
    // SAFETY: these take no arguments, and return constants.
    let [major, minor, patch] =
        unsafe { [ffi::SCIPmajorVersion(), ffi::SCIPminorVersion(), ffi::SCIPtechVersion()] };
    format!("{major}.{minor}.{patch}")
}

fn configure(tuning: Tuning, lazy: bool) -> Result<Scip, Retcode> {
    let setting = |on| if on { ParamSetting::Fast } else { ParamSetting::Off };
    russcip::Model::try_new()?
        .include_default_plugins()
        .create_prob("planopt")
        .hide_output()
        .set_presolving(setting(tuning.presolve))
        .set_separating(setting(tuning.general_cuts))
        .set_heuristics(setting(tuning.general_heuristics))
        .set_bool_param("misc/catchctrlc", false)?
        .set_bool_param("timing/enabled", false)?
        .set_int_param("presolving/maxrestarts", 0)?
        // Symmetry handling, rapid learning and the splitting of components see only the rows that
        // are written down. Dual reductions heed the handler's locks, and are off all the same.
        .set_int_param("misc/usesymmetry", 0)?
        .set_int_param("separating/rapidlearning/freq", -1)?
        .set_int_param("constraints/components/maxprerounds", 0)?
        .set_int_param("constraints/components/propfreq", -1)?
        .set_bool_param("misc/allowstrongdualreds", !lazy)
}

/// Copies the part of `model` that is not fixed into SCIP.
fn load<P: Problem>(
    scip: &mut Scip,
    model: &Model,
    session: &mut Session<'_, P>,
) -> Result<(), Retcode> {
    let raw = scip.scip_ptr();
    let mut variables = vec![None; model.variables.len()];
    for index in model.free_variables() {
        let cost = session.scale.cost(model.variables[index].value);
        let kind =
            if model.variables[index].is_whole { VarType::Binary } else { VarType::Continuous };
        let variable = scip.add_var(0.0, 1.0, cost, &format!("x{index}"), kind);
        let priority = model.variables[index].priority;
        // SAFETY: the variable belongs to this live problem.
        call(unsafe { ffi::SCIPchgVarBranchPriority(raw, variable.inner(), priority) })?;
        session.columns[index] = variable.inner();
        variables[index] = Some(variable);
    }
    for row in model.rows.iter().filter_map(|row| model.without_fixed(row)) {
        let (members, coefficients): (Vec<_>, Vec<_>) = row
            .terms
            .iter()
            .filter_map(|&(index, a)| Some((variables[index].as_ref()?, a)))
            .unzip();
        scip.add_cons(members, &coefficients, row.lower, row.upper, "");
    }
    // SAFETY: the problem is live.
    call(unsafe { ffi::SCIPsetObjlimit(raw, session.scaled_cutoff()) })
}

fn call(code: ffi::SCIP_RETCODE) -> Result<(), Retcode> {
    match Retcode::from(code) {
        Retcode::Okay => Ok(()),
        error => Err(error),
    }
}

fn failed(code: Retcode) -> SolveError {
    SolveError::Scip(format!("it returned the code {code:?}"))
}
