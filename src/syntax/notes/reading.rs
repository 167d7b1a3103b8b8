//! What each clause of a line says, in our own language.

use super::clauses::{Clause, Content, Phrase, clauses};
use super::items::{Item, Kind, extent};
use super::lists::{Member, marks_of, whole_list};
use super::moves::{Move, Moves};
use super::sentences::{is_denied, is_stated, trailing_heading};
use super::vocabulary::Order;
use super::vocabulary::Vocabulary;
use super::writing::{write_marks, write_move, write_state, write_symbol};
use super::{parts, wraps_definitions};
use crate::diagnostic::{Code, Diagnostic, FileId, Range, quote};
use crate::syntax::TRANSITION_HELP;
use crate::syntax::ast::Marks;
use crate::syntax::headings::Heading;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::is_indexed;
use crate::syntax::rewriter::Replacement;

pub enum Reading {
    /// Words, which say nothing by themselves.
    Words,
    /// Maths that is only mentioned.
    Mentioned,
    /// A statement of our own language, without its remarks. The grammar will judge it.
    Ours(Replacement),
    /// The same, changed: with `check` before it, say, or without a side that only recalls a lemma.
    Adapted(Replacement),
    /// The textbook's notation, as our statements. There may be none, as for the set of a grammar's variables.
    Translated(Replacement),
}

impl Reading {
    pub fn is_read(&self) -> bool {
        !matches!(self, Reading::Words | Reading::Mentioned)
    }
}

/// The statements that something stands for, or why it stands for none.
pub type Statements = Result<Replacement, Box<Diagnostic>>;

pub struct Reader<'v> {
    pub vocabulary: &'v Vocabulary,
    pub file: FileId,
}

