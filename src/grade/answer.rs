//! Which part of a submission is its answer.
//!
//! The form and the language are judged on that one part, so a right expression cannot carry a wrong automaton.

use crate::model::{Node, NodeId, Operand, Origin, Program, Question, Route, Scope};
use crate::syntax::ast::Relation;
use crate::syntax::marking::Requirement;

/// How a language is written down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Automaton,
    Expression,
    Grammar,
    Equations,
}

impl Shape {
    pub fn required_by(requirement: Requirement) -> Shape {
        use Requirement::*;
        match requirement {
            Dfa | Complete | Minimal | Nfa | MostStates(_) => Shape::Automaton,
            Expression | MostLength(_) => Shape::Expression,
            Grammar => Shape::Grammar,
        }
    }

    pub fn phrase(self) -> &'static str {
        match self {
            Shape::Automaton => "an automaton",
            Shape::Expression => "an expression",
            Shape::Grammar => "a grammar",
            Shape::Equations => "a system of equations",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Answer {
    pub operand: Operand,
    pub shape: Shape,
    /// Whether the submission holds something else that could be taken for its answer.
    pub is_chosen: bool,
}

/// The part that has the `wanted` shape, or else the main language.
pub fn find(program: &Program, scope: &Scope, wanted: Option<Shape>) -> Option<Answer> {
    let Some(main) = scope.subject() else {
        return end_of_chain(scope).map(|operand| Answer { operand, shape: Shape::Expression, is_chosen: false });
    };
    // Plain words after an expression are examples, or a signature.
    if let Some(last) = scope.bare.iter().rfind(|bare| !bare.is_word).filter(|last| last.expression.node != main.node)
        && shape_of(program, last.expression) == Shape::Expression
        && wanted.is_none_or(|wanted| wanted == Shape::Expression)
        && !program.model.holds_name(main.node)
    {
        return Some(Answer { operand: last.expression, shape: Shape::Expression, is_chosen: true });
    }
    let shape = shape_of(program, main);
    let other = match wanted {
        _ if wanted == Some(shape) => None,
        Some(Shape::Automaton) => scope.accepted,
        Some(Shape::Grammar) => grammar(program, scope),
        Some(Shape::Expression) => conclusion(program, scope, main),
        // Beside an automaton, a named expression that ends the working is the result that it was handed in for.
        None if shape == Shape::Automaton => named_result(program, scope),
        _ => None,
    };
    Some(match other {
        Some(operand) => Answer { operand, shape: wanted.unwrap_or(Shape::Expression), is_chosen: true },
        None => Answer { operand: main, shape, is_chosen: scope.accepted.is_some() && shape != Shape::Automaton },
    })
}

fn shape_of(program: &Program, of: Operand) -> Shape {
    let model = &program.model;
    if let Node::Paths(_, Route::Accepted) = model.node(of.node) {
        return Shape::Automaton;
    }
    let named = model.as_unknown(of.node).map(|unknown| model.unknown(unknown));
    if named.is_some_and(|unknown| unknown.origin == Origin::Rule) {
        return Shape::Grammar;
    }
    let is_loop = |node| model.as_unknown(node).is_some_and(|unknown| program.structure.shape(unknown).is_recursive);
    if program.nodes_under(&[of.node]).into_iter().any(is_loop) { Shape::Equations } else { Shape::Expression }
}

fn grammar(program: &Program, scope: &Scope) -> Option<Operand> {
    let mut unknowns = scope.unknowns.iter().map(|&unknown| program.model.unknown(unknown));
    let first = unknowns.find(|unknown| unknown.origin == Origin::Rule)?.itself;
    Some(scope.marked.filter(|&marked| shape_of(program, marked) == Shape::Grammar).unwrap_or(first))
}

/// The expression that some working arrives at: its last line for the main language, or else its last line of all.
fn conclusion(program: &Program, scope: &Scope, main: Operand) -> Option<Operand> {
    let model = &program.model;
    let (mut for_main, mut for_any) = (None, None);
    for claim in &scope.claims {
        let Some(&side) = claim.sides.iter().rfind(|side| !model.holds_name(side.node)) else { continue };
        let head = model.unknown(claim.head);
        let is_start = scope.machine.is_own_language(model.node(head.definition));
        let is_named_for_start = scope.machine.starts().iter().any(|&at| *scope.machine.states[at].name == *head.name);
        if is_start || is_named_for_start || model.as_unknown(main.node) == Some(claim.head) {
            for_main = Some(side);
        }
        for_any = Some(side);
    }
    named_result(program, scope).or(for_main).or(for_any)
}

/// The last unknown, if it is no state's, stands for an expression, and no other equation uses it: `L = a*b`.
fn named_result(program: &Program, scope: &Scope) -> Option<Operand> {
    let model = &program.model;
    let (&last, others) = scope.unknowns.split_last()?;
    let unknown = model.unknown(last);
    let definitions: Vec<_> = others.iter().map(|&other| model.unknown(other).definition).collect();
    let is_used = program.nodes_under(&definitions).into_iter().any(|node| model.as_unknown(node) == Some(last));
    let is_for_state = unknown.name.ends_with(|c: char| c.is_ascii_digit())
        || scope.machine.states.iter().any(|state| *state.name == *unknown.name);
    let is_result = unknown.origin == Origin::Equation && !is_used && !is_for_state;
    (is_result && !model.holds_name(unknown.definition)).then_some(unknown.itself)
}

/// The last side of a chain such as `a** = a*`, which is read as a `check`.
fn end_of_chain(scope: &Scope) -> Option<Operand> {
    let (Question::Check(_, links), _) = scope.questions.last()? else { return None };
    let &(relation, last) = links.last()?;
    (relation == Relation::Equal).then_some(last)
}

/// The expression itself, where the answer is only a name for it. After `X = ab + aa = a(b+a)`, that is the last.
pub fn written_expression(program: &Program, scope: &Scope, answer: Operand) -> NodeId {
    let model = &program.model;
    let Some(unknown) = model.as_unknown(answer.node) else { return answer.node };
    let sides = scope.claims.iter().filter(|claim| claim.head == unknown).flat_map(|claim| &claim.sides);
    let last = sides.map(|side| side.node).rfind(|&side| !model.holds_name(side));
    last.unwrap_or(model.unknown(unknown).definition)
}
