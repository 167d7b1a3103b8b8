//! Moves that are maps with named fields, such as `from`, `symbol` and `to`.

use std::borrow::Cow::{Borrowed, Owned};

use super::{Moves, SHAPES, too_many_places};
use crate::diagnostic::quote;
use crate::read::data::foreign::refuse_foreign;
use crate::read::data::keys::{Field, Keys, is_among, squeezed};
use crate::read::data::order::Held;
use crate::read::data::states::reference;
use crate::read::data::{Entry, Fault, Kind, Machine, Value};
use crate::syntax::ast::Marks;

/// What a state's record says of its picture.
const LAYOUT: &str = "pos position loc location coordinates top left radius color description comment displayid";
/// Fields that could keep a move from being taken.
const CONDITIONS: &str = "guard guards cond conditions unless weight probability prob negate except";

pub fn is_layout(entry: &Entry, machine: &Machine) -> bool {
    match entry.name() {
        // These are symbols as well.
        "x" | "y" => entry.value.is_number() && machine.find(&entry.value).is_none(),
        key => key.len() > 2 && is_among(&squeezed(key), LAYOUT),
    }
}

/// The entry that best fits `wanted`, other than `taken`.
fn field<'a>(record: &'a Value, wanted: Field, taken: Option<&Entry>, keys: &mut Keys) -> Option<&'a Entry> {
    let mut best: Option<(usize, &Entry)> = None;
    for entry in record.entries()? {
        if let Some(rank) = keys.sense(entry.name()).rank(wanted)
            && best.is_none_or(|(least, _)| rank < least)
            && taken.is_none_or(|taken| !std::ptr::eq(taken, entry))
        {
            best = Some((rank, entry));
        }
    }
    best.map(|(_, entry)| entry)
}

pub fn has_target(record: &Value, keys: &mut Keys) -> bool {
    field(record, Field::To, None, keys).is_some()
}

pub fn has_symbol(record: &Value, keys: &mut Keys) -> bool {
    field(record, Field::Symbol, None, keys).is_some()
}

impl<'a> Moves<'a, '_> {
    /// A map in the list of moves.
    pub(super) fn listed_record(&mut self, position: usize, record: &'a Value) -> Result<(), Fault> {
        // The Finite State Machine Designer's links with one end.
        if let Some(node) = record.get("node") {
            match record.get("type").and_then(Value::scalar) {
                Some("SelfLink") => return self.labelled(Borrowed(node), node, record),
                Some("StartLink") => {
                    let state = self.machine.state(node)?;
                    self.machine.states[state].marks.add(Marks::START);
                    return Ok(());
                }
                _ => {}
            }
        }
        let entries = record.entries().unwrap_or_default();
        let Some(from) = field(record, Field::From, None, self.keys) else {
            if has_target(record, self.keys) {
                return Err(Fault::bad("this move has no `from`", SHAPES, record.at));
            }
            if entries.iter().all(|entry| entry.value.entries().is_some() || entry.name().contains(',')) {
                return entries.iter().try_for_each(|entry| self.entry(entry));
            }
            if !self.machine.lists_states && record.children().any(|cell| matches!(cell.kind, Kind::Text(_))) {
                return Err(Fault::bad("this move has no `from`", SHAPES, record.at));
            }
            return self.row(&self.state_at(position, 0, record.at), record);
        };
        if field(record, Field::To, Some(from), self.keys).is_some() {
            return self.record(None, record);
        }
        let has_table = entries.iter().any(|entry| self.is_table(entry));
        if !has_table && has_symbol(record, self.keys) {
            return Err(Fault::bad("this move has no `to`", SHAPES, record.at));
        }
        // A state's whole row, with its name among the symbols.
        let source = reference(&from.value).unwrap_or(&from.value);
        source.require_short()?;
        for entry in entries.iter().filter(|entry| !std::ptr::eq(*entry, from)) {
            if self.is_table(entry) {
                self.row(&Borrowed(source), &entry.value)?;
            } else {
                self.cell(&Borrowed(source), entry)?;
            }
        }
        Ok(())
    }

    /// One move. In a state's row, `source` is that state.
    pub(super) fn record(&mut self, source: Option<&Held<'a>>, record: &'a Value) -> Result<(), Fault> {
        let own = if source.is_some() { None } else { field(record, Field::From, None, self.keys) };
        let from = source.cloned().or(own.map(|entry| Borrowed(&entry.value)));
        match (from, field(record, Field::To, own, self.keys)) {
            (Some(from), Some(to)) => self.labelled(from, &to.value, record),
            _ => Err(Fault::bad("this move needs a `from` and a `to`", SHAPES, record.at)),
        }
    }

    fn labelled(&mut self, from: Held<'a>, to: &'a Value, record: &'a Value) -> Result<(), Fault> {
        self.check_fields(record)?;
        let symbol = match field(record, Field::Symbol, None, self.keys) {
            Some(entry) => Some(&entry.value),
            None => self.only_other_field(record)?,
        };
        // In a drawing, an arrow with no text is as likely to be unfinished.
        let is_blank = record
            .get("text")
            .is_some_and(|text| text.scalar() == Some("") && symbol.is_some_and(|own| own.at == text.at));
        if symbol.is_none() || is_blank {
            let help = "give it a `symbol`, which is `ε` for an empty move";
            self.machine.warnings.push(Fault::doubt("a move with no symbol is read as an ε move", help, record.at));
        }
        let symbol = symbol.map_or_else(|| Owned(Value::text("", record.at)), Borrowed);
        self.exact.push([from, symbol, Borrowed(to)]);
        Ok(())
    }

    /// Beside a source and a target, a single further field is the symbol, whatever it is called.
    fn only_other_field(&mut self, record: &'a Value) -> Result<Option<&'a Value>, Fault> {
        let mut others = Vec::new();
        for entry in record.entries().unwrap_or_default() {
            let sense = self.keys.sense(entry.name());
            if sense.rank(Field::From).is_none() && sense.rank(Field::To).is_none() && entry.name() != "id" {
                others.push(&entry.value);
            }
        }
        match others[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            _ => {
                Err(Fault::bad("it is not clear which field of this move is its symbol", "call it `symbol`", record.at))
            }
        }
    }

    fn check_fields(&mut self, record: &Value) -> Result<(), Fault> {
        refuse_foreign(record)?;
        for entry in record.entries().unwrap_or_default() {
            if is_among(&squeezed(entry.name()), CONDITIONS) {
                let message = format!("{} is not read, so this move can always be taken", quote(entry.name()));
                self.machine.warnings.push(Fault::doubt(message, "only a symbol can decide on a move", entry.key.at));
            }
        }
        Ok(())
    }

    /// The target that a cell holds as a map, such as `{"target": "q"}`.
    pub(super) fn target_in(&mut self, cell: &'a Value) -> Result<Option<&'a Value>, Fault> {
        let Some(entries) = cell.entries() else { return Ok(Some(cell)) };
        self.check_fields(cell)?;
        match field(cell, Field::To, None, self.keys).map(|entry| &entry.value).or_else(|| reference(cell)) {
            None if !entries.is_empty() => Err(too_many_places(cell.at)),
            target => Ok(target),
        }
    }
}
