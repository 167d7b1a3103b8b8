//! The words in a picture, before any format escapes them: arrows' labels, states' names, and how wide they are.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthChar;

use crate::expr::Label;
use crate::expr::spelling;
use crate::read::picture::needs_quotes;
use crate::syntax::{self, Token};
use crate::write::figure::Figure;

/// In pixels, as are all widths here.
pub const FONT_SIZE: f64 = 16.0;
pub const SUBSCRIPT_SCALE: f64 = 0.7;
/// `a, b, c, d` reads better in full.
const SHORTEST_RANGE: usize = 5;

/// How wide a format sets a text.
pub type Measure = fn(&str) -> f64;

/// The characters that may be symbols of a figure. A longer symbol that is spelled with them looks like a word.
pub type Letters = FxHashSet<char>;

pub fn letters(figure: &Figure) -> Letters {
    let mut letters = Letters::default();
    for label in figure.labels() {
        match label {
            Label::Symbol(text) if text.chars().count() > 1 => {}
            Label::Symbol(text) | Label::Expression(text) => letters.extend(text.chars()),
            Label::Epsilon => {}
        }
    }
    letters
}

/// All the choices of one arrow, as in `a, b` or `0–9, ','`.
pub fn label_text(labels: &[Label], letters: &Letters) -> String {
    let mut parts = Vec::new();
    for run in labels.chunk_by(are_consecutive) {
        match run {
            [first, .., last] if run.len() >= SHORTEST_RANGE => {
                parts.push(format!("{}–{}", choice_text(first, letters), choice_text(last, letters)));
            }
            _ => parts.extend(run.iter().map(|label| choice_text(label, letters))),
        }
    }
    parts.join(", ")
}

fn are_consecutive(first: &Label, second: &Label) -> bool {
    let code = |label: &Label| match label {
        Label::Symbol(symbol) if symbol.len() == 1 => symbol.bytes().find(u8::is_ascii_alphanumeric),
        _ => None,
    };
    code(first).zip(code(second)).is_some_and(|(first, second)| first + 1 == second)
}

fn choice_text(label: &Label, letters: &Letters) -> String {
    match label {
        Label::Epsilon => "ε".to_string(),
        Label::Symbol(symbol) if needs_quotes(symbol, letters) => spelling::quoted(symbol, '\''),
        Label::Symbol(symbol) => symbol.clone(),
        Label::Expression(text) => expression_text(text),
    }
}

/// Puts in the dots of concatenation where `ab` would look like one symbol, or the quote of `a'+'` like a prime.
fn expression_text(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || c == ' ') {
        let symbols: Vec<String> = text.chars().filter(|&c| c != ' ').map(String::from).collect();
        return symbols.join("·");
    }
    let mut shown = String::new();
    let mut previous = None;
    for (token, at) in syntax::tokens(text) {
        match (previous, token) {
            (Some(Token::Run | Token::Symbol), Token::Symbol) | (Some(Token::Symbol), Token::Run) => shown.push('·'),
            (Some(Token::Run), Token::Run) | (Some(Token::Pattern), Token::Pattern) => shown.push('·'),
            _ => {}
        }
        shown += &text[at.bytes()];
        previous = Some(token);
    }
    shown
}

/// The text with a code in place of each character that leaves no mark, or that XML forbids.
pub fn visible(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        let is_blank = character.is_control() || (character.is_whitespace() && character != ' ');
        let is_formatting = matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
            || matches!(character, '\u{2060}'..='\u{206f}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}');
        if is_blank || is_formatting {
            shown.push_str(&code_point(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

pub fn code_point(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}

/// Splits `q12` or `q_12` into `q` and `12`. The subscript is empty unless the name is a word and then a number.
pub fn split_subscript(name: &str) -> (&str, &str) {
    let (head, number) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let stem = head.strip_suffix('_').unwrap_or(head);
    let is_word = !stem.is_empty() && stem.chars().all(char::is_alphabetic);
    if is_word && !number.is_empty() { (stem, number) } else { (name, "") }
}

pub fn name_width(name: &str, measure: Measure) -> f64 {
    let (stem, subscript) = split_subscript(name);
    measure(&visible(stem)) + measure(subscript) * SUBSCRIPT_SCALE
}

/// An estimate for a serif font, since the reader's fonts are unknown.
pub fn text_width(text: &str) -> f64 {
    text.chars().map(character_width).sum()
}

pub fn character_width(character: char) -> f64 {
    let ems = match character {
        ' ' | ',' | '.' | ':' | ';' | '\'' | '|' | '[' | ']' => 0.3,
        'i' | 'j' | 'l' | 't' | '(' | ')' => 0.38,
        'A'..='Z' | 'm' | 'w' | '+' | '-' | '<' | '=' | '>' | '#' | '%' | '&' | '@' => 0.8,
        ' '..='~' | 'α'..='ω' | '–' => 0.53,
        _ => 0.6 * character.width().unwrap_or(1) as f64,
    };
    ems * FONT_SIZE
}
