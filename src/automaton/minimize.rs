//! The minimal DFA, by Valmari and Lehtinen's partition refinement for partial DFAs: O(m log n) for m moves.
//!
//! States are split by the moves that leave them, and moves by the states that they enter, each in turn. They start out
//! split by the first word that each accepts, which takes one pass and often leaves little to do.

use super::partition::Partition;
use super::{Nfa, State};
use crate::budget::{Budget, Stop};
use crate::digraph::Rows;
use crate::expr::Symbol;

/// The class of the states that accept no word.
const DEAD: u32 = 0;

#[derive(Clone, Copy)]
struct Move {
    from: State,
    symbol: Symbol,
    to: State,
}

impl Nfa {
    /// The minimal DFA with no dead state, numbered breadth first, so equal languages give equal automata.
    pub fn minimized(&self, budget: &mut Budget) -> Result<Nfa, Stop> {
        let dfa = self.determinized(budget)?;
        let classes = dfa.classes_by_first_word();
        let useful: Vec<bool> = classes.iter().map(|&class| class != DEAD).collect();
        let mut states = Partition::by_key(classes.iter().map(|&class| class as usize));
        // A state that is alone in its block can be split from no other, so its moves do not matter.
        let mut moves = Vec::new();
        for from in dfa.states().filter(|from| states.block(states.block_of(from.index())).len() > 1) {
            let live = dfa.moves(from).iter().filter(|(_, to)| useful[to.index()]);
            moves.extend(live.map(|&(symbol, to)| Move { from, symbol, to }));
        }
        budget.spend(dfa.size())?;
        refine(&mut states, &moves, dfa.state_count(), budget)?;
        Ok(dfa.quotient(&states, &useful))
    }

    /// Whether this minimal DFA would have one more state if it had a move on each of so many symbols.
    pub fn lacks_trap(&self, symbol_count: usize) -> bool {
        let is_partial = self.states().any(|state| self.moves(state).len() < symbol_count);
        // That of the empty language is nothing but its trap.
        is_partial && self.finals().next().is_some()
    }

    /// Numbers the states of a DFA, so that two have one number just if the first word that they accept is the same.
    fn classes_by_first_word(&self) -> Vec<u32> {
        let backwards = self.moves.pairs().map(|(from, (symbol, to))| (to.index(), (symbol, State::new(from))));
        let entering = Rows::new(self.state_count(), backwards);
        let (mut classes, mut count) = (vec![DEAD; self.state_count()], DEAD + 1);
        // The states whose first words have one length, and the moves into those.
        let (mut level, mut steps): (Vec<State>, _) = (self.finals().collect(), Vec::new());
        for state in &level {
            classes[state.index()] = count;
        }
        while !level.is_empty() {
            for to in level.drain(..) {
                let new = entering.row(to.index()).iter().filter(|(_, from)| classes[from.index()] == DEAD);
                steps.extend(new.map(|&(symbol, from)| ((symbol, classes[to.index()]), from)));
            }
            steps.sort_unstable();
            let mut previous = None;
            for (word, from) in steps.drain(..) {
                if classes[from.index()] == DEAD {
                    count += u32::from(previous != Some(word));
                    (classes[from.index()], previous) = (count, Some(word));
                    level.push(from);
                }
            }
        }
        classes
    }

    fn quotient(&self, partition: &Partition, useful: &[bool]) -> Nfa {
        let block = |state: State| partition.block_of(state.index());
        let mut numbers = vec![None; partition.block_count()];
        let mut order = vec![State::new(0)];
        numbers[block(order[0])] = Some(State::new(0));
        let mut minimal = Nfa { starts: vec![State::new(0)], ..Nfa::default() };
        while let Some(&state) = order.get(minimal.state_count()) {
            let moves = self.moves(state).iter().filter(|(_, to)| useful[to.index()]).map(|&(symbol, to)| {
                let number = numbers[block(to)].get_or_insert_with(|| {
                    order.push(to);
                    State::new(order.len() - 1)
                });
                (symbol, *number)
            });
            minimal.push_state(self.is_final(state), moves);
        }
        minimal
    }
}

/// Splits the blocks of `count` states until those of one block have moves on the same symbols into the same blocks.
fn refine(states: &mut Partition, moves: &[Move], count: usize, budget: &mut Budget) -> Result<(), Stop> {
    let entering = Rows::new(count, moves.iter().map(|step| step.to.index()).zip(0u32..));
    let mut bundles = Partition::by_key(moves.iter().map(|step| step.symbol.index()));
    let (mut block, mut bundle) = (1, 0);
    while bundle < bundles.block_count() {
        budget.spend(bundles.block(bundle).len())?;
        for &step in bundles.block(bundle) {
            states.mark(moves[step as usize].from.index() as u32);
        }
        states.split();
        bundle += 1;
        while block < states.block_count() {
            for &state in states.block(block) {
                for &step in entering.row(state as usize) {
                    bundles.mark(step);
                }
            }
            bundles.split();
            block += 1;
        }
    }
    Ok(())
}
