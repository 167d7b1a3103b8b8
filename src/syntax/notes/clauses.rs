//! Cuts a line into clauses: phrases of words, and the stretches of maths between them.

use super::items::{Item, Kind};
use super::lists::{List, list};
use super::moves::{Moves, moves};
use crate::syntax::headings::Heading;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::is_indexed;

pub struct Clause<'i, 'a> {
    pub items: &'i [Item<'a>],
    pub content: Content<'a>,
    pub joint: Joint,
}

/// The punctuation before a clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joint {
    None,
    Comma,
    Stop,
}

pub enum Content<'a> {
    Phrase(Phrase),
    /// What the phrase before it heads.
    List(List<'a>),
    Moves(Moves<'a>),
    Maths,
}

#[derive(Clone, Copy)]
pub struct Phrase {
    pub heading: Option<Heading>,
    /// Whether a colon or the like follows it.
    pub is_label: bool,
}

impl<'a> Clause<'_, 'a> {
    pub fn phrase(&self) -> Option<Phrase> {
        if let Content::Phrase(phrase) = self.content { Some(phrase) } else { None }
    }

    pub fn words(&self) -> impl Iterator<Item = &'a str> {
        self.items.iter().filter(|item| item.is_word()).map(Item::text)
    }

    /// Whether it is maths with `=` or an arrow between two things.
    pub fn is_statement(&self) -> bool {
        matches!(self.content, Content::Maths) && self.items.iter().any(Item::is_sign)
    }
}

pub fn clauses<'i, 'a>(items: &'i [Item<'a>]) -> Vec<Clause<'i, 'a>> {
    let (mut clauses, mut rest): (Vec<Clause>, _) = (Vec::new(), items);
    let mut has_words = false;
    while let Some(first) = rest.first() {
        let label = clauses.last().and_then(Clause::phrase);
        let joint = match items[..items.len() - rest.len()].last() {
            Some(last) if last.is(Token::Comma) => Joint::Comma,
            Some(last) if last.is_punctuation() || (last.is(Token::Dash) && !last.is_glued()) => Joint::Stop,
            _ => Joint::None,
        };
        // In "p is final and q is dead", the words are about what is before them.
        let has_subject = matches!(&clauses[..], [.., subject, phrase] if matches!(subject.content, Content::Maths) && phrase.joint == Joint::None && !subject.is_statement());
        let heads_list = label.is_some_and(|phrase| {
            matches!(phrase.heading, Some(Heading::States(_) | Heading::Alphabet | Heading::Variables))
                && (phrase.is_label || (!first.is_word() && joint == Joint::None && !has_subject))
        });
        // A list that has lost its line breaks still has its bullets.
        let is_bullet = (has_words || matches!(clauses.last(), Some(Clause { content: Content::Moves(_), .. })))
            && first.is(Token::Dash)
            && rest.get(1).is_some_and(|next| !next.is_glued());
        if !clauses.is_empty() && (first.is_punctuation() || is_bullet) {
            rest = &rest[1..];
            continue;
        }
        let (content, length) = if let Some((moves, length)) = moves(rest) {
            (Content::Moves(moves), length)
        } else if heads_list && let Some(list) = list(rest).filter(|list| !names_part(&rest[list.length..])) {
            let length = list.length;
            (Content::List(list), length)
        } else if first.is_prose() {
            has_words = true;
            phrase(rest)
        } else {
            (Content::Maths, maths_length(rest, has_words))
        };
        clauses.push(Clause { items: &rest[..length], content, joint });
        rest = &rest[length..];
    }
    clauses
}

/// Whether the name before `rest` is that of the part itself, as the `F` of "final states F: {q}" is.
fn names_part(rest: &[Item]) -> bool {
    matches!(rest, [colon, next, ..] if colon.is(Token::Colon) && !next.is_prose())
}

