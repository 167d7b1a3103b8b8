//! A complete DFA as its table, whose states may be sets or pairs of other states.

use super::Work;
use crate::budget::Stop;
use crate::derive::derivation::phrase;
use crate::derive::{Block, Phrase, Piece};
use crate::expr::{Symbol, Term, distinct};
use crate::solve::Diagram;

pub struct Dfa {
    pub states: Vec<DfaState>,
    pub start: usize,
}

pub struct DfaState {
    pub name: Piece,
    pub is_final: bool,
    /// For each symbol in turn.
    pub next: Vec<usize>,
}

/// The empty set of states, which is where a missing move leads.
pub const TRAP: Piece = Piece::Set(Vec::new());

/// The name of a state that is a state, a set or a pair.
pub fn plain_name(name: &Piece) -> String {
    let list = |members: &[Piece]| members.iter().map(plain_name).collect::<Vec<_>>().join(", ");
    match name {
        Piece::State(name) => name.clone(),
        Piece::Set(members) if !members.is_empty() => format!("{{{}}}", list(members)),
        Piece::Pair(members) => format!("({})", list(&members[..])),
        _ => "∅".to_owned(),
    }
}

impl Dfa {
    pub fn name(&self, state: usize) -> Piece {
        self.states[state].name.clone()
    }

    pub fn diagram(&self, symbols: &[Symbol]) -> Diagram {
        // A state of the input may itself be called `∅`, or `{p, q}`.
        let names = distinct(self.states.iter().map(|state| plain_name(&state.name)));
        let mut diagram = Diagram { names, starts: vec![self.start], ..Diagram::default() };
        for (number, state) in self.states.iter().enumerate() {
            diagram.finals.extend(state.is_final.then_some(number));
            diagram
                .transitions
                .extend(symbols.iter().zip(&state.next).map(|(&symbol, &to)| (number, Term::of(symbol), to)));
        }
        diagram
    }
}

impl Work<'_> {
    /// The table of a deterministic `diagram`, with a trap as its last state if any move is missing.
    pub(super) fn completed(&mut self, diagram: &Diagram) -> Result<Dfa, Stop> {
        let (trap, width) = (diagram.names.len(), self.symbols.len());
        self.budget.allow_length(trap as u64 * width as u64)?;
        let mut states = Vec::new();
        for (name, (_, is_final)) in diagram.names.iter().zip(diagram.marks()) {
            states.push(DfaState { name: Piece::State(name.clone()), is_final, next: vec![trap; width] });
        }
        for &(from, label, to) in &diagram.transitions {
            if let Some(column) = self.column(label) {
                states[from].next[column] = to;
            }
        }
        if states.iter().any(|state| state.next.contains(&trap)) {
            states.push(DfaState { name: TRAP, is_final: false, next: vec![trap; width] });
        }
        Ok(Dfa { states, start: diagram.starts[0] })
    }

    /// The position of a label among the symbols. ε has none.
    fn column(&self, label: Term) -> Option<usize> {
        self.symbols.binary_search_by_key(&label, |&symbol| Term::of(symbol)).ok()
    }

    /// `sets` fill a column beside the states.
    pub(super) fn show_table(&mut self, dfa: &Dfa, sets: Option<&[Piece]>) -> Result<(), Stop> {
        let mut header: Vec<Phrase> = vec![phrase!["State"]];
        header.extend(sets.map(|_| phrase!["Set"]));
        header.extend(self.symbols.iter().map(|&symbol| phrase![Term::of(symbol)]));
        let mut rows = vec![header];
        let widest = dfa.states.iter().map(|state| plain_name(&state.name).len()).max().unwrap_or(0);
        for (number, state) in dfa.states.iter().enumerate() {
            // Each move stands in the table, and then twice as wide in the automaton.
            self.out.count_text((3 * widest + 8) * self.symbols.len(), self.budget)?;
            let marks = [(number == dfa.start, "→"), (state.is_final, "∗")];
            let mut head: Phrase =
                marks.into_iter().filter(|(has, _)| *has).map(|(_, mark)| Piece::Formula(mark)).collect();
            head.extend((!head.is_empty()).then(|| " ".into()));
            head.push(state.name.clone());
            let mut row = vec![head];
            row.extend(sets.map(|sets| vec![sets[number].clone()]));
            row.extend(state.next.iter().map(|&target| vec![dfa.name(target)]));
            rows.push(row);
        }
        self.out.blocks.push(Block::Grid(rows));
        Ok(())
    }
}
