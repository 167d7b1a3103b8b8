//! Warnings about a program that has no errors: what it says is probably not what was meant.

use super::Program;
use super::model::{Machine, Node, NodeId, Origin, Scope, ScopeId, UnknownId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, clip, quote};
use crate::digraph::{Digraph, Rows};
use crate::expr::spelling;
use crate::solve::Direction;

impl Program {
    pub(super) fn lint(&self, diagnostics: &mut Diagnostics) {
        let has_loops = self.structure.shapes.iter().any(|shape| shape.is_recursive);
        let facts =
            has_loops.then(|| (self.least(|node| matches!(node, Node::Repeat { least: 0, .. })), self.least(|_| true)));
        for (id, scope) in self.model.scopes.iter().enumerate() {
            lint_machine(&scope.machine, diagnostics);
            self.lint_alphabet(ScopeId::new(id), diagnostics);
            if scope.unknowns.iter().all(|&unknown| {
                !self.structure.shape(unknown).breaks_left || self.structure.shape(unknown).breaks_right
            }) {
                scope.glued.iter().for_each(|warning| diagnostics.push(warning.clone()));
            }
            if let Some((nullable, inhabited)) = &facts {
                self.lint_free_loops(scope, nullable, diagnostics);
                self.lint_no_way_out(scope, inhabited, diagnostics);
            }
        }
    }

    /// The least set of nodes that has those for which `is_given` holds, apart from unions, concatenations and
    /// unknowns, and that is closed under those three. This finds the nodes that hold ε, or that hold any word.
    fn least(&self, is_given: impl Fn(Node) -> bool) -> Vec<bool> {
        let model = &self.model;
        let inputs = |node: NodeId| match model.node(node) {
            Node::Unknown(unknown, _) => std::slice::from_ref(&self.structure.definitions[unknown.index()]),
            Node::Union | Node::Concat | Node::Repeat { least: 1.., .. } => model.children(node),
            _ => &[],
        };
        let users = Rows::new(
            model.nodes().len(),
            model.nodes().flat_map(|node| inputs(node).iter().map(move |input| (input.index(), node))),
        );
        let needs = |node: NodeId| match model.node(node) {
            Node::Concat => inputs(node).len(),
            Node::Union | Node::Unknown(..) | Node::Repeat { least: 1.., .. } => 1,
            other => usize::from(!is_given(other)),
        };
        let mut wanting: Vec<usize> = model.nodes().map(needs).collect();
        let mut pending: Vec<NodeId> = model.nodes().filter(|node| wanting[node.index()] == 0).collect();
        while let Some(node) = pending.pop() {
            for &user in users.row(node.index()) {
                pending.extend((wanting[user.index()] == 1).then_some(user));
                wanting[user.index()] = wanting[user.index()].saturating_sub(1);
            }
        }
        wanting.into_iter().map(|count| count == 0).collect()
    }

    /// Warns of a loop of equations that can be gone round without reading a symbol.
    fn lint_free_loops(&self, scope: &Scope, nullable: &[bool], diagnostics: &mut Diagnostics) {
        let model = &self.model;
        let mut free = Vec::new();
        for &owner in scope.unknowns.iter().filter(|&&unknown| model.unknown(unknown).origin == Origin::Equation) {
            let mut pending = vec![self.structure.definition(owner)];
            while let Some(node) = pending.pop() {
                let (recurring, others): (Vec<NodeId>, Vec<NodeId>) =
                    model.children(node).iter().rev().partition(|child| self.structure.recurs[child.index()]);
                match model.node(node) {
                    Node::Unknown(unknown, span) => free.push((owner.index(), unknown.index(), span)),
                    Node::Concat if !others.iter().all(|other| nullable[other.index()]) => {}
                    _ => pending.extend(recurring),
                }
            }
        }
        let components = Digraph::of(model.unknowns.len(), free.iter().map(|arc| (arc.0, arc.1))).components();
        let mut warned = rustc_hash::FxHashSet::default();
        for &(owner, _, span) in
            free.iter().filter(|arc| components[arc.0] == components[arc.1] && warned.insert(components[arc.0]))
        {
            let message = format!(
                "{} leads back to itself with ε for a coefficient, so there are many solutions",
                quote(&model.unknowns[owner].name)
            );
            let help = "the answer is the least one: X = AX + B with ε in A is solved by A*(B+C) for any C";
            diagnostics.push(
                Diagnostic::warning(Code::ManySolutions, message)
                    .at(span, "reached without reading a symbol")
                    .help(help),
            );
        }
    }