impl Reader<'_> {
    pub fn read(&self, clauses: &[Clause]) -> Result<Vec<Reading>, Box<Diagnostic>> {
        (0..clauses.len()).map(|position| self.clause(clauses, position)).collect()
    }

    pub fn error(&self, code: Code, message: impl Into<String>, at: Range, help: &str) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(code, message).at(at.of(self.file), "").help(help))
    }

    pub fn other_machine(&self, place: Range) -> Box<Diagnostic> {
        let message = "this belongs to a pushdown automaton, a Turing machine or a transducer";
        self.error(Code::NotFinite, message, place, "only finite automata are read")
    }

    fn clause(&self, clauses: &[Clause], position: usize) -> Result<Reading, Box<Diagnostic>> {
        let clause = &clauses[position];
        let lead = position.checked_sub(1).and_then(|before| clauses[before].phrase());
        let place = extent(clause.items);
        Ok(match (&clause.content, lead) {
            (Content::Phrase(_), _) => Reading::Words,
            _ if is_denied(clauses, position) => Reading::Mentioned,
            (Content::Moves(moves), _) => Reading::Translated(self.moves(moves, place)?),
            (Content::List(list), Some(Phrase { heading: Some(heading), is_label }))
                if is_stated(clauses, position - 1) =>
            {
                let is_plain = heading == Heading::States(Marks::default());
                // "State q1 is final".
                let heading = trailing_heading(clauses, position).filter(|_| is_plain).unwrap_or(heading);
                let is_sure = is_label || (list.is_set && !is_plain);
                let statements = self.list(heading, list, is_sure, place);
                // A sentence that only speaks of states says something else about them.
                let is_whole =
                    !is_plain || is_sure || clauses.len() == 2 || heading != Heading::States(Marks::default());
                statements.filter(|_| is_whole).map_or(Reading::Mentioned, Reading::Translated)
            }
            (Content::List(_), _) => Reading::Mentioned,
            (Content::Maths, _) => self.maths(clauses, position, lead)?,
        })
    }

    pub fn moves(&self, moves: &Moves, place: Range) -> Statements {
        let (mut out, vocabulary) = (Replacement::default(), self.vocabulary);
        match moves {
            Moves::OtherMachine => return Err(self.other_machine(place)),
            Moves::Plain { function: Some(function), .. }
                if vocabulary.function.as_ref().is_some_and(|first| first != function.text()) =>
            {
                let message = format!("{} is a second transition function", quote(function.text()));
                let help = "a file holds one automaton: put each in a file of its own";
                return Err(self.error(Code::BadTransition, message, function.at, help));
            }
            Moves::Plain { moves, .. } => moves.iter().for_each(|own| self.write(&mut out, own, place)),
            Moves::Triples(_) if vocabulary.triples == Order::Unclear => {
                let help = format!("list the states first, as in `states: p, q`; or else {TRANSITION_HELP}");
                return Err(self.error(
                    Code::BadTransition,
                    "it is not clear which of these is the symbol",
                    place,
                    &help,
                ));
            }
            Moves::Triples(triples) => {
                for &[from, middle, last] in triples {
                    let (symbol, to) =
                        if vocabulary.triples == Order::SymbolLast { (last, middle) } else { (middle, last) };
                    write_move(&mut out, &from, &[vec![symbol]], &to, place);
                }
            }
        }
        Ok(out)
    }

    fn write(&self, out: &mut Replacement, own: &Move, place: Range) {
        // After a subset construction, a state is named like a set.
        if let Some(set) = own.target_set.filter(|set| self.vocabulary.states.contains(&*set.key())) {
            return write_move(out, &own.from, &own.labels, &set, place);
        }
        if own.targets.is_empty() {
            write_state(out, "state", &own.from);
        }
        for target in &own.targets {
            write_move(out, &own.from, &own.labels, &target.name, place);
            write_marks(out, &target.name, target.marks);
        }
    }

    fn maths(&self, clauses: &[Clause], position: usize, lead: Option<Phrase>) -> Result<Reading, Box<Diagnostic>> {
        let items = without_last_signs(clauses, position);
        if items.is_empty() {
            return Ok(Reading::Mentioned);
        }
        let place = extent(items);
        if let Some(tuple) = parts::tuple(items, self.vocabulary) {
            return self.tuple(tuple, place).map(Reading::Translated);
        }
        if let [_, _, set] | [set] = items
            && wraps_definitions(set)
        {
            return self.wrapped(set).map(Reading::Translated);
        }
        let part = parts::named(items)
            .and_then(|named| self.named(&named, lead.filter(|_| is_stated(clauses, position - 1)), place));
        if let Some(statements) = part.or_else(|| self.marked_states(clauses, position, items)) {
            return Ok(Reading::Translated(statements));
        }
        let Some(sign) = items.iter().position(Item::is_sign) else { return Ok(Reading::Mentioned) };
        if self.is_only_mentioned(clauses, position, items) {
            return Ok(Reading::Mentioned);
        }
        // After a grammar, "so S → a*b" is working, and adds no rule.
        if let [name, arrow, right @ ..] = items
            && arrow.is(Token::Arrow)
            && lead.is_some_and(|lead| lead.heading != Some(Heading::Definitions) && position == 1)
            && self.vocabulary.first_rules.get(&*name.key()).is_some_and(|&first| first < name.at.start)
        {
            let mut step = Replacement::default();
            step.copy(name.at).say(" = ", arrow.at).extend(without_remarks(right));
            return Ok(Reading::Adapted(step));
        }
        if let Some(transition) = with_class_as_pattern(items) {
            return Ok(Reading::Adapted(transition));
        }
        let is_identity = items[sign].is(Token::Equal) && items[..sign].iter().any(Item::has_operator);
        if is_identity && self.vocabulary.has_sentence && !self.holds_name(&items[..sign]) {
            let mut check = Replacement::default();
            check.say("check ", place).extend(without_remarks(items));
            return Ok(Reading::Adapted(check));
        }
        Ok(match self.without_lemma_sides(items) {
            Some(sides) if sides.is_empty() => Reading::Mentioned,
            Some(sides) => Reading::Adapted(sides),
            None => Reading::Ours(without_remarks(items)),
        })
    }

    /// States with no heading before them: `→q0`, "q1 is the final state", "q2: two a's seen (accepting)".
    fn marked_states(&self, clauses: &[Clause], position: usize, items: &[Item]) -> Option<Replacement> {
        if let [word, arrow, state] = items
            && arrow.is(Token::Arrow)
            && Heading::of(word.text()) == Some(Heading::States(Marks::START))
            && self.vocabulary.states.contains(&*state.key())
        {
            return self.list(Heading::States(Marks::START), &whole_list(&[*state])?, true, state.at);
        }
        let mut list = whole_list(items)?;
        if let ([only], 0) = (&mut list.members[..], position)
            && clauses[0].items.last().is_some_and(|last| last.is(Token::Colon) || last.is(Token::Dash))
        {
            only.marks.add(marks_in_description(clauses));
        }
        let is_marked = |member: &Member| member.marks != Marks::default();
        let plain = list.members.iter().any(is_marked).then_some(Heading::States(Marks::default()));
        let heading = trailing_heading(clauses, position).or(plain).filter(|_| is_stated(clauses, position))?;
        let is_sure = list.members.iter().all(|member| is_marked(member) && is_indexed(member.name.text()));
        self.list(heading, &list, is_sure && !list.members.is_empty(), extent(items))
    }

    /// The rules or the moves inside braces.
    pub fn wrapped(&self, set: &Item) -> Statements {
        let mut out = Replacement::default();
        for statement in set.inside().split(|item| item.is(Token::Semicolon)) {
            for clause in clauses(statement) {
                let place = extent(clause.items);
                match &clause.content {
                    Content::Moves(moves) => out.append(self.moves(moves, place)?, place),
                    _ => _ = out.next_statement(place).copy(place),
                }
            }
        }
        Ok(out)
    }
}

