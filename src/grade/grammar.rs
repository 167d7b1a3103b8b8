//! The requirement on the rules of a grammar.

use crate::diagnostic::quote;
use crate::model::{Node, NodeId, Origin, Program};

/// What keeps the rules under `root` from being a right-linear or a left-linear grammar.
pub fn fault(program: &Program, root: NodeId) -> Option<String> {
    let model = &program.model;
    let (mut right_linear, mut left_linear) = (None, None);
    let mut variables: Vec<_> =
        program.nodes_under(&[root]).into_iter().filter_map(|at| model.as_unknown(at)).collect();
    variables.sort_unstable();
    variables.dedup();
    for variable in variables.into_iter().map(|variable| model.unknown(variable)) {
        let name = quote(&variable.name);
        if variable.origin != Origin::Rule {
            return Some(format!("{name} is not defined by rules"));
        }
        for body in model.flattened(variable.definition, Node::Union) {
            let items = model.flattened(body, Node::Concat);
            // In another tool's file, a variable with no rule is read as ∅.
            let is_plain =
                |&item: &NodeId| item == NodeId::EMPTY || matches!(model.node(item), Node::Atom(_) | Node::Unknown(..));
            if !items.iter().all(is_plain) {
                return Some(format!(
                    "a rule for {name} has an operator, and a grammar has only symbols and variables"
                ));
            }
            let places: Vec<usize> = (0..items.len()).filter(|&at| model.as_unknown(items[at]).is_some()).collect();
            match places[..] {
                [] => {}
                [0] if items.len() == 1 => {}
                [0] => left_linear = Some(name.clone()),
                [place] if place + 1 == items.len() => right_linear = Some(name.clone()),
                _ => return Some(format!("a rule for {name} is not linear: it may have one variable, at one end")),
            }
        }
    }
    let (right, left) = (right_linear?, left_linear?);
    Some(format!("a rule for {right} is right-linear and one for {left} is left-linear, so the grammar is neither"))
}
