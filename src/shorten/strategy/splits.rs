//! Splits the language into a union or a product of languages with smaller DFAs, and searches each by itself.
//!
//! Each grid is a pair of languages X and Y with XY within ours. If it has the start's row, Y alone is within ours, and
//! several such may make up all of it. If every word passes through the grid, XY is all of it.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Part, search_part};
use crate::automaton::{Nfa, NfaBuilder, State};
use crate::budget::{Budget, Stop};
use crate::expr::{Kind, List, Symbol};
use crate::shorten::objective::Standing;
use crate::shorten::schedule::SPLITS;
use crate::shorten::search::Search;
use crate::shorten::small_nfa::{Grid, Matrix};
use crate::shorten::target::{DEAD, Target};

pub fn run(search: &mut Search, budget: &mut Budget) -> Result<(), Stop> {
    search.exhausted.push(search.strategy);
    let (Some(target), Some(matrix)) = (search.target, search.matrix.clone()) else { return Ok(()) };
    if target.states() < SPLITS.fewest_states {
        return Ok(());
    }
    let candidates = search.tries.candidates(&matrix, &mut search.random, budget)?;
    let members = budget.attempt(budget.left() / 4, |budget| union(target, &matrix, &candidates, budget))?;
    if let Some(members) = members.flatten() {
        budget.attempt(budget.left() / 2, |budget| join(search, Kind::Union, &members, budget))?;
    }
    let mut factors = None;
    budget.attempt(budget.left() / 4, |budget| product(target, &candidates, &mut factors, budget))?;
    if let Some(factors) = factors {
        join(search, Kind::Concat, &factors, budget)?;
    }
    Ok(())
}

fn join(search: &mut Search, kind: Kind, dfas: &[Nfa], budget: &mut Budget) -> Result<(), Stop> {
    let standing = if kind == Kind::Concat { Standing::AsFactor } else { Standing::Alone };
    let mut parts = List::new();
    for (done, dfa) in dfas.iter().enumerate() {
        let steps = budget.left() / (dfas.len() - done) as u64;
        let part = Part { dfa, known: None, standing, ambiguity: search.objective.ambiguity };
        let Some(term) = budget.attempt(steps, |budget| search_part(search, part, budget))?.flatten() else {
            return Ok(());
        };
        parts.push(term);
    }
    let (term, lineage) = (search.terms.build_factored(kind, &parts), search.new_lineage());
    search.offer(lineage, term, budget)
}

/// The minimal DFA of a grid's language, unless it has more than `most` states.
fn intersection(target: &Target, grid: &Grid, most: usize, budget: &mut Budget) -> Result<Option<Nfa>, Stop> {
    let (mut builder, mut finals) = (NfaBuilder::with_states(1), Vec::new());
    let mut numbers = FxHashMap::from_iter([(grid.rows.clone(), State::new(0))]);
    let mut pending = vec![(grid.rows.clone(), State::new(0))];
    while let Some((rows, from)) = pending.pop() {
        budget.spend(target.letters() * (4 + rows.count_ones(..) / 8))?;
        if rows.ones().all(|row| target.finals[row]) {
            finals.push(from);
        }
        for letter in 0..target.letters() {
            if let Some(image) = target.image(&rows, letter) {
                let to = *numbers.entry(image).or_insert_with_key(|image| {
                    let state = builder.state();
                    pending.push((image.clone(), state));
                    state
                });
                builder.add(from, Some(Symbol::new(letter)), to);
            }
        }
        if numbers.len() > target.states() {
            return Ok(None);
        }
    }
    let dfa = builder.finish(vec![State::new(0)], finals).minimized(budget)?;
    Ok((dfa.state_count() <= most).then_some(dfa))
}

