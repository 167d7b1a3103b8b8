//! A line as a row of items: tokens, and groups in brackets, each taken whole.

use std::borrow::Cow;

use crate::diagnostic::Range;
use crate::expr::name_key;

use crate::expr::spelling::is_unspaced;
use crate::syntax::lexer::{Spanned, Token, tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Token(Token),
    /// Brackets and what they hold. Angle brackets count as round ones.
    Group(Token),
    /// A word of a sentence.
    Word,
    /// Words in brackets.
    Remark,
}

#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub kind: Kind,
    pub at: Range,
    source: &'a str,
    pub tokens: &'a [Spanned],
}

/// Adds the tokens of the line at `at`, without its comment. A sentence in a script with no spaces is parted from the
/// names that it touches.
pub fn add_tokens(source: &str, at: Range, out: &mut Vec<Spanned>) {
    for (token, own) in tokens(&source[at.bytes()]) {
        let mut rest = Range { start: at.start + own.start, end: at.start + own.end };
        let run = &source[rest.bytes()];
        if token == Token::Run && !run.is_ascii() {
            let start = rest.start;
            for ((offset, c), before) in run.char_indices().skip(1).zip(run.chars()) {
                if is_unspaced(c) != is_unspaced(before) && !c.is_ascii_digit() {
                    out.push((Token::Run, Range { start: rest.start, end: start + offset as u32 }));
                    rest.start = start + offset as u32;
                }
            }
        }
        if token != Token::Comment {
            out.push((token, rest));
        }
    }
}

/// A bracket with no partner is a token like any other.
pub fn items<'a>(source: &'a str, tokens: &'a [Spanned]) -> Vec<Item<'a>> {
    let mut items: Vec<Item> = Vec::with_capacity(tokens.len());
    // The position of each open bracket among the items, and among the tokens.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (position, &(token, at)) in tokens.iter().enumerate() {
        let item = Item { kind: Kind::Token(token), at, source, tokens: &tokens[position..=position] };
        let opens_tuple = item.text() == "<" && items.last().is_some_and(|last| last.is(Token::Equal));
        if let Some(&(first_item, first_token)) = open.last()
            && let Some(opening) = pair(items[first_item].text(), item.text())
        {
            let at = items[first_item].at.to(at);
            items.truncate(first_item);
            items.push(Item { kind: Kind::Group(opening), at, source, tokens: &tokens[first_token..=position] });
            open.pop();
            continue;
        }
        if token.is_opening() || opens_tuple {
            open.push((items.len(), position));
        }
        items.push(item);
    }
    items
}

fn pair(opening: &str, closing: &str) -> Option<Token> {
    match (opening, closing) {
        ("(", ")") | ("<", ">") => Some(Token::Open),
        ("[", "]") => Some(Token::OpenSquare),
        ("{", "}") => Some(Token::OpenBrace),
        _ => None,
    }
}

/// From the first of `items` to the last. There must be one.
pub fn extent(items: &[Item]) -> Range {
    items[0].at.to(items[items.len() - 1].at)
}

impl<'a> Item<'a> {
    pub fn text(&self) -> &'a str {
        &self.source[self.at.bytes()]
    }

    /// The text from it up to `end`, or as much as any keyword needs.
    pub fn text_to(&self, end: u32) -> &'a str {
        let text = &self.source[self.at.start as usize..end as usize];
        &text[..text.floor_char_boundary(24)]
    }

    pub fn token(&self) -> Option<Token> {
        if let Kind::Token(token) = self.kind { Some(token) } else { None }
    }

    pub fn is(&self, token: Token) -> bool {
        self.kind == Kind::Token(token)
    }

    pub fn is_word(&self) -> bool {
        self.kind == Kind::Word
    }

    pub fn is_prose(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Remark)
    }

    pub fn is_group(&self) -> bool {
        matches!(self.kind, Kind::Group(_))
    }

    pub fn is_set(&self) -> bool {
        self.kind == Kind::Group(Token::OpenBrace)
    }

    /// Whether it is like `[a-z_]`, which has more in it than our own classes can.
    pub fn is_class(&self) -> bool {
        let text = self.text();
        self.kind == Kind::Group(Token::OpenSquare) && text.contains('-') && !text.contains([' ', '/', ','])
    }

    /// Whether it is `=` or an arrow.
    pub fn is_sign(&self) -> bool {
        self.is(Token::Equal) || self.is(Token::Arrow)
    }

    /// Whether it could name a state: a run of letters, or a quotation.
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Token(Token::Run | Token::Word))
    }

    pub fn is_punctuation(&self) -> bool {
        matches!(self.token(), Some(Token::Comma | Token::FullStop | Token::Colon)) || self.text() == "!"
    }

    pub fn ends_operand(&self) -> bool {
        self.is_group() || self.token().is_some_and(Token::ends_operand)
    }

    /// Whether it is or holds a union or a repetition, as hardly anything but an expression does.
    pub fn has_operator(&self) -> bool {
        let is_operator = |token: Token| token.is_union() || matches!(token, Token::Star | Token::OneOrMore);
        !self.is_prose() && self.tokens.iter().any(|&(token, _)| is_operator(token) || token == Token::Pattern)
    }

    /// Whether it touches what is before it.
    pub fn is_glued(&self) -> bool {
        self.source[..self.at.start as usize].ends_with(|c: char| !c.is_whitespace())
    }

    /// Whether more than a space parts it from what is before it.
    pub fn is_set_apart(&self) -> bool {
        let before = &self.source[..self.at.start as usize];
        before.ends_with("  ") || before.ends_with('\t') || before.ends_with("\t ")
    }

    /// What a group holds.
    pub fn inside(&self) -> Vec<Item<'a>> {
        match self.tokens {
            [_, inner @ .., _] => items(self.source, inner),
            _ => Vec::new(),
        }
    }

    /// The name inside `[q1]`, which is one token.
    pub fn unbracketed(&self) -> Item<'a> {
        Item { kind: Kind::Token(Token::Run), at: Range { start: self.at.start + 1, end: self.at.end - 1 }, ..*self }
    }

    /// The text of each run of letters in it, at any depth.
    pub fn runs(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let source = self.source;
        self.tokens.iter().filter(|(token, _)| *token == Token::Run).map(move |(_, at)| &source[at.bytes()])
    }

    /// What a group holds, parted at its commas and semicolons.
    pub fn parts(&self) -> Vec<Vec<Item<'a>>> {
        let inside = self.inside();
        inside.split(|item| item.is(Token::Comma) || item.is(Token::Semicolon)).map(<[Item]>::to_vec).collect()
    }

    /// The one spelling of what it names. A set of states can be a state, whatever the order of its members.
    pub fn key(&self) -> Cow<'a, str> {
        match self.kind {
            Kind::Group(_) => {
                let mut members: Vec<_> = self.runs().map(name_key).collect();
                members.sort_unstable();
                format!("{{{}}}", members.join(",")).into()
            }
            Kind::Token(Token::Bracket) => format!("{{{}}}", self.text().trim_matches(['[', ']'])).into(),
            Kind::Token(Token::Word | Token::Symbol) => {
                crate::syntax::unquote(self.text()).unwrap_or_else(|| self.text().to_owned()).into()
            }
            _ => name_key(self.text()),
        }
    }
}
