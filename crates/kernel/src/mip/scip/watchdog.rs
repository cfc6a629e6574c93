//! Interrupts SCIP from a second thread, since one linear program can outlast the whole budget.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use russcip::{Retcode, ffi};

use super::call;

const POLL_INTERVAL: Duration = Duration::from_millis(10);

struct Interrupter(*mut ffi::SCIP);

// SAFETY: it only sets SCIP's interruption flags, which are meant to be set from outside the
// solving thread.
unsafe impl Send for Interrupter {}

impl Interrupter {
    fn interrupt(&self) {
        // SAFETY: `solve` keeps the problem live and transformed while this exists.
        unsafe { interrupt(self.0) };
    }
}

/// Asks SCIP to end its linear program and its search. `SCIPinterruptLP` sets the flags for both, and is
/// allowed in every stage; `SCIPinterruptSolve` is not while SCIP initialises the solve.
///
/// # Safety
/// `scip` must be a live problem that has been transformed.
pub unsafe fn interrupt(scip: *mut ffi::SCIP) -> ffi::SCIP_RETCODE {
    // SAFETY: the caller vouches for `scip`.
    unsafe { ffi::SCIPinterruptLP(scip, 1) }
}

/// Solves the problem, or stops soon after `should_stop` holds.
///
/// # Safety
/// `scip` must be a live problem that has not been transformed.
pub unsafe fn solve(
    scip: *mut ffi::SCIP,
    should_stop: impl Fn() -> bool + Send,
) -> Result<(), Retcode> {
    // SAFETY: the caller vouches for `scip`. This creates the structures that the flags are in.
    call(unsafe { ffi::SCIPtransformProb(scip) })?;
    let interrupter = Interrupter(scip);
    thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            // SCIP clears the flags as it starts, so they are set again and again.
            while finished.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if should_stop() {
                    interrupter.interrupt();
                }
            }
        });
        // SAFETY: as above.
        call(unsafe { ffi::SCIPsolve(scip) })
    })
}
