//! Partial credit, by the density of the wrong words.
//!
//! For a reference R and an answer R′, it is 1 − min(1, the mean over n = 0…2k of |(R △ R′) ∩ Σⁿ| / max(1, |R ∩ Σⁿ|)),
//! where k counts the states of R's minimal total DFA. Words are counted along the paths of a DFA, in big integers.

use num_bigint::BigUint;

use super::reference::Reference;
use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::expr::Alphabet;

/// The binary places of each ratio. Its error is in the answer's favour, and far below a hundredth of a point.
const PLACES: u32 = 96;
/// A step of counting adds about this many bits.
const BITS_PER_STEP: u64 = 512;

/// How many words the reference has of each length that counts.
#[derive(Debug)]
pub struct Scale(Vec<BigUint>);

impl Scale {
    pub fn new(reference: &Reference, budget: &mut Budget) -> Result<Scale, Stop> {
        let lengths = 2 * reference.total_state_count() + 1;
        Ok(Scale(counts(&reference.dfa, &reference.alphabet, lengths, budget)?))
    }

    /// The part of `whole` that is earned, to the nearest unit, by an answer with these two sets of wrong words.
    pub fn share(&self, whole: u64, wrong: &[Nfa; 2], alphabet: &Alphabet, budget: &mut Budget) -> Result<u64, Stop> {
        let either = wrong[0].union(&wrong[1]).minimized(budget)?;
        let mut sum = BigUint::ZERO;
        for (wrong, right) in counts(&either, alphabet, self.0.len(), budget)?.into_iter().zip(&self.0) {
            sum += (wrong << PLACES) / right.max(&BigUint::from(1u8));
        }
        let all = BigUint::from(self.0.len()) << PLACES;
        if sum >= all {
            return Ok(0);
        }
        let rounded = ((&all - sum) * whole + (&all >> 1u8)) / all;
        Ok(u64::try_from(rounded).unwrap_or(whole))
    }
}

/// How many words `dfa` accepts of each length below `lengths`.
fn counts(dfa: &Nfa, alphabet: &Alphabet, lengths: usize, budget: &mut Budget) -> Result<Vec<BigUint>, Stop> {
    let widths: Vec<usize> =
        alphabet.entries().iter().map(|entry| entry.chars().map_or(1, |set| set.count())).collect();
    // For each state, the words of the length in hand that lead to it.
    let mut arriving = vec![BigUint::ZERO; dfa.state_count()];
    arriving[dfa.starts()[0].index()] = BigUint::from(1u8);
    let mut accepted = Vec::new();
    for _ in 0..lengths {
        accepted.push(dfa.finals().map(|last| &arriving[last.index()]).sum());
        let mut next = vec![BigUint::ZERO; dfa.state_count()];
        for state in dfa.states() {
            let count = &arriving[state.index()];
            budget.spend(1 + dfa.moves(state).len() * count.bits().div_ceil(BITS_PER_STEP) as usize)?;
            for &(symbol, to) in dfa.moves(state) {
                match widths[symbol.index()] {
                    1 => next[to.index()] += count,
                    width => next[to.index()] += count * width,
                }
            }
        }
        arriving = next;
    }
    Ok(accepted)
}
