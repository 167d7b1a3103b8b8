//! A line of words with spaces between them, which parses as their concatenation.
//!
//! `strat q1` and `q0 a q1` are slips, but `X Y` is meant. Only the names can tell, so the resolver has the last word.

use super::ast::{Document, Expr, Tree};
use super::explain::{TRANSITION_HELP, near_keyword};
use crate::diagnostic::{Code, Diagnostic, Range, Span, clip, quote};
use crate::expr::spelling;

pub struct BareWords<'a> {
    text: &'a str,
    span: Span,
    words: Vec<&'a str>,
    pub places: Vec<Range>,
}

impl<'a> BareWords<'a> {
    pub fn of(document: &'a Document, tree: Tree) -> Option<BareWords<'a>> {
        let [runs @ .., (Expr::Concat(_), _)] = document.items(tree) else { return None };
        let text = document.slice(tree.at);
        let words: Vec<&str> = text.split_whitespace().collect();
        let is_word =
            |(expr, _): &(Expr, Range)| matches!(expr, Expr::Run) || (matches!(expr, Expr::Epsilon) && runs.len() == 3);
        if words.len() != runs.len() || !runs.iter().all(is_word) || text.contains(['.', '·', '(']) {
            return None;
        }
        Some(BareWords { text, span: document.span(tree.at), words, places: runs.iter().map(|&(_, at)| at).collect() })
    }

    /// Whether it could be one of our answers, which put a space between a parameter and a digit.
    fn is_answer(&self) -> bool {
        let may_be_parameter = |word: &str| {
            word.contains(|c: char| c.is_uppercase() || c == '_')
                || (word.contains(char::is_alphabetic) && word.ends_with(|c: char| c.is_ascii_digit() || c == '′'))
        };
        self.words.windows(2).all(|pair| {
            may_be_parameter(pair[0])
                && (pair[1].starts_with(|c: char| c.is_ascii_digit()) || pair[0].contains('_') && self.words.len() != 3)
        })
    }

    /// The error, unless this is an expression after all, as it is if it `has_known_name`.
    pub fn error(&self, has_known_name: bool) -> Option<Diagnostic> {
        let BareWords { text, span, .. } = *self;
        let keyword = near_keyword(self.words[0]);
        if keyword.is_none() && (has_known_name || self.is_answer()) {
            return None;
        }
        let error = |code| Diagnostic::error(code, format!("{} is not a statement", quote(text))).at(span, "");
        Some(match (keyword, &self.words[..]) {
            (Some(keyword), _) => {
                let first = self.places[0].of(span.file);
                error(Code::BadStatement).help(format!("did you mean `{keyword}`?")).fix(first, keyword)
            }
            (None, [from, label, to]) if text == clip(text) => {
                let transition = format!("{from} -{label}-> {to}");
                let help = format!("for a transition, write `{transition}`; for an expression, put `solve` in front");
                error(Code::BadTransition).help(help).fix(span, transition)
            }
            (None, [name, mark]) if spelling::is_keyword(mark) => {
                error(Code::BadStatement).help(format!("write `{mark} {name}`")).fix(span, format!("{mark} {name}"))
            }
            _ => error(Code::BadStatement).help(format!("{TRANSITION_HELP}; for an expression, put `solve` in front")),
        })
    }
}
