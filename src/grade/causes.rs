//! The likely cause of a wrong language.

use super::reference::{Beside, Mismatch};
use crate::automaton::{Nfa, NfaBuilder};
use crate::budget::{Budget, Stop};
use crate::diagnostic::{clip, quote};
use crate::expr::{Alphabet, Entry, Symbol, Word, spelling};

/// Each letter, with the digit that it is typed for.
const LETTERS_FOR_DIGITS: [(char, &str); 4] = [('O', "0"), ('o', "0"), ('l', "1"), ('I', "1")];

pub fn likely(
    reference: &Beside,
    answer: &Nfa,
    mismatch: &Mismatch,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Option<String>, Stop> {
    if let Some(cause) = foreign_symbols(reference, answer, alphabet) {
        return Ok(Some(cause));
    }
    let is_epsilon = |words: &[Word]| matches!(words, [only] if only.is_empty());
    let Mismatch { lacks, extra, automata } = mismatch;
    let cause = if automata.is_none() {
        return Ok(None);
    } else if is_epsilon(lacks) && extra.is_empty() {
        "only ε differs: the empty word should be accepted"
    } else if is_epsilon(extra) && lacks.is_empty() {
        "only ε differs: the empty word should be rejected"
    } else if !answer.useful().contains(&true) {
        "it accepts no word at all"
    } else if complement(reference, budget)?.witness(answer, budget)?.is_none() {
        "it is the complement: it accepts just the words that it should reject"
    } else if reference.dfa.reversed().witness(answer, budget)?.is_none() {
        "it is the reversal: it accepts the right words, read backwards"
    } else {
        return Ok(None);
    };
    Ok(Some(cause.to_owned()))
}

/// Names the symbols that the answer reads and the question has not.
fn foreign_symbols(reference: &Beside, answer: &Nfa, alphabet: &Alphabet) -> Option<String> {
    let is_known = |symbol: &Symbol| reference.symbols.binary_search(symbol).is_ok();
    let useful = answer.useful();
    let is_used = |from: usize, to: usize| useful[from] && useful[to];
    let used = answer.transitions().filter(|(from, _, to)| is_used(from.index(), to.index()));
    let mut foreign: Vec<Symbol> = used.filter_map(|(_, symbol, _)| symbol).filter(|own| !is_known(own)).collect();
    foreign.sort_unstable();
    foreign.dedup();
    for &symbol in &foreign {
        let text = alphabet.entry(symbol).text();
        for (letter, digit) in LETTERS_FOR_DIGITS {
            // In an expression, `O1` is read as one name.
            let is_typed = text.starts_with(letter) && text[1..].chars().all(|c| c.is_ascii_digit());
            if is_typed && alphabet.find(digit).is_some_and(|digit| is_known(&digit)) {
                return Some(format!("it has the letter {letter} where the question has the digit {digit}"));
            }
        }
    }
    if let Some(name) = foreign.iter().map(|&own| alphabet.entry(own)).find(|own| matches!(own, Entry::Parameter(_))) {
        return Some(format!("{} has no equation, and is no symbol of the question", quote(&name.text())));
    }
    let list = |symbols: &[Symbol]| {
        let spelled: Vec<String> = symbols.iter().map(|&own| spelling::symbol(&alphabet.entry(own).sample())).collect();
        clip(&spelled.join(", "))
    };
    foreign.first()?;
    let has_classes =
        reference.symbols.iter().any(|&own| alphabet.entry(own).spelled_out().is_none_or(|all| all.len() > 1));
    Some(if has_classes {
        format!("it reads {}, which no word of the question's language has", list(&foreign))
    } else {
        format!(
            "it uses another alphabet: it reads {}, and the question's is {{{}}}",
            list(&foreign),
            list(&reference.symbols)
        )
    })
}

fn complement(reference: &Beside, budget: &mut Budget) -> Result<Nfa, Stop> {
    let mut builder = NfaBuilder::default();
    let only = builder.state();
    for &symbol in &reference.symbols {
        builder.add(only, Some(symbol), only);
    }
    builder.finish(vec![only], [only]).without(&reference.dfa, budget)
}
