//! The requirements on an automaton. Each fault names the state, and the symbol, where it first shows.

use rustc_hash::FxHashMap;

use super::AnswerKind;
use crate::automaton::{Nfa, NfaBuilder, State};
use crate::budget::{Budget, Stop};
use crate::diagnostic::quote;
use crate::expr::{Symbol, spelling};
use crate::model::{Node, NodeId, Program, Scope, Transition};
use crate::syntax::marking::Requirement;

pub fn has_marked_start(scope: &Scope) -> bool {
    !scope.assumes_start && scope.machine.states.iter().any(|state| state.marks.start)
}

/// An automaton as it was written, with each label taken apart.
pub struct Moves<'a> {
    program: &'a Program,
    scope: &'a Scope,
    /// The transitions that read one symbol or ε.
    nfa: Nfa,
    /// The first transition that reads more.
    long_label: Option<Transition>,
}

impl<'a> Moves<'a> {
    pub fn new(program: &'a Program, scope: &'a Scope, budget: &mut Budget) -> Result<Moves<'a>, Stop> {
        let machine = &scope.machine;
        let (mut moves, mut long_label) = (Vec::new(), None);
        for &transition in &machine.transitions {
            let [from, to] = [transition.from, transition.to].map(|state| State::new(state as usize));
            for choice in program.model.flattened(transition.label, Node::Union) {
                let symbols = program.letters.of(program.model.node(choice));
                budget.spend(16 * (1 + symbols.len()))?;
                match program.model.node(choice) {
                    _ if choice == NodeId::EPSILON => moves.push((from, None, to)),
                    Node::Atom(_) | Node::Any(_) => moves.extend(symbols.iter().map(|&own| (from, Some(own), to))),
                    _ => _ = long_label.get_or_insert(transition),
                }
            }
        }
        moves.sort_unstable();
        moves.dedup();
        let mut builder = NfaBuilder::with_states(machine.states.len());
        for (from, symbol, to) in moves {
            builder.add(from, symbol, to);
        }
        let nfa =
            builder.finish(machine.starts().into_iter().map(State::new).collect(), machine.finals().map(State::new));
        Ok(Moves { program, scope, nfa, long_label })
    }

    pub fn kind(&self) -> AnswerKind {
        if self.long_label.is_some() {
            AnswerKind::Gnfa
        } else if self.choices().is_empty() {
            AnswerKind::Dfa
        } else {
            AnswerKind::Nfa
        }
    }

    pub fn faults(
        &self,
        required: &[Requirement],
        symbols: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Vec<String>, Stop> {
        let mut faults = Vec::new();
        if !has_marked_start(self.scope) {
            faults.push("no start state is marked".to_owned());
        }
        if let Some(Transition { from, to, .. }) = self.long_label.filter(|_| !required.is_empty()) {
            let [from, to] = [from, to].map(|state| self.name(State::new(state as usize)));
            faults.push(format!("the transition from {from} to {to} reads more than one symbol"));
        }
        if [Requirement::Dfa, Requirement::Complete, Requirement::Minimal].iter().any(|own| required.contains(own)) {
            faults.extend(self.choices().into_iter().map(|choice| format!("it is no DFA: {choice}")));
        }
        for requirement in required {
            let count = self.nfa.state_count();
            faults.extend(match *requirement {
                Requirement::Complete if self.long_label.is_none() => self.gap(symbols, budget)?,
                Requirement::Minimal if self.kind() == AnswerKind::Dfa => self.spare_state(budget)?,
                Requirement::MostStates(most) if count > most => {
                    Some(format!("it has {count} states, and the question allows {most}"))
                }
                _ => None,
            });
        }
        Ok(faults)
    }

    fn name(&self, state: State) -> String {
        quote(&self.scope.machine.states[state.index()].name)
    }

    fn symbol(&self, symbol: Symbol) -> String {
        quote(&spelling::symbol(&self.program.alphabet().entry(symbol).sample()))
    }

    /// The first of each kind of choice that a DFA may not have.
    fn choices(&self) -> Vec<String> {
        let mut choices = Vec::new();
        if let [first, second, ..] = *self.nfa.starts() {
            choices.push(format!("{} and {} are both start states", self.name(first), self.name(second)));
        }
        if let Some((from, _, to)) = self.nfa.transitions().find(|(_, symbol, _)| symbol.is_none()) {
            choices.push(format!("state {} has an ε move, to {}", self.name(from), self.name(to)));
        }
        let mut targets = FxHashMap::default();
        for (from, symbol, to) in self.nfa.transitions() {
            let Some(symbol) = symbol else { continue };
            if let Some(other) = targets.insert((from, symbol), to) {
                let [from, other, to] = [from, other, to].map(|state| self.name(state));
                choices.push(format!("state {from} has two moves on {}, to {other} and to {to}", self.symbol(symbol)));
                break;
            }
        }
        choices
    }

    /// The first missing move, on one of `symbols` or on a symbol that another state reads.
    fn gap(&self, symbols: &[Symbol], budget: &mut Budget) -> Result<Option<String>, Stop> {
        let mut all: Vec<Symbol> = self.nfa.transitions().filter_map(|(_, symbol, _)| symbol).collect();
        all.extend(symbols);
        all.sort_unstable();
        all.dedup();
        for state in self.nfa.states() {
            budget.spend(all.len())?;
            let mut read: Vec<Symbol> = self.nfa.moves(state).iter().map(|&(symbol, _)| symbol).collect();
            read.sort_unstable();
            if let Some(&symbol) = all.iter().find(|symbol| read.binary_search(symbol).is_err()) {
                let (state, symbol) = (self.name(state), self.symbol(symbol));
                return Ok(Some(format!("it is not complete: state {state} has no move on {symbol}")));
            }
        }
        Ok(None)
    }

    /// A state that a DFA could do without. Walking it beside its minimal DFA shows which state of that each one is.
    fn spare_state(&self, budget: &mut Budget) -> Result<Option<String>, Stop> {
        let minimal = self.nfa.minimized(budget)?;
        let start = self.nfa.starts()[0];
        // The minimal DFA has no trap, so `None` stands for that.
        let first = minimal.finals().next().map(|_| State::new(0));
        let (mut is_reached, mut standing_for) = (vec![false; self.nfa.state_count()], FxHashMap::default());
        let mut pending = std::collections::VecDeque::from([(start, first)]);
        is_reached[start.index()] = true;
        while let Some((state, image)) = pending.pop_front() {
            if let Some(twin) = standing_for.insert(image, state) {
                let (twin, state) = (self.name(twin), self.name(state));
                return Ok(Some(format!("it is not minimal: no word tells the states {twin} and {state} apart")));
            }
            let onward: FxHashMap<Symbol, State> = image.iter().flat_map(|&at| minimal.moves(at)).copied().collect();
            for &(symbol, to) in self.nfa.moves(state) {
                if !std::mem::replace(&mut is_reached[to.index()], true) {
                    pending.push_back((to, onward.get(&symbol).copied()));
                }
            }
        }
        let unreached = self.nfa.states().find(|state| !is_reached[state.index()]);
        Ok(unreached.map(|state| format!("it is not minimal: state {} cannot be reached", self.name(state))))
    }
}
