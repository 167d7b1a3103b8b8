//! Cuts a label into its choices, and spells out ranges.

use crate::syntax::{self, Token};

pub const ELLIPSES: [&str; 4] = ["...", "..", "…", "⋯"];

/// The parts of `text` between any of `separators`, trimmed. Nothing is parted inside quotes, a class or brackets.
pub fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let mut cuts: Vec<std::ops::Range<usize>> = Vec::new();
    // For each open bracket, the number of cuts before it. Those after it go once it turns out to be closed.
    let mut open = Vec::new();
    // After one quotation that is never closed, looking for the end of each later one would be quadratic.
    let mut may_quote = true;
    let (mut at, mut previous) = (0, ' ');
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let mut length = c.len_utf8();
        // After a letter, an apostrophe is a prime.
        let opens_quote = matches!(c, '\'' | '"') && !previous.is_alphanumeric();
        if may_quote && (opens_quote || rest.starts_with("/[")) {
            match syntax::tokens(rest).next() {
                Some((Token::Symbol | Token::Word | Token::Pattern, quoted)) => length = quoted.end as usize,
                _ => may_quote = false,
            }
        } else if let Some(separator) = separators.iter().find(|separator| rest.starts_with(**separator)) {
            length = separator.len();
            cuts.push(at..at + length);
        } else if matches!(c, '(' | '[' | '{') && !rest[1..].trim_start_matches(' ').starts_with([',', '\n']) {
            open.push(cuts.len());
        } else if matches!(c, ')' | ']' | '}')
            && let Some(before) = open.pop()
        {
            cuts.truncate(before);
        }
        at += length;
        previous = text[..at].chars().next_back().unwrap_or(' ');
    }
    let (mut parts, mut start) = (Vec::new(), 0);
    for cut in cuts {
        parts.push(text[start..cut.start].trim());
        start = cut.end;
    }
    parts.push(text[start..].trim());
    parts
}

/// The parts of a plain list, where a line break serves as a comma.
pub fn between_commas(text: &str) -> Vec<&str> {
    split(text, &[",", "\n", "，", "、"])
}

pub fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}

/// From `low` to `high`, if they run upwards within the digits, the small letters or the capitals.
pub fn between(low: char, high: char) -> Option<Vec<char>> {
    let kinds = ['0'..='9', 'a'..='z', 'A'..='Z'];
    let fits = low < high && kinds.iter().any(|kind| kind.contains(&low) && kind.contains(&high));
    fits.then(|| (low..=high).collect())
}

/// The members of `0–9`, `a..z`, `a-zA-Z` or `[a-z_]`.
pub fn range(text: &str) -> Option<Vec<char>> {
    let class = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let mut rest = class.unwrap_or(text);
    let (mut members, mut has_range) = (Vec::new(), false);
    while let Some(low) = rest.chars().next() {
        rest = rest[low.len_utf8()..].trim_start();
        match ELLIPSES.iter().chain(&["-", "–", "−"]).find_map(|dash| rest.strip_prefix(dash)) {
            Some(after) => {
                let mut chars = after.trim_start().chars();
                members.extend(between(low, chars.next()?)?);
                (rest, has_range) = (chars.as_str().trim_start(), true);
            }
            None if class.is_some() && (low.is_ascii_alphanumeric() || low == '_') => members.push(low),
            None => return None,
        }
    }
    has_range.then_some(members)
}

/// The whole range, if the part at `index` is the ellipsis of `0, 1, …, 9`. After `0, 2` it would go in other steps.
pub fn elided(parts: &[&str], index: usize) -> Option<Vec<char>> {
    if !ELLIPSES.contains(&parts[index]) {
        return None;
    }
    let low = only_char(parts[index.checked_sub(1)?])?;
    let earlier = index.checked_sub(2).and_then(|earlier| only_char(parts[earlier]));
    if earlier.and_then(|earlier| between(earlier, low)).is_some_and(|step| step.len() > 2) {
        return None;
    }
    between(low, only_char(parts.get(index + 1)?)?)
}

/// The text between quotes of another kind than our own.
pub fn in_other_quotes(text: &str) -> Option<&str> {
    let pairs = [("``", "''"), ("`", "'"), ("‘", "’"), ("“", "”"), ("«", "»"), ("\"", "\"")];
    pairs.into_iter().find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))
}
