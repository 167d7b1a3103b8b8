//! The subset construction, done on demand: a set of states is made only when a caller steps into it.

use super::{Nfa, State};
use crate::budget::{Budget, Limits, Stop};
use crate::digraph::Rows;
use crate::expr::Symbol;
use crate::id::{Index, Key, id};

id! {
    /// A set of states, closed under ε moves. Sets are numbered as they are first met.
    Set
}

impl Set {
    pub const EMPTY: Set = Set::new(0);
    const UNKNOWN: Set = Set::new(u32::MAX as usize);
}

/// Large sets count against `max_states` too: this many members weigh as much as one state.
const MEMBERS_PER_STATE: usize = 128;
const MOVES_PER_STEP: usize = 8;

pub struct Subsets<'a> {
    nfa: &'a Nfa,
    /// Whether sets keep the states that only pass on by ε. Without them, more sets coincide.
    whole: bool,
    members: Rows<State>,
    accepting: Vec<bool>,
    index: Index<Set>,
    /// The closure of each single state, and the set of just that state: a DFA never needs the index.
    closures: Vec<Set>,
    singletons: Vec<Set>,
    /// The last closure that each state was put in.
    marks: Vec<u32>,
    round: u32,
    pending: Vec<State>,
    found: Vec<State>,
    moves: Vec<(Symbol, State)>,
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a Nfa) -> Subsets<'a> {
        let mut members = Rows::default();
        members.push([]);
        Subsets {
            nfa,
            whole: false,
            members,
            accepting: vec![false],
            index: Index::default(),
            closures: vec![Set::UNKNOWN; nfa.state_count()],
            singletons: vec![Set::UNKNOWN; nfa.state_count()],
            marks: vec![0; nfa.state_count()],
            round: 0,
            pending: Vec::new(),
            found: Vec::new(),
            moves: Vec::new(),
        }
    }

    /// For sets that will be shown, which must hold every state.
    pub fn whole(nfa: &'a Nfa) -> Subsets<'a> {
        Subsets { whole: true, ..Subsets::new(nfa) }
    }

    pub fn count(&self) -> usize {
        self.accepting.len()
    }

    pub fn members(&self, set: Set) -> &[State] {
        self.members.row(set.index())
    }

    pub fn accepts(&self, set: Set) -> bool {
        self.accepting[set.index()]
    }

    pub fn closure(&mut self, states: &[State], budget: &mut Budget) -> Result<Set, Stop> {
        self.pending.extend_from_slice(states);
        self.close_pending(budget)
    }

    #[inline]
    fn closure_of(&mut self, state: State, budget: &mut Budget) -> Result<Set, Stop> {
        if self.closures[state.index()] == Set::UNKNOWN {
            let is_alone = self.nfa.epsilons.row(state.index()).is_empty() && !self.nfa.moves(state).is_empty();
            self.closures[state.index()] = if is_alone {
                self.found.clear();
                self.found.push(state);
                self.intern_found(budget)?
            } else {
                self.pending.push(state);
                self.follow_epsilons(budget)?
            };
        }
        Ok(self.closures[state.index()])
    }

    fn close_pending(&mut self, budget: &mut Budget) -> Result<Set, Stop> {
        let [only] = self.pending[..] else { return self.follow_epsilons(budget) };
        self.pending.clear();
        self.closure_of(only, budget)
    }

    fn follow_epsilons(&mut self, budget: &mut Budget) -> Result<Set, Stop> {
        self.round = self.round.checked_add(1).unwrap_or_else(|| {
            self.marks.fill(0);
            1
        });
        self.found.clear();
        let mut steps = 0;
        while let Some(state) = self.pending.pop() {
            steps += 1;
            if std::mem::replace(&mut self.marks[state.index()], self.round) != self.round {
                for &next in self.nfa.epsilons.row(state.index()) {
                    self.pending.push(next);
                }
                if self.whole || !self.nfa.moves(state).is_empty() || self.nfa.is_final(state) {
                    self.found.push(state);
                }
            }
        }
        budget.spend(steps + self.found.len())?;
        self.intern_found(budget)
    }

    #[inline]
    fn intern_found(&mut self, budget: &Budget) -> Result<Set, Stop> {
        let fresh = Set::new(self.count());
        let set = match self.found[..] {
            [] => Set::EMPTY,
            [only] => {
                let slot = &mut self.singletons[only.index()];
                *slot = fresh.min(*slot);
                *slot
            }
            _ => {
                self.found.sort_unstable();
                let key = Key::of(&self.found);
                self.index.find(key, |set| self.members(set) == self.found).unwrap_or_else(|| {
                    self.index.insert(key, fresh);
                    fresh
                })
            }
        };
        if set == fresh {
            self.members.push(self.found.iter().copied());
            self.accepting.push(self.found.iter().any(|&state| self.nfa.is_final(state)));
            // Only sets beyond the automaton's own number of states count, so a large DFA is never refused.
            if self.count() > self.nfa.state_count() + 1 {
                budget.allow_states(self.count() - 1)?;
            }
            if self.members.item_count() / MEMBERS_PER_STATE
                > budget.limits.max_states.max(Limits::default().max_states)
            {
                return Err(Stop::OutOfSteps);
            }
        }
        Ok(set)
    }

    /// Fills `out` with where each symbol leads from `set`, in the order of the symbols. Dead ends are left out.
    pub fn successors(&mut self, set: Set, out: &mut Vec<(Symbol, Set)>, budget: &mut Budget) -> Result<(), Stop> {
        out.clear();
        let nfa = self.nfa;
        // In a DFA every set is one state, whose moves need no sorting or gathering.
        if let [only] = *self.members(set)
            && nfa.moves(only).is_sorted_by(|a, b| a.0 < b.0)
        {
            for &(symbol, target) in nfa.moves(only) {
                let target = self.closure_of(target, budget)?;
                out.extend((target != Set::EMPTY).then_some((symbol, target)));
            }
            return budget.spend(nfa.moves(only).len() + 4);
        }
        self.moves.clear();
        for state in self.members.row(set.index()) {
            for &step in nfa.moves(*state) {
                self.moves.push(step);
            }
        }
        budget.spend(self.moves.len() + 4)?;
        self.moves.sort_unstable_by_key(|&(symbol, _)| symbol);
        for i in 0..self.moves.len() {
            let (symbol, target) = self.moves[i];
            self.pending.push(target);
            if self.moves.get(i + 1).is_none_or(|next| next.0 != symbol) {
                let target = self.close_pending(budget)?;
                out.extend((target != Set::EMPTY).then_some((symbol, target)));
            }
        }
        Ok(())
    }

    pub fn step(&mut self, set: Set, symbol: Symbol, budget: &mut Budget) -> Result<Set, Stop> {
        let mut seen = 0;
        for &state in self.members.row(set.index()) {
            let moves = self.nfa.moves(state);
            seen += moves.len();
            self.pending.extend(moves.iter().filter(|&&(own, _)| own == symbol).map(|&(_, target)| target));
        }
        let target = self.close_pending(budget)?;
        // A move that is only passed over costs far less than a step.
        budget.spend(seen / MOVES_PER_STEP)?;
        Ok(target)
    }

    /// The whole DFA, numbered breadth first, with no state for the empty set. This must be the table's first use.
    pub fn determinize(&mut self, budget: &mut Budget) -> Result<Nfa, Stop> {
        let mut dfa = Nfa { starts: vec![State::new(0)], ..Nfa::default() };
        if self.closure(&self.nfa.starts, budget)? == Set::EMPTY {
            dfa.push_state(false, []);
            return Ok(dfa);
        }
        let mut row = Vec::new();
        while dfa.state_count() + 1 < self.count() {
            let set = Set::new(dfa.state_count() + 1);
            self.successors(set, &mut row, budget)?;
            dfa.push_state(self.accepts(set), row.iter().map(|&(symbol, to)| (symbol, State::new(to.index() - 1))));
        }
        Ok(dfa)
    }

    /// The set that a state of the determinized automaton stands for.
    pub fn origin(&self, state: State) -> &[State] {
        if self.count() > 1 { self.members(Set::new(state.index() + 1)) } else { &[] }
    }
}

impl Nfa {
    pub fn determinized(&self, budget: &mut Budget) -> Result<Nfa, Stop> {
        Subsets::new(self).determinize(budget)
    }

    /// An NFA with no ε moves and no useless states, and at most one state more than we have moves.
    pub fn without_epsilons(&self, budget: &mut Budget) -> Result<Nfa, Stop> {
        let (mut subsets, useful) = (Subsets::new(self), self.useful());
        let mut nfa = Nfa { starts: vec![State::new(0)], ..Nfa::default() };
        if subsets.closure(&self.starts, budget)? == Set::EMPTY {
            nfa.push_state(false, []);
        }
        while nfa.state_count() + 1 < subsets.count() {
            let set = Set::new(nfa.state_count() + 1);
            let mut row: Vec<_> = subsets.members(set).iter().flat_map(|&state| self.moves(state)).copied().collect();
            row.retain(|(_, target)| useful[target.index()]);
            budget.spend(row.len())?;
            for (_, target) in &mut row {
                *target = State::new(subsets.closure(&[*target], budget)?.index() - 1);
            }
            row.sort_unstable();
            row.dedup();
            nfa.push_state(subsets.accepts(set), row);
        }
        Ok(nfa)
    }
}
