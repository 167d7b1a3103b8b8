//! A short expression for a language, verified before it is given out.

use super::to_gnfa::{Given, Lowering};
use super::to_nfa;
use crate::automaton::{Nfa, Verification};
use crate::budget::{Budget, Stop};
use crate::diagnostic::{Code, Diagnostic, Failure};
use crate::expr::{Alphabet, Measure, Term, Terms};
use crate::model::{NodeId, Operand, Program, parameters};
use crate::pattern::{Census, Pattern};
use crate::shorten::{Effort, Found, Objective, Report, Task, shorten};
use crate::syntax::ast::Query;

/// The steps for building the input's automaton: a base, and so many for each part of the model.
const AUTOMATON_STEPS: u64 = 8_000_000;
const AUTOMATON_STEPS_PER_PART: u64 = 64;
/// How many of the user's own expressions are tried as answers, and the steps for each.
const MOST_HINTS: usize = 8;
const HINT_STEPS: u64 = 1_000_000;

/// What kind of answer is wanted.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub effort: Effort,
    /// That of the syntax that it will be printed in.
    pub measure: &'a Measure,
    pub objective: Objective,
    /// Whether repeated parts will be printed once, so that the expression's own length is no limit.
    pub shared: bool,
}

pub struct Answer {
    pub terms: Terms,
    pub term: Term,
    /// For a regex engine: the tree that will be printed, and so the one that was verified.
    pub pattern: Option<Pattern>,
    pub census: Option<Census>,
    pub verified: bool,
    pub proved_shortest: bool,
    pub report: Report,
}

pub fn answer(program: &Program, of: Operand, request: Request, budget: &mut Budget) -> Result<Answer, Failure> {
    parameters::refuse_in_set_operations(program, of)?;
    let mut terms = Terms::new(request.measure.clone());
    let mut solving = if request.shared { budget.for_shared_parts() } else { budget.clone() };
    let (found, automaton) = match search(program, of.node, request, &mut terms, &mut solving, budget) {
        Ok(outcome) => outcome,
        Err(Stop::OutOfSteps) if request.shared => {
            let limit = budget.limits.max_length;
            let message =
                format!("even with its parts shared, the result needs more work than {limit} characters allow");
            return Err(Diagnostic::error(Code::TooLong, message)
                .flag_help("--max-length", "raise the limit with `--max-length N`")
                .into());
        }
        Err(stop) => return Err(stop.into()),
    };
    solving.allow_length(terms.length(found.term))?;
    let Found { term, census, proved_shortest, report } = found;
    let pattern = request.measure.dialect().map(|dialect| Pattern::of(&terms, term, dialect));
    let verified = match (automaton, &pattern) {
        (Some(input), Some(pattern)) => {
            let mut plain = Terms::new(Measure::textbook(program.alphabet()));
            let meaning = pattern.meaning(&mut plain);
            verify(program.alphabet(), &plain, meaning, &input, budget)?
        }
        (Some(input), None) => verify(program.alphabet(), &terms, term, &input, budget)?,
        (None, _) => false,
    };
    Ok(Answer { terms, term, pattern, census, verified, proved_shortest, report })
}

/// The shortest term found, and the language's automaton unless that was too large to build.
fn search(
    program: &Program,
    root: NodeId,
    request: Request,
    terms: &mut Terms,
    solving: &mut Budget,
    budget: &mut Budget,
) -> Result<(Found, Option<Nfa>), Stop> {
    let Given { inner, edges, asked, .. } = Lowering::new(program, terms).given(root, solving)?;
    let steps = AUTOMATON_STEPS + AUTOMATON_STEPS_PER_PART * program.model.size() as u64;
    let automaton = budget.attempt(steps, |budget| to_nfa::automaton(program, root, budget))?;
    let hints = match &automaton {
        Some(automaton) => hints(program, root, automaton, terms, budget)?,
        None => Vec::new(),
    };
    let task = Task { asked, inner, edges, automaton: automaton.as_ref(), hints, objective: request.objective };
    Ok((shorten(terms, task, request.effort, solving)?, automaton))
}

/// `false` if the check would outgrow its budget. A mismatch is a fault of ours, and never an answer.
pub fn verify(alphabet: &Alphabet, terms: &Terms, term: Term, input: &Nfa, budget: &Budget) -> Result<bool, Failure> {
    match input.verify(terms, term, budget)? {
        Verification::Unknown => Ok(false),
        Verification::Equal => Ok(true),
        Verification::Differs(difference) => {
            let word = alphabet.word(&difference.word).clipped();
            Err(Diagnostic::internal(&format!("the answer found and the input differ on {word}")).into())
        }
    }
}

/// The expressions that the user wrote beside this language, in a check or a claim, and that do equal it.
fn hints(
    program: &Program,
    root: NodeId,
    automaton: &Nfa,
    terms: &mut Terms,
    budget: &mut Budget,
) -> Result<Vec<Term>, Stop> {
    let mut sides = Vec::new();
    for scope in &program.model.scopes {
        sides.extend(scope.claims.iter().flat_map(|claim| &claim.sides).map(|side| side.node));
        for (question, _) in &scope.questions {
            if let Query::Check(first, links) = question {
                sides.push(first.node);
                sides.extend(links.iter().map(|(_, side)| side.node));
            }
        }
    }
    sides.retain(|&side| side != root && !program.structure.is_open[side.index()]);
    let mut hints = Vec::new();
    for side in sides.into_iter().rev().take(MOST_HINTS) {
        let if_equal =
            |budget: &mut Budget| match automaton.witness(&to_nfa::automaton(program, side, budget)?, budget)? {
                None => Lowering::new(program, terms).term(side, budget).map(Some),
                Some(_) => Ok(None),
            };
        hints.extend(budget.attempt(HINT_STEPS, if_equal)?.flatten());
    }
    Ok(hints)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::{Diagnostics, Sources};
    use crate::model::{Model, Part, Role};
    use crate::shorten::Standing;

    #[test]
    fn a_wrong_answer_is_an_internal_error() {
        let (mut sources, mut diagnostics, mut model) = (Sources::default(), Diagnostics::default(), Model::default());
        let file = sources.add("test", "X = aX + b".to_owned());
        let document = crate::syntax::parse(&mut sources, file, &mut diagnostics);
        let scope =
            model.resolve(&[Part { document: &document, role: Role::File, imports: Vec::new() }], &mut diagnostics);
        let main = model.scope(scope).main.unwrap();
        let (program, budget) = (Program::new(model, &mut diagnostics), &mut Budget::default());
        let input = to_nfa::automaton(&program, main.node, budget).unwrap();
        let (measure, objective) = (&Measure::textbook(program.alphabet()), Objective::shortest(Standing::Alone));
        let request = Request { effort: Effort::Normal, measure, objective, shared: false };
        let Answer { mut terms, term, .. } = answer(&program, main, request, budget).unwrap();
        assert!(verify(program.alphabet(), &terms, term, &input, budget).unwrap());
        let wrong = terms.star(term);
        let Err(Failure::Error(error)) = verify(program.alphabet(), &terms, wrong, &input, budget) else {
            panic!("(a*b)* passed for a*b")
        };
        assert_eq!((error.code, error.message.contains("differ on ε")), (Code::Internal, true));
    }
}
