//! Ctrl-C and SIGTERM.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

/// Wrappers such as `timeout` send one signal twice, to the process and to its group.
const ECHO: Duration = Duration::from_millis(100);

/// A flag that the first signal sets. A second Ctrl-C ends the process at once.
pub fn stop_flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    // Without handlers the signals keep their usual effect, which is no reason not to solve.
    if let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) {
        let flag = flag.clone();
        thread::spawn(move || {
            let mut first = None;
            for signal in signals.forever() {
                flag.store(true, Ordering::Relaxed);
                if first.get_or_insert_with(Instant::now).elapsed() > ECHO && signal == SIGINT {
                    signal_hook::low_level::exit(128 + SIGINT);
                }
            }
        });
    }
    flag
}
