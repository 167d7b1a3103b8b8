//! What "short" means: the printed length in textbook syntax, or in an engine's dialect.

use super::alphabet::SPELLED_CLASS;
use super::{Alphabet, CharSet, Dialect, Entry, Symbol, class, spelling};

/// The characters that a pair of brackets adds. The `?:` of an engine's group is not counted.
pub const BRACKETS: u64 = 2;

/// How tightly a term's text holds together. It needs brackets where a higher level is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Union,
    Concat,
    Repeat,
    Atom,
}

#[derive(Clone, Debug)]
pub struct SymbolSize {
    pub width: u64,
    pub level: Level,
    pub chars: CharSet,
}

#[derive(Clone, Debug)]
pub struct Measure {
    pub(super) dialect: Option<Dialect>,
    pub(super) symbols: Vec<SymbolSize>,
}

/// An entry in textbook syntax. A class is a union of its characters, or a pattern if it is large.
pub(super) fn textbook_entry(entry: &Entry) -> (String, Level) {
    match entry {
        Entry::Chars(set) if set.count() > SPELLED_CLASS => (class::pattern_class(set), Level::Atom),
        Entry::Chars(set) => {
            let texts: Vec<String> = set.chars().map(|c| spelling::symbol(&c.to_string())).collect();
            (texts.join("+"), if texts.len() > 1 { Level::Union } else { Level::Atom })
        }
        Entry::Named(name) => (spelling::symbol(name), Level::Atom),
        Entry::Parameter(name) | Entry::Unknown(name) => (name.clone(), Level::Atom),
    }
}

impl Measure {
    pub fn new(alphabet: &Alphabet, dialect: Option<Dialect>) -> Measure {
        let size = |entry: &Entry| {
            let (text, level) = match (dialect, entry.chars()) {
                (Some(dialect), Some(set)) => (dialect.class(set), Level::Atom),
                _ => textbook_entry(entry),
            };
            SymbolSize { width: text.chars().count() as u64, level, chars: entry.chars().cloned().unwrap_or_default() }
        };
        Measure { dialect, symbols: alphabet.entries().iter().map(size).collect() }
    }

    /// The measure over an alphabet whose symbols are these groups of ours.
    pub fn grouped(&self, groups: &[Vec<Symbol>]) -> Measure {
        let size = |group: &Vec<Symbol>| {
            let sizes = || group.iter().map(|symbol| &self.symbols[symbol.index()]);
            let chars = CharSet::union(sizes().map(|size| &size.chars));
            match (&group[..], self.dialect) {
                ([only], _) => self.symbols[only.index()].clone(),
                (_, Some(dialect)) => {
                    SymbolSize { width: dialect.class(&chars).chars().count() as u64, level: Level::Atom, chars }
                }
                (_, None) => {
                    let width = sizes().map(|size| size.width + 1).sum::<u64>() - 1;
                    SymbolSize { width, level: Level::Union, chars }
                }
            }
        };
        Measure { dialect: self.dialect, symbols: groups.iter().map(size).collect() }
    }

    pub fn is_textbook(&self) -> bool {
        self.dialect.is_none()
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }
}
