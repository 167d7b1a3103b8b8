//! Decides what becomes of a line: it is read, it is skipped as prose, or it is an error.
//!
//! This is the only place that skips anything. A line is skipped only if none of its maths is a statement, it is not
//! near one, and the file names a language without it. Whatever is in doubt is left to the grammar, which reads it or
//! refuses it.

use super::clauses::{Clause, Content, Joint, Phrase, clauses};
use super::items::{Item, Kind, extent};
use super::lists::whole_list;
use super::moves::{Moves, bare_triple, told};
use super::reading::{Reader, Reading, without_remarks};
use super::samples::is_sample;
use super::sentences::{is_denied, speaks_of_marks};
use super::slips::{is_broken_statement, is_sentence_after};
use super::vocabulary::Order;
use super::words::{longest_row, mark_words};
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::spelling::is_unspaced;
use crate::syntax::ast::Marks;
use crate::syntax::headings::Heading;
use crate::syntax::lexer::{Keyword, Token};
use crate::syntax::lexicon::{is_annotation, is_common, is_indexed, is_lead, is_word_like};
use crate::syntax::rewriter::Replacement;

pub enum Fate {
    /// It goes to the grammar as it stands.
    Kept,
    /// The same, with a warning.
    Doubted(Box<Diagnostic>),
    Read(Read),
    /// It only introduces what follows.
    Heading(Heading),
    Skipped,
    Error(Box<Diagnostic>),
}

pub struct Read {
    /// What takes the line's place.
    pub statements: Replacement,
    /// Whether some of them were in the textbook's notation.
    pub is_translated: bool,
    /// Whether the line says something more, which is skipped.
    pub has_more: bool,
}

/// What stands before a line.
#[derive(Clone, Copy, PartialEq)]
pub enum Before {
    Nothing,
    /// A statement that goes on in this line.
    OpenStatement,
    Heading(Heading),
    /// Prose that ends in a colon, or any prose on the same line.
    Introduction,
}

impl Before {
    /// Whether plain words after it are examples. Under "Accepted:" they are, unless they are states.
    pub fn introduces_samples(self) -> bool {
        matches!(self, Before::Introduction | Before::Heading(Heading::States(_)))
    }
}

/// Where a line stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub before: Before,
    pub has_bullet: bool,
    /// Whether the next line opens with `=`.
    pub is_left_side: bool,
    /// Whether the text has nothing else.
    pub is_alone: bool,
}

fn translated(statements: Replacement) -> Fate {
    Fate::Read(Read { statements, is_translated: true, has_more: false })
}

/// An expression alone. Where a chain of `=` goes on from it, that is checked.
fn expression(items: &[Item], is_left_side: bool) -> Fate {
    let mut statements = Replacement::default();
    if is_left_side {
        statements.say("check ", items[0].at);
    }
    statements.extend(without_remarks(items));
    Fate::Read(Read { statements, is_translated: false, has_more: false })
}

