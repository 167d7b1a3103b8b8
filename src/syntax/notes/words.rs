//! Finds the words among a line's items.
//!
//! A run of letters is a word if it has a word's shape, the file's own names and letters do not spell it, and no
//! operator holds it in place.

use super::items::{Item, Kind};
use super::vocabulary::Vocabulary;
use crate::expr::constants;
use crate::expr::spelling::is_unspaced;
use crate::syntax::headings::Heading;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::{is_annotation, is_cased_like_word, is_common, is_conjunction, is_lead, is_word_like};

pub fn mark_words(items: &mut [Item], vocabulary: &Vocabulary) {
    let in_transition = transitions(items);
    let is_free = |items: &[Item], at: usize| {
        items[at].is(Token::Run)
            && !in_transition[at]
            && !vocabulary.is_name(&items[at].key())
            && !constants::EPSILON_WORDS.contains(&items[at].text())
            && !is_held(items, at)
    };
    // In notes, a sentence that was taken for maths can have added its letters to the file's.
    let is_surely_word = |run: &str| vocabulary.has_sentence && (is_common(run) || run.chars().nth(4).is_some());
    for at in 0..items.len() {
        let text = items[at].text();
        if is_remark(items, at, vocabulary) {
            items[at].kind = Kind::Remark;
        } else if is_word_like(text) && is_free(items, at) && (!vocabulary.spells(text) || is_surely_word(text)) {
            items[at].kind = Kind::Word;
        }
    }
    // Among words, `a` is one too.
    for at in 0..items.len() {
        let text = items[at].text();
        if !is_cased_like_word(text) || !is_free(items, at) {
            continue;
        }
        let follows_word = at > 0 && items[at - 1].is_word();
        let opens_sentence = (at == 0 || items[at - 1].is_punctuation()) && ["A", "I", "O"].contains(&text);
        let after_hyphen = items.get(at + 2).filter(|_| items[at + 1].is(Token::Dash) && items[at + 1].is_glued());
        let precedes_word = after_hyphen.or(items.get(at + 1)).is_some_and(Item::is_word);
        let is_foreign = text.chars().count() > 1 && !vocabulary.spells(text);
        let joins_set = at > 0
            && items[at - 1].is_set()
            && !items[at].is_glued()
            && is_conjunction(text)
            && !vocabulary.spells(text);
        let is_label = at == 0 && items.get(1).is_some_and(|next| next.is(Token::Colon));
        if joins_set
            || (is_foreign && is_label)
            || (precedes_word && (follows_word || opens_sentence))
            || (is_foreign && (follows_word || precedes_word))
        {
            items[at].kind = Kind::Word;
        }
    }
}

/// Marks the ends and the label of each `p -a-> q`.
fn transitions(items: &[Item]) -> Vec<bool> {
    let (mut marks, mut dash) = (vec![false; items.len()], None);
    for (at, item) in items.iter().enumerate() {
        match item.token() {
            Some(Token::Dash) if at > 0 => dash = Some(at),
            Some(Token::Arrow) => {
                if let Some(dash) = dash.take() {
                    marks[dash - 1..items.len().min(at + 2)].fill(true);
                }
            }
            Some(Token::Equal | Token::Colon) => dash = None,
            Some(Token::Run) if at > 0 && is_word_like(item.text()) && is_word_like(items[at - 1].text()) => {
                dash = None
            }
            _ => {}
        }
    }
    marks
}

