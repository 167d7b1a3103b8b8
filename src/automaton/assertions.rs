//! Compiles look-ahead and look-behind away.
//!
//! Each assertion is first a *marker*: a symbol past the alphabet, read at the place where the assertion is made. The
//! words in which some marker stands at a place where its assertion fails are a regular language. They are taken away,
//! and the marker is then erased. An assertion's own body has its markers removed in the same way, and sees the whole
//! word around it, so they nest.

use std::collections::BTreeSet;

use super::{Nfa, NfaBuilder, State};
use crate::budget::{Budget, Stop};
use crate::expr::Symbol;

/// Stands at the one place in a word that an assertion is about. The markers come after it.
fn here(letters: usize) -> Symbol {
    Symbol::new(letters)
}

pub struct Assertions {
    /// The size of the alphabet.
    letters: usize,
    /// For each marker, the words with `here` at a place where its assertion fails.
    failures: Vec<Nfa>,
}

impl Assertions {
    pub fn new(letters: usize) -> Assertions {
        Assertions { letters, failures: Vec::new() }
    }

    /// The marker of the assertion that a word of `body` starts at a place, or ends there, or that none does.
    pub fn add(&mut self, body: &Nfa, is_ahead: bool, is_wanted: bool, budget: &mut Budget) -> Result<Symbol, Stop> {
        let (mut builder, [before, middle, after]) = self.frame();
        if is_ahead {
            builder.add(before, Some(here(self.letters)), middle);
            builder.embed(body, middle, after, budget)?;
        } else {
            builder.embed(body, before, middle, budget)?;
            builder.add(middle, Some(here(self.letters)), after);
        }
        let mut failure = self.enforce(builder.finish(vec![before], [after]), budget)?;
        if is_wanted {
            let (mut builder, [before, _, after]) = self.frame();
            builder.add(before, Some(here(self.letters)), after);
            failure = builder.finish(vec![before], [after]).without(&failure, budget)?;
        }
        self.failures.push(failure.reduced(budget)?.unwrap_or(failure));
        Ok(Symbol::new(self.letters + self.failures.len()))
    }

    /// Three states, of which the first and the last read anything.
    fn frame(&self) -> (NfaBuilder, [State; 3]) {
        let mut builder = NfaBuilder::default();
        let states = [(); 3].map(|()| builder.state());
        for symbol in (0..self.letters).map(Symbol::new) {
            builder.add(states[0], Some(symbol), states[0]);
            builder.add(states[2], Some(symbol), states[2]);
        }
        (builder, states)
    }

    /// The words of `nfa` in which every assertion holds, without their markers.
    pub fn enforce(&self, mut nfa: Nfa, budget: &mut Budget) -> Result<Nfa, Stop> {
        let mut signs: BTreeSet<Symbol> = nfa.transitions().filter_map(|(_, symbol, _)| symbol).collect();
        signs.retain(|symbol| symbol.index() >= self.letters);
        while let Some(&marker) = signs.last().filter(|&&sign| sign != here(self.letters)) {
            let failure = &self.failures[marker.index() - self.letters - 1];
            let mut builder = NfaBuilder::with_states(failure.state_count());
            let loops = failure.state_count().saturating_mul(signs.len());
            builder.allow(failure.size().saturating_add(loops), budget)?;
            for (from, symbol, to) in failure.transitions() {
                builder.add(from, if symbol == Some(here(self.letters)) { Some(marker) } else { symbol }, to);
            }
            for state in failure.states() {
                signs.iter().for_each(|&sign| builder.add(state, Some(sign), state));
            }
            let failing = builder.finish(failure.starts().to_vec(), failure.finals());
            let sound = nfa.without(&failing, budget)?.erased(|symbol| symbol == marker);
            nfa = sound.reduced(budget)?.unwrap_or(sound);
            signs.remove(&marker);
        }
        Ok(nfa)
    }

    /// The words of `nfa` without their markers, whether the assertions hold or not.
    pub fn ignore(&self, nfa: &Nfa) -> Nfa {
        nfa.erased(|symbol| symbol.index() >= self.letters)
    }
}

impl Nfa {
    /// With ε for each symbol that passes `test`, and with no move that lies on no accepted word.
    fn erased(&self, test: impl Fn(Symbol) -> bool) -> Nfa {
        let (mut builder, useful) = (NfaBuilder::with_states(self.state_count()), self.useful());
        for (from, symbol, to) in self.transitions().filter(|&(from, _, to)| useful[from.index()] && useful[to.index()])
        {
            builder.add(from, symbol.filter(|&symbol| !test(symbol)), to);
        }
        builder.finish(self.starts.clone(), self.finals())
    }
}
