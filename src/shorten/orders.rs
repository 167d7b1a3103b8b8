//! The search over orders of elimination: move one vertex to another place, and keep the order if it is not much worse.
//!
//! The graph after each prefix of the current order is kept, so a trial redoes only the removals from the first change.

use fastrand::Rng;

use super::knob;
use crate::budget::{Budget, Stop};
use crate::expr::{Term, Terms};
use crate::solve::{Graph, STEPS_PER_PATH, Vertex};

/// Larger graphs are left to the greedy order, and to the search by pieces.
const MOST_VERTICES: usize = 96;

/// Gives `offer` each answer found that is as short as any before it, until the budget or the orders run out.
pub fn search(terms: &mut Terms, graph: &Graph, random: &mut Rng, budget: &mut Budget, mut offer: impl FnMut(&Terms, Term)) -> Result<(), Stop> {
    let mut greedy = graph.clone();
    let mut order = greedy.remove_all(terms, &[], budget)?;
    let (count, mut current) = (order.len(), terms.length(greedy.answer()));
    offer(terms, greedy.answer());
    if !(2..=MOST_VERTICES).contains(&count) {
        return Ok(());
    }
    let mut stages = vec![graph.clone(); count + 1];
    replay(terms, &mut stages, &order, 0, u64::MAX, budget)?;
    let (mut trial_stages, mut best, granted) = (stages.clone(), current, budget.left());
    let trials = (2..=count as u64).fold(2u64, u64::saturating_mul).min(knob("OT", 40) * (count * count * count) as u64 / 8);
    for done in 0..trials {
        let (from, to) = (random.u32(..count as u32) as usize, random.u32(..count as u32 - 1) as usize);
        let mut trial = order.clone();
        let moved = trial.remove(from);
        trial.insert(to + usize::from(to >= from), moved);
        // The margin for a worse order shrinks to nothing as the trials or the steps run out.
        let heat = ((trials - done) * 256 / trials).min(budget.left() / (granted / 256 + 1));
        let bound = current + (current * knob("OH", 12) / 100 + 2) * heat / 256 * u64::from(random.u8(..)).pow(2) / 65536;
        let first = from.min(to);
        trial_stages[first].clone_from(&stages[first]);
        if replay(terms, &mut trial_stages, &trial, first, bound + bound / 4, budget)? && terms.length(trial_stages[count].answer()) <= bound {
            stages[first..].swap_with_slice(&mut trial_stages[first..]);
            (order, current) = (trial, terms.length(stages[count].answer()));
            if current <= best + best / 16 {
                offer(terms, stages[count].answer());
                best = best.min(current);
            }
        }
    }
    Ok(())
}

/// Fills in the stages after number `first`. Tells whether the labels stayed within `most` in all.
fn replay(terms: &mut Terms, stages: &mut [Graph], order: &[Vertex], first: usize, most: u64, budget: &mut Budget) -> Result<bool, Stop> {
    for (at, &vertex) in order.iter().enumerate().skip(first) {
        let (done, rest) = stages.split_at_mut(at + 1);
        let (graph, size) = (&mut rest[0], terms.size());
        graph.clone_from(&done[at]);
        graph.remove(terms, vertex);
        budget.spend(done[at].paths(vertex) * STEPS_PER_PATH / 4 + graph.slots() / 8 + 2 * (terms.size() - size) + 4)?;
        if graph.total() > most {
            return Ok(false);
        }
    }
    Ok(true)
}