/// The words that `items` open with, and the colon or the like after them.
fn phrase<'a>(items: &[Item<'a>]) -> (Content<'a>, usize) {
    let is_label_sign = |item: &Item| item.is_sign() || item.is(Token::Colon) || item.is(Token::Dash);
    let mut length = 0;
    loop {
        length += match &items[length..] {
            [word, ..] if word.is_prose() => 1,
            [mark, ..] if mark.is(Token::Optional) => {
                length += 1;
                break;
            }
            [hyphen, word, ..] if hyphen.is(Token::Dash) && hyphen.is_glued() && word.is_word() => 2,
            // "State(s)", and "Start state (q0):".
            [aside, rest @ ..]
                if aside.kind == Kind::Group(Token::Open)
                    && aside.tokens.len() == 3
                    && (aside.is_glued() || rest.first().is_some_and(is_label_sign)) =>
            {
                1
            }
            _ => break,
        };
    }
    let has_word = items[..length].iter().any(Item::is_word);
    let mut text = String::new();
    for item in items[..length].iter().filter(|item| !has_word || item.is_word() || item.is(Token::Dash)) {
        text += if item.is_glued() { "" } else { " " };
        text += item.text();
    }
    // A remark before `=` is inside a chain of equations, and "`:-`" is a colon.
    let signs =
        if has_word { items[length..].iter().take(2).take_while(|item| is_label_sign(item)).count() } else { 0 };
    let signs = if signs == 2 && items[length + 1].is(Token::Arrow) { 1 } else { signs };
    (Content::Phrase(Phrase { heading: Heading::of(&text), is_label: signs > 0 }), length + signs)
}

/// Whether `items` open with a definition, or with a part such as `F: {q}`.
fn opens_definition(items: &[Item]) -> bool {
    match items {
        [name, sign, ..] if name.is_name() || name.is(Token::Any) => match sign.kind {
            Kind::Token(Token::Equal | Token::Arrow) => !name.is_word(),
            Kind::Token(Token::Dash) => {
                !name.is_word()
                    && items
                        .iter()
                        .take(64)
                        .find(|item| item.is_sign() || item.is_word())
                        .is_some_and(|sign| sign.is(Token::Arrow))
            }
            Kind::Token(Token::Colon) => items.get(2).is_some_and(Item::is_set),
            Kind::Token(Token::Indices) | Kind::Group(Token::Open) => {
                sign.is_glued() && items.get(2).is_some_and(|next| next.is(Token::Equal))
            }
            _ => false,
        },
        _ => false,
    }
}

/// Maths goes on up to a word, or to the next statement.
fn maths_length(items: &[Item], follows_words: bool) -> usize {
    let (mut has_sign, mut in_label) = (items[0].is_sign(), false);
    for at in 1..items.len() {
        let (before, item, rest) = (&items[at - 1], &items[at], &items[at + 1..]);
        let is_spaced = rest.first().is_some_and(|next| !next.is_glued());
        let is_joint =
            (item.is(Token::Comma) && !in_label) || item.is(Token::Colon) || (item.is(Token::FullStop) && is_spaced);
        let is_next = opens_definition(rest) || opens_move(rest);
        if item.is_word() {
            return at;
        }
        if has_sign {
            let is_bullet = item.is(Token::Dash) && is_spaced && !item.is_glued() && follows_words;
            let ends_set = before.is_set() && ((is_joint && follows_words) || opens_part(&items[at..]));
            if ends_set || ((is_joint || is_bullet) && is_next) {
                return at;
            }
            // "X = aX + b ⇒ X = a*b".
            if item.is(Token::Arrow) && rest.get(1).is_some_and(|sign| sign.is(Token::Equal)) {
                return at + 1;
            }
        } else if is_joint && (opens_definition(rest) || (follows_words && rest.iter().take(16).any(Item::is_sign))) {
            return at;
        } else if follows_words && before.ends_operand() && !item.is_glued() && opens_definition(&items[at..]) {
            // In "from equation 2 X = …", the left side is the name alone.
            return at;
        }
        has_sign |= item.is_sign();
        in_label = item.is(Token::Dash) || (in_label && !item.is_sign());
    }
    items.len()
}

/// Whether `items` open with a definition that is plainly no part of the set before it.
fn opens_part(items: &[Item]) -> bool {
    let is_part = items[0].is(Token::Any) || is_indexed(items[0].text()) || items.get(2).is_some_and(Item::is_set);
    opens_definition(items) && (items[0].is_set_apart() || (is_part && !items[0].is_glued()))
}

fn opens_move(items: &[Item]) -> bool {
    items.iter().take(2).any(Item::is_group) && moves(items).is_some()
}
