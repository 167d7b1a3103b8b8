//! Errors and warnings as data, with spans in the texts that were read.

mod code;
mod location;
mod source;

pub use code::Code;
pub use location::{Location, Position, SourceFile};
pub use source::{FileId, Range, Rewrite, Sources, Span};

use crate::budget::{Limits, Stop};

/// How many errors, and how many warnings, one run keeps. The rest are only counted.
pub const MOST_SHOWN: usize = 100;
/// The most characters of the user's text that a message quotes.
const LONGEST_QUOTE: usize = 60;

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// Something has no result.
    Error,
    /// There is a result, but it may not be the one that was meant.
    Warning,
}

impl std::fmt::Display for Severity {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(if *self == Severity::Error { "error" } else { "warning" })
    }
}

/// A diagnostic inside the library, whose spans mean something only beside the [`Sources`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// The places that matter, the main one first, each with a few words.
    pub labels: Vec<Label>,
    pub help: Option<String>,
    /// The flag that the help advises, so that a front end with no flags can say something else.
    pub flag: Option<&'static str>,
    /// The edit that mends it: the label's text takes the place of its span. Few have one, and the box keeps results small.
    pub fix: Option<Box<Label>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    pub fn error(code: Code, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic { severity: Severity::Error, code, message, labels: Vec::new(), help: None, flag: None, fix: None }
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, message) }
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, text: label.into() });
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        (self.help, self.flag) = (Some(help.into()), None);
        self
    }

    /// Help that only someone at the command line can follow, by way of `flag`.
    pub fn flag_help(self, flag: &'static str, help: impl Into<String>) -> Diagnostic {
        Diagnostic { flag: Some(flag), ..self.help(help) }
    }

    /// Adds "did you mean" for the nearest of `names`, or else the help `otherwise`.
    pub fn suggest<'a>(self, word: &str, names: impl IntoIterator<Item = &'a str>, otherwise: &str) -> Diagnostic {
        match nearest(word, names) {
            Some(name) => self.help(format!("did you mean {}? If not, {otherwise}", quote(name))),
            None => self.help(otherwise),
        }
    }

    pub fn fix(mut self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        self.fix = Some(Box::new(Label { span, text: replacement.into() }));
        self
    }

    /// Like [`Diagnostic::suggest`], where putting the nearest name in place of `word`, at `span`, mends it.
    pub fn correct<'a>(
        self,
        span: Span,
        word: &str,
        names: impl IntoIterator<Item = &'a str>,
        otherwise: &str,
    ) -> Diagnostic {
        match nearest(word, names) {
            Some(name) => self.suggest(word, [name], otherwise).fix(span, name),
            None => self.help(otherwise),
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn errors_not_shown(count: usize) -> Diagnostic {
        Diagnostic::warning(Code::NotShown, format!("{count} more errors are not shown"))
    }

    /// A result failed its own check, for this reason.
    pub fn internal(fault: &str) -> Diagnostic {
        Diagnostic::error(Code::Internal, format!("internal error: {fault}, so it is withheld"))
            .help("this is a bug in Arden: please report it, with the input")
    }

    /// Says which limit was reached, and which flag lifts it.
    pub fn stopped(stop: Stop, limits: Limits) -> Diagnostic {
        let Limits { max_length, max_states } = limits;
        let more_states = format!("raise the limit with `--max-states N` (now {max_states})");
        match stop {
            Stop::Interrupted => Diagnostic::error(Code::Interrupted, "interrupted"),
            Stop::TooLong { reached } => {
                let message = format!(
                    "the result is too long: it had reached {reached} characters, and the limit is {max_length}"
                );
                Diagnostic::error(Code::TooLong, message).flag_help(
                    "--max-length",
                    "raise the limit with `--max-length N`, or print repeated parts once with `solve --shared`",
                )
            }
            Stop::TooManyStates { reached } => {
                Diagnostic::error(Code::TooManyStates, format!("this needs too many states: it had reached {reached}"))
                    .flag_help("--max-states", more_states)
            }
            Stop::OutOfSteps => {
                Diagnostic::error(Code::TooManyStates, "this needs more work than the limit on states allows")
                    .flag_help("--max-states", more_states)
            }
        }
    }
}

/// The user's text in backticks, cut short if it is long.
pub fn quote(text: &str) -> String {
    format!("`{}`", clip(text))
}

pub fn clip(text: &str) -> String {
    clip_to(text, LONGEST_QUOTE)
}

/// At most `longest` characters of `text`, and a sign if there are more.
pub fn clip_to(text: &str, longest: usize) -> String {
    match text.char_indices().nth(longest) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The name that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const MOST_COMPARED: usize = 2000;
    let allowed = word.chars().count().div_ceil(4).min(3);
    let close = names
        .into_iter()
        .take(MOST_COMPARED)
        .filter(|name| name.len().abs_diff(word.len()) <= allowed && name.len() <= LONGEST_QUOTE);
    let distance = |name: &str| strsim::osa_distance(&word.to_lowercase(), &name.to_lowercase());
    // Any one letter is one slip from any other, which says nothing.
    let likely = |&(distance, name): &(usize, &str)| {
        distance <= allowed && distance < word.len().max(name.len()) && name != word
    };
    close.map(|name| (distance(name), name)).filter(likely).min_by_key(|found| found.0).map(|found| found.1)
}

/// The diagnostics of one run.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        if *count >= MOST_SHOWN {
            *count += 1;
        } else if !self.kept.contains(&diagnostic) {
            *count += 1;
            self.kept.push(diagnostic);
        }
    }

    pub fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            self.push(diagnostic);
        }
    }

    /// Drops the warnings for which `keep` does not hold.
    pub fn retain(&mut self, mut keep: impl FnMut(&Diagnostic) -> bool) {
        self.kept.retain(|diagnostic| diagnostic.is_error() || keep(diagnostic));
        self.warnings = self.kept.iter().filter(|diagnostic| !diagnostic.is_error()).count();
    }

    /// The first error that these hold beyond `earlier`, which they grew from.
    pub fn first_error_after(&self, earlier: &Diagnostics) -> Option<Diagnostic> {
        self.kept[earlier.kept.len()..].iter().find(|diagnostic| diagnostic.is_error()).cloned()
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Passes on `names` for a suggestion, unless the diagnostic would probably not be shown.
    pub fn candidates<I: Iterator>(&self, names: I) -> std::iter::Take<I> {
        names.take(if self.errors + self.warnings < MOST_SHOWN { usize::MAX } else { 0 })
    }

    /// Those kept, in the order of their places, and then a line on how many were left out.
    pub fn take(&mut self, sources: &Sources) -> Vec<Diagnostic> {
        let Diagnostics { mut kept, errors, warnings } = std::mem::take(self);
        kept.sort_by_key(|diagnostic| {
            diagnostic.labels.first().map_or((true, None), |label| (false, Some(sources.original(label.span))))
        });
        if errors > MOST_SHOWN {
            kept.push(Diagnostic::errors_not_shown(errors - MOST_SHOWN));
        } else if warnings >= MOST_SHOWN {
            kept.push(Diagnostic::warning(Code::NotShown, format!("only the first {MOST_SHOWN} warnings are shown")));
        }
        kept
    }
}

/// Why a question has no answer.
#[derive(Debug)]
pub enum Failure {
    Stopped(Stop),
    Error(Box<Diagnostic>),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Stopped(stop)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Error(Box::new(diagnostic))
    }
}
