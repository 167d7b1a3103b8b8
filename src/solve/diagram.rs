//! An automaton as a person draws it: states with names, and transitions that carry terms.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Edge, Vertex};
use crate::automaton::{Nfa, NfaBuilder, State};
use crate::budget::{Budget, Stop};
use crate::digraph::Digraph;
use crate::expr::{Symbol, Term, Terms, natural_key};

/// States are referred to by their position in `names`.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub names: Vec<String>,
    pub starts: Vec<usize>,
    pub finals: Vec<usize>,
    pub transitions: Vec<(usize, Term, usize)>,
}

impl Diagram {
    /// The first states of `nfa` take `names`, and the rest are numbered q0, q1, … with the numbers left free.
    pub fn of_automaton(nfa: &Nfa, mut names: Vec<String>) -> Diagram {
        let taken: FxHashSet<String> = names.iter().cloned().collect();
        let missing = nfa.state_count() - names.len();
        names.extend((0..).map(|number| format!("q{number}")).filter(|name| !taken.contains(name)).take(missing));
        let label = |symbol: Option<_>| symbol.map_or(Term::EPSILON, Term::of);
        let mut transitions: Vec<_> =
            nfa.transitions().map(|(from, symbol, to)| (from.index(), label(symbol), to.index())).collect();
        transitions.sort_by_key(|transition| transition.0);
        let starts = nfa.starts().iter().map(|start| start.index()).collect();
        Diagram { names, starts, finals: nfa.finals().map(State::index).collect(), transitions }
    }

    /// A graph whose inner vertices have these names. Where an edge from the source or to the sink is not ε, that end
    /// becomes a state too.
    pub fn of_edges(names: Vec<String>, edges: &[Edge]) -> Diagram {
        let mut diagram = Diagram { names, ..Diagram::default() };
        let (mut source, mut sink) = (None, None);
        for &(from, label, to) in edges {
            match (from.number(), label, to.number()) {
                (None, Term::EPSILON, Some(start)) => diagram.starts.push(start),
                (Some(last), Term::EPSILON, None) => diagram.finals.push(last),
                (from, _, to) => {
                    let from = from.unwrap_or_else(|| *source.get_or_insert_with(|| diagram.add_state("s")));
                    let to = to.unwrap_or_else(|| *sink.get_or_insert_with(|| diagram.add_state("f")));
                    diagram.transitions.push((from, label, to));
                }
            }
        }
        diagram.starts.extend(source);
        diagram.finals.extend(sink);
        if diagram.starts.is_empty() {
            diagram.starts = vec![diagram.add_state("s")];
        }
        for list in [&mut diagram.starts, &mut diagram.finals] {
            list.sort_unstable();
            list.dedup();
        }
        diagram
    }

    pub fn unused_name(&self, stem: &str) -> String {
        let taken: FxHashSet<&str> =
            self.names.iter().map(String::as_str).filter(|name| name.starts_with(stem)).collect();
        let mut names = std::iter::once(stem.to_owned()).chain((1..).map(|number| format!("{stem}{number}")));
        names.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
    }

    fn add_state(&mut self, stem: &str) -> usize {
        self.names.push(self.unused_name(stem));
        self.names.len() - 1
    }

    /// Joins several start states to a new one by ε moves.
    pub fn keep_one_start(&mut self) {
        if self.starts.len() != 1 {
            let start = self.add_state("s");
            let old = std::mem::replace(&mut self.starts, vec![start]);
            self.transitions.extend(old.into_iter().map(|old| (start, Term::EPSILON, old)));
        }
    }

    /// The automaton of the words read backwards: every arrow is turned, and starts and finals change places.
    pub fn reversed(mut self, terms: &mut Terms) -> Diagram {
        for transition in &mut self.transitions {
            *transition = (transition.2, terms.reversed(transition.1), transition.0);
        }
        std::mem::swap(&mut self.starts, &mut self.finals);
        if self.starts.is_empty() {
            self.keep_one_start();
        }
        self
    }

    /// The same automaton with one symbol or ε on each transition. Longer labels lead through new states.
    pub fn spelled_out(&self, terms: &Terms, budget: &mut Budget) -> Result<Diagram, Stop> {
        Ok(Diagram::of_automaton(&self.automaton(terms, budget)?, self.names.clone()))
    }

    /// Whether it has one start, no ε move and no choice of move. The labels must be spelled out.
    pub fn is_deterministic(&self) -> bool {
        let mut targets = FxHashMap::default();
        let is_only = |&(from, label, to): &(usize, Term, usize)| *targets.entry((from, label)).or_insert(to) == to;
        self.starts.len() == 1
            && self.transitions.iter().all(|&(_, label, _)| label != Term::EPSILON)
            && self.transitions.iter().all(is_only)
    }

