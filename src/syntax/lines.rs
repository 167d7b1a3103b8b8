//! Groups tokens into statements, and gives the words that depend on their place their meaning.
//!
//! A statement ends at a line break or `;`, and goes on where a line visibly must. Since this is settled before
//! parsing, an error in one statement never spills into the next.

use super::actions::Actions;
use super::labels::{self, Trailing};
use super::lexer::{Keyword, Spanned, Token, tokens};
use crate::diagnostic::{Code, Diagnostic, Range};
use crate::expr::spelling;

/// Whether `line` opens with a name that is being defined, or with a transition.
pub fn is_definition(line: &[Spanned]) -> bool {
    use Token::*;
    matches!(
        line,
        [(Run | Word, _), (Equal | Arrow | Dash, _), ..]
            | [(Any, _), (Equal, _), ..]
            | [(Run, _), (Indices, _), (Equal, _), ..]
            | [(Run, _), (Open, _), (Run | Word, _), (Close, _), (Equal, _), ..]
    )
}

fn keyword(text: &str, line: &[Spanned]) -> Option<Keyword> {
    match line {
        [(Token::Run, _), (Token::Equal | Token::Arrow | Token::Dash, _), ..] => None,
        [(Token::Run, at), ..] => Keyword::of(&text[at.bytes()]),
        _ => None,
    }
}

fn depth(tokens: &[Spanned]) -> isize {
    tokens.iter().map(|token| isize::from(token.0.is_opening()) - isize::from(token.0.is_closing())).sum()
}

fn ends_with_operator(tokens: &[Spanned]) -> bool {
    tokens.last().is_some_and(|last| last.0.is_infix() || matches!(last.0, Token::Arrow | Token::Comma))
}

/// Whether the statement would take in the next line.
pub fn goes_on(tokens: &[Spanned]) -> bool {
    ends_with_operator(tokens) || depth(tokens) > 0
}

/// Calls `each` with the tokens of every statement, and its extent.
pub fn each_statement(text: &str, actions: &mut Actions, each: impl FnMut(&mut Actions, &[Spanned], Range)) {
    let mut grouper = Grouper {
        text,
        each,
        pending: Vec::new(),
        extent: Range::default(),
        depth: 0,
        tagged: Vec::new(),
        trailing: Trailing::default(),
    };
    let mut line: Vec<Spanned> = Vec::new();
    for (token, at) in tokens(text) {
        match token {
            Token::Comment => warn_of_touching_comment(text, &line, at, actions),
            Token::LineBreak | Token::Semicolon => {
                grouper.add_line(&line, actions);
                line.clear();
                if token == Token::Semicolon {
                    grouper.extent.end = at.end;
                    grouper.flush(actions);
                }
            }
            _ => line.push((token, at)),
        }
    }
    grouper.add_line(&line, actions);
    grouper.flush(actions);
}

fn warn_of_touching_comment(text: &str, line: &[Spanned], at: Range, actions: &mut Actions) {
    let touches = line.last().is_some_and(|last| last.1.end == at.start);
    if touches
        && text[at.bytes()].strip_prefix('#').is_some_and(|comment| comment.starts_with(|c: char| !c.is_whitespace()))
    {
        let warning =
            Diagnostic::warning(Code::TwoReadings, "this `#` starts a comment, so the rest of the line is left out");
        actions.report(warning.help("write `'#'` for the symbol, or put a space before a comment"), at, "a comment");
    }
}

struct Grouper<'a, F> {
    text: &'a str,
    each: F,
    /// The statement so far, where it stands, and how many of its brackets are open.
    pending: Vec<Spanned>,
    extent: Range,
    depth: isize,
    tagged: Vec<Spanned>,
    trailing: Trailing,
}

