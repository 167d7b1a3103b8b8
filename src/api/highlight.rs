//! What each stretch of a source was read as, for an editor to colour.

use std::collections::BTreeMap;

use super::link::Linked;
use super::mentions::{Place, places};
use crate::diagnostic::{Location, Range};
use crate::expr::{Entry, constants, spelling};
use crate::model::Referent;
use crate::syntax::ast::Method;
use crate::syntax::{self, Token, marking};

/// A stretch of one line, and what it was read as.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// In `bX0`, there is one for `b` and one for `X0`.
    pub location: Location,
    /// What it is.
    pub kind: HighlightKind,
}

/// What a [`Highlight`] is.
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

/// In order, and none overlaps another.
pub fn all(linked: &Linked) -> Vec<Highlight> {
    let file = linked.sources.written(linked.file);
    let text = linked.sources.text(file);
    // By its start, the end and the kind of each.
    let mut found: BTreeMap<u32, (u32, HighlightKind)> = BTreeMap::new();
    let mut add = |at: Range, kind| {
        let overlaps = found.range(..at.end).next_back().is_some_and(|(_, &(end, _))| end > at.start);
        if !overlaps && at.start < at.end {
            found.insert(at.start, (at.end, kind));
        }
    };
    for Place { location, referent } in places(linked) {
        add(Range::new(location.bytes), kind_of(linked, referent));
    }
    if linked.scope().is_our_language {
        add_tokens(text, add);
    }
    let highlight =
        |(start, (end, kind))| Highlight { location: linked.sources.locate(Range { start, end }.of(file)), kind };
    found.into_iter().map(highlight).collect()
}

fn kind_of(linked: &Linked, referent: Referent) -> HighlightKind {
    match referent {
        Referent::Unknown(_) => HighlightKind::Unknown,
        Referent::State(_) => HighlightKind::State,
        Referent::Atom(atom) => match linked.program.model.atoms[atom.index()] {
            Entry::Parameter(_) => HighlightKind::Parameter,
            _ => HighlightKind::Symbol,
        },
    }
}

fn add_tokens(text: &str, mut add: impl FnMut(Range, HighlightKind)) {
    let (mut opens_statement, mut has_keyword) = (true, false);
    for (token, at) in syntax::tokens(text) {
        let word = &text[at.bytes()];
        if opens_statement {
            has_keyword = spelling::is_keyword(word) || syntax::completion::OPENERS.contains(&word);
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
}
