//! The first reading of a text, which gathers its vocabulary. It knows no names, and so takes every free word for prose.

use super::clauses::{Clause, Content, clauses};
use super::items::{Item, extent, items};
use super::lines::{Line, Lines, margin};
use super::mentions::{describes, is_abstract, is_conversion, is_counter};
use super::moves::{Move, Moves, bare_triple, told};
use super::parts::{self, Tuple};
use super::samples::is_sample;
use super::triples::Triples;
use super::vocabulary::{Names, Origin, Vocabulary};
use super::words::{longest_row, mark_words};
use crate::expr::{name_key, spelling};
use crate::syntax::ast::Marks;
use crate::syntax::headings::Heading;
use crate::syntax::lexer::{Keyword, Token};
use crate::syntax::lexicon::{is_indexed, is_naming, is_word_like};
use crate::syntax::marking;
use crate::syntax::plain::PlainLine;
use rustc_hash::FxHashSet;

/// `context` is other text whose names count too.
pub fn vocabulary(text: &str, context: &str) -> Vocabulary {
    let mut survey = Survey::default();
    survey.read(context);
    // All of the context comes before the text, whose offsets start again.
    survey.found.last_definition = survey.found.last_definition.map(|_| 0);
    if let Some(first) = &mut survey.found.first_source {
        first.at = 0;
    }
    survey.found.first_rules.values_mut().for_each(|at| *at = 0);
    survey.told.iter_mut().for_each(|(_, at)| *at = 0);
    survey.triples.put_before_all();
    survey.read(text);
    survey.finish()
}

#[derive(Default)]
struct Survey {
    found: Vocabulary,
    triples: Triples,
    is_in_braces: bool,
    /// The runs of expressions, which are letters unless they turn out to be names.
    runs: Names,
    /// The ends of each move that a sentence tells of, and its place.
    told: Vec<([String; 2], u32)>,
    /// The runs that are a line by themselves.
    alone: Names,
    /// The first and the last run of each term of an equation that has more than one piece.
    terms: Vec<(String, String)>,
    /// The sets that have a letter for a name, with their members.
    sets: Vec<(String, Vec<String>)>,
}

fn add(names: &mut Names, name: &str) {
    if !names.contains(name) {
        names.insert(name.to_owned());
    }
}

impl Survey {
    fn read(&mut self, text: &str) {
        let (mut lines, mut tokens, nothing) = (Lines::new(text), Vec::new(), Vocabulary::default());
        while let Some(line) = lines.next(&mut tokens) {
            if let Line::Plain(PlainLine::State(name, _)) = line {
                add(&mut self.triples.states, &text[name.bytes()]);
                continue;
            }
            if let Line::Plain(PlainLine::Transition { from, label, to }) = line {
                self.found
                    .first_source
                    .get_or_insert_with(|| Origin { state: text[from.bytes()].to_owned(), at: from.start });
                add(&mut self.found.states, &text[from.bytes()]);
                add(&mut self.found.states, &text[to.bytes()]);
                add(&mut self.found.symbols, &text[label.bytes()]);
                (self.found.has_moves, self.found.last_definition) = (true, Some(from.start));
                continue;
            }
            for statement in items(text, &tokens).split_mut(|item| item.is(Token::Semicolon)) {
                let (_, margin) = margin(statement);
                let body = &mut statement[margin..];
                if let Some(triple) = bare_triple(body) {
                    self.triples.add_bare(&triple);
                } else if !body.is_empty() && !is_sample(body) && marking::read(&text[extent(body).bytes()]).is_none() {
                    mark_words(body, &nothing);
                    if let Some(Moves::Plain { moves, .. }) = told(body) {
                        let keys = |own: &Move| [own.from, own.targets[0].name].map(|state| state.key().into_owned());
                        self.told.extend(moves.iter().map(|own| (keys(own), own.from.at.start)));
                    }
                    self.statement(body);
                }
            }
        }
    }

