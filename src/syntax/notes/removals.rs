//! The sentences that open a stage of state elimination, such as "Step 2: after removing q1, we get".

use super::items::Item;
use super::prose::Read;
use super::reading::Reader;
use super::sentences::is_mark;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::{is_denial, is_indexed};
use crate::syntax::rewriter::Replacement;

/// How the verbs start, in any of their forms.
const VERBS: [&str; 5] = ["remov", "eliminat", "delet", "ripp", "rip"];
const ENDINGS: [&str; 6] = ["", "e", "ed", "ing", "al", "ion"];
/// What may stand between the verb and the names, or among those.
const FILLERS: [&str; 9] = ["out", "of", "the", "state", "states", "and", "is", "are", ","];

/// It is asked of every run of every line, so it copies nothing.
fn is_verb(item: &Item) -> bool {
    VERBS.iter().any(|stem| {
        item.text().split_at_checked(stem.len()).is_some_and(|(start, end)| {
            start.eq_ignore_ascii_case(stem) && ENDINGS.iter().any(|ending| ending.eq_ignore_ascii_case(end))
        })
    })
}

/// Whether `items` are names with commas between them.
fn is_list(items: &[Item]) -> bool {
    let fits = |(at, item): (usize, &Item)| {
        if at % 2 == 1 { item.is(Token::Comma) } else { item.is(Token::Run) || item.is(Token::Word) }
    };
    items.len() % 2 == 1 && items.iter().enumerate().all(fits)
}

impl Reader<'_> {
    /// The `remove` statement that `items` amount to. Other states or marks in them are named as skipped.
    pub(super) fn removal(&self, items: &[Item]) -> Option<Read> {
        let verb = items.iter().position(|item| item.is(Token::Run) && is_verb(item))?;
        if self.vocabulary.is_name(items[verb].text()) {
            return None;
        }
        let names = match items {
            // Our own statement is one even with a slip in a name.
            [word, list @ ..] if word.text() == "remove" && is_list(list) => list.iter().step_by(2).collect(),
            _ if !self.may_be_about_removal(items) => return None,
            _ => match self.states_at(items[verb + 1..].iter()) {
                names if names.is_empty() => self.states_at(items[..verb].iter().rev()),
                names => names,
            },
        };
        let mut statement = Replacement::default();
        statement.say("remove", items[verb].at);
        for name in &names {
            statement.say(" ", name.at).say(name.text(), name.at);
        }
        let mut others = items.iter().filter(|item| !names.iter().any(|name| name.at == item.at));
        let has_more = others.any(|item| self.names_a_state(item) || is_indexed(item.text()) || is_mark(item.text()));
        (!names.is_empty()).then_some(Read { statements: statement, is_translated: false, has_more })
    }

    /// A sentence before the first transition sets the exercise, and one with maths in it is read for that.
    fn may_be_about_removal(&self, items: &[Item]) -> bool {
        let follows_automaton = self.vocabulary.first_source.as_ref().is_none_or(|first| first.at < items[0].at.start);
        follows_automaton && !items.iter().any(|item| item.is_sign() || is_denial(item.text()))
    }

    fn names_a_state(&self, item: &Item) -> bool {
        item.is_name() && self.vocabulary.states.contains(&*item.key())
    }

    /// The states that `items` open with.
    fn states_at<'i>(&self, items: impl Iterator<Item = &'i Item<'i>>) -> Vec<&'i Item<'i>> {
        let is_state = |item: &&Item| self.names_a_state(item);
        let is_filler = |item: &&Item| FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(item.text()));
        items.take_while(|item| is_state(item) || is_filler(item)).filter(is_state).collect()
    }
}
