//! Work on other threads.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// As much stack as the main thread has, since readers recurse up to their limits on nesting.
pub fn builder() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(8 << 20)
}

/// The results of `task` for each number below `count`, in that order however they were scheduled.
pub fn on_all_cores<T: Send>(count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut results = Vec::new();
        while let number = next.fetch_add(1, Relaxed)
            && number < count
        {
            results.push((number, task(number)));
        }
        results
    };
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get).min(count);
    let mut results = std::thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let threads: Vec<_> = (1..cores).filter_map(|_| builder().spawn_scoped(scope, work).ok()).collect();
        let mut results = work();
        for thread in threads {
            results.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(number, _)| number);
    results.into_iter().map(|(_, result)| result).collect()
}