    fn statement(&mut self, body: &[Item]) {
        let is_keyword_used = body.get(1).is_none_or(|next| !next.is_sign() && !next.is(Token::Dash));
        match Keyword::of(body[0].text()).filter(|_| is_keyword_used) {
            Some(Keyword::Import) if body.len() == 4 => {
                add(&mut self.found.unknowns, &body[3].key());
                self.found.last_definition = Some(body[0].at.start);
            }
            // Our own statements may list words with no commas between them.
            Some(Keyword::Alphabet) if body[0].text() == "alphabet" => {
                for run in body[1..].iter().flat_map(Item::runs) {
                    add(&mut self.found.symbols, run);
                }
            }
            Some(Keyword::Check | Keyword::Run | Keyword::Steps | Keyword::Show(_))
                if !body[1..].iter().any(Item::is_word) =>
            {
                self.found.has_expression |= body.len() > 1;
                self.add_runs(&body[1..]);
            }
            _ => {
                let is_ours = body[0].text().starts_with(char::is_lowercase) && spelling::is_keyword(body[0].text());
                let is_label =
                    !spelling::is_keyword(body[0].text()) && body.get(1).is_some_and(|next| next.is(Token::Colon));
                self.found.has_sentence |= body[0].is_word() && !is_ours && (longest_row(body) > 1 || is_label);
                match body {
                    // What looks like words may be names that are not known yet.
                    [name, equal, word, ..] if equal.is(Token::Equal) && word.is_word() && name.text().len() > 1 => {
                        add(&mut self.found.unknowns, &name.key());
                    }
                    [only] if only.is_name() => add(&mut self.alone, &only.key()),
                    _ => {}
                }
                self.clauses(&clauses(body));
            }
        }
    }

    fn clauses(&mut self, clauses: &[Clause]) {
        let statements = clauses.iter().filter(|clause| clause.is_statement()).count();
        for (position, clause) in clauses.iter().enumerate() {
            let lead = position.checked_sub(1).map(|before| &clauses[before]).filter(|lead| lead.phrase().is_some());
            let phrase = lead.and_then(Clause::phrase);
            match &clause.content {
                Content::Phrase(_) => {}
                Content::Moves(moves) => self.moves(moves, clause.items[0].at.start),
                Content::List(list) => {
                    let members = list.members.iter().map(|member| member.name.key().into_owned());
                    let is_listed = phrase.is_some_and(|phrase| phrase.is_label)
                        || (position == 1
                            && spelling::is_keyword(clauses[0].items[0].text())
                            && clauses[0].items.len() == 1);
                    match phrase.and_then(|phrase| phrase.heading) {
                        Some(Heading::States(_)) if is_listed => self.triples.states.extend(members),
                        Some(Heading::Alphabet) if list.members.len() > 1 => self.found.symbols.extend(members),
                        _ => {}
                    }
                }
                Content::Maths if clause.is_statement() || parts::tuple(clause.items, &self.found).is_some() => {
                    let is_alone = statements == 1 && !lead.is_some_and(|lead| lead.words().any(is_naming));
                    self.definition(clause.items, is_alone);
                    if let ([name, arrow, ..], 0) = (clause.items, position)
                        && arrow.is(Token::Arrow)
                    {
                        self.found.first_rules.entry(name.key().into_owned()).or_insert(name.at.start);
                    }
                }
                Content::Maths if clauses.len() == 1 => {
                    if parts::named(clause.items).is_some() {
                        self.definition(clause.items, false);
                    } else if clause.items[0].ends_operand() || clause.items[0].is(Token::Not) {
                        self.found.has_expression |=
                            clause.items.iter().any(|item| !item.text().chars().all(char::is_alphabetic));
                        if clause.items.iter().any(Item::has_operator) {
                            self.found.has_formula = true;
                            self.add_runs(clause.items);
                        }
                    }
                }
                Content::Maths => {
                    let is_answer = phrase.is_some_and(|phrase| phrase.heading == Some(Heading::Answer));
                    self.found.has_answer |= is_answer;
                    self.found.mentions_expression |= is_answer || clause.items.iter().any(Item::has_operator);
                }
            }
        }
    }

    fn moves(&mut self, moves: &Moves, start: u32) {
        (self.found.has_moves, self.found.last_definition) = (true, Some(start));
        match moves {
            Moves::Plain { function, moves } => {
                if let (Some(function), None) = (function, &self.found.function) {
                    self.found.function = Some(function.text().to_owned());
                }
                for own in moves {
                    self.source(&own.from);
                    self.found.states.extend(own.targets.iter().map(|target| target.name.key().into_owned()));
                    self.found.symbols.extend(own.labels.iter().map(|label| label[0].key().into_owned()));
                }
            }
            Moves::Triples(triples) => {
                self.source(&triples[0][0]);
                triples.iter().for_each(|triple| self.triples.add_bracketed(triple));
            }
            Moves::OtherMachine => {}
        }
    }