    /// The same automaton without the states that no word leads to.
    pub fn reachable_part(&self) -> Diagram {
        let arcs = self.transitions.iter().map(|&(from, _, to)| (from, to));
        let is_reached = Digraph::of(self.names.len(), arcs).reachable(self.starts.iter().copied());
        let kept: Vec<usize> = (0..self.names.len()).filter(|&state| is_reached[state]).collect();
        let mut diagram = self.renumbered(&kept);
        diagram.names.truncate(kept.len());
        diagram.finals.retain(|&last| last < kept.len());
        diagram.transitions.retain(|&(from, ..)| from < kept.len());
        diagram
    }

    /// Each state that lacks a move on one of `symbols`, with that symbol. The labels must be spelled out.
    fn gaps(&self, symbols: &[Symbol]) -> impl Iterator<Item = (usize, Term)> {
        let moves: FxHashSet<(usize, Term)> = self.transitions.iter().map(|&(from, label, _)| (from, label)).collect();
        let all = (0..self.names.len()).flat_map(|state| symbols.iter().map(move |&symbol| (state, Term::of(symbol))));
        all.filter(move |wanted| !moves.contains(wanted))
    }

    /// Leads every missing move to a trap state, and gives that state if there was any.
    pub fn complete(&mut self, symbols: &[Symbol], budget: &mut Budget) -> Result<Option<usize>, Stop> {
        NfaBuilder::default().allow(self.names.len().saturating_mul(symbols.len()), budget)?;
        if self.gaps(symbols).next().is_none() {
            return Ok(None);
        }
        // The minimal DFA of the empty language is nothing but its trap.
        let is_trap = self.names.len() == 1 && self.finals.is_empty();
        let trap = if is_trap { 0 } else { self.add_state("trap") };
        let gaps: Vec<_> = self.gaps(symbols).map(|(state, symbol)| (state, symbol, trap)).collect();
        self.transitions.extend(gaps);
        self.transitions.sort_by_key(|&(from, label, _)| (from, label));
        Ok(Some(trap))
    }

    /// The same automaton with its states in the order of their names.
    pub fn sorted(&self) -> Diagram {
        let mut order: Vec<usize> = (0..self.names.len()).collect();
        order.sort_by_key(|&state| natural_key(&self.names[state]));
        self.renumbered(&order)
    }

    /// The same automaton with the states in `first` numbered first.
    pub fn renumbered(&self, first: &[usize]) -> Diagram {
        let is_first: FxHashSet<usize> = first.iter().copied().collect();
        let order: Vec<usize> =
            first.iter().copied().chain((0..self.names.len()).filter(|state| !is_first.contains(state))).collect();
        let mut numbers = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = new);
        let renumber = |states: &[usize]| states.iter().map(|&state| numbers[state]).collect();
        Diagram {
            names: order.iter().map(|&old| self.names[old].clone()).collect(),
            starts: renumber(&self.starts),
            finals: renumber(&self.finals),
            transitions: self
                .transitions
                .iter()
                .map(|&(from, label, to)| (numbers[from], label, numbers[to]))
                .collect(),
        }
    }

    pub fn edges(&self) -> Vec<Edge> {
        let starts = self.starts.iter().map(|&start| (Vertex::SOURCE, Term::EPSILON, Vertex::inner(start)));
        let moves = self.transitions.iter().map(|&(from, label, to)| (Vertex::inner(from), label, Vertex::inner(to)));
        starts
            .chain(moves)
            .chain(self.finals.iter().map(|&last| (Vertex::inner(last), Term::EPSILON, Vertex::SINK)))
            .collect()
    }

    /// Our states keep their numbers. Labels that are more than a choice of symbols add states after them.
    pub fn automaton(&self, terms: &Terms, budget: &mut Budget) -> Result<Nfa, Stop> {
        let mut builder = NfaBuilder::with_states(self.names.len());
        for &(from, label, to) in &self.transitions {
            builder.add_term(terms, State::new(from), label, State::new(to), budget)?;
        }
        Ok(builder
            .finish(self.starts.iter().copied().map(State::new).collect(), self.finals.iter().copied().map(State::new)))
    }

    /// Whether each state is a start, and whether it is final.
    pub fn marks(&self) -> Vec<(bool, bool)> {
        let mut marks = vec![(false, false); self.names.len()];
        self.starts.iter().for_each(|&start| marks[start].0 = true);
        self.finals.iter().for_each(|&last| marks[last].1 = true);
        marks
    }
}
