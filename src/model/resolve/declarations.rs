//! The passes that find the names: the alphabet, the imports, and the left sides of equations and rules.

use super::cut::{LONGEST_NAME, Meaning};
use super::{Part, Resolver, doubts};
use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::expr::{CharSet, Entry, name_key, spelling};
use crate::model::scope::Damage;
use crate::model::{Node, NodeId, Origin, Referent};
use crate::syntax::ast::{Broken, Expr, Statement, StatementKind, Tree};

impl<'a> Resolver<'a> {
    pub(super) fn declare_alphabet(&mut self, items: Tree) {
        let (document, errors) = (self.document, self.diagnostics.error_count());
        let mut entries: Vec<(Entry, Range)> = Vec::new();
        for &(ref expr, at) in document.items(items) {
            match expr {
                Expr::Symbol(text) | Expr::Word(text) => entries.push((Entry::of(document.stored(*text)), at)),
                Expr::Run => entries.push((Entry::of(&name_key(document.slice(at))), at)),
                Expr::Bracket => {
                    entries.extend(self.class_members(at).into_iter().map(|c| (Entry::Chars(CharSet::single(c)), at)))
                }
                _ => {}
            }
        }
        if self.diagnostics.error_count() > errors {
            self.damage(Damage::All);
        }
        let declared = self.declared.get_or_insert_default();
        declared.chars = CharSet::union(entries.iter().filter_map(|(entry, _)| entry.chars()).chain([&declared.chars]));
        for (entry, at) in entries {
            self.symbols.extend(entry.only_char());
            if let Entry::Named(name) = &entry {
                self.declared.get_or_insert_default().long_names.insert(name.clone());
                self.names.add(name, Meaning::Symbol);
            }
            let node = self.atom(entry, at);
            if let Node::Atom(atom) = self.model.node(node) {
                self.scope.declared.get_or_insert_default().push(atom);
            }
        }
    }

    pub(super) fn declare_imports(&mut self, part: &Part<'a>) {
        self.document = part.document;
        let names = part.document.statements.iter().filter_map(|statement| match statement.kind {
            StatementKind::Import { name, .. } => Some(name),
            _ => None,
        });
        for (name, language) in names.zip(&part.imports) {
            let (text, span) = (part.document.name(name), self.span(name.at));
            let earlier = self.names.unknown(&text);
            if let Some(earlier) = earlier {
                let error = Diagnostic::error(Code::BadImport, format!("{} names two imports", quote(&text)))
                    .at(span, "named again here")
                    .at(self.model.unknown(earlier).itself.span, "first named here");
                self.diagnostics.push(error.help("give each import its own name"));
            }
            let unknown = self.model.add_unknown(text.to_string(), Origin::Import, span);
            self.model.unknowns[unknown.index()].definition = match language {
                Some(language) if earlier.is_none() => language.node,
                _ => self.model.add_broken(NodeId::EMPTY),
            };
            self.names.add(&text, Meaning::Unknown(unknown));
            self.scope.imports.push(unknown);
            self.mention(span, Referent::Unknown(unknown));
        }
    }

    /// The name that an equation with this left side defines, unless that is a state's language or a cell.
    pub(super) fn defined_name(&self, left: Tree) -> Option<String> {
        match self.document.items(left) {
            [(Expr::Run, at)] => Some(name_key(self.document.slice(*at)).into_owned()),
            [(Expr::Run, at), (Expr::Argument(name), _)] => {
                let (run, name) = (self.document.slice(*at), self.document.name(*name));
                let is_state_language = run == "L" && self.state(&name).is_some();
                (!is_state_language).then(|| format!("{run}({})", spelling::state(&name)))
            }
            _ => None,
        }
    }

    pub(super) fn declare_unknown(&mut self, statement: &Statement) {
        let text = |name| Some(self.document.name(name).into_owned());
        let (name, at, origin) = match statement.kind {
            StatementKind::Equation(ref sides) => (self.defined_name(sides[0]), sides[0].at, Origin::Equation),
            StatementKind::Broken(Broken::Equation(name)) => (text(name), name.at, Origin::Equation),
            StatementKind::Rule(name, _) | StatementKind::Broken(Broken::Rule(name)) => {
                (text(name), name.at, Origin::Rule)
            }
            _ => return,
        };
        let (Some(name), span) = (name, self.span(at)) else { return };
        if let Some(known) = self.names.unknown(&name) {
            return self.mention(span, Referent::Unknown(known));
        }
        let is_transition = origin == Origin::Rule && self.state(&name).is_some();
        if is_transition {
            return;
        }
        if name.len() > LONGEST_NAME {
            let message = format!("an unknown's name can have at most {LONGEST_NAME} bytes");
            self.damage(Damage::All);
            return self.diagnostics.push(Diagnostic::error(Code::TooLarge, message).at(span, ""));
        }
        self.conventions.defines_languages |= matches!(&statement.kind, StatementKind::Equation(sides)
            if matches!(self.document.items(sides[0]), [(Expr::Run, at), _] if self.document.slice(*at) == "L"));
        self.diagnostics.extend(doubts::keyword_as_name(&name, span, &self.scope.machine));
        let unknown = self.model.add_unknown(name.clone(), origin, span);
        self.names.add(&name, Meaning::Unknown(unknown));
        self.scope.unknowns.push(unknown);
        self.mention(span, Referent::Unknown(unknown));
    }
}
