//! What the readers of drawn automata share: building the document, and the usual ways to write a list of labels.

use rustc_hash::{FxHashMap, FxHashSet};

use super::figure::Label;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Range, quote};
use crate::expr::spelling;
use crate::syntax::ast::{Document, Expr, Marks, Name, StatementKind};
use crate::syntax::{self, Token};

/// An automaton being read from another tool's file.
pub struct Drawn<'a> {
    pub document: Document,
    pub diagnostics: &'a mut Diagnostics,
    /// How often each name has been given out.
    names: FxHashMap<String, usize>,
    has_start: bool,
    symbols: FxHashSet<String>,
    /// The first label that is a symbol but could be meant as ε.
    doubtful: Option<(String, Range)>,
}

impl<'a> Drawn<'a> {
    pub fn new(file: FileId, diagnostics: &'a mut Diagnostics) -> Drawn<'a> {
        Drawn {
            document: Document::new(file),
            diagnostics,
            names: FxHashMap::default(),
            has_start: false,
            symbols: FxHashSet::default(),
            doubtful: None,
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic, at: Range) {
        self.diagnostics.push(diagnostic.at(self.document.span(at), ""));
    }

    /// Adds a state. One whose name is taken already gets a letter after it, and stays a state of its own.
    pub fn state(&mut self, name: &str, at: Range, marks: Marks) -> Name {
        let mut unique = name.to_owned();
        while let Some(count) = self.names.get_mut(&unique) {
            *count += 1;
            unique = format!("{unique}_v{count}");
        }
        let name = self.document.exact_name(&unique, at);
        self.names.insert(unique, 1);
        self.has_start |= marks.start;
        self.document.add(StatementKind::State(name, marks), at);
        name
    }

    pub fn symbol(&mut self, text: &str) -> Expr {
        if !self.symbols.contains(text) {
            self.symbols.insert(text.to_owned());
        }
        Expr::Symbol(self.document.store(text.to_owned()))
    }

    /// A choice among `labels`, in postfix order.
    pub fn choice(&mut self, labels: &[Label]) -> Vec<Expr> {
        let mut exprs: Vec<Expr> = Vec::new();
        for label in labels {
            exprs.push(match label {
                Label::Epsilon => Expr::Epsilon,
                Label::Symbol(text) | Label::Expression(text) => self.symbol(text),
            });
        }
        exprs.extend((labels.len() != 1).then_some(Expr::Union(labels.len() as u32)));
        exprs
    }

    pub fn note_doubtful(&mut self, text: &str, at: Range) {
        if matches!(text, "e" | "E" | "?") && self.doubtful.is_none() {
            self.doubtful = Some((text.to_owned(), at));
        }
    }

    pub fn transition(&mut self, from: Name, label: Vec<Expr>, to: Name, at: Range) {
        let label = self.document.tree(label, at);
        self.document.add(StatementKind::Transition { from, label, to }, at);
    }

    /// With no start marked, `fallback` is the start, and `how` says how to mark one.
    pub fn finish(mut self, fallback: Option<Name>, how: &str) -> Document {
        if let Some(name) = fallback.filter(|_| !self.has_start) {
            let message =
                format!("no start state is marked, so {} is taken as the start", quote(&self.document.name(name)));
            self.report(Diagnostic::warning(Code::NoStartState, message).help(how), name.at);
            self.document.add(StatementKind::State(name, Marks { start: true, accepting: false }), name.at);
        }
        let is_plain = |symbol: &String| symbol.len() == 1 && "abcxyz0123456789".contains(symbol.as_str());
        if let Some((text, at)) = self.doubtful.take().filter(|doubtful| {
            self.symbols.len() > 1 && self.symbols.iter().all(|symbol| *symbol == doubtful.0 || is_plain(symbol))
        }) {
            let warning = Diagnostic::warning(Code::TwoReadings, format!("`{text}` is read as a symbol, not as ε"));
            self.report(warning.help("for an empty move, write `ε` or `eps`"), at);
        }
        self.document
    }
}

/// Whether `text` is one of the ways to write ε.
pub fn is_epsilon(text: &str) -> bool {
    let text = syntax::tidied(text);
    let text = text.trim();
    let mut tokens = syntax::tokens(text).map(|token| token.0);
    spelling::EPSILON_WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
        || (matches!(tokens.next(), Some(Token::Epsilon | Token::Element)) && tokens.next().is_none())
}

/// The parts of `text` between commas, trimmed. A comma inside quotes or brackets parts nothing.
pub fn split_list(text: &str) -> Vec<&str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    let mut skip_to = 0;
    for (at, c) in text.char_indices() {
        match c {
            _ if at < skip_to => {}
            '\'' | '"' if text[start..at].trim().is_empty() => {
                skip_to = syntax::tokens(&text[at..])
                    .next()
                    .filter(|token| token.0 != Token::Stray)
                    .map_or(0, |token| at + token.1.end as usize)
            }
            '(' | '['
                if text[at..].chars().take(200).any(|c| c == ')' || c == ']') && !text[at + 1..].starts_with(',') =>
            {
                depth += 1
            }
            ')' | ']' if depth > 0 => depth -= 1,
            ',' | '\n' if depth == 0 => parts.push(text[std::mem::replace(&mut start, at + 1)..at].trim()),
            _ => {}
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// A label of a graph or a table: a list of choices, each ε or one symbol, which may be in single quotes.
pub fn label_list(text: &str) -> Vec<Label> {
    let label = |part: &str| match syntax::unquote(part).filter(|_| part.starts_with('\'')) {
        Some(symbol) if !symbol.is_empty() => Label::Symbol(symbol),
        _ if ["''", "<eps>"].contains(&part) || is_epsilon(part) => Label::Epsilon,
        _ => Label::Symbol(
            part.strip_prefix('$')
                .and_then(|inside| inside.strip_suffix('$'))
                .filter(|inside| !inside.is_empty())
                .unwrap_or(part)
                .to_owned(),
        ),
    };
    let set = text
        .trim()
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
        .filter(|inside| inside.contains(char::is_alphanumeric));
    let parts = split_list(set.unwrap_or(text));
    if parts.iter().all(|part| part.is_empty()) {
        return vec![Label::Symbol(text.trim().to_owned())];
    }
    parts.into_iter().filter(|part| !part.is_empty()).map(label).collect()
}

/// A label as [`label_list`] reads it back.
pub fn label_text(label: &Label, epsilon: &str) -> String {
    match label {
        Label::Epsilon => epsilon.to_owned(),
        Label::Symbol(text)
            if !text.chars().all(spelling::is_bare)
                || is_epsilon(text)
                || spelling::is_keyword(text)
                || text.eq_ignore_ascii_case("e") =>
        {
            spelling::quoted(text, '\'')
        }
        Label::Symbol(text) | Label::Expression(text) => text.clone(),
    }
}

/// A warning for a label that is read as one symbol, though it looks like an expression or a range.
pub fn doubt_long_label(labels: &[Label], raw: &str) -> Option<Diagnostic> {
    let has_sign =
        |text: &str| text.contains(['+', '|', '*', '∪', '/', '=', ';', ' ', ',', 'ε', 'Σ']) || text.contains("..");
    let is_range = |text: &str| matches!(text.as_bytes(), [_, b'-', _] | [b'[', .., b']']);
    let looks_compound =
        |text: &str| text.len() > 1 && text.contains(char::is_alphanumeric) && (has_sign(text) || is_range(text));
    let text = labels.iter().find_map(|label| {
        if let Label::Symbol(text) = label { Some(text).filter(|text| looks_compound(text)) } else { None }
    })?;
    let warning =
        Diagnostic::warning(Code::TwoReadings, format!("{} is read as one symbol with a long name", quote(text)));
    (!raw.contains('\'')).then(|| {
        warning.help("for a choice, list the symbols with commas; to confirm one symbol, put it in single quotes")
    })
}
