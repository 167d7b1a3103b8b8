//! Compares equations with the automaton beside them, which they were copied from.
//!
//! Each equation is tested alone, with the true language of each state put in for its unknown, so that one slip gives
//! one message. An unknown may stand for the words from its state or for those to it: the reading that fits better counts.

use rustc_hash::FxHashMap;

use super::compare::Witness;
use super::paths::Paths;
use super::{Judgement, Verdict};
use crate::automaton::Side;
use crate::budget::{Budget, Stop};
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::eval::to_nfa::{Substitution, Wiring};
use crate::expr::natural_key;
use crate::model::{Machine, Origin, Program, Scope, UnknownId, parameters};
use crate::solve::Vertex;

/// No one copies the equations of more states by hand, and the work is quadratic.
const MOST_STATES: usize = 200;
/// The steps for all the equations, in one reading.
const COMPARING_STEPS: u64 = 50_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    FromState,
    ToState,
}

/// The unknowns that stand for states, each with its state.
struct Pairing {
    pairs: Vec<(UnknownId, usize)>,
    has_own_names: bool,
}

/// A judgement on each equation for a state. A wrong one is an error if it has the state's own name, and otherwise a
/// warning, since `X1` need not be about `q1`.
pub fn check_equations(program: &Program, scope: &Scope, budget: &Budget) -> Result<Vec<Judgement>, Stop> {
    let machine = &scope.machine;
    let Some(accepted) = scope.accepted.filter(|_| machine.states.len() <= MOST_STATES) else { return Ok(Vec::new()) };
    let Some(pairing) = pair(program, scope) else { return Ok(Vec::new()) };
    let roots: Vec<_> = pairing.pairs.iter().map(|&(unknown, _)| program.model.unknown(unknown).itself.node).collect();
    let is_sound = program.is_sound(accepted.node) && roots.iter().all(|&root| program.is_sound(root));
    if !is_sound || machine.transitions.is_empty() || !parameters::under(program, &roots).symbols.is_empty() {
        return Ok(Vec::new());
    }
    let failures = |judgements: &[Judgement]| judgements.iter().filter(|own| own.verdict == Verdict::Fails).count();
    let mut best: Option<Vec<Judgement>> = None;
    for reading in [Reading::FromState, Reading::ToState] {
        let compare = |budget: &mut Budget| compare(program, machine, &pairing, reading, budget);
        let Some(judgements) = budget.clone().attempt(COMPARING_STEPS, compare)? else { return Ok(Vec::new()) };
        if failures(&judgements) == 0 {
            return Ok(judgements);
        }
        if best.as_ref().is_none_or(|best| failures(&judgements) < failures(best)) {
            best = Some(judgements);
        }
    }
    Ok(best.unwrap_or_default())
}

/// Unknowns with the states' own names, or else one for each state: `X1` for `q1`, or `XA` for `A`.
fn pair(program: &Program, scope: &Scope) -> Option<Pairing> {
    let states = &scope.machine.states;
    let name = |unknown: UnknownId| program.model.unknown(unknown).name.as_str();
    let written = scope.unknowns.iter().filter(|&&unknown| program.model.unknown(unknown).origin == Origin::Equation);
    let unknowns: FxHashMap<&str, UnknownId> = written.clone().map(|&unknown| (name(unknown), unknown)).collect();
    let pairs_by = |unknown_name: &dyn Fn(&str) -> String| {
        let mut pairs = Vec::new();
        for (state, own) in states.iter().enumerate() {
            pairs.extend(unknowns.get(&*unknown_name(&own.name)).map(|&unknown| (unknown, state)));
        }
        pairs.sort_unstable();
        pairs.dedup_by_key(|&mut (unknown, _)| unknown);
        pairs
    };
    let pairs = pairs_by(&str::to_owned);
    if !pairs.is_empty() {
        return Some(Pairing { pairs, has_own_names: true });
    }
    let whole: fn(&str) -> &str = |name| name;
    let number: fn(&str) -> &str = |name| natural_key(name).2;
    for index in [whole, number] {
        let first = index(&states[0].name);
        if first.is_empty() {
            continue;
        }
        for stem in written.clone().filter_map(|&unknown| name(unknown).strip_suffix(first)) {
            let pairs = pairs_by(&|state| format!("{stem}{}", index(state)));
            if pairs.len() == states.len() {
                return Some(Pairing { pairs, has_own_names: false });
            }
        }
    }
    None
}

fn compare(
    program: &Program,
    machine: &Machine,
    pairing: &Pairing,
    reading: Reading,
    budget: &mut Budget,
) -> Result<Vec<Judgement>, Stop> {
    let paths = Paths::new(program, machine, budget)?;
    let mut truth = Substitution::default();
    for &(unknown, state) in &pairing.pairs {
        let ends = match reading {
            Reading::FromState => [Vertex::inner(state), Vertex::SINK],
            Reading::ToState => [Vertex::SOURCE, Vertex::inner(state)],
        };
        let language = paths.between(ends, |_| true, budget)?;
        truth.unknowns.push((unknown, language.reduced(budget)?.unwrap_or(language)));
    }
    let mut judgements = Vec::new();
    for (&(unknown, state), (_, language)) in pairing.pairs.iter().zip(&truth.unknowns) {
        let own = program.model.unknown(unknown);
        let written = Wiring::new(program, &program.structure, &truth).automaton(own.definition, budget)?;
        let Some(difference) = language.witness(&written, budget)? else {
            judgements.push(Judgement::new(own.itself.span, Verdict::Holds));
            continue;
        };
        let witness = Witness::of(program, difference);
        let diagnostic = mismatch(&quote(&machine.states[state].name), reading, &witness, pairing.has_own_names);
        let diagnostic = witness.label(diagnostic, own.itself.span, Side::Right);
        judgements.push(Judgement::fails(own.itself.span, Some(witness.word), diagnostic));
    }
    Ok(judgements)
}

fn mismatch(state: &str, reading: Reading, witness: &Witness, is_error: bool) -> Diagnostic {
    let fact = match (reading, witness.side) {
        (Reading::FromState, Side::Left) => "is accepted from",
        (Reading::FromState, Side::Right) => "is not accepted from",
        (Reading::ToState, Side::Left) => "leads to",
        (Reading::ToState, Side::Right) => "does not lead to",
    };
    let help = match reading {
        Reading::FromState => format!("it needs a term for each transition out of {state}, and ε if that is final"),
        Reading::ToState => format!("it needs a term for each transition into {state}, and ε if that is the start"),
    };
    let message = format!("this equation does not match the automaton: {} {fact} {state}", witness.word.clipped());
    match is_error {
        true => Diagnostic::error(Code::WrongStep, message).help(help),
        false => Diagnostic::warning(Code::Miscopied, message).help(help),
    }
}