impl Reader<'_> {
    /// `items` is one line without its margin, or the part of one between semicolons.
    pub fn fate(&self, items: &mut [Item], place: Place) -> Fate {
        if let Some(triple) = bare_triple(items).filter(|triple| self.is_move(triple)) {
            return self.moves(&Moves::Triples(vec![triple]), extent(items)).map_or_else(Fate::Error, translated);
        }
        if is_sample(items) && self.vocabulary.has_language() && !self.vocabulary.is_language(&items[0].key()) {
            return Fate::Skipped;
        }
        if let Some(removal) = self.removal(items) {
            return Fate::Read(removal);
        }
        if is_unspaced_expression(items, place) {
            return Fate::Kept;
        }
        mark_words(items, self.vocabulary);
        if let Some(moves) = told(items).filter(|_| self.vocabulary.has_told_moves) {
            return self.moves(&moves, extent(items)).map_or_else(Fate::Error, translated);
        }
        let has_remark = items.iter().any(|item| item.kind == Kind::Remark);
        if place.before == Before::OpenStatement && longest_row(items) < 2 && !has_remark {
            return Fate::Kept;
        }
        let is_defined = items.get(1).is_some_and(|next| next.is_sign() || next.is(Token::Dash));
        if let Some(keyword) = Keyword::of(items[0].text()).filter(|_| !is_defined) {
            if !is_sentence_after(keyword, items) {
                return self.misused_command(&items[1..]).map_or(Fate::Kept, Fate::Error);
            }
            items[0].kind = Kind::Word;
        }
        let clauses = clauses(items);
        if let Before::Heading(heading) = place.before
            && let Some(statements) = self.listed_under(heading, &clauses)
        {
            return translated(statements);
        }
        match self.read(&clauses) {
            Err(error) => Fate::Error(error),
            Ok(readings) if readings.iter().any(Reading::is_read) => self.with_statements(items, &clauses, readings),
            Ok(_) if items.iter().any(Item::is_word) || items.iter().all(Item::is_prose) => {
                self.with_words(items, &clauses, place)
            }
            Ok(_) => self.only_maths(items, place),
        }
    }

    fn is_move(&self, triple: &[Item; 3]) -> bool {
        let vocabulary = self.vocabulary;
        vocabulary.triples != Order::None
            && vocabulary.states.contains(&*triple[0].key())
            && triple.iter().all(|name| vocabulary.is_name(&name.key()) && !vocabulary.unknowns.contains(&*name.key()))
    }

    /// The lines after "Final states:" may each list some, with or without a description.
    fn listed_under(&self, heading: Heading, clauses: &[Clause]) -> Option<Replacement> {
        let [first, rest @ ..] = clauses else { return None };
        let is_described = rest.first().is_none_or(|next| next.phrase().is_some());
        if matches!(first.content, Content::Moves(_)) || !is_described {
            return None;
        }
        let mut list = whole_list(first.items)?;
        if let [only] = &mut list.members[..] {
            only.marks.add(super::reading::marks_in_description(clauses));
        }
        let is_sure = list.is_set || (heading == Heading::Alphabet && rest.is_empty() && first.phrase().is_none());
        self.list(heading, &list, is_sure, extent(first.items))
    }

    /// A line in which something is read.
    fn with_statements(&self, items: &[Item], clauses: &[Clause], readings: Vec<Reading>) -> Fate {
        let is_translated = readings.iter().any(|reading| matches!(reading, Reading::Translated(_)));
        let mut has_more = false;
        if !items.iter().any(Item::is_word) {
            // With no words to make it a sentence, nothing but a label or a lemma's parts may be left out.
            for (clause, _) in
                clauses.iter().zip(&readings).filter(|(_, reading)| matches!(reading, Reading::Mentioned))
            {
                if !clause.is_statement() && !clause.items.iter().all(is_label) {
                    return Fate::Kept;
                }
                has_more |= clause.is_statement();
            }
            let is_ours = |reading: &Reading| matches!(reading, Reading::Ours(_));
            if readings.iter().all(is_ours) && !items.iter().any(Item::is_prose) {
                return Fate::Kept;
            }
        }
        let last_read = readings.iter().rposition(Reading::is_read).unwrap_or(0);
        if let [statement, tail, rest @ ..] = &clauses[last_read..]
            && let (word, Some(phrase)) = (tail.items[0], tail.phrase())
            && word.is_word()
        {
            let row = longest_row(tail.items);
            let is_parted = word.is_set_apart() || !statement.items.last().is_some_and(Item::ends_operand);
            let is_remark = is_lead(word.text()) || is_annotation(word.text()) || (is_parted && row > 1);
            let is_sentence = is_common(word.text()) || row > 2 || clauses[0].phrase().is_some();
            if !is_remark && !is_sentence && !is_translated {
                return self.words_as_symbols(items, &word);
            }
            has_more |= match statement.content {
                // "Final states: q1 to q3".
                Content::List(_)
                    if tail.joint == Joint::None && rest.first().is_some_and(|next| self.lists_states(next.items)) =>
                {
                    return Fate::Error(self.broken_list(items));
                }
                _ if phrase.heading.is_some() => false,
                // "δ(p, x) = q for every x" says more than it seems to.
                Content::Moves(_) => !rest.is_empty(),
                _ => !is_remark && !is_translated,
            };
        }
        // Words on the start or the final states that were not read may matter.
        let is_used = |at: usize| readings.get(at).is_some_and(|reading| matches!(reading, Reading::Translated(_)));
        let is_unused = |at: usize| {
            !is_used(at + 1)
                && (at == 0 || !is_used(at - 1) || clauses[at].joint != Joint::None || !clauses[at].items[0].is_word())
        };
        has_more |= is_translated
            && (0..clauses.len())
                .any(|at| clauses[at].phrase().is_some() && speaks_of_marks(&clauses[at]) && is_unused(at));
        // Chinese glues a remark to what it is about, so one with an operator may have been a factor.
        let may_be_factor =
            |item: &Item| item.is_glued() && item.text().contains(['*', '+']) && !item.text().contains('=');
        has_more |= items.iter().any(|item| item.kind == Kind::Remark && may_be_factor(item));
        if has_more && let Some(error) = self.slip_among_words(items, clauses) {
            return Fate::Error(error);
        }
        let mut statements = Replacement::default();
        for (clause, reading) in clauses.iter().zip(readings) {
            if let Reading::Ours(own) | Reading::Adapted(own) | Reading::Translated(own) = reading {
                statements.append(own, extent(clause.items));
            }
        }
        Fate::Read(Read { statements, is_translated, has_more })
    }

    /// One or two words beside an operator may as well be symbols.
    fn words_as_symbols(&self, items: &[Item], word: &Item) -> Fate {
        if items.get(1).is_some_and(|second| second.is(Token::Dash)) {
            return Fate::Kept;
        }
        let warning = Diagnostic::warning(Code::TwoReadings, format!("{} is read as symbols", quote(word.text())))
            .at(word.at.of(self.file), "")
            .help("put `#` before a remark, and double quotes around symbols");
        Fate::Doubted(Box::new(warning))
    }

    /// A line with no words, in which nothing is read: an expression, a description, or a slip.
    fn only_maths(&self, items: &[Item], place: Place) -> Fate {
        let vocabulary = self.vocabulary;
        if self.is_description(items) || (items.iter().any(Item::is_sign) && vocabulary.has_sentence) {
            return Fate::Skipped;
        }
        // `G[S]:` introduces what follows.
        let is_title = items.len() <= 4
            && items.last().is_some_and(|last| last.is(Token::Colon))
            && !items.iter().any(Item::is_sign);
        if is_title && vocabulary.has_definitions() {
            return Fate::Skipped;
        }
        if let Some(error) = self.slip(items, place.before == Before::Introduction) {
            return Fate::Error(error);
        }
        if place.is_left_side {
            return if vocabulary.has_sentence && !self.holds_name(items) {
                expression(items, true)
            } else {
                Fate::Kept
            };
        }
        // Among notes, an expression is the answer only after the working. Before it, it is the exercise.
        let follows_working = vocabulary.follows_working(items[0].at.start);
        let is_answer = place.before == Before::Heading(Heading::Answer) || items.iter().any(Item::has_operator);
        let is_example = match follows_working {
            true => !is_answer && (place.has_bullet || place.before.introduces_samples()),
            false => vocabulary.has_sentence && items[0].ends_operand(),
        };
        if is_example && (vocabulary.has_definitions() || vocabulary.has_formula || vocabulary.has_answer) {
            Fate::Skipped
        } else if items.iter().any(Item::is_prose) {
            expression(items, false)
        } else {
            Fate::Kept
        }
    }

    /// A line with words, in which no statement is read.
    fn with_words(&self, items: &[Item], clauses: &[Clause], place: Place) -> Fate {
        let vocabulary = self.vocabulary;
        if let [only] = clauses
            && let Some(Phrase { heading: Some(heading), is_label }) = only.phrase()
            && (vocabulary.has_language() || is_label)
        {
            return Fate::Heading(heading);
        }
        if let Some(answer) = self.answer(clauses, place.is_left_side) {
            return expression(answer, place.is_left_side && !self.holds_name(answer));
        }
        if let Some(error) = self.slip_among_words(items, clauses) {
            return Fate::Error(error);
        }
        let has_common_word = items.iter().any(|item| item.is_word() && is_common(item.text()));
        let row = longest_row(items);
        let is_prose = if opens_like_definition(items) {
            // `X = open close` and `idle -coin- ready` are statements, well or badly written.
            row > 2
                || (has_common_word && row > 1)
                || (clauses[0].is_statement() && self.is_only_mentioned(clauses, 0, clauses[0].items))
        } else {
            let opens_sentence = items[0].is_word() && !items[0].text().starts_with(char::is_lowercase);
            let is_maths = |item: &Item| !item.is_prose() && (item.has_operator() || vocabulary.is_name(&item.key()));
            let quotes_words = items.iter().any(|item| item.is(Token::Word) && item.text().matches(' ').count() > 1);
            opens_sentence || quotes_words || has_common_word || row > 2 || !items.iter().any(is_maths)
        };
        match items.iter().find(|item| item.is_word()) {
            _ if is_prose && vocabulary.has_language() && !is_broken_statement(items) => Fate::Skipped,
            Some(word) if items.iter().any(Item::has_operator) => self.words_as_symbols(items, word),
            _ => Fate::Kept,
        }
    }

    /// The expression that a sentence gives as the answer, or that the next line goes on from.
    fn answer<'i, 'a>(&self, clauses: &[Clause<'i, 'a>], is_left_side: bool) -> Option<&'i [Item<'a>]> {
        let vocabulary = self.vocabulary;
        let has_operator = |clause: &Clause| clause.items.iter().any(Item::has_operator);
        let is_maths = |clause: &Clause| matches!(clause.content, Content::Maths) && !clause.is_statement();
        let last = clauses.len() - 1;
        if is_left_side && is_maths(&clauses[last]) {
            return Some(clauses[last].items);
        }
        let position = clauses.iter().rposition(|own| is_maths(own) && has_operator(own)).unwrap_or(last);
        let (clause, lead) = (&clauses[position], position.checked_sub(1).and_then(|at| clauses[at].phrase()));
        let end = clause.items.iter().rposition(|item| !item.is_punctuation() && !item.is_prose())?;
        let is_answer = |phrase: Option<Phrase>| phrase.is_some_and(|phrase| phrase.heading == Some(Heading::Answer));
        let is_labelled = lead.is_some_and(|lead| lead.is_label);
        let is_called_answer = match clauses.get(position + 1) {
            Some(trail) => has_operator(clause) && is_answer(trail.phrase()),
            None if has_operator(clause)
                && lead.is_some_and(|lead| lead.heading == Some(Heading::States(Marks::FINAL))) =>
            {
                true
            }
            None => is_answer(lead) && (has_operator(clause) || (is_labelled && !vocabulary.has_definitions())),
        };
        let follows_working = vocabulary.follows_working(clause.items[0].at.start);
        // One word beside an expression may be part of it.
        let is_sentence = is_labelled || clauses.iter().flat_map(Clause::words).nth(1).is_some();
        let is_all_there_is = !vocabulary.has_definitions() && !vocabulary.has_expression && !vocabulary.has_answer;
        // "Expression:" may as well open the exercise, but "Answer:" does not.
        let is_stated = is_labelled && clauses[position - 1].words().any(|word| word.eq_ignore_ascii_case("answer"));
        let is_read = (is_called_answer && (follows_working || is_stated))
            || (has_operator(clause) && is_sentence && is_all_there_is);
        (is_maths(clause) && is_read && !is_denied(clauses, position)).then(|| &clause.items[..=end])
    }
}

