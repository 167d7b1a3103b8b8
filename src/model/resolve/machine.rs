//! The scope's automaton: its states, its transitions and its marks.

use rustc_hash::FxHashMap;

use super::cut::Meaning;
use super::{Context, Part, Resolver};
use crate::diagnostic::{Code, Diagnostic, FileId, Range, Span, quote};
use crate::id::{Index, Key};
use crate::model::machine::MachineState;
use crate::model::{Node, NodeId, Operand, Origin, Referent, Route, Transition};
use crate::syntax::ast::{Expr, Marks, Name, StatementKind, Tree};

/// Orders spans as they are read.
fn reading_order(files: &[FileId], span: Span) -> (Option<usize>, u32) {
    (files.iter().position(|&file| file == span.file), span.range.start)
}

impl<'a> Resolver<'a> {
    pub(super) fn state(&self, name: &str) -> Option<u32> {
        self.states.find(Key::of(name), |state| *self.scope.machine.states[state as usize].name == *name)
    }

    /// The state with this name, which is added if it is new.
    fn name_state(&mut self, name: Name, marks: Marks) -> u32 {
        let (text, span) = (self.document.name(name), self.span(name.at));
        // Files mostly name a state just named, or the one after it, and looking there first spares the table.
        // Neighbours' names differ at the end, so that is compared first.
        let is_same =
            |own: &MachineState| own.name.len() == text.len() && own.name.bytes().rev().eq(text.bytes().rev());
        let [last, earlier] = self.latest_states;
        let is_it = |&state: &u32| self.scope.machine.states.get(state as usize).is_some_and(is_same);
        let near = [last, last + 1, earlier, earlier + 1].into_iter().find(is_it);
        let state = match near.or_else(|| self.state(&text)) {
            Some(known) => known,
            None => {
                let new = self.scope.machine.states.len() as u32;
                self.states.insert(Key::of(&*text), new);
                self.scope.machine.states.push(MachineState { name: text.into(), span, marks });
                new
            }
        };
        self.latest_states = [state, self.latest_states[0]];
        self.scope.machine.states[state as usize].marks.add(marks);
        self.mention(span, Referent::State(state));
        state
    }

