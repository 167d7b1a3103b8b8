//! The constructions that end in an automaton. Each is written as in a textbook, and apart from `automaton/`, whose
//! faster algorithms then judge it.

mod dfa;
mod glushkov;
mod minimize;
mod product;
mod subsets;
mod thompson;

use super::derivation::phrase;
use super::{Block, Derivation, Goal, Line, Piece, Role, written};
use crate::budget::{Budget, Stop};
use crate::diagnostic::{Code, Diagnostic, Failure};
use crate::eval::drawing::Drawing;
use crate::expr::{Symbol, Term, Terms};
use crate::model::{Node, NodeId, Operand, Program, parameters};
use crate::solve::Diagram;
use crate::syntax::ast::Method;
use dfa::Dfa;
use product::Operation;

/// A longer expression is not taken apart: each part is shown whole, and the walks over it recurse.
const LONGEST_EXPRESSION: u64 = 1000;

/// What every construction works with.
struct Work<'a> {
    terms: &'a mut Terms,
    /// Those that a DFA has a move on, from each state.
    symbols: Vec<Symbol>,
    /// Their texts, which no new state should be named like.
    spellings: Vec<String>,
    out: Derivation,
    budget: &'a mut Budget,
}

pub fn construct(
    program: &Program,
    of: Operand,
    drawing: Option<Drawing>,
    method: Method,
    terms: &mut Terms,
    budget: &mut Budget,
) -> Result<Derivation, Failure> {
    parameters::refuse(program, of)?;
    let symbols = program.symbols_for(of.node);
    let spellings = symbols.iter().map(|&symbol| program.alphabet().entry(symbol).text()).collect();
    let mut work = Work { terms, symbols, spellings, out: Derivation::default(), budget };
    let mut expression = None;
    let result = match method {
        Method::Thompson | Method::Glushkov => {
            let term = *expression.insert(work.expression(program, of)?);
            if method == Method::Thompson { work.thompson(term)? } else { work.glushkov(term)? }
        }
        Method::Product => {
            let (operation, sides) = Operation::of(program, of)?;
            let sides = [work.factor(program, sides[0], "first")?, work.factor(program, sides[1], "second")?];
            let product = work.product(operation, &sides)?;
            product.diagram(&work.symbols)
        }
        _ => {
            let given = work.automaton(program, of, drawing)?;
            let dfa = if method == Method::Subsets { work.subsets(&given)? } else { work.minimize(&given)? };
            dfa.diagram(&work.symbols)
        }
    };
    let (mut out, language) = (work.out, Piece::language_of(&result));
    out.note(phrase!["The result."]);
    out.blocks.push(Block::Automaton(result.clone(), Role::Output));
    match expression {
        Some(term) => {
            out.blocks.push(Block::Check(vec![Line { left: Some(language), right: term.into(), reason: Vec::new() }]))
        }
        None => out.language = Some(language),
    }
    out.goal = Some(Goal::Automaton(result));
    Ok(out)
}

/// Whether `root` is written with union, concatenation and star alone, perhaps through names.
fn is_expression(program: &Program, root: NodeId) -> bool {
    program.nodes_under(&[root]).into_iter().all(|node| match program.model.node(node) {
        Node::Unknown(unknown, _) => !program.structure.shape(unknown).is_recursive,
        Node::Atom(_) | Node::Any(_) => true,
        other => other.is_operator(),
    })
}

impl Work<'_> {
    fn expression(&mut self, program: &Program, of: Operand) -> Result<Term, Failure> {
        let term = written::expression(program, of.node, self.terms, self.budget)?;
        let length = self.terms.length(term);
        if length > LONGEST_EXPRESSION {
            let message = format!(
                "an expression of {length} characters is too long to take apart: the most is {LONGEST_EXPRESSION}"
            );
            let help = "for its automaton with no working, use `arden convert --to dfa`";
            return Err(Diagnostic::error(Code::TooLarge, message).at(of.span, "").flag_help("--to", help).into());
        }
        Ok(term)
    }

    /// The automaton that was given, or Thompson's for an expression.
    fn automaton(&mut self, program: &Program, of: Operand, drawing: Option<Drawing>) -> Result<Diagram, Failure> {
        let diagram = match drawing {
            None if is_expression(program, of.node) => {
                let term = self.expression(program, of)?;
                let nfa = self.thompson(term)?;
                self.out.note(phrase!["The whole NFA."]);
                nfa
            }
            drawing => {
                let drawing = drawing.map_or_else(|| Drawing::given(program, of.node, self.budget), Ok)?;
                let diagram = drawing.diagram.spelled_out(&drawing.terms, self.budget)?;
                self.out.note(phrase![match program.model.node(program.core(of.node)) {
                    Node::Paths(..) => "The automaton that is given.",
                    Node::Reverse =>
                        "The automaton of the reversal: arrows are turned, and starts and finals change places.",
                    _ => "An automaton for the language.",
                }]);
                if diagram.names.len() > drawing.diagram.names.len() {
                    self.out.note(phrase!["Its longer labels are spelled out through new states."]);
                }
                diagram
            }
        };
        self.show_input(&diagram)?;
        Ok(diagram)
    }

    fn show_input(&mut self, diagram: &Diagram) -> Result<(), Stop> {
        self.out.count_text(8 * diagram.transitions.len(), self.budget)?;
        self.out.blocks.push(Block::Automaton(diagram.clone(), Role::Input));
        Ok(())
    }

    /// One side of a product, as a complete DFA.
    fn factor(&mut self, program: &Program, node: NodeId, which: &str) -> Result<Dfa, Stop> {
        let drawing = Drawing::given(program, node, self.budget)?;
        let diagram = drawing.diagram.spelled_out(&drawing.terms, self.budget)?.reachable_part();
        let (dfa, remark) = if diagram.is_deterministic() {
            (self.completed(&diagram)?, ".")
        } else {
            (self.determinized(&diagram)?, ", after the subset construction.")
        };
        let mut heading = phrase![format!("The {which} automaton")];
        if is_expression(program, node) {
            heading.extend(phrase![", for ", written::expression(program, node, self.terms, self.budget)?]);
        }
        heading.push(remark.into());
        self.out.note(heading);
        self.show_table(&dfa, None)?;
        Ok(dfa)
    }
}
