//! What could follow the start of a word: a keyword, a name, or the sign that a LaTeX command stands for.

use super::ast::Method;
use super::lexer::{Token, tokens};
use super::paste::commands;
use crate::diagnostic::Range;
use crate::expr::spelling;

/// Statements that are no keywords elsewhere.
pub const OPENERS: [&str; 3] = ["remove", "points", "require"];
const AFTER_STATE: [&str; 2] = ["start", "final"];
const AFTER_STEPS: [&str; 2] = ["by", "order"];

/// One way to finish what is being typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What it is known by: `X0`, or `\epsilon`.
    pub label: String,
    /// What is put in: `X0`, or `ε`.
    pub text: String,
    /// How many bytes before the cursor that replaces. It is the same for all completions of one place.
    pub replaced: usize,
    /// What it is.
    pub kind: CompletionKind,
}

/// What a [`Completion`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CompletionKind {
    /// A keyword, or another word of a statement.
    Keyword,
    /// A name that the source defines.
    Name,
    /// A sign such as ε.
    Sign,
}

/// The completions at the end of `before`.
pub fn complete(before: &str, names: &[String]) -> Vec<Completion> {
    let statement = before.rsplit([';', '\n']).next().unwrap_or("");
    // A quotation or a pattern that is still open is a stray token.
    let is_verbatim = |(token, at): (Token, Range)| {
        token == Token::Comment || (token == Token::Stray && statement[at.bytes()].starts_with(['/', '"']))
    };
    if tokens(statement).any(is_verbatim) {
        return Vec::new();
    }
    let (lead, word) = statement.split_at(statement.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len());
    if lead.ends_with('\\') {
        let sign = |(sign, command): (&str, &str)| Completion {
            label: format!("\\{command}"),
            text: sign.to_owned(),
            replaced: word.len() + 1,
            kind: CompletionKind::Sign,
        };
        return commands::completions(word).into_iter().map(sign).collect();
    }
    let fitting = |own: &str, start: &str, kind| {
        own.starts_with(start).then(|| Completion {
            label: own.to_owned(),
            text: own.to_owned(),
            replaced: start.len(),
            kind,
        })
    };
    let named = |start: &str| names.iter().filter_map(|name| fitting(name, start, CompletionKind::Name)).collect();
    let mut found: Vec<Completion> = named(word);
    found.extend(keywords(lead).into_iter().filter_map(|keyword| fitting(keyword, word, CompletionKind::Keyword)));
    // In `bX`, the name starts after the symbol.
    for (start, _) in word.char_indices().skip(1).filter(|&(start, _)| word.len() - start <= 64) {
        if !found.is_empty() {
            break;
        }
        found = named(&word[start..]);
    }
    found
}

/// The words of the language that can follow `lead` in its statement.
fn keywords(lead: &str) -> Vec<&'static str> {
    match lead.split_whitespace().next() {
        None => spelling::KEYWORDS.into_iter().chain(OPENERS).collect(),
        Some("state") => AFTER_STATE.to_vec(),
        Some("steps") if lead.trim_end().ends_with(" by") => Method::NAMES.map(|(name, _)| name).to_vec(),
        Some("steps") => AFTER_STEPS.into_iter().chain(Method::NAMES.map(|(name, _)| name)).collect(),
        Some("require") => super::marking::names().collect(),
        Some(_) => Vec::new(),
    }
}
