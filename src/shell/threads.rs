//! Threads that read sources.

/// As much stack as the main thread has, since readers recurse up to their limits on nesting.
pub fn builder() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(8 << 20)
}
