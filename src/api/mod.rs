//! Text in, data out: the library's public face. Nothing here prints, and only a [`Loader`] reads files.

mod analysis;
mod automaton;
mod builder;
mod convert;
mod definition;
mod derivation;
mod diagnostic;
pub(crate) mod grading;
mod highlight;
mod language;
pub(crate) mod link;
mod mentions;
mod options;
mod outcome;
mod query;
mod question;
mod rename;
mod solution;
pub(crate) mod source;
mod words;

pub use analysis::Analysis;
pub use automaton::{Automaton, State, Transition};
pub use builder::Builder;
pub use convert::Conversion;
pub use definition::{Definition, DefinitionKind, Meaning, Mention};
pub use derivation::Derivation;
pub use diagnostic::{Diagnostic, Edit, Error, Note};
pub use grading::Grade;
pub use highlight::Highlight;
pub use language::{Difference, Language};
pub use options::{Options, ReadOptions};
pub use query::{Check, Outcome, Query};
pub use question::Question;
pub use solution::Solution;
pub use source::{Buffers, Files, LoadError, Loader, NoImports, Source};
pub use words::{WordCount, Words};
