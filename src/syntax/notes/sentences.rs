//! When a sentence states a fact: "q1 is final" does, and "if q1 is final" or "all but q1 are final" does not.
//!
//! Only a sentence whose every word up to that point is known can mark a state. Any other is named as skipped.

use super::clauses::{Clause, Content, Joint};
use crate::syntax::headings::Heading;
use crate::syntax::lexicon::{is_conjunction, is_denial};

/// How many clauses back the start of a sentence is looked for.
const LONGEST_SENTENCE: usize = 16;

/// Whether nothing that is not understood comes before the clause at `position` in its sentence.
pub fn is_stated(clauses: &[Clause], position: usize) -> bool {
    if clauses.last().and_then(|last| last.items.last()).is_some_and(|last| last.text() == "?") {
        return false;
    }
    let is_label = clauses[position].phrase().is_some_and(|phrase| phrase.is_label);
    for at in (position.saturating_sub(LONGEST_SENTENCE)..=position).rev() {
        if at == 0 || clauses[at].joint == Joint::Stop || (is_label && clauses[at].joint == Joint::Comma) {
            return true;
        }
        let before = &clauses[at - 1];
        match before.content {
            Content::List(_) | Content::Moves(_) => return true,
            Content::Maths if before.is_statement() => return true,
            Content::Maths if at < position && trailing_heading(clauses, at - 1).is_some() => {}
            Content::Phrase(_) if before.words().all(|word| Heading::knows(word) && !is_denial(word)) => {}
            _ => return false,
        }
    }
    false
}

/// The heading after a list, as in "q1 is the final state". It must end its sentence, or that part of it.
pub fn trailing_heading(clauses: &[Clause], position: usize) -> Option<Heading> {
    let next = clauses.get(position + 1)?;
    let heading = next.phrase().filter(|phrase| !phrase.is_label)?.heading?;
    let last = next.words().last().unwrap_or("");
    let ends = clauses
        .get(position + 2)
        .is_none_or(|after| after.joint != Joint::None || is_conjunction(last) || last == "so");
    matches!(heading, Heading::States(_) if ends).then_some(heading)
}

/// Whether a word such as "not" leads straight to the clause at `position`.
pub fn is_denied(clauses: &[Clause], position: usize) -> bool {
    let lead =
        position.checked_sub(1).map(|before| &clauses[before]).filter(|_| clauses[position].joint == Joint::None);
    lead.is_some_and(|lead| lead.phrase().is_some_and(|phrase| !phrase.is_label) && lead.words().any(is_denial))
}

/// Whether `word` is one for "start" or "final".
pub fn is_mark(word: &str) -> bool {
    Heading::of(word).is_some_and(Heading::gives_marks)
}

/// Whether `clause` has a word for "start" or "final".
pub fn speaks_of_marks(clause: &Clause) -> bool {
    clause.items.iter().filter(|item| item.is_prose()).flat_map(|item| item.runs()).any(is_mark)
}
