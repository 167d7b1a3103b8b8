//! A language as an automaton to show.

use super::to_gnfa::{Lowering, Vertices};
use super::to_nfa;
use crate::automaton::Subsets;
use crate::budget::{Budget, Stop};
use crate::diagnostic::Failure;
use crate::expr::{Measure, Terms, distinct, natural_key};
use crate::model::{Machine, Node, NodeId, Operand, Program, UnknownId, parameters};
use crate::solve::Diagram;

/// The steps for finding out whether an expression's minimal DFA is small enough to show in place of its NFA.
const MINIMAL_STEPS: u64 = 2_000_000;

/// A diagram, with the terms of its labels.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub terms: Terms,
    pub diagram: Diagram,
    /// After a subset construction, the names of the states that each state stands for.
    pub subsets: Vec<Vec<String>>,
    /// The states in the order of their numbers in Kleene's table, unless that is their own order.
    pub numbered: Vec<usize>,
    /// Whether it is a minimal DFA that would have one more state if it were complete.
    pub lacks_trap: bool,
}

impl Drawing {
    fn new(program: &Program, diagram: Diagram) -> Drawing {
        Drawing {
            terms: Terms::new(Measure::textbook(program.alphabet())),
            diagram,
            subsets: Vec::new(),
            numbered: Vec::new(),
            lacks_trap: false,
        }
    }

    /// The automaton that was given, the graph of a system, or for an expression a small automaton.
    pub fn given(program: &Program, root: NodeId, budget: &mut Budget) -> Result<Drawing, Stop> {
        let (mut inner, mut is_reversed) = (root, false);
        while program.model.node(program.core(inner)) == Node::Reverse {
            (inner, is_reversed) = (program.model.children(program.core(inner))[0], !is_reversed);
        }
        let mut drawing = Drawing::unreversed(program, inner, budget)?;
        if is_reversed {
            drawing.diagram = drawing.diagram.reversed(&mut drawing.terms);
        }
        Ok(drawing)
    }

    fn unreversed(program: &Program, root: NodeId, budget: &mut Budget) -> Result<Drawing, Stop> {
        let mut drawing = Drawing::new(program, Diagram::default());
        let given = Lowering::new(program, &mut drawing.terms).given(root, budget)?;
        let is_recursive = |&unknown: &UnknownId| program.structure.shape(unknown).is_recursive;
        drawing.diagram = match &given.vertices {
            Vertices::States(scope) => {
                let Machine { states, numbers, .. } = &program.model.scope(*scope).machine;
                drawing.numbered = (0..numbers.len()).collect();
                drawing.numbered.sort_by_key(|&state| numbers[state]);
                Diagram::of_edges(states.iter().map(|state| state.name.to_string()).collect(), &given.edges)
            }
            Vertices::Unknowns(unknowns) if unknowns.len() > 1 || unknowns.iter().any(is_recursive) => {
                Diagram::of_edges(distinct_names(program, unknowns), &given.edges)
            }
            Vertices::Unknowns(_) | Vertices::Unnamed => {
                let nfa = to_nfa::automaton(program, root, budget)?.without_epsilons(budget)?;
                let minimal = budget.attempt(MINIMAL_STEPS, |budget| nfa.minimized(budget))?;
                let small = minimal.filter(|minimal| minimal.state_count() <= 2 * nfa.state_count());
                Diagram::of_automaton(&small.unwrap_or(nfa), Vec::new())
            }
        };
        Ok(drawing)
    }

    pub fn minimal(program: &Program, of: Operand, budget: &mut Budget) -> Result<Drawing, Failure> {
        parameters::refuse(program, of)?;
        let minimal = to_nfa::automaton(program, of.node, budget)?.minimized(budget)?;
        let lacks_trap = minimal.lacks_trap(program.symbols_for(of.node).len());
        Ok(Drawing { lacks_trap, ..Drawing::new(program, Diagram::of_automaton(&minimal, Vec::new())) })
    }

    /// Our diagram, which is that of `root`, with a move on every symbol from every state.
    pub fn completed(&self, program: &Program, root: NodeId, budget: &mut Budget) -> Result<Drawing, Stop> {
        let diagram = self.diagram.spelled_out(&self.terms, budget)?;
        let mut drawing = Drawing { diagram, lacks_trap: false, ..self.clone() };
        let trap = drawing.diagram.complete(&program.symbols_for(root), budget)?;
        if trap == Some(drawing.subsets.len()) && !drawing.subsets.is_empty() {
            drawing.subsets.push(Vec::new());
        }
        Ok(drawing)
    }

    /// The subset construction on our diagram, which is that of `root`.
    pub fn determinized(&self, program: &Program, root: NodeId, budget: &mut Budget) -> Result<Drawing, Stop> {
        let (nfa, names) = (self.diagram.automaton(&self.terms, budget)?, &self.diagram.names);
        let mut subsets = Subsets::whole(&nfa);
        let dfa = subsets.determinize(budget)?;
        let mut drawing = Drawing::new(program, Diagram::of_automaton(&dfa, Vec::new()));
        let is_expression = program.model.node(root).is_operator();
        if nfa.state_count() == names.len() && !is_expression {
            for state in dfa.states() {
                let mut subset: Vec<String> =
                    subsets.origin(state).iter().map(|own| names[own.index()].clone()).collect();
                subset.sort_by(|a, b| natural_key(a).cmp(&natural_key(b)));
                drawing.subsets.push(subset);
            }
        }
        Ok(drawing)
    }

    /// Refuses a label that is too long to print.
    pub fn allow_labels(&self, budget: &Budget) -> Result<(), Stop> {
        let lengths = self.diagram.transitions.iter().map(|&(_, label, _)| self.terms.length(label));
        budget.allow_length(lengths.filter(|&length| length > 1).max().unwrap_or(0))
    }
}

/// Unknowns of two files can share a name, and one on both sides of its equation has two vertices. Primes part them.
fn distinct_names(program: &Program, unknowns: &[UnknownId]) -> Vec<String> {
    distinct(unknowns.iter().map(|&unknown| program.model.unknown(unknown).name.clone()))
}
