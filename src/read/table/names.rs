//! Which states a cell names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::marks;
use super::words::{self, Sense};
use crate::expr::{constants, name_key};
use crate::read::label::ESCAPED_BRACE;
use crate::read::list::between_commas;
use crate::syntax;

/// A name as it is compared: without its quotes, or else with subscripts resolved, and a set in order.
pub fn key(text: &str) -> String {
    let text = text.trim();
    if text.starts_with(['"', '\''])
        && let Some(name) = syntax::unquote(text)
    {
        return name;
    }
    let is_plain = text.is_ascii() && !text.contains(['$', '\\', '_']);
    let tidied = if is_plain { text.to_owned() } else { syntax::tidied(text).replace('·', "").replace('′', "'") };
    let name = name_key(tidied.trim());
    let inside = name.strip_prefix(['{', '[']).and_then(|rest| rest.strip_suffix(['}', ']']));
    let Some(inside) = inside.filter(|inside| !inside.contains('"')) else { return name.into_owned() };
    let mut members: Vec<&str> = inside.split(',').map(str::trim).collect();
    members.sort_unstable();
    format!("{}{}{}", &name[..1], members.join(","), &name[name.len() - 1..])
}

/// The [`key`] of the state that a cell names, without its marks.
pub fn unmarked_key(text: &str) -> String {
    key(&marks::split(text).name)
}

pub fn is_gap(text: &str) -> bool {
    constants::EMPTY_CELLS.contains(&text) || words::means(text, Sense::Gap)
}

/// The items of a list or a set, with their marks and quotes.
fn members(text: &str) -> Vec<&str> {
    let mut list = text;
    for (opening, closing) in [('{', '}'), ('[', ']')] {
        if let Some(inside) = text.strip_prefix(opening).and_then(|rest| rest.strip_suffix(closing)) {
            list = inside;
        }
    }
    between_commas(list)
}

/// The names in a cell, without marks. It is a rough answer, for when the table's states are not yet known.
pub fn mentioned(text: &str) -> Vec<String> {
    let mut names = vec![unmarked_key(text)];
    if text.contains([',', '{', '[']) {
        names.extend(members(text).into_iter().map(key));
    }
    names
}

/// One spelling for `{p, q}`, `[q,p]`, `(p,q)` and `p,q`.
fn unbracketed(name: &str) -> String {
    let inside = name.trim_start_matches(['{', '[', '(']).trim_end_matches(['}', ']', ')']);
    let mut members: Vec<&str> = inside.split(',').map(str::trim).collect();
    // The order of a pair matters.
    if !name.starts_with('(') {
        members.sort_unstable();
    }
    members.join(",")
}

/// `A` and the rest, of `A = {p, q}` or `A (even)`.
fn glossed(name: &str) -> Option<(&str, &str)> {
    let (short, gloss) = name.split_at(name.find(['(', '{', '[', '=', ':'])?);
    let short = short.trim();
    (!short.is_empty() && !short.contains(',')).then(|| (short, gloss.trim_start_matches(['=', ':', ' '])))
}

/// A state that a cell leads to.
pub struct Target {
    pub name: String,
    pub is_final: bool,
    pub has_row: bool,
}

/// The states that have rows.
#[derive(Default)]
pub struct Names {
    exact: FxHashSet<String>,
    /// The other ways to call them. A way that two states share calls neither.
    aliases: FxHashMap<String, Option<String>>,
    /// The names that are spelled like a set, but whose rows escape the brace to say that they are none.
    not_sets: FxHashSet<String>,
}

impl Names {
    /// Adds the state whose row opens with `written`.
    pub fn add(&mut self, name: &str, written: &str) {
        if !self.exact.insert(name.to_owned()) {
            return;
        }
        if name.starts_with('{') && written.contains(ESCAPED_BRACE) {
            self.not_sets.insert(name.to_owned());
        }
        if written.contains('"') || name.chars().all(char::is_alphanumeric) {
            return;
        }
        let aliases = match glossed(name) {
            Some((short, gloss)) if gloss.starts_with(['{', '[']) => vec![short.to_owned(), unbracketed(gloss)],
            Some((short, _)) => vec![short.to_owned()],
            None => vec![unbracketed(name)],
        };
        for alias in aliases {
            self.aliases.entry(alias).and_modify(|shared| *shared = None).or_insert(Some(name.to_owned()));
        }
    }

    /// The state that all of `text` names.
    pub fn find(&self, text: &str) -> Option<String> {
        let name = key(text);
        if self.exact.contains(&name) {
            return (!text.starts_with('{') || !self.not_sets.contains(&name)).then_some(name);
        }
        if text.contains('"') {
            return None;
        }
        let mut short = unbracketed(&name);
        // A remark of one character, as in `q (1)`, is more likely an output.
        if let Some((before, _)) = glossed(&name).filter(|(_, gloss)| gloss.len() > 3 && !gloss.starts_with(':')) {
            short = before.to_owned();
        }
        if self.exact.contains(&short) && !short.contains(',') {
            return Some(short);
        }
        self.aliases.get(&short)?.clone()
    }

    pub fn targets(&self, text: &str) -> Vec<Target> {
        // Some cells spell out `δ(p, a) = q`.
        let text = text.strip_prefix("δ(").and_then(|rest| rest.split_once('=')).map_or(text, |(_, to)| to.trim());
        // After a subset construction, a row's own name looks like a set.
        if let Some(target) = self.known(text) {
            return vec![target];
        }
        let mut targets = Vec::new();
        for member in members(text) {
            if let Some(target) = self.known(member) {
                targets.push(target);
            } else if is_gap(member) || (!member.contains('"') && is_gap(&key(member))) {
                continue;
            } else if let Some(several) = self.run_together(member) {
                targets.extend(several);
            } else {
                let marked = marks::split(member);
                let name = key(if marked.name.is_empty() { member } else { &marked.name });
                targets.push(Target { name, is_final: marked.marks.accepting, has_row: false });
            }
        }
        targets
    }

    /// An arrow before a target only says "go to", so only the final mark counts.
    fn known(&self, text: &str) -> Option<Target> {
        if let Some(name) = self.find(text).filter(|_| !text.ends_with(')')) {
            return Some(Target { name, is_final: false, has_row: true });
        }
        let marked = marks::split(text);
        Some(Target { name: self.find(&marked.name)?, is_final: marked.marks.accepting, has_row: true })
    }

    /// `p q`, `p; q`, `q0q1` or `AB`, if each part has a row.
    fn run_together(&self, text: &str) -> Option<Vec<Target>> {
        let mut parted = String::new();
        for c in key(text).chars() {
            let ends_name = |last: char| last.is_ascii_digit() || (last.is_uppercase() && c.is_uppercase());
            if c.is_alphabetic() && parted.ends_with(ends_name) {
                parted.push(' ');
            }
            parted.push(c);
        }
        let parts = parted.split([' ', ';', '∪']).filter(|part| !part.is_empty());
        let targets: Vec<Target> = parts.map(|part| self.known(part)).collect::<Option<_>>()?;
        (targets.len() > 1).then_some(targets)
    }
}