    fn source(&mut self, state: &Item) {
        self.found.first_source.get_or_insert_with(|| Origin { state: state.key().into_owned(), at: state.at.start });
        add(&mut self.found.states, &state.key());
    }

    fn definition(&mut self, items: &[Item], is_alone: bool) {
        if let Some(tuple) = parts::tuple(items, &self.found) {
            return self.tuple(tuple);
        }
        if describes(items) || is_counter(items) || is_conversion(items) {
            return;
        }
        let named = parts::named(items);
        let is_set = named.as_ref().is_some_and(|named| named.list.is_set || named.list.members.len() > 1);
        if let Some(named) = named.filter(|_| is_set) {
            let members: Vec<String> = named.list.members.iter().map(|member| member.name.key().into_owned()).collect();
            if named.name.is(Token::Any) {
                self.found.symbols.extend(members);
            } else {
                self.sets.push((named.name.key().into_owned(), members));
                self.found.last_definition = Some(items[0].at.start);
            }
            return;
        }
        let items: Vec<Item> = items.iter().copied().filter(|item| !item.is_prose()).collect();
        match &items[..] {
            [_, dash, ..] if dash.is(Token::Dash) => self.transitions(&items),
            // The rules or the moves inside `P = {…}`.
            [_, equal, set] if equal.is(Token::Equal) && super::wraps_definitions(set) => self.wrapped(set),
            [_, equal, open, inner @ ..] if equal.is(Token::Equal) && open.is(Token::OpenBrace) => {
                if inner.iter().any(Item::is_sign) {
                    self.clauses(&clauses(inner));
                }
            }
            [name, arrow, right @ ..] if name.is_name() && arrow.is(Token::Arrow) => {
                add(&mut self.found.variables, &name.key());
                self.add_runs(right);
            }
            [name, equal, right @ ..] if name.is_name() && equal.is(Token::Equal) && !right.is_empty() => {
                self.equation(name, right, is_alone);
            }
            [_, second, .., last] if !last.is_sign() => {
                self.found.has_cells |= second.is(Token::Indices);
                self.add_runs(&items);
            }
            _ => return,
        }
        self.found.last_definition = Some(items[0].at.start);
    }

    fn wrapped(&mut self, set: &Item) {
        if let Some((moves, _)) = super::moves::moves(&[*set]) {
            return self.moves(&moves, set.at.start);
        }
        // What is wrapped again is no definition, which bounds the depth.
        if std::mem::replace(&mut self.is_in_braces, true) {
            return;
        }
        for statement in set.inside().split(|item| item.is(Token::Semicolon)) {
            self.clauses(&clauses(statement));
        }
        self.is_in_braces = false;
    }

    fn tuple(&mut self, tuple: Tuple) {
        match tuple {
            Tuple::Automaton(parts) => {
                for (role, part) in parts {
                    match (role, part.is_set()) {
                        (_, false) => _ = self.found.roles.insert(part.key().into_owned(), role),
                        (Heading::Definitions, true) => self.wrapped(&part),
                        (Heading::States(_), true) => {
                            self.triples.states.extend(part.runs().map(|run| name_key(run).into_owned()))
                        }
                        _ => {}
                    }
                }
            }
            Tuple::Grammar(parts) => {
                for part in parts.iter().filter(|part| super::wraps_definitions(part)) {
                    self.wrapped(part);
                }
            }
            Tuple::OtherMachine => {}
        }
    }

    fn transitions(&mut self, items: &[Item]) {
        self.found.has_moves = true;
        self.source(&items[0]);
        let mut in_label = false;
        for item in items {
            in_label = item.is(Token::Dash) || (in_label && !item.is(Token::Arrow));
            if in_label {
                item.runs().for_each(|run| add(&mut self.found.symbols, run));
            } else if item.is_name() {
                add(&mut self.found.states, &item.key());
            }
        }
    }

