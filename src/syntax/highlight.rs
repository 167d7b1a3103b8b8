//! What the tokens of a text are, as far as that shows with no names known.

use super::ast::Method;
use super::lexer::{Token, tokens};
use super::{completion, marking};
use crate::diagnostic::Range;
use crate::expr::{constants, spelling};

/// What a [`Highlight`](crate::Highlight) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HighlightKind {
    /// A comment.
    Comment,
    /// A keyword, or another word of a statement.
    Keyword,
    /// An operator, a relation or an arrow.
    Operator,
    /// ε, ∅ or Σ.
    Constant,
    /// A symbol, a quoted word or a pattern.
    Symbol,
    /// A state.
    State,
    /// An unknown, or an import.
    Unknown,
    /// A name with no equation.
    Parameter,
}

/// In order. Runs that are names or symbols are left out, since only the model can cut them.
pub fn of_tokens(text: &str) -> Vec<(Range, HighlightKind)> {
    let mut found = Vec::new();
    let mut add = |at, kind| found.push((at, kind));
    let (mut opens_statement, mut has_keyword) = (true, false);
    for (token, at) in tokens(text) {
        let word = &text[at.bytes()];
        if opens_statement {
            has_keyword = spelling::is_keyword(word) || completion::OPENERS.contains(&word);
        }
        let is_inner_word = || {
            ["start", "final", "by", "order", "as", "in", "not"].contains(&word)
                || Method::NAMES.iter().any(|(name, _)| *name == word)
                || marking::names().any(|name| name == word)
        };
        match token {
            Token::Comment => add(at, HighlightKind::Comment),
            Token::Run if has_keyword && (opens_statement || is_inner_word()) => add(at, HighlightKind::Keyword),
            Token::Run if constants::EPSILON_WORDS.contains(&word) => add(at, HighlightKind::Constant),
            Token::Epsilon | Token::Empty | Token::Any => add(at, HighlightKind::Constant),
            Token::Symbol | Token::Word | Token::Pattern => add(at, HighlightKind::Symbol),
            Token::Dash | Token::Arrow | Token::Not => add(at, HighlightKind::Operator),
            _ if token != Token::FullStop && (token.is_infix() || token.is_postfix()) => {
                add(at, HighlightKind::Operator)
            }
            _ => {}
        }
        opens_statement = matches!(token, Token::LineBreak | Token::Semicolon);
    }
    found
}
