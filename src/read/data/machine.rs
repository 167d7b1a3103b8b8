//! An automaton as its file lists it, and how a value names its states.

use rustc_hash::FxHashMap;

use super::states::reference;
use super::symbols::Symbols;
use super::value::members;
use super::{Fault, Kind, Value, Word};
use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::expr::constants;
use crate::read::drawn::Drawn;
use crate::syntax::ast::{Marks, Name, StatementKind};

/// Lists of sources, symbols and targets multiply, so a short text can stand for very many moves.
const MOST_SYMBOL_BYTES: usize = 10_000_000;
/// What programs write for no state, beside what tables do.
const GAPS: [&str; 8] = ["-1", "{}", "[]", "null", "None", "none", "phi", "set()"];

pub struct State {
    pub name: Word,
    pub marks: Marks,
    /// Whether it is listed, or moves are listed for it, if only none.
    pub is_described: bool,
}

pub struct Move {
    pub from: usize,
    /// As it is written. It is empty for ε.
    pub symbol: Word,
    pub to: usize,
}

#[derive(Default)]
pub struct Machine {
    pub states: Vec<State>,
    /// Whether all states are listed, so that any other name is an error.
    pub lists_states: bool,
    pub alphabet: Option<Vec<Word>>,
    /// The file's own sign for ε.
    pub epsilon: Option<String>,
    pub is_automatarium: bool,
    pub is_automata_lib: bool,
    pub warnings: Vec<Fault>,
    moves: Vec<Move>,
    /// The bytes of all the moves' symbols.
    symbol_bytes: usize,
    by_name: FxHashMap<String, usize>,
    /// Records can have a number as well as a name, and the state named "1" need not have the number 1.
    by_number: FxHashMap<String, usize>,
    /// The names of records that are known by something else.
    by_alias: FxHashMap<String, Option<usize>>,
}

pub fn is_gap(value: &Value) -> bool {
    matches!(value.kind, Kind::Null)
        || value.scalar().is_some_and(|text| constants::EMPTY_CELLS.contains(&text) || GAPS.contains(&text))
}

impl Machine {
    fn push(&mut self, name: &str, at: Range) -> usize {
        self.states.push(State {
            name: Word { text: name.to_owned(), at },
            marks: Marks::default(),
            is_described: true,
        });
        self.states.len() - 1
    }

    /// The state with this name, which is added if it is new.
    pub fn add(&mut self, name: &str, at: Range) -> usize {
        if let Some(&state) = self.by_name.get(name) {
            return state;
        }
        self.by_name.insert(name.to_owned(), self.states.len());
        self.push(name, at)
    }

    /// Adds a state that is known by `id`, or with none by its position, and is shown as `name`.
    pub fn add_record(&mut self, id: Option<&Value>, name: Option<&Value>, at: Range) -> Result<usize, Fault> {
        let position = self.states.len().to_string();
        let key = id.and_then(Value::name).unwrap_or_else(|| position.clone());
        let is_numbered = id.is_none_or(Value::is_number);
        let shown = name.and_then(Value::scalar).filter(|name| !name.trim().is_empty());
        let unnamed = if is_numbered { format!("q{key}") } else { key.clone() };
        let state = self.push(shown.unwrap_or(&unnamed), id.or(name).map_or(at, |value| value.at));
        if let Some(shown) = shown {
            self.by_alias.entry(shown.to_owned()).and_modify(|only| *only = None).or_insert(Some(state));
        }
        let table = if is_numbered { &mut self.by_number } else { &mut self.by_name };
        if table.insert(key.clone(), state).is_some() {
            let message = format!("two states are called {}", quote(&key));
            return Err(Fault::bad(message, "give each state its own name", self.states[state].name.at));
        }
        Ok(state)
    }

    pub fn named(&self, name: &str) -> Option<usize> {
        let alias = || *self.by_alias.get(name)?;
        self.by_name.get(name).copied().or_else(alias).or_else(|| self.by_number.get(name).copied())
    }