/// The marks that the rest of a line gives the state that opens it: by a heading, or by a last remark.
pub fn marks_in_description(clauses: &[Clause]) -> Marks {
    let last = clauses.last().and_then(|clause| clause.items.iter().rfind(|item| !item.is_punctuation()));
    let mut marks = last.and_then(marks_of).unwrap_or_default();
    if let Some(Heading::States(headed)) = trailing_heading(clauses, 0) {
        marks.add(headed);
    }
    marks
}

/// A clause without the punctuation, the dots or the arrow that lead on to the next, or to a last remark.
fn without_last_signs<'i, 'a>(clauses: &[Clause<'i, 'a>], position: usize) -> &'i [Item<'a>] {
    let mut items = clauses[position].items;
    let mut leads_on =
        position + 1 < clauses.len() || (position > 0 && items.last().is_some_and(|last| last.is(Token::Colon)));
    if let [before @ .., arrow, remark] = items
        && arrow.is(Token::Arrow)
        && remark.kind == Kind::Remark
        && before.iter().any(Item::is_sign)
    {
        (items, leads_on) = (before, true);
    }
    while let [before @ .., last] = items
        && leads_on
        && (last.is_punctuation() || last.is_sign() || last.is(Token::Dash) || last.is(Token::Dot))
    {
        items = before;
    }
    items
}

/// `p -[a-z_]-> q` with its class as a pattern, if that has signs in it.
fn with_class_as_pattern(items: &[Item]) -> Option<Replacement> {
    let [from, dash, class, arrow, ..] = items else { return None };
    if !dash.is(Token::Dash) || !arrow.is(Token::Arrow) || !class.is_class() {
        return None;
    }
    let mut out = Replacement::default();
    out.copy(from.at).say(" -", dash.at);
    write_symbol(&mut out, class);
    out.extend(without_remarks(&items[3..]));
    Some(out)
}

/// A statement without its remarks. Those that mark a state of a transition become statements after it.
pub fn without_remarks(items: &[Item]) -> Replacement {
    let (mut out, mut marks) = (Replacement::default(), Replacement::default());
    if items.is_empty() {
        return out;
    }
    let is_transition = items
        .iter()
        .find(|item| item.is_sign() || item.is(Token::Dash))
        .is_some_and(|sign| sign.is(Token::Dash) || (sign.at == items[0].at && sign.is(Token::Arrow)));
    for stretch in items.split_inclusive(|item| item.kind == Kind::Remark) {
        let (own, remark) = match stretch {
            [own @ .., last] if last.kind == Kind::Remark => (own, Some(last)),
            _ => (stretch, None),
        };
        if !own.is_empty() {
            out.copy(extent(own));
        }
        let Some(remark) = remark else { continue };
        out.say(" ", remark.at);
        if let Some(state) = own.last().filter(|state| is_transition && state.is_name()) {
            write_marks(&mut marks, state, marks_of(remark).unwrap_or_default());
        }
        // "(final: p, q)".
        let inside = remark.inside();
        if let Some(colon) =
            inside.iter().position(|item| item.is(Token::Colon)).filter(|&colon| colon > 0 && is_transition)
            && let Some(Heading::States(own)) = Heading::of(remark.text().split(':').next().unwrap_or(""))
            && let Some(list) = whole_list(&inside[colon + 1..])
        {
            list.members.iter().for_each(|member| write_marks(&mut marks, &member.name, own));
        }
    }
    out.append(marks, extent(items));
    out
}
