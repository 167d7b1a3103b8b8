//! One source, read once, and all that can be asked of it.

use std::sync::Arc;

use super::link::{Linked, Linker};
use super::{
    Check, Definition, Diagnostic, Edit, Error, Highlight, Language, Loader, Mention, Options, Outcome, Query,
    ReadOptions, Source, definition, highlight, mentions, rename,
};
use crate::budget::{Budget, Stop};
use crate::check::{Judgement, Verdict, check_equations, check_steps};
use crate::diagnostic::Location;
use crate::expr::spelling;
use crate::model::{Program, Scope};
use crate::syntax::completion::{self, Completion};

/// A source that has been read, with the files that it imports.
///
/// Reading never fails. What is wrong is in [`Analysis::diagnostics`], and whatever no error bears on still has its
/// answer. An analysis is cheap to clone, never changes, and reads nothing more.
///
/// ```
/// use arden::{Analysis, NoImports, Options, Source};
///
/// let analysis = Analysis::new(Source::new("notes", "X = aX + b\nY = (c + X"), &NoImports);
/// let fix = analysis.diagnostics()[0].fix.as_ref().unwrap();
/// assert_eq!((fix.location.start().line, fix.replacement.as_str()), (2, ")"));
///
/// assert_eq!(analysis.definition("X").unwrap().language()?.solve(&Options::default())?.expression, "a*b");
/// assert_eq!(analysis.definition("Y").unwrap().language().unwrap_err().code(), "unbalanced");
/// # Ok::<(), arden::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis {
    pub(crate) linked: Arc<Linked>,
}

impl Analysis {
    /// Reads `source`, whose imports `loader` finds.
    pub fn new(source: Source, loader: &dyn Loader) -> Analysis {
        Analysis::with_options(source, loader, &ReadOptions::default())
    }

    /// The same, with a say in how it is read.
    pub fn with_options(source: Source, loader: &dyn Loader, options: &ReadOptions) -> Analysis {
        let mut linker = Linker::new(loader, options);
        let parsed = linker.parse(source, None);
        linker.analyse(parsed)
    }

    pub(super) fn of(linked: Linked) -> Analysis {
        Analysis { linked: Arc::new(linked) }
    }

    /// The errors and warnings that reading found, in the order of their places. Wrong steps and false checks take
    /// work to find: see [`Analysis::check_steps`] and [`Analysis::queries`].
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.linked.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics().iter().any(Diagnostic::is_error)
    }

    /// The main language: that of the last bare expression, the automaton, or the system.
    pub fn main(&self) -> Result<Language, Error> {
        Language::main_of(&self.linked)
    }

    /// All that has a name: the imports, the automaton and its states, and then the unknowns.
    pub fn definitions(&self) -> Vec<Definition> {
        definition::all(&self.linked)
    }

    /// The unknown, import or state with this name.
    pub fn definition(&self, name: &str) -> Option<Definition> {
        definition::named(&self.linked, name)
    }

    /// The name or symbol that covers a byte of the source, counted as in [`Location::range`].
    pub fn at(&self, offset: usize) -> Option<Mention> {
        mentions::at(self, offset)
    }

    /// The pieces that the run around a byte was cut into: for `bX0`, `b` and `X0`.
    pub fn run_at(&self, offset: usize) -> Vec<Mention> {
        mentions::run_at(self, offset)
    }

    /// Every place that names what is named at a byte, in order.
    pub fn references(&self, offset: usize) -> Vec<Location> {
        mentions::references(&self.linked, offset)
    }

    /// The edits, in order, that rename the state, unknown or import at a byte. It is an error if any name or symbol
    /// would then be read differently. The source is read again to tell, with `loader` for its imports.
    pub fn rename(&self, offset: usize, name: &str, loader: &dyn Loader) -> Result<Vec<Edit>, Error> {
        rename::rename(self, offset, name, loader)
    }

    /// What each stretch of the source was read as, in order.
    pub fn highlights(&self) -> Vec<Highlight> {
        highlight::all(&self.linked)
    }

    /// The ways to finish a line that reads `before` up to the cursor. It may be newer than the source.
    pub fn completions(&self, before: &str) -> Vec<Completion> {
        completion::complete(before, &self.names())
    }

    /// All that can be named in an expression, as it is typed there, and sorted.
    pub(crate) fn names(&self) -> Vec<String> {
        let (model, scope) = (&self.linked.program.model, self.linked.scope());
        let unknowns = scope.unknowns.iter().chain(&scope.imports).map(|&unknown| model.unknown(unknown).name.clone());
        let states = scope.machine.states.iter().map(|state| spelling::state(&state.name));
        let mut names: Vec<String> = unknowns.chain(states).collect();
        names.sort();
        names.dedup();
        names
    }

    /// The source's queries, in order. None has been answered yet.
    pub fn queries(&self) -> Vec<Query> {
        (0..self.linked.scope().questions.len()).map(|position| Query::new(&self.linked, position)).collect()
    }

    /// Whether every step and every `check` holds.
    pub(super) fn all_holds(&self, options: &Options) -> bool {
        let is_true = |query: &Query| query.answer(options).is_ok_and(|own| own.verdict() == Some(Verdict::Holds));
        self.check_steps(options).is_ok_and(|steps| steps.iter().all(|step| step.verdict == Verdict::Holds))
            && self.queries().iter().filter(|query| query.is_check()).all(is_true)
    }

    /// A verdict on each step of the source's own working, in order.
    pub fn check_steps(&self, options: &Options) -> Result<Vec<Check>, Error> {
        self.judge(check_steps, options)
    }

    /// A verdict on each equation for a state of the automaton beside it: on `q0 = …`, or on `X0 = …` where each state
    /// has such an unknown. A mismatch is an error in the first case, and a warning in the second.
    pub fn check_equations(&self, options: &Options) -> Result<Vec<Check>, Error> {
        self.judge(check_equations, options)
    }

    /// The verdicts on all that the source claims: its equations, its steps, and each link of its `check` statements.
    pub fn check_all(&self, options: &Options) -> Result<Vec<Check>, Error> {
        let mut checks = self.check_equations(options)?;
        checks.extend(self.check_steps(options)?);
        for query in self.queries().iter().filter(|query| query.is_check()) {
            if let Outcome::Checks(links) = query.answer(options)? {
                checks.extend(links);
            }
        }
        Ok(checks)
    }

    fn judge(
        &self,
        check: fn(&Program, &Scope, &Budget) -> Result<Vec<Judgement>, Stop>,
        options: &Options,
    ) -> Result<Vec<Check>, Error> {
        let linked = &self.linked;
        match check(&linked.program, linked.scope(), &options.budget()) {
            Ok(judgements) => Ok(judgements.into_iter().map(|judgement| Check::new(linked, judgement)).collect()),
            Err(stop) => Err(linked.error(stop, options)),
        }
    }
}
