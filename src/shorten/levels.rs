//! Normal and best effort: how many steps each takes, and how they are shared out.

use std::sync::Mutex;

use super::search::Search;
use super::target::Target;
use super::{Task, enumerate, knob, pieces};
use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::expr::{Term, Terms};
use crate::solve::Path;

/// The steps for the minimal DFA, and for solving it and its mirror image.
const DFA_STEPS: u64 = 3_000_000;
/// A larger graph than this is not searched as it was given.
const LARGEST_GIVEN: usize = 64;
/// Best effort runs this many rounds of this many searches. Neither depends on the number of cores.
const ROUNDS: u64 = 4;
const SEARCHES: u64 = 8;
/// A proof is tried for answers up to this long, with so many steps.
const PROVABLE: u64 = 20;
const PROOF_STEPS: u64 = 300_000_000;

pub struct Problem {
    /// The shortest term so far.
    pub term: Term,
    dfa: Option<Nfa>,
    target: Option<Target>,
    given: Option<(usize, Vec<Path>)>,
}

/// The steps of normal effort for an answer of this length. Homework is short, and so feels instant.
fn normal_steps(length: u64) -> u64 {
    match length {
        0..=3 => 0,
        4..=40 => length * length * knob("S1", 1200),
        41..=10_000 => (length * length * knob("S2", 2000)).min(knob("S3", 24) * 1_000_000),
        _ => (length * 2_400).min(150_000_000),
    }
}

impl Problem {
    /// `first` is the outcome of fast effort. Where that is too long, the reversed language may still be short.
    pub fn new(terms: &mut Terms, task: Task, first: Result<Term, Stop>, budget: &mut Budget) -> Result<Problem, Stop> {
        let dfa = task.automaton.map_or(Ok(None), |nfa| budget.attempt(DFA_STEPS, |budget| nfa.minimized(budget)))?;
        let target = dfa.as_ref().and_then(|dfa| Target::new(dfa, true));
        let mut term = first;
        if let Some(target) = &target {
            let mut search = Search::new(target, terms, 0, false);
            first.into_iter().for_each(|first| search.know(terms, first));
            search.try_dfas(&mut budget.allowance(DFA_STEPS))?;
            term = search.result(terms).filter(|&new| !first.is_ok_and(|old| terms.length(old) <= terms.length(new))).map_or(first, Ok);
        }
        let is_small = (2..=LARGEST_GIVEN).contains(&task.inner) && task.edges.len() <= LARGEST_GIVEN * LARGEST_GIVEN;
        Ok(Problem { term: term?, dfa, target, given: is_small.then_some((task.inner, task.edges)) })
    }

    pub fn normal(&mut self, terms: &mut Terms, budget: &Budget) -> Result<(), Stop> {
        // No search brings an answer that is far past the limit back within it.
        budget.allow_length(terms.length(self.term) / 4)?;
        let steps = normal_steps(terms.length(self.term));
        self.term = self.improve(terms, self.term, true, 1, &mut budget.allowance(steps))?;
        Ok(())
    }

    /// One search from `start`, with all the steps of `budget`. Unless `keeps_start`, it tries to get there on its own.
    fn improve(&self, terms: &mut Terms, start: Term, keeps_start: bool, seed: u64, budget: &mut Budget) -> Result<Term, Stop> {
        let (mut term, length) = (start, terms.length(start));
        let sizes: Vec<u64> = [knob("P1", 600), knob("P2", 150), knob("P3", 40)].into_iter().filter(|&size| 2 * size < length && size > 0).collect();
        if let Some(target) = self.target.as_ref().filter(|_| budget.left() > 0) {
            let steps = if sizes.is_empty() { budget.left() } else { budget.left() * knob("WS", 60) / 100 };
            let mut search = Search::new(target, terms, seed, false);
            if keeps_start {
                search.know(terms, start);
            }
            let mut first = budget.allowance(DFA_STEPS);
            self.given.iter().try_for_each(|(inner, edges)| first.attempt(DFA_STEPS / 4, |budget| search.know_graph(terms, *inner, edges, budget)).map(drop))?;
            search.try_dfas(&mut first)?;
            search.run(steps, budget)?;
            *budget = budget.allowance(budget.left() - steps);
            term = search.result(terms).filter(|&new| !keeps_start || terms.length(new) < length).unwrap_or(start);
        }
        for (done, &size) in sizes.iter().enumerate() {
            let steps = budget.left() / (sizes.len() - done) as u64;
            term = budget.attempt(steps, |budget| pieces::by_pieces(terms, term, size, seed + size, budget))?.unwrap_or(term);
        }
        Ok(term)
    }

