//! Cuts a run of letters and digits at the known names, longest first. What remains is one-letter symbols.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::expr::name_key;
use crate::model::UnknownId;

/// The most bytes in a name that an expression can use. Cutting costs this much at each letter of a run.
pub const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Unknown(UnknownId),
    State(u32),
    /// A declared symbol with a longer name.
    Symbol,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Name(Meaning),
    Letter(char),
    /// Looks like a name, but is none that we know.
    Missing,
}

#[derive(Default)]
pub struct Names {
    meanings: FxHashMap<String, Meaning>,
    /// The names in the order given, so that a suggestion never depends on the table's order.
    order: Vec<String>,
    lengths: BTreeSet<usize>,
    initials: FxHashSet<char>,
    /// The letters before the number in names such as `q1`.
    stems: BTreeSet<String>,
}

/// What the rest of the file shows about its symbols.
#[derive(Clone, Copy)]
pub struct Habits<'a> {
    /// The characters that are symbols even if they are capitals.
    pub symbols: &'a FxHashSet<char>,
    pub only_letters: bool,
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

impl Names {
    /// An unknown hides any other meaning of its name.
    pub fn add(&mut self, name: &str, meaning: Meaning) {
        if name.len() > LONGEST_NAME || self.meanings.contains_key(name) && !matches!(meaning, Meaning::Unknown(_)) {
            return;
        }
        self.meanings.insert(name.to_owned(), meaning);
        self.order.push(name.to_owned());
        self.lengths.insert(name.len());
        self.initials.extend(name.chars().next());
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if meaning != Meaning::Symbol
            && !stem.is_empty()
            && stem.len() < name.len()
            && stem.chars().all(char::is_alphabetic)
            && !self.stems.contains(stem)
        {
            self.stems.insert(stem.to_owned());
        }
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(name).copied()
    }

    pub fn unknown(&self, name: &str) -> Option<UnknownId> {
        if let Meaning::Unknown(unknown) = self.meaning(name)? { Some(unknown) } else { None }
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.order.iter().map(String::as_str)
    }

    /// The numbered name that `text` opens with, but for its letter case or an `o` for a `0`.
    pub fn near_miss(&self, text: &str) -> Option<String> {
        let first = text.chars().next().filter(char::is_ascii_alphabetic)?;
        let index: String = text[1..]
            .chars()
            .take(3)
            .map_while(|c| if c == 'o' { Some('0') } else { c.is_ascii_digit().then_some(c) })
            .collect();
        let stems = [first.to_ascii_uppercase(), first.to_ascii_lowercase()];
        let mut names =
            (1..=index.len()).rev().flat_map(|length| stems.map(|stem| format!("{stem}{}", &index[..length])));
        names.find(|name| self.meanings.contains_key(name) && !text.starts_with(name.as_str()))
    }

    /// Whether `name` is numbered like some known name, as `X7` is beside `X0`.
    pub fn has_siblings(&self, name: &str) -> bool {
        self.stems.contains(name.trim_end_matches(|c: char| c.is_ascii_digit()))
    }

    /// The names that `text` opens with, longest first, as their lengths in it. None ends inside a subscript.
    pub fn prefixes<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (usize, Meaning)> + 'a {
        let longest =
            self.lengths.last().filter(|_| text.starts_with(|c| self.initials.contains(&c))).copied().unwrap_or(0);
        // Each underscore before a digit is no part of the name, so the text may be longer.
        let reach = &text[..text.floor_char_boundary(2 * longest)];
        let subscript = reach.find('_');
        (1..=reach.len()).rev().filter(move |&end| reach.is_char_boundary(end)).filter_map(move |end| {
            let is_cut_subscript =
                subscript.is_some_and(|at| at < end && text[end..].starts_with(|c: char| c.is_ascii_digit()));
            let plain = subscript.is_none_or(|at| at >= end);
            if is_cut_subscript || text[end..].starts_with(['_', '′']) || (plain && !self.lengths.contains(&end)) {
                return None;
            }
            Some((end, self.meaning(&name_key(&text[..end]))?))
        })
    }

    /// The pieces of `run`, each with its bytes.
    pub fn cut(&self, run: &str, habits: Habits) -> Vec<(Piece, Range<usize>)> {
        let mut pieces: Vec<(Piece, Range<usize>)> = Vec::new();
        let mut at = 0;
        while let Some(first) = run[at..].chars().next() {
            let rest = &run[at..];
            let (piece, length) = match self.prefixes(rest).next() {
                Some((length, meaning)) => {
                    let glued = digits(&rest[length..]);
                    let after_symbol = matches!(pieces.last(), Some((Piece::Letter(_), _)));
                    let is_longer_name = glued > 0
                        && meaning != Meaning::Symbol
                        && (after_symbol || habits.only_letters)
                        && self.prefixes(&rest[length..]).next().is_none();
                    if is_longer_name { (Piece::Missing, length + glued) } else { (Piece::Name(meaning), length) }
                }
                None => match self.missing_length(rest, first, habits) {
                    Some(length) => (Piece::Missing, length),
                    None => (Piece::Letter(first), first.len_utf8()),
                },
            };
            pieces.push((piece, at..at + length));
            at += length;
        }
        pieces
    }

    /// The length of the unknown name that `text` opens with: a capital, a known stem or a subscripted letter, with
    /// its index.
    fn missing_length(&self, text: &str, first: char, habits: Habits) -> Option<usize> {
        let is_symbol = |stem: &str| stem.chars().all(|c| habits.symbols.contains(&c));
        let numbered =
            |stem: &&String| text.strip_prefix(stem.as_str()).is_some_and(|rest| digits(rest) > 0) && !is_symbol(stem);
        let stems = self.stems.range(first.to_string()..).take_while(|stem| stem.starts_with(first));
        let letter = first.len_utf8();
        let stem = if self.initials.contains(&first) { stems.filter(numbered).last().map(String::len) } else { None };
        let stem = stem.or_else(|| {
            (first.is_ascii_uppercase() && !is_symbol(&text[..letter]) || text[letter..].starts_with(['_', '′']))
                .then_some(letter)
        })?;
        let index = match text[stem..].strip_prefix('_') {
            Some(subscript) if digits(subscript) > 0 => 1 + digits(subscript),
            Some(_) => text.len() - stem,
            None => digits(&text[stem..]),
        };
        let primes = text[stem + index..].len() - text[stem + index..].trim_start_matches('′').len();
        Some(stem + index + primes)
    }
}
