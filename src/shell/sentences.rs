//! Results in English.

use crate::diagnostic::{Code, Diagnostic};
use crate::expr::{Alphabet, Entry, spelling};
use crate::{Check, Word};

/// How many checks or steps there were, and how many of them did not hold.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub count: usize,
    pub failed: usize,
}

impl Tally {
    pub fn of(checks: &[Check]) -> Tally {
        Tally { count: checks.len(), failed: checks.iter().filter(|check| check.diagnostic.is_some()).count() }
    }

    /// `verbs` are for several and for one.
    fn sentence(self, noun: &str, [verb, singular]: [&str; 2]) -> Option<String> {
        Some(match (self.count, self.failed) {
            (0, _) => return None,
            (1, 0) => format!("1 {noun} {singular}"),
            (count, 0) => format!("{count} {noun}s {verb}"),
            (1, _) => format!("1 {noun} does not {verb}"),
            (count, 1) => format!("1 of {count} {noun}s does not {verb}"),
            (count, failed) => format!("{failed} of {count} {noun}s do not {verb}"),
        })
    }
}

pub fn summary(equations: Tally, checks: Tally, steps: Tally) -> String {
    let parts = [
        equations.sentence("equation", ["match the automaton", "matches the automaton"]),
        checks.sentence("check", ["hold", "holds"]),
        steps.sentence("step", ["hold", "holds"]),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() { "nothing was checked: there is no `check` and no step".to_owned() } else { parts.join(", ") }
}

/// Whether a word with a long symbol could be taken for another over this alphabet, if it had no quotes.
pub fn long_symbols_need_quotes(alphabet: &Alphabet) -> bool {
    let is_symbol = |c: char| alphabet.find(&c.to_string()).is_some();
    let is_unclear = |entry: &Entry| matches!(entry, Entry::Named(name) if name.contains([' ', '\'']) || name.chars().all(is_symbol));
    is_symbol(' ') || alphabet.entries().iter().any(is_unclear)
}

/// A word on a line of its own: bare, unless it could then be taken for another.
pub fn listed_word(word: &Word, quotes_long_symbols: bool) -> String {
    let text = word.text();
    let needs_quotes = text.is_empty()
        || text == "ε"
        || text.starts_with('"')
        || text.contains(spelling::is_invisible)
        || text.trim() != text
        || (quotes_long_symbols && word.has_long_symbol());
    if needs_quotes { word.to_string() } else { text }
}

/// `what` names the result, such as "answer".
pub fn unverified(what: &str) -> Diagnostic {
    Diagnostic::warning(
        Code::Unverified,
        format!("this {what} is not verified: comparing it with the input would take too long"),
    )
    .help("nothing suggests that it is wrong, but the independent check that all others get did not finish")
}

/// A Markdown table as it is meant to be seen. Each cell keeps its width.
pub fn without_escapes(table: &str) -> String {
    let (mut out, mut dropped) = (String::new(), 0);
    let mut chars = table.chars().peekable();
    while let Some(c) = chars.next() {
        if c == '\\'
            && let Some(escaped) = chars.next_if(|&next| next.is_ascii_punctuation() && next != '|')
        {
            out.push(escaped);
            dropped += 1;
            continue;
        }
        if c == '|' && out.ends_with(' ') {
            out += &" ".repeat(std::mem::take(&mut dropped));
        }
        out.push(c);
    }
    out
}
