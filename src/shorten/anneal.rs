//! Annealing: edit the term, and keep the edit if the language is the same and the term is not much longer.

use fastrand::Rng;

use super::edits::Editor;
use super::knob;
use super::target::Target;
use super::tester::{MOST_POSITIONS, Tester};
use crate::budget::{Budget, Stop};
use crate::expr::{Term, Terms};

/// Longer terms are annealed piece by piece.
pub const LONGEST: u64 = 3 * MOST_POSITIONS as u64 / 2;
/// The steps that proposing one edit is counted as.
const STEPS_PER_EDIT: usize = 24;

/// Gives `offer` each term found that is shorter than any before it, until the budget runs out.
pub fn anneal(terms: &mut Terms, target: &Target, start: Term, random: &mut Rng, budget: &mut Budget, mut offer: impl FnMut(&Terms, Term)) -> Result<(), Stop> {
    let (mut tester, mut editor) = (Tester::default(), Editor { terms, random });
    // For each term that has been tested as a whole, whether it passed.
    let mut verdicts: Vec<Option<bool>> = Vec::new();
    let (mut current, mut best, granted) = (start, start, budget.left());
    let (hot, cold, factored) = (knob("HOT", 170), knob("COLD", 60), knob("FB", 4) as u8);
    loop {
        budget.spend(STEPS_PER_EDIT)?;
        // The chance, in 256ths, of allowing each further character.
        let heat = cold + (hot - cold) * budget.left() / granted;
        let margin = (0..).take_while(|_| u64::from(editor.random.u8(..)) < heat).count() as u64;
        let place = editor.place(current);
        let Some((new, is_law)) = editor.edit(place.focus, current) else { continue };
        let length = |term| editor.terms.length(term);
        let refactors = is_law && editor.random.u8(..factored) == 0;
        if !refactors && length(new) > length(place.focus) + margin + 2 {
            continue;
        }
        let size = editor.terms.size();
        let next = editor.fill(place, new, if refactors { Terms::build_factored } else { Terms::build });
        budget.spend(editor.terms.size() - size)?;
        let length = |term| editor.terms.length(term);
        if next == current || length(next) > (length(current) + margin).min(LONGEST) {
            continue;
        }
        verdicts.resize(verdicts.len().max(next.index() + 1), None);
        if !is_law && verdicts[next.index()].is_none() {
            let (passed, steps) = tester.equals(target, editor.terms, next);
            verdicts[next.index()] = Some(passed);
            budget.spend(steps)?;
        }
        if is_law || verdicts[next.index()] == Some(true) {
            current = next;
            if length(current) <= length(best) {
                best = current;
                offer(editor.terms, current);
            }
        }
    }
}
