//! Maths with `=` or an arrow that notes only talk about: a lemma, a described set, the run of a word.
//!
//! None of these is one slip away from a statement.

use super::clauses::Clause;
use super::items::Item;
use super::parts::is_function_name;
use super::reading::{Reader, without_remarks};
use crate::expr::name_key;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::{is_indexed, is_naming, is_word_like};
use crate::syntax::rewriter::Replacement;

/// How many clauses to each side still belong to the same sentence.
const NEAR: usize = 12;

impl Reader<'_> {
    /// `items` are those of the clause at `position`.
    pub fn is_only_mentioned(&self, clauses: &[Clause], position: usize, items: &[Item]) -> bool {
        let left = &items[..items.iter().position(Item::is_sign).unwrap_or(0)];
        // "since r + r = r" recalls a law, and "S ⇒ aA ⇒ ab" derives a word.
        let is_law = left.len() > 1 && !self.holds_name(left) && !left[1].is(Token::Dash);
        let is_derivation =
            !items.iter().any(|item| item.is(Token::Dash) || item.is(Token::Equal)) && arrows(items) > 1;
        self.is_description(items)
            || (is_sentence(clauses) && (is_law || is_derivation))
            || ((self.vocabulary.has_sentence || clauses[0].phrase().is_some())
                && self.names_lemma(clauses, position, items))
    }

    /// Whether `items` name a state, an unknown or a cell.
    pub fn holds_name(&self, items: &[Item]) -> bool {
        let vocabulary = self.vocabulary;
        let holds = |run: &str| {
            let ends = || run.char_indices().map(|(at, _)| at).chain([run.len()]).take(64);
            ends().any(|start| {
                ends()
                    .skip_while(|&end| end <= start)
                    .take(8)
                    .any(|end| vocabulary.is_language(&name_key(&run[start..end])))
            })
        };
        items.iter().any(|item| item.is(Token::Indices) || item.runs().any(holds))
    }

    pub fn is_description(&self, items: &[Item]) -> bool {
        let vocabulary = self.vocabulary;
        // A name that is used must have a true definition.
        let is_used = items[0].text().len() == 1
            && vocabulary.spells(items[0].text())
            && vocabulary.own.contains(items[0].text());
        let is_step =
            |item: &Item| item.is(Token::Arrow) || item.is_prose() || vocabulary.states.contains(&*item.key());
        let has_gap = items.windows(2).any(|pair| pair.iter().all(|item| item.is(Token::Arrow)));
        let is_run = arrows(items) > 1 && !has_gap && (items.iter().all(is_step) || items[0].is(Token::Word));
        let is_tried = items.iter().any(|item| ["✓", "✔", "✗", "✘", "✅", "❌"].contains(&item.text()));
        let is_drawn = |item: &Item| {
            item.text().starts_with("((")
                || item.text().starts_with(|c| matches!(c, '│'..='╿' | '↑' | '↓' | '↺' | '↻' | '▲' | '▼'))
        };
        let is_picture =
            vocabulary.has_sentence && items.iter().any(is_drawn) && !items.iter().any(|item| item.is(Token::Equal));
        vocabulary.has_language()
            && ((describes(items) && !is_used) || (vocabulary.has_moves && (is_run || is_tried || is_picture)))
    }

    /// Whether an equation states a lemma, or names its parts: "R = Q + RP", "where P = 0 and Q = ε", "k = 1".
    fn names_lemma(&self, clauses: &[Clause], position: usize, items: &[Item]) -> bool {
        let vocabulary = self.vocabulary;
        let [name, sign, right @ ..] = items else { return false };
        if is_counter(items) || is_conversion(items) {
            return !vocabulary.states.contains(name.text());
        }
        // "with D1 = D2 = D4" speaks of names that the working has left behind.
        let is_stranger = |item: &Item| is_indexed(item.text()) && !vocabulary.is_language(&item.key());
        if is_sentence(clauses)
            && sign.is(Token::Equal)
            && !right.is_empty()
            && right.iter().all(|item| item.is(Token::Equal) || is_stranger(item))
        {
            return true;
        }
        let is_letter = name.text().chars().count() == 1 && !vocabulary.states.contains(name.text());
        if !sign.is(Token::Equal) || !is_letter || vocabulary.own.is_empty() {
            return false;
        }
        let is_own = |c: char| vocabulary.own.contains(&c.to_string());
        let states_lemma = is_abstract(right) && !right.iter().flat_map(Item::runs).flat_map(str::chars).all(is_own);
        let before = &clauses[position.saturating_sub(NEAR)..position];
        let is_named = before.iter().any(|clause| clause.words().any(is_naming));
        let is_one_of_several =
            before.iter().chain(clauses.iter().skip(position + 1).take(NEAR)).any(Clause::is_statement);
        if vocabulary.own.contains(name.text()) {
            states_lemma || (is_named && is_one_of_several)
        } else {
            states_lemma || is_named || is_one_of_several
        }
    }

    /// `X = QP* = a*b` without the side that only recalls the lemma, if it has one. It is empty if no other is left.
    pub fn without_lemma_sides(&self, items: &[Item]) -> Option<Replacement> {
        let vocabulary = self.vocabulary;
        let is_own = |c: char| vocabulary.own.contains(&c.to_string());
        let recalls =
            |side: &[Item]| is_abstract(side) && !side.iter().flat_map(Item::runs).flat_map(str::chars).any(is_own);
        let sides: Vec<&[Item]> = items.split(|item| item.is(Token::Equal)).collect();
        if !vocabulary.has_sentence || vocabulary.own.is_empty() || !sides[1..].iter().any(|side| recalls(side)) {
            return None;
        }
        let mut kept = Replacement::default();
        for side in sides[1..].iter().filter(|side| !recalls(side) && !side.is_empty()) {
            if kept.is_empty() && !sides[0].is_empty() {
                kept.extend(without_remarks(sides[0]));
            }
            kept.say(" = ", side[0].at).extend(without_remarks(side));
        }
        Some(kept)
    }
}