    /// Tells whether the answer is then proved shortest. Ctrl-C ends this early, with the best so far.
    pub fn best(&mut self, terms: &mut Terms, budget: &Budget) -> bool {
        budget.monitor().expect(ROUNDS * SEARCHES + 1);
        let proved = self.search_and_prove(terms, budget).unwrap_or(false);
        budget.monitor().resume();
        budget.monitor().expect(0);
        proved
    }

    fn search_and_prove(&mut self, terms: &mut Terms, budget: &Budget) -> Result<bool, Stop> {
        let mut unproved = u64::MAX;
        for round in 0..=ROUNDS {
            let length = terms.length(self.term);
            // A proof is tried at once, since it saves all the searching, and again if the answer has changed by the end.
            if (round == 0 || round == ROUNDS) && length < unproved {
                if self.prove(terms, budget)? {
                    return Ok(true);
                }
                unproved = length;
            }
            if round < ROUNDS {
                self.round(terms, round, budget)?;
            }
        }
        Ok(false)
    }

    /// Runs independent searches on all cores. Their results are taken in a fixed order, however they were scheduled.
    fn round(&mut self, terms: &mut Terms, round: u64, budget: &Budget) -> Result<(), Stop> {
        let steps = (normal_steps(terms.length(self.term)) * knob("BM", 4)).clamp(1, knob("BC", 22) * 1_000_000);
        let (waiting, results) = (Mutex::new(0..SEARCHES), Mutex::new(Vec::new()));
        let work = || {
            while let Some(number) = waiting.lock().ok().and_then(|mut waiting| waiting.next()) {
                let mut own = Terms::new(terms.measure().clone());
                let found = self.on_copy(&mut own, terms, round, number, &mut budget.allowance(steps));
                results.lock().into_iter().for_each(|mut results| results.push((number, found.map(|term| (term, own.clone())))));
                budget.monitor().advance();
            }
        };
        let cores = std::thread::available_parallelism().map_or(1, usize::from).min(SEARCHES as usize);
        std::thread::scope(|scope| {
            // A thread that cannot be started leaves its share to the others.
            (1..cores).for_each(|_| _ = std::thread::Builder::new().spawn_scoped(scope, work));
            work();
        });
        let mut results = results.into_inner().unwrap_or_default();
        results.sort_by_key(|result| result.0);
        for (term, own) in results.iter().filter_map(|result| result.1.as_ref().ok()) {
            let term = terms.import(own, *term, Term::of);
            self.term = if terms.length(term) < terms.length(self.term) { term } else { self.term };
        }
        results.into_iter().try_for_each(|result| result.1.map(drop))
    }

    /// One of a round's searches, in a table of its own. The early ones start afresh, to find other shapes.
    fn on_copy(&self, own: &mut Terms, terms: &Terms, round: u64, number: u64, budget: &mut Budget) -> Result<Term, Stop> {
        let given = self.given.as_ref().map(|(inner, edges)| (*inner, edges.iter().map(|&(from, label, to)| (from, own.import(terms, label, Term::of), to)).collect()));
        let start = own.import(terms, self.term, Term::of);
        let copy = Problem { term: start, dfa: None, target: self.target.clone(), given };
        copy.improve(own, start, number <= 2 * round + 1, 2 + round * SEARCHES + number, budget)
    }

    fn prove(&mut self, terms: &mut Terms, budget: &Budget) -> Result<bool, Stop> {
        let length = terms.length(self.term);
        let is_plain = |symbol| terms.length(Term::of(symbol)) == 1;
        let is_in_reach = length <= PROVABLE && terms.measure().is_textbook() && terms.symbols_in(self.term).into_iter().all(is_plain);
        let Some(target) = self.dfa.as_ref().filter(|_| is_in_reach).and_then(|dfa| Target::new(dfa, false)) else { return Ok(false) };
        let mut own = target.terms(terms);
        let outcome = budget.allowance(PROOF_STEPS).attempt(PROOF_STEPS, |budget| enumerate::shorter_than(&mut own, &target, length as usize, budget))?;
        if let Some(Some(shorter)) = outcome {
            self.term = target.export(&own, terms, shorter);
        }
        Ok(outcome.is_some())
    }
}
