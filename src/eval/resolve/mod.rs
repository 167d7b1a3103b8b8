//! From documents to a scope of the model.
//!
//! Definitions may come in any order, so the work goes in passes: the alphabet, the left-hand sides, the automaton,
//! and only then the expressions, whose runs of letters are cut at the names now known.

mod cut;
mod doubts;
mod expression;
mod machine;
mod runs;

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Claim, Model, Node, NodeId, Operand, Origin, Question, Scope, ScopeId, UnknownId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Span, quote};
use crate::expr::{CharSet, Entry, spelling};
use crate::syntax::TRANSITION_HELP;
use crate::syntax::ast::{Document, Expr, Marks, Name, Query, Statement, StatementKind, Tree};
use cut::{Meaning, Names};
use doubts::Usage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    File,
    /// What was typed at the prompt before, or an imported file. Its queries and claims get no answers.
    Earlier,
    /// What was just typed at the prompt, where a bare expression is only a query.
    Prompt,
    /// The expression of `--for`, which may use no name that the file lacks.
    Asked,
}

/// A document, and what each of its imports names. An import that failed names nothing.
pub struct Part<'a> {
    pub document: &'a Document,
    pub role: Role,
    pub imports: Vec<Option<Operand>>,
}

/// Where an expression stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Label,
    Definition,
    /// A claim or a query.
    Question,
    Check,
    Asked,
}

struct Resolver<'a> {
    model: &'a mut Model,
    diagnostics: &'a mut Diagnostics,
    id: ScopeId,
    scope: Scope,
    /// The document in hand.
    document: &'a Document,
    /// The files of the parts, in the order that counts for which state is named first.
    files: Vec<crate::diagnostic::FileId>,
    names: Names,
    /// The symbols with one character that `alphabet` declares, if it is there, and those with longer names.
    declared: Option<(CharSet, std::collections::BTreeSet<String>)>,
    /// The characters that labels or `alphabet` show to be symbols.
    symbols: FxHashSet<char>,
    named_in_labels: FxHashSet<String>,
    usage: Usage,
    /// The automaton's states, by name.
    states: crate::id::Index<u32>,
    latest_states: [u32; 2],
    /// The node that gathers the automaton's labels.
    labels: NodeId,
    /// The unknowns made so far for states and cells.
    derived: FxHashMap<String, UnknownId>,
    /// The unknowns that `start` and `final` name.
    marked: Vec<(Operand, Marks)>,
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
            usage: Usage::default(),
            states: Default::default(),
            latest_states: [0; 2],
            labels: NodeId::EMPTY,
            derived: FxHashMap::default(),
            marked: Vec::new(),
        };
        resolver.run(parts);
        let scope = resolver.scope;
        self.scopes.push(scope);
        id
    }

    /// Puts a scope's unknowns in the order of `names`, with any others after them.
    pub fn order_unknowns(&mut self, scope: ScopeId, names: &[String]) {
        let (unknowns, scope) = (&self.unknowns, &mut self.scopes[scope.index()]);
        let places: FxHashMap<&String, usize> =
            names.iter().enumerate().rev().map(|(place, name)| (name, place)).collect();
        scope
            .unknowns
            .sort_by_key(|unknown| places.get(&unknowns[unknown.index()].name).copied().unwrap_or(usize::MAX));
        if scope.main_by_default {
            scope.main = scope.unknowns.first().map(|first| unknowns[first.index()].itself);
        }
    }
}

impl<'a> Resolver<'a> {
    fn each_statement(&mut self, parts: &[Part<'a>], mut visit: impl FnMut(&mut Self, &'a Statement, Role)) {
        for part in parts {
            self.document = part.document;
            part.document.statements.iter().for_each(|statement| visit(self, statement, part.role));
        }
    }

