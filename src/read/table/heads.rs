//! What the head of a column says.

use super::grid::Cell;
use super::plan::{Plan, Symbols};
use super::words::{self, Sense, means, mentions};
use crate::diagnostic::quote;
use crate::expr::Label;
use crate::expr::constants;
use crate::expr::spelling;
use crate::read::label::{doubt_long_label, is_epsilon, label_list, quoted_symbol};
use crate::syntax;

/// Whether `text` can stand above the states.
pub fn is_corner(text: &str) -> bool {
    const MOST_WORDS: usize = 4;
    let is_diagonal = text.len() > 2 && text.starts_with(['Q', 'q']) && text.contains(['\\', '/']);
    let is_named = || mentions(text, Sense::State) || mentions(text, Sense::Source);
    matches!(text, "" | "Q" | "Δ") || is_diagonal || (text.split(' ').count() <= MOST_WORDS && is_named())
}

/// Whether `text` is surely a symbol or a list of them, and no word.
pub fn is_short(text: &str) -> bool {
    let is_one = |part: &str| {
        part.chars().count() == 1
            || (part.len() > 2 && part.starts_with('\'') && part.ends_with('\''))
            || constants::EPSILON_WORDS.contains(&part)
    };
    is_one(text) || text.split(',').map(str::trim).all(is_one)
}

/// Whether `head` is a symbol or a list of them, or speaks of one.
pub fn is_symbol(head: &str) -> bool {
    is_short(head) || symbol_in(head).is_some()
}

/// The symbol that a head such as `Input 0`, `x = 0` or `δ(q, 0)` speaks of.
pub fn symbol_in(head: &str) -> Option<String> {
    const LONGEST: usize = 100;
    if head.len() > LONGEST || head.starts_with('\'') || head.chars().count() < 2 {
        return None;
    }
    if let Some((_, arguments)) = head.strip_suffix(')').and_then(|call| call.split_once('('))
        && let Some((state, symbol)) = arguments.split_once(',')
        && !head.starts_with('(')
        && !state.trim().starts_with(|c: char| c.is_ascii_digit() || c == '\'')
        && !mentions(head.split('(').next()?, Sense::Input)
    {
        let symbol = symbol.trim_end_matches(')').trim();
        return (!means(symbol, Sense::Input)).then(|| unquoted(symbol));
    }
    // Moving by a state's ε-closure is the same as moving by ε.
    if let Some((first, rest)) = head.split_once(['-', '*', ' '])
        && is_epsilon(first)
        && rest.chars().all(|c| c.is_alphabetic() || "()".contains(c))
        && rest.chars().count() != 1
    {
        return Some(first.to_owned());
    }
    among_words(head)
}

fn among_words(head: &str) -> Option<String> {
    let is_known = |word: &str| {
        [Sense::Input, Sense::Link, Sense::State, Sense::Target].into_iter().any(|sense| means(word, sense))
    };
    let mut spaced = words::spaced(head);
    if !head.contains("'='") {
        spaced = spaced.replace('=', " = ");
    }
    let mut left: Vec<&str> = Vec::new();
    let mut has_words = false;
    for word in spaced.split_whitespace().flat_map(|word| pieces(word, is_known)) {
        if word == "=" && left.len() <= 1 && left.iter().all(|name| name.chars().all(char::is_alphabetic)) {
            // What stands before it is the name of the input.
            left.clear();
            has_words = true;
        } else if is_known(word) {
            has_words = true;
        } else if !word.is_empty() && !["→", "->"].contains(&word) {
            left.push(word);
        }
    }
    let list = left.join(" ").replace(" or ", ", ");
    let symbols: Vec<String> = list.split(',').map(|symbol| unquoted(symbol.trim())).collect();
    let is_list = symbols.iter().all(|symbol| !symbol.is_empty() && !symbol.contains(' '));
    // "DFA state" speaks of no symbol, but "on coin" does.
    let is_symbol = symbols.iter().all(|symbol| is_short(symbol)) || mentions(head, Sense::Input) || head.contains('=');
    (has_words && is_list && is_symbol).then(|| symbols.join(","))
}

/// `word` without the punctuation that ties it to a known word: `input:0`, `a-successor`, `(0)`.
fn pieces(word: &str, is_known: impl Fn(&str) -> bool) -> Vec<&str> {
    if word.chars().count() == 1 || word.starts_with('\'') {
        return vec![word];
    }
    let word = word.trim_matches(['(', ')']);
    match word.split_once([':', '-', '_', '(']) {
        Some((first, second)) if is_known(first) || is_known(second) => vec![first, second],
        _ => vec![word],
    }
}

/// `symbol`, with any other quotes than ours replaced.
fn unquoted(symbol: &str) -> String {
    quoted_symbol(symbol).map_or_else(|| symbol.to_owned(), |inside| spelling::quoted(&inside, '\''))
}

/// Adds the symbols that `cell` lists or speaks of, and gives their position.
pub fn add_symbols(cell: &Cell, plan: &mut Plan) -> usize {
    let text = symbol_in(&cell.text).unwrap_or_else(|| unquoted(&cell.text));
    let labels = if text == constants::LONE_EPSILON { vec![Label::Epsilon] } else { label_list(&text) };
    if let Some(doubt) = doubt_long_label(&labels, &text) {
        plan.remarks.push((doubt, cell.at));
    } else if means(&text, Sense::Others) || (text.len() > 1 && text.contains(['(', '\\']) && !text.contains('\'')) {
        let help = "list the symbols with commas; to confirm one symbol, put it in single quotes";
        plan.doubt(format!("{} is read as one symbol with that name", quote(&text)), help, cell.at);
    }
    plan.symbols.push(Symbols { labels, may_be_epsilon: syntax::unquote(&text).is_none(), at: cell.at });
    plan.symbols.len() - 1
}
