//! Warnings about an automaton.

use crate::diagnostic::{Code, Diagnostic, Diagnostics, quote};
use crate::digraph::Digraph;
use crate::expr::{looks_alike, spelling};
use crate::model::machine::MachineState;
use crate::model::{Machine, NodeId, Scope, Transition};
use crate::syntax::ast::Marks;

/// The most states that a warning names.
const MOST_NAMED: usize = 20;

pub fn lint(scope: &Scope, diagnostics: &mut Diagnostics) {
    let machine = &scope.machine;
    let Some(first) = machine.states.first() else { return };
    if machine.finals().next().is_none() {
        let warning =
            Diagnostic::warning(Code::NoFinalState, "this automaton has no final state, so it accepts nothing");
        let help = "mark one: `final q1` here, a double circle in a drawing, or `*` in a table";
        diagnostics.push(warning.at(first.span, "").help(help));
    }
    warn_of_unreachable(machine, !scope.stages.is_empty(), diagnostics);
    warn_of_near_misses(machine, diagnostics);
}

fn warn_of_unreachable(machine: &Machine, is_eliminated: bool, diagnostics: &mut Diagnostics) {
    let starts = machine.starts();
    let start = &machine.states[starts[0]];
    let arcs = machine.transitions.iter().map(|transition| (transition.from as usize, transition.to as usize));
    // State elimination opens by putting a new start before the old one.
    let is_opening =
        |own: &&Transition| is_eliminated && own.label == NodeId::EPSILON && starts.contains(&(own.to as usize));
    let new_starts = machine.transitions.iter().filter(is_opening).map(|own| own.from as usize);
    let is_reached = Digraph::of(machine.states.len(), arcs).reachable(starts.iter().copied().chain(new_starts));
    let states = || machine.states.iter().zip(&is_reached);
    let unreached: Vec<&MachineState> = states().filter(|(_, reached)| !**reached).map(|(state, _)| state).collect();
    let Some(first) = unreached.first() else { return };
    let names: Vec<String> = unreached.iter().take(MOST_NAMED).map(|state| quote(&state.name)).collect();
    let message = match unreached.len() {
        1 => format!("state {} cannot be reached", names[0]),
        2..=MOST_NAMED => format!("states {} cannot be reached", names.join(", ")),
        count => format!("states {} and {} more cannot be reached", names.join(", "), count - MOST_NAMED),
    };
    let mut warning = Diagnostic::warning(Code::Unreachable, message).at(first.span, "");
    if !start.marks.start {
        warning = warning.at(start.span, "the start, since it is the first state named");
    }
    // Numbered states are all one slip apart, so only a longer name suggests another.
    let may_be_meant = |other: &&str| {
        other.len() > 3 && !other.ends_with(|c: char| c.is_ascii_digit()) || looks_alike(other, &first.name)
    };
    let others = states().filter(|(_, reached)| **reached).map(|(other, _)| &*other.name).filter(may_be_meant);
    let help = "add a transition to it, or mark the right state as the start";
    diagnostics.push(warning.suggest(&first.name, others, help));
}

/// A target that leads nowhere, and is named almost like another state, is probably a slip for that.
fn warn_of_near_misses(machine: &Machine, diagnostics: &mut Diagnostics) {
    let mut leads_on = vec![false; machine.states.len()];
    for transition in &machine.transitions {
        leads_on[transition.from as usize] = true;
    }
    let is_dead_end = |&(state, &leads_on): &(&MachineState, &bool)| !leads_on && state.marks == Marks::default();
    for (dead_end, _) in machine.states.iter().zip(&leads_on).filter(is_dead_end).take(MOST_NAMED) {
        if let Some(other) = machine.states.iter().find(|other| looks_alike(&other.name, &dead_end.name)) {
            let message = format!("{} is a state of its own, and not {}", quote(&dead_end.name), quote(&other.name));
            let warning = Diagnostic::warning(Code::TwoReadings, message).at(dead_end.span, "it leads nowhere");
            let help = format!("did you mean {}?", quote(&other.name));
            diagnostics.push(warning.help(help).fix(dead_end.span, spelling::state(&other.name)));
        }
    }
}
