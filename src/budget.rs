//! What long work spends from: limits, a count of steps, and the line to whoever watches and may cancel it.
//!
//! Work is counted in steps, never in time, so a result is the same on every machine.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// The steps that one query may take for each state that `max_states` allows.
const STEPS_PER_STATE: u64 = 500;
/// A low `max_states` limits states alone: it must not starve the rest of the work.
const LEAST_STEPS: u64 = 500_000_000;
const STEPS_PER_SHARED_CHARACTER: u64 = 64;
/// About a millisecond of work.
const STEPS_PER_REPORT: u64 = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Characters in an answer.
    pub max_length: u64,
    /// States built by one construction.
    pub max_states: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { max_length: 1_000_000, max_states: 1_000_000 }
    }
}

/// Why work ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupted,
    TooLong { reached: u64 },
    TooManyStates { reached: usize },
    OutOfSteps,
}

/// How far long work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// Work of unknown size. Cancelling it gives an `interrupted` error.
    Working,
    /// A search at best effort, which has an answer in hand. Cancelling it gives the best answer so far.
    Searching {
        /// The parts of the search that are finished.
        done: u64,
        /// All its parts.
        total: u64,
    },
}

/// Hears of progress, and cancels the work by breaking.
pub type Watcher = Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>;

/// The line between one query's work, on any number of threads, and its watcher.
#[derive(Default)]
pub struct Monitor {
    watcher: Option<Watcher>,
    is_cancelled: AtomicBool,
    /// A search was cancelled, and its best answer must still be verified and printed.
    is_finishing: AtomicBool,
    done: AtomicU64,
    /// The parts of the search in hand, or 0.
    total: AtomicU64,
}

impl Monitor {
    /// Announces a search of `total` parts that has an answer in hand.
    pub fn begin_search(&self, total: u64) {
        // Whoever cancelled one search of this query wants no other.
        self.is_cancelled.fetch_or(self.is_finishing.load(Relaxed), Relaxed);
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
        self.report();
    }

    pub fn advance(&self) {
        self.done.fetch_add(1, Relaxed);
        self.report();
    }

    pub fn end_search(&self) {
        self.total.store(0, Relaxed);
        self.is_finishing.store(self.is_cancelled.swap(false, Relaxed), Relaxed);
        self.report();
    }

    #[cold]
    fn report(&self) {
        let Some(watcher) = &self.watcher else { return };
        if self.is_cancelled.load(Relaxed) || self.is_finishing.load(Relaxed) {
            return;
        }
        let progress = match self.total.load(Relaxed) {
            0 => Progress::Working,
            total => Progress::Searching { done: self.done.load(Relaxed), total },
        };
        if watcher(progress).is_break() {
            self.is_cancelled.store(true, Relaxed);
        }
    }
}

#[derive(Clone)]
pub struct Budget {
    pub limits: Limits,
    monitor: Arc<Monitor>,
    left: u64,
    /// The steps spent since the watcher last heard of the work.
    unreported: u64,
}

#[cfg(test)]
impl Default for Budget {
    fn default() -> Self {
        Budget::new(Limits::default(), None)
    }
}

impl Budget {
    pub fn new(limits: Limits, watcher: Option<Watcher>) -> Budget {
        let left = (limits.max_states as u64).saturating_mul(STEPS_PER_STATE).max(LEAST_STEPS);
        Budget { limits, monitor: Arc::new(Monitor { watcher, ..Monitor::default() }), left, unreported: 0 }
    }

    /// For the little that must be done even after cancelling, so that what has been found is kept.
    pub fn uncancellable() -> Budget {
        Budget::new(Limits::default(), None)
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.left = self.left.saturating_sub(steps as u64);
        self.unreported = self.unreported.saturating_add(steps as u64);
        if self.unreported >= STEPS_PER_REPORT {
            self.unreported = 0;
            self.monitor.report();
        }
        self.check_left()
    }

    #[inline]
    pub fn check_left(&self) -> Result<(), Stop> {
        self.check_cancelled()?;
        if self.left == 0 { Err(Stop::OutOfSteps) } else { Ok(()) }
    }

    #[inline]
    pub fn check_cancelled(&self) -> Result<(), Stop> {
        if self.monitor.is_cancelled.load(Relaxed) { Err(Stop::Interrupted) } else { Ok(()) }
    }

    pub fn allow_states(&self, reached: usize) -> Result<(), Stop> {
        if reached > self.limits.max_states { Err(Stop::TooManyStates { reached }) } else { Ok(()) }
    }

    pub fn allow_length(&self, reached: u64) -> Result<(), Stop> {
        if reached > self.limits.max_length { Err(Stop::TooLong { reached }) } else { Ok(()) }
    }

    /// A separate allowance of `steps`, under the same limits and monitor.
    pub fn allowance(&self, steps: u64) -> Budget {
        // Many small allowances in a row would otherwise never be heard of.
        self.monitor.report();
        Budget { left: steps, unreported: 0, ..self.clone() }
    }

    /// A budget for an answer that will be printed with each repeated part once. The length of the whole is then no
    /// limit, but each part built adds to the text, so the steps are.
    pub fn for_shared_parts(&self) -> Budget {
        let steps = self.limits.max_length.max(Limits::default().max_length).saturating_mul(STEPS_PER_SHARED_CHARACTER);
        Budget { limits: Limits { max_length: u64::MAX, ..self.limits }, ..self.allowance(steps) }
    }

    /// Makes anything longer than `length` too long, for work that can only matter if it beats what we have.
    pub fn beating(&mut self, length: u64) -> &mut Budget {
        self.limits.max_length = self.limits.max_length.min(length);
        self
    }

    /// Pays for work that was done on an allowance.
    pub fn charge(&mut self, steps: u64) {
        self.left = self.left.saturating_sub(steps);
    }

    /// Runs `work` on at most `steps` of this budget.
    pub fn within<T>(&mut self, steps: u64, work: impl FnOnce(&mut Budget) -> T) -> T {
        let granted = steps.min(self.left);
        let mut part = self.allowance(granted);
        let result = work(&mut part);
        self.charge(granted - part.left);
        result
    }

    /// The same for work that we can do without. Outgrowing any limit gives `None`.
    pub fn attempt<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match self.within(steps, work) {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Interrupted) => Err(Stop::Interrupted),
            Err(_) => Ok(None),
        }
    }
}
