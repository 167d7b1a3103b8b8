//! Annealing: edit the term, and keep the edit if the language is the same and the term is not much longer.

use fastrand::Rng;

use super::edits::Editor;
use super::target::Target;
use super::tester::{MOST_POSITIONS, Tester};
use crate::budget::{Budget, Stop};
use crate::expr::{Term, Terms};

/// Longer terms are only edited piece by piece.
pub const LONGEST: u64 = 20_000;
/// The steps that proposing one edit is counted as.
const STEPS_PER_EDIT: usize = 24;
/// The chance, in 256ths, of allowing each further character: at the start, and at the end.
const HOT: u64 = 190;
const COLD: u64 = 60;
/// Beyond this length, guesses get rarer in proportion: their tests cost more, and laws find most of the gain.
const FREELY_GUESSED: u64 = 50;
/// One law in so many is followed by factoring all the way up.
const REFACTORED: u8 = 12;

struct Annealer<'a> {
    editor: Editor<'a>,
    target: &'a Target,
    tester: Tester,
    /// For each term that has been tested as a whole, whether it passed.
    verdicts: Vec<Option<bool>>,
}

/// Gives `offer` each term found that is as short as any before it, until the budget runs out.
pub fn anneal(
    terms: &mut Terms,
    target: &Target,
    start: Term,
    random: &mut Rng,
    budget: &mut Budget,
    mut offer: impl FnMut(&Terms, Term),
) -> Result<(), Stop> {
    let mut annealer =
        Annealer { editor: Editor { terms, random }, target, tester: Tester::default(), verdicts: Vec::new() };
    let (mut current, mut best, granted) = (start, u64::MAX, budget.left());
    loop {
        budget.spend(STEPS_PER_EDIT)?;
        let heat = COLD + (HOT - COLD) * budget.left() / granted;
        let margin = (0..).take_while(|_| u64::from(annealer.editor.random.u8(..)) < heat).count() as u64;
        if let Some(next) = annealer.step(current, margin, budget)? {
            current = next;
            if annealer.length(current) <= best {
                best = annealer.length(current);
                offer(annealer.editor.terms, current);
            }
        }
    }
}

impl Annealer<'_> {
    fn length(&self, term: Term) -> u64 {
        self.editor.terms.length(term)
    }

    /// A term for the same language that is at most `margin` longer, if the edit tried gives one.
    fn step(&mut self, current: Term, margin: u64, budget: &mut Budget) -> Result<Option<Term>, Stop> {
        let (length, size) = (self.length(current), self.editor.terms.size());
        let may_guess = length <= MOST_POSITIONS as u64 && self.editor.random.u64(..length) < FREELY_GUESSED;
        let place = self.editor.place(current);
        let Some((new, is_law)) = self.editor.edit(place.focus, current, may_guess) else { return Ok(None) };
        let refactors = is_law && self.editor.random.u8(..REFACTORED) == 0;
        if !refactors && self.length(new) > self.length(place.focus) + margin + 2 {
            return Ok(None);
        }
        let next = self.editor.fill(place, new, if refactors { Terms::build_factored } else { Terms::build });
        budget.spend(self.editor.terms.size() - size)?;
        let is_kept =
            next != current && self.length(next) <= length + margin && (is_law || self.passes(next, budget)?);
        Ok(is_kept.then_some(next))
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
