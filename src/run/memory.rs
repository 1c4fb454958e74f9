//! How much memory a run may use when nobody says.

use std::sync::LazyLock;

use sysinfo::{CGroupLimits, ProcessRefreshKind, ProcessesToUpdate, System};

/// Assumed where the system does not tell.
const ASSUMED_MEMORY: u64 = 3 << 30;

/// Two thirds of what the machine, the process's control group and `ulimit` leave free.
pub(super) fn default_share() -> usize {
    static SHARE: LazyLock<usize> = LazyLock::new(|| {
        let mut system = System::new().ok();
        let (machine, group) = system.as_mut().map_or((None, None), |system| {
            (free_on_machine(system), control_group(system))
        });
        share(machine, group, ulimit())
    });
    *SHARE
}

fn share(machine: Option<u64>, group: Option<CGroupLimits>, ulimit: Option<u64>) -> usize {
    // The group's own `free_memory` counts cached files as used, and they soon fill any container.
    let group = group.map(|group| group.total_memory.saturating_sub(group.rss));
    let limits = [group, ulimit].into_iter().flatten();
    let free = limits.fold(machine.unwrap_or(ASSUMED_MEMORY), u64::min);
    usize::try_from(free).unwrap_or(usize::MAX) / 3 * 2
}

fn free_on_machine(system: &mut System) -> Option<u64> {
    system.refresh_memory();
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

/// The limits of the process's own group, such as a job's on a cluster, or else those of its container.
fn control_group(system: &mut System) -> Option<CGroupLimits> {
    let id = sysinfo::get_current_pid().ok()?;
    let details = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, details);
    let own = system.process(id).and_then(|own| own.cgroup_limits());
    own.or_else(|| system.cgroup_limits())
}

#[cfg(target_os = "linux")]
fn ulimit() -> Option<u64> {
    let limit = |resource| {
        let mut limit = libc::rlimit64 {
            rlim_cur: 0,
            rlim_max: 0,
        };
        // SAFETY: the pointer is to an `rlimit64` that outlives the call.
        (unsafe { libc::getrlimit64(resource, &mut limit) } == 0).then_some(limit.rlim_cur)
    };
    let resources = [libc::RLIMIT_AS, libc::RLIMIT_DATA];
    resources.into_iter().filter_map(limit).min()
}

/// Other systems do not enforce one.
#[cfg(not(target_os = "linux"))]
fn ulimit() -> Option<u64> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_counts_less_what_a_container_already_uses() {
        let container = |total_memory, rss| CGroupLimits {
            total_memory,
            rss,
            free_memory: 0,
            free_swap: 0,
        };
        assert_eq!(share(Some(900), None, None), 600);
        assert_eq!(share(Some(900), Some(container(600, 300)), None), 200);
        assert_eq!(share(Some(900), Some(container(6000, 300)), None), 600);
        assert_eq!(share(Some(900), Some(container(600, 0)), Some(30)), 20);
        assert_eq!(share(None, None, Some(u64::MAX)), 2 << 30);
    }

    #[test]
    fn this_system_tells_its_free_memory() {
        assert!(free_on_machine(&mut System::new().unwrap()).is_some());
    }
}
