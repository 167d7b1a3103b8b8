//! The requirements on an expression.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::quote;
use crate::model::{Node, NodeId, Program};
use crate::syntax::marking::Requirement;

pub fn fault(program: &Program, root: NodeId, requirements: &[Requirement]) -> Option<String> {
    if let Some(what) = foreign_operator(program, root) {
        return Some(format!("it uses {what}, and the question allows only union, concatenation and star"));
    }
    let length = length(program, root);
    requirements.iter().find_map(|requirement| match requirement {
        Requirement::MostLength(most) if length > *most => {
            Some(format!("it has {length} characters, and the question allows {most}"))
        }
        _ => None,
    })
}

/// The outermost thing in an expression that the textbook's have not.
fn foreign_operator(program: &Program, root: NodeId) -> Option<String> {
    let model = &program.model;
    let nodes = program.nodes_under(&[root]);
    let patterns: FxHashSet<NodeId> = model.patterns.iter().map(|(pattern, _)| pattern.node).collect();
    if nodes.iter().any(|node| patterns.contains(node)) {
        return Some("a regex engine's `/…/`".to_owned());
    }
    let shorthands: FxHashMap<NodeId, &str> = model.shorthands.iter().copied().collect();
    for node in nodes.into_iter().rev() {
        let what = match model.node(node) {
            Node::Union if shorthands.contains_key(&node) => shorthands[&node],
            Node::Atom(atom) if model.atoms[atom.index()].chars().is_some_and(|set| set.only().is_none()) => "a class",
            Node::Union | Node::Concat | Node::Atom(_) | Node::Repeat { least: 0, most: None } | Node::Whole => {
                continue;
            }
            Node::Repeat { least: 1, most: None } => "`^+`",
            Node::Repeat { .. } => "a power",
            Node::Any(_) => "`Σ`",
            Node::Intersection => "an intersection",
            Node::Difference => "a complement or a difference",
            Node::Reverse => "a reversal",
            Node::Look(_) => "an assertion",
            Node::Paths(..) => "the language of a state",
            Node::Unknown(unknown, _) => return Some(format!("the name {}", quote(&model.unknown(unknown).name))),
        };
        return Some(what.to_owned());
    }
    None
}

/// The characters of a textbook expression, with no spaces and only the brackets that it needs. A symbol counts as one.
fn length(program: &Program, root: NodeId) -> usize {
    const BRACKETS: usize = 2;
    let model = &program.model;
    let mut lengths: FxHashMap<NodeId, usize> = FxHashMap::default();
    for node in program.nodes_under(&[root]) {
        let (operator, children) = (model.node(node), model.children(node));
        let mut length = match operator {
            _ if children.is_empty() => 1,
            Node::Union => children.len() - 1,
            Node::Repeat { .. } => 1,
            _ => 0,
        };
        for &child in children {
            let needs_brackets = model.children(child).len() > 1
                && matches!((operator, model.node(child)), (Node::Repeat { .. }, _) | (Node::Concat, Node::Union));
            length += lengths[&child] + if needs_brackets { BRACKETS } else { 0 };
        }
        lengths.insert(node, length);
    }
    lengths[&root]
}