    /// The one known state that `value` names.
    pub fn find(&self, value: &Value) -> Option<usize> {
        match &value.kind {
            Kind::Number(number) => self.by_number.get(number).copied().or_else(|| self.named(number)),
            Kind::Text(text) => self.named(text),
            Kind::Map(_) => self.find(reference(value)?),
            _ => self.named(&value.name()?),
        }
    }

    pub fn state_named(&mut self, name: &str, at: Range) -> Result<usize, Fault> {
        if let Some(state) = self.named(name) {
            return Ok(state);
        }
        if self.lists_states {
            let error = Diagnostic::error(Code::UnknownName, format!("{} is not one of the states", quote(name)));
            let names = self.states.iter().map(|state| state.name.text.as_str());
            return Err(Fault::new(error.suggest(name, names, "add it to the states"), at));
        }
        let state = self.add(name, at);
        self.states[state].is_described = false;
        Ok(state)
    }

    /// The one state that `value` names.
    pub fn state(&mut self, value: &Value) -> Result<usize, Fault> {
        if let Some(state) = self.find(value) {
            return Ok(state);
        }
        match reference(value).unwrap_or(value).name() {
            Some(name) => self.state_named(&name, value.at),
            None => Err(Fault::bad("this is not a state", "a state is named by a string or a number", value.at)),
        }
    }

    /// The states that `value` names: one, none, or several in a list or in one string.
    pub fn all_in(&mut self, value: &Value) -> Result<Vec<usize>, Fault> {
        if let Some(state) = self.find(value) {
            return Ok(vec![state]);
        }
        let mut states = Vec::new();
        if let Some(items) = value.items() {
            for item in items {
                if self.find(item).is_some() || !is_gap(item) {
                    states.push(self.state(item)?);
                }
            }
        } else if !is_gap(value) && value.entries().is_none_or(|entries| !entries.is_empty()) {
            let names = value.scalar().map(members).unwrap_or_default();
            if !names.iter().any(|name| self.named(name).is_some()) {
                return Ok(vec![self.state(value)?]);
            }
            for name in names {
                states.push(self.state_named(name, value.at)?);
            }
        }
        Ok(states)
    }

    pub fn add_move(&mut self, step: Move) -> Result<(), Fault> {
        self.symbol_bytes += step.symbol.text.len().max(1);
        if self.symbol_bytes > MOST_SYMBOL_BYTES {
            let message = format!("an automaton's moves can have at most {MOST_SYMBOL_BYTES} bytes of symbols");
            return Err(Fault::new(Diagnostic::error(Code::TooLarge, message), step.symbol.at));
        }
        self.moves.push(step);
        Ok(())
    }

    /// With no list of states to check by, this is the only trace of a mistyped target, or of an output beside one.
    pub fn doubt_dead_ends(&mut self) {
        let is_dead_end = |state: &&State| !state.is_described && state.marks == Marks::default();
        if let Some(State { name, .. }) = self.states.iter().find(is_dead_end) {
            let message = format!("{} is read as a state with no moves", quote(&name.text));
            self.warnings.push(Fault::doubt(message, "if it is one, list all the states under `states`", name.at));
        }
    }

    /// Writes the automaton into the document, and gives its first state.
    pub(super) fn draw(mut self, drawn: &mut Drawn) -> Result<Option<Name>, Fault> {
        for warning in self.warnings.drain(..) {
            warning.report(drawn);
        }
        let mut symbols = Symbols::new(&self);
        let mut labels = Vec::new();
        for step in &self.moves {
            labels.push(symbols.label(&step.symbol, drawn)?);
        }
        if let Some(alphabet) = symbols.alphabet(drawn) {
            drawn.document.add(StatementKind::Alphabet(alphabet), alphabet.at);
        }
        let names: Vec<Name> =
            self.states.iter().map(|state| drawn.state(&state.name.text, state.name.at, state.marks)).collect();
        for (step, label) in self.moves.iter().zip(labels) {
            drawn.transition(names[step.from], label, names[step.to], step.symbol.at);
        }
        symbols.doubt(drawn);
        Ok(names.first().copied())
    }
}
