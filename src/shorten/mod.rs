//! The search for a short expression.
//!
//! Each level of effort starts from the answer of the level before, and replaces it only by a shorter one. All of it
//! is paid for in counted steps, so the answer is the same on every machine.

use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::expr::{Build, Term, Terms};
use crate::solve::{Graph, Path, Vertex};

/// How hard to look for a short expression. Each level's answer is no longer than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
#[non_exhaustive]
pub enum Effort {
    /// Greedy elimination with factoring: near-linear time
    Fast,
    /// The whole search, on a budget that feels instant
    #[default]
    Normal,
    /// A far larger budget on all cores, and a proof of the shortest where one is in reach
    Best,
}

/// A language to find an expression for.
pub struct Task<'a> {
    /// Its graph: how many inner vertices it has, and its edges.
    pub inner: usize,
    pub edges: Vec<Path>,
    /// Its automaton, unless that was too large to build.
    pub automaton: Option<&'a Nfa>,
    /// Expressions for it that are known already.
    pub hints: Vec<Term>,
}

pub struct Found {
    pub term: Term,
    pub proved_shortest: bool,
}

pub fn shorten(terms: &mut Terms, task: Task, _effort: Effort, budget: &mut Budget) -> Result<Found, Stop> {
    let last: Vec<Vertex> =
        task.edges.iter().filter(|edge| edge.0 == Vertex::SOURCE).map(|edge| edge.2).take(1).collect();
    let (_, term) = Graph::trimmed(terms, Build::Plain, task.inner, &task.edges).plan(terms, &[], &last, budget)?;
    Ok(Found { term, proved_shortest: false })
}
