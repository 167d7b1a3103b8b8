//! Fast effort: greedy elimination with factoring, on the input and, where that is cheap, on its minimal DFA.
//!
//! A DFA's elimination matches each word in one way, so where a safe pattern is asked for, there is one to start from.

use super::Task;
use super::objective::{Objective, Rank};
use super::schedule::{CHECKS, FAST, OPENING};
use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::expr::{Build, Term, Terms};
use crate::solve::{Gnfa, STEPS_PER_PATH, Vertex};

pub struct Fast {
    /// The best term, or why the first way to find one failed.
    pub outcome: Result<Term, Stop>,
    pub rank: Rank,
    /// The task's, without what makes no sense for its language.
    pub objective: Objective,
    /// The minimal DFA, if it was built.
    pub minimal: Option<Nfa>,
    /// For each way to find a term.
    steps: u64,
}

pub fn fast(terms: &mut Terms, task: &Task, objective: Objective, budget: &mut Budget) -> Result<Fast, Stop> {
    let mut minimal = None;
    if let Some(automaton) = task.automaton.filter(|_| objective.has_demands()) {
        minimal = budget.attempt(OPENING.minimizing.of(automaton.size()), |budget| automaton.minimized(budget))?;
    }
    let mut fast = Fast {
        outcome: Err(Stop::OutOfSteps),
        rank: Rank::WORST,
        objective: Objective { hides_no_word: false, ..objective }.about(minimal.as_ref(), budget)?,
        minimal: None,
        steps: FAST.eliminating.of(task.edges.len()),
    };
    if task.edges.len() >= FAST.remembering_from {
        terms.start_remembering();
    }
    // What `steps` arrives at comes first, so that it wins a tie.
    if task.inner <= FAST.derived_up_to {
        fast.consider(terms, budget, |terms, budget| {
            let graph = Gnfa::trimmed(terms, Build::Plain, task.inner, &task.edges);
            graph.plan(terms, &[], &task.asked, budget).map(|(_, answer)| answer)
        })?;
    }
    fast.consider(terms, budget, |terms, budget| match task.edges[..] {
        [(Vertex::SOURCE, typed, Vertex::SINK)] => Ok(terms.rewrite(typed, |_| None, Terms::build_factored)),
        _ => Gnfa::trimmed(terms, Build::Factored, task.inner, &task.edges).solve(terms, budget),
    })?;
    let is_solved = fast.outcome.is_ok();
    for &hint in &task.hints {
        fast.consider(terms, budget, |_, _| Ok(hint))?;
    }
    if let Some(automaton) = task.automaton.filter(|automaton| automaton.size() <= FAST.minimized_up_to || !is_solved)
        && !objective.has_demands()
    {
        minimal = budget.attempt(FAST.minimizing.of(automaton.size()), |budget| automaton.minimized(budget))?;
    }
    if let Some(minimal) = &minimal {
        // An input that is its own minimal DFA would only be solved again.
        if task.inner <= FAST.derived_up_to
            || minimal.state_count() != task.inner
            || (objective.has_demands() && !is_solved)
        {
            fast.consider(terms, budget, |terms, budget| Gnfa::of_automaton(terms, minimal).solve(terms, budget))?;
        }
        let has_word_in_another = minimal.finals().any(|state| !minimal.moves(state).is_empty());
        if objective.hides_no_word && has_word_in_another && minimal.is_finite() {
            fast.stop_hiding(terms, minimal, budget)?;
        }
    }
    fast.minimal = minimal;
    Ok(fast)
}

impl Fast {
    fn consider(
        &mut self,
        terms: &mut Terms,
        budget: &mut Budget,
        solve: impl FnOnce(&mut Terms, &mut Budget) -> Result<Term, Stop>,
    ) -> Result<(), Stop> {
        match budget.within(self.steps, |budget| solve(terms, budget.beating(self.rank.cost))) {
            Ok(term) if Rank::at_best(self.objective.cost(terms, term)) < self.rank => {
                if let Some(rank) = self.objective.rank(terms, term, budget)?.filter(|&rank| rank < self.rank) {
                    (self.outcome, self.rank) = (Ok(term), rank);
                }
            }
            Err(Stop::Interrupted) => return Err(Stop::Interrupted),
            Err(stop) if self.outcome == Err(Stop::OutOfSteps) => self.outcome = Err(stop),
            _ => {}
        }
        Ok(())
    }

    /// Adds the demand that no word of a finite language hides a longer one, unless that makes its pattern explode.
    fn stop_hiding(&mut self, terms: &mut Terms, dfa: &Nfa, budget: &mut Budget) -> Result<(), Stop> {
        let bound = self.rank.cost.saturating_mul(CHECKS.unhidden_times).max(CHECKS.unhidden_length);
        let mut strict = Fast {
            outcome: Err(Stop::OutOfSteps),
            rank: Rank::at_best(bound),
            objective: Objective { hides_no_word: true, ..self.objective },
            minimal: None,
            steps: self.steps,
        };
        strict.consider(terms, budget, |_, _| self.outcome)?;
        for build in [Build::Factored, Build::Plain] {
            strict.consider(terms, budget, |terms, budget| from_the_ends(terms, build, dfa, budget))?;
        }
        if strict.outcome.is_ok() {
            *self = strict;
        }
        Ok(())
    }
}

/// Solves an acyclic DFA from its last states back. Each choice in that term is made by the next symbol, so an engine
/// reads on for as long as it can.
fn from_the_ends(terms: &mut Terms, build: Build, dfa: &Nfa, budget: &mut Budget) -> Result<Term, Stop> {
    let (components, mut graph) =
        (dfa.digraph().components(), Gnfa::trimmed(terms, build, dfa.state_count(), &Gnfa::edges_of(dfa)));
    let mut order = graph.remaining();
    order.sort_by_key(|vertex| vertex.number().map(|state| components[state]));
    for vertex in order {
        budget.spend(graph.paths(vertex).saturating_mul(STEPS_PER_PATH))?;
        graph.remove(terms, vertex);
    }
    Ok(graph.answer())
}
