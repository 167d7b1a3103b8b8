//! What a table says, as plain data, or why it is no automaton.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::expr::Label;
use crate::read::drawn::Drawn;
use crate::syntax::ast::{Marks, Name};

pub const SHAPE: &str = "a table has a header of symbols, and then a row for each state: `->q0,q1,q0`";

pub struct State {
    pub name: String,
    pub marks: Marks,
    pub at: Range,
    /// Whether it is only a target, in a table where each state should have a row.
    pub lacks_row: bool,
}

/// What a head, or a cell of symbols, reads.
pub struct Symbols {
    pub labels: Vec<Label>,
    /// Whether it has no quotes, so that an `e` may be meant as ε.
    pub may_be_epsilon: bool,
    pub at: Range,
}

/// Positions in the plan's lists.
pub struct Move {
    pub from: usize,
    pub symbols: usize,
    pub to: usize,
    pub at: Range,
}

#[derive(Default)]
pub struct Plan {
    pub states: Vec<State>,
    pub positions: FxHashMap<String, usize>,
    pub symbols: Vec<Symbols>,
    pub moves: Vec<Move>,
    pub remarks: Vec<(Diagnostic, Range)>,
    pub has_errors: bool,
    /// Whether the content alone shows that these lines are a table.
    pub is_convincing: bool,
}

pub struct Refusal {
    pub message: String,
    pub at: Range,
    /// Whether the table is surely that of another kind of machine.
    pub is_machine: bool,
}

/// The machines that are more than finite automata.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Machine {
    Turing,
    Pushdown,
    WithOutput,
}

impl Refusal {
    pub fn new(message: impl Into<String>, at: Range) -> Refusal {
        Refusal { message: message.into(), at, is_machine: false }
    }

    pub fn machine(machine: Machine, at: Range) -> Refusal {
        let kind = match machine {
            Machine::Turing => "a Turing machine",
            Machine::Pushdown => "a pushdown automaton",
            Machine::WithOutput => "a machine with output (Mealy or Moore)",
        };
        Refusal { message: format!("this table seems to be {kind}, not a finite automaton"), at, is_machine: true }
    }
}

impl Plan {
    pub fn has_start(&self) -> bool {
        self.states.iter().any(|state| state.marks.start)
    }

    pub fn has_final(&self) -> bool {
        self.states.iter().any(|state| state.marks.accepting)
    }

    /// The position of the state called `name`, which is added if it is new.
    pub fn state(&mut self, name: &str, at: Range) -> usize {
        if let Some(&position) = self.positions.get(name) {
            return position;
        }
        self.positions.insert(name.to_owned(), self.states.len());
        self.states.push(State { name: name.to_owned(), marks: Marks::default(), at, lacks_row: false });
        self.states.len() - 1
    }

    pub fn error(&mut self, message: impl Into<String>, at: Range) {
        self.has_errors = true;
        self.remarks.push((Diagnostic::error(Code::BadFile, message).help(SHAPE), at));
    }

    /// Warns of a reading that may not be the one that was meant.
    pub fn doubt(&mut self, message: impl Into<String>, help: &str, at: Range) {
        self.remarks.push((Diagnostic::warning(Code::TwoReadings, message).help(help), at));
    }

    /// Gives the first state.
    pub fn draw(self, drawn: &mut Drawn) -> Option<Name> {
        for (remark, at) in self.remarks {
            drawn.report(remark, at);
        }
        for symbols in &self.symbols {
            if let [Label::Symbol(text)] = &symbols.labels[..]
                && symbols.may_be_epsilon
            {
                drawn.note_doubtful(text, symbols.at);
            }
        }
        let mut names = Vec::new();
        for state in &self.states {
            if state.lacks_row && !state.marks.accepting {
                let message = format!("{} has no row, so it is a state that accepts nothing", quote(&state.name));
                let rows = self.states.iter().take_while(|row| !row.lacks_row).map(|row| row.name.as_str());
                let warning = Diagnostic::warning(Code::UnknownName, message).suggest(
                    &state.name,
                    drawn.diagnostics.candidates(rows),
                    "give it a row, or leave the cell empty",
                );
                drawn.report(warning, state.at);
            }
            names.push(drawn.state(&state.name, state.at, state.marks));
        }
        for step in &self.moves {
            let label = drawn.choice(&self.symbols[step.symbols].labels);
            // A state is named again where a move leads to it, which an editor must know.
            let [from, to] = [step.from, step.to].map(|state| Name { at: step.at, ..names[state] });
            drawn.transition(from, label, to, step.at);
        }
        names.first().copied()
    }
}
