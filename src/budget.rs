//! What long work spends from: limits, a count of steps, and the line to Ctrl-C and the progress bar.
//!
//! Work is counted in steps, never in time, so a result is the same on every machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// The steps that one query may take for each state that `max_states` allows.
const STEPS_PER_STATE: u64 = 500;
/// A low `max_states` limits states alone: it must not starve the rest of the work.
const LEAST_STEPS: u64 = 500_000_000;
const STEPS_PER_SHARED_CHARACTER: u64 = 64;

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

/// Shared with whoever watches the work: it carries Ctrl-C in and progress out.
#[derive(Debug, Default)]
pub struct Monitor {
    interrupted: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
}

impl Monitor {
    pub fn interrupt(&self) {
        self.interrupted.store(true, Relaxed);
    }

    /// Lets work go on after an interruption, and tells whether there was one.
    pub fn resume(&self) -> bool {
        self.interrupted.swap(false, Relaxed)
    }

    /// Announces a search of `total` parts that has an answer in hand, or with 0 its end.
    pub fn expect(&self, total: u64) {
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    pub fn advance(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    /// The parts done and expected, while a search is announced.
    pub fn progress(&self) -> Option<(u64, u64)> {
        let total = self.total.load(Relaxed);
        (total > 0).then(|| (self.done.load(Relaxed), total))
    }
}

#[derive(Clone, Debug)]
pub struct Budget {
    pub limits: Limits,
    monitor: Arc<Monitor>,
    left: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Budget::new(Limits::default(), Arc::default())
    }
}

impl Budget {
    pub fn new(limits: Limits, monitor: Arc<Monitor>) -> Budget {
        let left = (limits.max_states as u64).saturating_mul(STEPS_PER_STATE).max(LEAST_STEPS);
        Budget { limits, monitor, left }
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
        if self.monitor.interrupted.load(Relaxed) {
            Err(Stop::Interrupted)
        } else if self.left == 0 {
            Err(Stop::OutOfSteps)
        } else {
            Ok(())
        }
    }

    pub fn allow_states(&self, reached: usize) -> Result<(), Stop> {
        if reached > self.limits.max_states { Err(Stop::TooManyStates { reached }) } else { Ok(()) }
    }

    pub fn allow_length(&self, reached: u64) -> Result<(), Stop> {
        if reached > self.limits.max_length { Err(Stop::TooLong { reached }) } else { Ok(()) }
    }

    /// A separate allowance of `steps`, under the same limits and monitor.
    pub fn allowance(&self, steps: u64) -> Budget {
        Budget { left: steps, ..self.clone() }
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

    /// Runs work that we can do without, on at most `steps` of this budget. Outgrowing any limit gives `None`.
    pub fn attempt<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let granted = steps.min(self.left);
        let mut part = self.allowance(granted);
        let result = work(&mut part);
        self.left -= granted - part.left;
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Interrupted) => Err(Stop::Interrupted),
            Err(_) => Ok(None),
        }
    }
}
