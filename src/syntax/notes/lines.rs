//! The lines of a text, and the bullets and numbers before them.

use super::items::{Item, Kind, add_tokens};
use crate::diagnostic::Range;
use crate::syntax::lexer::{Spanned, Token, open_brackets};
use crate::syntax::opening::is_bullet;
use crate::syntax::plain::{PlainLine, plain_line};

/// A tuple or a set is looked for over at most this many lines.
const LONGEST_TUPLE: usize = 64;

pub enum Line {
    Plain(PlainLine),
    /// Any other line with something on it, whose tokens are in the buffer.
    Tokens,
}

pub struct Lines<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Lines<'a> {
        Lines { text, at: 0 }
    }

    fn take(&mut self) -> Option<Range> {
        let rest = self.text.get(self.at..).filter(|rest| !rest.is_empty())?;
        let line = Range::new(self.at..self.at + rest.find('\n').unwrap_or(rest.len()));
        self.at = line.end as usize + 1;
        Some(line)
    }

    pub fn next(&mut self, tokens: &mut Vec<Spanned>) -> Option<Line> {
        loop {
            let line = self.take()?;
            if let Some(plain) = plain_line(self.text, line) {
                return Some(Line::Plain(plain));
            }
            tokens.clear();
            add_tokens(self.text, line, tokens);
            if !tokens.is_empty() {
                self.close_brackets(tokens);
                return Some(Line::Tokens);
            }
        }
    }

    /// Takes in the lines up to the one that closes what this one leaves open, unless there are definitions among them.
    fn close_brackets(&mut self, tokens: &mut Vec<Spanned>) {
        let (mut open, own, next) = (open_brackets(tokens), tokens.len(), self.at);
        for _ in 0..LONGEST_TUPLE {
            if open <= 0 {
                return;
            }
            let (Some(line), before) = (self.take(), tokens.len()) else { break };
            add_tokens(self.text, line, tokens);
            if tokens[before..].iter().any(|(token, _)| matches!(token, Token::Equal | Token::Arrow)) {
                break;
            }
            open += open_brackets(&tokens[before..]);
        }
        tokens.truncate(own);
        self.at = next;
    }
}

/// What stands before the content of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Margin {
    None,
    /// A bullet, or a number such as `2)`, which nothing else could be.
    Certain,
    /// `2.` or `(a)`, which could also open an expression.
    Likely,
}

/// The kind of margin that `items` open with, and how many of them it is.
pub fn margin(items: &[Item]) -> (Margin, usize) {
    let (mut margin, mut length) = (Margin::None, 0);
    loop {
        let is_short = |label: &Item| label.is(Token::Run) && label.text().len() <= 3;
        let is_number = |label: &Item| is_short(label) && label.text().bytes().all(|byte| byte.is_ascii_digit());
        let (kind, taken) = match &items[length..] {
            [bullet, next, ..]
                if (bullet.is(Token::Star) || is_bullet(bullet.text()))
                    && (!next.is_glued() || bullet.text() == ">") =>
            {
                (Margin::Certain, 1)
            }
            // What is left of a sentence after a formula on a line of its own.
            [mark, next, ..] if mark.is_punctuation() && next.is_name() && !next.is_glued() => (Margin::Certain, 1),
            // A word processor's hollow bullet.
            [bullet, name, arrow, ..]
                if bullet.text() == "o" && name.text().starts_with(char::is_uppercase) && arrow.is_sign() =>
            {
                (Margin::Certain, 1)
            }
            [label, close, _, ..] if is_short(label) && close.is(Token::Close) => (Margin::Certain, 2),
            [number, stop, next, ..]
                if is_number(number) && stop.is(Token::FullStop) && stop.is_glued() && !next.is_glued() =>
            {
                (Margin::Likely, 2)
            }
            [label, next, ..]
                if label.kind == Kind::Group(Token::Open)
                    && matches!(label.inside()[..], [only] if is_short(&only))
                    && (!next.is_glued() || items.get(length + 2).is_some_and(|sign| sign.is(Token::Arrow)))
                    && next.is_name() =>
            {
                (Margin::Likely, 1)
            }
            _ => return (margin, length),
        };
        margin = if margin == Margin::Likely { margin } else { kind };
        length += taken;
    }
}

/// Whether `items` are a line across the page, such as `---` or `=====`.
pub fn is_ruler(items: &[Item]) -> bool {
    let width: usize = items.iter().map(|item| item.text().chars().count()).sum();
    width >= 3 && items.iter().all(|item| item.text().chars().all(|c| "-=*_~━═".contains(c)))
}
