//! One submission, from its bytes to its mark and its feedback.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Analysis, Diagnostic, Error, NoImports, Options, Question, ReadOptions, Source};
use crate::automaton::Nfa;
use crate::budget::{Budget, Stop};
use crate::check::Verdict;
use crate::diagnostic::{Code, Failure, quote};
use crate::eval::drawing::Drawing;
use crate::eval::{run, to_nfa};
use crate::expr::Word;
use crate::grade::answer::{self, Answer, Shape};
use crate::grade::machine::has_marked_start;
use crate::grade::reference::{Beside, Mismatch};
use crate::grade::{AnswerKind, Mark, causes, form};
use crate::model::{Capitals, Program, Scope, parameters};
use crate::write::figure::Figure;

/// The most bytes in a submission.
pub const LARGEST_SUBMISSION: usize = 1 << 20;
/// A submission gets one part in so many of each limit.
const SHARE_OF_LIMITS: u64 = 10;
/// Every step of some working has a budget of its own. So all of them together may report their progress only once for
/// so many steps of the submission's budget.
const STEPS_PER_REPORT_ALLOWED: u64 = 12_500;
/// With no start marked, so many states are tried as the start.
const MOST_STARTS_TRIED: usize = 64;
/// Of each kind: errors, warnings, wrong steps.
const MOST_NOTES: usize = 5;
/// The most characters in the run of a wrong word.
const LONGEST_RUN: usize = 600;
const MOST_DRAWN_STATES: usize = 40;
const MOST_DRAWN_TRANSITIONS: usize = 400;
pub const PAST_LIMITS: &str = "it is too large to grade: it needs more work than a submission is allowed";

/// The result for one submission.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grade {
    /// The verdict.
    pub mark: Mark,
    /// Its points, with two decimals at most.
    pub score: f64,
    /// The form of its answer, if that could be read.
    pub kind: Option<AnswerKind>,
    /// How many states it has, if it is an automaton.
    pub states: Option<usize>,
    /// The first three words that it should accept, and does not.
    pub lacks: Vec<Word>,
    /// The first three words that it accepts, and should not.
    pub extra: Vec<Word>,
    /// Feedback for its author, a sentence each. None gives the model answer away.
    pub notes: Vec<String>,
    figure: Option<Figure>,
}

impl Grade {
    /// A grade with no score, for one reason.
    pub(crate) fn without_answer(mark: Mark, notes: Vec<String>) -> Grade {
        Grade { mark, score: 0.0, kind: None, states: None, lacks: Vec::new(), extra: Vec::new(), notes, figure: None }
    }

    /// The submitted automaton as an SVG image, if there is one and it has at most 40 states.
    pub fn picture(&self) -> Option<String> {
        self.figure.as_ref().map(crate::write::svg)
    }
}

pub fn grade(question: &Question, submission: Source, reading: &ReadOptions) -> Grade {
    let unreadable = |notes| Grade::without_answer(Mark::Unreadable, notes);
    if submission.bytes.len() > LARGEST_SUBMISSION {
        return unreadable(vec![format!("it is larger than {} MiB", LARGEST_SUBMISSION >> 20)]);
    }
    let (options, mut budget) = allowance(&question.options);
    let analysis = read(submission, reading, &options);
    match grade_analysis(question, &analysis, &options, &mut budget) {
        Ok(grade) => grade,
        Err(error) => {
            let mut notes: Vec<String> = error.diagnostics().iter().take(MOST_NOTES).map(note).collect();
            notes.dedup();
            unreadable(notes)
        }
    }
}

pub fn read(submission: Source, reading: &ReadOptions, options: &Options) -> Analysis {
    let reading =
        ReadOptions { work: options.clone(), main: None, skips_places: false, picks_last: true, ..reading.clone() };
    Analysis::with_options(submission, &NoImports, &reading)
}

/// The limits for a submission's working, and the budget for its answer. Both count steps, so marks repeat.
pub fn allowance(whole: &Options) -> (Options, Budget) {
    let options = Options::default().with_max_states(whole.max_states / SHARE_OF_LIMITS as usize);
    let steps = whole.budget().left() / SHARE_OF_LIMITS;
    let budget = options.budget().allowance(steps);
    let reports = AtomicU64::new(0);
    let watcher = move |_| match reports.fetch_add(1, Relaxed) < steps / STEPS_PER_REPORT_ALLOWED {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    };
    (options.with_progress(watcher), budget)
}

