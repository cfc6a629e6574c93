//! How much memory the process uses and may use, as Linux tells it. Elsewhere nothing is known.

use std::fs;

use planopt_kernel::search::{Budget, Bytes};

/// The kernel's default, or three quarters of what the machine, the container or `ulimit -v`
/// allows if that is less.
pub fn default_limit() -> Bytes {
    let allowances = [
        number_after("/proc/meminfo", "MemTotal:").map(|kibibytes| kibibytes << 10),
        number_after("/sys/fs/cgroup/memory.max", ""),
        number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
        number_after("/proc/self/limits", "Max address space"),
    ];
    let shares = allowances.into_iter().flatten().map(|bytes| Bytes(bytes / 4 * 3));
    shares.fold(Budget::DEFAULT_MEMORY, Bytes::min)
}

/// The resident size of the process.
pub fn in_use() -> Option<Bytes> {
    number_after("/proc/self/status", "VmRSS:").map(|kibibytes| Bytes(kibibytes << 10))
}

fn number_after(path: &str, label: &str) -> Option<usize> {
    let text = fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
