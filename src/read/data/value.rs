//! A tree of values, each with its place in the text.

use rustc_hash::FxHashMap;

use super::Fault;
use crate::diagnostic::{Code, Diagnostic, Range, quote};

/// No parser gives a deeper tree, so walks over one may recurse.
pub const DEEPEST: usize = 64;
/// The most bytes in a name or a symbol. A state's name is looked up for each of its moves.
const LONGEST_NAME: usize = 4096;

#[derive(Clone, Debug)]
pub struct Value {
    pub kind: Kind,
    pub at: Range,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Null,
    Bool(bool),
    /// As it is written.
    Number(String),
    Text(String),
    List(Vec<Value>),
    Set(Vec<Value>),
    Map(Vec<Entry>),
    /// Code whose value is not known. It is an error only if the automaton needs it.
    Unknown(Fault),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: Value,
    pub value: Value,
}

/// A name or a symbol, and its place.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub at: Range,
}

impl Entry {
    /// The key, if it is a string or a number. Otherwise empty.
    pub fn name(&self) -> &str {
        self.key.scalar().unwrap_or("")
    }
}

impl Value {
    pub fn text(text: &str, at: Range) -> Value {
        Value { kind: Kind::Text(text.to_owned()), at }
    }

    pub fn scalar(&self) -> Option<&str> {
        match &self.kind {
            Kind::Text(text) | Kind::Number(text) => Some(text),
            _ => None,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number(_))
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self.kind, Kind::Unknown(_))
    }

    pub fn items(&self) -> Option<&[Value]> {
        match &self.kind {
            Kind::List(items) | Kind::Set(items) => Some(items),
            _ => None,
        }
    }

    pub fn entries(&self) -> Option<&[Entry]> {
        match &self.kind {
            Kind::Map(entries) => Some(entries),
            _ => None,
        }
    }

    pub fn is_container(&self) -> bool {
        self.items().is_some() || self.entries().is_some()
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        Some(&self.entries()?.iter().rfind(|entry| entry.name() == key)?.value)
    }

    /// The items of a list, or the values of a map.
    pub fn children(&self) -> impl Iterator<Item = &Value> {
        let values = self.entries().unwrap_or_default().iter().map(|entry| &entry.value);
        self.items().unwrap_or_default().iter().chain(values)
    }

    /// This value or one inside it, keys included, that `is_wanted`.
    pub fn find(&self, is_wanted: &impl Fn(&Value) -> bool) -> Option<&Value> {
        if is_wanted(self) {
            return Some(self);
        }
        let keys = self.entries().unwrap_or_default().iter().map(|entry| &entry.key);
        keys.chain(self.children()).find_map(|inner| inner.find(is_wanted))
    }

    /// Fails if any of this value is not known.
    pub fn require_known(&self) -> Result<(), Fault> {
        match self.find(&Value::is_unknown) {
            Some(Value { kind: Kind::Unknown(fault), .. }) => Err(fault.clone()),
            _ => Ok(()),
        }
    }

    /// Fails if this is too long for a name or a symbol.
    pub fn require_short(&self) -> Result<(), Fault> {
        if self.name().is_some_and(|name| name.len() > LONGEST_NAME) {
            let message = format!("a name can have at most {LONGEST_NAME} bytes");
            return Err(Fault::new(Diagnostic::error(Code::TooLarge, message), self.at));
        }
        Ok(())
    }

    /// The name of the state that this stands for. After a subset or product construction that is a list.
    pub fn name(&self) -> Option<String> {
        if let Some(text) = self.scalar() {
            return Some(text.to_owned());
        }
        let mut members: Vec<String> = self.items()?.iter().map(Value::name).collect::<Option<_>>()?;
        if matches!(self.kind, Kind::Set(_)) {
            members.sort_unstable();
            return Some(format!("{{{}}}", members.join(",")));
        }
        Some(format!("[{}]", members.join(",")))
    }

    /// Keeps the last of the entries that share a key, as JavaScript and Python do.
    pub(super) fn drop_repeated_keys(&mut self, warnings: &mut Vec<Fault>) {
        match &mut self.kind {
            Kind::List(items) | Kind::Set(items) => {
                for item in items {
                    item.drop_repeated_keys(warnings);
                }
            }
            Kind::Map(entries) => {
                let mut places: FxHashMap<String, usize> = FxHashMap::default();
                for mut entry in std::mem::take(entries) {
                    entry.value.drop_repeated_keys(warnings);
                    let Some(key) = entry.key.name() else {
                        entries.push(entry);
                        continue;
                    };
                    if let Some(&place) = places.get(&key) {
                        let message = format!("the key {} is repeated, and only its last value counts", quote(&key));
                        warnings.push(Fault::doubt(message, "for several targets, write a list", entry.key.at));
                        entries[place] = entry;
                    } else {
                        places.insert(key, entries.len());
                        entries.push(entry);
                    }
                }
            }
            _ => {}
        }
    }
}

/// `text` with no spaces or quotes around it.
pub fn unquoted(text: &str) -> &str {
    let text = text.trim();
    ['\'', '"'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text)
}

/// `text` with no brackets around it.
pub fn unbracketed(text: &str) -> &str {
    let inside = |[open, close]: [char; 2]| text.trim().strip_prefix(open)?.strip_suffix(close);
    [['{', '}'], ['[', ']'], ['(', ')']].into_iter().find_map(inside).unwrap_or(text)
}

/// The members of a list that is written as one string: `p q`, `p,q` or `{'p', 'q'}`.
pub fn members(text: &str) -> Vec<&str> {
    let text = unbracketed(text);
    if text.contains(',') {
        text.split(',').map(unquoted).collect()
    } else {
        text.split_whitespace().map(unquoted).collect()
    }
}