/// Whether a line has words in or near its first clause.
fn is_sentence(clauses: &[Clause]) -> bool {
    clauses.iter().take(NEAR).any(|clause| clause.words().next().is_some())
}

fn arrows(items: &[Item]) -> usize {
    items.iter().filter(|item| item.is(Token::Arrow)).count()
}

/// Whether an expression is all capitals, as the lemma is when it is stated: `Q + RP`.
pub fn is_abstract(items: &[Item]) -> bool {
    let mut runs = items.iter().filter(|item| !item.is_prose()).flat_map(Item::runs).peekable();
    runs.peek().is_some() && runs.all(|run| run.chars().all(|c| c.is_ascii_uppercase() || "αβγ".contains(c)))
}

/// Whether `items` are like `k = 1`.
pub fn is_counter(items: &[Item]) -> bool {
    matches!(items, [name, equal, number, rest @ ..]
        if ["i", "j", "k", "n", "m"].contains(&name.text())
            && equal.is(Token::Equal)
            && number.text().parse::<u32>().is_ok()
            && rest.iter().all(|item| item.is_punctuation() || item.is_prose()))
}

/// Whether `items` are like `NFA → DFA`.
pub fn is_conversion(items: &[Item]) -> bool {
    let is_acronym = |item: &Item| item.text().len() > 1 && item.text().bytes().all(|byte| byte.is_ascii_uppercase());
    matches!(items, [from, arrow, to] if is_acronym(from) && arrow.is(Token::Arrow) && is_acronym(to))
}

/// Whether `items` describe a set or a function: `L = {w | w ends in 01}`, `δ: Q × Σ → Q`.
pub fn describes(items: &[Item]) -> bool {
    let describes_set = |set: &Item| {
        let inside = set.inside();
        let has_condition =
            inside.iter().any(|item| matches!(item.token(), Some(Token::Bar | Token::Colon | Token::Cup)));
        let is_phrase =
            |pair: &&[Item]| pair[0].is(Token::Run) && pair[1].is(Token::Run) && is_word_like(pair[1].text());
        let phrases = inside.windows(2).filter(is_phrase).count();
        let has_relation = set.text().contains(['≥', '≤', '<', '>', '=', '≠', '∈', '\\']) && !set.text().contains("->");
        set.text().contains("...") || phrases > 1 || (has_condition && (phrases > 0 || has_relation))
    };
    let is_signature = is_function_name(items[0].text())
        && items.iter().any(|item| item.text().contains('×') || item.is(Token::Any))
        && items.get(1).is_some_and(|sign| sign.is(Token::Colon) || sign.is(Token::Equal) || sign.is(Token::Subset));
    // `δ*(p, ab) = q` follows from the moves.
    let is_extended = match items {
        [name, mark, pair, ..] if is_function_name(name.text()) && !mark.is_group() => {
            matches!(mark.token(), Some(Token::Star | Token::Stray)) && pair.is_group() && pair.parts().len() == 2
        }
        [name, pair, ..] if is_function_name(name.text()) && pair.text().contains('σ') => true,
        _ => ["\\hat", "\\widehat"].contains(&items[0].text()),
    };
    let is_recurrence = ["R_ij", "r_ij", "Rij", "R_i_j", "r_i_j"].contains(&items[0].text())
        && items.get(1).is_some_and(|next| !next.is_sign());
    is_signature || is_extended || is_recurrence || items.iter().any(|item| item.is_set() && describes_set(item))
}
