//! The outside world, for the command line and the REPL alike: the two output streams, progress, Ctrl-C and files.

mod files;
mod progress;

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

pub use files::write_file;

use crate::budget::Monitor;
use crate::diagnostic::{Code, Diagnostic, Sources, Style};
use crate::expr::spelling;
use crate::session::Console;
use progress::Progress;

pub struct Terminal {
    style: Style,
    progress: Progress,
    /// Why standard output takes no more, if it does not.
    failure: Option<io::Error>,
}

/// What Ctrl-C does when no search has an answer in hand.
#[derive(Clone, Copy, PartialEq)]
pub enum OnInterrupt {
    Exit,
    StopWork,
}

impl Terminal {
    pub fn new(style: Style, monitor: &Arc<Monitor>, on_interrupt: OnInterrupt) -> Terminal {
        let (progress, monitor) = (Progress::new(monitor), monitor.clone());
        let watcher = progress.clone();
        // Without a handler, Ctrl-C still ends the process, so a failure here costs little.
        _ = ctrlc::set_handler(move || {
            let is_repeated = monitor.resume();
            if on_interrupt == OnInterrupt::Exit && (is_repeated || monitor.progress().is_none()) {
                watcher.set_busy(false);
                std::process::exit(Code::Interrupted.status().into());
            }
            monitor.interrupt();
        });
        Terminal { style, progress, failure: None }
    }

    /// Runs `work`, with a sign of progress on a terminal if it takes long.
    pub fn busy<T>(&mut self, work: impl FnOnce(&mut Terminal) -> T) -> T {
        self.progress.set_busy(true);
        let result = work(self);
        self.progress.set_busy(false);
        result
    }

    /// The error in writing the results, if there was one. A reader that went away, as `head` does, is none.
    pub fn output_error(&mut self) -> Option<Diagnostic> {
        let error = self.failure.take().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)?;
        Some(Diagnostic::error(Code::CannotWrite, format!("cannot write the output: {error}")))
    }
}

impl Console for Terminal {
    fn print(&mut self, text: &str) -> bool {
        if self.failure.is_none() {
            let mut out = io::stdout().lock();
            // A pattern can have no other way to write a control character than raw, which a terminal must not get.
            let shown =
                out.is_terminal().then(|| text.split('\n').map(spelling::visible).collect::<Vec<_>>().join("\n"));
            let text = shown
                .as_deref()
                .filter(|_| text.contains(|c| spelling::is_invisible(c) && c != '\n' && c != '\t'))
                .unwrap_or(text);
            self.failure = self.progress.aside(|| out.write_all(text.as_bytes()).and_then(|()| out.flush())).err();
        }
        self.failure.is_none()
    }

    fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        // If standard error is closed too, there is no one left to tell.
        _ = self.progress.aside(|| io::stderr().write_all(diagnostic.render(sources, self.style).as_bytes()));
    }
}
