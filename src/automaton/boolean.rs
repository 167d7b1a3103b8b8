//! Intersection and difference, by the product construction over the pairs that can be reached.

use rustc_hash::FxHashMap;

use super::subsets::Set;
use super::{Nfa, NfaBuilder, State, Subsets};
use crate::budget::{Budget, Stop};

/// The states of a product, numbered as they are met.
struct Pairs<B> {
    builder: NfaBuilder,
    numbers: FxHashMap<(State, B), State>,
    list: Vec<(State, B)>,
}

impl<B: Copy + Eq + std::hash::Hash> Pairs<B> {
    fn new() -> Self {
        Pairs { builder: NfaBuilder::default(), numbers: FxHashMap::default(), list: Vec::new() }
    }

    fn number(&mut self, pair: (State, B)) -> State {
        *self.numbers.entry(pair).or_insert_with(|| {
            self.list.push(pair);
            self.builder.state()
        })
    }

    fn link(&mut self, from: State, symbol: Option<crate::expr::Symbol>, to: (State, B)) {
        let to = self.number(to);
        self.builder.add(from, symbol, to);
    }

    /// The pair numbered `at`, if there are that many, within the budget.
    fn visit(&self, at: usize, budget: &mut Budget) -> Result<Option<(State, B)>, Stop> {
        budget.allow_states(self.list.len())?;
        self.builder.allow(8, budget)?;
        Ok(self.list.get(at).copied())
    }

    fn finish(self, starts: Vec<State>, accepts: impl Fn(State, B) -> bool) -> Nfa {
        let finals = self.list.iter().enumerate().filter(|&(_, &(a, b))| accepts(a, b));
        self.builder.finish(starts, finals.map(|(at, _)| State::new(at)))
    }
}

impl Nfa {
    pub fn intersection(&self, other: &Nfa, budget: &mut Budget) -> Result<Nfa, Stop> {
        let mut pairs = Pairs::new();
        budget.allow_states(self.starts.len().saturating_mul(other.starts.len()))?;
        let starts = self.starts.iter().flat_map(|&a| other.starts.iter().map(move |&b| (a, b)));
        let starts = starts.map(|pair| pairs.number(pair)).collect();
        for at in 0.. {
            let Some((a, b)) = pairs.visit(at, budget)? else { break };
            let from = State::new(at);
            budget.spend(self.moves(a).len().saturating_mul(other.moves(b).len()))?;
            self.epsilons.row(a.index()).iter().for_each(|&next| pairs.link(from, None, (next, b)));
            other.epsilons.row(b.index()).iter().for_each(|&next| pairs.link(from, None, (a, next)));
            for &(symbol, next) in self.moves(a) {
                for &(_, partner) in other.moves(b).iter().filter(|step| step.0 == symbol) {
                    pairs.link(from, Some(symbol), (next, partner));
                }
            }
        }
        Ok(pairs.finish(starts, |a, b| self.is_final(a) && other.is_final(b)))
    }

    /// Our words that `other` lacks. Only as much of `other` is determinized as our words reach.
    pub fn without(&self, other: &Nfa, budget: &mut Budget) -> Result<Nfa, Stop> {
        let mut subsets = Subsets::new(other);
        let mut pairs: Pairs<Set> = Pairs::new();
        let first = subsets.closure(&other.starts, budget)?;
        let starts = self.starts.iter().map(|&start| pairs.number((start, first))).collect();
        for at in 0.. {
            let Some((state, set)) = pairs.visit(at, budget)? else { break };
            let from = State::new(at);
            budget.spend(self.moves(state).len())?;
            self.epsilons.row(state.index()).iter().for_each(|&next| pairs.link(from, None, (next, set)));
            for &(symbol, next) in self.moves(state) {
                pairs.link(from, Some(symbol), (next, subsets.step(set, symbol, budget)?));
            }
        }
        Ok(pairs.finish(starts, |state, set| self.is_final(state) && !subsets.accepts(set)))
    }
}
