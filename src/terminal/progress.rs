//! A spinner for long work, and a bar for a search of known size. Neither shows unless standard error is a terminal.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::budget::Monitor;

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(600);
const TICK: Duration = Duration::from_millis(100);

#[derive(Default)]
struct State {
    /// When the work in hand started, or last printed.
    quiet_since: Option<Instant>,
    bar: Option<ProgressBar>,
}

#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<State>>);

impl State {
    fn hide(&mut self) {
        self.bar.take().inspect(|bar| bar.finish_and_clear());
    }

    fn draw(&mut self, monitor: &Monitor) {
        if self.quiet_since.is_none_or(|since| since.elapsed() < PATIENCE) {
            return;
        }
        let (template, (done, total)) = match monitor.progress() {
            Some(parts) => ("searching {bar:30} {percent}% (Ctrl-C gives the best so far)", parts),
            None => ("{spinner} working (Ctrl-C stops)", (0, 0)),
        };
        let bar = self.bar.get_or_insert_with(ProgressBar::new_spinner);
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()));
        bar.set_length(total);
        bar.set_position(done);
        bar.tick();
    }
}

impl Progress {
    pub fn new(monitor: &Arc<Monitor>) -> Progress {
        let progress = Progress::default();
        if std::io::stderr().is_terminal() {
            let (watcher, monitor) = (progress.clone(), monitor.clone());
            std::thread::spawn(move || {
                loop {
                    std::thread::sleep(TICK);
                    watcher.state().draw(&monitor);
                }
            });
        }
        progress
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set_busy(&self, is_busy: bool) {
        let mut state = self.state();
        state.hide();
        state.quiet_since = is_busy.then(Instant::now);
    }

    /// Runs `write` with nothing drawn in its way. The lock is not held meanwhile, since a pager can block it for long.
    pub fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        let was_busy = self.state().quiet_since.is_some();
        self.set_busy(false);
        let result = write();
        self.set_busy(was_busy);
        result
    }
}
