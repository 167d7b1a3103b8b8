//! The marks of start and final states, in signs and in words.

use super::words::{self, Sense};
use crate::syntax::ast::Marks;
use crate::syntax::{self, Heading};

const BOTH: Marks = Marks { start: true, accepting: true };
/// A sign comes before those that it opens or ends with.
const SIGNS: [(Marks, &str); 3] = [
    (BOTH, "<-> <=> ↔ ⇄ ⇆ ⟷ ±"),
    (Marks::START, "--> -> => -→ → ⇒ ⟶ ➡ ➔ ➜ ▶ ► ▷ >"),
    (Marks::FINAL, "{}^{*} {}^* ^{*} ^* (*) (✓) (✔) * @ ∗ ⋆ ★ ☆ ⭐ ✓ ✔ ✅ ◎ <- ← ⟵"),
];
/// Bounds the work on a cell that is all marks.
const MOST_MARKS: usize = 8;

/// A cell that names a state, taken apart.
pub struct Marked {
    pub name: String,
    pub marks: Marks,
}

pub fn split(text: &str) -> Marked {
    let text = if text.is_ascii() || text.contains('"') { text.to_owned() } else { syntax::tidied(text) };
    let quoted = text.trim().strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let text = quoted.filter(|name| name.starts_with(char::is_alphanumeric)).unwrap_or(&text);
    // A spreadsheet's apostrophe stops `->q0` from being a formula.
    let (mut rest, mut marks) = (text.trim().trim_start_matches('\''), Marks::default());
    for _ in 0..MOST_MARKS {
        if rest.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            break;
        }
        let Some((inner, own)) = without_sign(rest).or_else(|| without_remark(rest)) else { break };
        rest = inner.trim();
        marks.add(own);
    }
    Marked { name: rest.to_owned(), marks }
}

fn without_sign(text: &str) -> Option<(&str, Marks)> {
    for (marks, signs) in SIGNS {
        for sign in signs.split(' ') {
            if let Some(rest) = text.strip_prefix(sign) {
                return Some((rest, marks));
            }
            // The `>` of `<p>` is a bracket.
            if let Some(rest) = text.strip_suffix(sign).filter(|_| sign != ">") {
                return Some((rest, marks));
            }
        }
    }
    let ringed = text.strip_prefix("((")?.strip_suffix("))")?;
    (!ringed.contains(['(', ')'])).then_some((ringed, Marks::FINAL))
}

/// `q (final)` or `(start) q`.
fn without_remark(text: &str) -> Option<(&str, Marks)> {
    for (opening, closing) in [('(', ')'), ('[', ']')] {
        let after = text.strip_suffix(closing).and_then(|rest| rest.rsplit_once(opening));
        let before = text.strip_prefix(opening).and_then(|rest| rest.split_once(closing));
        for (rest, remark) in [after, before.map(|(remark, rest)| (rest, remark))].into_iter().flatten() {
            // Alone, `[F]` is a set of one state.
            let is_name = rest.is_empty() && (remark.len() == 1 || opening == '[');
            if !is_name && let Some(marks) = of_remark(remark) {
                return Some((rest, marks));
            }
        }
    }
    None
}

/// The marks in a remark such as `start, accepting` or `final: even`. `None` if it has none, or may have more.
fn of_remark(remark: &str) -> Option<Marks> {
    let mut marks = None;
    for part in remark.split([',', '/', ';', ':', '&', '+']).map(str::trim).take(MOST_MARKS) {
        let own = match part {
            "F" | "f" => Some(Marks::FINAL),
            "S" | "I" if part == remark || remark.contains('F') => Some(Marks::START),
            _ => words::marks_of(part),
        };
        match own {
            Some(own) => marks.get_or_insert(Marks::default()).add(own),
            None if words::hints_at(part) != Marks::default() => return None,
            None => {}
        }
    }
    marks
}

/// The marks that are the whole of a cell, as in a column headed `Type`.
pub fn of_cell(text: &str) -> Option<Marks> {
    let marked = split(text);
    let mut marks = marked.marks;
    if !marked.name.is_empty() && !["-", "--"].contains(&marked.name.as_str()) {
        marks.add(of_remark(&marked.name)?);
    }
    Some(marks)
}

/// `start q0` or `A - final`. Only the caller can tell that this is not a name of two words.
pub fn split_words(text: &str) -> Option<Marked> {
    let is_gap = |c: char| c.is_whitespace() || ":,".contains(c);
    let first = text.split_once(is_gap);
    let last = text.rsplit_once(is_gap).map(|(remark, name)| (name, remark));
    for (name, remark) in [first, last].into_iter().flatten() {
        let is_name = Heading::of(name).is_none() && !words::means(name, Sense::Ordinary) && !name.contains('"');
        if is_name && let Some(marks) = words::marks_of(remark).filter(|&marks| marks != Marks::default()) {
            return Some(Marked { name: name.to_owned(), marks });
        }
    }
    None
}

/// `-p` and `q+`, as some books mark the start and the final states. Only the caller can tell this from a name.
pub fn split_plus_minus(text: &str) -> Option<Marked> {
    let name = text.trim_matches(['+', '-', ' ']);
    if name.is_empty() || name.len() == text.len() {
        return None;
    }
    let (before, after) = text.split_once(name)?;
    let has = |sign: char| before.contains(sign) || after.contains(sign);
    Some(Marked { name: name.to_owned(), marks: Marks { start: has('-'), accepting: has('+') } })
}
