//! Finds the maps that hold an automaton, and the five parts in each.

use super::foreign::{Foreign, refuse_foreign};
use super::keys::{Keys, Part, is_among, squeezed};
use super::moves::Moves;
use super::value::members;
use super::{Entry, Fault, Kind, Machine, Value, Word, automatarium, states};
use crate::diagnostic::quote;
use crate::syntax::ast::Marks;

/// Keys that hold a part of one of these words say nothing about the language, whichever states they name.
const REMARKS: &str = "name title descri comment note position coord layout test example label color visual meta \
                       current dead trap sink reject regex version";

/// The maps in a map with more entries than this are states, and no parts.
const MOST_PARTS: usize = 256;

/// A map that holds an automaton.
pub struct Candidate<'a> {
    pub value: &'a Value,
    /// Set if it, or a map around it, says that it is another kind of machine.
    pub refusal: Option<Fault>,
}

/// The entries of a map, sorted by what they hold.
#[derive(Default)]
struct Parts<'a> {
    /// One for each [`Part`].
    known: [Option<&'a Entry>; 6],
    others: Vec<&'a Entry>,
    is_flat: bool,
}

impl<'a> Parts<'a> {
    fn of(entries: &'a [Entry], keys: &mut Keys) -> Parts<'a> {
        let is_map = |entry: &Entry| entry.value.entries().is_some();
        let is_flat = is_flat(entries, keys);
        let mut parts = Parts { is_flat, ..Parts::default() };
        let has_f_for_moves =
            !is_flat && entries.iter().any(|entry| entry.name().eq_ignore_ascii_case("f") && is_map(entry));
        for entry in entries {
            let part = match entry.name() {
                // A state can be called `Q` or `T`. In a very large map, looking up every name would be slow.
                name if is_map(entry) && ((is_flat && name.len() <= 2) || entries.len() > MOST_PARTS) => None,
                // The tuple (K, Σ, f, S, Z) of Chinese textbooks.
                "f" | "F" if has_f_for_moves && is_map(entry) => Some(Part::Moves),
                "e" | "E" if has_f_for_moves => Some(Part::Alphabet),
                "z" | "Z" if has_f_for_moves => Some(Part::Final),
                name => keys.part(name),
            };
            let Some(part) = part.filter(|&part| can_hold(part, entry)) else {
                parts.others.push(entry);
                continue;
            };
            // The fuller key is the likelier: beside `accept_states`, `accept` lists words to test.
            let place = &mut parts.known[part as usize];
            if place.is_none_or(|earlier| entry.name().len() >= earlier.name().len()) {
                parts.others.extend(place.replace(entry));
            } else {
                parts.others.push(entry);
            }
        }
        // `S` is the start in some books, and the set of states in others.
        let is_set = |entry: &&Entry| entry.name() == "S" && entry.value.is_container();
        if parts.get(Part::States).is_none()
            && let Some(at) = parts.others.iter().position(is_set)
        {
            parts.known[Part::States as usize] = Some(parts.others.remove(at));
        }
        parts
    }

    fn get(&self, part: Part) -> Option<&'a Value> {
        self.known[part as usize].map(|entry| &entry.value)
    }

    fn has(&self, part: Part) -> bool {
        self.get(part).is_some()
    }

    fn is_automaton(&self, keys: &mut Keys) -> bool {
        let has_ends = self.has(Part::Start) || self.has(Part::Final);
        if self.has(Part::Moves) {
            return has_ends || self.has(Part::States);
        }
        if let Some(states) = self.get(Part::States) {
            let mut records = states.children().filter(|state| state.entries().is_some());
            return records.any(|state| has_ends || states::has_flag(state, keys));
        }
        self.is_flat
    }
}

/// Whether states stand beside the start, each under its own name.
fn is_flat(entries: &[Entry], keys: &mut Keys) -> bool {
    let mut start = None;
    for entry in entries {
        if entry.value.scalar().is_some() && keys.part(entry.name()) == Some(Part::Start) {
            start = entry.value.scalar();
            break;
        }
    }
    entries.iter().any(|entry| {
        entry.value.entries().is_some() && (start == Some(entry.name()) || states::has_flag(&entry.value, keys))
    })
}

/// Whether the value has a shape that `part` can have. A state can be called `F` or `start` too.
fn can_hold(part: Part, entry: &Entry) -> bool {
    let (key, value) = (squeezed(entry.name()), &entry.value);
    let is_map = value.entries().is_some_and(|entries| !entries.is_empty());
    let is_letter = key.chars().count() == 1;
    match part {
        _ if matches!(value.kind, Kind::Bool(_)) => false,
        Part::Moves | Part::States
            if is_letter && value.children().any(|inner| matches!(inner.kind, Kind::Bool(_))) =>
        {
            false
        }
        Part::Moves => value.is_container() || value.is_unknown(),
        Part::States => !value.is_number() && (value.scalar().is_none() || key.ends_with('s') || is_letter),
        Part::Start => !is_map || (key.len() > 5 && states::reference(value).is_some()),
        Part::Final => !is_map || key.len() > 6,
        // Under such a key, anything but a list of characters is an input to test.
        Part::Alphabet if is_among(&key, "input inputs entrada entradas") => {
            let is_character = |item: &Value| item.scalar().is_some_and(|text| text.chars().count() == 1);
            value.items().is_some_and(|items| items.iter().all(is_character))
        }
        Part::Alphabet => !is_map && !value.is_number(),
        Part::Epsilon => true,
    }
}

