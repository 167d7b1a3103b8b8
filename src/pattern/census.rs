//! A test that a pattern matches each word in just one way, in time linear in its size.
//!
//! Give each symbol a weight, and a word the product of its symbols'. The sum over all words of a language is a rational
//! function of the weights, and so is the sum over all ways to match a pattern. The two are equal exactly if no word has
//! two ways. They are compared at one arbitrary point, modulo a prime of 61 bits (Schwartz and Zippel).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{Add, Mul, Sub};

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Pattern, Shape};
use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::expr::Symbol;

const PRIME: u64 = (1 << 61) - 1;

/// The weight of all words, or of all ways to match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Census(u64);

const ZERO: Census = Census(0);
const ONE: Census = Census(1);

impl Add for Census {
    type Output = Census;

    fn add(self, other: Census) -> Census {
        Census((self.0 + other.0) % PRIME)
    }
}

impl Sub for Census {
    type Output = Census;

    fn sub(self, other: Census) -> Census {
        Census((self.0 + PRIME - other.0) % PRIME)
    }
}

impl Mul for Census {
    type Output = Census;

    fn mul(self, other: Census) -> Census {
        // 2^61 leaves 1, so the high bits are added to the low ones.
        let product = u128::from(self.0) * u128::from(other.0);
        Census(product as u64 & PRIME) + Census((product >> 61) as u64)
    }
}

impl Census {
    fn of_symbol(symbol: Symbol) -> Census {
        Census(fastrand::Rng::with_seed(symbol.index() as u64).u64(2..PRIME))
    }

    fn power(self, exponent: u64) -> Census {
        let mut result = ONE;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            result = result * result;
            if exponent >> bit & 1 == 1 {
                result = result * self;
            }
        }
        result
    }

    /// 1 + x + x² + …, which is 1 / (1 − x).
    fn star(self) -> Census {
        (ONE - self).power(PRIME - 2)
    }

    /// That of a DFA's words, by eliminating its states, the one with the fewest paths through it first.
    pub fn of_dfa(dfa: &Nfa, budget: &mut Budget) -> Result<Census, Stop> {
        let (source, sink) = (dfa.state_count(), dfa.state_count() + 1);
        budget.spend(4 * dfa.size())?;
        let mut graph =
            Graph { leaving: vec![Default::default(); sink + 1], entering: vec![Default::default(); sink + 1] };
        for &start in dfa.starts() {
            graph.add(source, ONE, start.index());
        }
        for state in dfa.states() {
            for &(symbol, to) in dfa.moves(state) {
                graph.add(state.index(), Census::of_symbol(symbol), to.index());
            }
            if dfa.is_final(state) {
                graph.add(state.index(), ONE, sink);
            }
        }
        let mut queue: BinaryHeap<_> = (0..source).map(|state| Reverse((graph.paths(state), state))).collect();
        while let Some(Reverse((known, state))) = queue.pop() {
            let paths = graph.paths(state);
            budget.spend(4)?;
            if paths > known {
                queue.push(Reverse((paths, state)));
            } else {
                budget.spend(paths)?;
                graph.remove(state);
            }
        }
        Ok(graph.leaving[source].get(&sink).copied().unwrap_or(ZERO))
    }
}

struct Graph {
    leaving: Vec<FxHashMap<usize, Census>>,
    entering: Vec<FxHashSet<usize>>,
}

impl Graph {
    fn add(&mut self, from: usize, weight: Census, to: usize) {
        let own = self.leaving[from].entry(to).or_default();
        *own = *own + weight;
        self.entering[to].insert(from);
    }

    fn paths(&self, state: usize) -> usize {
        self.leaving[state].len().saturating_mul(self.entering[state].len())
    }

    fn remove(&mut self, state: usize) {
        let mut leaving = std::mem::take(&mut self.leaving[state]);
        let rounds = leaving.remove(&state).map_or(ONE, Census::star);
        for &to in leaving.keys() {
            self.entering[to].remove(&state);
        }
        for from in std::mem::take(&mut self.entering[state]) {
            let Some(before) = self.leaving[from].remove(&state) else { continue };
            for (&to, &after) in &leaving {
                self.add(from, before * rounds * after, to);
            }
        }
    }
}

impl Pattern {
    /// Whether it has one way to match each word of its language, whose census is given.
    pub fn is_unambiguous(&self, language: Census) -> bool {
        let mut sums: Vec<Census> = Vec::with_capacity(self.parts().len());
        for part in self.parts() {
            let sum = match self.shape(part) {
                Shape::Class(symbols) => symbols.iter().fold(ZERO, |sum, &symbol| sum + Census::of_symbol(symbol)),
                Shape::Choice(parts) => parts.iter().fold(ZERO, |sum, member| sum + sums[member.index()]),
                Shape::Row(parts) => parts.iter().fold(ONE, |product, factor| product * sums[factor.index()]),
                &Shape::Repeat { body, least: 0, most: Some(1) } => ONE + sums[body.index()],
                // Its series has no sum.
                &Shape::Repeat { body, .. } if self.is_nullable(body) => return false,
                &Shape::Repeat { body, least, most } => {
                    let body = sums[body.index()];
                    let too_many = most.map_or(ZERO, |most| body.power(u64::from(most) + 1));
                    (body.power(least.into()) - too_many) * body.star()
                }
            };
            sums.push(sum);
        }
        sums[self.root.index()] == language
    }
}
