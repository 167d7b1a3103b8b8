//! Regular expressions from automata and systems of equations: short, and verified before they are given out.
//!
//! A [`Language`] is read from text or from a file, in Arden's own language or in another tool's format, or it is
//! [built](Builder) from states and transitions. It can then be solved, derived step by step, compared and converted.
//!
//! ```
//! use arden::{Format, Language, Method, Options, StepsFormat};
//!
//! let options = Options::default();
//! let even: Language = "X0 = bX0 + aX1 + ε; X1 = bX1 + aX0".parse()?;
//! assert_eq!(even.solve(&options)?.expression, "(b+ab*a)*");
//! assert!(even.accepts("abba")?);
//! assert!(even.steps(Method::Arden, StepsFormat::Text)?.contains("X1 = b*aX0"));
//! assert!(even.minimize(&options)?.convert(Format::Dot, &options)?.text.starts_with("digraph"));
//!
//! let attempt = Language::parse("(b*ab*ab*)*")?;
//! let difference = even.compare(&attempt)?.expect("the attempt misses the words with no a");
//! assert_eq!((difference.word.as_str(), difference.in_first), ("b", true));
//! # Ok::<(), arden::Error>(())
//! ```
//!
//! An [`Analysis`] is for tools that show a whole source: it gives the diagnostics, the definitions, each query's result
//! and a verdict on each step, even where parts of the source are broken. Long work reports its progress, and can be
//! cancelled, through [`Options::with_progress`].
//!
//! The default feature `cli` adds the `arden` command. Without it the library needs no terminal, thread or file.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod api;
mod automaton;
mod budget;
mod check;
mod derive;
mod diagnostic;
mod digraph;
mod eval;
mod expr;
mod grade;
mod id;
mod model;
mod pattern;
mod read;
#[cfg(feature = "cli")]
mod shell;
mod shorten;
mod solve;
mod syntax;
mod threads;
mod write;

pub use api::{
    Analysis, Automaton, Buffers, Builder, Check, Conversion, Definition, DefinitionKind, Derivation, Diagnostic,
    Difference, Edit, Error, Files, Grade, Highlight, Language, LoadError, Loader, Meaning, Mention, NoImports, Note,
    Options, Outcome, Query, Question, ReadOptions, Solution, Source, State, Transition, WordCount, Words,
};
pub use budget::Progress;
pub use check::Verdict;
pub use diagnostic::{Code, Location, Position, Severity};
pub use eval::run::{Run, Stage};
pub use expr::{Engine, Label, Word};
pub use grade::{AnswerKind, Mark};
pub use pattern::Backtracking;
pub use read::InputFormat;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use shell::main;
pub use shorten::Effort;
pub use syntax::ast::Method;
pub use syntax::completion::{Completion, CompletionKind};
pub use syntax::highlight::HighlightKind;
pub use syntax::marking::Requirement;
pub use write::{Format, StepsFormat, Syntax};