    fn lint_no_way_out(&self, scope: &Scope, inhabited: &[bool], diagnostics: &mut Diagnostics) {
        let is_empty = |&&unknown: &&UnknownId| !inhabited[self.structure.definition(unknown).index()];
        let main_is_empty = scope.accepted.is_none() && scope.main.is_some_and(|main| !inhabited[main.node.index()]);
        let stuck = scope.unknowns.iter().filter(is_empty).find(|&&unknown| self.structure.shape(unknown).is_recursive);
        if let Some(&unknown) =
            stuck.filter(|_| main_is_empty || scope.unknowns.iter().all(|unknown| is_empty(&unknown)))
        {
            let role = if self.structure.shape(unknown).direction == Some(Direction::Left) {
                "the start state"
            } else {
                "each final state"
            };
            let unknown = self.model.unknown(unknown);
            let warning = Diagnostic::warning(
                Code::NoWayOut,
                format!(
                    "{} solves to ∅, since each of its terms leads on to an unknown for ever",
                    quote(&unknown.name)
                ),
            );
            diagnostics.push(
                warning
                    .at(unknown.itself.span, "no word ever ends")
                    .help(format!("is an ε missing? The equation of {role} needs `+ ε`")),
            );
        }
    }

    fn lint_alphabet(&self, id: ScopeId, diagnostics: &mut Diagnostics) {
        let scope = self.model.scope(id);
        let is_lone = self.model.scopes.len() == 1
            && scope.accepted.is_none()
            && !self.structure.shapes.iter().any(|shape| shape.is_recursive);
        if let Some(span) =
            scope.leans_on_alphabet.filter(|_| is_lone && scope.declared.is_none() && !self.model.has_pattern)
        {
            let symbols: Vec<String> = self
                .letters
                .of(Node::Any(id))
                .iter()
                .map(|&symbol| spelling::symbol(&self.alphabet().entry(symbol).text()))
                .collect();
            let warning = Diagnostic::warning(
                Code::AssumedAlphabet,
                format!("no alphabet is declared, so it is taken to be {{{}}}", clip(&symbols.join(", "))),
            );
            diagnostics
                .push(warning.at(span, "this depends on the alphabet").help("declare it, as in `alphabet a, b`"));
        }
    }

    /// A warning for when the main language is asked for, and it is probably not the one that was meant.
    pub fn main_doubt(&self, scope: ScopeId) -> Option<Diagnostic> {
        let scope = self.model.scope(scope);
        let loops = |direction| {
            let shapes = scope.unknowns.iter().map(|&unknown| self.structure.shape(unknown));
            shapes
                .filter(|shape| shape.is_recursive && !shape.is_two_sided)
                .any(|shape| shape.direction == Some(direction))
        };
        let first = self.model.unknown(*scope.unknowns.first()?);
        let (left, right) = (loops(Direction::Left), loops(Direction::Right));
        if scope.main_by_default && left && !right && scope.unknowns.len() > 1 && first.origin == Origin::Equation {
            let warning = Diagnostic::warning(
                Code::AssumedAnswer,
                format!("the answer is for the first unknown, {}", quote(&first.name)),
            );
            let help = "in a left-linear system the language is that of the final states: name them with `final`, or use `--for`";
            return Some(warning.at(first.itself.span, "").help(help));
        }
        let warning = Diagnostic::warning(
            Code::AssumedAnswer,
            "`final` adds no ε to an equation: it only picks the unknowns of a left-linear system's answer",
        );
        let span = scope.final_mark.filter(|_| right && !left && scope.accepted.is_none())?;
        Some(
            warning
                .at(span, "")
                .help("in a right-linear system, give each final state `+ ε`, and pick the answer with `start`"),
        )
    }
}

fn lint_machine(machine: &Machine, diagnostics: &mut Diagnostics) {
    let starts = machine.starts();
    let Some(start) = starts.first().map(|&start| &machine.states[start]) else { return };
    if machine.finals().next().is_none() {
        let warning =
            Diagnostic::warning(Code::NoFinalState, "this automaton has no final state, so it accepts nothing");
        diagnostics.push(
            warning
                .at(machine.states[0].span, "")
                .help("mark one: `final q1` here, a double circle in a drawing, or `*` in a table"),
        );
    }
    let arcs = machine.transitions.iter().map(|&(from, _, to)| (from as usize, to as usize));
    let reached = Digraph::of(machine.states.len(), arcs).reachable(starts.iter().copied());
    for (state, _) in machine.states.iter().zip(&reached).filter(|(_, reached)| !**reached) {
        if diagnostics.has_enough_warnings() {
            break;
        }
        let warning = Diagnostic::warning(Code::Unreachable, format!("state {} cannot be reached", quote(&state.name)))
            .at(state.span, "");
        let warning = if start.marks.start {
            warning
        } else {
            warning.at(start.span, "the start, since it is the first state named")
        };
        let others =
            machine.states.iter().zip(&reached).filter(|(_, reached)| **reached).map(|(other, _)| &*other.name);
        // Numbered states are all one slip apart, so only a longer name suggests another.
        let others = others.filter(|other| {
            other.len() > 3 && !other.ends_with(|c: char| c.is_ascii_digit()) || other.eq_ignore_ascii_case(&state.name)
        });
        diagnostics.push(warning.suggest(
            &state.name,
            others,
            "add a transition to it, or mark the right state as the start",
        ));
    }
}
