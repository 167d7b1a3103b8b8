//! The minimal DFA, by Valmari and Lehtinen's partition refinement for partial DFAs: O(m log n) for m moves.
//!
//! States are split by the moves that leave them, and moves by the states that they enter, each in turn.

use super::{Nfa, State};
use crate::budget::{Budget, Stop};
use crate::digraph::Rows;

/// A partition of `0..n`. Each block is a run of `items`, whose marked items come first.
struct Partition {
    items: Vec<u32>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Place {
    at: u32,
    block: u32,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
}

impl Partition {
    /// One block for each key that some item has.
    fn by_key(keys: impl Iterator<Item = usize> + Clone) -> Partition {
        let rows = Rows::new(keys.clone().max().map_or(0, |key| key + 1), keys.zip(0u32..));
        let places = vec![Place { at: 0, block: 0 }; rows.item_count()];
        let mut partition = Partition { items: Vec::new(), places, blocks: Vec::new(), touched: Vec::new() };
        for row in (0..rows.count()).map(|key| rows.row(key)).filter(|row| !row.is_empty()) {
            let (start, block) = (partition.items.len() as u32, partition.blocks.len() as u32);
            row.iter().zip(start..).for_each(|(&item, at)| partition.places[item as usize] = Place { at, block });
            partition.items.extend_from_slice(row);
            partition.blocks.push(Block { start, unmarked: start, end: partition.items.len() as u32 });
        }
        partition
    }

    fn block(&self, block: usize) -> &[u32] {
        &self.items[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    /// No item may be marked twice before the next split.
    fn mark(&mut self, item: u32) {
        let Place { at, block } = self.places[item as usize];
        let own = &mut self.blocks[block as usize];
        if own.unmarked == own.start {
            self.touched.push(block);
        }
        self.places[self.items[own.unmarked as usize] as usize].at = at;
        self.places[item as usize].at = own.unmarked;
        self.items.swap(at as usize, own.unmarked as usize);
        own.unmarked += 1;
    }

    /// Parts the marked items of each block from the others. The smaller side becomes the new block.
    fn split(&mut self) {
        while let Some(block) = self.touched.pop() {
            let Block { start, unmarked, end } = self.blocks[block as usize];
            let run = |start, end| Block { start, unmarked: start, end };
            let (small, large) = if unmarked - start <= end - unmarked {
                (run(start, unmarked), run(unmarked, end))
            } else {
                (run(unmarked, end), run(start, unmarked))
            };
            self.blocks[block as usize] = large;
            if small.start < small.end {
                for &item in &self.items[small.start as usize..small.end as usize] {
                    self.places[item as usize].block = self.blocks.len() as u32;
                }
                self.blocks.push(small);
            }
        }
    }
}

impl Nfa {
    /// The minimal DFA with no dead state, numbered breadth first, so equal languages give equal automata.
    pub fn minimized(&self, budget: &mut Budget) -> Result<Nfa, Stop> {
        let dfa = self.determinized(budget)?;
        let useful = dfa.useful();
        let moves: Vec<_> = dfa.moves.pairs().filter(|(_, (_, to))| useful[to.index()]).collect();
        let entering = Rows::new(dfa.state_count(), moves.iter().map(|(_, (_, to))| to.index()).zip(0u32..));
        let mut states = Partition::by_key(dfa.finals.iter().map(|&is_final| usize::from(is_final)));
        let mut bundles = Partition::by_key(moves.iter().map(|(_, (symbol, _))| symbol.index()));
        let (mut block, mut bundle) = (1, 0);
        while bundle < bundles.blocks.len() {
            budget.spend(bundles.block(bundle).len())?;
            bundles.block(bundle).iter().for_each(|&step| states.mark(moves[step as usize].0 as u32));
            states.split();
            bundle += 1;
            while block < states.blocks.len() {
                states
                    .block(block)
                    .iter()
                    .flat_map(|&state| entering.row(state as usize))
                    .for_each(|&step| bundles.mark(step));
                bundles.split();
                block += 1;
            }
        }
        Ok(dfa.quotient(&states, &useful))
    }

    fn quotient(&self, partition: &Partition, useful: &[bool]) -> Nfa {
        let block = |state: State| partition.places[state.index()].block as usize;
        let mut numbers = vec![None; partition.blocks.len()];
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
