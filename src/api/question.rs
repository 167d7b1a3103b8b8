//! A question that answers are graded against.

use std::sync::Arc;

use super::link::Linked;
use super::{Analysis, Diagnostic, Error, Grade, Language, Options, ReadOptions, Source, grading};
use crate::diagnostic::{self, Code, Range, Span};
use crate::grade::answer::Shape;
use crate::grade::credit::Scale;
use crate::grade::reference::Reference;
use crate::model::parameters;
use crate::syntax::marking::{self, Marking, Requirement};

/// A language with its points and requirements, prepared once for any number of submissions, on any threads.
///
/// ```
/// use arden::{Analysis, Mark, NoImports, Options, Question, ReadOptions, Source};
///
/// let sheet = Analysis::new(Source::new("q1", "(0+1)*01\nrequire dfa\npoints 5"), &NoImports);
/// let question = Question::new(&sheet, &Options::default())?;
/// let nfa = Source::new("answer", "start p; p -0,1-> p -0-> q -1-> r; final r");
/// let grade = question.grade(nfa, &ReadOptions::default());
/// assert_eq!((grade.mark, grade.score), (Mark::WrongForm, 0.0));
/// assert_eq!(grade.notes, ["it is no DFA: state `p` has two moves on `0`, to `p` and to `q`"]);
/// # Ok::<(), arden::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Question {
    pub(super) language: Language,
    pub(super) options: Options,
    pub(super) reference: Arc<Reference>,
    /// With partial credit.
    pub(super) scale: Option<Arc<Scale>>,
    /// In hundredths, if they were stated.
    points: Option<u64>,
    requirements: Vec<Requirement>,
}

fn refusal(message: String, help: &str) -> diagnostic::Diagnostic {
    diagnostic::Diagnostic::error(Code::BadQuestion, message).help(help)
}

impl Question {
    /// The main language of `analysis`, with what its `points` and `require` statements say. Each submission gets a
    /// tenth of the limits in `options`.
    pub fn new(analysis: &Analysis, options: &Options) -> Result<Question, Error> {
        let linked = &analysis.linked;
        if let Some(error) = linked.refusal() {
            return Err(error);
        }
        if let Some(span) = unread_marking(linked) {
            let help = format!("write `points 5` or `require dfa, states <= 4`: {}", marking::REQUIRE_HELP);
            let error = refusal("this line is taken for prose, so it would not count".to_owned(), &help);
            return Err(linked.error(error.at(span, ""), options));
        }
        let language = analysis.main()?;
        let reference = language.ask(options, |program, budget| {
            parameters::refuse_in_set_operations(program, language.operand)?;
            Ok(Arc::new(Reference::new(program, language.operand.node, budget)?))
        })?;
        let mut question = Question {
            language,
            options: options.clone(),
            reference,
            scale: None,
            points: None,
            requirements: Vec::new(),
        };
        for (marking, span) in &linked.scope().markings {
            let fault = match marking {
                Marking::Points(_) if question.points.is_some() => {
                    Some(refusal("the points are given twice".to_owned(), "a file is one question"))
                }
                Marking::Points(points) => {
                    question = question.with_points(*points);
                    None
                }
                Marking::Require(requirements) => question.require(requirements),
            };
            if let Some(error) = fault {
                return Err(linked.error(error.at(*span, ""), options));
            }
        }
        Ok(question)
    }

    /// What a right answer scores: 1, unless the question or [`Question::with_points`] says otherwise.
    pub fn points(&self) -> f64 {
        self.hundredths() as f64 / 100.0
    }

    pub(super) fn hundredths(&self) -> u64 {
        self.points.unwrap_or(100)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn states_points(&self) -> bool {
        self.points.is_some()
    }

    /// What it asks of an answer's form.
    pub fn requirements(&self) -> &[Requirement] {
        &self.requirements
    }

    /// Sets the points, to two decimals, and from 0 to a million.
    pub fn with_points(self, points: f64) -> Question {
        Question { points: Some((points.clamp(0.0, marking::MOST_POINTS) * 100.0).round() as u64), ..self }
    }

    /// Adds requirements. It is an error if no answer could meet them all.
    pub fn with_requirements(mut self, requirements: &[Requirement]) -> Result<Question, Error> {
        match self.require(requirements) {
            Some(error) => Err(self.language.linked.error(error.at(self.language.operand.span, ""), &self.options)),
            None => Ok(self),
        }
    }

    /// Lets a wrong language in the right form score by how few of its words are wrong.
    pub fn with_partial_credit(self) -> Result<Question, Error> {
        let scale = self.language.ask(&self.options, |_, budget| Ok(Scale::new(&self.reference, budget)?))?;
        Ok(Question { scale: Some(Arc::new(scale)), ..self })
    }

    /// A doubt that the main language is the one that was meant, if there is one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.language.diagnostics()
    }

    /// Grades a source that is not trusted: it imports nothing, and its size and its work are bounded. Reading
    /// it is not, beyond the limits on any input, so a server should cap the memory of the process that does this.
    pub fn grade(&self, submission: Source, reading: &ReadOptions) -> Grade {
        grading::grade(self, submission, reading)
    }

    /// Adds requirements, and says why no answer could meet them, if none could.
    fn require(&mut self, more: &[Requirement]) -> Option<diagnostic::Diagnostic> {
        for &requirement in more {
            if !self.requirements.contains(&requirement) {
                self.requirements.push(requirement);
            }
        }
        let (all, reference) = (&self.requirements, &self.reference);
        let first = *all.first()?;
        if let Some(other) = all.iter().find(|&&other| Shape::required_by(other) != Shape::required_by(first)) {
            let [one, another] = [first, *other].map(|own| Shape::required_by(own).phrase());
            let message = format!("`{first}` asks for {one}, and `{other}` for {another}");
            return Some(refusal(message, "make a question for each"));
        }
        let fewest = if all.contains(&Requirement::Complete) {
            reference.total_state_count()
        } else if all.contains(&Requirement::Dfa) || all.contains(&Requirement::Minimal) {
            reference.dfa.state_count()
        } else {
            1
        };
        let bound = all.iter().find(|own| matches!(own, Requirement::MostStates(most) if *most < fewest))?;
        let message = format!("no answer can have `{bound}`: the smallest has {fewest}");
        Some(refusal(message, "raise the bound, or check the question's language"))
    }
}

/// A line that opens like a `points` or `require` statement, and was skipped as prose.
fn unread_marking(linked: &Linked) -> Option<Span> {
    linked.diagnostics.iter().find(|warning| warning.code == Code::SkippedText)?;
    let mut start = 0;
    for line in linked.sources.text(linked.file).split_inclusive('\n') {
        let at = Range::new(start..start + line.trim_end().len());
        start += line.len();
        let keywords = ["points", "point", "require", "requires", "required", "requirement", "requirements"];
        let Some(rest) = keywords.iter().find_map(|keyword| marking::after_keyword(line.trim_start(), keyword)) else {
            continue;
        };
        let is_on_line = |span: Span| at.bytes().contains(&(linked.sources.original(span).range.start as usize));
        if !rest.starts_with(['=', '-', '→']) && !linked.scope().markings.iter().any(|&(_, span)| is_on_line(span)) {
            return Some(at.of(linked.sources.written(linked.file)));
        }
    }
    None
}
