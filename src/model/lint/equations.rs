//! Warnings about a system of equations.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic, Diagnostics, Span, quote};
use crate::digraph::{Digraph, Rows};
use crate::model::{Node, NodeId, Origin, Program, Scope, UnknownId};
use crate::solve::Direction;

pub fn lint(program: &Program, diagnostics: &mut Diagnostics) {
    let structure = &program.structure;
    for scope in &program.model.scopes {
        let is_only_right_linear = |&unknown: &UnknownId| {
            let shape = structure.shape(unknown);
            shape.breaks_left && !shape.breaks_right
        };
        if !scope.unknowns.iter().any(is_only_right_linear) {
            diagnostics.extend(scope.glued.iter().cloned());
        }
    }
    if !structure.shapes.iter().any(|shape| shape.is_recursive) {
        return;
    }
    let nullable = least_closed_set(program, |node| matches!(node, Node::Repeat { least: 0, .. }));
    let inhabited = least_closed_set(program, |_| true);
    for scope in &program.model.scopes {
        warn_of_free_loops(program, scope, &nullable, diagnostics);
        diagnostics.extend(no_way_out(program, scope, &inhabited));
    }
}

/// The least set of nodes that has those for which `is_given` holds, apart from unions, concatenations and unknowns,
/// and that is closed under those three. This finds the nodes that hold ε, or that hold any word.
fn least_closed_set(program: &Program, is_given: impl Fn(Node) -> bool) -> Vec<bool> {
    let model = &program.model;
    let inputs = |node: NodeId| match model.node(node) {
        Node::Unknown(unknown, _) => std::slice::from_ref(&program.structure.definitions[unknown.index()]),
        Node::Union | Node::Concat | Node::Repeat { least: 1.., .. } => model.children(node),
        _ => &[],
    };
    let uses = model.nodes().flat_map(|node| inputs(node).iter().map(move |input| (input.index(), node)));
    let users = Rows::new(model.nodes().len(), uses);
    let needs = |node: NodeId| match model.node(node) {
        Node::Concat => inputs(node).len(),
        Node::Union | Node::Unknown(..) | Node::Repeat { least: 1.., .. } => 1,
        other => usize::from(!is_given(other)),
    };
    let mut wanting: Vec<usize> = model.nodes().map(needs).collect();
    let mut pending: Vec<NodeId> = model.nodes().filter(|node| wanting[node.index()] == 0).collect();
    while let Some(node) = pending.pop() {
        for &user in users.row(node.index()) {
            if wanting[user.index()] == 1 {
                pending.push(user);
            }
            wanting[user.index()] = wanting[user.index()].saturating_sub(1);
        }
    }
    wanting.into_iter().map(|count| count == 0).collect()
}

/// A term of the equation of `owner` that leads to `target` without reading a symbol.
struct FreeTerm {
    owner: UnknownId,
    target: UnknownId,
    span: Span,
}

/// Warns of a loop of equations that can be gone round without reading a symbol.
fn warn_of_free_loops(program: &Program, scope: &Scope, nullable: &[bool], diagnostics: &mut Diagnostics) {
    let (model, structure) = (&program.model, &program.structure);
    let mut free = Vec::new();
    for &owner in scope.unknowns.iter().filter(|&&unknown| model.unknown(unknown).origin == Origin::Equation) {
        let mut pending = vec![structure.definition(owner)];
        while let Some(node) = pending.pop() {
            let (recurring, others): (Vec<NodeId>, Vec<NodeId>) =
                model.children(node).iter().rev().partition(|child| structure.recurs[child.index()]);
            match model.node(node) {
                Node::Unknown(target, span) => free.push(FreeTerm { owner, target, span }),
                Node::Concat if !others.iter().all(|other| nullable[other.index()]) => {}
                _ => pending.extend(recurring),
            }
        }
    }
    let arcs = free.iter().map(|term| (term.owner.index(), term.target.index()));
    let components = Digraph::of(model.unknowns.len(), arcs).components();
    let mut warned = FxHashSet::default();
    for FreeTerm { owner, target, span } in free {
        let component = components[owner.index()];
        if component == components[target.index()] && warned.insert(component) {
            let name = quote(&model.unknown(owner).name);
            let message = format!("{name} leads back to itself with ε for a coefficient, so there are many solutions");
            let warning =
                Diagnostic::warning(Code::ManySolutions, message).at(span, "reached without reading a symbol");
            let help = "the answer is the least one: X = AX + B with ε in A is solved by A*(B+C) for any C";
            diagnostics.push(warning.help(help));
        }
    }
}

