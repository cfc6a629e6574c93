//! The signals that end a search: Ctrl-C, SIGTERM, a terminal that hangs up, and `ulimit -t`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;

/// Wrappers such as `timeout` send one signal twice, to the process and to its group.
const ECHO: Duration = Duration::from_millis(100);

/// Makes a write past `ulimit -f` fail as on a full disk, where it would kill the process.
pub fn survive_size_limit() {
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}

/// Lets the first signal set `flag`. A second Ctrl-C ends the process at once.
pub fn catch(flag: Arc<AtomicBool>) {
    // Without handlers the signals keep their usual effect, which is no reason not to solve.
    let hangup = Some(SIGHUP).filter(|&signal| !is_ignored(signal));
    if let Ok(mut signals) = Signals::new([SIGINT, SIGTERM, SIGXCPU].into_iter().chain(hangup)) {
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
}

/// Whether the process was started with the signal ignored, as `nohup` does it.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
