//! How much memory a run may use when nobody says.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use itertools::Itertools;
use sysinfo::System;

/// Assumed where the system does not tell.
const ASSUMED_MEMORY: u64 = 3 << 30;

/// Two thirds of what the machine, the process's control groups and `ulimit` leave free.
pub(super) fn default_share() -> usize {
    static SHARE: LazyLock<usize> = LazyLock::new(|| {
        let machine = free_on_machine().unwrap_or(ASSUMED_MEMORY);
        let free = allowed(Path::new("/")).map_or(machine, |allowed| allowed.min(machine));
        usize::try_from(free).unwrap_or(usize::MAX) / 3 * 2
    });
    *SHARE
}

fn free_on_machine() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

/// The fewest bytes that any of Linux's limits leaves, as the file system at `root` tells of them.
///
/// sysinfo reads control groups too. But it misses `memory.high`, the limits of ancestors out of sight,
/// and every limit above a group that has no memory controller of its own.
fn allowed(root: &Path) -> Option<u64> {
    let ulimits = ["Max address space", "Max data size"]
        .map(|label| number_after(&root.join("proc/self/limits"), label));
    let groups = control_groups(root);
    let groups = groups.iter().map(|group| free_in_group(group));
    groups.chain(ulimits).flatten().min()
}

fn free_in_group(group: &Path) -> Option<u64> {
    let read = |(file, label)| number_after(&group.join(file), label);
    // Version 2 kills at `max` and stalls at `high`. Version 1 also tells of ancestors out of sight.
    let limits = [
        ("memory.max", ""),
        ("memory.high", ""),
        ("memory.limit_in_bytes", ""),
        ("memory.stat", "hierarchical_memory_limit "),
    ];
    let limit = limits.into_iter().filter_map(read).min()?;
    // Cached files do not count as used: they soon fill any container, and give way when asked.
    let used = read(("memory.stat", "anon ")).or_else(|| read(("memory.stat", "total_rss ")));
    Some(limit.saturating_sub(used.unwrap_or(0)))
}

/// The folders of the groups that govern this process's memory: its own, and their ancestors.
fn control_groups(root: &Path) -> Vec<PathBuf> {
    let read = |file| fs::read(root.join("proc/self").join(file)).unwrap_or_default();
    let (mounts, groups) = (read("mountinfo"), read("cgroup"));
    let groups = String::from_utf8_lossy(&groups);
    let folders = |mount: &str| {
        let (place, system) = mount.split_once(" - ")?;
        let (top, mount_point) = place.split(' ').skip(3).next_tuple()?;
        // Version 2 has one tree, which names no controller.
        let controller = match system.split(' ').next_tuple()? {
            ("cgroup2", _, _) => "",
            ("cgroup", _, options) => options.split(',').find(|&name| name == "memory")?,
            _ => return None,
        };
        let own = groups.lines().find_map(|line| {
            let (_, controllers, path) = line.splitn(3, ':').next_tuple()?;
            controllers.split(',').contains(&controller).then_some(path)
        })?;
        // A container mounts only a branch of the tree.
        let own = Path::new(own).strip_prefix(unescaped(top)).ok()?;
        let mounted = root.join(unescaped(mount_point).trim_start_matches('/'));
        let folders = own.ancestors().map(|group| mounted.join(group));
        Some(folders.collect_vec())
    };
    let mounts = String::from_utf8_lossy(&mounts);
    mounts.lines().filter_map(folders).flatten().collect()
}

fn unescaped(mount_path: &str) -> String {
    mount_path.replace("\\040", " ").replace("\\134", "\\")
}

fn number_after(path: &Path, label: &str) -> Option<u64> {
    let text = fs::read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const VERSION_2: &str = "35 24 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw";
    const VERSION_1: &str = "\
        40 31 0:35 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n\
        41 31 0:36 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n\
        42 31 0:37 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw";

    /// What a process under a `ulimit` of 9,216 bytes is allowed, given these `files` under `/sys/fs/cgroup`.
    fn allowed_by(mounts: &str, groups: &str, files: &[(&str, &str)]) -> u64 {
        let root = tempfile::tempdir().unwrap();
        let put = |folder: &str, file: &str, text: &str| {
            let path = root.path().join(folder).join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        };
        let ulimits = "Max data size   9216   unlimited\nMax address space   unlimited";
        put("proc/self", "limits", ulimits);
        put("proc/self", "mountinfo", mounts);
        put("proc/self", "cgroup", groups);
        for (file, text) in files {
            put("sys/fs/cgroup", file, text);
        }
        allowed(root.path()).unwrap()
    }

    #[test]
    fn version_2_limits_the_group_and_its_descendants() {
        for (file, expected) in [
            ("slurm/job/step/memory.max", 500),
            ("slurm/job/step/memory.high", 500),
            ("slurm/job/memory.max", 500),
            ("memory.max", 500),
            ("slurm/other/memory.max", 7000),
        ] {
            let files = [
                ("slurm/job/step/memory.max", "max\n"),
                ("slurm/memory.max", "7000\n"),
                (file, "500\n"),
            ];
            let allowed = allowed_by(VERSION_2, "0::/slurm/job/step\n", &files);
            assert_eq!(allowed, expected, "{file}");
        }
    }

    #[test]
    fn version_1_has_a_tree_for_memory() {
        let groups = "5:cpu:/other\n4:memory:/slurm/job\n0::/\n";
        for (file, text, expected) in [
            ("slurm/job/memory.limit_in_bytes", "500", 500),
            ("slurm/memory.limit_in_bytes", "500", 500),
            ("slurm/memory.stat", "rss 1\nhierarchical_memory_limit 6", 6),
            ("slurm/memory.limit_in_bytes", "9223372036854771712", 9216),
            ("other/memory.limit_in_bytes", "500", 9216),
        ] {
            let files = [(&*format!("memory/{file}"), text)];
            assert_eq!(allowed_by(VERSION_1, groups, &files), expected, "{file}");
        }
    }

    #[test]
    fn each_group_counts_what_all_its_members_use_but_not_cached_files() {
        let files = [
            ("job/memory.max", "900"),
            ("job/memory.stat", "anon 700\nfile 150\nanon_thp 50"),
            ("job/step/memory.max", "500"),
            ("job/step/memory.stat", "anon 100"),
        ];
        assert_eq!(allowed_by(VERSION_2, "0::/job/step/task", &files), 200);
        let files = [
            ("memory/job/memory.limit_in_bytes", "900"),
            ("memory/job/memory.stat", "rss 1\ntotal_rss 700"),
        ];
        assert_eq!(allowed_by(VERSION_1, "4:memory:/job", &files), 200);
    }

    #[test]
    fn this_system_tells_its_free_memory() {
        assert!(free_on_machine().is_some());
    }

    #[test]
    fn a_container_sees_only_its_branch() {
        let mounts =
            "41 31 0:36 /docker/a\\040b /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory";
        let files = [("memory/inner/memory.limit_in_bytes", "500")];
        let allowed = allowed_by(mounts, "4:memory:/docker/a b/inner", &files);
        assert_eq!(allowed, 500);
    }
}
