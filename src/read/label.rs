//! The labels of other tools' graphs and tables: lists of symbols, as people write them.

use super::list;
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::{Label, constants};
use crate::syntax::{self, Token};

/// The first cell of the tables that we write.
pub const TABLE_CORNER: &str = "state";
/// How a quoted name writes `{`, so that a table's reader never takes it for a set.
pub const ESCAPED_BRACE: &str = "\\u{7b}";
/// The help for a label that is read as one symbol, but may be meant as several.
pub const ONE_SYMBOL_HELP: &str =
    "for a choice, list the symbols with commas; to confirm one symbol, put it in single quotes";

/// Whether `text` is one of the ways to write ε.
pub fn is_epsilon(text: &str) -> bool {
    let text = syntax::tidied(text);
    let text = text.trim();
    let mut tokens = syntax::tokens(text).map(|(token, _)| token);
    constants::EPSILON_WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
        || (matches!(tokens.next(), Some(Token::Epsilon | Token::Element)) && tokens.next().is_none())
}

/// Whether `text` heads the last column of a list of transitions, as in `from,symbol,to`.
pub fn is_target_heading(text: &str) -> bool {
    ["to", "target", "next state"].iter().any(|heading| heading.eq_ignore_ascii_case(text))
}

/// A label of a graph or a table: a list of choices, each ε or one symbol, which may be in single quotes.
pub fn label_list(text: &str) -> Vec<Label> {
    let label = |part: &str| match syntax::unquote(part).filter(|_| part.starts_with('\'')) {
        Some(symbol) if !symbol.is_empty() => Label::Symbol(symbol),
        _ if constants::EPSILON_LABELS.contains(&part) || is_epsilon(part) => Label::Epsilon,
        _ => Label::Symbol(
            part.strip_prefix('$')
                .and_then(|inside| inside.strip_suffix('$'))
                .filter(|inside| !inside.is_empty())
                .unwrap_or(part)
                .to_owned(),
        ),
    };
    let set = text
        .trim()
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
        .filter(|inside| inside.contains(char::is_alphanumeric));
    let parts = list::between_commas(set.unwrap_or(text));
    if parts.iter().all(|part| part.is_empty()) {
        return vec![Label::Symbol(text.trim().to_owned())];
    }
    parts.into_iter().filter(|part| !part.is_empty()).map(label).collect()
}

/// A warning for a label that is read as one symbol, though it looks like an expression or a range. A single quote in
/// `raw`, the label as it is written, confirms that reading.
pub fn doubt_long_label(labels: &[Label], raw: &str) -> Option<Diagnostic> {
    if raw.contains('\'') {
        return None;
    }
    for label in labels {
        if let Label::Symbol(text) = label
            && looks_compound(text)
        {
            let message = format!("{} is read as one symbol with a long name", quote(text));
            return Some(Diagnostic::warning(Code::TwoReadings, message).help(ONE_SYMBOL_HELP));
        }
    }
    None
}

/// Whether the text of one symbol looks like an expression or a range.
pub fn looks_compound(text: &str) -> bool {
    let has_sign = text.contains(['+', '|', '*', '∪', '/', '=', ';', ' ', ',', 'ε', 'Σ']) || text.contains("..");
    let is_range = matches!(text.as_bytes(), [_, b'-', _] | [b'[', .., b']']);
    text.len() > 1 && text.contains(char::is_alphanumeric) && (has_sign || is_range)
}
