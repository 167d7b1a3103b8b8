//! Settles which lines of three names are moves, and whether the symbol stands in the middle or last.

use rustc_hash::FxHashMap;

use super::items::Item;
use super::vocabulary::{Names, Order, Origin, Vocabulary};
use crate::syntax::lexicon::is_word_like;

#[derive(Default)]
pub struct Triples {
    bracketed: Vec<[String; 3]>,
    /// The lines that are three names, each with its place.
    bare: Vec<([String; 3], u32)>,
    /// The states that lists and marks name.
    pub states: Names,
}

fn keys(triple: &[Item; 3]) -> [String; 3] {
    triple.map(|item| item.key().into_owned())
}

impl Triples {
    pub fn add_bracketed(&mut self, triple: &[Item; 3]) {
        self.bracketed.push(keys(triple));
    }

    pub fn add_bare(&mut self, triple: &[Item; 3]) {
        self.bare.push((keys(triple), triple[0].at.start));
    }

    pub fn put_before_all(&mut self) {
        self.bare.iter_mut().for_each(|(_, at)| *at = 0);
    }

    /// Adds the moves' states and symbols to `vocabulary`, and their order.
    pub fn settle(mut self, vocabulary: &mut Vocabulary) {
        self.states.extend(vocabulary.states.iter().cloned());
        let moves = self.moves_among_bare(vocabulary);
        vocabulary.last_definition = vocabulary.last_definition.max(moves.iter().map(|&at| self.bare[at].1).max());
        let all: Vec<&[String; 3]> = self.bracketed.iter().chain(moves.iter().map(|&at| &self.bare[at].0)).collect();
        if all.is_empty() {
            return;
        }
        if let Some((triple, at)) = moves.first().map(|&first| &self.bare[first]) {
            vocabulary.first_source.get_or_insert(Origin { state: triple[0].clone(), at: *at });
        }
        let mut states = self.states.clone();
        states.extend(all.iter().map(|triple| triple[0].clone()));
        let holds_symbols = |column: usize| {
            all.iter().all(|triple| !states.contains(&triple[column]) || vocabulary.symbols.contains(&triple[column]))
        };
        let holds_states = |column: usize| all.iter().any(|triple| states.contains(&triple[column]));
        let is_declared = |column: usize| all.iter().all(|triple| states.contains(&triple[column]));
        vocabulary.triples = match (holds_symbols(1), holds_symbols(2)) {
            (true, false) => Order::SymbolInMiddle,
            (false, true) => Order::SymbolLast,
            // In brackets, the textbooks' order is the rule.
            _ if moves.is_empty() => Order::SymbolInMiddle,
            _ if is_declared(2) && !is_declared(1) => Order::SymbolInMiddle,
            _ if is_declared(1) && !is_declared(2) => Order::SymbolLast,
            (true, true) if holds_states(2) && !holds_states(1) => Order::SymbolInMiddle,
            _ => Order::Unclear,
        };
        let (symbol, target) = if vocabulary.triples == Order::SymbolLast { (2, 1) } else { (1, 2) };
        for triple in all {
            vocabulary.states.extend([triple[0].clone(), triple[target].clone()]);
            vocabulary.symbols.insert(triple[symbol].clone());
        }
        vocabulary.has_moves = true;
    }

    /// The bare triples that are joined to a known state. Words count only where nothing else gives the moves, and
    /// unknowns in a row are an expression.
    fn moves_among_bare(&self, vocabulary: &Vocabulary) -> Vec<usize> {
        let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        let mut pending: Vec<&str> = self.states.iter().map(String::as_str).collect();
        for (at, (triple, _)) in self.bare.iter().enumerate() {
            let is_foreign_word =
                |name: &String| is_word_like(name) && !vocabulary.is_name(name) && !self.states.contains(name);
            let is_sentence = triple.iter().any(is_foreign_word)
                && (vocabulary.has_moves || !is_word_like(&triple[0]) && triple[1..].iter().all(is_foreign_word));
            if is_sentence
                || triple.iter().any(|name| vocabulary.unknowns.contains(name) || vocabulary.variables.contains(name))
            {
                continue;
            }
            by_name.entry(&triple[0]).or_default().push(at);
            if !is_word_like(&triple[0]) {
                by_name.entry(&triple[1]).or_default().push(at);
                by_name.entry(&triple[2]).or_default().push(at);
            }
        }
        let mut is_move = vec![false; self.bare.len()];
        while let Some(name) = pending.pop() {
            for at in by_name.remove(name).unwrap_or_default() {
                is_move[at] = true;
                pending.extend(self.bare[at].0.iter().map(String::as_str));
            }
        }
        (0..self.bare.len()).filter(|&at| is_move[at]).collect()
    }
}