    /// Reads the `state` statements, and the transitions before the first `remove`.
    pub(super) fn read_machine(&mut self, parts: &[Part<'a>]) {
        let mut known = FxHashMap::default();
        let (mut labels, mut latest, mut is_eliminating) = (Vec::new(), None, false);
        self.each_statement(parts, |resolver, statement, _| match statement.kind {
            StatementKind::Remove(_) => is_eliminating = true,
            StatementKind::State(name, marks) => _ = resolver.name_state(name, marks),
            StatementKind::Transition { from, label, to } if !is_eliminating => {
                // In `p -a-> q, r` one label serves each target.
                let place = (resolver.document.file, label.exprs);
                let label = match latest {
                    Some((own, node)) if own == place => node,
                    _ => resolver.label(label, &mut known, &mut labels),
                };
                latest = Some((place, label));
                let [from, to] = [from, to].map(|name| resolver.name_state(name, Marks::default()));
                resolver.scope.machine.transitions.push(Transition { from, label, to });
            }
            _ => {}
        });
        labels.sort_unstable();
        labels.dedup();
        self.labels = self.model.add(Node::Union, &labels);
    }

    /// Most labels are one of a few runs, which are resolved once each. `all` gathers the nodes.
    fn label(&mut self, tree: Tree, known: &mut FxHashMap<&'a str, KnownLabel>, all: &mut Vec<NodeId>) -> NodeId {
        let document = self.document;
        let run = if let [(Expr::Run, at)] = document.items(tree) { Some(document.slice(*at)) } else { None };
        if let Some(label) = run.and_then(|run| known.get(run)) {
            for position in label.mentions.clone() {
                let mention = self.scope.mentions[position];
                let shift = |offset: u32| offset - label.start + tree.at.start;
                let at = Range { start: shift(mention.span.range.start), end: shift(mention.span.range.end) };
                self.mention(self.span(at), mention.referent);
            }
            return label.node;
        }
        let (errors, first_mention) = (self.diagnostics.error_count(), self.scope.mentions.len());
        let node = self.expression(tree, Context::Label).node;
        if let Some(run) = run
            && errors == self.diagnostics.error_count()
        {
            known.insert(
                run,
                KnownLabel { node, start: tree.at.start, mentions: first_mention..self.scope.mentions.len() },
            );
        }
        all.push(node);
        node
    }

    /// Reads `start` and `final`, which name a state or an unknown, and so finishes the automaton.
    pub(super) fn read_marks(&mut self, parts: &[Part<'a>]) {
        let machine = &self.scope.machine;
        // `state q2 final` beside nothing but equations for q1 and q2 is about those.
        if machine.transitions.is_empty()
            && machine.states.iter().all(|state| self.names.unknown(&state.name).is_some())
        {
            self.scope.machine.states.clear();
            self.scope.mentions.retain(|mention| !matches!(mention.referent, Referent::State(_)));
            self.states = Index::default();
        }
        let may_add_states = !self.scope.machine.states.is_empty() || self.scope.unknowns.is_empty();
        self.each_statement(parts, |resolver, statement, _| match statement.kind {
            StatementKind::Mark(name, marks) => resolver.mark(name, marks, may_add_states),
            StatementKind::State(name, marks) if !may_add_states => resolver.mark(name, marks, false),
            _ => {}
        });
        self.order_states();
        if let Some(first) = self.scope.machine.states.first() {
            let node = self.model.add(Node::Paths(self.id, Route::Accepted), &[self.labels]);
            self.scope.accepted = Some(Operand { node, span: first.span });
        }
        if self.model.keeps_mentions {
            for state in 0..self.scope.machine.states.len() as u32 {
                self.scope
                    .state_languages
                    .push(self.model.add(Node::Paths(self.id, Route::From(state)), &[self.labels]));
            }
        }
    }

    fn mark(&mut self, name: Name, marks: Marks, may_add_states: bool) {
        let (text, span) = (self.document.name(name), self.span(name.at));
        if let Some(unknown) = self.names.unknown(&text)
            && self.state(&text).is_none()
        {
            let operand = Operand { node: self.model.unknown(unknown).itself.node, span };
            self.start_unknowns.extend(marks.start.then_some(operand));
            self.final_unknowns.extend(marks.accepting.then_some(operand));
            self.mention(span, Referent::Unknown(unknown));
        } else if may_add_states {
            let state = self.name_state(name, marks) as usize;
            let first_named = &mut self.scope.machine.states[state].span;
            if reading_order(&self.files, span) < reading_order(&self.files, *first_named) {
                *first_named = span;
            }
        } else {
            let message = format!("there is no state or unknown called {}", quote(&text));
            let error = Diagnostic::error(Code::UnknownName, message).at(span, "");
            let first = self.scope.unknowns.first().map(|&first| self.model.unknown(first));
            self.refuse(if first.is_some_and(|first| first.origin == Origin::Rule) {
                error.help("an arrow with no label is a grammar rule; a transition is written `q0 -a-> q1`")
            } else {
                error.correct(span, &text, self.diagnostics.candidates(self.names.all()), "give it an equation")
            });
        }
    }

    /// Numbers the states in the order first named, which `start` and `final` count towards.
    fn order_states(&mut self) {
        let machine = &mut self.scope.machine;
        let rank = |state: &MachineState| reading_order(&self.files, state.span);
        if machine.states.is_sorted_by_key(rank) {
            return;
        }
        let mut order: Vec<usize> = (0..machine.states.len()).collect();
        order.sort_by_key(|&state| rank(&machine.states[state]));
        let mut numbers = vec![0; order.len()];
        for (new, &old) in order.iter().enumerate() {
            numbers[old] = new as u32;
        }
        machine.states.sort_by_key(rank);
        let ends = machine.transitions.iter_mut().flat_map(|Transition { from, to, .. }| [from, to]);
        for state in ends.chain(self.states.ids_mut()) {
            *state = numbers[*state as usize];
        }
        for mention in &mut self.scope.mentions {
            if let Referent::State(state) = &mut mention.referent {
                *state = numbers[*state as usize];
            }
        }
    }

    /// Makes the states' names known to expressions, except those that are spelled like a word of symbols.
    pub(super) fn publish_states(&mut self) {
        for (state, own) in (0..).zip(&self.scope.machine.states) {
            if !own.name.chars().all(|c| self.symbols.contains(&c)) {
                self.names.add(&own.name, Meaning::State(state));
            }
        }
    }
}

/// A label that has been resolved: its node, where it stood, and its stretch of the scope's mentions.
struct KnownLabel {
    node: NodeId,
    start: u32,
    mentions: std::ops::Range<usize>,
}
