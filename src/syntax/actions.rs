//! What the grammar's rules call to build a document: nodes, and the values of quotes, numbers and keywords.

use super::ast::{Broken, Document, Expr, Marks, Method, Name, StatementKind, Tree};
use super::lexer::{Keyword, Spanned, Token, tokens};
use super::marking;
use super::paste::habits;
use super::pattern::{self, PatternReading};
use super::{lexer, numerals};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Range, quote};

/// The largest power.
const LARGEST_POWER: u32 = 1_000_000_000;

/// The last transition of a path, which the rest of its statement may go on from.
pub struct Transition {
    pub from: Name,
    pub label: Tree,
    pub to: Name,
}

pub struct Actions<'a, 'b> {
    text: &'a str,
    document: Document,
    diagnostics: &'b mut Diagnostics,
    extent: Range,
    /// Where the statement's own statements and nodes start, and where the current tree does.
    first_statement: usize,
    first_expr: usize,
    tree_start: usize,
    failed: bool,
    is_transition: bool,
    pub patterns: PatternReading,
}

impl<'a, 'b> Actions<'a, 'b> {
    pub fn new(text: &'a str, file: FileId, diagnostics: &'b mut Diagnostics) -> Self {
        let (document, extent) = (Document::new(file), Range::default());
        Actions {
            text,
            document,
            diagnostics,
            extent,
            first_statement: 0,
            first_expr: 0,
            tree_start: 0,
            failed: false,
            is_transition: false,
            patterns: PatternReading::default(),
        }
    }

    pub fn finish(self) -> Document {
        self.document
    }

    pub fn report(&mut self, diagnostic: Diagnostic, at: Range, label: &str) {
        self.failed |= diagnostic.is_error();
        self.diagnostics.push(diagnostic.at(self.document.span(at), label));
    }

    pub fn begin(&mut self, tokens: &[Spanned], extent: Range) {
        (self.extent, self.failed) = (extent, false);
        self.is_transition = tokens.iter().any(|&(token, _)| token == Token::Dash);
        (self.first_statement, self.first_expr) = (self.document.statements.len(), self.document.exprs.len());
        self.tree_start = self.first_expr;
    }

    /// Ends a statement that the grammar took.
    pub fn end(&mut self, tokens: &[Spanned]) {
        if self.failed {
            return self.discard(tokens);
        }
        if let Some((warning, at)) = habits::doubt(self.text, tokens) {
            self.report(warning, at, "");
        }
    }

    /// Ends a statement that the grammar refused.
    pub fn abandon(&mut self, tokens: &[Spanned], error: Diagnostic) {
        self.diagnostics.push(error);
        self.discard(tokens);
    }

    fn discard(&mut self, tokens: &[Spanned]) {
        self.document.statements.truncate(self.first_statement);
        self.document.exprs.truncate(self.first_expr);
        let broken = match *tokens {
            [(Token::Run, at), (Token::Equal, _), ..] => Broken::Equation(Name { at, quoted: None }),
            [(Token::Run, at), (Token::Arrow, _), ..] => Broken::Rule(Name { at, quoted: None }),
            [(Token::Keyword(Keyword::Steps | Keyword::Check | Keyword::Run | Keyword::Show(_)), _), ..] => {
                Broken::Query
            }
            [(Token::Keyword(Keyword::Alphabet), _), ..] => Broken::Foundation,
            _ => Broken::Other,
        };
        self.add(StatementKind::Broken(broken));
    }

    pub fn add(&mut self, kind: StatementKind) {
        self.document.add(kind, self.extent);
    }

    pub fn emit(&mut self, expr: Expr, at: Range) {
        self.document.exprs.push((expr, at));
    }

    pub fn emit_at(&mut self, expr: Expr, start: u32, end: u32) {
        self.emit(expr, Range { start, end });
    }

    /// The nodes emitted since the last tree.
    pub fn tree(&mut self, at: Range) -> Tree {
        let end = self.document.exprs.len();
        Tree { exprs: Range::new(std::mem::replace(&mut self.tree_start, end)..end), at }
    }

