//! The pass over equations, rules and queries, and the choice of the main language.

use super::cut::Meaning;
use super::{Context, Resolver, Role};
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::{name_key, spelling};
use crate::model::scope::{Bare, Damage};
use crate::model::{Claim, NodeId, Operand, Origin, Question, Referent, Scope};
use crate::syntax::TRANSITION_HELP;
use crate::syntax::ast::{Broken, Expr, Name, Query, Statement, StatementKind, Tree, View};

impl Resolver<'_> {
    pub(super) fn statement(&mut self, statement: &Statement, role: Role) {
        match &statement.kind {
            StatementKind::Equation(sides) => self.equation(sides, role),
            StatementKind::Rule(name, body) => self.rule(*name, *body),
            StatementKind::Broken(Broken::Equation(name) | Broken::Rule(name)) => self.broken_definition(*name),
            StatementKind::Remove(names) => self.open_stage(names),
            &StatementKind::Transition { from, label, to } => self.claim_label([from, to], label, role),
            StatementKind::Marking(marking) => {
                self.scope.markings.push(((**marking).clone(), self.span(statement.extent)))
            }
            StatementKind::Query(query) => {
                if let Some(question) = self.query(query, role) {
                    self.scope.questions.push((question, self.span(statement.extent)));
                }
            }
            _ => {}
        }
    }

    /// The first equation for a name defines it by its first right side. All other sides are claims.
    fn equation(&mut self, sides: &[Tree], role: Role) {
        let named = self.defined_name(sides[0]).and_then(|name| self.names.unknown(&name));
        let mut claimed = &sides[1..];
        if self.give_cell(sides[0], sides[1]) {
            claimed = &sides[2..];
        }
        if let Some(unknown) = named
            && self.model.unknown(unknown).origin == Origin::Equation
            && !self.bodies.contains_key(&unknown)
        {
            let body = self.expression(sides[1], Context::Definition);
            self.bodies.insert(unknown, vec![body.node]);
            if self.model.unknown(unknown).name == "L" {
                self.claim_answer(body, role);
            }
            claimed = &sides[2..];
        }
        if role == Role::Earlier || claimed.is_empty() {
            return;
        }
        if let Some(head) = named.or_else(|| self.worked_out(sides[0])) {
            let sides = claimed.iter().map(|&side| self.expression(side, Context::Question)).collect();
            self.scope.claims.push(Claim { head, sides });
        }
    }

    /// A later equation is only a step, and leaves its unknown sound.
    fn broken_definition(&mut self, name: Name) {
        let Some(unknown) = self.names.unknown(&self.document.name(name)) else { return self.damage(Damage::Outline) };
        if self.model.unknown(unknown).origin == Origin::Rule || !self.bodies.contains_key(&unknown) {
            let body = self.model.add_broken(NodeId::EMPTY);
            self.bodies.entry(unknown).or_default().push(body);
        }
    }

    fn rule(&mut self, name: Name, body: Tree) {
        let (text, span) = (self.document.name(name), self.span(name.at.to(body.at)));
        let leads_to_state = match self.document.items(body) {
            [(Expr::Run, at)] => {
                matches!(self.names.meaning(&name_key(self.document.slice(*at))), Some(Meaning::State(_)))
            }
            _ => false,
        };
        let is_transition = leads_to_state && !text.starts_with(char::is_uppercase);
        let Some(unknown) = self.names.unknown(&text).filter(|_| !is_transition) else {
            let error =
                Diagnostic::error(Code::BadTransition, "this transition has no label").at(span, "what does it read?");
            self.broken_definition(name);
            return self.refuse(error.help(format!("{TRANSITION_HELP}, and an empty move `q0 -ε-> q1`")));
        };
        let node = if self.model.unknown(unknown).origin == Origin::Rule {
            self.expression(body, Context::Definition).node
        } else {
            let message = format!("{} is already defined, so a rule cannot add to it", quote(&text));
            let error = Diagnostic::error(Code::BadStatement, message)
                .at(span, "a rule")
                .at(self.model.unknown(unknown).itself.span, "defined here");
            self.diagnostics.push(error.help("use rules alone for one name, or one equation"));
            self.model.add_broken(NodeId::EMPTY)
        };
        self.bodies.entry(unknown).or_default().push(node);
    }

    /// The question to answer, if the query's role calls for an answer.
    fn query(&mut self, query: &Query<Tree, Name>, role: Role) -> Option<Question> {
        let is_reversal = |tree| matches!(self.document.items(tree).last(), Some((Expr::Reverse | Expr::Reversed, _)));
        match *query {
            Query::Bare(tree) => return self.bare_expression(tree, role),
            // A file that asks for its automaton's reversal is about that. Stored files rely on any other `solve`
            // leaving the main language alone.
            Query::Show(View::Solve, Some(tree))
                if is_reversal(tree) && self.names.meaning(spelling::REVERSE).is_none() =>
            {
                return self.bare_expression(tree, role);
            }
            _ => {}
        }
        let is_about_something = matches!(query, Query::Show(_, Some(_)) | Query::Steps { of: Some(_), .. });
        let defines_nothing = self.scope.unknowns.is_empty() && self.scope.accepted.is_none();
        // An imported file that only asks is about what it asks last.
        if role == Role::Earlier && !(is_about_something && defines_nothing) {
            return None;
        }
        let question = match query {
            Query::Bare(_) => return None,
            Query::Show(view, of) => Query::Show(*view, self.subject(*of, role)),
            Query::Run(word) => Query::Run(self.expression(*word, Context::Check)),
            Query::Check(first, links) => Query::Check(
                self.expression(*first, Context::Check),
                links.iter().map(|&(relation, tree)| (relation, self.expression(tree, Context::Check))).collect(),
            ),
            Query::Steps { of, method, order } => {
                for &name in order {
                    let text = self.document.name(name);
                    let unknown = self.names.unknown(&text).map(Referent::Unknown);
                    if let Some(referent) = unknown.or_else(|| self.state(&text).map(Referent::State)) {
                        self.mention(self.span(name.at), referent);
                    }
                }
                let order =
                    order.iter().map(|&name| (self.document.name(name).into_owned(), self.span(name.at))).collect();
                Query::Steps { of: self.subject(*of, role), method: *method, order }
            }
        };
        (role != Role::Earlier).then_some(question)
    }

    fn subject(&mut self, of: Option<Tree>, role: Role) -> Option<Operand> {
        let Some(tree) = of else { return self.scope.topic };
        self.scope.last_asked = Some(self.asked_expression(tree, Context::Question));
        if role == Role::Prompt {
            self.scope.topic = self.scope.last_asked;
        }
        self.scope.last_asked
    }

    fn bare_expression(&mut self, tree: Tree, role: Role) -> Option<Question> {
        if role == Role::Asked {
            self.scope.asked = Some(self.asked_expression(tree, Context::Asked));
            return None;
        }
        if let Some(error) = self.bare_words_error(tree) {
            self.refuse(error);
            return None;
        }
        let expression = self.asked_expression(tree, Context::Question);
        if matches!(role, Role::File | Role::Earlier) && self.claim_answer(expression, role) {
            return None;
        }
        if role == Role::Prompt || role == Role::Topic {
            self.scope.topic = Some(expression);
        } else {
            let is_word = matches!(self.document.items(tree), [(Expr::Run | Expr::Epsilon, _)]);
            self.scope.bare.push(Bare { expression, is_word });
            self.last_bare = Some(expression);
        }
        matches!(role, Role::File | Role::Prompt).then_some(Query::Bare(expression))
    }

    pub(super) fn choose_main(&mut self) {
        let (starts, finals) = (&self.start_unknowns, &self.final_unknowns);
        self.scope.final_mark = finals.first().map(|last| last.span);
        // In a left-linear system, `start` only says where words begin, and `final` picks the answer.
        let by_finals = starts.is_empty() || (!finals.is_empty() && self.conventions.looks_left_linear());
        let marked = if by_finals { finals } else { starts };
        let nodes: Vec<NodeId> = marked.iter().map(|operand| operand.node).collect();
        self.scope.marked = marked.first().map(|first| Operand { node: self.model.union(&nodes), span: first.span });
        self.scope.main = self.last_bare.or(self.scope.accepted).or(self.scope.marked);
        if self.scope.main.is_none() {
            self.scope.main = self.scope.unknowns.first().map(|&first| self.model.unknown(first).itself);
            self.scope.main_by_default = true;
        }
        let Scope { main, last_asked, damage, .. } = &mut self.scope;
        for (choice, harm) in [(main, Damage::Outline), (last_asked, Damage::Symbols)] {
            if let Some(chosen) = choice
                && *damage >= harm
            {
                chosen.node = self.model.add_broken(chosen.node);
            }
        }
    }
}