fn no_way_out(program: &Program, scope: &Scope, inhabited: &[bool]) -> Option<Diagnostic> {
    let structure = &program.structure;
    let is_empty = |unknown: &UnknownId| !inhabited[structure.definition(*unknown).index()];
    let main_is_empty = scope.accepted.is_none() && scope.main.is_some_and(|main| !inhabited[main.node.index()]);
    if !main_is_empty && !scope.unknowns.iter().all(is_empty) {
        return None;
    }
    let stuck = *scope.unknowns.iter().find(|unknown| is_empty(unknown) && structure.shape(**unknown).is_recursive)?;
    let is_left_linear = structure.shape(stuck).direction == Some(Direction::Left);
    let role = if is_left_linear { "the start state" } else { "each final state" };
    let stuck = program.model.unknown(stuck);
    let message =
        format!("{} solves to ∅, since each of its terms leads on to an unknown for ever", quote(&stuck.name));
    let warning = Diagnostic::warning(Code::NoWayOut, message).at(stuck.itself.span, "no word ever ends");
    Some(warning.help(format!("is an ε missing? The equation of {role} needs `+ ε`")))
}

/// A warning for when the main language is asked for, and it is probably not the one that was meant.
pub fn main_doubt(program: &Program, scope: &Scope) -> Option<Diagnostic> {
    if let [first, .., last] = scope.bare[..] {
        let message = format!("there are {} expressions here, and the last is taken", scope.bare.len());
        let warning = Diagnostic::warning(Code::AssumedAnswer, message)
            .at(last.expression.span, "the last")
            .at(first.expression.span, "the first");
        return Some(match scope.bare.iter().all(|bare| bare.is_word) {
            true => warning.flag_help("--from", "for the language that has each line as a word, add `--from words`"),
            false => warning.help("join them with `+`, or put `solve` before the others"),
        });
    }
    if let [only] = scope.bare[..]
        && only.is_word
        && !program.model.holds_name(only.expression.node)
        && (!scope.unknowns.is_empty() || !scope.machine.transitions.is_empty())
    {
        let warning =
            Diagnostic::warning(Code::AssumedAnswer, "the answer is for this word, and not for the definitions");
        return Some(warning.at(only.expression.span, "").help("put `#` before an example"));
    }
    let has_loop = |direction| {
        let mut shapes = scope.unknowns.iter().map(|&unknown| program.structure.shape(unknown));
        shapes.any(|shape| shape.is_recursive && !shape.is_two_sided && shape.direction == Some(direction))
    };
    let first = program.model.unknown(*scope.unknowns.first()?);
    let (left, right) = (has_loop(Direction::Left), has_loop(Direction::Right));
    if scope.main_by_default && left && !right && scope.unknowns.len() > 1 && first.origin == Origin::Equation {
        let message = format!("the answer is for the first unknown, {}", quote(&first.name));
        let help = "in a left-linear system the language is that of the final states: name them with `final`";
        return Some(Diagnostic::warning(Code::AssumedAnswer, message).at(first.itself.span, "").help(help));
    }
    // A loop such as `Y = Y` counts as right-linear, though it leans neither way.
    let leans_right = scope.unknowns.iter().any(|&unknown| program.structure.shape(unknown).breaks_left);
    if right && leans_right && !left && scope.accepted.is_none() {
        let message = "`final` adds no ε to an equation: it only picks the unknowns of a left-linear system's answer";
        let help = "in a right-linear system, give each final state `+ ε`, and pick the answer with `start`";
        return Some(Diagnostic::warning(Code::AssumedAnswer, message).at(scope.final_mark?, "").help(help));
    }
    None
}
