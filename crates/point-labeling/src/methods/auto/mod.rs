//! The fastest route. Each component gets rounds of growing effort, so that none waits for a hard one:
//! core-guided search, local search on windows, and branch-and-cut where there is an integer program.

mod windows;

use std::sync::{Mutex, PoisonError};

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::Budget;

use super::part::Part;
use super::proof::Proof;
use super::task::Parts;

pub fn knob(n: &str, d: usize) -> usize { std::env::var(n).map_or(d, |s| s.parse().unwrap()) }

pub fn solve_all<P: Part>(parts: &Parts<'_, P>) -> Result<(), SolveError> {
    let proofs = (0..parts.count()).map(|_| Mutex::new(None)).collect_vec();
    let outer = parts.budget();
    let parts_of = &(0..parts.count()).map(|index| parts.part(index)).collect_vec();
    for round in 0u32.. {
        let effort = 1usize << (2 * round).min(30);
        parts.solve_numbered(|index, budget, incumbent| {
            let part = parts_of[index];
            let budget = budget.clone().with_seed(budget.seed().wrapping_add(u64::from(round) << 32));
            let has_helpers = budget.threads() > 1;
            let helper = |budget: &Budget| windows::improve(part, usize::MAX, budget, incumbent);
            budget.with_helpers(helper, |budget| {
                let t = std::time::Instant::now();
                let log = |what: &str| if knob("XLOG", 0) > 0 && part.point_count() >= knob("XLOG", 0) { eprintln!("r{round} n {} {what} {:.2} v {} b {}", part.point_count(), t.elapsed().as_secs_f64(), incumbent.value(), incumbent.bound()); };
                let mut proof = proofs[index].lock().unwrap_or_else(PoisonError::into_inner);
                if part.point_count() < knob("XSATMAX", 100000) {
                proof.get_or_insert_with(|| Proof::new(part, outer)).advance(knob("XSTEPS", 300) * effort, (knob("XCONF", 1000) * effort).min(1 << 30) as u32, incumbent);
                }
                log("sat");
                if !has_helpers {
                    windows::improve(part, effort * part.point_count().div_ceil(knob("XWIN", 50)), budget, incumbent);
                    log("win");
                }
                if !incumbent.is_settled() && knob("XLP", 10) > 0 {
                    part.branch_and_cut(knob("XLP", 10) * effort, budget, incumbent)?;
                    log("lp");
                }
                if incumbent.is_settled() {
                    *proof = None;
                }
                Ok(())
            })
        })?;
        if parts.is_over() {
            break;
        }
    }
    Ok(())
}
