//! An automaton as plain data.

use crate::expr::Label;
use crate::expr::{Alphabet, Terms};
use crate::solve::Diagram;
use crate::write::figure::{Arrow, Figure, FigureState};

/// The states and transitions of a language's automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automaton {
    /// In the order first named.
    pub states: Vec<State>,
    /// One for each choice on each arrow.
    pub transitions: Vec<Transition>,
}

/// A state of an [`Automaton`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// Its name, which no other state has.
    pub name: String,
    /// Whether words begin here.
    pub is_start: bool,
    /// Whether words may end here.
    pub is_final: bool,
}

/// A transition of an [`Automaton`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The position of the state that it leaves.
    pub from: usize,
    /// What it reads.
    pub label: Label,
    /// The position of the state that it enters.
    pub to: usize,
}

impl Automaton {
    pub(super) fn new(diagram: &Diagram, terms: &Terms, alphabet: &Alphabet) -> Automaton {
        let Figure { states, arrows } = Figure::new(diagram, terms, alphabet);
        let state = |FigureState { name, is_start, is_final }| State { name, is_start, is_final };
        let mut transitions = Vec::new();
        for Arrow { from, to, labels } in arrows {
            transitions.extend(labels.into_iter().map(|label| Transition { from, label, to }));
        }
        Automaton { states: states.into_iter().map(state).collect(), transitions }
    }
}
