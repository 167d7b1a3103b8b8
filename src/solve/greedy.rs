//! The order of removal: the vertex of least weight first, from a priority queue.
//!
//! On a sparse graph this is near-linear. A chain of vertices goes in one step, so a long word is concatenated once.

use std::collections::BinaryHeap;

use super::gnfa::{IN, OUT};
use super::{Gnfa, Vertex};
use crate::budget::{Budget, Stop};
use crate::expr::{Term, Terms};

/// The steps that building one path is counted as.
pub const STEPS_PER_PATH: usize = 16;
/// Laws and factoring can shrink what is built later, so labels may total this many times the limit before we give up.
const SLACK: u64 = 4;
/// Labels may always grow to this, however low the limit: small answers shrink the most.
const LEAST_ALLOWED: u64 = 2_000;
/// Up to this many vertices, a derivation's order is chosen by looking ahead.
const LOOKAHEAD: usize = 10;

/// A vertex in the queue. The least weight goes first, and of equal ones the later vertex, as people work from the
/// last equation up. It is one number, since a heap of pairs takes twice as long.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Priority(u64);

impl Priority {
    /// The bits of floats that are not negative have the order of their values.
    fn new(weight: f32, vertex: Vertex) -> Priority {
        Priority(u64::from(!weight.to_bits()) << 32 | vertex.index() as u64)
    }

    fn vertex(self) -> Vertex {
        Vertex::new(self.0 as u32 as usize)
    }
}

impl Gnfa {
    /// Removes every vertex, those in `last` after all the others, and gives the order taken.
    pub fn remove_all(&mut self, terms: &mut Terms, last: &[Vertex], budget: &mut Budget) -> Result<Vec<Vertex>, Stop> {
        let allowed = budget.limits.max_length.saturating_mul(SLACK).max(LEAST_ALLOWED).saturating_add(self.total());
        let mut order = Vec::new();
        for vertex in self.inner().rev() {
            if self.is_link(vertex, last) {
                self.remove_chain(terms, vertex, last, &mut order, budget)?;
            }
        }
        let key = |graph: &Gnfa, terms: &Terms, vertex| {
            Priority::new(
                if last.contains(&vertex) { f32::INFINITY } else { graph.weight(terms, vertex) as f32 },
                vertex,
            )
        };
        let mut queue: BinaryHeap<_> = self.remaining().into_iter().map(|vertex| key(self, terms, vertex)).collect();
        let mut around = Vec::new();
        while let Some(entry) = queue.pop() {
            let vertex = entry.vertex();
            if self.degree(vertex)[IN] == 0 || entry != key(self, terms, vertex) {
                continue;
            }
            budget.spend(self.work(vertex))?;
            let neighbours = self.neighbours(vertex, IN).chain(self.neighbours(vertex, OUT));
            around.extend(
                neighbours.filter(|(other, _)| other.number().is_some()).map(|(other, _)| key(self, terms, other)),
            );
            around.sort_unstable();
            around.dedup();
            self.remove(terms, vertex);
            order.push(vertex);
            for old in around.drain(..) {
                let new = key(self, terms, old.vertex());
                if new != old {
                    queue.push(new);
                }
            }
            if self.total() > allowed {
                return Err(Stop::TooLong { reached: self.total() });
            }
        }
        Ok(order)
    }

    /// The answer by the greedy order.
    pub fn solve(mut self, terms: &mut Terms, budget: &mut Budget) -> Result<Term, Stop> {
        self.remove_all(terms, &[], budget)?;
        Ok(self.answer())
    }

    /// The steps for removing `vertex`. Each path is built, and then looked for among the edges of one of its ends.
    fn work(&self, vertex: Vertex) -> usize {
        let scanned = [IN, OUT].map(|side| {
            let degrees: usize =
                self.neighbours(vertex, side).map(|(other, _)| self.degree(other)[1 - side] as usize).sum();
            degrees.saturating_mul(self.degree(vertex)[1 - side] as usize)
        });
        self.paths(vertex).saturating_mul(STEPS_PER_PATH).saturating_add(scanned[0].min(scanned[1]) / 4)
    }

    fn is_link(&self, vertex: Vertex, last: &[Vertex]) -> bool {
        vertex.number().is_some() && self.degree(vertex) == [1, 1] && !last.contains(&vertex)
    }

    /// Removes the longest chain of links around `vertex`.
    fn remove_chain(
        &mut self,
        terms: &mut Terms,
        vertex: Vertex,
        last: &[Vertex],
        order: &mut Vec<Vertex>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut parts = vec![self.take_star(terms, vertex)];
        order.push(vertex);
        let [from, to] = [IN, OUT].map(|side| {
            let mut at = vertex;
            loop {
                let linked = self.neighbours(at, side).next().is_some_and(|(next, _)| self.is_link(next, last));
                let Some(&(next, label)) = self.detach(terms, at, side).first() else { break at };
                parts.push(label);
                at = next;
                if !linked {
                    if side == IN {
                        parts.reverse();
                    }
                    break at;
                }
                parts.push(self.take_star(terms, at));
                order.push(at);
            }
        });
        let path = self.build.product(terms, &parts);
        self.add(terms, from, path, to);
        budget.spend(parts.len() * STEPS_PER_PATH / 2)
    }

    /// The order that a derivation takes, and its answer: `first` as given, `last` at the end, and between them
    /// what gives a short result.
    pub fn plan(
        mut self,
        terms: &mut Terms,
        first: &[Vertex],
        last: &[Vertex],
        budget: &mut Budget,
    ) -> Result<(Vec<Vertex>, Term), Stop> {
        let mut order = first.to_vec();
        for &vertex in first {
            budget.spend(self.work(vertex))?;
            self.remove(terms, vertex);
        }
        let finish = |mut graph: Gnfa, terms: &mut Terms, budget: &mut Budget| {
            graph.remove_all(terms, last, budget).map(|order| (order, graph.answer()))
        };
        let (mut rest, mut answer) = finish(self.clone(), terms, budget)?;
        while (2..=LOOKAHEAD).contains(&rest.len()) {
            for vertex in rest[1..].iter().copied().filter(|vertex| !last.contains(vertex)).collect::<Vec<_>>() {
                let mut trial = self.clone();
                trial.remove(terms, vertex);
                if let Some((after, term)) = budget.attempt(u64::MAX, |budget| finish(trial, terms, budget))?
                    && terms.length(term) < terms.length(answer)
                {
                    (rest, answer) = ([vec![vertex], after].concat(), term);
                }
            }
            self.remove(terms, rest[0]);
            order.push(rest.remove(0));
        }
        order.extend(rest);
        Ok((order, answer))
    }
}