    fn equation(&mut self, name: &Item, right: &[Item], is_alone: bool) {
        let key = name.key();
        // `start = p` defines no unknown.
        if right.len() == 1 && (Heading::of(&key).is_some() || ["q0", "s0", "s", "i", "f"].contains(&&*key)) {
            self.sets.push((key.into_owned(), vec![right[0].key().into_owned()]));
            return;
        }
        add(&mut self.found.unknowns, &key);
        self.add_runs(right);
        let first_side = right.split(|item| item.is(Token::Equal)).next().unwrap_or(right);
        let capitals = || {
            first_side
                .iter()
                .flat_map(Item::runs)
                .flat_map(str::chars)
                .filter(char::is_ascii_uppercase)
                .map(String::from)
        };
        if is_alone && (!is_abstract(first_side) || capitals().all(|capital| self.found.own.contains(&capital))) {
            add(&mut self.found.own, &key);
            self.found.own.extend(capitals());
        }
        for term in right.split(|item| item.token().is_some_and(|token| token.is_union() || token == Token::Equal)) {
            if let (Some(first), Some(last)) = (term.first(), term.last()) {
                self.terms.push((first.key().into_owned(), last.key().into_owned()));
            }
        }
    }

    fn add_runs(&mut self, items: &[Item]) {
        for run in items.iter().filter(|item| !item.is_prose()).flat_map(Item::runs) {
            add(&mut self.runs, run);
        }
    }

    fn finish(mut self) -> Vocabulary {
        let found = &mut self.found;
        let capitals: FxHashSet<char> =
            self.runs.iter().flat_map(|run| run.chars()).filter(|c| c.is_uppercase()).collect();
        for (name, members) in &self.sets {
            let is_part =
                matches!(name.as_str(), "Q" | "F") || Heading::of(name).is_some() || found.roles.contains_key(name);
            let role = found.roles.get(name).copied().or(Heading::of(name));
            if is_part && role != Some(Heading::Alphabet) {
                self.triples.states.extend(members.iter().cloned());
            }
            let is_used = match name.parse() {
                Ok(letter) => capitals.contains(&letter) || self.runs.contains(name),
                Err(_) => self.runs.contains(name) && !is_indexed(name),
            };
            if is_used || (self.alone.contains(name) && !is_indexed(name)) {
                found.used_sets.insert(name.clone());
            }
            found.sets.insert(name.clone());
        }
        for (name, &role) in &found.roles {
            if role == Heading::States(Marks::START) && is_indexed(name) {
                self.triples.states.insert(name.clone());
            }
        }
        self.triples.settle(found);
        if !found.has_moves && found.unknowns.is_empty() && found.variables.is_empty() && self.told.len() > 1 {
            (found.has_moves, found.has_told_moves) = (true, true);
            for ([from, to], at) in self.told {
                found.first_source.get_or_insert(Origin { state: from.clone(), at });
                found.states.extend([from, to]);
                found.last_definition = found.last_definition.max(Some(at));
            }
        }
        // A set that is no part of an automaton is an equation like any other.
        for (name, members) in self.sets {
            if !found.is_language(&name) && !members.iter().any(|member| found.is_name(member)) {
                self.runs.extend(members.into_iter().filter(|member| !member.starts_with(char::is_uppercase)));
            }
            if name.len() > 1 && (found.used_sets.contains(&name) || (Heading::of(&name).is_none() && !found.has_moves))
            {
                found.unknowns.insert(name);
            }
        }
        let short_symbols = found.symbols.iter().filter(|symbol| !is_word_like(symbol));
        let runs = self.runs.iter().filter(|run| !is_word_like(run) || !found.is_name(run));
        found.letters = short_symbols.chain(runs).flat_map(|run| run.chars()).collect();
        for (first, last) in &self.terms {
            const LONGEST: usize = 8;
            let is_unknown = |name: Option<&str>| name.is_some_and(|name| found.unknowns.contains(name));
            let opens = (1..=LONGEST).any(|length| is_unknown(first.get(..length)));
            let ends = (1..=LONGEST.min(last.len())).any(|length| is_unknown(last.get(last.len() - length..)));
            found.leftness += isize::from(opens) - isize::from(ends);
        }
        self.found
    }
}
