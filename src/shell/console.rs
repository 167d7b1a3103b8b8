//! The two output streams, and the exit status that what was said on them calls for.

use std::io::{self, IsTerminal, Write};

use rustc_hash::FxHashSet;

use super::progress::Indicator;
use super::render::{Style, render};
use super::status::Status;
use crate::diagnostic::{self, Code};
use crate::expr::spelling;
use crate::{Diagnostic, Error};

pub struct Console {
    style: Style,
    indicator: Indicator,
    pub status: Status,
    /// Why standard output takes no more, if it does not.
    failure: Option<io::Error>,
    /// The warnings about a language that have been given, where it is asked about again and again.
    pub doubts: FxHashSet<String>,
}

impl Console {
    pub fn new(style: Style, indicator: Indicator) -> Console {
        Console { style, indicator, status: Status::Done, failure: None, doubts: FxHashSet::default() }
    }

    pub fn indicator(&self) -> &Indicator {
        &self.indicator
    }

    /// Runs `work`, with a sign of progress on a terminal if it takes long.
    pub fn busy<T>(&mut self, work: impl FnOnce(&mut Console) -> T) -> T {
        self.indicator.start_work();
        let result = work(self);
        self.indicator.set_busy(false);
        result
    }

    /// Prints `text`, which ends with a line break.
    pub fn print(&mut self, text: &str) {
        if self.failure.is_some() {
            return;
        }
        let mut out = io::stdout().lock();
        // A pattern can have no other way to write a control character than raw, which a terminal must not get.
        let is_unsafe = out.is_terminal() && text.contains(|c| spelling::is_invisible(c) && c != '\n' && c != '\t');
        let escaped = is_unsafe.then(|| text.split('\n').map(spelling::visible).collect::<Vec<_>>().join("\n"));
        let text = escaped.as_deref().unwrap_or(text);
        self.failure = self.indicator.aside(|| out.write_all(text.as_bytes()).and_then(|()| out.flush())).err();
    }

    /// Whether further results are of no use: the work was interrupted, or no one reads them.
    pub fn is_over(&self) -> bool {
        self.failure.is_some() || self.status == Status::Interrupted
    }

    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn report(&mut self, diagnostic: &Diagnostic) {
        if diagnostic.is_error() {
            self.raise(Status::of(diagnostic.code));
        }
        // If standard error is closed too, there is no one left to tell.
        _ = self.indicator.aside(|| io::stderr().write_all(render(diagnostic, self.style).as_bytes()));
    }

    pub fn report_all<'a>(&mut self, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
        for diagnostic in diagnostics {
            self.report(diagnostic);
        }
    }

    /// Reports something of the shell's own, which points at no text.
    pub fn complain(&mut self, diagnostic: diagnostic::Diagnostic) {
        self.report_all(Error::placeless(diagnostic).diagnostics());
    }

    /// The value, or `None` once the error has been reported.
    pub fn settle<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.inspect_err(|error| self.report_all(error.diagnostics())).ok()
    }

    /// The exit status. A failure to write the results is an error, unless the reader went away, as `head` does.
    pub fn finish(mut self) -> Status {
        if let Some(error) = self.failure.take()
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            self.complain(diagnostic::Diagnostic::error(
                Code::CannotWrite,
                format!("cannot write the output: {error}"),
            ));
        }
        self.status
    }
}
