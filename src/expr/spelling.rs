//! Which text stands for itself, and how the rest is quoted.
//!
//! The reader and the printer share these facts, which is what makes every answer read back.

use unicode_normalization::UnicodeNormalization;

use super::constants::{Constant, EPSILON_WORDS};
use super::{look_alike, name_key};

/// The words that open a statement.
pub const KEYWORDS: [&str; 20] = [
    "alphabet",
    "state",
    "start",
    "initial",
    "final",
    "accept",
    "accepting",
    "import",
    "solve",
    "steps",
    "check",
    "run",
    "words",
    "equations",
    "table",
    "minimize",
    "determinize",
    "minimise",
    "determinise",
    "simplify",
];

/// Right before a bracket, this word reverses what is inside.
pub const REVERSE: &str = "reverse";

/// Whether `c` is a letter or a digit with no other meaning in the language.
pub fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || (c.is_alphabetic() && c != 'Σ' && Constant::of_char(c).is_none())
}

/// Whether `c` reads back as itself with no quotes.
pub fn is_bare(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || (is_letter(c)
            && look_alike(c).is_none()
            && unicode_width::UnicodeWidthChar::width(c).is_some_and(|width| width > 0)
            && !is_invisible(c)
            && std::iter::once(c).nfkc().eq([c]))
}

/// Whether `c` is of a script that puts no spaces between words, or none before a particle.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}')
}

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// Whether `c` would move the cursor, reorder the line, or show as nothing on a terminal.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || (c.is_whitespace() && c != ' ')
        || matches!(c, '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}')
        || matches!(c, '\u{2060}'..='\u{206F}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// `text` between two of `quote`, with escapes.
pub fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if is_invisible(c) => out.extend(c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}

/// `text` with every character that could disturb a terminal written as an escape.
pub fn visible(text: &str) -> String {
    text.chars().map(|c| if is_invisible(c) { c.escape_unicode().to_string() } else { c.to_string() }).collect()
}

/// A symbol as it is written in an expression.
pub fn symbol(text: &str) -> String {
    let mut chars = text.chars();
    match (chars.next(), chars.next()) {
        (Some(c), None) if is_bare(c) => text.to_owned(),
        _ => quoted(text, '\''),
    }
}

/// A state's name as it is written in a statement.
pub fn state(name: &str) -> String {
    let plain = name.split('_').all(|part| !part.is_empty() && part.chars().all(is_bare)) && name_key(name) == name;
    if plain && !is_keyword(name) && !EPSILON_WORDS.contains(&name) { name.to_owned() } else { quoted(name, '"') }
}

/// Some states, in braces.
pub fn state_set(names: &[String]) -> String {
    format!("{{{}}}", names.iter().map(|name| state(name)).collect::<Vec<_>>().join(", "))
}

/// The language accepted from a state.
pub fn language(name: &str) -> String {
    format!("L({})", state(name))
}

/// A cell of Kleene's table.
pub fn cell([i, j, k]: [usize; 3]) -> String {
    format!("R[{i},{j},{k}]")
}