/// A diagnostic as feedback. Help that names a flag is for the teacher, and is left out.
fn note(diagnostic: &Diagnostic) -> String {
    if diagnostic.code.is_stop() {
        return PAST_LIMITS.to_owned();
    }
    let mut text = diagnostic.message.clone();
    if let Some(location) = diagnostic.location().filter(|_| diagnostic.code != Code::SkippedText) {
        text = format!("line {}: {text}", location.start().line);
    }
    match diagnostic.help.as_ref().filter(|_| diagnostic.is_error() && diagnostic.flag.is_none()) {
        Some(help) => format!("{text} ({help})"),
        None => text,
    }
}

fn grade_analysis(
    question: &Question,
    analysis: &Analysis,
    options: &Options,
    budget: &mut Budget,
) -> Result<Grade, Error> {
    let linked = &analysis.linked;
    if let Some(error) = linked.refusal() {
        return Err(error);
    }
    let wanted = question.requirements().first().map(|&first| Shape::required_by(first));
    let Some(answer) = answer::find(&linked.program, linked.scope(), wanted) else {
        return Err(analysis.main().err().unwrap_or_default());
    };
    let slips = slips(analysis, options)?;
    let [_, program] = Program::side_by_side([&question.language.linked.program, &linked.program], Capitals::AsSymbols);
    let submission = Submission { question, program: &program, scope: linked.scope(), answer };
    let mut grade = submission.judge(budget).map_err(|failure| linked.error(failure, options))?;
    if !slips.is_empty() {
        (grade.mark, grade.score) = (Mark::Wrong, 0.0);
        grade.notes.splice(0..0, slips.iter().take(MOST_NOTES).map(note));
    }
    if answer.is_chosen {
        let line = linked.sources.locate(answer.operand.span).start().line;
        grade.notes.push(format!("what is graded is {}, on line {line}", answer.shape.phrase()));
    }
    let main = analysis.main().ok().filter(|_| !answer.is_chosen);
    let doubts = main.as_ref().map_or(&[][..], |main| main.diagnostics());
    // The grade says these in its own way.
    let is_said = |code| matches!(code, Code::NoStartState | Code::NoFinalState | Code::AssumedAlphabet);
    let warnings = doubts.iter().chain(analysis.diagnostics()).filter(|warning| !is_said(warning.code));
    grade.notes.extend(warnings.take(MOST_NOTES).map(note));
    Ok(grade)
}

/// The wrong steps, equations and checks of a submission's working. One that is past the limits is an error.
fn slips(analysis: &Analysis, options: &Options) -> Result<Vec<Diagnostic>, Error> {
    let mut slips = Vec::new();
    for check in analysis.check_all(options)? {
        match (check.verdict, check.diagnostic) {
            (Verdict::Fails, Some(slip)) if slip.is_error() => slips.push(slip),
            (Verdict::Unchecked, Some(error)) => return Err(Error { diagnostics: vec![error] }),
            _ => {}
        }
    }
    Ok(slips)
}

/// An answer, over an alphabet that has the question's symbols too.
struct Submission<'a> {
    question: &'a Question,
    program: &'a Program,
    scope: &'a Scope,
    answer: Answer,
}

