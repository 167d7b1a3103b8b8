//! Diagnostics as they leave the library: located in the user's own text, and able to stand alone.

use std::fmt;
use std::ops::Range;

use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, Config, DisplayStyle, termcolor::Buffer};

use crate::diagnostic::{self, Code, Location, Position, Severity, SourceFile, Sources};
use crate::expr::spelling::visible;

/// An error or a warning. It displays as `path:line:column: error[code]: message`, with its notes and help below.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it is an error or a warning.
    pub severity: Severity,
    /// Its kind, which stays the same in every release.
    pub code: Code,
    /// What is wrong. The wording may change.
    pub message: String,
    /// The places that matter, the main one first. There are none if it is about no text, as for a limit.
    pub notes: Vec<Note>,
    /// How to mend it, in words.
    pub help: Option<String>,
    /// The command-line flag that the help advises, such as `--engine`, if it advises one.
    pub flag: Option<&'static str>,
    /// The edit that mends it, where one is likely to be what was meant.
    pub fix: Option<Edit>,
}

/// A place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// The place.
    pub location: Location,
    /// A few words about it, or none.
    pub message: String,
}

/// A change to a source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is taken out, which may be nothing.
    pub location: Location,
    /// What is put in its place.
    pub replacement: String,
}

impl Diagnostic {
    pub(crate) fn located(diagnostic: diagnostic::Diagnostic, sources: &Sources) -> Diagnostic {
        let diagnostic::Diagnostic { severity, code, message, labels, help, flag, fix } = diagnostic;
        let notes = labels.into_iter().map(|label| Note { location: sources.locate(label.span), message: label.text });
        let fix = fix.map(|label| Edit { location: sources.locate(label.span), replacement: label.text });
        Diagnostic { severity, code, message, notes: notes.collect(), help, flag, fix }
    }

    /// Its main place, if it has one.
    pub fn location(&self) -> Option<&Location> {
        self.notes.first().map(|note| &note.location)
    }

    /// Whether its severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// As it displays, with a last line break, into a buffer that decides on colour.
    pub(crate) fn short_form(&self, mut buffer: Buffer) -> String {
        use codespan_reporting::diagnostic::{Diagnostic as Report, Label, Severity};
        let mut notes = Vec::new();
        for Note { location, message } in self.notes.iter().skip(1) {
            let Position { line, column } = location.start();
            notes.push(format!("note: line {line}, column {column}: {message}"));
        }
        notes.extend(self.help.iter().map(|help| format!("help: {help}")));
        let report = Report::new(if self.is_error() { Severity::Error } else { Severity::Warning })
            .with_code(self.code.name())
            .with_message(visible(&self.message))
            .with_labels_iter(self.location().map(|location| Label::primary((), location.bytes.clone())))
            .with_notes_iter(notes.iter().map(|note| visible(note)));
        let config = Config { display_style: DisplayStyle::Medium, ..Config::default() };
        let no_file = SourceFile::new("", String::new());
        let file = self.location().map_or(&no_file, |location| &location.file);
        match term::emit_to_write_style(&mut buffer, &config, file, &report) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{}[{}]: {}\n", self.severity, self.code.name(), visible(&self.message)),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.short_form(Buffer::no_color()).trim_end())
    }
}

impl<'a> Files<'a> for SourceFile {
    type FileId = ();
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<String, files::Error> {
        Ok(visible(SourceFile::name(self)))
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.text())
    }

    fn line_index(&'a self, (): (), byte: usize) -> Result<usize, files::Error> {
        Ok(self.line_of(byte))
    }

    fn line_range(&'a self, (): (), line: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.line(line))
    }

    fn column_number(&'a self, (): (), _line: usize, byte: usize) -> Result<usize, files::Error> {
        Ok(self.position(byte).column)
    }
}

/// Why there is no result. It displays as one `path:line:column: error[code]: message` for each error.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Error {
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// `error` must point at no text.
    pub(crate) fn placeless(error: diagnostic::Diagnostic) -> Error {
        Error { diagnostics: vec![Diagnostic::located(error, &Sources::default())] }
    }

    /// The stable code of the first error, such as `not-linear` or `too-long`.
    pub fn code(&self) -> &str {
        self.diagnostics.first().map_or("", |first| first.code.name())
    }

    /// Each error, in the order of their places.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        formatter.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}
