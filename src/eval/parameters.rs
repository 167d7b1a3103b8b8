//! Finds the parameters that a language depends on, and refuses them where a definite language is needed.

use super::model::{Node, NodeId, Operand, UnknownId};
use super::{Failure, Program};
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::Symbol;

/// What takes part in an expression, besides union, concatenation and star.
#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    /// An intersection, a difference or a complement.
    pub set_operation: bool,
    pub sigma: bool,
    pub undeclared_sigma: bool,
}

impl Program {
    /// The parameters that `roots` depend on, and if there are any, what else takes part.
    pub(super) fn parameters(&self, roots: &[NodeId]) -> (Vec<Symbol>, Uses) {
        let (mut parameters, mut uses) = (Vec::new(), Uses::default());
        if self.alphabet().symbols().any(|symbol| self.letters.is_parameter(symbol)) {
            for node in self
                .model
                .post_order(roots, &self.structure.definitions, |_| false)
                .into_iter()
                .map(|node| self.model.node(node))
            {
                uses.set_operation |= matches!(node, Node::Intersection | Node::Difference);
                uses.sigma |= matches!(node, Node::Any(_));
                uses.undeclared_sigma |= matches!(node, Node::Any(scope) if self.model.scope(scope).declared.is_none());
                parameters.extend(self.letters.of(node).iter().filter(|&&symbol| self.letters.is_parameter(symbol)));
            }
        }
        parameters.sort_unstable();
        (parameters, uses)
    }

    /// The unknowns that `of` depends on, and the names of its parameters.
    pub fn dependencies(&self, of: Operand) -> (Vec<UnknownId>, Vec<String>) {
        let nodes = self.model.post_order(&[of.node], &self.structure.definitions, |_| false);
        let parameters = self.parameters(&[of.node]).0.into_iter().map(|symbol| self.alphabet().entry(symbol).text());
        (nodes.into_iter().filter_map(|node| self.model.as_unknown(node)).collect(), parameters.collect())
    }

    pub(super) fn refuse_operators_on_parameters(&self, of: Operand) -> Result<(), Failure> {
        if !self.parameters(&[of.node]).1.set_operation {
            return Ok(());
        }
        let mut operators = self.model.post_order(&[of.node], &self.structure.definitions, |_| false);
        operators.retain(|&node| matches!(self.model.node(node), Node::Intersection | Node::Difference));
        let Some(&parameter) = self.parameters(&operators).0.first() else { return Ok(()) };
        let name = quote(&self.alphabet().entry(parameter).text());
        let error = Diagnostic::error(
            Code::ParameterMisuse,
            format!(
                "{name} stands for any language, so an intersection, difference or complement of it has no expression"
            ),
        );
        Err(error.at(of.span, "").help(format!("give {name} an equation, or use `check` to test a law")).into())
    }

    /// For what needs a definite language: its words, its automaton, or a pattern.
    pub fn refuse_parameters(&self, of: Operand) -> Result<(), Failure> {
        let Some(&parameter) = self.parameters(&[of.node]).0.first() else { return Ok(()) };
        let name = self.alphabet().entry(parameter).text();
        let error = Diagnostic::error(
            Code::ParameterMisuse,
            format!("this needs a definite language, but {} stands for any", quote(&name)),
        );
        Err(error.at(of.span, "").help(format!("give it an equation, or write `'{name}'` for a symbol")).into())
    }
}
