//! The scope's automaton: its states and transitions, and the languages of its states and of Kleene's cells.

use rustc_hash::FxHashMap;

use super::cut::Meaning;
use super::{Part, Place, Resolver};
use crate::diagnostic::{Code, Diagnostic, FileId, Span, quote};
use crate::eval::model::{MachineState, Node, NodeId, Operand, Origin, Route, UnknownId};
use crate::expr::spelling;
use crate::id::Key;
use crate::syntax::ast::{Expr, Marks, Name, StatementKind, Tree};

/// A slip is followed through the states' own equations only in automata of up to this many states.
const WORKED_BY_HAND: usize = 200;

fn place(files: &[FileId], span: Span) -> (Option<usize>, u32) {
    (files.iter().position(|&file| file == span.file), span.range.start)
}

impl<'a> Resolver<'a> {
    pub(super) fn state(&self, name: &str) -> Option<u32> {
        self.states.find(Key::of(name), |state| *self.scope.machine.states[state as usize].name == *name)
    }

    /// The state with this name, which is added if it is new.
    fn name_state(&mut self, name: Name, marks: Marks) -> u32 {
        let text = self.document.name(name);
        // Files mostly name a state just named, or the one after it, and looking there first spares the table.
        let is_it = |&state: &u32| self.scope.machine.states.get(state as usize).is_some_and(|own| *own.name == *text);
        let near = self.latest_states.into_iter().flat_map(|state| [state, state + 1]).find(is_it);
        let state = near.or_else(|| self.state(&text)).unwrap_or_else(|| {
            let (span, state) = (self.span(name.at), self.scope.machine.states.len() as u32);
            self.states.insert(Key::of(&*text), state);
            self.scope.machine.states.push(MachineState { name: text.into(), span, marks });
            state
        });
        self.latest_states = [state, self.latest_states[0]];
        if marks.start || marks.accepting {
            let own = &mut self.scope.machine.states[state as usize].marks;
            *own = Marks { start: own.start || marks.start, accepting: own.accepting || marks.accepting };
        }
        state
    }

    /// Reads the `state` statements and the transitions.
    pub(super) fn read_machine(&mut self, parts: &[Part<'a>]) {
        // Most labels are one of a few runs, which are resolved once each.
        let mut known: FxHashMap<&str, NodeId> = FxHashMap::default();
        let mut labels = Vec::new();
        self.each_statement(parts, |resolver, statement, _| match statement.kind {
            StatementKind::State(name, marks) => _ = resolver.name_state(name, marks),
            StatementKind::Transition { from, label, to } => {
                let document = resolver.document;
                let run = if let [(Expr::Run, at)] = document.items(label) { Some(document.slice(*at)) } else { None };
                let node = run.and_then(|run| known.get(run).copied()).unwrap_or_else(|| {
                    let errors = resolver.diagnostics.error_count();
                    let node = resolver.expression(label, Place::Label).node;
                    known.extend(run.filter(|_| errors == resolver.diagnostics.error_count()).map(|run| (run, node)));
                    labels.push(node);
                    node
                });
                let [from, to] = [from, to].map(|name| resolver.name_state(name, Marks::default()));
                resolver.scope.machine.transitions.push((from, node, to));
            }
            _ => {}
        });
        labels.sort_unstable();
        labels.dedup();
        self.labels = self.model.add(Node::Union, &labels);
    }

    /// Reads `start` and `final`, which name a state or an unknown, and so finishes the automaton.
    pub(super) fn read_marks(&mut self, parts: &[Part<'a>]) {
        let machine = &self.scope.machine;
        // `state q2 final` beside nothing but equations for q1 and q2 is about those.
        if machine.transitions.is_empty()
            && machine.states.iter().all(|state| self.names.unknown(&state.name).is_some())
        {
            self.scope.machine.states.clear();
            self.states = Default::default();
        }
        let has_states = !self.scope.machine.states.is_empty() || self.scope.unknowns.is_empty();
        self.each_statement(parts, |resolver, statement, _| {
            let (name, marks) = match statement.kind {
                StatementKind::Mark(name, marks) => (name, marks),
                StatementKind::State(name, marks) if !has_states => (name, marks),
                _ => return,
            };
            let (text, span) = (resolver.document.name(name), resolver.span(name.at));
            match resolver.names.unknown(&text).filter(|_| resolver.state(&text).is_none()) {
                Some(unknown) => {
                    resolver.marked.push((Operand { node: resolver.model.unknown(unknown).itself.node, span }, marks))
                }
                None if has_states => {
                    let state = resolver.name_state(name, marks) as usize;
                    let first_named = &mut resolver.scope.machine.states[state].span;
                    *first_named = std::cmp::min_by_key(span, *first_named, |&span| place(&resolver.files, span));
                }
                None => {
                    let error = Diagnostic::error(
                        Code::UnknownName,
                        format!("there is no state or unknown called {}", quote(&text)),
                    )
                    .at(span, "");
                    let has_rules = resolver
                        .scope
                        .unknowns
                        .first()
                        .is_some_and(|&first| resolver.model.unknown(first).origin == Origin::Rule);
                    let error = match has_rules {
                        true => {
                            error.help("an arrow with no label is a grammar rule; a transition is written `q0 -a-> q1`")
                        }
                        false => error.suggest(
                            &text,
                            resolver.diagnostics.candidates(resolver.names.all()),
                            "give it an equation",
                        ),
                    };
                    resolver.diagnostics.push(error);
                }
            }
        });
        self.order_states();
        if let Some(span) = self.scope.machine.states.first().map(|first| first.span) {
            self.scope.accepted =
                Some(Operand { node: self.model.add(Node::Paths(self.id, Route::Accepted), &[self.labels]), span });
        }
    }

    /// Numbers the states in the order first named, which `start` and `final` count towards.
    fn order_states(&mut self) {
        let machine = &mut self.scope.machine;
        let place = |state: &MachineState| place(&self.files, state.span);
        if machine.states.is_sorted_by_key(place) {
            return;
        }
        let mut order: Vec<usize> = (0..machine.states.len()).collect();
        order.sort_by_key(|&state| place(&machine.states[state]));
        let mut numbers = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&old, new)| numbers[old] = new);
        machine.states.sort_by_key(place);
        let ends = machine.transitions.iter_mut().flat_map(|(from, _, to)| [from, to]);
        ends.chain(self.states.ids_mut()).for_each(|state| *state = numbers[*state as usize]);
    }