impl Submission<'_> {
    fn judge(&self, budget: &mut Budget) -> Result<Grade, Failure> {
        let Submission { question, program, scope, answer } = *self;
        parameters::refuse_in_set_operations(program, answer.operand)?;
        let reference = question.reference.beside(program.alphabet(), budget)?;
        let form = form::judge(program, scope, answer, question.requirements(), &reference.symbols, budget)?;
        let has_form = form.faults.is_empty();
        let mut grade = Grade { kind: Some(form.kind), ..Grade::without_answer(Mark::Wrong, form.faults) };
        let drawing = self.drawing(budget)?;
        if answer.shape == Shape::Automaton {
            grade.states = Some(scope.machine.states.len());
            grade.figure = drawing.as_ref().and_then(|drawing| self.figure(drawing));
        }
        let nfa = to_nfa::automaton(program, answer.operand.node, budget)?;
        let mismatch = reference.mismatch(&nfa, program.alphabet(), budget)?;
        let Some(mismatch) = mismatch else {
            (grade.mark, grade.score) =
                if has_form { (Mark::Right, question.points()) } else { (Mark::WrongForm, 0.0) };
            return Ok(grade);
        };
        if answer.shape == Shape::Automaton && !has_marked_start(scope) {
            if self.has_right_start(&reference, budget)? {
                return Ok(Grade { mark: Mark::WrongForm, ..grade });
            }
            let start = &scope.machine.states[scope.machine.starts()[0]].name;
            grade.notes.push(format!("the words are those from {}", quote(start)));
        }
        if let Some(scale) = question.scale.as_ref().filter(|_| has_form) {
            let share = |budget: &mut Budget| {
                let wrong = mismatch.automata.as_ref().ok_or(Stop::OutOfSteps)?;
                scale.share(question.hundredths(), wrong, program.alphabet(), budget)
            };
            match budget.attempt(budget.left() / 4 * 3, share)? {
                Some(hundredths) => grade.score = hundredths as f64 / 100.0,
                None => grade.notes.push("it is too large for its partial credit to be counted".to_owned()),
            }
        }
        grade.notes.extend(self.cause(&reference, &nfa, &mismatch, budget)?);
        grade.notes.extend(drawing.and_then(|drawing| self.first_run(&drawing, &mismatch, budget)));
        Ok(Grade { lacks: mismatch.lacks, extra: mismatch.extra, ..grade })
    }

    fn drawing(&self, budget: &mut Budget) -> Result<Option<Drawing>, Stop> {
        if self.answer.shape != Shape::Automaton {
            return Ok(None);
        }
        budget.attempt(budget.left() / 4, |budget| Drawing::given(self.program, self.answer.operand.node, budget))
    }

    fn figure(&self, drawing: &Drawing) -> Option<Figure> {
        const LONGEST_LABEL: u64 = 200;
        let Drawing { diagram, terms, .. } = drawing;
        let is_legible = diagram.names.len() <= MOST_DRAWN_STATES
            && diagram.transitions.len() <= MOST_DRAWN_TRANSITIONS
            && diagram.transitions.iter().all(|&(_, label, _)| terms.length(label) <= LONGEST_LABEL);
        let mut figure = is_legible.then(|| Figure::drawn(diagram, terms, self.program.alphabet()))?;
        let is_marked = has_marked_start(self.scope);
        for state in &mut figure.states {
            state.is_start &= is_marked;
        }
        Some(figure)
    }

    /// Whether the language is right from some state, so that only the mark is missing.
    fn has_right_start(&self, reference: &Beside, budget: &mut Budget) -> Result<bool, Stop> {
        for &state in self.scope.state_languages.iter().take(MOST_STARTS_TRIED) {
            if reference.dfa.witness(&to_nfa::automaton(self.program, state, budget)?, budget)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn cause(
        &self,
        reference: &Beside,
        nfa: &Nfa,
        mismatch: &Mismatch,
        budget: &mut Budget,
    ) -> Result<Option<String>, Stop> {
        if self.answer.shape == Shape::Automaton && self.scope.machine.finals().next().is_none() {
            return Ok(Some("it has no final state, so it accepts nothing".to_owned()));
        }
        let cause = |budget: &mut Budget| causes::likely(reference, nfa, mismatch, self.program.alphabet(), budget);
        Ok(budget.attempt(budget.left() / 2, cause)?.flatten())
    }

    /// The way of the first wrong word through the automaton, unless that is too long to read.
    fn first_run(&self, drawing: &Drawing, mismatch: &Mismatch, budget: &mut Budget) -> Option<String> {
        let firsts = mismatch.lacks.first().into_iter().chain(mismatch.extra.first());
        let word = firsts.min_by_key(|word| (word.len(), *word))?;
        let run = run::run(drawing, self.program.alphabet(), word, budget).ok()?;
        let sentence = format!("the run on {word} is {run}");
        (sentence.chars().count() <= LONGEST_RUN).then_some(sentence)
    }
}
