//! A question's language, prepared once, and its comparison with each answer.

use crate::automaton::{Nfa, NfaBuilder, Side, Words};
use crate::budget::{Budget, Stop};
use crate::eval::to_nfa;
use crate::expr::{Alphabet, Entry, Symbol, Word};
use crate::model::{NodeId, Program};

/// How many words are listed on each side.
const FIRST_WORDS: usize = 3;

#[derive(Debug)]
pub struct Reference {
    /// The minimal DFA, with no trap state.
    pub dfa: Nfa,
    pub alphabet: Alphabet,
    /// Those that are declared, or else those that the language is written with.
    pub symbols: Vec<Symbol>,
}

/// The reference over an alphabet that also has an answer's symbols.
pub struct Beside {
    pub dfa: Nfa,
    pub symbols: Vec<Symbol>,
}

/// How an answer's language differs from the reference.
#[derive(Default)]
pub struct Mismatch {
    pub lacks: Vec<Word>,
    pub extra: Vec<Word>,
    /// The automata of all the words that it lacks and of all that are extra, unless they are too large.
    pub automata: Option<[Nfa; 2]>,
}

impl Reference {
    pub fn new(program: &Program, root: NodeId, budget: &mut Budget) -> Result<Reference, Stop> {
        let dfa = to_nfa::automaton(program, root, budget)?.minimized(budget)?;
        Ok(Reference { dfa, alphabet: program.alphabet().clone(), symbols: program.symbols_for(root) })
    }

    /// The states of the minimal DFA that has every move.
    pub fn total_state_count(&self) -> usize {
        self.dfa.state_count() + usize::from(self.dfa.lacks_trap(self.symbols.len()))
    }

    /// `shared` may split our classes, and may take a parameter for a symbol. The language stays as it is.
    pub fn beside(&self, shared: &Alphabet, budget: &mut Budget) -> Result<Beside, Stop> {
        let parts_of = |entry: &Entry| match shared.symbols_of(entry) {
            parts if parts.is_empty() => shared.symbols_of(&Entry::of(&entry.text())),
            parts => parts,
        };
        let parts: Vec<Vec<Symbol>> = self.alphabet.entries().iter().map(parts_of).collect();
        let mut builder = NfaBuilder::with_states(self.dfa.state_count());
        for from in self.dfa.states() {
            for &(symbol, to) in self.dfa.moves(from) {
                builder.allow(parts[symbol.index()].len(), budget)?;
                for &part in &parts[symbol.index()] {
                    builder.add(from, Some(part), to);
                }
            }
        }
        let mut symbols: Vec<Symbol> = self.symbols.iter().flat_map(|own| &parts[own.index()]).copied().collect();
        symbols.sort_unstable();
        Ok(Beside { dfa: builder.finish(self.dfa.starts().to_vec(), self.dfa.finals()), symbols })
    }
}

impl Beside {
    /// `None` if the languages are equal. Where the full account is too much work, there is just the first word.
    pub fn mismatch(&self, answer: &Nfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<Option<Mismatch>, Stop> {
        let Some(first) = self.dfa.witness(answer, budget)? else { return Ok(None) };
        let in_full = |budget: &mut Budget| {
            let automata = [self.dfa.without(answer, budget)?, answer.without(&self.dfa, budget)?];
            let lacks = first_words(&automata[0], alphabet, budget)?;
            let extra = first_words(&automata[1], alphabet, budget)?;
            Ok(Mismatch { lacks, extra, automata: Some(automata) })
        };
        let word = vec![alphabet.word(&first.word)];
        Ok(Some(match (budget.attempt(budget.left() / 2, in_full)?, first.side) {
            (Some(mismatch), _) => mismatch,
            (None, Side::Left) => Mismatch { lacks: word, ..Mismatch::default() },
            (None, Side::Right) => Mismatch { extra: word, ..Mismatch::default() },
        }))
    }
}

fn first_words(nfa: &Nfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    let (mut words, mut first) = (Words::new(nfa, alphabet), Vec::new());
    while first.len() < FIRST_WORDS
        && let Some(word) = words.next(budget)?
    {
        first.push(word);
    }
    Ok(first)
}
