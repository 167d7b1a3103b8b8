//! Which part of an automaton or a grammar a list is, and the statements that say so.

use super::clauses::Phrase;
use super::items::Item;
use super::lists::{List, Member, list};
use super::parts::{Named, Tuple};
use super::reading::{Reader, Statements};
use super::wraps_definitions;
use super::writing::{write_marks, write_state, write_symbol};
use crate::diagnostic::{Code, Range};
use crate::expr::spelling;
use crate::syntax::ast::Marks;
use crate::syntax::headings::Heading;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::is_indexed;
use crate::syntax::rewriter::Replacement;

const STATES: Heading = Heading::States(Marks { start: false, accepting: false });
const START: Heading = Heading::States(Marks::START);
const FINAL: Heading = Heading::States(Marks::FINAL);

impl Reader<'_> {
    /// The statements for a list under a heading. Unless it `is_sure` to be that part, its members must be known.
    pub fn list(&self, heading: Heading, list: &List, is_sure: bool, place: Range) -> Option<Replacement> {
        let (mut out, vocabulary) = (Replacement::default(), self.vocabulary);
        let is_state = |member: &Member| vocabulary.is_language(&member.name.key());
        // "Accepted: 01, 001" lists words.
        let is_word = |member: &Member| match member.name.text() {
            _ if is_state(member) => false,
            text if vocabulary.has_moves => vocabulary.spells(text),
            text => (vocabulary.has_expression || vocabulary.mentions_expression) && !is_indexed(text),
        };
        let fits = is_sure || list.members.iter().all(is_state);
        match heading {
            Heading::States(_) if !list.members.is_empty() && list.members.iter().all(is_word) => return None,
            // Beside equations or cells alone, other names are those of a picture that is not here.
            Heading::States(_) if self.has_only_equations() && !list.members.iter().all(is_state) => return None,
            Heading::States(marks) if fits => {
                for Member { name, marks: own } in &list.members {
                    self.state(
                        &mut out,
                        name,
                        Marks { start: marks.start || own.start, accepting: marks.accepting || own.accepting },
                    );
                }
            }
            Heading::Alphabet if list.is_set || (list.members.len() > 1 && is_sure) => {
                let is_symbol = |name: &Item| {
                    name.key().chars().count() == 1
                        || !vocabulary.spells(name.text())
                        || vocabulary.function.is_some() && vocabulary.symbols.contains(name.text())
                };
                if !list
                    .members
                    .iter()
                    .all(|member| !member.name.is_group() && (list.is_set || is_symbol(&member.name)))
                {
                    return None;
                }
                for member in list.members.iter().filter(|member| !member.name.is(Token::Epsilon)) {
                    out.say(if out.is_empty() { "alphabet " } else { ", " }, place);
                    write_symbol(&mut out, &member.name);
                }
            }
            Heading::Variables if fits => {}
            _ => return None,
        }
        Some(out)
    }

    fn has_only_equations(&self) -> bool {
        let vocabulary = self.vocabulary;
        !vocabulary.has_moves
            && (vocabulary.has_cells || !vocabulary.unknowns.is_empty() || !vocabulary.variables.is_empty())
    }

    fn state(&self, out: &mut Replacement, name: &Item, mut marks: Marks) {
        let (vocabulary, key) = (self.vocabulary, name.key());
        if !vocabulary.states.contains(&*key) && vocabulary.unknowns.contains(&*key) {
            // Equations hold their ε already. What is left to say is which unknowns are the answer.
            marks.start &= vocabulary.leftness <= 0;
            marks.accepting &= vocabulary.leftness >= 0;
        } else if marks == Marks::default() && !self.has_only_equations() {
            write_state(out, "state", name);
        } else if let Some(first) = &vocabulary.first_source
            && !marks.start
            && name.at.start < first.at
        {
            // With no start marked, the first state named is the start, and that should not be this final one.
            out.next_statement(name.at).say(format!("state {}", spelling::state(&first.state)), name.at);
        }
        write_marks(out, name, marks);
    }

    /// `F = {q}` is a part if a heading, a tuple or its letter says which, and its members fit.
    pub fn named(&self, named: &Named, lead: Option<Phrase>, place: Range) -> Option<Replacement> {
        let (vocabulary, name) = (self.vocabulary, named.name.key());
        let headed = named.heading.or(lead.and_then(|lead| lead.heading));
        let headed = headed.filter(|heading| !matches!(heading, Heading::Answer | Heading::Definitions));
        let is_other_language = vocabulary.variables.contains(&*name) || vocabulary.states.contains(&*name);
        if headed.is_none() && vocabulary.used_sets.contains(&*name) && !is_other_language {
            return None;
        }
        let said = headed.or(vocabulary.roles.get(&*name).copied()).or(Heading::of(&name).filter(|_| name.len() > 2));
        let heading = match said {
            _ if named.name.is(Token::Any) => Heading::Alphabet,
            Some(said) if let Some(heading) = self.role_as_said(said, named) => heading,
            _ => self.role_by_letter(&name, &named.list)?,
        };
        self.list(heading, &named.list, true, place)
    }

    fn holds_state(&self, list: &List) -> bool {
        list.members.iter().any(|member| {
            let name = member.name.key();
            let is_named_like_one = is_indexed(&name) && name.starts_with(char::is_lowercase);
            self.vocabulary.states.contains(&*name) || (is_named_like_one && !self.vocabulary.symbols.contains(&*name))
        })
    }

    /// Books differ on whether a tuple opens with the states or with the alphabet, so the members decide that.
    fn role_as_said(&self, said: Heading, Named { name, list, .. }: &Named) -> Option<Heading> {
        let vocabulary = self.vocabulary;
        let holds_state = self.holds_state(list);
        let holds_symbol = list.members.iter().any(|member| vocabulary.symbols.contains(&*member.name.key()));
        let are_known = list.members.iter().all(|member| vocabulary.is_language(&member.name.key()));
        let is_equation = !list.is_set && vocabulary.unknowns.contains(&*name.key()) && !vocabulary.has_moves;
        match said {
            _ if is_equation => None,
            STATES if holds_symbol && !holds_state => Some(Heading::Alphabet),
            Heading::Alphabet if holds_state && !holds_symbol => Some(STATES),
            Heading::States(_) if holds_state || are_known => Some(said),
            Heading::Alphabet | Heading::Variables if list.is_set || list.members.len() > 1 => Some(said),
            _ => None,
        }
    }

    fn role_by_letter(&self, name: &str, list: &List) -> Option<Heading> {
        let vocabulary = self.vocabulary;
        let only = if let [only] = list.members[..] { Some(only.name.key()) } else { None };
        // `q0 = q0` says that the start is so called. For any other state, it is an equation.
        let is_start = |names: &super::vocabulary::Names| {
            only.as_ref().is_some_and(|only| names.contains(&**only) && (only == name || !names.contains(name)))
        };
        let is_list = list.is_set || only.is_none();
        match name {
            "Q" if is_list && self.holds_state(list) => Some(STATES),
            "F" | "f" | "Qf" | "Q_f" | "QF" | "Q_F" if vocabulary.has_moves && list.members.is_empty() => Some(FINAL),
            "F" | "f" | "Qf" | "Q_f" | "QF" | "Q_F" if self.holds_state(list) && (is_list || vocabulary.has_moves) => {
                Some(FINAL)
            }
            "q0" | "s0" | "Q0" | "s" | "S" | "I" | "i" if is_start(&vocabulary.states) => Some(START),
            "S" if is_start(&vocabulary.variables) => Some(START),
            _ if list.is_set && self.lists_grammar_symbols(list) => Some(Heading::Variables),
            _ => None,
        }
    }

    /// Whether `list` is the variables of the file's rules, their terminals, or both.
    fn lists_grammar_symbols(&self, list: &List) -> bool {
        let variables = &self.vocabulary.variables;
        let fits = |member: &Member| variables.contains(&*member.name.key()) || member.name.key().chars().count() == 1;
        !variables.is_empty() && !list.members.is_empty() && list.members.iter().all(fits)
    }

    pub fn tuple(&self, tuple: Tuple, place: Range) -> Statements {
        let parts = match tuple {
            Tuple::OtherMachine => return Err(self.other_machine(place)),
            Tuple::Automaton(parts) => parts,
            Tuple::Grammar(parts) => {
                let start = parts.iter().rposition(|part| self.vocabulary.variables.contains(&*part.key()));
                let role = |at| if start == Some(at) { START } else { Heading::Definitions };
                parts.into_iter().enumerate().map(|(at, part)| (role(at), part)).collect()
            }
        };
        let mut out = Replacement::default();
        for (role, part) in parts {
            if wraps_definitions(&part) {
                out.append(self.wrapped(&part)?, place);
            } else if role != Heading::Definitions && !self.is_defined_elsewhere(role, &part) {
                let Some(statements) = list(&[part]).and_then(|list| self.list(role, &list, true, part.at)) else {
                    let help = "a tuple has the states, the alphabet, the transitions, the start and the final states";
                    return Err(self.error(Code::BadStatement, "this part of the tuple cannot be read", part.at, help));
                };
                out.append(statements, place);
            }
        }
        Ok(out)
    }

    /// Whether a part of a tuple is only a letter for it, and not a state itself.
    fn is_defined_elsewhere(&self, role: Heading, part: &Item) -> bool {
        let (vocabulary, name) = (self.vocabulary, part.key());
        let is_state = vocabulary.is_language(&name) && !vocabulary.sets.contains(&*name);
        match role {
            _ if part.is_group() => false,
            // At the prompt, the tuple comes before its moves.
            START => !is_state && vocabulary.has_definitions(),
            FINAL => !is_state || name == "F",
            _ => true,
        }
    }
}
