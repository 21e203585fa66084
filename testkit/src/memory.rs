//! This process's memory, which holds the plugin's.

use anyhow::{Context, Result};

/// The resident set size.
pub fn resident_megabytes() -> Result<f64> {
    let usage = memory_stats::memory_stats().context("this system does not report memory use")?;
    Ok(usage.physical_mem as f64 / 1e6)
}

/// What the process has taken from the system. Only Linux reports more than the resident memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footprint {
    /// In RAM, after the allocator has given back what it can.
    pub resident_megabytes: f64,
    /// Allocated and not yet freed, by any library.
    pub heap_megabytes: f64,
    /// The number of threads, running or asleep.
    pub threads: usize,
    /// Open files and sockets.
    pub files: usize,
    /// Used by all threads since the process began.
    pub processor_seconds: f64,
}

impl Footprint {
    /// Measures the process now.
    pub fn now() -> Self {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        let details = {
            let count = |folder| std::fs::read_dir(folder).expect("/proc").count();
            // SAFETY: these only read and trim the allocator's own state, and `time` has room.
            let (heap, time) = unsafe {
                let mut time = std::mem::zeroed();
                libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time);
                libc::malloc_trim(0);
                (libc::mallinfo2(), time)
            };
            Self {
                resident_megabytes: 0.0,
                heap_megabytes: (heap.uordblks + heap.hblkhd) as f64 / 1e6,
                threads: count("/proc/self/task"),
                files: count("/proc/self/fd"),
                processor_seconds: time.tv_sec as f64 + time.tv_nsec as f64 / 1e9,
            }
        };
        #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
        let details = Self::default();
        Self {
            resident_megabytes: resident_megabytes().expect("a measure of memory"),
            ..details
        }
    }
}

impl std::fmt::Display for Footprint {
    fn fmt(&self, text: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            text,
            "{:.1} MB resident, {:.2} MB of heap, {} threads, {} files, {:.0} s of processor time",
            self.resident_megabytes,
            self.heap_megabytes,
            self.threads,
            self.files,
            self.processor_seconds
        )
    }
}
