//! Refusing work that cannot fit in memory, before it claims any.
//!
//! An allocation that fails aborts the process, and one past a container's limit has it killed, so
//! whatever can grow far beyond its input is estimated first.

use std::fmt::Display;
use std::path::Path;

use crate::error::{Error, ErrorKind, Result};

/// Smaller claims are not worth the few files that must be read to judge them.
const SMALL: u64 = 8 << 20;

/// Refuses `what` if it needs more `bytes` than the process may still claim.
///
/// `what` completes "there is not enough memory for …". A look reads some small files, and
/// none is taken for a few megabytes.
pub(crate) fn check(what: impl Display, bytes: u64) -> Result<()> {
    if bytes < SMALL {
        return Ok(());
    }
    let cause = match room(&|path| std::fs::read_to_string(path).ok()).or_else(installed) {
        Some(room) if bytes <= room => return Ok(()),
        Some(room) => format!("only {} can be had", size(room)),
        None if is_granted(bytes) => return Ok(()),
        None => "the system does not grant that".into(),
    };
    let needed = size(bytes);
    let cause =
        format!("there is not enough memory for {what}: about {needed} is needed, and {cause}");
    Err(Error::new(ErrorKind::Limit, cause))
}

/// Makes all threads allocate from one heap, if the address space is capped. The GNU C library would
/// reserve 64 MB for each thread, and where that fails it spends a page on every small allocation.
pub(crate) fn share_heap_if_capped() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const M_ARENA_MAX: i32 = -8;
        // SAFETY: this is the function's signature, and it may be called with any numbers at any time.
        #[allow(unsafe_code)]
        unsafe extern "C" {
            safe fn mallopt(parameter: i32, value: i32) -> i32;
        }
        static ONCE: std::sync::Once = std::sync::Once::new();
        ONCE.call_once(|| {
            let limits = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
            if field(&limits, "Max address space").is_some() {
                mallopt(M_ARENA_MAX, 1);
            }
        });
    }
}

/// The content of one of the kernel's files.
type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The machine's memory, on macOS, which grants any request and compresses or swaps what does not fit.
#[cfg(target_os = "macos")]
fn installed() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.total_memory()).filter(|&bytes| bytes > 0)
}

/// Windows grants only what it can back, so there [`is_granted`] tells the truth.
#[cfg(not(target_os = "macos"))]
fn installed() -> Option<u64> {
    None
}

/// The least that any limit leaves, where the system tells. Linux does.
fn room(files: Files) -> Option<u64> {
    let [limits, status, machine, groups] =
        ["self/limits", "self/status", "meminfo", "self/cgroup"]
            .map(|name| files(&Path::new("/proc").join(name)).unwrap_or_default());
    let kilobytes = |text: &str, key: &str| Some(field(text, key)?.saturating_mul(1024));
    let process =
        [("Max address space", "VmSize:"), ("Max data size", "VmData:")].map(|(limit, used)| {
            Some(field(&limits, limit)?.saturating_sub(kilobytes(&status, used)?))
        });
    let free = kilobytes(&machine, "MemAvailable:")
        .map(|free| free.saturating_add(kilobytes(&machine, "SwapFree:").unwrap_or(0)));
    let groups = groups.lines().map(|line| room_in_group(line, files));
    process.into_iter().chain([free]).chain(groups).flatten().min()
}

/// The least that a control group and those above it leave, given its line in `/proc/self/cgroup`.
/// Cached files count as room, since the kernel drops them before it kills.
fn room_in_group(line: &str, files: Files) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let (root, limit, used, prefix) = match controllers {
        "" => ("/sys/fs/cgroup", "memory.max", "memory.current", ""),
        _ if controllers.split(',').any(|name| name == "memory") => {
            ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_")
        }
        _ => return None,
    };
    let room = |group: &Path| {
        let read = |name: &str| files(&Path::new(root).join(group).join(name));
        let limit = field(&read(limit)?, "")?;
        let used = field(&read(used)?, "")?;
        let statistics = read("memory.stat").unwrap_or_default();
        let cached = ["active_file", "inactive_file"]
            .map(|kind| field(&statistics, &format!("{prefix}{kind}")).unwrap_or(0));
        Some(limit.saturating_sub(cached.into_iter().fold(used, u64::saturating_sub)))
    };
    Path::new(group.trim_start_matches('/')).ancestors().filter_map(room).min()
}

/// The number that follows `key` at the start of a line. A word such as `unlimited` is none.
fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// Whether the allocator hands out so much. The pages are never touched, so asking is free.
fn is_granted(bytes: u64) -> bool {
    let mut block = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| block.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(block);
    granted
}

fn size(bytes: u64) -> String {
    match bytes as f64 / 1e6 {
        megabytes if megabytes < 1e3 => format!("{megabytes:.0} MB"),
        megabytes => format!("{:.1} GB", megabytes / 1e3),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room_with(files: &[(&str, &str)]) -> Option<u64> {
        room(&|path| {
            files.iter().find(|file| path == Path::new(file.0)).map(|file| file.1.to_owned())
        })
    }

    #[test]
    fn the_tightest_limit_counts() {
        let machine = ("/proc/meminfo", "MemFree: 1 kB\nMemAvailable: 90 kB\nSwapFree: 10 kB");
        let status = ("/proc/self/status", "VmSize:\t 2 kB\nVmData:\t 1 kB");
        let limits = |text| [machine, status, ("/proc/self/limits", text)];
        assert_eq!(room_with(&[]), None);
        assert_eq!(room_with(&limits("Max address space  unlimited  9  bytes")), Some(102_400));
        assert_eq!(room_with(&limits("Max address space  3000  unlimited  bytes")), Some(952));
        assert_eq!(room_with(&limits("Max data size  3000  3000  bytes")), Some(1976));
    }

    #[test]
    fn a_group_is_held_to_its_parents_limit_less_what_is_not_cache() {
        let second_version = [
            ("/proc/self/cgroup", "0::/jobs/one"),
            ("/sys/fs/cgroup/jobs/one/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/one/memory.current", "100\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "1000\n"),
            ("/sys/fs/cgroup/jobs/memory.current", "700\n"),
            ("/sys/fs/cgroup/jobs/memory.stat", "anon 400\ninactive_file 200\nactive_file 100"),
        ];
        assert_eq!(room_with(&second_version), Some(600));
        // A container sees its own group at the root, whatever its name outside.
        let first_version = [
            ("/proc/self/cgroup", "5:cpu:/box\n4:memory:/box"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "700\n"),
            ("/sys/fs/cgroup/memory/memory.stat", "inactive_file 1\ntotal_inactive_file 50"),
        ];
        assert_eq!(room_with(&first_version), Some(350));
    }

    #[test]
    fn only_what_cannot_fit_is_refused() {
        assert_eq!(check("a little", 2 * SMALL), Ok(()));
        let error = check("everything", u64::MAX).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.message().starts_with("there is not enough memory for everything: about"));
    }
}
