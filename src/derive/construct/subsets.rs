//! The subset construction: each state of the DFA is the set of states that the NFA can be in.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Work;
use super::dfa::{Dfa, DfaState, TRAP};
use crate::budget::Stop;
use crate::derive::derivation::phrase;
use crate::derive::{Block, Piece};
use crate::expr::{Term, natural_key};
use crate::solve::Diagram;

type Set = BTreeSet<usize>;

/// An NFA whose states are numbered in the order of their names, so that every set comes out sorted.
struct SortedNfa {
    diagram: Diagram,
    moves: FxHashMap<(usize, Term), Vec<usize>>,
}

/// The sets in the order found, and for each the one that each symbol leads to.
struct Found {
    sets: Vec<Set>,
    next: Vec<Vec<usize>>,
}

impl SortedNfa {
    fn new(diagram: &Diagram) -> SortedNfa {
        let (diagram, mut moves) = (diagram.sorted(), FxHashMap::<_, Vec<usize>>::default());
        for &(from, label, to) in &diagram.transitions {
            moves.entry((from, label)).or_default().push(to);
        }
        SortedNfa { diagram, moves }
    }

    fn targets(&self, state: usize, label: Term) -> impl Iterator<Item = usize> {
        self.moves.get(&(state, label)).into_iter().flatten().copied()
    }

    fn step(&self, set: &Set, label: Term) -> Set {
        set.iter().flat_map(|&state| self.targets(state, label)).collect()
    }

    fn closure(&self, states: impl IntoIterator<Item = usize>) -> Set {
        let (mut closure, mut pending) = (Set::new(), Vec::from_iter(states));
        while let Some(state) = pending.pop() {
            if closure.insert(state) {
                pending.extend(self.targets(state, Term::EPSILON));
            }
        }
        closure
    }

    fn state(&self, state: usize) -> Piece {
        Piece::State(self.diagram.names[state].clone())
    }

    fn set(&self, set: &Set) -> Piece {
        Piece::Set(set.iter().map(|&state| self.state(state)).collect())
    }

    fn width(&self, set: &Set) -> usize {
        set.iter().map(|&state| self.diagram.names[state].len() + 2).sum()
    }

    fn dfa(&self, found: &Found, names: Vec<Piece>) -> Dfa {
        let marks = self.diagram.marks();
        let mut states = Vec::new();
        for ((name, set), next) in names.into_iter().zip(&found.sets).zip(&found.next) {
            states.push(DfaState { name, is_final: set.iter().any(|&state| marks[state].1), next: next.clone() });
        }
        Dfa { states, start: 0 }
    }
}

fn closure_of(piece: Piece) -> Piece {
    Piece::Row(vec![Piece::Formula("closure("), piece, Piece::Formula(")")])
}

/// A, B, C and so on, unless those run out, or any is `taken` by a state or a symbol. The empty set needs no other name.
fn short_names(sets: &[Set], taken: &[String]) -> Vec<Piece> {
    let is_letter = |name: &String| matches!(name.as_bytes(), [b'A'..=b'Z']);
    let is_free = |stem: &&str| !taken.iter().any(|name| natural_key(name).0 == *stem);
    let stem = ["S", "D", "T"].into_iter().find(is_free).unwrap_or("Set");
    let has_letters = sets.len() <= 26 && !taken.iter().any(is_letter);
    let (mut names, mut count) = (Vec::new(), 0);
    for set in sets {
        if set.is_empty() {
            names.push(TRAP);
            continue;
        }
        let name = if has_letters { char::from(b'A' + count as u8).to_string() } else { format!("{stem}{count}") };
        names.push(Piece::State(name));
        count += 1;
    }
    names
}

