//! Whether an answer has the form that its question requires.

use super::AnswerKind;
use super::answer::{Answer, Shape, written_expression};
use super::machine::Moves;
use super::{expression, grammar};
use crate::budget::{Budget, Stop};
use crate::expr::Symbol;
use crate::model::{Program, Scope};
use crate::syntax::marking::Requirement;

pub struct Form {
    pub kind: AnswerKind,
    /// A sentence for each way in which it falls short.
    pub faults: Vec<String>,
}

/// The requirements must all be for one shape. `symbols` are those that a complete automaton must read.
pub fn judge(
    program: &Program,
    scope: &Scope,
    answer: Answer,
    requirements: &[Requirement],
    symbols: &[Symbol],
    budget: &mut Budget,
) -> Result<Form, Stop> {
    let wanted = requirements.first().map(|&first| Shape::required_by(first));
    let mut faults = Vec::new();
    let mut requirements = requirements;
    if let Some(wanted) = wanted.filter(|&wanted| wanted != answer.shape) {
        faults.push(format!("this is {}, and the question asks for {}", answer.shape.phrase(), wanted.phrase()));
        requirements = &[];
    }
    let kind = match answer.shape {
        Shape::Automaton => {
            let moves = Moves::new(program, scope, budget)?;
            faults.extend(moves.faults(requirements, symbols, budget)?);
            moves.kind()
        }
        Shape::Expression => {
            if !requirements.is_empty() {
                let written = written_expression(program, scope, answer.operand);
                faults.extend(expression::fault(program, written, requirements));
            }
            AnswerKind::Expression
        }
        Shape::Grammar => {
            if !requirements.is_empty() {
                faults.extend(grammar::fault(program, answer.operand.node));
            }
            AnswerKind::Grammar
        }
        Shape::Equations => AnswerKind::Equations,
    };
    Ok(Form { kind, faults })
}