/// Whether an operator or a sign makes the run at `at` an operand.
fn is_held(items: &[Item], at: usize) -> bool {
    let (run, before, after) = (&items[at], &items[..at], &items[at + 1..]);
    let is_infix = |item: &Item| {
        item.token().is_some_and(|token| token.is_union() || matches!(token, Token::Dot | Token::Cap | Token::Without))
    };
    let is_spaced = !run.text().starts_with(is_unspaced) || run.text().chars().count() == 1 && at > 0;
    let from_left = match before {
        [.., last] if is_infix(last) || last.is(Token::Not) => true,
        [.., word, arrow] if arrow.is(Token::Arrow) && word.is_word() => false,
        // After a sign, a row of words describes, and one word before a remark is symbols.
        [.., last] if last.is_sign() => !after.first().is_some_and(|next| {
            next.is(Token::Run) && is_word_like(next.text()) && (!is_lead(next.text()) || is_common(run.text()))
        }),
        [.., last] => run.is_glued() && is_spaced && last.ends_operand() && !last.is(Token::Optional),
        [] => false,
    };
    let from_right = match after {
        [next, ..] if is_infix(next) => true,
        [arrow, _, equal, ..] if arrow.is(Token::Arrow) && equal.is(Token::Equal) => false,
        [next, ..] if next.is_sign() => !before.last().is_some_and(Item::is_word),
        [stop, next, ..] if stop.is(Token::FullStop) => next.is_glued() && next.is(Token::Run) && is_spaced,
        [next, ..] if next.is_group() || (next.ends_operand() && !next.is(Token::Optional) && !next.is(Token::Run)) => {
            next.is_glued() && is_spaced && next.text() != "(s)"
        }
        _ => false,
    };
    from_left || from_right
}

/// Whether the item at `at` is brackets that stand by themselves, and hold words or an equation.
fn is_remark(items: &[Item], at: usize, vocabulary: &Vocabulary) -> bool {
    let item = &items[at];
    if !matches!(item.kind, Kind::Group(Token::Open | Token::OpenSquare) | Kind::Token(Token::Bracket)) {
        return false;
    }
    let before = at.checked_sub(1).map(|before| &items[before]);
    let is_awaited = before.is_some_and(|before| {
        before.is(Token::Not) || (before.token().is_some_and(Token::is_infix) && !before.is(Token::FullStop))
    });
    let next = items.get(at + 1).and_then(Item::token);
    let is_in_sum = next.is_some_and(Token::is_union);
    if is_awaited || next.is_some_and(Token::is_postfix) {
        return false;
    }
    let follows_target = at > 3
        && items[at - 2].is(Token::Arrow)
        && items[..at - 2].iter().rev().take(8).any(|item| item.is(Token::Dash));
    // `(*)` labels an equation, and `[!note]` a block of Markdown.
    if !item.is_glued() && (["(*)", "(**)", "(***)"].contains(&item.text()) || item.text().starts_with("[!")) {
        return true;
    }
    let is_foreign = |run: &str| is_word_like(run) && !vocabulary.is_name(run) && !vocabulary.spells(run);
    let text = &item.text()[1..item.text().len() - 1];
    let opening = text.split(':').next().unwrap_or(text);
    if matches!(Heading::of(opening), Some(Heading::States(_)))
        && is_foreign(opening.split([' ', ',']).next().unwrap_or(""))
    {
        return true;
    }
    let is_lone_word = |word: &str| {
        let is_title = word.starts_with(char::is_uppercase) && word.chars().count() > 4;
        is_foreign(word)
            && (is_annotation(word)
                || is_title
                || follows_target
                || item.is_set_apart()
                || word.starts_with(is_unspaced))
    };
    if item.is_glued() && !text.contains(is_unspaced) {
        return false;
    }
    let mut inside = item.inside();
    if inside.len() <= 1 {
        return is_lone_word(text) && !is_in_sum;
    }
    // Only words at the top count, so this goes no deeper.
    for at in 0..inside.len() {
        if inside[at].is(Token::Run) && is_foreign(inside[at].text()) && !is_held(&inside, at) {
            inside[at].kind = Kind::Word;
        }
    }
    let is_phrase = |pair: &[Item]| {
        (pair[0].is_word() && !pair[1].is(Token::Comma)) || (pair[0].is(Token::Run) && pair[1].is_word())
    };
    inside.iter().any(|own| own.is(Token::Equal)) || inside.windows(2).any(is_phrase)
}

/// The most words that stand in a row.
pub fn longest_row(items: &[Item]) -> usize {
    items.split(|item| !item.is_word()).map(<[Item]>::len).max().unwrap_or(0)
}