/// Smaller DFAs of languages that make up ours. Each grid that adds a column is taken, the largest first.
fn union(target: &Target, matrix: &Matrix, grids: &[Grid], budget: &mut Budget) -> Result<Option<Vec<Nfa>>, Stop> {
    let grids = grids.iter().filter(|grid| grid.rows.contains(0) && grid.rows.count_ones(..) > 1);
    let mut members: Vec<(&Grid, Nfa)> = Vec::new();
    let mut open = matrix.rows.cells[0].clone();
    for grid in grids {
        if !open.is_disjoint(&grid.columns)
            && let Some(dfa) = intersection(target, grid, target.states() * SPLITS.member_percent / 100, budget)?
        {
            open.difference_with(&grid.columns);
            members.push((grid, dfa));
        }
    }
    if !open.is_clear() {
        return Ok(None);
    }
    // A later member can make an earlier one needless.
    for position in (0..members.len()).rev() {
        let mut own = members[position].0.columns.clone();
        for (_, (grid, _)) in members.iter().enumerate().filter(|&(other, _)| other != position) {
            own.difference_with(&grid.columns);
        }
        if own.is_clear() {
            members.remove(position);
        }
    }
    Ok(Some(members.into_iter().map(|(_, dfa)| dfa).collect()))
}

/// Whether every word of the language passes one of `rows`.
fn is_on_every_path(target: &Target, rows: &FixedBitSet, budget: &mut Budget) -> Result<bool, Stop> {
    let (mut seen, mut pending) = (rows.clone(), vec![0]);
    while let Some(state) = pending.pop() {
        if !seen.put(state) {
            budget.spend(1 + target.letters() / 4)?;
            if target.finals[state] {
                return Ok(false);
            }
            pending.extend(target.row(state).iter().filter(|&&next| next != DEAD).map(|&next| usize::from(next)));
        }
    }
    Ok(true)
}

/// Keeps in `best` the DFAs of two languages whose product is ours, of which the larger is as small as the grids allow.
fn product(target: &Target, grids: &[Grid], best: &mut Option<[Nfa; 2]>, budget: &mut Budget) -> Result<(), Stop> {
    let mut most = target.states() * SPLITS.factor_percent / 100;
    for grid in grids {
        if !is_on_every_path(target, &grid.rows, budget)? {
            continue;
        }
        let left = target.dfa.with_finals(grid.rows.ones().map(State::new)).minimized(budget)?;
        if left.state_count() > most {
            continue;
        }
        let Some(right) = intersection(target, grid, most, budget)? else { continue };
        let mut builder = NfaBuilder::default();
        let [start, middle, end] = [(); 3].map(|()| builder.state());
        builder.embed(&left, start, middle, budget)?;
        builder.embed(&right, middle, end, budget)?;
        if target.dfa.excess(&builder.finish(vec![start], [end]), budget)?.is_none() {
            most = left.state_count().max(right.state_count()) - 1;
            *best = Some([left, right]);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shorten::naive::{self, Words};
    use crate::solve::Gnfa;

    #[test]
    fn the_parts_make_up_the_language() {
        let (budget, mut unions, mut products) = (&mut Budget::default(), 0, 0);
        let words = |dfa: &Nfa| naive::paths(&Gnfa::edges_of(dfa));
        for seed in 0..160 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let [left, right] = [3, 4].map(|states| naive::target(states, random).dfa);
            let mut builder = NfaBuilder::default();
            let [start, middle, end] = [(); 3].map(|()| builder.state());
            let (left_end, right_start) = if seed % 2 == 0 { (end, start) } else { (middle, middle) };
            builder.embed(&left, start, left_end, budget).unwrap();
            builder.embed(&right, right_start, end, budget).unwrap();
            let target = Target::ungrouped(&builder.finish(vec![start], [end]).minimized(budget).unwrap()).unwrap();
            let (mut search, wanted) = (naive::opened(&target), naive::accepted(&target, 0));
            let matrix = search.matrix.clone().unwrap();
            let grids = search.tries.candidates(&matrix, random, budget).unwrap();
            if let Some(members) = union(&target, &matrix, &grids, budget).unwrap() {
                assert_eq!(members.iter().flat_map(words).collect::<Words>(), wanted);
                unions += 1;
            }
            let mut factors = None;
            product(&target, &grids, &mut factors, budget).unwrap();
            if let Some([left, right]) = factors {
                assert_eq!(naive::product(&words(&left), &words(&right)), wanted);
                products += 1;
            }
            naive::turn(&mut search, crate::shorten::Strategy::Splits);
        }
        assert!(unions >= 5 && products >= 2, "{unions} unions, {products} products");
    }
}
