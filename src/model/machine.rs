//! A scope's automaton as it was written: named states, and transitions that carry expressions.

use super::{Node, NodeId};
use crate::diagnostic::{Span, quote};
use crate::solve::Vertex;
use crate::syntax::ast::Marks;

/// Some of the paths through an automaton.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    /// From the start states to the final ones.
    Accepted,
    /// From this state to the final ones.
    From(u32),
    /// Between two states, by way of those numbered up to `through` only.
    Cell { from: u32, to: u32, through: u32 },
}

#[derive(Clone, Debug)]
pub struct MachineState {
    pub name: Box<str>,
    /// Where it is first named.
    pub span: Span,
    pub marks: Marks,
}

#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub from: u32,
    pub label: NodeId,
    pub to: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub states: Vec<MachineState>,
    pub transitions: Vec<Transition>,
    /// Each state's number in Kleene's table, from 1. It is empty if they count up in the order first named.
    pub numbers: Vec<u32>,
}

impl Machine {
    /// The start states. With none marked, that is the first state named.
    pub fn starts(&self) -> Vec<usize> {
        let marked: Vec<usize> = (0..self.states.len()).filter(|&state| self.states[state].marks.start).collect();
        if marked.is_empty() && !self.states.is_empty() { vec![0] } else { marked }
    }

    pub fn finals(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.states.len()).filter(|&state| self.states[state].marks.accepting)
    }

    pub fn number(&self, state: u32) -> u32 {
        self.numbers.get(state as usize).copied().unwrap_or(state + 1)
    }

    /// The state that has this number.
    pub fn numbered(&self, number: u32) -> u32 {
        self.numbers.iter().position(|&own| own == number).map_or(number - 1, |state| state as u32)
    }

    /// Says how the states are numbered, if there are any.
    pub fn numbering(&self) -> Option<String> {
        const MOST_NAMED: u32 = 8;
        let count = self.states.len() as u32;
        let say = |number| format!("{number} is {}", quote(&self.states[self.numbered(number) as usize].name));
        let named: Vec<String> = (1..=count.min(MOST_NAMED)).map(say).collect();
        let more = if count > MOST_NAMED { ", …" } else { "" };
        (count > 0).then(|| format!("in cells, state {}{more}", named.join(", ")))
    }

    /// The states that the paths of `route` start in.
    pub fn starts_of(&self, route: Route) -> Vec<usize> {
        match route {
            Route::Accepted => self.starts(),
            Route::From(from) | Route::Cell { from, .. } => vec![from as usize],
        }
    }

    /// Whether `node` is the words that lead from just the start states to the final ones.
    pub fn is_own_language(&self, node: Node) -> bool {
        match node {
            Node::Paths(_, route @ (Route::From(_) | Route::Accepted)) => self.starts_of(route) == self.starts(),
            _ => false,
        }
    }

    /// The edges of a graph whose paths from source to sink are those of `route`. Its inner vertices are the states.
    pub fn edges(&self, route: Route) -> Vec<(Vertex, NodeId, Vertex)> {
        if let Route::Cell { from, to, through } = route {
            return self.cell_edges(from, to, through);
        }
        let mut edges = Vec::with_capacity(self.transitions.len() + 2);
        for start in self.starts_of(route) {
            edges.push((Vertex::SOURCE, NodeId::EPSILON, Vertex::inner(start)));
        }
        for &Transition { from, label, to } in &self.transitions {
            edges.push((Vertex::inner(from as usize), label, Vertex::inner(to as usize)));
        }
        for last in self.finals() {
            edges.push((Vertex::inner(last), NodeId::EPSILON, Vertex::SINK));
        }
        edges
    }

    /// A path may begin and end in any state, but may only pass through those numbered up to `through`.
    fn cell_edges(&self, first: u32, last: u32, through: u32) -> Vec<(Vertex, NodeId, Vertex)> {
        let vertices = |state: u32, end: u32, outer: Vertex| {
            [(state == end).then_some(outer), (self.number(state) <= through).then(|| Vertex::inner(state as usize))]
                .into_iter()
                .flatten()
        };
        let mut edges = Vec::new();
        for &Transition { from, label, to } in &self.transitions {
            for source in vertices(from, first, Vertex::SOURCE) {
                for target in vertices(to, last, Vertex::SINK) {
                    edges.push((source, label, target));
                }
            }
        }
        if first == last {
            edges.push((Vertex::SOURCE, NodeId::EPSILON, Vertex::SINK));
        }
        edges
    }
}