    /// Makes the states' names known to expressions, except those that are spelled like a word of symbols.
    pub(super) fn publish_states(&mut self) {
        for (state, own) in (0..).zip(&self.scope.machine.states) {
            if !own.name.chars().all(|c| self.symbols.contains(&c)) {
                self.names.add(&own.name, Meaning::State(state));
            }
        }
    }

    fn derived(&mut self, name: String, route: Route, span: Span) -> UnknownId {
        *self.derived.entry(name).or_insert_with_key(|name| {
            let unknown = self.model.add_unknown(name.clone(), Origin::Automaton, span);
            self.model.unknowns[unknown.index()].definition =
                self.model.add(Node::Paths(self.id, route), &[self.labels]);
            unknown
        })
    }

    /// A node for the language accepted from `state`.
    pub(super) fn state_language(&mut self, state: u32, span: Span) -> NodeId {
        let name = spelling::language(&self.scope.machine.states[state as usize].name);
        let unknown = self.derived(name, Route::From(state), span);
        self.model.add(Node::Unknown(unknown, span), &[])
    }

    pub(super) fn cell(&mut self, [i, j, k]: [u32; 3], span: Span) -> NodeId {
        let count = self.scope.machine.states.len() as u32;
        let name = spelling::cell([i, j, k].map(|index| index as usize));
        if !(1..=count).contains(&i) || !(1..=count).contains(&j) || k > count {
            let help = match count {
                0 => "a cell of Kleene's table needs an automaton".to_owned(),
                _ => format!(
                    "the states are numbered from 1 to {count} in the order first named, and k runs from 0 to {count}"
                ),
            };
            self.diagnostics.push(
                Diagnostic::error(Code::UnknownName, format!("there is no cell `{name}`")).at(span, "").help(help),
            );
            return NodeId::EMPTY;
        }
        let unknown = self.derived(name, Route::Cell { from: i - 1, to: j - 1, through: k }, span);
        self.model.add(Node::Unknown(unknown, span), &[])
    }

    /// The state's language or the cell on the left of a claim. It gets its recurrence, by which a slip in one such
    /// line can be followed into the next.
    pub(super) fn worked_out(&mut self, left: Tree) -> Option<UnknownId> {
        let Operand { node, span } = self.expression(left, Place::Question);
        let head = self.model.as_unknown(node)?;
        match self.model.node(self.model.unknown(head).definition) {
            _ if self.model.unknown(head).recurrence.is_some() => {}
            Node::Paths(_, Route::Cell { from, to, through: k @ 1.. }) => {
                let [direct, into, around, onward] = [(from + 1, to + 1), (from + 1, k), (k, k), (k, to + 1)]
                    .map(|(i, j)| self.cell([i, j, k - 1], span));
                let star = self.model.star(around);
                let detour = self.model.concat(&[into, star, onward]);
                self.model.unknowns[head.index()].recurrence = Some(self.model.union(&[direct, detour]));
            }
            // After Kleene's last table, a state's language is read off its cells.
            Node::Paths(_, Route::From(state)) if self.derived.keys().any(|name| name.starts_with("R[")) => {
                let (count, finals) =
                    (self.scope.machine.states.len() as u32, self.scope.machine.finals().collect::<Vec<_>>());
                let cells: Vec<NodeId> =
                    finals.into_iter().map(|last| self.cell([state + 1, last as u32 + 1, count], span)).collect();
                self.model.unknowns[head.index()].recurrence = Some(self.model.union(&cells));
            }
            Node::Paths(_, Route::From(_)) if self.scope.machine.states.len() <= WORKED_BY_HAND => {
                self.add_state_equations(span)
            }
            _ => {}
        }
        Some(head)
    }

    fn add_state_equations(&mut self, span: Span) {
        let machine = self.scope.machine.clone();
        for (state, own) in (0..).zip(&machine.states) {
            let mut terms = Vec::from_iter(own.marks.accepting.then_some(NodeId::EPSILON));
            for &(_, label, to) in machine.transitions.iter().filter(|transition| transition.0 == state) {
                let onward = self.state_language(to, span);
                terms.push(self.model.concat(&[label, onward]));
            }
            let node = self.state_language(state, span);
            if let Some(unknown) = self.model.as_unknown(node) {
                self.model.unknowns[unknown.index()].recurrence = Some(self.model.union(&terms));
            }
        }
    }
}
