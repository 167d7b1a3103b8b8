//! Equivalence of NFAs up to congruence (Bonchi and Pous, 2013).
//!
//! If X ≡ Y and X' ≡ Y', then X ∪ X' ≡ Y ∪ Y', so a pair that is a union of other pairs needs no visit. Here a pair is
//! only excused by pairs that are no deeper than itself, which keeps the difference found a shortest one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trail::{Difference, Pair, Trail};
use super::{Set, State, Subsets};
use crate::budget::{Budget, Stop};

/// The pairs assumed equal. Each gives two rules: a set that holds one side may take in the other.
#[derive(Default)]
struct Assumptions {
    /// Sides 2i and 2i + 1 are those of pair i.
    sides: Vec<Set>,
    active: Vec<bool>,
    /// The sides that each state is in, and those that are empty.
    watchers: FxHashMap<State, Vec<u32>>,
    empty: Vec<u32>,
    /// How many of each side's states the set being grown holds, and which sides have any.
    held: Vec<u32>,
    touched: Vec<u32>,
}

impl Assumptions {
    fn add(&mut self, Pair { left, right }: Pair, subsets: &Subsets) {
        for set in [left, right] {
            let side = self.sides.len() as u32;
            subsets.members(set).iter().for_each(|&state| self.watchers.entry(state).or_default().push(side));
            if set == Set::EMPTY {
                self.empty.push(side);
            }
            self.sides.push(set);
            self.held.push(0);
        }
        self.active.push(true);
    }

    /// Whether the rules grow `from` into a superset of `goal`.
    fn grows_into(&mut self, from: Set, goal: Set, subsets: &Subsets, budget: &mut Budget) -> Result<bool, Stop> {
        self.touched.drain(..).for_each(|side| self.held[side as usize] = 0);
        let partner = |side: u32| {
            if self.active[side as usize / 2] { subsets.members(self.sides[side as usize ^ 1]) } else { &[] }
        };
        let mut pending = subsets.members(from).to_vec();
        pending.extend(self.empty.iter().flat_map(|&side| partner(side)));
        let mut grown = FxHashSet::default();
        while let Some(state) = pending.pop() {
            let watchers =
                if grown.insert(state) { self.watchers.get(&state).map_or(&[][..], Vec::as_slice) } else { &[] };
            budget.spend(watchers.len() + 2)?;
            for &side in watchers {
                let held = &mut self.held[side as usize];
                if *held == 0 {
                    self.touched.push(side);
                }
                *held += 1;
                if *held as usize == subsets.members(self.sides[side as usize]).len() {
                    pending.extend_from_slice(partner(side));
                }
            }
        }
        Ok(subsets.members(goal).iter().all(|state| grown.contains(state)))
    }

    /// Sets pair number `at` aside if the others imply it.
    fn excuse(&mut self, at: usize, subsets: &Subsets, budget: &mut Budget) -> Result<bool, Stop> {
        let (left, right) = (self.sides[2 * at], self.sides[2 * at + 1]);
        self.active[at] = false;
        let implied =
            self.grows_into(left, right, subsets, budget)? && self.grows_into(right, left, subsets, budget)?;
        self.active[at] = !implied;
        Ok(implied)
    }
}

/// Some shortest difference, if there is one of at most `longest` symbols.
fn shortest_difference(
    subsets: &mut Subsets,
    start: Pair,
    longest: usize,
    budget: &mut Budget,
) -> Result<Option<Difference>, Stop> {
    let (mut assumptions, mut trail) = (Assumptions::default(), Trail::new(start));
    let mut seen = FxHashSet::from_iter([start]);
    let mut level = 0..1;
    for _ in 0..=longest {
        if let Some(difference) = level.clone().find_map(|at| trail.difference_at(at, subsets)) {
            return Ok(Some(difference));
        }
        level.clone().for_each(|at| assumptions.add(trail.pairs[at], subsets));
        for at in level.clone() {
            if !assumptions.excuse(at, subsets, budget)? {
                trail.extend(at, subsets, budget, |pair| pair.left != pair.right && seen.insert(pair))?;
            }
        }
        level = level.end..trail.pairs.len();
        if level.is_empty() {
            break;
        }
    }
    Ok(None)
}

/// Finds a shortest difference, and then lowers its symbols one place at a time.
pub(super) fn first_difference(
    subsets: &mut Subsets,
    start: Pair,
    budget: &mut Budget,
) -> Result<Option<Difference>, Stop> {
    let Some(mut best) = shortest_difference(subsets, start, usize::MAX, budget)? else { return Ok(None) };
    let mut pair = start;
    for place in 0..best.word.len() {
        let mut next = Trail::new(pair);
        next.extend(0, subsets, budget, |_| true)?;
        for at in 1..next.pairs.len() {
            pair = next.pairs[at];
            if next.symbol_to(at) == best.word[place] {
                break;
            }
            if let Some(rest) = shortest_difference(subsets, pair, best.word.len() - place - 1, budget)? {
                best.word.splice(place.., [next.symbol_to(at)].into_iter().chain(rest.word));
                best.side = rest.side;
                break;
            }
        }
    }
    Ok(Some(best))
}

#[cfg(test)]
mod tests {
    use crate::automaton::hopcroft_karp;
    use crate::automaton::samples::near_twins;
    use crate::budget::Budget;

    #[test]
    fn it_finds_the_same_first_word_as_the_plain_walk() {
        let (mut random, mut differing) = (fastrand::Rng::with_seed(7), 0);
        for _ in 0..3000 {
            let [left, right] = near_twins(&mut random);
            let both = left.union(&right);
            let plain = both.compare_by(hopcroft_karp::first_difference, 1, 0, &mut Budget::default()).unwrap();
            assert_eq!(both.compare_by(super::first_difference, 1, 0, &mut Budget::default()).unwrap(), plain);
            differing += usize::from(plain.is_some());
        }
        assert!((300..2700).contains(&differing));
    }
}
