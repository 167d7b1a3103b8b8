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

/// A label of a table: a list of choices, each ε or one symbol, which may be in quotes. Dots stand for a range.
pub fn label_list(text: &str) -> Vec<Label> {
    let set = text.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let mut parts = list::between_commas(set.filter(|inside| inside.contains(char::is_alphanumeric)).unwrap_or(text));
    parts.retain(|part| !part.is_empty());
    if parts.is_empty() {
        return vec![Label::Symbol(text.trim().to_owned())];
    }
    let mut labels = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        match list::elided(&parts, index) {
            Some(range) => labels.extend(range[1..range.len() - 1].iter().map(|c| Label::Symbol(c.to_string()))),
            None => labels.push(label(part)),
        }
    }
    labels
}

/// The symbol that all of `text` quotes, with quotes of any kind.
pub fn quoted_symbol(text: &str) -> Option<String> {
    let is_one = |inside: &&str| inside.chars().count() == 1 || !inside.contains(['\'', '"', '’', '”', '»']);
    let symbol = syntax::unquote(text).or_else(|| list::in_other_quotes(text).filter(is_one).map(str::to_owned));
    symbol.filter(|symbol| !symbol.is_empty())
}

fn label(part: &str) -> Label {
    if let Some(symbol) = quoted_symbol(part) {
        return Label::Symbol(symbol);
    }
    if constants::EPSILON_LABELS.contains(&part) || is_epsilon(part) {
        return Label::Epsilon;
    }
    let formula = part.strip_prefix('$').and_then(|inside| inside.strip_suffix('$'));
    Label::Symbol(formula.filter(|inside| !inside.is_empty()).unwrap_or(part).to_owned())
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
    list::ELLIPSES.contains(&text) || (text.len() > 1 && text.contains(char::is_alphanumeric) && (has_sign || is_range))
}
