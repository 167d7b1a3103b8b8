//! Data to text: expressions, automata and derivations, with one folder or file a format.

mod derivation;
mod dot;
mod expression;
pub mod figure;
mod jflap;
mod label;
mod picture;
mod program;
mod table;

use std::path::Path;

pub use derivation::{Page, StepsFormat};
pub use expression::Syntax;
pub use picture::svg;
pub use program::{alphabet_line, equations, grammar, shared_parts};

use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Failure, quote};
use crate::expr::Label;
use crate::expr::{Alphabet, Terms};
use crate::solve::Diagram;
use figure::Figure;

/// A format that a language can be converted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// An automaton in our own language
    Dfa,
    /// A system of equations in our own language
    Equations,
    /// A transition table in Markdown
    Table,
    /// A transition table for a spreadsheet
    Csv,
    /// A JFLAP 7 file
    Jflap,
    /// A Graphviz graph
    Dot,
    /// A picture
    Svg,
    /// A picture for LaTeX, with the automata library
    Tikz,
    /// A picture for Markdown pages
    Mermaid,
    /// A right-linear grammar in our own language
    Grammar,
}

/// An automaton to write, with the terms and the alphabet of its labels.
pub struct Subject<'a> {
    pub diagram: Diagram,
    pub terms: &'a Terms,
    pub alphabet: &'a Alphabet,
    /// After a subset construction, the states that each state stands for.
    pub subsets: &'a [Vec<String>],
}

impl Format {
    const ALL: [Format; 10] = [
        Format::Dfa,
        Format::Equations,
        Format::Table,
        Format::Csv,
        Format::Jflap,
        Format::Dot,
        Format::Svg,
        Format::Tikz,
        Format::Mermaid,
        Format::Grammar,
    ];

    /// The extensions of its files, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Format::Dfa | Format::Equations | Format::Grammar => &["dfa"],
            Format::Table => &["md"],
            Format::Csv => &["csv"],
            Format::Jflap => &["jff"],
            Format::Dot => &["dot", "gv"],
            Format::Svg => &["svg"],
            Format::Tikz => &["tex", "tikz"],
            Format::Mermaid => &["mmd", "mermaid"],
        }
    }

    /// The format that a file's extension names.
    pub fn of_file(path: impl AsRef<Path>) -> Option<Format> {
        let extension = path.as_ref().extension()?.to_str()?.to_lowercase();
        Format::ALL.into_iter().find(|format| format.extensions().contains(&extension.as_str()))
    }

    /// Whether what is written in this format can be read again.
    pub fn reads_back(self) -> bool {
        self != Format::Svg
    }
}

/// The text of a file that holds an automaton, or why its format cannot hold this one.
pub type AutomatonWriter = fn(Subject, &mut Budget) -> Result<String, Failure>;

/// What a format holds, which decides what must be worked out before it is written.
pub enum Content {
    Automaton(AutomatonWriter),
    Equations,
    Grammar,
}

pub fn content(format: Format) -> Content {
    Content::Automaton(match format {
        Format::Equations => return Content::Equations,
        Format::Grammar => return Content::Grammar,
        Format::Dfa => |subject, _| Ok(program::automaton(&subject)),
        Format::Table => |subject, budget| Ok(table::markdown(&table_figure(subject, budget)?)),
        Format::Csv => |subject, budget| Ok(table::csv(&table_figure(subject, budget)?)),
        Format::Jflap => |mut subject, budget| {
            subject.diagram.keep_one_start();
            Ok(jflap::write(&symbol_figure(&with_symbol_labels(subject, budget)?)?)?)
        },
        Format::Dot => |subject, budget| Ok(dot::write(&symbol_figure(&with_symbol_labels(subject, budget)?)?)),
        Format::Svg => |subject, _| Ok(picture::svg(&picture_figure(&subject))),
        Format::Tikz => |subject, _| Ok(picture::tikz(&picture_figure(&subject))),
        Format::Mermaid => |subject, _| Ok(picture::mermaid(&picture_figure(&subject))),
    })
}

fn picture_figure(subject: &Subject) -> Figure {
    Figure::drawn(&subject.diagram, subject.terms, subject.alphabet)
}

/// Spells out each label that is an expression, through new states.
fn with_symbol_labels<'a>(subject: Subject<'a>, budget: &mut Budget) -> Result<Subject<'a>, Failure> {
    Ok(Subject { diagram: subject.diagram.spelled_out(subject.terms, budget)?, ..subject })
}

/// The figure for a format that lists each symbol.
fn symbol_figure(subject: &Subject) -> Result<Figure, Failure> {
    let figure = Figure::new(&subject.diagram, subject.terms, subject.alphabet);
    for label in figure.labels() {
        if let Label::Expression(class) = label {
            let message = format!("this format lists each symbol, and the class {} has too many", quote(class));
            let help = "declare a smaller `alphabet`, or convert to `dfa`, `svg`, `tikz` or `mermaid`";
            return Err(Diagnostic::error(Code::CannotExpress, message).help(help).into());
        }
    }
    Ok(figure)
}

fn table_figure(subject: Subject, budget: &mut Budget) -> Result<Figure, Failure> {
    let subject = with_symbol_labels(subject, budget)?;
    // Most cells of a large table are empty, but each takes a character.
    let cells = subject.diagram.names.len() as u64 * subject.alphabet.entries().len() as u64;
    budget.allow_length(cells.saturating_sub(8 * subject.diagram.transitions.len() as u64))?;
    symbol_figure(&subject)
}
