//! Tags the words whose meaning depends on their place in a statement: keywords, ε words, `∈`, `L(q0)`, `R[i,j,k]`,
//! `reverse(A)`, a pattern's flags, and `{1..9}`.
//!
//! No word is reserved, so the lexer cannot do this, and the grammar stays free of it.

use super::ast::Method;
use super::lexer::{Keyword, Spanned, Token, tokens};
use super::{numerals, opening, pattern};
use crate::diagnostic::Range;
use crate::expr::{Engine, constants, spelling};

/// Fills `tagged` with the tokens of `statement`, as the grammar takes them.
pub fn tag(text: &str, engine: Option<Engine>, statement: &[Spanned], tagged: &mut Vec<Spanned>) {
    let Head { keyword, length } = head(text, statement);
    tagged.clear();
    if let (Some(Keyword::Marking), [(_, first), .., (_, last)]) = (keyword, statement) {
        return tagged.push((Token::Keyword(Keyword::Marking), first.to(*last)));
    }
    if let Some(keyword) = keyword {
        let (_, at) = statement[0];
        tagged.push((Token::Keyword(keyword), at));
    }
    let lacks_relation = keyword == Some(Keyword::Check) && !has_relation(text, statement);
    let mut tagger = Tagger { text, engine, keyword, lacks_relation, tagged };
    let mut rest = &statement[length..];
    while !rest.is_empty() {
        let taken = tagger.take(rest);
        rest = &rest[taken..];
    }
}

/// A statement's keyword, and how many tokens spell it.
struct Head {
    keyword: Option<Keyword>,
    length: usize,
}

fn head(text: &str, statement: &[Spanned]) -> Head {
    if let [(Token::Any, _), (Token::Equal, _), ..] = statement {
        return Head { keyword: Some(Keyword::Alphabet), length: 2 };
    }
    let keyword = opening::keyword(text, statement);
    if keyword.is_none() {
        return Head { keyword, length: 0 };
    }
    let mut length = 1;
    if let [_, (Token::Colon, _), ..] = statement {
        length += 1;
    }
    // In `start state q0` and `final states: q1, q2`, the second word names no state.
    if let [(Token::Run, word), (next, _), ..] = statement[length..]
        && matches!(keyword, Some(Keyword::Start | Keyword::Final))
        && next != Token::Comma
        && ["state", "states"].contains(&text[word.bytes()].to_lowercase().as_str())
    {
        length += if next == Token::Colon { 2 } else { 1 };
    }
    Head { keyword, length }
}

/// Whether a `check` has a relation other than `∈`.
fn has_relation(text: &str, statement: &[Spanned]) -> bool {
    statement.iter().any(|&(token, at)| {
        matches!(token, Token::Equal | Token::Unequal | Token::Subset | Token::NotIn) || &text[at.bytes()] == "in"
    })
}

struct Tagger<'a> {
    text: &'a str,
    engine: Option<Engine>,
    keyword: Option<Keyword>,
    /// Whether this is a `check` whose relation can only be an `∈` that is still to come.
    lacks_relation: bool,
    tagged: &'a mut Vec<Spanned>,
}

