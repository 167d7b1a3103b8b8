//! The search for a short expression.
//!
//! Each level of effort starts from the answer of the level before, and replaces it only by a shorter one. All of it
//! is paid for in counted steps of some tens of nanoseconds, so the answer is the same on every machine.

mod best;
mod bits;
mod estimate;
mod fast;
mod leader;
#[cfg(test)]
mod naive;
mod objective;
mod pool;
mod proof;
mod random;
mod report;
mod schedule;
mod search;
mod small_nfa;
mod strategy;
mod target;

pub use objective::{Ambiguity, Objective, Standing};
pub use report::{Report, Strategy};

use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::expr::{Term, Terms};
use crate::pattern::Census;
use crate::solve::{Edge, Vertex};
use fast::Fast;
use leader::Leader;
use schedule::{ALL_STEPS, BEST, OPENING, Scope};
use search::Search;
use target::Target;

/// How hard to look for a short expression. Each level's answer is no longer than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Effort {
    /// Greedy elimination with factoring: near-linear time
    Fast,
    /// The whole search, on a budget that feels instant
    #[default]
    Normal,
    /// A far larger budget on all cores, and a proof of the shortest where one is in reach
    Best,
}

/// A language to find an expression for.
pub struct Task<'a> {
    /// Its graph: how many inner vertices it has, and its edges.
    pub inner: usize,
    pub edges: Vec<Edge>,
    /// The vertices of the unknowns that are asked for, which a derivation keeps for last.
    pub asked: Vec<Vertex>,
    /// Its automaton, unless that was too large to build.
    pub automaton: Option<&'a Nfa>,
    /// Expressions for it that are known already.
    pub hints: Vec<Term>,
    pub objective: Objective,
}

pub struct Found {
    pub term: Term,
    /// That of the language, if the objective needed it.
    pub census: Option<Census>,
    pub proved_shortest: bool,
    pub report: Report,
}

/// Where no term meets the objective's demands within the limits, the shortest is given all the same.
pub fn shorten(terms: &mut Terms, task: Task, effort: Effort, budget: &mut Budget) -> Result<Found, Stop> {
    let found = shorten_for(task.objective, terms, &task, effort, &mut budget.clone());
    match found {
        Err(Stop::Interrupted) => found,
        Ok(ref own) if terms.length(own.term) <= budget.limits.max_length => found,
        _ if task.objective.has_demands() => {
            shorten_for(Objective::shortest(task.objective.standing), terms, &task, effort, budget)
        }
        _ => found,
    }
}

fn shorten_for(
    objective: Objective,
    terms: &mut Terms,
    task: &Task,
    effort: Effort,
    budget: &mut Budget,
) -> Result<Found, Stop> {
    let (granted, has_demands) = (budget.left(), objective.has_demands());
    let Fast { outcome, rank, objective, mut minimal, .. } = fast::fast(terms, task, objective, budget)?;
    let mut best = Leader { outcome, rank, objective, proved_shortest: false, report: Report::default() };
    best.report.charge(Strategy::Greedy, granted - budget.left());
    if effort == Effort::Fast {
        return best.finish();
    }
    // The schedule bounds the search, whatever the limits. All of it is paid for from here.
    let budget = &mut budget.allowance(ALL_STEPS);
    if minimal.is_none()
        && !has_demands
        && let Some(nfa) = task.automaton
    {
        minimal = budget.attempt(OPENING.minimizing.of(nfa.size()), |budget| nfa.minimized(budget))?;
    }
    let target = minimal.as_ref().and_then(Target::grouped);
    let over_letters = match &target {
        Some(target) => objective.about(Some(&target.dfa), budget)?,
        None => objective,
    };
    let mut search = Search::new(target.as_ref(), terms, over_letters, Scope::Whole, 1);
    search.report = best.report.clone();
    open(&mut search, terms, task, outcome.ok(), budget)?;
    let opening = (effort == Effort::Best).then(|| search.clone());
    strategy::run_rounds(&mut search, budget)?;
    best.take_from(&search, terms)?;
    if let Some(opening) = opening.filter(|_| best.outcome.is_ok()) {
        budget.monitor().begin_search(BEST.rounds * BEST.searches);
        // Cancelling ends this early, with the best so far.
        _ = best.search_and_prove(&mut search, &opening, terms, minimal.as_ref(), budget);
        budget.monitor().end_search();
    }
    best.finish()
}

/// Gives the search what it starts from: fast effort's term, the two DFAs, and the graph as it was given.
fn open(search: &mut Search, terms: &Terms, task: &Task, first: Option<Term>, budget: &mut Budget) -> Result<(), Stop> {
    if let Some(first) = first {
        let (term, lineage) = (search.import(terms, first), search.new_lineage());
        search.offer(lineage, term, budget)?;
    }
    strategy::take_turn(search, Strategy::Dfas, OPENING.dfa_steps, budget)?;
    let largest = OPENING.largest_given;
    if (2..=largest).contains(&task.inner) && task.edges.len() <= largest * largest / 4 {
        let edges: Vec<Edge> =
            task.edges.iter().map(|&(from, label, to)| (from, search.import(terms, label), to)).collect();
        if search.target.is_none_or(|target| !target.is_shaped_like(task.inner, &edges)) {
            let mut scratch = search.terms.clone();
            budget
                .attempt(OPENING.dfa_steps / 4, |budget| search.try_graph(&mut scratch, task.inner, &edges, budget))?;
        }
    }
    Ok(())
}
