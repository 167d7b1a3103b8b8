//! A language as the search sees it: its minimal DFA as a table, over letters that each stand for a group of symbols.
//!
//! Symbols that the DFA never tells apart, such as 0, 3, 6 and 9 for multiples of three, make one letter.

use rustc_hash::FxHashMap;

use crate::automaton::Nfa;
use crate::expr::{List, Symbol, Term, Terms};

/// The search takes on no language with more states or letters.
const MOST_STATES: usize = 4096;
const MOST_LETTERS: usize = 256;

pub const DEAD: u16 = u16::MAX;

#[derive(Clone)]
pub struct Target {
    /// Over the letters.
    pub dfa: Nfa,
    groups: Vec<Vec<Symbol>>,
    /// The row of each state, one after another.
    next: Vec<u16>,
    pub finals: Vec<bool>,
}

impl Target {
    /// `dfa` must be minimal. Without `grouping`, each of its symbols is a letter.
    pub fn new(dfa: &Nfa, grouping: bool) -> Option<Target> {
        if dfa.state_count() > MOST_STATES {
            return None;
        }
        let mut columns = std::collections::BTreeMap::<Symbol, Vec<_>>::new();
        dfa.states().for_each(|state| {
            dfa.moves(state).iter().for_each(|&(symbol, to)| columns.entry(symbol).or_default().push((state, to)))
        });
        let (mut groups, mut letters) = (Vec::<Vec<Symbol>>::new(), FxHashMap::default());
        for (&symbol, column) in &columns {
            let letter = *letters.entry((column, (!grouping).then_some(symbol))).or_insert(groups.len());
            groups.resize(groups.len().max(letter + 1), Vec::new());
            groups[letter].push(symbol);
        }
        if groups.len() > MOST_LETTERS {
            return None;
        }
        let dfa = dfa.renamed(|symbol| groups.binary_search_by_key(&symbol, |group| group[0]).ok().map(Symbol::new));
        let mut next = vec![DEAD; dfa.state_count() * groups.len()];
        for (from, letter, to) in dfa.transitions().filter_map(|(from, letter, to)| Some((from, letter?, to))) {
            next[from.index() * groups.len() + letter.index()] = to.index() as u16;
        }
        Some(Target { finals: dfa.states().map(|state| dfa.is_final(state)).collect(), dfa, groups, next })
    }

    pub fn states(&self) -> usize {
        self.finals.len()
    }

    pub fn letters(&self) -> usize {
        self.groups.len()
    }

    pub fn row(&self, state: usize) -> &[u16] {
        &self.next[state * self.letters()..][..self.letters()]
    }

    /// Where `word` leads from `state`, unless it leads nowhere.
    pub fn follow(&self, state: usize, word: &[Symbol]) -> Option<usize> {
        word.iter().try_fold(state, |state, letter| {
            Some(self.row(state)[letter.index()]).filter(|&next| next != DEAD).map(usize::from)
        })
    }

    /// An empty table for terms over the letters.
    pub fn terms(&self, outer: &Terms) -> Terms {
        Terms::new(outer.measure().grouped(&self.groups))
    }

    /// A term of `outer` over the letters. Widening a symbol to its group leaves the target's language as it is.
    pub fn import(&self, terms: &mut Terms, outer: &Terms, term: Term) -> Term {
        let letter = |symbol| self.groups.iter().position(|group| group.binary_search(&symbol).is_ok());
        terms.import(outer, term, |symbol| letter(symbol).map_or(Term::EMPTY, |letter| Term::of(Symbol::new(letter))))
    }

    pub fn export(&self, terms: &Terms, outer: &mut Terms, term: Term) -> Term {
        let unions: Vec<Term> = self
            .groups
            .iter()
            .map(|group| outer.union(&group.iter().copied().map(Term::of).collect::<List>()))
            .collect();
        outer.import(terms, term, |letter| unions[letter.index()])
    }
}
