//! A generalized NFA: a graph whose edges carry terms, from which vertices are removed until one edge is left: the answer.
//!
//! Edges sit in doubly linked lists, and each vertex keeps the totals of its edges. Removing a vertex therefore costs
//! its in-degree times its out-degree, and weighing one costs nothing, however many edges its neighbours have.

use smallvec::SmallVec;

use crate::automaton::Nfa;
use crate::digraph::Digraph;
use crate::expr::{Build, Term, Terms};
use crate::id::id;

id! {
    /// A vertex: the source, the sink, or one that stands for a state or an unknown.
    Vertex
}

impl Vertex {
    pub const SOURCE: Vertex = Vertex::new(0);
    pub const SINK: Vertex = Vertex::new(1);
    const FIRST_INNER: usize = 2;

    pub fn inner(number: usize) -> Vertex {
        Vertex::new(Vertex::FIRST_INNER + number)
    }

    /// Its number among the inner vertices, if it is one.
    pub fn number(self) -> Option<usize> {
        self.index().checked_sub(Vertex::FIRST_INNER)
    }
}

/// An edge, as it is given to a graph.
pub type Edge = (Vertex, Term, Vertex);

const NONE: u32 = u32::MAX;
/// Indices into the pairs below: an edge is in its first vertex's `OUT` list and in its second's `IN` list.
pub const OUT: usize = 0;
pub const IN: usize = 1;

#[derive(Clone, Copy, Debug)]
struct Link {
    ends: [Vertex; 2],
    label: Term,
    next: [u32; 2],
    previous: [u32; 2],
}

#[derive(Clone, Copy, Debug)]
struct Links {
    first: [u32; 2],
    degree: [u32; 2],
    size: [u64; 2],
    /// The label of its edge to itself, which is in neither list.
    cycle: Term,
}

pub(super) type Neighbours = SmallVec<[(Vertex, Term); 8]>;

#[derive(Debug)]
pub struct Gnfa {
    pub(super) build: Build,
    vertices: Vec<Links>,
    edges: Vec<Link>,
    /// The first of the unused slots of `edges`, which are linked through `next[OUT]`.
    free: u32,
    total: u64,
}

impl Clone for Gnfa {
    fn clone(&self) -> Gnfa {
        Gnfa { vertices: self.vertices.clone(), edges: self.edges.clone(), ..*self }
    }

    /// A search copies graphs in its inner loop, so this keeps the allocations.
    fn clone_from(&mut self, other: &Gnfa) {
        self.vertices.clone_from(&other.vertices);
        self.edges.clone_from(&other.edges);
        (self.build, self.free, self.total) = (other.build, other.free, other.total);
    }
}

/// An edge's share of the answer's length: its label, and the `+` that joins it to another.
fn size(terms: &Terms, label: Term) -> u64 {
    terms.factor_length(label) + 1
}

impl Gnfa {
    /// A graph of `inner` vertices besides the source and the sink. Parallel edges are joined.
    pub fn new(terms: &mut Terms, build: Build, inner: usize, edges: impl Iterator<Item = Edge>) -> Gnfa {
        let links = Links { first: [NONE; 2], degree: [0; 2], size: [0; 2], cycle: Term::EMPTY };
        let vertices = vec![links; Vertex::FIRST_INNER + inner];
        let room = Vec::with_capacity(edges.size_hint().1.unwrap_or(0));
        let mut graph = Gnfa { build, vertices, edges: room, free: NONE, total: 0 };
        edges.for_each(|(from, label, to)| graph.add(terms, from, label, to));
        graph
    }

    /// The same, without the edges that lie on no path from the source to the sink.
    pub fn trimmed(terms: &mut Terms, build: Build, inner: usize, edges: &[Edge]) -> Gnfa {
        let edges = edges.iter().copied().filter(|edge| edge.1 != Term::EMPTY);
        let arcs = edges.clone().map(|(from, _, to)| (from.index(), to.index()));
        let digraph = Digraph::of(Vertex::FIRST_INNER + inner, arcs);
        let useful = digraph.between([Vertex::SOURCE.index()], [Vertex::SINK.index()]);
        Gnfa::new(terms, build, inner, edges.filter(|(from, _, to)| useful[from.index()] && useful[to.index()]))
    }

