//! One word through an automaton.

use std::fmt;

use super::drawing::Drawing;
use crate::automaton::{Nfa, Set, Subsets};
use crate::budget::{Budget, Stop};
use crate::expr::{Alphabet, Word, spelling};
use crate::model::{Node, NodeId, Program};

/// The most symbols in a word that is written with powers.
const LONGEST_WORD: usize = 1 << 22;

/// The states that an automaton passes through on a word. It displays as `q0 -a-> {q0, q1}: accepted`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// Where it starts, and then where it is after each symbol. It ends early if no state is left.
    pub stages: Vec<Stage>,
    /// Whether the word is in the language.
    pub accepted: bool,
}

/// Where an automaton is at one point of a [`Run`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stage {
    /// The symbol that was just read, or `None` at the start.
    pub symbol: Option<String>,
    /// The names of the states that it may be in.
    pub states: Vec<String>,
    /// Whether it may also be partway through a label such as `ab*`.
    pub is_inside_label: bool,
}

impl fmt::Display for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for Stage { symbol, states, is_inside_label } in &self.stages {
            if let Some(symbol) = symbol {
                write!(formatter, " -{}-> ", spelling::symbol(symbol))?;
            }
            formatter.write_str(&match (&states[..], is_inside_label) {
                ([], false) => "∅".to_owned(),
                ([], true) => "…".to_owned(),
                ([only], false) => spelling::state(only),
                _ => spelling::state_set(states),
            })?;
        }
        formatter.write_str(if self.accepted { ": accepted" } else { ": rejected" })
    }
}

/// The word that `root` is written as, if it is no more than one.
pub fn written_word(program: &Program, root: NodeId) -> Option<Word> {
    let (mut word, mut pending) = (Vec::new(), vec![root]);
    for _ in 0..=LONGEST_WORD {
        let Some(node) = pending.pop() else { return Some(program.alphabet().word(&word)) };
        let (kind, children) = (program.model.node(node), program.model.children(node));
        match (kind, program.letters.of(kind)) {
            (Node::Concat, _) => pending.extend(children.iter().rev()),
            (Node::Repeat { least, most }, _)
                if most == Some(least) && least as usize + pending.len() <= LONGEST_WORD =>
            {
                pending.extend(children.repeat(least as usize))
            }
            (Node::Atom(_), &[symbol]) if !program.letters.is_parameter(symbol) => word.push(symbol),
            _ => return None,
        }
    }
    None
}

fn step(subsets: &mut Subsets, set: Set, symbol: &str, alphabet: &Alphabet, budget: &mut Budget) -> Result<Set, Stop> {
    match alphabet.find(symbol) {
        Some(symbol) => subsets.step(set, symbol, budget),
        None => Ok(Set::EMPTY),
    }
}

pub fn accepts(nfa: &Nfa, alphabet: &Alphabet, word: &Word, budget: &mut Budget) -> Result<bool, Stop> {
    let mut subsets = Subsets::new(nfa);
    let mut set = subsets.closure(nfa.starts(), budget)?;
    for symbol in word.symbols() {
        set = step(&mut subsets, set, symbol, alphabet, budget)?;
    }
    Ok(subsets.accepts(set))
}

pub fn run(drawing: &Drawing, alphabet: &Alphabet, word: &Word, budget: &mut Budget) -> Result<Run, Stop> {
    let (nfa, names) = (drawing.diagram.automaton(&drawing.terms, budget)?, &drawing.diagram.names);
    let stage = |subsets: &Subsets, set: Set, symbol: Option<&String>| {
        let members = subsets.members(set);
        let states: Vec<String> = members.iter().filter_map(|state| names.get(state.index())).cloned().collect();
        Stage { symbol: symbol.cloned(), is_inside_label: states.len() < members.len(), states }
    };
    let mut subsets = Subsets::whole(&nfa);
    let mut set = subsets.closure(nfa.starts(), budget)?;
    let (mut stages, mut length) = (vec![stage(&subsets, set, None)], 0);
    for symbol in word.symbols() {
        if set == Set::EMPTY {
            break;
        }
        set = step(&mut subsets, set, symbol, alphabet, budget)?;
        let next = stage(&subsets, set, Some(symbol));
        length += " --> ".len() + symbol.len() + next.states.iter().map(String::len).sum::<usize>();
        budget.allow_length(length as u64)?;
        stages.push(next);
    }
    Ok(Run { stages, accepted: subsets.accepts(set) })
}