impl<F: FnMut(&mut Actions, &[Spanned], Range)> Grouper<'_, F> {
    fn word(&self, token: Spanned) -> &str {
        &self.text[token.1.bytes()]
    }

    /// Takes a line, or the part of one between semicolons. It may hold several equations.
    fn add_line(&mut self, mut line: &[Spanned], actions: &mut Actions) {
        while let Some(first) = line.first() {
            let body = &line[labels::leading(self.text, line)..];
            let is_keyword = keyword(self.text, body).is_some();
            if is_keyword || is_definition(body) || !self.takes_in(body) {
                self.flush(actions);
                self.extent = first.1;
            }
            let is_plain = !is_keyword && keyword(self.text, &self.pending).is_none();
            let (end, next) = if is_plain { self.next_definition(body) } else { self.next_mark(body) }
                .unwrap_or((body.len(), body.len()));
            let head = if self.pending.is_empty() { body } else { &self.pending };
            let is_equation = is_plain && is_definition(head) && head[1].0 != Token::Dash;
            let end = if is_equation { self.trailing.end(self.text, &body[..end], actions) } else { end };
            self.pending.extend_from_slice(&body[..end]);
            self.depth += depth(&body[..end]);
            self.extent.end = body[next - 1].1.end;
            line = &body[next..];
        }
    }

    fn takes_in(&self, line: &[Spanned]) -> bool {
        let Some((&(last, at), before)) = self.pending.split_last() else { return false };
        let opens_with_operator = line[0].0.is_union() || line[0].0 == Token::Equal;
        let unfinished = match last {
            // A full stop joins only where others in the statement do.
            Token::FullStop => {
                self.text[..at.start as usize].ends_with(' ')
                    || before.iter().rev().take(64).any(|token| token.0 == last)
            }
            Token::Comma => keyword(self.text, &self.pending).is_some(),
            _ => ends_with_operator(&self.pending),
        };
        opens_with_operator || unfinished || self.depth > 0
    }

    /// Where the first definition of `line` ends and the next one starts, if a comma, `and` or a wide gap parts them.
    fn next_definition(&self, line: &[Spanned]) -> Option<(usize, usize)> {
        if line.len() < 6 {
            return None;
        }
        let is_transition = line[1].0 == Token::Dash;
        let mut depth = 0;
        (2..line.len() - 2).find_map(|at| {
            depth += self::depth(&line[at..=at]);
            let (token, rest) = (line[at], &line[at + 1..]);
            let implies = token.0 == Token::Arrow && line[1].0 == Token::Equal;
            let parts = matches!(token.0, Token::Comma | Token::FullStop) || implies || self.word(token) == "and";
            let gap = &self.text[token.1.end as usize..rest[0].1.start as usize];
            let past_label = !is_transition || line[at - 2].0 == Token::Arrow || line[at - 1].0 == Token::Arrow;
            if depth != 0 || !past_label || !(parts || gap.len() > 1 || gap == "\t") {
                return None;
            }
            let next = &rest[labels::leading(self.text, rest)..];
            let is_name = || {
                self.word(next[0]).starts_with(char::is_uppercase)
                    || self.word(next[0]).ends_with(|c: char| c.is_ascii_digit())
            };
            let is_label = next.len() < rest.len();
            match (is_definition(next), token.0) {
                (true, Token::FullStop)
                    if gap.is_empty() || self.text[..token.1.start as usize].ends_with([' ', '.']) =>
                {
                    None
                }
                (true, _) if parts => Some((at, at + 1)),
                (true, _) if token.0.ends_operand() && !is_label && !is_transition && is_name() => {
                    Some((at + 1, at + 1))
                }
                _ => None,
            }
        })
    }

    /// The same for `start q0, final q1`.
    fn next_mark(&self, line: &[Spanned]) -> Option<(usize, usize)> {
        let is_mark = |tokens| matches!(keyword(self.text, tokens), Some(Keyword::Start | Keyword::Final));
        let opens_mark = |&at: &usize| {
            line[at].0 == Token::Comma
                && is_mark(&line[at + 1..])
                && line.get(at + 2).is_some_and(|next| next.0 != Token::Comma)
        };
        (2..line.len()).find(opens_mark).filter(|_| is_mark(line)).map(|at| (at, at + 1))
    }

    fn flush(&mut self, actions: &mut Actions) {
        if let [.., (before, _), (Token::Comma | Token::FullStop, _)] = self.pending[..]
            && before.ends_operand()
        {
            self.pending.pop();
        }
        if !self.pending.is_empty() {
            self.tag();
            (self.each)(actions, &self.tagged, self.extent);
        }
        self.pending.clear();
        self.depth = 0;
    }

    /// Copies the pending statement with its keywords, ε words, `L(q0)` and `R[i,j,k]` marked.
    fn tag(&mut self) {
        use Token::*;
        let (text, pending, tagged) = (self.text, &self.pending[..], &mut self.tagged);
        let (keyword, mut at) = match (keyword(text, pending), pending) {
            (Some(keyword), [_, (Colon, _), ..]) => (Some(keyword), 2),
            (Some(keyword), _) => (Some(keyword), 1),
            (None, [(Any, _), (Equal, _), ..]) => (Some(self::Keyword::Alphabet), 2),
            (None, _) => (None, 0),
        };
        let is_mark = matches!(keyword, Some(self::Keyword::Start | self::Keyword::Final));
        // `start state q0` and `final states: q1, q2`.
        if let [(Run, word), next, ..] = pending[at.min(pending.len())..]
            && is_mark
            && next.0 != Comma
            && ["state", "states"].contains(&text[word.bytes()].to_lowercase().as_str())
        {
            at += 1 + usize::from(next.0 == Colon);
        }
        tagged.clear();
        tagged.extend(keyword.map(|keyword| (Keyword(keyword), pending[0].1)));
        let is_check = keyword == Some(self::Keyword::Check);
        let mut has_relation = is_check
            && pending
                .iter()
                .any(|token| matches!(token.0, Equal | Unequal | Subset | NotIn) || &text[token.1.bytes()] == "in");
        while let Some(&(token, range)) = pending.get(at) {
            let (word, rest) = (&text[range.bytes()], &pending[at + 1..]);
            let is = |wanted: &str, own| keyword == Some(own) && word.eq_ignore_ascii_case(wanted);
            let follows_operand = tagged.last().is_some_and(|last| last.0.ends_operand());
            let (token, taken) = match (token, rest) {
                (Run, _) if spelling::EPSILON_WORDS.contains(&word) => (Epsilon, 1),
                (Run, [next, ..])
                    if is("not", self::Keyword::Check) && text[next.1.bytes()].eq_ignore_ascii_case("in") =>
                {
                    (NotIn, 2)
                }
                (Run, _) if is("in", self::Keyword::Check) && follows_operand => (In, 1),
                (Run, [_, ..]) if is_mark && follows_operand && word == "and" => (Comma, 1),
                (Run, _) if is("by", self::Keyword::Steps) => (By, 1),
                (Run, _) if is("order", self::Keyword::Steps) => (Order, 1),
                (Run, _) if is("as", self::Keyword::Import) => (As, 1),
                (Run, [(Indices, indices), ..]) if word.ends_with('R') && indices.start == range.end => {
                    tagged.extend((word != "R").then_some((Run, Range { end: range.end - 1, ..range })));
                    tagged.push((Cell, Range { start: range.end - 1, end: indices.end }));
                    at += 2;
                    continue;
                }
                (Open, [(Run | Word, inside), (Close, _), ..])
                    if tagged.last().is_some_and(|last| {
                        last.0 == Run && last.1.end == range.start && text[last.1.bytes()].ends_with('L')
                    }) && !spelling::EPSILON_WORDS.contains(&&text[inside.bytes()]) =>
                {
                    (Argument, 3)
                }
                (Element, [_, ..]) if is_check && follows_operand && !std::mem::replace(&mut has_relation, true) => {
                    (In, 1)
                }
                (Element, _) => (Epsilon, 1),
                _ => (token, 1),
            };
            tagged.push((token, range.to(pending[at + taken - 1].1)));
            at += taken;
        }
    }
}