    pub fn transition(&mut self, from: Name, label: Tree, to: Name) -> Transition {
        self.add(StatementKind::Transition { from, label, to });
        Transition { from, label, to }
    }

    pub fn equation(&mut self, first: Tree, mut sides: Vec<Tree>) {
        sides.insert(0, first);
        self.add(StatementKind::Equation(sides));
    }

    pub fn marks(&mut self, names: Vec<Name>, marks: Marks) {
        names.into_iter().for_each(|name| self.add(StatementKind::Mark(name, marks)));
    }

    pub fn states(&mut self, names: Vec<Name>, words: &[Range]) {
        let mut marks = Marks::default();
        for &at in words {
            let word = &self.text[at.bytes()];
            match Keyword::of(word) {
                Some(Keyword::Start) => marks.start = true,
                Some(Keyword::Final) => marks.accepting = true,
                _ => {
                    let error = Diagnostic::error(
                        Code::BadStatement,
                        format!("a state can be `start` or `final`, but not {}", quote(word)),
                    );
                    let known = ["start", "initial", "final", "accept", "accepting"];
                    self.report(
                        error.correct(self.document.span(at), word, known, "put commas between the names of states"),
                        at,
                        "",
                    );
                }
            }
        }
        for (position, name) in names.into_iter().enumerate() {
            if name.quoted.is_none()
                && matches!(Keyword::of(&self.text[name.at.bytes()]), Some(Keyword::Start | Keyword::Final))
                && position > 0
            {
                let warning = Diagnostic::warning(
                    Code::TwoReadings,
                    format!("{} is read as the name of a state", quote(&self.text[name.at.bytes()])),
                );
                self.report(
                    warning
                        .help("to mark the states before it, take out the comma; for a name, put it in double quotes"),
                    name.at,
                    "",
                );
            }
            self.add(StatementKind::State(name, marks));
        }
    }

    pub fn method(&mut self, at: Range) -> Method {
        let word = &self.text[at.bytes()];
        if let Some(method) = Method::named(word) {
            return method;
        }
        let error = Diagnostic::error(Code::BadStatement, format!("there is no method called {}", quote(word)));
        let names = Method::NAMES.map(|(name, _)| name);
        self.report(
            error.correct(
                self.document.span(at),
                word,
                names,
                "write arden, kleene, elimination, subsets, minimize, thompson, glushkov, product or laws",
            ),
            at,
            "",
        );
        Method::default()
    }

    /// The text between the quotes at `at`, with its escapes undone.
    pub fn unquoted(&mut self, at: Range) -> String {
        let mut out = String::new();
        let mut rest = &self.text[at.start as usize + 1..at.end as usize - 1];
        while let Some((before, after)) = rest.split_once('\\') {
            out.push_str(before);
            let code = after.strip_prefix("u{").and_then(|code| code.split_once('}'));
            let (c, length) = match (after.chars().next(), code) {
                (_, Some((digits, _))) => {
                    (u32::from_str_radix(digits, 16).ok().and_then(char::from_u32), digits.len() + 3)
                }
                (Some('n'), _) => (Some('\n'), 1),
                (Some('t'), _) => (Some('\t'), 1),
                (c, _) => (c.filter(|c| "\\'\"".contains(*c)), c.map_or(0, char::len_utf8)),
            };
            if c.is_none() {
                let start = at.end as usize - 2 - after.len();
                let escape = Range::new(start..start + 1 + length);
                let error = Diagnostic::error(
                    Code::BadQuote,
                    format!("{} is not an escape", quote(&self.text[escape.bytes()])),
                );
                self.report(
                    error
                        .help(r#"the escapes are `\\`, `\'`, `\"`, `\n`, `\t` and `\u{…}` with a code in hexadecimal"#),
                    escape,
                    "",
                );
            }
            out.extend(c);
            rest = &after[length..];
        }
        out + rest
    }

    pub fn quoted_name(&mut self, at: Range) -> Name {
        let text = self.unquoted(at);
        self.document.exact_name(&text, at)
    }

    pub fn symbol(&mut self, at: Range) {
        let text = self.unquoted(at);
        let expr = if text.is_empty() { Expr::Epsilon } else { Expr::Symbol(self.document.store(text)) };
        self.emit(expr, at);
    }

    pub fn word(&mut self, at: Range) {
        let text = self.unquoted(at);
        let expr = if text.is_empty() { Expr::Epsilon } else { Expr::Word(self.document.store(text)) };
        self.emit(expr, at);
    }

    /// The runs and words among the tokens at `at`.
    fn inner(&self, at: Range) -> impl Iterator<Item = Spanned> + use<'a> {
        let inside = tokens(&self.text[at.start as usize + 1..at.end as usize])
            .filter(|token| matches!(token.0, Token::Run | Token::Word));
        inside.map(move |(token, own)| (token, Range { start: at.start + 1 + own.start, end: at.start + 1 + own.end }))
    }

