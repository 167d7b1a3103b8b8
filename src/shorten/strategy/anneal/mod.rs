//! Annealing: edit the term, and keep the edit if the language is the same and the term is not much longer.

mod edits;
mod tester;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::expr::{Term, Terms};
use crate::shorten::objective::{Objective, Rank};
use crate::shorten::random::one_in;
use crate::shorten::schedule::{EDITS, is_near};
use crate::shorten::search::Search;
use crate::shorten::target::Target;
use edits::Editor;
use tester::{MOST_POSITIONS, Tester};

/// The steps that proposing one edit is counted as.
const STEPS_PER_EDIT: usize = 24;

/// Anneals the best few terms briefly, and then the best of those for longer.
pub fn run(search: &mut Search, budget: &mut Budget) -> Result<(), Stop> {
    let Some(target) = search.target else { return Ok(()) };
    for (done, &count) in EDITS.stages.iter().enumerate() {
        let mut starts = search.pool.candidates().to_vec();
        starts.truncate(count);
        starts.retain(|start| EDITS.costs.contains(&start.rank.cost) && is_near(start.rank.cost, search.cost()));
        let steps = budget.left() / ((EDITS.stages.len() - done) * starts.len().max(1)) as u64;
        for start in starts {
            let mut scratch = search.terms.emptied();
            let mut best = scratch.import(&search.terms, start.term, Term::of);
            let editor = Editor { terms: &mut scratch, random: &mut search.random };
            let (objective, tester) = (search.objective, Tester::default());
            let mut annealer =
                Annealer { editor, target, objective, tester, verdicts: Vec::new(), ranks: FxHashMap::default() };
            let outcome = budget.attempt(steps, |budget| annealer.anneal(&mut best, start.rank, budget));
            search.offer_from(&scratch, start.lineage, best, &mut Budget::uncancellable())?;
            outcome?;
        }
    }
    Ok(())
}

struct Annealer<'a> {
    editor: Editor<'a>,
    target: &'a Target,
    objective: Objective,
    tester: Tester,
    /// For each term that has been tested as a whole, whether it passed.
    verdicts: Vec<Option<bool>>,
    /// For each term that passed, what the objective says of it.
    ranks: FxHashMap<Term, Option<Rank>>,
}

impl Annealer<'_> {
    /// Keeps the best term in `best`, until the budget runs out.
    fn anneal(&mut self, best: &mut Term, mut best_rank: Rank, budget: &mut Budget) -> Result<(), Stop> {
        let (mut current, granted) = (*best, budget.left());
        // A free run may find its way through terms that hide a word, or may end among them. So half are kept out.
        let is_confined =
            self.objective.confines_the_search() || (self.objective.hides_no_word && self.editor.random.bool());
        loop {
            budget.spend(STEPS_PER_EDIT)?;
            let heat = EDITS.cold + (EDITS.hot - EDITS.cold) * budget.left() / granted;
            let mut margin = 0;
            while u64::from(self.editor.random.u8(..)) < heat {
                margin += 1;
            }
            let Some(next) = self.step(current, margin, budget)? else { continue };
            if is_confined && self.rank(next, budget)?.is_none() {
                continue;
            }
            current = next;
            if Rank::at_best(self.cost(current)) < best_rank
                && let Some(rank) = self.rank(current, budget)?.filter(|&rank| rank < best_rank)
            {
                (*best, best_rank) = (current, rank);
            }
        }
    }

    fn rank(&mut self, term: Term, budget: &mut Budget) -> Result<Option<Rank>, Stop> {
        if !self.ranks.contains_key(&term) {
            self.ranks.insert(term, self.objective.rank(self.editor.terms, term, budget)?);
        }
        Ok(self.ranks[&term])
    }

    fn cost(&self, term: Term) -> u64 {
        self.objective.cost(self.editor.terms, term)
    }

    /// A term for the same language that costs at most `margin` more, if the edit tried gives one.
    fn step(&mut self, current: Term, margin: u64, budget: &mut Budget) -> Result<Option<Term>, Stop> {
        let (length, size) = (self.editor.terms.length(current), self.editor.terms.size());
        let may_guess = length <= MOST_POSITIONS as u64 && self.editor.random.u64(..length) < EDITS.freely_guessed;
        let place = self.editor.place(current);
        let Some((new, is_law)) = self.editor.edit(place.focus, current, may_guess) else { return Ok(None) };
        let refactors = is_law && one_in(EDITS.refactoring_odds, self.editor.random);
        let terms = &self.editor.terms;
        if !refactors && terms.length(new) > terms.length(place.focus) + margin + terms.measure().widths.brackets {
            return Ok(None);
        }
        let next = self.editor.fill(place, new, if refactors { Terms::build_factored } else { Terms::build });
        budget.spend(self.editor.terms.size() - size)?;
        let is_within = next != current && self.cost(next) <= self.cost(current) + margin;
        Ok((is_within && (is_law || self.passes(next, budget)?)).then_some(next))
    }

    fn passes(&mut self, term: Term, budget: &mut Budget) -> Result<bool, Stop> {
        self.verdicts.resize(self.verdicts.len().max(term.index() + 1), None);
        if self.verdicts[term.index()].is_none() {
            let (passed, steps) = self.tester.equals(self.target, self.editor.terms, term);
            self.verdicts[term.index()] = Some(passed);
            budget.spend(steps)?;
        }
        Ok(self.verdicts[term.index()] == Some(true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shorten::naive;

    #[test]
    fn a_law_keeps_the_words_and_the_tester_judges_each_guess_as_the_words_do() {
        let mut right_guesses = 0;
        for seed in 0..20 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let target = naive::target(3, random);
            let (mut search, wanted) = (naive::opened(&target), naive::accepted(&target, 0));
            let (term, mut tester) = (search.best().unwrap().term, Tester::default());
            let mut editor = Editor { terms: &mut search.terms, random };
            for _ in 0..40 {
                let place = editor.place(term);
                let Some((new, is_law)) = editor.edit(place.focus, term, true) else { continue };
                let edited = editor.fill(place, new, Terms::build);
                let is_right = naive::words(editor.terms, edited) == wanted;
                assert!(is_right || !is_law);
                assert_eq!(tester.equals(&target, editor.terms, edited).0, is_right);
                right_guesses += usize::from(is_right && !is_law);
            }
        }
        assert!(right_guesses >= 20, "{right_guesses}");
    }
}