    /// The edges of an automaton's graph.
    pub fn edges_of(nfa: &Nfa) -> Vec<Edge> {
        let vertex = |state: crate::automaton::State| Vertex::inner(state.index());
        let starts = nfa.starts().iter().map(|&start| (Vertex::SOURCE, Term::EPSILON, vertex(start)));
        let moves = nfa
            .transitions()
            .map(|(from, symbol, to)| (vertex(from), symbol.map_or(Term::EPSILON, Term::of), vertex(to)));
        starts.chain(moves).chain(nfa.finals().map(|last| (vertex(last), Term::EPSILON, Vertex::SINK))).collect()
    }

    /// An edge of the graph of a left-linear system, given the edge that its mirror image would have.
    pub fn turned((from, label, to): Edge) -> Edge {
        let swap = |vertex: Vertex| if vertex.number().is_some() { vertex } else { Vertex::new(1 - vertex.index()) };
        (swap(to), label, swap(from))
    }

    pub fn of_automaton(terms: &mut Terms, nfa: &Nfa) -> Gnfa {
        Gnfa::trimmed(terms, Build::Factored, nfa.state_count(), &Gnfa::edges_of(nfa))
    }

    pub fn inner(&self) -> impl DoubleEndedIterator<Item = Vertex> + use<> {
        (Vertex::FIRST_INNER..self.vertices.len()).map(Vertex::new)
    }

    /// The inner vertices that still have an edge in.
    pub fn remaining(&self) -> Vec<Vertex> {
        self.inner().filter(|&vertex| self.degree(vertex)[IN] > 0).collect()
    }

    pub fn slots(&self) -> usize {
        self.vertices.len() + self.edges.len()
    }

    pub(super) fn degree(&self, vertex: Vertex) -> [u32; 2] {
        self.vertices[vertex.index()].degree
    }

    pub fn cycle(&self, vertex: Vertex) -> Term {
        self.vertices[vertex.index()].cycle
    }

    /// The length of all the labels together. Each of them ends up in the answer.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// The label from the source to the sink: the answer, once no inner vertex remains.
    pub fn answer(&self) -> Term {
        self.label(Vertex::SOURCE, Vertex::SINK)
    }

    pub fn label(&self, from: Vertex, to: Vertex) -> Term {
        if from == to { self.cycle(from) } else { self.find(from, to).map_or(Term::EMPTY, |at| self.edges[at].label) }
    }

    /// Delgado and Morais's weight: how much longer the labels get, in all, if `vertex` is removed.
    pub fn weight(&self, terms: &Terms, vertex: Vertex) -> u64 {
        let links = &self.vertices[vertex.index()];
        let [outs, ins] = links.degree.map(u64::from);
        let cycle = if links.cycle == Term::EMPTY { 0 } else { terms.length(links.cycle) + 2 };
        let copies = [(links.size[IN], outs), (links.size[OUT], ins), (cycle, ins * outs)];
        copies.iter().fold(0, |sum, &(size, count)| sum.saturating_add(size.saturating_mul(count.saturating_sub(1))))
    }

