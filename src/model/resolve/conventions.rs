//! How a scope writes its symbols and unknowns, where that decides what a text means.

use rustc_hash::FxHashSet;

use super::cut::{Meaning, Piece};
use super::{Part, Resolver, Role};
use crate::diagnostic::Range;
use crate::syntax::RunInTerm;
use crate::syntax::ast::{Document, Expr, Query, StatementKind, Tree};

#[derive(Default)]
pub struct Conventions {
    /// Whether there are symbols besides digits glued after a name, and all are letters. `X12` is then one name.
    pub only_letters: bool,
    /// Whether some unknown is called `L(q)`.
    pub defines_languages: bool,
    /// How many runs of the definitions open with an unknown before a symbol, and how many end with one after a symbol.
    unknowns_on_left: usize,
    unknowns_on_right: usize,
}

impl Conventions {
    pub fn looks_left_linear(&self) -> bool {
        self.unknowns_on_left > self.unknowns_on_right
    }
}

impl<'a> Resolver<'a> {
    /// Looks over the equations before they are resolved: whether `X12` is a name depends on the other symbols.
    pub(super) fn survey(&mut self, parts: &[Part<'a>]) {
        let mut trees: Vec<(&Document, Tree)> = Vec::new();
        let mut has_query = false;
        self.each_statement(parts, |resolver, statement, role| match &statement.kind {
            StatementKind::Equation(sides) => trees.extend(sides[1..].iter().map(|&side| (resolver.document, side))),
            StatementKind::Rule(_, body) => trees.push((resolver.document, *body)),
            StatementKind::Query(query) => match **query {
                Query::Bare(tree) if role != Role::Asked => trees.push((resolver.document, tree)),
                _ => has_query = true,
            },
            _ => {}
        });
        // A large automaton with no expression beside it is spared a second table of its names.
        if has_query || !trees.is_empty() {
            self.publish_states();
        }
        let mut letters = self.symbols.clone();
        for (document, tree) in trees {
            self.document = document;
            for (expr, at) in document.items(tree) {
                if matches!(expr, Expr::Run) {
                    self.gather_letters(*at, &mut letters);
                }
            }
        }
        self.conventions.only_letters = !letters.is_empty() && !letters.iter().any(char::is_ascii_digit);
    }

    /// Adds the symbols of a run, except digits glued after a name.
    fn gather_letters(&self, run: Range, letters: &mut FxHashSet<char>) {
        let mut follows_name = false;
        for (piece, _) in self.cut(run) {
            match piece {
                Piece::Letter(c) if follows_name && c.is_ascii_digit() => {}
                Piece::Letter(c) => {
                    letters.insert(c);
                    follows_name = false;
                }
                Piece::Name(_) | Piece::Missing => follows_name = true,
            }
        }
    }

    /// Counts the sides that the unknowns of a definition stand on. That matters only where marks name unknowns.
    pub(super) fn count_sides(&mut self, definition: Tree) {
        if self.start_unknowns.is_empty() || self.final_unknowns.is_empty() {
            return;
        }
        let is_unknown = |piece: Option<&(Piece, Range)>| matches!(piece, Some((Piece::Name(Meaning::Unknown(_)), _)));
        for RunInTerm { at, opens, closes, .. } in self.document.runs_in_terms(definition) {
            let pieces = self.cut(at);
            let is_alone = pieces.len() == 1;
            self.conventions.unknowns_on_left += usize::from(is_unknown(pieces.first()) && !(is_alone && closes));
            self.conventions.unknowns_on_right += usize::from(is_unknown(pieces.last()) && !(is_alone && opens));
        }
    }
}
