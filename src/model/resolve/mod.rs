//! From documents to a scope of the model.
//!
//! Definitions may come in any order, so the work goes in passes: the alphabet, the automaton, the left-hand sides,
//! and only then the expressions, whose runs of letters are cut at the names now known.

mod cells;
mod conventions;
mod cut;
mod declarations;
mod derived;
mod doubts;
mod expression;
mod machine;
mod runs;
mod stages;
mod statements;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Damage, Mention};
use super::{Model, NodeId, Operand, Referent, Scope, ScopeId, UnknownId};
use crate::diagnostic::{Diagnostic, Diagnostics, FileId, Range, Span};
use crate::expr::CharSet;
use crate::id::Index;
use crate::syntax::ast::{Broken, Document, Statement, StatementKind};
use conventions::Conventions;
use cut::Names;
use doubts::Doubts;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    File,
    /// What was typed at the prompt before, or an imported file. Its queries and claims get no answers.
    Earlier,
    /// What was just typed at the prompt, where a bare expression is only a query.
    Prompt,
    /// The expression of `--for`, which may use no name that the file lacks.
    Asked,
    /// The expression that was last asked about at the prompt, for a query that names none.
    Topic,
}

/// A document, and what each of its imports names. An import that failed names nothing.
pub struct Part<'a> {
    pub document: &'a Document,
    pub role: Role,
    pub imports: Vec<Option<Operand>>,
}

/// What an expression is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Context {
    Label,
    Definition,
    /// A claim or a query.
    Question,
    Check,
    Asked,
}

/// What `alphabet` statements declare.
#[derive(Default)]
struct Declared {
    chars: CharSet,
    long_names: BTreeSet<String>,
}

struct Resolver<'a> {
    model: &'a mut Model,
    diagnostics: &'a mut Diagnostics,
    id: ScopeId,
    scope: Scope,
    /// The document in hand.
    document: &'a Document,
    /// The files of the parts, in the order that counts for which state is named first.
    files: Vec<FileId>,
    names: Names,
    declared: Option<Declared>,
    /// The characters that labels or `alphabet` show to be symbols, and the longer names that labels do.
    symbols: FxHashSet<char>,
    named_in_labels: FxHashSet<String>,
    conventions: Conventions,
    doubts: Doubts,
    /// The automaton's states, by name.
    states: Index<u32>,
    latest_states: [u32; 2],
    /// The node that gathers the automaton's labels.
    labels: NodeId,
    /// The unknowns made so far for states and cells.
    derived: FxHashMap<String, UnknownId>,
    /// With no automaton, how many states the cells that are given for k = 0 are about, and those cells.
    given_states: u32,
    given_cells: FxHashSet<[u32; 2]>,
    /// The right sides that define each unknown: one equation's, or those of its rules.
    bodies: FxHashMap<UnknownId, Vec<NodeId>>,
    /// The unknowns that `start` names, and those that `final` does.
    start_unknowns: Vec<Operand>,
    final_unknowns: Vec<Operand>,
    last_bare: Option<Operand>,
    /// Whether `εa` and `(a*)*` stay as they are in the expression in hand.
    keeps_form: bool,
}

impl Model {
    /// Resolves `parts`, of which there must be one or more, as one scope.
    pub fn resolve(&mut self, parts: &[Part], diagnostics: &mut Diagnostics) -> ScopeId {
        self.has_pattern |= parts.iter().any(|part| part.document.has_pattern);
        let id = ScopeId::new(self.scopes.len());
        let mut resolver = Resolver {
            model: self,
            diagnostics,
            id,
            scope: Scope::default(),
            document: parts[0].document,
            files: parts.iter().map(|part| part.document.file).collect(),
            names: Names::default(),
            declared: None,
            symbols: FxHashSet::default(),
            named_in_labels: FxHashSet::default(),
            conventions: Conventions::default(),
            doubts: Doubts::default(),
            states: Index::default(),
            latest_states: [0; 2],
            labels: NodeId::EMPTY,
            derived: FxHashMap::default(),
            given_states: 0,
            given_cells: FxHashSet::default(),
            bodies: FxHashMap::default(),
            start_unknowns: Vec::new(),
            final_unknowns: Vec::new(),
            last_bare: None,
            keeps_form: false,
        };
        resolver.run(parts);
        let scope = resolver.scope;
        self.scopes.push(scope);
        id
    }
}

impl<'a> Resolver<'a> {
    fn run(&mut self, parts: &[Part<'a>]) {
        self.each_statement(parts, |resolver, statement, _| match statement.kind {
            StatementKind::Alphabet(items) => resolver.declare_alphabet(items),
            StatementKind::Broken(Broken::Foundation) => resolver.damage(Damage::All),
            StatementKind::Broken(Broken::Other) => resolver.damage(Damage::Outline),
            StatementKind::Broken(_) => resolver.damage(Damage::Symbols),
            _ => {}
        });
        self.read_machine(parts);
        self.scope.is_our_language = parts[0].document.is_our_language;
        self.scope.assumes_start = parts.iter().any(|part| part.document.assumes_start);
        for part in parts {
            self.declare_imports(part);
        }
        self.each_statement(parts, |resolver, statement, _| resolver.declare_unknown(statement));
        self.read_marks(parts);
        self.number_states(parts);
        self.survey(parts);
        self.each_statement(parts, Resolver::statement);
        for unknown in &self.scope.unknowns {
            let bodies = self.bodies.remove(unknown).unwrap_or_default();
            self.model.unknowns[unknown.index()].definition = self.model.union(&bodies);
        }
        self.choose_main();
        let doubts = std::mem::take(&mut self.doubts);
        (self.scope.missing, self.scope.glued) =
            doubts.voice(&self.names, self.declared.is_some(), &self.scope.machine, self.diagnostics);
    }

    fn each_statement(&mut self, parts: &[Part<'a>], mut visit: impl FnMut(&mut Self, &'a Statement, Role)) {
        for part in parts {
            self.document = part.document;
            for statement in &part.document.statements {
                visit(self, statement, part.role);
            }
        }
    }

    fn span(&self, at: Range) -> Span {
        self.document.span(at)
    }

    fn damage(&mut self, damage: Damage) {
        self.scope.damage = self.scope.damage.max(damage);
    }

    /// Reports a statement that cannot be read, and that may have been meant to change the scope's outline.
    fn refuse(&mut self, error: Diagnostic) {
        self.damage(Damage::Outline);
        self.diagnostics.push(error);
    }

    fn mention(&mut self, span: Span, referent: Referent) {
        if self.model.keeps_mentions {
            self.scope.mentions.push(Mention { span, referent });
        }
    }
}
