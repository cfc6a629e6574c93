//! The plug-ins through which SCIP calls the problem: a constraint handler and a heuristic.
//!
//! They are written against SCIP's C interface, because `russcip`'s handler locks no variables,
//! ignores nodes whose linear program failed, and lets a panic abort the process.

use std::cell::RefCell;
use std::ffi::{c_int, c_uint};
use std::panic::{self, AssertUnwindSafe};
use std::ptr;

use russcip::Retcode;
use russcip::ffi::{self, SCIP, SCIP_CONS, SCIP_CONSHDLR, SCIP_RESULT, SCIP_RETCODE, SCIP_SOL};

use super::session::{Failure, Session};
use super::{call, watchdog};
use crate::mip::{Problem, Row};

const FEASIBLE: SCIP_RESULT = ffi::SCIP_Result_SCIP_FEASIBLE;
const INFEASIBLE: SCIP_RESULT = ffi::SCIP_Result_SCIP_INFEASIBLE;
const NOTHING_FOUND: SCIP_RESULT = ffi::SCIP_Result_SCIP_DIDNOTFIND;

/// Below every built-in handler, so that the problem sees only points that they have accepted.
const LAST: c_int = -9_000_000;

/// SCIP's `SCIP_HEURTIMING_DURINGLPLOOP | SCIP_HEURTIMING_AFTERLPNODE`.
const AFTER_EACH_LP: c_uint = 0x002 | 0x008;

/// Adds the plug-ins to `scip`.
///
/// # Safety
/// `scip` must hold a problem whose variables are `session.columns`, and `session` must stay where
/// it is until `scip` is freed.
pub unsafe fn include<P: Problem>(
    scip: *mut SCIP,
    session: &RefCell<Session<'_, P>>,
) -> Result<(), Retcode> {
    let data = ptr::from_ref(session).cast_mut();
    let (name, mut handler, mut heuristic) =
        (c"planopt".as_ptr(), ptr::null_mut(), ptr::null_mut());
    // SAFETY: the caller vouches for `scip` and `data`, and each callback is given the type of
    // session that it expects.
    unsafe {
        call(ffi::SCIPincludeConshdlrBasic(
            scip,
            &mut handler,
            name,
            name,
            LAST,
            LAST,
            -1,
            0,
            Some(enforce::<P>),
            Some(enforce_pseudo::<P>),
            Some(check::<P>),
            Some(lock::<P>),
            data.cast(),
        ))?;
        call(ffi::SCIPsetConshdlrSepa(scip, handler, Some(separate::<P>), None, 1, 0, 0))?;
        call(ffi::SCIPincludeHeurBasic(
            scip,
            &mut heuristic,
            name,
            name,
            b'p' as _,
            1_000_000,
            1,
            0,
            -1,
            AFTER_EACH_LP,
            0,
            Some(improve::<P>),
            data.cast(),
        ))
    }
}