/// Chinese, Japanese and Korean letters are symbols too, and no space tells them from words. They are symbols in an
/// unbroken row that is the whole text, as an answer is printed, or that is a right side and goes on after them.
fn is_unspaced_expression(items: &[Item], place: Place) -> bool {
    let is_of_expression = |token: Token| token == Token::Symbol || token.is_union() || token.is_postfix();
    let row = match items {
        [_, sign, right @ .., last] if sign.is_sign() && !right.is_empty() && !last.text().contains(is_unspaced) => {
            &items[2..]
        }
        // A heading is followed by names, and not by an operator or a quoted symbol.
        [_, next, ..] if place.is_alone && next.token().is_some_and(is_of_expression) => items,
        _ if place.is_alone && Heading::of(items[0].text()).is_none() => items,
        _ => return false,
    };
    let is_broken = |pair: &[Item]| {
        let parts_name_from_digit = pair[1].text().starts_with(|c: char| c.is_ascii_digit());
        !pair[1].is_glued() && !parts_name_from_digit
    };
    row.iter().any(|item| item.text().contains(is_unspaced))
        && !row.windows(2).any(is_broken)
        && !row.iter().any(|item| item.is_sign() || item.is_punctuation())
}

fn opens_like_definition(items: &[Item]) -> bool {
    match items {
        [_, sign, ..] if sign.is_sign() => true,
        [_, dash, label, ..] => dash.is(Token::Dash) && !dash.is_glued() && label.is_glued(),
        _ => false,
    }
}