    pub fn applied(&mut self, run: Range, argument: Range) {
        self.emit(Expr::Run, run);
        for (token, at) in self.inner(argument) {
            let name = if token == Token::Word { self.quoted_name(at) } else { Name { at, quoted: None } };
            self.emit(Expr::Argument(name), argument);
        }
    }

    pub fn cell(&mut self, at: Range) {
        let mut indices = self
            .inner(Range { start: at.start + 1, ..at })
            .map(|token| self.text[token.1.bytes()].parse().unwrap_or(u32::MAX));
        let indices = [(); 3].map(|()| indices.next().unwrap_or(u32::MAX));
        self.emit(Expr::Cell(indices), at);
    }

    /// `[0,1,2]` with no `R` before it is a set, like any other list in brackets.
    pub fn numbers(&mut self, at: Range) {
        self.inner(at).for_each(|token| self.emit(Expr::Run, token.1));
        self.emit(Expr::Union(3), at);
    }

    pub fn power(&mut self, at: Range) {
        let count = self.text[at.bytes()].trim_matches(|c: char| !c.is_ascii_digit()).parse().ok();
        match count.filter(|&count| count <= LARGEST_POWER) {
            Some(count) => self.emit(Expr::Repeat { least: count, most: Some(count) }, at),
            None => self.report(
                Diagnostic::error(Code::TooLarge, format!("a power can be at most {LARGEST_POWER}")),
                at,
                "too large",
            ),
        }
    }

    pub fn pattern(&mut self, at: Range) {
        self.document.has_pattern = true;
        let length = lexer::pattern_length(&self.text[at.bytes()]).unwrap_or(at.bytes().len());
        let inside = Range { start: at.start + 1, end: at.start + length as u32 - 1 };
        // A label matches what one move reads, and so is never searched for.
        let reading = PatternReading { search: self.patterns.search && !self.is_transition, ..self.patterns };
        let flags = &self.text[at.bytes()][length..];
        let (exprs, remarks) = pattern::read(&self.text[inside.bytes()], flags, reading);
        for (diagnostic, bytes) in remarks {
            self.report(
                diagnostic,
                Range::new(inside.start as usize + bytes.start..inside.start as usize + bytes.end),
                "",
            );
        }
        exprs.into_iter().for_each(|expr| self.emit(expr, at));
    }

    pub fn marking(&mut self, at: Range) {
        match marking::read(&self.text[at.bytes()]) {
            Some(Ok(marking)) => self.add(StatementKind::Marking(Box::new(marking))),
            Some(Err(fault)) => self.report(Diagnostic::error(Code::BadStatement, fault), at, ""),
            None => unreachable!("the keyword is told by reading the statement"),
        }
    }

    pub fn numerals(&mut self, at: Range) {
        match numerals::range(&self.text[at.bytes()]) {
            Ok(exprs) => exprs.into_iter().for_each(|expr| self.emit(expr, at)),
            Err(error) => self.report(*error, at, ""),
        }
    }
}