/// Runs `body` on the session behind `data` and stores its result. After a panic or an undecided
/// point, stores `fallback` and interrupts SCIP.
///
/// # Safety
/// SCIP must be calling back, with the `data` that [`include`] gave it.
unsafe fn guarded<P: Problem, D>(
    (scip, data): (*mut SCIP, *mut D),
    (result, fallback): (*mut SCIP_RESULT, SCIP_RESULT),
    body: impl FnOnce(&mut Session<'_, P>) -> Result<SCIP_RESULT, Retcode>,
) -> SCIP_RETCODE {
    // SAFETY: `data` points to the live session, and `result` to a place that SCIP has provided.
    let (session, result) = unsafe { (&*data.cast::<RefCell<Session<'_, P>>>(), &mut *result) };
    let Ok(mut session) = session.try_borrow_mut() else { return Retcode::InvalidCall.into() };
    *result = fallback;
    if session.failure.is_none() {
        match panic::catch_unwind(AssertUnwindSafe(|| body(&mut session))) {
            Ok(Ok(answer)) => *result = answer,
            Ok(Err(code)) => return code.into(),
            Err(payload) => session.failure = Some(Failure::Panic(payload)),
        }
    }
    if session.failure.is_some() {
        // SAFETY: `scip` is the live problem that is calling, and the watchdog has transformed it.
        unsafe { watchdog::interrupt(scip) }
    } else {
        Retcode::Okay.into()
    }
}

/// The value of each of the model's variables in `solution`, or if that is null at the current node.
///
/// # Safety
/// `solution` must be null or belong to `scip`, which must be the session's live problem.
unsafe fn point<P: Problem>(
    scip: *mut SCIP,
    session: &Session<'_, P>,
    solution: *mut SCIP_SOL,
) -> Vec<f64> {
    let mut x = session.model.fixed_point();
    for (value, &column) in x.iter_mut().zip(&session.columns) {
        if !column.is_null() {
            // SAFETY: the column is an original variable of `scip`.
            *value = unsafe { ffi::SCIPgetSolVal(scip, solution, column) }.clamp(0.0, 1.0);
        }
    }
    x
}

/// Adds rows to the linear program and to the pool of cuts. `otherwise` is the result if none is
/// added.
///
/// # Safety
/// `handler` must belong to `scip`, which must be the session's problem and be solving a node.
unsafe fn add_cuts<P: Problem>(
    (scip, handler): (*mut SCIP, *mut SCIP_CONSHDLR),
    session: &Session<'_, P>,
    rows: &[Row],
    otherwise: SCIP_RESULT,
) -> Result<SCIP_RESULT, Retcode> {
    let mut result = otherwise;
    for row in rows.iter().filter_map(|row| session.model.without_fixed(row)) {
        let (mut columns, mut values): (Vec<_>, Vec<_>) =
            row.terms.iter().map(|&(variable, a)| (session.columns[variable], a)).unzip();
        let (mut cut, mut is_infeasible) = (ptr::null_mut(), 0);
        // SAFETY: the variables are free ones and so belong to `scip`, both arrays have the given
        // length, and the row is released once.
        unsafe {
            let infinity = ffi::SCIPinfinity(scip);
            let (lower, upper) = (row.lower.max(-infinity), row.upper.min(infinity));
            call(ffi::SCIPcreateEmptyRowConshdlr(
                scip,
                &mut cut,
                handler,
                c"".as_ptr(),
                lower,
                upper,
                0,
                0,
                1,
            ))?;
            let count = columns.len() as c_int;
            call(ffi::SCIPaddVarsToRow(
                scip,
                cut,
                count,
                columns.as_mut_ptr(),
                values.as_mut_ptr(),
            ))?;
            call(ffi::SCIPaddRow(scip, cut, 1, &mut is_infeasible))?;
            if is_infeasible == 0 {
                call(ffi::SCIPaddPoolCut(scip, cut))?;
            }
            call(ffi::SCIPreleaseRow(scip, &mut cut))?;
        }
        if is_infeasible != 0 {
            return Ok(ffi::SCIP_Result_SCIP_CUTOFF);
        }
        result = ffi::SCIP_Result_SCIP_SEPARATED;
    }
    Ok(result)
}

/// Judges a whole-numbered solution of the linear program.
unsafe extern "C" fn enforce<P: Problem>(
    scip: *mut SCIP,
    handler: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    _: c_int,
    _: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP calls this while it solves a node, with its own handler.
    unsafe {
        guarded::<P, _>(
            (scip, ffi::SCIPconshdlrGetData(handler)),
            (result, INFEASIBLE),
            |session| match session.judge(&point(scip, session, ptr::null_mut())) {
                Ok(()) => Ok(FEASIBLE),
                Err(rows) => add_cuts((scip, handler), session, &rows, INFEASIBLE),
            },
        )
    }
}

/// Judges the point that stands in at a node without a solved linear program. SCIP branches if it
/// is rejected.
unsafe extern "C" fn enforce_pseudo<P: Problem>(
    scip: *mut SCIP,
    handler: *mut SCIP_CONSHDLR,
    constraints: *mut *mut SCIP_CONS,
    _: c_int,
    _: c_int,
    _: c_uint,
    _: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: the arguments are SCIP's own, and a null solution means the current node's.
    unsafe { check::<P>(scip, handler, constraints, 0, ptr::null_mut(), 0, 0, 0, 0, result) }
}

/// Judges a point that one of SCIP's heuristics has found.
unsafe extern "C" fn check<P: Problem>(
    scip: *mut SCIP,
    handler: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    solution: *mut SCIP_SOL,
    _: c_uint,
    _: c_uint,
    _: c_uint,
    _: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP calls this with its own handler and solution.
    unsafe {
        guarded::<P, _>(
            (scip, ffi::SCIPconshdlrGetData(handler)),
            (result, INFEASIBLE),
            |session| {
                Ok(session.judge(&point(scip, session, solution)).map_or(INFEASIBLE, |()| FEASIBLE))
            },
        )
    }
}

/// Asks the problem for cuts.
unsafe extern "C" fn separate<P: Problem>(
    scip: *mut SCIP,
    handler: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    _: c_int,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP calls this with its own handler, at a node whose linear program is solved.
    unsafe {
        guarded::<P, _>(
            (scip, ffi::SCIPconshdlrGetData(handler)),
            (result, NOTHING_FOUND),
            |session| {
                let rows = session.problem.separate(&point(scip, session, ptr::null_mut()));
                add_cuts((scip, handler), session, &rows, NOTHING_FOUND)
            },
        )
    }
}

/// Tells SCIP that a lazy row may forbid moving any variable either way.
unsafe extern "C" fn lock<P: Problem>(
    scip: *mut SCIP,
    handler: *mut SCIP_CONSHDLR,
    _: *mut SCIP_CONS,
    kind: ffi::SCIP_LOCKTYPE,
    positive: c_int,
    negative: c_int,
) -> SCIP_RETCODE {
    let locks = if P::HAS_LAZY_ROWS { positive + negative } else { 0 };
    // SAFETY: the handler's data is the live session, whose columns belong to `scip`. SCIP locks and
    // unlocks outside the other callbacks, so the session is not being changed.
    unsafe {
        let session = &*ffi::SCIPconshdlrGetData(handler).cast::<RefCell<Session<'_, P>>>();
        let Ok(session) = session.try_borrow() else { return Retcode::InvalidCall.into() };
        let mut columns = session.columns.iter().filter(|column| !column.is_null());
        columns
            .try_for_each(|&column| {
                call(ffi::SCIPaddVarLocksType(scip, column, kind, locks, locks))
            })
            .map_or_else(Into::into, |()| Retcode::Okay.into())
    }
}

/// Runs the problem's heuristic, and exchanges the bound and the cutoff with the incumbent.
unsafe extern "C" fn improve<P: Problem>(
    scip: *mut SCIP,
    heuristic: *mut ffi::SCIP_HEUR,
    _: ffi::SCIP_HEURTIMING,
    _: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP calls this with its own heuristic, while it solves.
    unsafe {
        guarded::<P, _>(
            (scip, ffi::SCIPheurGetData(heuristic)),
            (result, NOTHING_FOUND),
            |session| {
                session.report_bound(ffi::SCIPgetDualbound(scip));
                let has_point = ffi::SCIPhasCurrentNodeLP(scip) != 0
                    && ffi::SCIPgetLPSolstat(scip) == ffi::SCIP_LPSolStat_SCIP_LPSOLSTAT_OPTIMAL;
                if has_point
                    && let Some((solution, value)) =
                        session.problem.heuristic(&point(scip, session, ptr::null_mut()))
                {
                    session.incumbent.offer(solution, value);
                }
                // A heuristic that ends its own budget ends the run at the same point every time.
                if session.budget.is_spent() {
                    session.failure = Some(Failure::Undecided);
                }
                let cutoff = session.scaled_cutoff();
                if cutoff < ffi::SCIPgetObjlimit(scip).min(ffi::SCIPgetPrimalbound(scip)) {
                    call(ffi::SCIPsetObjlimit(scip, cutoff))?;
                }
                Ok(NOTHING_FOUND)
            },
        )
    }
}
