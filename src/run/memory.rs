//! How much memory a run may use when nobody says.

use std::fs;
use std::sync::LazyLock;

/// Assumed where the system does not tell.
const ASSUMED_MEMORY: usize = 3 << 30;

/// Two thirds of what the machine, its container and `ulimit -v` allow.
pub(super) fn default_share() -> usize {
    static SHARE: LazyLock<usize> = LazyLock::new(|| {
        let known = [
            number_after("/proc/meminfo", "MemAvailable:").map(|kb| kb.saturating_mul(1024)),
            number_after("/sys/fs/cgroup/memory.max", ""),
            number_after("/proc/self/limits", "Max address space"),
        ];
        known.into_iter().flatten().min().unwrap_or(ASSUMED_MEMORY) / 3 * 2
    });
    *SHARE
}

fn number_after(path: &str, label: &str) -> Option<usize> {
    let text = fs::read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}