/// The automata in `value`, in order.
pub fn automata<'a>(value: &'a Value, keys: &mut Keys) -> Vec<Candidate<'a>> {
    let mut found = Vec::new();
    search(value, None, keys, &mut found);
    found
}

fn search<'a>(value: &'a Value, refusal: Option<&Fault>, keys: &mut Keys, found: &mut Vec<Candidate<'a>>) {
    let Some(entries) = value.entries() else {
        for item in value.children() {
            search(item, refusal, keys, found);
        }
        return;
    };
    let own = declared_foreign(value);
    let refusal = own.as_ref().or(refusal);
    let (parts, before) = (Parts::of(entries, keys), found.len());
    let is_automaton = parts.is_automaton(keys);
    // An editor may keep its drawing, with no start, around the automaton proper.
    if !is_automaton || !parts.has(Part::Start) {
        for entry in entries {
            let is_part = parts.known.iter().flatten().any(|part| std::ptr::eq(*part, entry));
            if entry.value.is_container() && !(is_automaton && is_part) {
                let named = Foreign::named(entry.name()).map(|foreign| foreign.refusal(entry.key.at));
                search(&entry.value, named.as_ref().or(refusal), keys, found);
            }
        }
    }
    if is_automaton && found.len() == before {
        found.push(Candidate { value, refusal: refusal.cloned() });
    }
}

fn declared_foreign(map: &Value) -> Option<Fault> {
    let settings = map.get("config").and_then(Value::entries).unwrap_or_default();
    for entry in map.entries()?.iter().chain(settings) {
        let Some(text) = entry.value.scalar() else { continue };
        let key = squeezed(entry.name());
        if (key.ends_with("type") || is_among(&key, "kind tipo typ machine"))
            && let Some(foreign) = Foreign::named(text)
        {
            return Some(foreign.refusal(entry.value.at));
        }
    }
    None
}

/// Adds all that `map` says to `machine`.
pub fn read(map: &Value, machine: &mut Machine) -> Result<(), Fault> {
    let keys = &mut Keys::default();
    let mut parts = Parts::of(map.entries().unwrap_or_default(), keys);
    refuse_foreign(map)?;
    for entry in parts.known.iter().flatten() {
        entry.value.require_known()?;
    }
    machine.is_automatarium = automatarium::is_project(map);
    if let Some(entry) = parts.known[Part::Alphabet as usize] {
        machine.alphabet = alphabet(&entry.value)?;
        machine.is_automata_lib = entry.name() == "input_symbols";
    }
    let mut records = Vec::new();
    if let Some(listed) = parts.get(Part::States) {
        records = states::read(listed, keys, machine)?;
    } else if !parts.has(Part::Moves) {
        for entry in parts.others.extract_if(.., |entry| entry.value.entries().is_some()) {
            entry.value.require_known()?;
            records.push(states::record(Some(&entry.key), &entry.value, keys, machine)?);
        }
    }
    let mut moves = Moves::new(keys, machine);
    for record in &records {
        moves.of_state(record, !parts.has(Part::Moves))?;
    }
    if let Some(value) = parts.get(Part::Moves) {
        moves.all(value)?;
    }
    match parts.get(Part::Epsilon) {
        Some(value) if value.is_container() => moves.epsilon_table(value)?,
        Some(value) => moves.machine.epsilon = value.scalar().map(String::from),
        None => {}
    }
    moves.finish(parts.get(Part::Start), parts.get(Part::Final))?;
    for (part, marks) in [(Part::Start, Marks::START), (Part::Final, Marks::FINAL)] {
        if let Some(value) = parts.get(part) {
            states::mark(value, marks, machine)?;
        }
    }
    if machine.states.is_empty() {
        return Err(Fault::bad("this automaton has no states", super::FIVE_PARTS, map.at));
    }
    machine.doubt_dead_ends();
    doubt_unread(&parts.others, machine);
    Ok(())
}

/// The symbols listed, unless there are none: editors save an empty list where nobody filled it in.
fn alphabet(value: &Value) -> Result<Option<Vec<Word>>, Fault> {
    let mut symbols = Vec::new();
    if let Some(text) = value.scalar() {
        let listed = members(text);
        if listed.len() > 1 || text.starts_with("{'") {
            symbols.extend(listed.into_iter().map(|text| Word { text: text.to_owned(), at: value.at }));
        } else {
            symbols.extend(text.chars().map(|c| Word { text: c.to_string(), at: value.at }));
        }
    }
    for item in value.children() {
        item.require_short()?;
        match item.scalar() {
            Some(text) => symbols.push(Word { text: text.to_owned(), at: item.at }),
            None if matches!(item.kind, Kind::Null) => {}
            None => return Err(Fault::bad("this is not a symbol", "a symbol is a string or a number", item.at)),
        }
    }
    Ok(if symbols.is_empty() { None } else { Some(symbols) })
}

/// Warns of each entry that is not read, and yet names a state.
fn doubt_unread(entries: &[&Entry], machine: &mut Machine) {
    for entry in entries {
        let key = squeezed(entry.name());
        let is_state = |value: &Value| value.scalar().is_some() && machine.find(value).is_some();
        let is_remark = entry.value.is_number() || REMARKS.split(' ').any(|word| key.contains(word));
        let is_layout = machine.is_automatarium && key == "config";
        if !is_remark && !is_layout && entry.value.find(&is_state).is_some() {
            let message = format!("{} names a state, but is not read", quote(entry.name()));
            machine.warnings.push(Fault::doubt(message, super::FIVE_PARTS, entry.key.at));
        }
    }
}
