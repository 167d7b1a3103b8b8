//! Other tools' files, in and out, and the ways that results are written. One folder or file a format.
//!
//! Every reader gives the same [`Document`] that our own language does, so nothing later knows the format.

mod derivation;
mod dot;
mod drawn;
mod expression;
mod figure;
mod jflap;
mod picture;
mod program;
mod table;

use std::path::Path;

pub use derivation::{Page, StepsFormat};
pub use expression::Syntax;
pub use program::{alphabet_line, equations, shared_parts};

use crate::budget::{Budget, Stop};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Sources, quote};
use crate::expr::{Alphabet, Terms};
use crate::solve::Sketch;
use crate::syntax::{self, ast::Document};
use figure::{Figure, Label};

/// Reads a source in whichever format it is. Tells too whether that is our own language.
pub fn read(
    sources: &mut Sources,
    file: FileId,
    literal_labels: bool,
    diagnostics: &mut Diagnostics,
) -> (Document, bool) {
    let text = sources.text(file);
    let extension =
        Path::new(sources.name(file)).extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let extension = extension.as_deref().unwrap_or("");
    let document = if jflap::is_xml(text) || matches!(extension, "jff" | "jflap") && text.trim_start().starts_with('<')
    {
        jflap::read(text, file, literal_labels, diagnostics)
    } else if dot::is_dot(text) || matches!(extension, "dot" | "gv") {
        dot::read(text, file, diagnostics)
    } else if table::is_table(text) || matches!(extension, "csv" | "tsv") {
        table::read(text, file, diagnostics)
    } else {
        return (syntax::parse(sources, file, diagnostics), true);
    };
    (document, false)
}

/// A format that a language can be converted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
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
}

/// An automaton to write, with the terms and the alphabet of its labels.
pub struct Subject<'a> {
    pub sketch: Sketch,
    pub terms: &'a Terms,
    pub alphabet: &'a Alphabet,
    /// For each state, what it stands for, if that is worth a comment.
    pub remarks: &'a [String],
}

impl Target {
    pub fn of_file(path: &Path) -> Option<Target> {
        Some(match path.extension()?.to_str()?.to_lowercase().as_str() {
            "dfa" => Target::Dfa,
            "md" => Target::Table,
            "csv" => Target::Csv,
            "jff" => Target::Jflap,
            "dot" | "gv" => Target::Dot,
            "svg" => Target::Svg,
            "tex" | "tikz" => Target::Tikz,
            "mmd" | "mermaid" => Target::Mermaid,
            _ => return None,
        })
    }

    /// The text of the file, or why the format cannot hold this automaton. Equations are written by [`equations`].
    pub fn write(self, mut subject: Subject, budget: &mut Budget) -> Result<Result<String, Diagnostic>, Stop> {
        if self == Target::Jflap {
            subject.sketch.keep_one_start();
        }
        let reads_symbols = matches!(self, Target::Table | Target::Csv | Target::Jflap | Target::Dot);
        if reads_symbols {
            subject.sketch =
                Sketch::of_automaton(&subject.sketch.automaton(subject.terms, budget)?, subject.sketch.names);
        }
        if matches!(self, Target::Table | Target::Csv) {
            // Most cells of a large table are empty, but each takes a character.
            let cells = subject.sketch.names.len() as u64 * subject.alphabet.entries().len() as u64;
            budget.allow_length(cells.saturating_sub(8 * subject.sketch.transitions.len() as u64))?;
        }
        let figure = || Figure::new(&subject.sketch, subject.terms, subject.alphabet);
        let checked = || {
            let figure = figure();
            let class = figure
                .labels()
                .find_map(|label| if let Label::Expression(class) = label { Some(quote(class)) } else { None });
            let error = |class| {
                Diagnostic::error(
                    Code::CannotExpress,
                    format!("this format lists each symbol, and the class {class} has too many"),
                )
            };
            class.map_or(Ok(figure), |class| {
                Err(error(class).help("declare a smaller `alphabet`, or convert to `dfa`, `svg`, `tikz` or `mermaid`"))
            })
        };
        Ok(match self {
            Target::Dfa | Target::Equations => Ok(program::automaton(&subject)),
            Target::Table => checked().map(|figure| table::markdown(&figure)),
            Target::Csv => checked().map(|figure| table::csv(&figure)),
            Target::Jflap => checked().and_then(|figure| jflap::write(&figure)),
            Target::Dot => checked().map(|figure| dot::write(&figure)),
            Target::Svg => Ok(picture::svg(&figure())),
            Target::Tikz => Ok(picture::tikz(&figure())),
            Target::Mermaid => Ok(picture::mermaid(&figure())),
        })
    }
}
