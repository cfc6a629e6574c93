//! SCIP's simplex solver on its own, for a linear program that grows between solves.

use std::ffi::c_int;
use std::ptr;

use russcip::ffi;

use super::{call, failed};
use crate::SolveError;
use crate::mip::Row;
use crate::search::Budget;

/// The pivots between two looks at the budget.
const PIVOTS: c_int = 500;

/// Large costs are scaled down to this, where their rounding is well below `FINE_TOLERANCE`.
const GREATEST_COST: f64 = 65536.0;

/// By how much a scaled reduced cost may then have the wrong sign: a sixtieth of a unit at twelve digits.
const FINE_TOLERANCE: f64 = 1e-9;

/// A program to minimise.
pub struct LinearProgram {
    raw: *mut ffi::SCIP_LPI,
    columns: usize,
    rows: usize,
    /// The cost that the solver sees as 1.
    cost_unit: f64,
    /// Whether rows or bounds have changed since the last solve, which suits the dual method.
    is_tighter: bool,
}

pub enum Answer {
    Optimal {
        cost: f64,
        point: Vec<f64>,
        multipliers: Vec<f64>,
    },
    /// Farkas's multipliers.
    Infeasible(Vec<f64>),
    Interrupted,
}

impl LinearProgram {
    pub fn new() -> Result<Self, SolveError> {
        let mut program =
            Self { raw: ptr::null_mut(), columns: 0, rows: 0, cost_unit: 1.0, is_tighter: true };
        // SAFETY: the message handler may be null, and the name is copied.
        check(unsafe {
            ffi::SCIPlpiCreate(
                &raw mut program.raw,
                ptr::null_mut(),
                c"planopt".as_ptr(),
                ffi::SCIP_ObjSen_SCIP_OBJSEN_MINIMIZE,
            )
        })?;
        for (parameter, value) in [
            (ffi::SCIP_LPParam_SCIP_LPPAR_LPITLIM, PIVOTS),
            (ffi::SCIP_LPParam_SCIP_LPPAR_PRESOLVING, 0),
        ] {
            // SAFETY: the program is live, here and in every method.
            check(unsafe { ffi::SCIPlpiSetIntpar(program.raw, parameter, value) })?;
        }
        Ok(program)
    }

    /// A program whose multipliers are as accurate as floating point allows beside the `greatest` cost.
    pub fn for_costs_up_to(greatest: f64) -> Result<Self, SolveError> {
        let mut program = Self::new()?;
        program.cost_unit = (greatest / GREATEST_COST).log2().ceil().exp2();
        let parameter = ffi::SCIP_LPParam_SCIP_LPPAR_DUALFEASTOL;
        // SAFETY: the program is live.
        check(unsafe { ffi::SCIPlpiSetRealpar(program.raw, parameter, FINE_TOLERANCE) })?;
        Ok(program)
    }

    /// Adds a column from 0 upwards, whose `terms` name rows.
    pub fn add_column(&mut self, cost: f64, terms: &[(usize, f64)]) -> Result<(), SolveError> {
        let (indices, values) = sparse(terms, self.rows);
        self.columns += 1;
        // SAFETY: each array has the length given, and each index names a row.
        check(unsafe {
            ffi::SCIPlpiAddCols(
                self.raw,
                1,
                &(cost / self.cost_unit),
                &0.0,
                &self.finite(f64::INFINITY),
                ptr::null_mut(),
                terms.len() as c_int,
                &0,
                indices.as_ptr(),
                values.as_ptr(),
            )
        })
    }

    pub fn add_row(&mut self, row: &Row) -> Result<(), SolveError> {
        let (indices, values) = sparse(&row.terms, self.columns);
        let [lower, upper] = [row.lower, row.upper].map(|side| self.finite(side));
        (self.rows, self.is_tighter) = (self.rows + 1, true);
        // SAFETY: each array has the length given, and each index names a column.
        check(unsafe {
            ffi::SCIPlpiAddRows(
                self.raw,
                1,
                &lower,
                &upper,
                ptr::null_mut(),
                values.len() as c_int,
                &0,
                indices.as_ptr(),
                values.as_ptr(),
            )
        })
    }

    pub fn set_bounds(
        &mut self,
        column: usize,
        [lower, upper]: [f64; 2],
    ) -> Result<(), SolveError> {
        assert!(column < self.columns);
        self.is_tighter = true;
        // SAFETY: the column exists.
        check(unsafe { ffi::SCIPlpiChgBounds(self.raw, 1, &(column as c_int), &lower, &upper) })
    }

    pub fn solve(&mut self, budget: &Budget) -> Result<Answer, SolveError> {
        let method = if std::mem::take(&mut self.is_tighter) {
            ffi::SCIPlpiSolveDual
        } else {
            ffi::SCIPlpiSolvePrimal
        };
        let (mut cost, mut point, mut multipliers) =
            (0.0, vec![0.0; self.columns], vec![0.0; self.rows]);
        while !budget.is_spent() {
            // SAFETY: the arrays have one entry for each column and for each row.
            unsafe {
                check(method(self.raw))?;
                if ffi::SCIPlpiIsOptimal(self.raw) != 0 {
                    check(ffi::SCIPlpiGetSol(
                        self.raw,
                        &raw mut cost,
                        point.as_mut_ptr(),
                        multipliers.as_mut_ptr(),
                        ptr::null_mut(),
                        ptr::null_mut(),
                    ))?;
                    multipliers.iter_mut().for_each(|y| *y *= self.cost_unit);
                    return Ok(Answer::Optimal { cost: cost * self.cost_unit, point, multipliers });
                } else if ffi::SCIPlpiIsPrimalInfeasible(self.raw) != 0
                    && ffi::SCIPlpiHasDualRay(self.raw) != 0
                {
                    check(ffi::SCIPlpiGetDualfarkas(self.raw, multipliers.as_mut_ptr()))?;
                    return Ok(Answer::Infeasible(multipliers));
                } else if ffi::SCIPlpiIsIterlimExc(self.raw) == 0 {
                    return Err(SolveError::Scip("it could not solve a linear program".into()));
                }
            }
        }
        Ok(Answer::Interrupted)
    }

    fn finite(&self, side: f64) -> f64 {
        // SAFETY: the program is live.
        let infinity = unsafe { ffi::SCIPlpiInfinity(self.raw) };
        side.clamp(-infinity, infinity)
    }
}

impl Drop for LinearProgram {
    fn drop(&mut self) {
        if !self.raw.is_null() {
            // SAFETY: the program is live, and is not used again.
            unsafe { ffi::SCIPlpiFree(&raw mut self.raw) };
        }
    }
}

fn sparse(terms: &[(usize, f64)], count: usize) -> (Vec<c_int>, Vec<f64>) {
    assert!(terms.iter().all(|term| term.0 < count));
    terms.iter().map(|&(index, value)| (index as c_int, value)).unzip()
}

fn check(code: ffi::SCIP_RETCODE) -> Result<(), SolveError> {
    call(code).map_err(failed)
}
