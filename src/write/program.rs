//! Writes our own language: an automaton, a system, or an answer with its repeated parts as equations.

use rustc_hash::FxHashMap;

use super::Subject;
use crate::budget::{Budget, Stop};
use crate::derive::System;
use crate::expr::{Alphabet, List, Measure, Notation, Symbol, Term, Terms, spelling};
use crate::solve::Direction;

/// A repeated part gets an equation of its own from this length.
const SHARED_FROM: u64 = 12;

/// The `alphabet` statement for these symbols.
pub fn alphabet_line(alphabet: &Alphabet, declared: Option<&[Symbol]>) -> String {
    let symbols =
        declared.into_iter().flatten().flat_map(|&symbol| alphabet.entry(symbol).spelled_out().unwrap_or_default());
    let symbols: Vec<String> = symbols.map(|symbol| spelling::symbol(&symbol)).collect();
    if symbols.is_empty() { String::new() } else { format!("alphabet {}\n", symbols.join(", ")) }
}

/// A union with spaces around its outermost `+` signs, as an equation's right side has.
pub fn spaced(notation: &Notation, terms: &Terms, term: Term) -> String {
    members(notation, terms, term).join(" + ")
}

fn members(notation: &Notation, terms: &Terms, union: Term) -> Vec<String> {
    let members = if union == Term::EMPTY { &[Term::EMPTY] } else { terms.members(union) };
    members.iter().map(|&member| notation.print(terms, member)).collect()
}

pub fn automaton(subject: &Subject) -> String {
    let Subject { diagram, terms, alphabet, subsets } = subject;
    let names: Vec<String> = diagram.names.iter().map(|name| spelling::state(name)).collect();
    let mut out = String::new();
    for (state, (is_start, is_final)) in diagram.marks().into_iter().enumerate() {
        let remark = subsets.get(state).map_or(String::new(), |subset| format!("  # {}", spelling::state_set(subset)));
        out += &format!(
            "state {}{}{}{remark}\n",
            names[state],
            if is_start { " start" } else { "" },
            if is_final { " final" } else { "" }
        );
    }
    let notation = Notation::labels(alphabet);
    let mut labels: FxHashMap<Term, String> = FxHashMap::default();
    for &(from, label, to) in &diagram.transitions {
        let label = labels.entry(label).or_insert_with(|| notation.print(terms, label));
        out += &format!("{} -{label}-> {}\n", names[from], names[to]);
    }
    out
}

/// The statement that picks a system's answer, unless that is plainly its first unknown.
pub fn answer_line(notation: &Notation, terms: &Terms, system: &System) -> String {
    let is_left = system.uniform == Some(Direction::Left);
    let has_left_part = is_left || system.groups.iter().any(|(direction, _)| *direction == Direction::Left);
    let names: Vec<String> = system.asked.iter().map(|&asked| notation.print(terms, system.names[asked])).collect();
    if system.asked == [0] && !(has_left_part && system.names.len() > 1) {
        String::new()
    } else if names.iter().any(|name| name.contains('(')) {
        format!("{}\n", names.join(" + "))
    } else {
        format!("{} {}\n", if is_left { "final" } else { "start" }, names.join(", "))
    }
}

pub fn equations(alphabet: &Alphabet, terms: &Terms, system: &System) -> String {
    let notation = Notation::program(alphabet);
    let lines = system
        .names
        .iter()
        .zip(&system.given)
        .map(|(&name, &right)| format!("{} = {}\n", notation.print(terms, name), spaced(&notation, terms, right)));
    lines.chain([answer_line(&notation, terms, system)]).collect()
}

/// A rule for each equation of a right-linear system.
pub fn grammar(alphabet: &Alphabet, terms: &Terms, system: &System) -> String {
    let notation = Notation::program(alphabet);
    let mut out = String::new();
    for (&name, &right) in system.names.iter().zip(&system.given) {
        let (name, choices) = (notation.print(terms, name), members(&notation, terms, right));
        // A class prints as a union, and `+` beside `|` looks like a regex engine's "one or more".
        let sign =
            if choices.iter().any(|choice| choice.contains('+')) { format!("\n{name} -> ") } else { " | ".to_owned() };
        out += &format!("{name} -> {}\n", choices.join(&sign));
    }
    out + &answer_line(&notation, terms, system)
}

/// `root` as equations, the first of which is the whole. Their size is that of the term's table, not of its text.
pub fn shared_parts(
    alphabet: &Alphabet,
    terms: &Terms,
    root: Term,
    in_ascii: bool,
    budget: &Budget,
) -> Result<String, Stop> {
    let subterms = terms.subterms(root);
    let mut uses: FxHashMap<Term, u32> = FxHashMap::default();
    for &part in subterms.iter().flat_map(|&term| terms.parts(term)) {
        *uses.entry(part).or_default() += 1;
    }
    let is_named = |&term: &Term| {
        term == root || (uses[&term] > 1 && terms.length(term) >= SHARED_FROM && !terms.parts(term).is_empty())
    };
    let named: Vec<Term> = subterms.iter().rev().copied().filter(is_named).collect();

    let (stem, mut alphabet) = (alphabet.free_capital(&[]), alphabet.clone());
    let names: FxHashMap<Term, Term> = named
        .iter()
        .zip(0..)
        .map(|(&term, number)| (term, Term::of(alphabet.add_unknown(format!("{stem}{number}")))))
        .collect();
    let mut cut = Terms::new(Measure::textbook(&alphabet));
    let mut bodies: FxHashMap<Term, Term> = FxHashMap::default();
    for term in subterms {
        let parts: List = terms.parts(term).iter().map(|part| *names.get(part).unwrap_or(&bodies[part])).collect();
        bodies.insert(term, if parts.is_empty() { term } else { cut.verbatim(terms.kind(term), &parts) });
    }
    budget.allow_length(named.iter().map(|term| cut.length(bodies[term]) + cut.length(names[term]) + 4).sum())?;
    let notation = Notation::program(&alphabet);
    let notation = if in_ascii { notation.in_ascii() } else { notation };
    let lines: Vec<String> = named
        .iter()
        .map(|term| format!("{} = {}", notation.print(&cut, names[term]), notation.print(&cut, bodies[term])))
        .collect();
    Ok(lines.join("\n"))
}
