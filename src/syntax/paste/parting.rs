//! Parts several statements that stand on one line with no `;` between them, as they do in prose.

use super::labels;
use crate::syntax::lexer::{Spanned, Token};
use crate::syntax::opening;

/// No two definitions fit in fewer tokens: `X = a  Y = b`.
const SHORTEST_PAIR: usize = 6;

/// Where in a line's tokens its first statement ends, and where the next one starts.
pub struct Parting {
    pub first_end: usize,
    pub next_start: usize,
}

impl Parting {
    /// With no token between the two statements.
    pub fn at(position: usize) -> Parting {
        Parting { first_end: position, next_start: position }
    }

    /// With a token between them that belongs to neither.
    fn around(separator: usize) -> Parting {
        Parting { first_end: separator, next_start: separator + 1 }
    }
}

/// Parts `start q0, final q1`.
pub fn between_marks(text: &str, line: &[Spanned]) -> Option<Parting> {
    if !opening::marks_states(text, line) {
        return None;
    }
    for position in 2..line.len() {
        // With no name after it, the second keyword is itself a state in the list.
        if let [(Token::Comma, _), _, (after_keyword, _), ..] = line[position..]
            && after_keyword != Token::Comma
            && opening::marks_states(text, &line[position + 1..])
        {
            return Some(Parting::around(position));
        }
    }
    None
}

/// Parts definitions that have a comma, a full stop, `and`, `⇒` or a wide gap between them.
pub fn between_definitions(text: &str, line: &[Spanned]) -> Option<Parting> {
    if line.len() < SHORTEST_PAIR {
        return None;
    }
    let (sign, _) = line[1];
    let mut open_brackets = 0;
    for position in 2..line.len() - 2 {
        let (token, _) = line[position];
        open_brackets += token.nesting();
        if open_brackets != 0 {
            continue;
        }
        // A transition's label has commas of its own, so the transition can end only just after an arrow.
        if sign == Token::Dash && !line[position - 2..position].iter().any(|&(before, _)| before == Token::Arrow) {
            continue;
        }
        if let Some(parting) = parting_at(text, line, position) {
            return Some(parting);
        }
    }
    None
}

/// The parting at the token at `position`, or in the gap after it, if a definition follows.
fn parting_at(text: &str, line: &[Spanned], position: usize) -> Option<Parting> {
    let (sign, _) = line[1];
    let (token, at) = line[position];
    let rest = &line[position + 1..];
    let (_, next) = rest[0];
    let gap = &text[at.end as usize..next.start as usize];

    let is_separator = match token {
        Token::Comma | Token::FullStop => true,
        // After an equation, an arrow says "implies".
        Token::Arrow => sign == Token::Equal,
        _ => &text[at.bytes()] == "and",
    };
    let is_wide_gap = gap.len() > 1 || gap == "\t";
    if !is_separator && !is_wide_gap {
        return None;
    }
    let label_length = labels::leading(text, rest);
    if !opening::is_definition(&rest[label_length..]) {
        return None;
    }

    if token == Token::FullStop {
        // Any other full stop is a concatenation, or one of the dots before a label.
        let ends_sentence = !gap.is_empty() && !text[..at.start as usize].ends_with([' ', '.']);
        return ends_sentence.then_some(Parting::around(position));
    }
    if is_separator {
        return Some(Parting::around(position));
    }
    let ends_transition = line[position - 1].0 == Token::Arrow;
    if sign == Token::Dash && ends_transition && matches!(rest, [_, (Token::Dash, _), ..]) {
        return Some(Parting::at(position + 1));
    }
    // A gap is weak evidence, so all else must fit.
    if token.ends_operand() && label_length == 0 && sign != Token::Dash && looks_like_name(&text[next.bytes()]) {
        return Some(Parting::at(position + 1));
    }
    None
}

fn looks_like_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase) || word.ends_with(|c: char| c.is_ascii_digit())
}
