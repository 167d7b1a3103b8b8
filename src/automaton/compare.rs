//! Equivalence on the fly, with the first word that tells two languages apart.
//!
//! Hopcroft and Karp's method walks pairs of state sets breadth first, and skips a pair that earlier ones imply by
//! transitivity. That is near-linear when the sets stay few. When they do not, the congruence method often needs far
//! fewer pairs, at a higher cost for each, so the two take turns on growing budgets.

use super::trail::{Difference, Pair};
use super::{Nfa, Subsets, congruence, hopcroft_karp};
use crate::budget::{Budget, Stop};
use crate::expr::Symbol;

/// The steps of the first turn, and how many more it has for each state and move.
const FIRST_TURN: u64 = 2_000_000;
const STEPS_PER_PART: u64 = 64;

pub(super) type Method = fn(&mut Subsets, Pair, &mut Budget) -> Result<Option<Difference>, Stop>;

impl Nfa {
    /// `None` if the two languages are equal.
    pub fn witness(&self, other: &Nfa, budget: &mut Budget) -> Result<Option<Difference>, Stop> {
        let both = self.union(other);
        both.compare_starts(self.starts.len(), 0, budget)
    }

    /// The first of our words that `other` lacks.
    pub fn excess(&self, other: &Nfa, budget: &mut Budget) -> Result<Option<Vec<Symbol>>, Stop> {
        let both = self.union(other);
        let difference = both.compare_starts(self.starts.len(), other.starts.len(), budget)?;
        Ok(difference.map(|difference| difference.word))
    }

    /// Compares the language of the starts before `split`, and `shared` more, with that of the starts from `split` on.
    pub(super) fn compare_starts(
        &self,
        split: usize,
        shared: usize,
        budget: &mut Budget,
    ) -> Result<Option<Difference>, Stop> {
        let mut turn = FIRST_TURN + STEPS_PER_PART * self.size() as u64;
        let mut methods: Vec<Method> = vec![hopcroft_karp::first_difference, congruence::first_difference];
        let mut failure = Stop::OutOfSteps;
        while !methods.is_empty() {
            for method in std::mem::take(&mut methods) {
                match budget.within(turn, |budget| self.compare_by(method, split, shared, budget)) {
                    Ok(difference) => return Ok(difference),
                    Err(Stop::Interrupted) => return Err(Stop::Interrupted),
                    Err(Stop::OutOfSteps) if budget.left() > 0 => methods.push(method),
                    Err(Stop::OutOfSteps) => {}
                    Err(stop) => failure = stop,
                }
            }
            turn = turn.saturating_mul(4);
        }
        Err(failure)
    }

    pub(super) fn compare_by(
        &self,
        method: Method,
        split: usize,
        shared: usize,
        budget: &mut Budget,
    ) -> Result<Option<Difference>, Stop> {
        let mut subsets = Subsets::new(self);
        let left = subsets.closure(&self.starts[..split + shared], budget)?;
        let right = subsets.closure(&self.starts[split..], budget)?;
        method(&mut subsets, Pair { left, right }, budget)
    }
}
