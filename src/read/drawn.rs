//! What the readers of drawn automata share: building the document, and the warnings that any of them can need.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Range, quote};
use crate::expr::Label;
use crate::expr::constants;
use crate::syntax::ast::{Document, Expr, Marks, Name, StatementKind};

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

    /// Adds a state. One whose name is taken already gets a suffix such as `_v2`, and stays a state of its own.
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
        if constants::DOUBTFUL_EPSILON_LABELS.contains(&text) && self.doubtful.is_none() {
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
            self.document.assumes_start = true;
            self.document.add(StatementKind::State(name, Marks::START), name.at);
        }
        let is_plain = |symbol: &String| symbol.len() == 1 && "abcxyz0123456789".contains(symbol.as_str());
        if let Some((text, at)) = self.doubtful.take()
            && self.symbols.len() > 1
            && self.symbols.iter().all(|symbol| *symbol == text || is_plain(symbol))
        {
            let warning = Diagnostic::warning(Code::TwoReadings, format!("`{text}` is read as a symbol, not as ε"));
            self.report(warning.help("for an empty move, write `ε` or `eps`"), at);
        }
        self.document
    }
}