    fn list(&self, vertex: Vertex, side: usize) -> impl Iterator<Item = usize> + '_ {
        let slot = |at: u32| (at != NONE).then_some(at as usize);
        std::iter::successors(slot(self.vertices[vertex.index()].first[side]), move |&at| {
            slot(self.edges[at].next[side])
        })
    }

    /// The far end and the label of each edge on one side of `vertex`.
    pub fn neighbours(&self, vertex: Vertex, side: usize) -> impl Iterator<Item = (Vertex, Term)> + '_ {
        self.list(vertex, side).map(move |at| (self.edges[at].ends[1 - side], self.edges[at].label))
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let row = move |from| {
            self.neighbours(from, OUT).chain([(from, self.cycle(from))]).map(move |(to, label)| (from, label, to))
        };
        std::iter::once(Vertex::SOURCE).chain(self.inner()).flat_map(row).filter(|edge| edge.1 != Term::EMPTY)
    }

    fn find(&self, from: Vertex, to: Vertex) -> Option<usize> {
        let (vertex, side) = if self.degree(from)[OUT] <= self.degree(to)[IN] { (from, OUT) } else { (to, IN) };
        self.list(vertex, side).find(|&at| self.edges[at].ends == [from, to])
    }

    pub(super) fn add(&mut self, terms: &mut Terms, from: Vertex, label: Term, to: Vertex) {
        if label == Term::EMPTY {
            return;
        }
        if from == to {
            let old = self.cycle(from);
            let new = self.build.sum(terms, old, label);
            self.set_cycle(terms, from, new);
        } else if let Some(at) = self.find(from, to) {
            let old = self.edges[at].label;
            let new = self.build.sum(terms, old, label);
            self.edges[at].label = new;
            self.resize([from, to], size(terms, old), size(terms, new));
        } else {
            self.link(terms, [from, to], label);
        }
    }

    /// Totals wrap, which is exact as long as the true total fits.
    fn resize(&mut self, ends: [Vertex; 2], old: u64, new: u64) {
        let change = new.wrapping_sub(old);
        for side in [OUT, IN] {
            let total = &mut self.vertices[ends[side].index()].size[side];
            *total = total.wrapping_add(change);
        }
        self.total = self.total.wrapping_add(new.saturating_sub(1)).wrapping_sub(old.saturating_sub(1));
    }

    fn set_cycle(&mut self, terms: &Terms, vertex: Vertex, label: Term) -> Term {
        let old = std::mem::replace(&mut self.vertices[vertex.index()].cycle, label);
        let length = |label| if label == Term::EMPTY { 0 } else { terms.length(label) };
        self.total = self.total.wrapping_add(length(label)).wrapping_sub(length(old));
        old
    }

    fn link(&mut self, terms: &Terms, ends: [Vertex; 2], label: Term) {
        let next = [OUT, IN].map(|side| self.vertices[ends[side].index()].first[side]);
        let edge = Link { ends, label, next, previous: [NONE; 2] };
        let at = if self.free == NONE {
            self.edges.push(edge);
            self.edges.len() as u32 - 1
        } else {
            let after = std::mem::replace(&mut self.edges[self.free as usize], edge).next[OUT];
            std::mem::replace(&mut self.free, after)
        };
        for side in [OUT, IN] {
            if next[side] != NONE {
                self.edges[next[side] as usize].previous[side] = at;
            }
            let links = &mut self.vertices[ends[side].index()];
            links.first[side] = at;
            links.degree[side] += 1;
        }
        self.resize(ends, 0, size(terms, label));
    }

    fn unlink(&mut self, terms: &Terms, at: usize) {
        let Link { ends, label, next, previous } = self.edges[at];
        for side in [OUT, IN] {
            let links = &mut self.vertices[ends[side].index()];
            links.degree[side] -= 1;
            match previous[side] {
                NONE => links.first[side] = next[side],
                before => self.edges[before as usize].next[side] = next[side],
            }
            if next[side] != NONE {
                self.edges[next[side] as usize].previous[side] = previous[side];
            }
        }
        self.edges[at].next[OUT] = std::mem::replace(&mut self.free, at as u32);
        self.resize(ends, size(terms, label), 0);
    }

    /// Takes away the edges on one side of `vertex`.
    pub(super) fn detach(&mut self, terms: &Terms, vertex: Vertex, side: usize) -> Neighbours {
        let found = self.neighbours(vertex, side).collect();
        while let first = self.vertices[vertex.index()].first[side]
            && first != NONE
        {
            self.unlink(terms, first as usize);
        }
        found
    }

    /// Takes away the loop of `vertex`, and gives its star.
    pub(super) fn take_star(&mut self, terms: &mut Terms, vertex: Vertex) -> Term {
        match self.set_cycle(terms, vertex, Term::EMPTY) {
            Term::EMPTY => Term::EPSILON,
            cycle => terms.star(cycle),
        }
    }

    /// How many paths lead through `vertex`: the work of removing it.
    pub fn paths(&self, vertex: Vertex) -> usize {
        let [outs, ins] = self.degree(vertex);
        (outs as usize).saturating_mul(ins as usize)
    }

    /// Replaces each path through `vertex` by an edge.
    pub fn remove(&mut self, terms: &mut Terms, vertex: Vertex) {
        let star = self.take_star(terms, vertex);
        let (ins, outs) = (self.detach(terms, vertex, IN), self.detach(terms, vertex, OUT));
        for &(from, before) in &ins {
            for &(to, after) in &outs {
                let path = self.build.product(terms, &[before, star, after]);
                self.add(terms, from, path, to);
            }
        }
    }
}