impl Tagger<'_> {
    /// Tags what `rest` opens with, and gives the number of tokens that this took.
    fn take(&mut self, rest: &[Spanned]) -> usize {
        use Token::*;
        match *rest {
            [(Run, word), (Indices, indices), ..] if self.word(word).ends_with('R') && word.end == indices.start => {
                self.push_cell(word, indices);
                2
            }
            [(Pattern, pattern), (Run, flags), ..] if self.are_flags(pattern, flags) => {
                self.tagged.push((Pattern, pattern.to(flags)));
                2
            }
            [(OpenBrace, open), ..] if let Some(length) = self.numerals_length(rest) => {
                self.tagged.push((Numerals, open.to(rest[length - 1].1)));
                length
            }
            [(Run, not), (_, second), ..] if self.is_not_in(not, second) => {
                self.tagged.push((NotIn, not.to(second)));
                2
            }
            [(Open, open), (Run | Word, name), (Close, close), ..] if self.is_argument(open, name) => {
                self.tagged.push((Argument, open.to(close)));
                3
            }
            [(Run, word), (Open, open), ..] if self.word(word) == spelling::REVERSE && word.end == open.start => {
                self.tagged.push((Reverse, word));
                1
            }
            [(Run, word), ref after @ ..] if self.is_method_without_by(self.word(word), after) => {
                self.tagged.extend([(By, word), (Run, word)]);
                1
            }
            [(Run, word), ref after @ ..] => {
                self.tagged.push((self.word_token(self.word(word), after), word));
                1
            }
            [(Element, at), _, ..] if self.lacks_relation && self.follows_operand() => {
                self.lacks_relation = false;
                self.tagged.push((In, at));
                1
            }
            [(Cap, at), ref after @ ..] if self.word(at) == constants::LONE_EPSILON && self.stands_alone(after) => {
                self.tagged.push((Epsilon, at));
                1
            }
            [(Element, at), ..] => {
                self.tagged.push((Epsilon, at));
                1
            }
            _ => {
                self.tagged.push(rest[0]);
                1
            }
        }
    }

    fn word(&self, at: Range) -> &str {
        &self.text[at.bytes()]
    }

    /// We print a class before a letter as `/[^a]/i`, so there the letter stays a symbol, unless an engine is named.
    fn are_flags(&self, pattern: Range, flags: Range) -> bool {
        pattern.end == flags.start
            && pattern::are_flags(self.word(flags), self.engine)
            && (self.engine.is_some() || !pattern::is_lone_class(self.word(pattern)))
    }

    /// How many tokens make up the `{1..255}` or `{-5..5}` that `rest` opens with, if it does.
    fn numerals_length(&self, rest: &[Spanned]) -> Option<usize> {
        let close = rest.iter().take(8).position(|&(token, _)| token == Token::CloseBrace)?;
        numerals::ends(self.word(rest[0].1.to(rest[close].1))).map(|_| close + 1)
    }

    fn follows_operand(&self) -> bool {
        self.tagged.last().is_some_and(|(last, _)| last.ends_operand())
    }

    /// Whether the token before `after` is a whole label, or a whole alternative of a rule.
    fn stands_alone(&self, after: &[Spanned]) -> bool {
        let opens = matches!(self.tagged.last(), Some((Token::Bar | Token::Arrow | Token::Dash, _)));
        opens && matches!(after.first(), None | Some((Token::Bar | Token::Arrow, _)))
    }

    /// What a run of letters is, given the tokens `after` it.
    fn word_token(&self, word: &str, after: &[Spanned]) -> Token {
        let is = |wanted: &str| word.eq_ignore_ascii_case(wanted);
        // A label is never a name, so there the letter case does not matter.
        let is_label = matches!((self.tagged.last(), after), (Some((Token::Dash, _)), [(Token::Arrow, _), ..]));
        if constants::EPSILON_WORDS.iter().any(|&own| own == word || (is_label && is(own))) {
            return Token::Epsilon;
        }
        match self.keyword {
            Some(Keyword::Check) if is("in") && self.follows_operand() => Token::In,
            Some(Keyword::Start | Keyword::Final) if word == "and" && self.follows_operand() && !after.is_empty() => {
                Token::Comma
            }
            Some(Keyword::Steps) if is("by") => Token::By,
            Some(Keyword::Steps) if is("order") => Token::Order,
            Some(Keyword::Import) if is("as") => Token::As,
            _ => Token::Run,
        }
    }

    /// `steps kleene` is `steps by kleene`.
    fn is_method_without_by(&self, word: &str, after: &[Spanned]) -> bool {
        self.keyword == Some(Keyword::Steps)
            && Method::named(word).is_some()
            && after.first().is_none_or(|&(_, next)| self.word(next).eq_ignore_ascii_case("order"))
            && !self.tagged.iter().any(|(token, _)| matches!(token, Token::By | Token::Order))
            && !self.is_defined(word)
    }

    /// Whether the text has its own use for `word`: an unknown, a state or an import.
    fn is_defined(&self, word: &str) -> bool {
        let all: Vec<Spanned> = tokens(self.text).collect();
        all.windows(2).any(|pair| {
            let (before, after) = (self.word(pair[0].1), self.word(pair[1].1));
            (before == word && opening::is_definition(pair))
                || (after == word && (pair[0].0 == Token::Arrow || before == "as"))
        })
    }

    fn is_not_in(&self, first: Range, second: Range) -> bool {
        self.keyword == Some(Keyword::Check)
            && self.word(first).eq_ignore_ascii_case("not")
            && self.word(second).eq_ignore_ascii_case("in")
    }

    /// Whether the bracket at `open` is that of `L(q0)`. The `L` may end a longer run, as in `aL(q0)`.
    fn is_argument(&self, open: Range, name: Range) -> bool {
        let Some(&(Token::Run, before)) = self.tagged.last() else { return false };
        before.end == open.start
            && self.word(before).ends_with('L')
            && !constants::EPSILON_WORDS.contains(&self.word(name))
    }

    /// The `R` of a cell may end a longer run, as in `aR[1,2,0]`, and is then cut from it.
    fn push_cell(&mut self, word: Range, indices: Range) {
        let letter = word.end - 1;
        if word.start < letter {
            self.tagged.push((Token::Run, Range { start: word.start, end: letter }));
        }
        self.tagged.push((Token::Cell, Range { start: letter, end: indices.end }));
    }
}
