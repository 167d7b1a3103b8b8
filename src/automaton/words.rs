//! The words of a language, shortest first and then by code point, and how many there are. Where a
//! pattern has brought in all of Unicode, the readable characters come first.
//!
//! Each length is one depth-first walk that never enters a set too far from a final state, so the cost follows the
//! size of the output, and no DFA is built.

use std::collections::VecDeque;

use super::subsets::Set;
use super::{Nfa, State, Subsets};
use crate::budget::{Budget, Stop};
use crate::digraph::Rows;
use crate::expr::{Alphabet, Entry, Symbol, Word};

const NEVER: usize = usize::MAX / 2;

/// A way on from a set: a named symbol, or what is left of a range of characters.
struct Branch {
    chars: Option<std::ops::RangeInclusive<char>>,
    /// A lower one is more readable.
    band: usize,
    symbol: Symbol,
    target: Set,
}

pub struct Words<'a> {
    alphabet: &'a Alphabet,
    has_classes: bool,
    starts: &'a [State],
    subsets: Subsets<'a>,
    /// How many symbols each state is from a final one.
    distances: Vec<usize>,
    length: usize,
    next_length: usize,
    /// The branches left at each depth, last first, and the symbols that led there.
    branches: Vec<Vec<Branch>>,
    prefix: Vec<String>,
}

impl<'a> Words<'a> {
    pub fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Words<'a> {
        let (subsets, distances) = (Subsets::new(nfa), nfa.distances());
        Words {
            alphabet,
            has_classes: alphabet.entries().iter().any(|entry| entry.spelled_out().is_none()),
            starts: &nfa.starts,
            subsets,
            distances,
            length: 0,
            next_length: 0,
            branches: Vec::new(),
            prefix: Vec::new(),
        }
    }

    pub fn next(&mut self, budget: &mut Budget) -> Result<Option<Word>, Stop> {
        loop {
            let set = match self.branches.last_mut() {
                None if self.next_length >= NEVER => return Ok(None),
                None => {
                    self.length = std::mem::replace(&mut self.next_length, NEVER);
                    self.prefix.clear();
                    self.subsets.closure(self.starts, budget)?
                }
                Some(level) => {
                    let Some(mut branch) = level.pop() else {
                        self.branches.pop();
                        continue;
                    };
                    let text = match branch.chars.as_mut().and_then(Iterator::next) {
                        Some(c) => c.to_string(),
                        None => self.alphabet.entry(branch.symbol).text(),
                    };
                    let target = branch.target;
                    if branch.chars.as_ref().is_some_and(|rest| !rest.is_empty()) {
                        level.push(branch);
                    }
                    self.prefix.truncate(self.branches.len() - 1);
                    self.prefix.push(text);
                    target
                }
            };
            self.enter(set, budget)?;
            if self.prefix.len() == self.length && self.subsets.accepts(set) {
                return Ok(Some(self.prefix.iter().collect()));
            }
        }
    }

    /// Lists the branches from `set` that can end within this length, and notes how long the others must be.
    fn enter(&mut self, set: Set, budget: &mut Budget) -> Result<(), Stop> {
        let (mut row, mut level) = (Vec::new(), Vec::new());
        self.subsets.successors(set, &mut row, budget)?;
        budget.spend(16)?;
        for (symbol, target) in row {
            let nearest = self.subsets.members(target).iter().map(|state| self.distances[state.index()]).min();
            let needed = self.prefix.len() + 1 + nearest.unwrap_or(NEVER);
            match self.alphabet.entry(symbol) {
                _ if needed > self.length => self.next_length = self.next_length.min(needed),
                Entry::Chars(set) => level.extend(set.readable_first().into_iter().map(|(band, (low, high))| Branch {
                    chars: Some(low..=high),
                    band: if self.has_classes { band } else { 0 },
                    symbol,
                    target,
                })),
                _ => level.push(Branch { chars: None, band: 0, symbol, target }),
            }
        }
        level.sort_by_cached_key(|branch| match &branch.chars {
            Some(range) => (branch.band, range.start().to_string()),
            None => (branch.band, self.alphabet.entry(branch.symbol).text()),
        });
        level.reverse();
        self.branches.push(level);
        Ok(())
    }
}

impl Nfa {
    fn distances(&self) -> Vec<usize> {
        let entering = Rows::new(
            self.state_count(),
            self.transitions().map(|(from, symbol, to)| (to.index(), (from, symbol.is_some()))),
        );
        let mut distances = vec![NEVER; self.state_count()];
        let mut queue: VecDeque<(State, usize)> = self.finals().map(|state| (state, 0)).collect();
        while let Some((state, distance)) = queue.pop_front() {
            if distances[state.index()] == NEVER {
                distances[state.index()] = distance;
                for &(from, reads) in entering.row(state.index()) {
                    if reads { queue.push_back((from, distance + 1)) } else { queue.push_front((from, distance)) }
                }
            }
        }
        distances
    }

    pub fn is_finite(&self) -> bool {
        let (useful, components) = (self.useful(), self.digraph().components());
        !self.moves.pairs().any(|(from, (_, to))| useful[from] && components[from] == components[to.index()])
    }

    /// The number of words of a finite language, or `None` if it is beyond 128 bits.
    pub fn word_count(&self, alphabet: &Alphabet, budget: &mut Budget) -> Result<Option<u128>, Stop> {
        let dfa = self.minimized(budget)?;
        let widths: Vec<u128> =
            alphabet.entries().iter().map(|entry| entry.chars().map_or(1, |set| set.count() as u128)).collect();
        let components = dfa.digraph().components();
        let mut order: Vec<State> = dfa.states().collect();
        order.sort_by_key(|state| components[state.index()]);
        let mut counts = vec![Some(0u128); order.len()];
        for state in order {
            counts[state.index()] =
                dfa.moves(state).iter().try_fold(u128::from(dfa.is_final(state)), |sum, (symbol, to)| {
                    sum.checked_add(counts[to.index()]?.checked_mul(widths[symbol.index()])?)
                });
        }
        Ok(counts[0])
    }
}
