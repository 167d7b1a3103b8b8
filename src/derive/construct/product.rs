//! The product of two DFAs, which runs both at once.

use rustc_hash::FxHashMap;

use super::Work;
use super::dfa::{Dfa, DfaState};
use crate::budget::Stop;
use crate::derive::Piece;
use crate::derive::derivation::phrase;
use crate::diagnostic::{Code, Diagnostic, Failure};
use crate::model::{Node, NodeId, Operand, Program};

#[derive(Clone, Copy)]
pub enum Operation {
    Intersection,
    Union,
    Difference,
}

impl Operation {
    /// The operation that `of` is, and its two sides.
    pub fn of(program: &Program, of: Operand) -> Result<(Operation, [NodeId; 2]), Failure> {
        let core = program.core(of.node);
        match (program.model.node(core), program.model.children(core)) {
            (Node::Intersection, &[left, right]) => Ok((Operation::Intersection, [left, right])),
            (Node::Union, &[left, right]) => Ok((Operation::Union, [left, right])),
            (Node::Difference, &[left, right]) => Ok((Operation::Difference, [left, right])),
            _ => {
                let error =
                    Diagnostic::error(Code::Usage, "a product needs two languages: `A ∩ B`, `A ∪ B` or `A ∖ B`");
                let help = "name each automaton by its start state or its import: `--for 'p0 & r0'`, or `steps p0 & r0 by product`";
                Err(error.at(of.span, "").flag_help("--for", help).into())
            }
        }
    }

    fn accepts(self, first: bool, second: bool) -> bool {
        match self {
            Operation::Intersection => first && second,
            Operation::Union => first || second,
            Operation::Difference => first && !second,
        }
    }

    fn rule(self) -> &'static str {
        match self {
            Operation::Intersection => "For the intersection, a pair is final if both of its states are.",
            Operation::Union => "For the union, a pair is final if either of its states is.",
            Operation::Difference => {
                "For the difference, a pair is final if its first state is, and its second is not."
            }
        }
    }
}

impl Work<'_> {
    pub(super) fn product(&mut self, operation: Operation, [left, right]: &[Dfa; 2]) -> Result<Dfa, Stop> {
        let mut pairs = vec![(left.start, right.start)];
        let mut numbers = FxHashMap::from_iter([(pairs[0], 0)]);
        let mut product = Dfa { states: Vec::new(), start: 0 };
        while let Some(&(first, second)) = pairs.get(product.states.len()) {
            let (first, second) = (&left.states[first], &right.states[second]);
            let mut next = Vec::new();
            for target in first.next.iter().copied().zip(second.next.iter().copied()) {
                next.push(*numbers.entry(target).or_insert_with(|| {
                    pairs.push(target);
                    pairs.len() - 1
                }));
            }
            self.budget.allow_states(pairs.len())?;
            self.out.count_text(next.len(), self.budget)?;
            let name = Piece::Pair(Box::new([first.name.clone(), second.name.clone()]));
            product.states.push(DfaState { name, is_final: operation.accepts(first.is_final, second.is_final), next });
        }
        self.out.note(phrase!["Each state of the product is a pair, and a symbol moves both of its states at once."]);
        self.out.note(phrase!["Start from ", product.name(0), ", and add each pair as it comes up."]);
        self.out.note(phrase![operation.rule()]);
        self.show_table(&product, None)?;
        Ok(product)
    }
}
