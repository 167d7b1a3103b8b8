//! The library's public face.

use std::fmt;
use std::path::Path;

use crate::automaton::Side;
use crate::budget::Limits;
use crate::diagnostic::{Diagnostic, ErrorFormat, Sources, Style};
use crate::session::{Console, Input, Session, Settings, Verdict};
use crate::{Effort, Method, Solution, StepsFormat, Syntax};

/// A regular language: the main language of a text or a file.
///
/// It holds its source, and each question reads that afresh, along with any files that it imports.
#[derive(Clone, Debug)]
pub struct Language {
    input: Input,
    warnings: Vec<String>,
}

/// How [`Language::solve`] works. Start from `Options::default()`, and set the fields that matter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How hard to look for a short expression.
    pub effort: Effort,
    /// How the expression is written, and so what is made short.
    pub syntax: Syntax,
    /// The most characters in the expression.
    pub max_length: u64,
    /// The most states that a subset or product construction may build.
    pub max_states: usize,
}

impl Default for Options {
    fn default() -> Options {
        let Limits { max_length, max_states } = Limits::default();
        Options { effort: Effort::default(), syntax: Syntax::default(), max_length, max_states }
    }
}

/// The shortest word that just one of two languages has, and the first by code point among those.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The word. The empty word is the empty string.
    pub word: String,
    /// Whether it is the language that was asked that has the word, and not the other.
    pub in_first: bool,
}

/// Why there is no result. It displays as one `path:line:column: error[code]: message` for each error.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Error {
    code: &'static str,
    text: String,
}

impl Error {
    /// The stable code of the first error, such as `not-linear` or `too-long`.
    pub fn code(&self) -> &str {
        self.code
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.text.trim_end())
    }
}

impl std::error::Error for Error {}

#[derive(Default)]
struct Collector {
    error: Error,
    warnings: Vec<String>,
}

impl Console for Collector {
    fn print(&mut self, _text: &str) -> bool {
        true
    }

    fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        let text = diagnostic.render(sources, Style { format: ErrorFormat::Short, color: false });
        if !diagnostic.is_error() {
            return self.warnings.push(text.trim_end().to_owned());
        }
        if self.error.text.is_empty() {
            self.error.code = diagnostic.code.name();
        }
        self.error.text += &text;
    }
}

fn ask<T>(settings: &Settings, question: impl FnOnce(&mut Session) -> Option<T>) -> Result<(T, Vec<String>), Error> {
    let mut collector = Collector::default();
    match question(&mut Session::new(settings, &mut collector)) {
        Some(answer) => Ok((answer, collector.warnings)),
        None => Err(collector.error),
    }
}

impl Language {
    /// Reads a text in any of the input formats. Its imports are relative to the current directory.
    pub fn parse(text: &str) -> Result<Language, Error> {
        Language::read(Input::Text { name: "<text>".to_owned(), text: text.to_owned() })
    }

    /// Reads a file in any of the input formats and encodings.
    pub fn open(path: impl AsRef<Path>) -> Result<Language, Error> {
        Language::read(Input::File(path.as_ref().to_owned()))
    }

    fn read(input: Input) -> Result<Language, Error> {
        let ((), warnings) = ask(&Settings::default(), |session| session.validate(&input).then_some(()))?;
        Ok(Language { input, warnings })
    }

    /// What was doubtful in the source, each as `path:line:column: warning[code]: message`.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A short expression for the language.
    pub fn solve(&self, options: &Options) -> Result<Solution, Error> {
        let limits = Limits { max_length: options.max_length, max_states: options.max_states };
        let settings = Settings { limits, effort: options.effort, syntax: options.syntax, ..Settings::default() };
        Ok(ask(&settings, |session| session.solve(&self.input, None))?.0)
    }

    /// The derivation of an expression for the language.
    pub fn steps(&self, method: Method, format: StepsFormat) -> Result<String, Error> {
        Ok(ask(&Settings::default(), |session| session.steps(&self.input, None, method, &[], format))?.0)
    }

    /// `None` if the two languages are equal.
    pub fn compare(&self, other: &Language) -> Result<Option<Difference>, Error> {
        let compare = |session: &mut Session| {
            let mut outcome = None;
            session.equiv(&self.input, std::slice::from_ref(&other.input), |_, _, verdict| {
                outcome = match verdict {
                    Verdict::Equal => Some(None),
                    Verdict::Differs(word, side) => Some(Some(Difference { word, in_first: side == Side::Left })),
                    Verdict::Error(_) => None,
                };
                true
            });
            outcome
        };
        Ok(ask(&Settings::default(), compare)?.0)
    }
}