/// Whether `item` can be part of a label such as `... (1)`.
fn is_label(item: &Item) -> bool {
    let is_number = (item.kind == Kind::Group(Token::Open) && item.tokens.len() == 3) || item.is(Token::Bracket);
    is_number || item.is_punctuation() || item.is(Token::Dash) || item.kind == Kind::Remark
}

/// Around its automaton, a page may say anything. Only its parts are read, our own statements, and working.
pub fn on_page(fate: Fate, body: &[Item], reader: &Reader) -> Fate {
    let vocabulary = reader.vocabulary;
    let is_statement = body[0].text().starts_with(char::is_lowercase) && Keyword::of(body[0].text()).is_some();
    let is_transition =
        body.get(1).is_some_and(|dash| dash.is(Token::Dash)) && body.iter().any(|item| item.is(Token::Arrow));
    let is_working = body.iter().position(|item| item.is(Token::Equal)).is_some_and(|equal| {
        let is_own = |left: &Item| {
            left.is(Token::Indices) || is_indexed(left.text()) || vocabulary.states.contains(&*left.key())
        };
        let right = &body[equal + 1..];
        let is_foreign = |run: &str| (is_word_like(run) || run.starts_with(is_unspaced)) && !vocabulary.is_name(run);
        let describes = right.first().is_some_and(|first| is_foreign(first.text()));
        !describes
            && (equal == 0
                || is_own(&body[equal - 1])
                || (reader.holds_name(right) && right.iter().any(Item::has_operator)))
    });
    let is_wanted = is_statement || is_working || (is_transition && vocabulary.states.contains(&*body[0].key()));
    match fate {
        Fate::Read(Read { is_translated: true, .. }) | Fate::Heading(_) => fate,
        Fate::Kept | Fate::Doubted(_) | Fate::Read(_) if is_wanted => fate,
        _ => Fate::Skipped,
    }
}
