//! Watches long work: a spinner, or a bar for work of known size, and Ctrl-C.
//!
//! Nothing is drawn unless standard error is a terminal.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::status::Status;
use crate::Progress;

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(600);
const TICK: Duration = Duration::from_millis(100);

#[derive(Default)]
struct State {
    /// When the work in hand started, or last printed.
    quiet_since: Option<Instant>,
    bar: Option<ProgressBar>,
    /// The latest word from the work, unless there has been none.
    progress: Option<Progress>,
    /// How many submissions have been graded, and how many there are.
    graded: Option<(u64, u64)>,
    /// Whether Ctrl-C was pressed, and the work has not heard of it yet.
    is_interrupted: bool,
}

/// What Ctrl-C does when no search has an answer in hand.
#[derive(Clone, Copy, PartialEq)]
pub enum OnInterrupt {
    Exit,
    StopWork,
}

#[derive(Clone, Default)]
pub struct Indicator(Arc<Mutex<State>>);

impl State {
    fn hide(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    fn draw(&mut self) {
        if self.quiet_since.is_none_or(|since| since.elapsed() < PATIENCE) {
            return;
        }
        let (template, done, total) = match (self.graded, self.progress) {
            (Some((done, total)), _) => ("grading {bar:30} {pos}/{len}", done, total),
            (_, Some(Progress::Searching { done, total })) => {
                ("searching {bar:30} {percent}% (Ctrl-C gives the best so far)", done, total)
            }
            _ => ("{spinner} working (Ctrl-C stops)", 0, 0),
        };
        let bar = self.bar.get_or_insert_with(ProgressBar::new_spinner);
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()));
        bar.set_length(total);
        bar.set_position(done);
        bar.tick();
    }
}

impl Indicator {
    pub fn new(on_interrupt: OnInterrupt) -> Indicator {
        let indicator = Indicator::default();
        if std::io::stderr().is_terminal() {
            let drawer = indicator.clone();
            std::thread::spawn(move || {
                loop {
                    std::thread::sleep(TICK);
                    drawer.state().draw();
                }
            });
        }
        let handler = indicator.clone();
        // Without a handler, Ctrl-C still ends the process, so a failure here costs little.
        _ = ctrlc::set_handler(move || handler.interrupt(on_interrupt));
        indicator
    }

    fn interrupt(&self, on_interrupt: OnInterrupt) {
        let mut state = self.state();
        let has_answer = matches!(state.progress, Some(Progress::Searching { .. }));
        if on_interrupt == OnInterrupt::Exit && (state.is_interrupted || !has_answer) {
            state.hide();
            std::process::exit(Status::Interrupted.number().into());
        }
        state.is_interrupted = true;
    }

    /// The callback for the library's work. It passes each Ctrl-C on once.
    pub fn watch(&self, progress: Progress) -> ControlFlow<()> {
        let mut state = self.state();
        if std::mem::take(&mut state.is_interrupted) {
            state.progress = None;
            return ControlFlow::Break(());
        }
        state.progress = Some(progress);
        ControlFlow::Continue(())
    }

    pub fn count(&self, graded: usize, total: usize) {
        self.state().graded = Some((graded as u64, total as u64));
    }

    /// A Ctrl-C that came too late for the last work is not meant for this.
    pub fn start_work(&self) {
        self.state().is_interrupted = false;
        self.set_busy(true);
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
