//! The queries that a source holds, and their results.

use std::sync::Arc;

use super::link::Linked;
use super::{Conversion, Derivation, Diagnostic, Error, Language, Options, Solution, WordCount};
use crate::check::{Judgement, Verdict, check_relation};
use crate::derive::Ordered;
use crate::diagnostic::{self, Code, Location};
use crate::eval::run::{Run, written_word};
use crate::expr::Word;
use crate::model::{Operand, Question};
use crate::syntax::ast::{Relation, View};
use crate::write::Format;

/// How many words the `words` statement lists.
const FIRST_WORDS: usize = 20;

/// A statement that asks something, such as `solve X`, `check A = B` or a bare expression.
#[derive(Clone, Debug)]
pub struct Query {
    /// The whole statement.
    pub location: Location,
    linked: Arc<Linked>,
    position: usize,
}

/// The result of a [`Query`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// For `solve`, or a bare expression.
    Solution(Solution),
    /// For `steps`.
    Derivation(Box<Derivation>),
    /// For `check`: each of its links.
    Checks(Vec<Check>),
    /// For `run`.
    Run(Run),
    /// For `words`.
    Words {
        /// The first twenty, or all if there are fewer.
        first: Vec<Word>,
        /// How many there are in all.
        count: WordCount,
    },
    /// For `equations`, `table`, `minimize` and `determinize`.
    Conversion(Conversion),
}

/// The verdict on a step of a person's own working, or on a link of a `check`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// The step's right side, or the link with both of its sides.
    pub location: Location,
    /// Whether it is right.
    pub verdict: Verdict,
    /// The first word that shows the verdict, where a word can.
    pub witness: Option<Word>,
    /// The error to show, if it fails, is undecided, or met a limit.
    pub diagnostic: Option<Diagnostic>,
}

impl Check {
    pub(super) fn new(linked: &Linked, Judgement { span, verdict, witness, diagnostic }: Judgement) -> Check {
        let numbering = linked.scope().machine.numbering().filter(|_| linked.scope().has_cells);
        let diagnostic = diagnostic.map(|own| match (own.help.clone(), numbering) {
            (Some(help), Some(numbering)) => own.help(format!("{help}; {numbering}")),
            (None, Some(numbering)) => own.help(numbering),
            (_, None) => own,
        });
        Check {
            location: linked.sources.locate(span),
            verdict,
            witness,
            diagnostic: diagnostic.map(|own| linked.locate(own)),
        }
    }
}

impl Query {
    pub(super) fn new(linked: &Arc<Linked>, position: usize) -> Query {
        let (_, span) = linked.scope().questions[position];
        Query { location: linked.sources.locate(span), linked: linked.clone(), position }
    }

    fn question(&self) -> &Question {
        &self.linked.scope().questions[self.position].0
    }

    /// Whether it is a `check` statement.
    pub fn is_check(&self) -> bool {
        matches!(self.question(), Question::Check(..))
    }

    /// Whether it is an expression with no keyword before it.
    pub fn is_expression(&self) -> bool {
        matches!(self.question(), Question::Bare(_))
    }

    /// The language that it is about: its own expression, or else the main language. For a `check`, its first side.
    pub fn language(&self) -> Result<Language, Error> {
        let own = match *self.question() {
            Question::Bare(of) | Question::Check(of, _) => Some(of),
            Question::Show(_, of) | Question::Steps { of, .. } => of,
            Question::Run(_) => self.linked.scope().topic.or(self.linked.scope().accepted),
        };
        match own {
            Some(of) => Language::new(&self.linked, of, Vec::new()),
            // What goes wrong with the main language is then reported on the query.
            None => Ok(Language::main_of(&self.linked)?.asked_at(self.linked.scope().questions[self.position].1)),
        }
    }

    /// Works out its result.
    pub fn answer(&self, options: &Options) -> Result<Outcome, Error> {
        Ok(match self.question() {
            Question::Check(first, links) => Outcome::Checks(self.check(*first, links, options)?),
            Question::Bare(_) | Question::Show(View::Solve, _) => Outcome::Solution(self.language()?.solve(options)?),
            Question::Show(View::Words, _) => {
                let words = self.language()?.words(options)?;
                Outcome::Words {
                    first: words.iter().take(FIRST_WORDS).collect::<Result<_, _>>()?,
                    count: words.count()?,
                }
            }
            Question::Show(View::Equations, _) => {
                Outcome::Conversion(self.language()?.convert(Format::Equations, options)?)
            }
            Question::Show(View::Table, _) => Outcome::Conversion(self.language()?.convert(Format::Table, options)?),
            Question::Show(View::Minimize, _) => {
                Outcome::Conversion(self.language()?.minimize(options)?.convert(Format::Dfa, options)?)
            }
            Question::Show(View::Determinize, _) => {
                Outcome::Conversion(self.language()?.determinize(options)?.convert(Format::Dfa, options)?)
            }
            Question::Steps { method, order, .. } => {
                let order: Vec<Ordered> =
                    order.iter().map(|(name, span)| Ordered { name: name.clone(), span: Some(*span) }).collect();
                Outcome::Derivation(Box::new(self.language()?.derive_in_order(*method, &order, options)?))
            }
            Question::Run(word) => Outcome::Run(self.language()?.run(self.word(*word, options)?, options)?),
        })
    }

    fn word(&self, word: Operand, options: &Options) -> Result<Word, Error> {
        self.linked.allow(word)?;
        written_word(&self.linked.program, word.node).ok_or_else(|| {
            let error = diagnostic::Diagnostic::error(Code::BadStatement, "`run` needs one word");
            self.linked.error(error.at(word.span, "").help("write `run \"abba\"`"), options)
        })
    }

    /// A link that cannot be checked does not stop the others, unless the work was cancelled.
    fn check(&self, first: Operand, links: &[(Relation, Operand)], options: &Options) -> Result<Vec<Check>, Error> {
        let (linked, budget) = (&*self.linked, options.budget());
        let (mut checks, mut left) = (Vec::new(), first);
        for &(relation, right) in links {
            let budget = &mut budget.allowance(budget.left());
            checks.push(match check_relation(&linked.program, [left, right], relation, &linked.sources, budget) {
                Ok(judgement) => Check::new(linked, judgement),
                Err(failure) => {
                    budget.check_cancelled().map_err(|stop| linked.error(stop, options))?;
                    let unchecked =
                        Judgement::new(left.span.range.to(right.span.range).of(left.span.file), Verdict::Unchecked);
                    Check {
                        diagnostic: linked.error(failure, options).diagnostics.pop(),
                        ..Check::new(linked, unchecked)
                    }
                }
            });
            left = right;
        }
        Ok(checks)
    }
}
