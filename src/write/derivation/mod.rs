//! A derivation as text, Markdown, LaTeX or HTML.

mod html;
mod latex;
mod markdown;
mod maths;
mod text;
mod typeset;

use crate::derive::Derivation;
use crate::expr::{Alphabet, Kind, Symbol, Term, Terms};

/// How a derivation is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum StepsFormat {
    /// Plain text: a program that `arden check` accepts
    #[default]
    Text,
    /// Markdown for GitHub, with maths and Mermaid pictures
    Markdown,
    /// A whole LaTeX document
    Latex,
    /// The same without its preamble, for `\input`
    #[cfg_attr(feature = "cli", value(skip))]
    LatexFragment,
    /// A fragment of a web page, with SVG pictures, and with formulas as TeX in elements of the class `math`
    #[cfg_attr(feature = "cli", value(skip))]
    Html,
}

/// A derivation, with what is needed to print its terms.
#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub derivation: &'a Derivation,
    pub terms: &'a Terms,
    pub alphabet: &'a Alphabet,
    pub declared: Option<&'a [Symbol]>,
}

impl Page<'_> {
    /// `text` is that of `term`.
    fn as_factor(self, term: Term, text: String) -> String {
        if self.terms.kind(term) == Kind::Union { format!("({text})") } else { text }
    }

    pub fn render(self, format: StepsFormat) -> String {
        match format {
            StepsFormat::Text => text::render(self),
            StepsFormat::Markdown => markdown::render(self),
            StepsFormat::Html => html::render(self),
            StepsFormat::Latex => latex::document(self),
            StepsFormat::LatexFragment => latex::fragment(self),
        }
    }
}