    fn run(&mut self, parts: &[Part<'a>]) {
        self.each_statement(parts, |resolver, statement, _| {
            if let StatementKind::Alphabet(items) = statement.kind {
                resolver.declare_alphabet(items);
            }
        });
        self.read_machine(parts);
        parts.iter().for_each(|part| self.declare_imports(part));
        self.each_statement(parts, |resolver, statement, _| resolver.declare_unknown(statement));
        self.read_marks(parts);
        self.survey(parts);
        let (mut bodies, mut bare) = (FxHashMap::<UnknownId, Vec<NodeId>>::default(), None);
        self.each_statement(parts, |resolver, statement, role| match &statement.kind {
            StatementKind::Equation(sides) => resolver.equation(sides, role, &mut bodies),
            StatementKind::Rule(name, body) => resolver.rule(*name, *body, &mut bodies),
            StatementKind::Query(query) => resolver.query(query, statement, role, &mut bare),
            _ => {}
        });
        for unknown in self.scope.unknowns.clone() {
            self.model.unknowns[unknown.index()].definition =
                self.model.union(bodies.get(&unknown).map_or(&[], Vec::as_slice));
        }
        self.voice_doubts();
        self.choose_main(bare);
    }

    fn span(&self, at: crate::diagnostic::Range) -> Span {
        self.document.span(at)
    }

    fn declare_alphabet(&mut self, items: Tree) {
        let document = self.document;
        let entries = document.items(items).iter().flat_map(|(expr, at)| match expr {
            Expr::Symbol(text) | Expr::Word(text) => vec![Entry::of(document.stored(*text))],
            Expr::Bracket => self.class_members(*at).into_iter().map(|c| Entry::Chars(CharSet::single(c))).collect(),
            Expr::Run => vec![Entry::of(&spelling::name_key(document.slice(*at)))],
            _ => Vec::new(),
        });
        let entries: Vec<Entry> = entries.collect();
        let (chars, named) = self.declared.get_or_insert_default();
        *chars = CharSet::union(entries.iter().filter_map(Entry::chars).chain([&*chars]));
        for entry in entries {
            self.symbols.extend(entry.only_char());
            if let Entry::Named(name) = &entry {
                named.insert(name.clone());
                self.names.add(name, Meaning::Symbol);
            }
            let node = self.model.atom(entry);
            if let Node::Atom(atom) = self.model.node(node) {
                self.scope.declared.get_or_insert_default().push(atom);
            }
        }
    }

    fn declare_imports(&mut self, part: &Part<'a>) {
        self.document = part.document;
        let names = part.document.statements.iter().filter_map(|statement| match statement.kind {
            StatementKind::Import { name, .. } => Some(name),
            _ => None,
        });
        for (name, language) in names.zip(&part.imports) {
            let (text, span) = (part.document.name(name), self.span(name.at));
            if let Some(earlier) = self.names.unknown(&text) {
                let error = Diagnostic::error(Code::BadImport, format!("{} names two imports", quote(&text)))
                    .at(span, "named again here");
                self.diagnostics.push(
                    error
                        .at(self.model.unknown(earlier).itself.span, "first named here")
                        .help("give each import its own name"),
                );
            }
            let unknown = self.model.add_unknown(text.to_string(), Origin::Import, span);
            self.model.unknowns[unknown.index()].definition = language.map_or(NodeId::EMPTY, |language| language.node);
            self.names.add(&text, Meaning::Unknown(unknown));
        }
    }

    /// The name that an equation with this left side defines, unless that is a state's language or a cell.
    fn defined_name(&self, left: Tree) -> Option<String> {
        match self.document.items(left) {
            [(Expr::Run, at)] => Some(spelling::name_key(self.document.slice(*at)).into_owned()),
            [(Expr::Run, at), (Expr::Argument(name), _)] => {
                let (run, name) = (self.document.slice(*at), self.document.name(*name));
                (run != "L" || self.state(&name).is_none()).then(|| format!("{run}({})", spelling::state(&name)))
            }
            _ => None,
        }
    }

    fn declare_unknown(&mut self, statement: &Statement) {
        let (name, at, origin) = match &statement.kind {
            StatementKind::Equation(sides) => (self.defined_name(sides[0]), sides[0].at, Origin::Equation),
            StatementKind::Rule(name, _) => (Some(self.document.name(*name).into_owned()), name.at, Origin::Rule),
            StatementKind::Broken(Some(name)) => {
                (Some(self.document.name(*name).into_owned()), name.at, Origin::Equation)
            }
            _ => return,
        };
        let is_transition = |name: &String| origin == Origin::Rule && self.state(name).is_some();
        if let Some(name) = name.filter(|name| self.names.unknown(name).is_none() && !is_transition(name)) {
            if name.len() > cut::LONGEST_NAME {
                let error = Diagnostic::error(
                    Code::TooLarge,
                    format!("an unknown's name can have at most {} bytes", cut::LONGEST_NAME),
                );
                return self.diagnostics.push(error.at(self.span(at), ""));
            }
            self.doubt_definition(&name, self.span(at));
            let unknown = self.model.add_unknown(name.clone(), origin, self.span(at));
            self.names.add(&name, Meaning::Unknown(unknown));
            self.scope.unknowns.push(unknown);
        }
    }

    /// The first equation for a name defines it by its first right side. All other sides are claims.
    fn equation(&mut self, sides: &[Tree], role: Role, bodies: &mut FxHashMap<UnknownId, Vec<NodeId>>) {
        let (mut claimed, named) =
            (&sides[1..], self.defined_name(sides[0]).and_then(|name| self.names.unknown(&name)));
        if let Some(unknown) = named
            .filter(|&unknown| self.model.unknown(unknown).origin == Origin::Equation && !bodies.contains_key(&unknown))
        {
            bodies.insert(unknown, vec![self.expression(sides[1], Place::Definition).node]);
            claimed = &sides[2..];
        }
        if role == Role::Earlier || claimed.is_empty() {
            return;
        }
        if let Some(head) = named.or_else(|| self.worked_out(sides[0])) {
            let sides = claimed.iter().map(|&side| self.expression(side, Place::Question)).collect();
            self.scope.claims.push(Claim { head, sides });
        }
    }

    fn rule(&mut self, name: Name, body: Tree, bodies: &mut FxHashMap<UnknownId, Vec<NodeId>>) {
        let (text, span) = (self.document.name(name), self.span(name.at.to(body.at)));
        let to_state = matches!(self.document.items(body), [(Expr::Run, at)] if matches!(self.names.meaning(&spelling::name_key(self.document.slice(*at))), Some(Meaning::State(_))));
        match self.names.unknown(&text).filter(|_| !to_state || text.starts_with(char::is_uppercase)) {
            Some(unknown) if self.model.unknown(unknown).origin == Origin::Rule => {
                let node = self.expression(body, Place::Definition).node;
                bodies.entry(unknown).or_default().push(node);
            }
            Some(unknown) => {
                let error = Diagnostic::error(
                    Code::BadStatement,
                    format!("{} is already defined, so a rule cannot add to it", quote(&text)),
                );
                let error = error.at(span, "a rule").at(self.model.unknown(unknown).itself.span, "defined here");
                self.diagnostics.push(error.help("use rules alone for one name, or one equation"));
            }
            None => {
                let error = Diagnostic::error(Code::BadTransition, "this transition has no label")
                    .at(span, "what does it read?");
                self.diagnostics.push(error.help(format!("{TRANSITION_HELP}, and an empty move `q0 -ε-> q1`")));
            }
        }
    }

    fn query(&mut self, query: &Query<Tree, Name>, statement: &Statement, role: Role, bare: &mut Option<Operand>) {
        let only_asks = self.scope.unknowns.is_empty() && self.scope.accepted.is_none();
        let mut operand = |tree: Tree, place| self.expression(tree, place);
        let question: Question = match (query, role) {
            (Query::Bare(tree), Role::Asked) => {
                self.scope.asked = Some(operand(*tree, Place::Asked));
                return;
            }
            (Query::Bare(tree), _) => {
                if self.refuse_bare_words(*tree) {
                    return;
                }
                let expression = self.expression(*tree, Place::Question);
                *bare = if role == Role::Prompt { *bare } else { Some(expression) };
                Query::Bare(expression)
            }
            (Query::Show(_, Some(tree)) | Query::Steps { of: Some(tree), .. }, Role::Earlier) if only_asks => {
                self.scope.last_asked = Some(operand(*tree, Place::Question));
                return;
            }
            (_, Role::Earlier) => return,
            (Query::Show(view, of), _) => Query::Show(*view, of.map(|tree| operand(tree, Place::Question))),
            (Query::Run(word), _) => Query::Run(operand(*word, Place::Check)),
            (Query::Check(first, links), _) => Query::Check(
                operand(*first, Place::Check),
                links.iter().map(|&(relation, tree)| (relation, operand(tree, Place::Check))).collect(),
            ),
            (Query::Steps { of, method, order }, _) => {
                let of = of.map(|tree| operand(tree, Place::Question));
                Query::Steps {
                    of,
                    method: *method,
                    order: order
                        .iter()
                        .map(|&name| (self.document.name(name).into_owned(), self.span(name.at)))
                        .collect(),
                }
            }
        };
        if let Query::Show(_, Some(of)) | Query::Steps { of: Some(of), .. } = question {
            self.scope.last_asked = Some(of);
        }
        if role != Role::Earlier {
            self.scope.questions.push((question, self.span(statement.extent)));
        }
    }

    fn choose_main(&mut self, bare: Option<Operand>) {
        let marked = |wanted: fn(Marks) -> bool| {
            self.marked.iter().filter(|mark| wanted(mark.1)).map(|mark| mark.0).collect::<Vec<_>>()
        };
        let (starts, finals) = (marked(|marks| marks.start), marked(|marks| marks.accepting));
        self.scope.final_mark = finals.first().map(|last| last.span);
        // In a left-linear system, `start` only says where words begin, and `final` picks the answer.
        let chosen =
            if starts.is_empty() || (!finals.is_empty() && self.usage.looks_left_linear()) { finals } else { starts };
        let nodes: Vec<NodeId> = chosen.iter().map(|operand| operand.node).collect();
        let by_marks = chosen.first().map(|first| Operand { node: self.model.union(&nodes), span: first.span });
        self.scope.main = bare.or(self.scope.accepted).or(by_marks);
        if self.scope.main.is_none() {
            self.scope.main = self.scope.unknowns.first().map(|&first| self.model.unknown(first).itself);
            self.scope.main_by_default = true;
        }
    }
}
