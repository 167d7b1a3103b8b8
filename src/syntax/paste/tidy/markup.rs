//! The part of tidying that reads Markdown and HTML: emphasis, tags and entities.

use super::{LONGEST_ARGUMENT, Tidier, latex};
use crate::expr::name_key;
use crate::syntax::lexicon::is_word_like;

/// Tags that only lay text out.
const TAGS: [&str; 18] = [
    "p", "b", "i", "u", "em", "strong", "code", "pre", "span", "div", "li", "ul", "ol", "center", "font", "tt", "tex",
    "math",
];

impl<'a> Tidier<'a> {
    /// The rest of the line, as far as anything is searched for.
    fn reach(&self) -> &'a str {
        let rest = self.rest();
        rest[..rest.floor_char_boundary(LONGEST_ARGUMENT)].split('\n').next().unwrap_or("")
    }

    /// Stars are emphasis where no operand stands before them, and their like closes them.
    pub(super) fn stars(&mut self) {
        if let Some((at, width)) = self.emphasis_end.filter(|&(at, _)| at <= self.at) {
            self.emphasis_end = None;
            if at == self.at {
                return self.replace(width, "");
            }
        }
        let reach = self.reach();
        let width = reach.bytes().take_while(|&byte| byte == b'*').count();
        let inside = &reach[width..];
        let mut line = self.out.bytes().rev().take(LONGEST_ARGUMENT).take_while(|&byte| byte != b'\n');
        let is_in_equation = line.any(|byte| byte == b'=' || byte == b'>');
        let opens = (width > 1 || !is_in_equation)
            && !self.out.ends_with(|c: char| !c.is_whitespace() && !"(:".contains(c))
            && !self.in_latex()
            && self.emphasis_end.is_none()
            && inside.starts_with(|c: char| !c.is_whitespace())
            && (width > 1 || is_word_like(inside.split(|c: char| !c.is_alphabetic()).next().unwrap_or("")));
        match inside.find(&reach[..width]).filter(|_| opens) {
            Some(length) => {
                // In `**a***`, the first of the three is Kleene's.
                let stars = inside[length..].bytes().take_while(|&byte| byte == b'*').count();
                self.emphasis_end = Some((self.at + length + stars, width));
                self.replace(width, "");
            }
            None => self.keep(1),
        }
    }

    /// `![a picture](its address)`.
    pub(super) fn image(&mut self) {
        let reach = self.reach();
        match reach.find("](").and_then(|middle| Some(middle + reach[middle..].find(')')? + 1)) {
            Some(length) => self.replace(length, ""),
            None => self.keep(1),
        }
    }

    /// `== Example ==`.
    pub(super) fn is_wiki_heading(&self) -> bool {
        let opens_line = self.at == 0 || self.source[..self.at].ends_with('\n');
        opens_line && self.rest().starts_with("==") && self.rest()[..self.line_length()].trim_end().ends_with("==")
    }

    /// A `>` in the margin quotes its line.
    pub(super) fn quotation_mark(&mut self) {
        let before = self.source[..self.at].bytes().rev().take(LONGEST_ARGUMENT);
        let is_in_margin = before.take_while(|&byte| byte != b'\n').all(|byte| b" >".contains(&byte));
        if is_in_margin && self.rest()[1..].chars().next().is_none_or(|c| c.is_whitespace() || c == '>') {
            self.replace(1, " ");
        } else {
            self.keep(1);
        }
    }

    pub(super) fn angle_bracket(&mut self) {
        let reach = self.reach();
        if reach.starts_with("<!--") {
            return self.replace(self.rest().find("-->").map_or(self.rest().len(), |length| length + 3), "");
        }
        let Some((tag, after)) = reach[1..].split_once('>') else { return self.keep(1) };
        let name = tag.trim_matches('/').split(' ').next().unwrap_or("").to_lowercase();
        let script = after.split_once("</").map(|(inside, _)| (inside.to_owned(), 2 * tag.len() + 5 + inside.len()));
        match (name.as_str(), script.filter(|(_, length)| reach.get(..*length).is_some_and(|all| all.ends_with('>')))) {
            ("sub", Some((inside, length))) => self.subscript(length, &name_key(&latex::subscript_text(&inside))),
            ("sup", Some((inside, length))) => self.replace(length, &format!("^{{{}}}", inside.replace('\\', ""))),
            ("br", _) => self.replace(tag.len() + 2, "\n"),
            ("img" | "hr", _) if tag.contains(['=', '/']) => self.replace(tag.len() + 2, ""),
            // `<b>` alone may be a variable of a grammar.
            _ if TAGS.contains(&name.as_str()) && self.has_closing_tags() => self.replace(tag.len() + 2, ""),
            _ => self.keep(1),
        }
    }

    fn has_closing_tags(&mut self) -> bool {
        *self.has_closing_tags.get_or_insert_with(|| self.source.contains("</"))
    }

    /// The length of the entity that the rest opens with, such as `&epsilon;`, and its character.
    pub(super) fn entity(&self) -> Option<(usize, char)> {
        let length = self.rest().bytes().take(12).position(|byte| byte == b';').filter(|&length| length > 2)? + 1;
        // `a&b;` and `L&mu;c` are intersections.
        let is_spaced = !self.out.ends_with(char::is_alphanumeric) || length > 5 || self.rest().starts_with("&#");
        let decoded = html_escape::decode_html_entities(&self.rest()[..length]);
        let mut chars = decoded.chars();
        let only = chars.next().filter(|_| chars.next().is_none() && (is_spaced || self.rest().starts_with("&gt;")))?;
        Some((length, if only.is_whitespace() { ' ' } else { only }))
    }

    /// Whether this apostrophe stands inside a word, as in "Arden's" and "l'état".
    pub(super) fn is_inside_word(&self, width: usize) -> bool {
        let before = &self.out[self.out.ceil_char_boundary(self.out.len().saturating_sub(LONGEST_ARGUMENT))..];
        let stem = &before[before.trim_end_matches(char::is_alphabetic).len()..];
        let after = &self.reach()[width..];
        let ending = &after[..after.len() - after.trim_start_matches(char::is_alphabetic).len()];
        let is_quoted = after[ending.len()..].starts_with(['\'', '’']);
        let is_english = ["s", "t", "ll", "re", "ve", "d"].contains(&ending) && is_word_like(stem);
        let is_elided = ["l", "d", "qu", "n", "c", "s", "un", "dell", "all"].contains(&stem.to_lowercase().as_str())
            && is_word_like(ending);
        !is_quoted && (is_english || is_elided)
    }
}
