//! Lists of states or symbols: `{p, q}`, `p, q and r`, `→p, q (final)`.

use super::items::{Item, Kind};
use crate::syntax::ast::Marks;
use crate::syntax::headings::Heading;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::{is_conjunction, is_word_like};

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub name: Item<'a>,
    pub marks: Marks,
}

#[derive(Clone)]
pub struct List<'a> {
    pub members: Vec<Member<'a>>,
    /// How many items it takes.
    pub length: usize,
    pub is_set: bool,
}

/// The marks that `(final)` or `(start, accepting)` gives.
pub fn marks_of(item: &Item) -> Option<Marks> {
    let is_bracketed = matches!(item.kind, Kind::Remark | Kind::Group(Token::Open) | Kind::Token(Token::Bracket));
    match Heading::of(item.text()) {
        Some(Heading::States(marks)) if is_bracketed => Some(marks),
        _ => None,
    }
}

/// The list that `items` open with, unless an operator goes on from it.
pub fn list<'a>(items: &[Item<'a>]) -> Option<List<'a>> {
    let first = items.first()?;
    let list = match first.kind {
        Kind::Token(Token::Empty) => List { members: Vec::new(), length: 1, is_set: true },
        Kind::Group(_) => List { members: set_members(first)?, length: 1, is_set: true },
        Kind::Token(Token::Bracket) if !first.text().contains('-') => List {
            members: vec![Member { name: first.unbracketed(), marks: Marks::default() }],
            length: 1,
            is_set: true,
        },
        _ => bare_list(items)?,
    };
    let goes_on = items.get(list.length).is_some_and(|next| {
        let is_operator = next.token().is_some_and(|token| token.is_infix() || token.is_postfix());
        !next.is_punctuation() && !next.is_prose() && (is_operator || next.is_glued())
    });
    (!goes_on).then_some(list)
}

/// The list that `items` are, with nothing after it but punctuation.
pub fn whole_list<'a>(items: &[Item<'a>]) -> Option<List<'a>> {
    list(items)
        .filter(|list| items[list.length..].iter().all(|item| item.is_punctuation() || item.kind == Kind::Remark))
}

/// Inside brackets, a sign between commas is a symbol, and a set is a state.
fn set_members<'a>(set: &Item<'a>) -> Option<Vec<Member<'a>>> {
    let mut members = Vec::new();
    for part in set.parts() {
        match part[..] {
            [] => {}
            [name] if name.kind != Kind::Group(Token::Open) => {
                members.push(Member { name, marks: Marks::default() });
            }
            _ => members.extend(bare_list(&part).filter(|list| list.length == part.len())?.members),
        }
    }
    Some(members)
}

fn bare_list<'a>(items: &[Item<'a>]) -> Option<List<'a>> {
    let (first, mut length) = member(items)?;
    let mut members = vec![first];
    loop {
        let mut next = length + usize::from(items.get(length).is_some_and(|item| item.is(Token::Comma)));
        let is_joined = |item: &Item| is_conjunction(item.text()) && (item.is_word() || next == length);
        if items.get(next).is_some_and(is_joined) && member(&items[next + 1..]).is_some() {
            next += 1;
        }
        let Some((found, taken)) = member(&items[next..]) else { break };
        let opens_something = items.get(next + taken).is_some_and(|after| {
            // In "the start is p and q is final", q opens a phrase of its own.
            after.is(Token::Colon) || after.text() == "is"
        });
        if opens_something || (next == length && (found.name.is_word() || found.name.is_glued())) {
            break;
        }
        members.push(found);
        length = next + taken;
    }
    Some(List { members, length, is_set: false })
}

/// One name with its marks, and how many items that is.
fn member<'a>(items: &[Item<'a>]) -> Option<(Member<'a>, usize)> {
    let (mut marks, mut at) = (Marks::default(), 0);
    while let Some(token @ (Token::Arrow | Token::Star)) = items.get(at)?.token() {
        marks.add(if token == Token::Arrow { Marks::START } else { Marks::FINAL });
        at += 1;
    }
    let name = items[at];
    if !name.is_name() && !matches!(name.token(), Some(Token::Symbol | Token::Epsilon | Token::Bracket)) {
        return None;
    }
    at += 1;
    match items.get(at) {
        Some(next) if next.is_sign() || (next.is_group() && next.is_glued()) => return None,
        Some(next) if next.is(Token::Dash) && items[at..].iter().take(8).any(|later| later.is(Token::Arrow)) => {
            return None;
        }
        Some(next) if name.is_word() && (next.is_name() || next.is(Token::Colon)) => return None,
        // A remark on another state, as in `p (q is final)`, is a clause of its own.
        Some(next)
            if next.kind == Kind::Remark
                && marks_of(next).is_none()
                && next.inside().get(1).is_some_and(|verb| verb.text() == "is") => {}
        Some(next) if next.kind == Kind::Remark || is_aside(next) => {
            marks.add(marks_of(next).unwrap_or_default());
            at += 1;
        }
        _ => {}
    }
    Some((Member { name, marks }, at))
}

/// Whether `item` is a word in brackets, which in a list can only describe the name before it.
fn is_aside(item: &Item) -> bool {
    item.kind == Kind::Group(Token::Open) && !item.has_operator() && item.runs().any(is_word_like)
}
