//! How much memory the process uses and may use, as Linux tells it. Elsewhere nothing is known.

use std::fs;
use std::path::{Path, PathBuf};

use planopt_kernel::search::{Budget, Bytes};

/// The files of a control group that limit it, in the second version and in the first. Past `memory.high`
/// a process is not killed, but all but stopped.
const GROUP_LIMITS: [&str; 3] = ["memory.max", "memory.high", "memory.limit_in_bytes"];

/// The kernel's default, or three quarters of what the machine, a control group or `ulimit -v`
/// allows if that is less.
pub fn default_limit() -> Bytes {
    let read = |path| fs::read_to_string(path).unwrap_or_default();
    let allowances = [
        number_after("/proc/meminfo", "MemTotal:").map(|kibibytes| kibibytes << 10),
        group_limit(&read("/proc/self/cgroup"), &read("/proc/self/mountinfo")),
        number_after("/proc/self/limits", "Max address space"),
    ];
    let shares = allowances.into_iter().flatten().map(|bytes| Bytes(bytes / 4 * 3));
    shares.fold(Budget::DEFAULT_MEMORY, Bytes::min)
}

/// The least limit on the process's own control group and on those above it. Slurm and systemd set
/// theirs there, and a container's is at the root of the mount.
fn group_limit(groups: &str, mounts: &str) -> Option<usize> {
    let folders =
        mounts.lines().filter_map(|mount| own_group(groups, mount)).flat_map(|(top, own)| {
            let upwards = own.ancestors().take_while(|folder| folder.starts_with(&top));
            upwards.map(Path::to_owned).collect::<Vec<_>>()
        });
    let files = folders.flat_map(|folder| GROUP_LIMITS.map(|name| folder.join(name)));
    files.filter_map(|file| number_after(file, "")).min()
}

/// For a line of `mountinfo` with control groups for memory: where they are mounted, and the folder of the
/// process's own.
fn own_group(groups: &str, mount: &str) -> Option<(PathBuf, PathBuf)> {
    let (places, file_system) = mount.split_once(" - ")?;
    let has_memory = |list: &str| list.split(',').any(|name| name == "memory");
    let is_unified = match file_system.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup2", ..] => true,
        ["cgroup", _, options] if has_memory(options) => false,
        _ => return None,
    };
    let group = groups.lines().find_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        (if is_unified { controllers.is_empty() } else { has_memory(controllers) }).then_some(path)
    });
    let mut fields = places.split(' ').skip(3).map(|field| field.replace("\\040", " "));
    let root = fields.next()?;
    let top = PathBuf::from(fields.next()?);
    // A container may see only a part of the tree, or a group that is outside it.
    let below = group.and_then(|group| Path::new(group).strip_prefix(root).ok());
    let own = top.join(below.filter(|below| !below.starts_with("..")).unwrap_or(Path::new("")));
    Some((top, own))
}

/// The resident size of the process.
pub fn in_use() -> Option<Bytes> {
    number_after("/proc/self/status", "VmRSS:").map(|kibibytes| Bytes(kibibytes << 10))
}

fn number_after(path: impl AsRef<Path>, label: &str) -> Option<usize> {
    let text = fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_the_least_from_the_own_group_upwards() {
        let tree = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("new/memory.max", "max"),
            ("new/slurm/job/memory.max", "500"),
            ("new/slurm/job/step/memory.max", "max"),
            ("new/slurm/other/memory.max", "7"),
            ("new/user/memory.high", "300"),
            ("old/memory.limit_in_bytes", "9000"),
            ("old/job/memory.limit_in_bytes", "800"),
        ] {
            let path = tree.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, limit).unwrap();
        }
        let top = tree.path().display();
        let new = format!("30 23 0:26 / {top}/new rw shared:4 - cgroup2 cgroup2 rw");
        let old = format!("31 23 0:27 /docker/a {top}/old rw - cgroup cgroup rw,memory");
        assert_eq!(group_limit("0::/slurm/job/step", &new), Some(500));
        assert_eq!(group_limit("0::/user/app.scope", &new), Some(300));
        assert_eq!(group_limit("0::/", &new), None);
        assert_eq!(group_limit("5:cpu:/x\n4:memory:/docker/a/job", &old), Some(800));
        assert_eq!(group_limit("4:memory:/elsewhere", &old), Some(9000));
    }
}
