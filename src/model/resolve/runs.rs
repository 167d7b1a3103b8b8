//! Gives each piece of a run its node: an unknown, a state's language, a symbol or a parameter.

use super::cut::{Habits, Meaning, Piece};
use super::{Context, Resolver};
use crate::diagnostic::{Code, Diagnostic, Range, Span, quote};
use crate::expr::{Constant, Entry, name_key};
use crate::model::scope::Damage;
use crate::model::{Node, NodeId, Referent, UnknownId};
use crate::syntax::BareWords;
use crate::syntax::ast::Tree;

impl Resolver<'_> {
    pub(super) fn cut(&self, at: Range) -> Vec<(Piece, Range)> {
        let habits = Habits { symbols: &self.symbols, only_letters: self.conventions.only_letters };
        let pieces = self.names.cut(self.document.slice(at), habits).into_iter();
        pieces
            .map(|(piece, bytes)| {
                (piece, Range { start: at.start + bytes.start as u32, end: at.start + bytes.end as u32 })
            })
            .collect()
    }

    pub(super) fn holds_name(&self, at: Range) -> bool {
        self.cut(at).iter().any(|(piece, _)| !matches!(piece, Piece::Letter(_)))
    }

    /// The error, if `tree` is a row of words and no expression. Beside an automaton, a row is a transition's parts.
    pub(super) fn bare_words_error(&self, tree: Tree) -> Option<Diagnostic> {
        let words = BareWords::of(self.document, tree)?;
        let is_name = |(piece, _): &(Piece, Range)| matches!(piece, Piece::Name(Meaning::Unknown(_) | Meaning::Symbol));
        let has_name = words.places.iter().any(|&at| self.cut(at).iter().any(is_name));
        words.error(has_name && self.scope.machine.states.is_empty())
    }

    pub(super) fn run_pieces(&mut self, at: Range, context: Context) -> Vec<NodeId> {
        if let Some(node) = self.borrowed_constant(at, context) {
            return vec![node];
        }
        if context == Context::Label {
            return self.label_pieces(at);
        }
        let pieces = self.cut(at);
        // `--for Y1` asks for a name, not for the letters that spell it.
        let is_foreign = |(piece, _): &(Piece, Range)| matches!(piece, Piece::Letter(c) if !self.model.has_atom(&Entry::of(&c.to_string())));
        if context == Context::Asked && pieces.len() > 1 && pieces.iter().any(is_foreign) {
            return vec![self.missing(self.document.slice(at), self.span(at), context)];
        }
        if let Some(&(Piece::Name(Meaning::Unknown(_)), at)) = pieces.first()
            && context == Context::Definition
            && !self.conventions.only_letters
        {
            self.doubts.note_leading_name(self.document.slice(at), self.span(at), &self.names);
        }
        for (piece, own) in &pieces {
            if let Piece::Letter(letter) = *piece
                && let Some(name) = self.names.near_miss(self.document.slice(Range { start: own.start, end: at.end }))
            {
                let span = self.span(Range { start: own.start, end: own.start + name.len() as u32 });
                self.doubts.note_near_miss(letter, self.document.slice(span.range), name, span);
            }
        }
        pieces.into_iter().map(|(piece, at)| self.piece(piece, at, context)).collect()
    }

    fn piece(&mut self, piece: Piece, at: Range, context: Context) -> NodeId {
        let (name, span) = (name_key(self.document.slice(at)), self.span(at));
        match piece {
            Piece::Name(Meaning::Unknown(unknown)) => self.unknown(unknown, span),
            Piece::Name(Meaning::State(state)) => {
                self.mention(span, Referent::State(state));
                self.doubts.note_state(&name, span);
                self.state_language(state, span)
            }
            Piece::Name(Meaning::Symbol) | Piece::Letter(_) => self.symbol(&name, at, context),
            Piece::Missing => self.missing(&name, span, context),
        }
    }

    pub(super) fn unknown(&mut self, unknown: UnknownId, span: Span) -> NodeId {
        self.mention(span, Referent::Unknown(unknown));
        self.model.add(Node::Unknown(unknown, span), &[])
    }

    /// A label holds symbols alone: declared names, and else single characters.
    fn label_pieces(&mut self, at: Range) -> Vec<NodeId> {
        let (run, mut nodes, mut done) = (self.document.slice(at), Vec::new(), 0);
        // A word that is no declared symbol is one mistake, not one for each of its letters.
        let is_named = self
            .declared
            .as_ref()
            .is_some_and(|declared| !declared.long_names.is_empty() && declared.chars.first().is_none());
        while let Some(first) = run[done..].chars().next() {
            let rest = &run[done..];
            let whole = is_named || rest[first.len_utf8()..].starts_with(['_', '′']);
            let length = self
                .names
                .prefixes(rest)
                .next()
                .map_or(if whole { rest.len() } else { first.len_utf8() }, |found| found.0);
            let start = at.start + done as u32;
            nodes.push(self.symbol(
                &name_key(&rest[..length]),
                Range { start, end: start + length as u32 },
                Context::Label,
            ));
            done += length;
        }
        nodes
    }

    /// `e`, `E` and `1` for ε, and `0` for ∅, where a declared alphabet lacks them and they name nothing else.
    fn borrowed_constant(&mut self, at: Range, context: Context) -> Option<NodeId> {
        let run = self.document.slice(at);
        let constant = Constant::borrowing(run)?;
        let sign = constant.sign();
        let declared = &self.declared.as_ref()?.chars;
        if run.chars().any(|c| declared.contains(c)) || self.names.meaning(run).is_some() {
            return None;
        }
        if context == Context::Label && run.starts_with(|c: char| c.is_ascii_digit()) {
            let warning = Diagnostic::warning(
                Code::TwoReadings,
                format!("`{run}` is not in the alphabet, so it is read as {sign}"),
            );
            self.diagnostics
                .push(warning.at(self.span(at), "").help(format!("write `{sign}`, or add `{run}` to the alphabet")));
        }
        Some(match constant {
            Constant::Epsilon => NodeId::EPSILON,
            Constant::Empty => NodeId::EMPTY,
        })
    }

    /// A name with no equation, which stands for any language.
    pub(super) fn missing(&mut self, name: &str, span: Span, context: Context) -> NodeId {
        let entry = Entry::Parameter(name.to_owned());
        if !self.model.has_atom(&entry) && context == Context::Asked {
            let error =
                Diagnostic::error(Code::UnknownName, format!("there is no state or unknown called {}", quote(name)))
                    .at(span, "");
            self.diagnostics.push(error.suggest(name, self.names.all(), "ask for a name that the input defines"));
        }
        self.doubts.note_missing(name, span, context);
        let node = self.atom(entry, span.range);
        // A line that could not be read may be its equation.
        if self.scope.damage >= Damage::Outline { self.model.add_broken(node) } else { node }
    }
}