impl Work<'_> {
    fn find_sets(&mut self, nfa: &SortedNfa) -> Result<Found, Stop> {
        let first = nfa.closure(nfa.diagram.starts.iter().copied());
        let mut numbers = FxHashMap::from_iter([(first.clone(), 0)]);
        let mut found = Found { sets: vec![first], next: Vec::new() };
        while let Some(set) = found.sets.get(found.next.len()).cloned() {
            let mut row = Vec::new();
            for &symbol in &self.symbols {
                let target = nfa.closure(nfa.step(&set, Term::of(symbol)));
                self.budget.spend(set.len())?;
                self.out.count_text(2 * nfa.width(&target), self.budget)?;
                row.push(*numbers.entry(target).or_insert_with_key(|target| {
                    found.sets.push(target.clone());
                    found.sets.len() - 1
                }));
            }
            self.budget.allow_states(found.sets.len())?;
            found.next.push(row);
        }
        Ok(found)
    }

    /// The DFA alone, with each state named by its set.
    pub(super) fn determinized(&mut self, diagram: &Diagram) -> Result<Dfa, Stop> {
        let nfa = SortedNfa::new(diagram);
        let found = self.find_sets(&nfa)?;
        Ok(nfa.dfa(&found, found.sets.iter().map(|set| nfa.set(set)).collect()))
    }

    pub(super) fn subsets(&mut self, diagram: &Diagram) -> Result<Dfa, Stop> {
        let nfa = SortedNfa::new(diagram);
        let has_epsilons = diagram.transitions.iter().any(|&(_, label, _)| label == Term::EPSILON);
        if has_epsilons {
            self.show_closures(&nfa)?;
        }
        let found = self.find_sets(&nfa)?;
        let dfa = nfa.dfa(&found, short_names(&found.sets, &[&diagram.names[..], &self.spellings].concat()));
        let (starts, first) = (nfa.set(&nfa.diagram.starts.iter().copied().collect()), nfa.set(&found.sets[0]));
        let mut start = vec![dfa.name(0), Piece::Formula(" = ")];
        if has_epsilons {
            start.extend([closure_of(starts), Piece::Formula(" = ")]);
        }
        start.push(first);
        self.out.note(phrase!["Each state of the DFA is a set of states. Its start is ", Piece::Row(start), "."]);
        self.out.note(phrase!["Follow each symbol from each set, until no new set comes up."]);
        self.show_moves(&nfa, &found, &dfa);
        self.out.note(phrase!["The table. A set is final if it holds a final state."]);
        let sets: Vec<Piece> = found.sets.iter().map(|set| nfa.set(set)).collect();
        self.show_table(&dfa, Some(&sets))?;
        Ok(dfa)
    }

    fn show_closures(&mut self, nfa: &SortedNfa) -> Result<(), Stop> {
        self.out.note(phrase!["The closure of a state holds all that it reaches by ", Term::EPSILON, " moves alone."]);
        let mut rows = vec![vec![phrase!["State"], phrase!["Closure"]]];
        for state in 0..nfa.diagram.names.len() {
            let closure = nfa.closure([state]);
            self.out.count_text(nfa.width(&closure), self.budget)?;
            rows.push(vec![phrase![nfa.state(state)], phrase![nfa.set(&closure)]]);
        }
        self.out.blocks.push(Block::Grid(rows));
        Ok(())
    }

    fn show_moves(&mut self, nfa: &SortedNfa, found: &Found, dfa: &Dfa) {
        let (mut lines, mut known) = (Vec::new(), 1);
        for (number, set) in found.sets.iter().enumerate().filter(|(_, set)| !set.is_empty()) {
            for (&symbol, &target) in self.symbols.iter().zip(&found.next[number]) {
                let arguments = Piece::Pair(Box::new([dfa.name(number), Term::of(symbol).into()]));
                let mut sides = vec![Piece::Row(vec![Piece::Formula("δ"), arguments])];
                let reached = nfa.step(set, Term::of(symbol));
                if reached != found.sets[target] {
                    sides.push(closure_of(nfa.set(&reached)));
                }
                sides.extend((!reached.is_empty()).then(|| nfa.set(&found.sets[target])));
                sides.push(dfa.name(target));
                let equation = sides.into_iter().flat_map(|side| [Piece::Formula(" = "), side]).skip(1).collect();
                lines.push(phrase![Piece::Row(equation), if target == known { " (new)" } else { "" }]);
                known = known.max(target + 1);
            }
        }
        self.out.blocks.push(Block::List(lines));
    }
}
