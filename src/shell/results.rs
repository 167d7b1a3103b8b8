//! Asks an analysis for results and prints them, for the command line and the REPL alike.

use super::console::Console;
use super::sentences::{self, Tally};
use crate::diagnostic::{self, MOST_SHOWN};
use crate::expr::spelling;
use crate::{
    Analysis, Check, Conversion, Definition, DefinitionKind, Derivation, Diagnostic, Effort, Format, Language, Options,
    Outcome, Query, Severity, Solution, StepsFormat, Verdict,
};

/// Where every unknown is solved, a system with more than this many is solved at fast effort.
pub const MOST_SEARCHED: usize = 50;

pub struct Results<'a> {
    pub console: &'a mut Console,
    pub options: &'a Options,
    /// Whether results are only looked at, and not saved.
    pub is_prompt: bool,
}

/// The errors among some verdicts, with this severity. Past the most that are shown, the rest are only counted.
pub fn failures(checks: &[Check], severity: Severity) -> Vec<Diagnostic> {
    let all = checks.iter().filter_map(|check| check.diagnostic.as_ref());
    let mut shown: Vec<Diagnostic> =
        all.clone().take(MOST_SHOWN).map(|error| Diagnostic { severity, ..error.clone() }).collect();
    if let Some(more @ 1..) = all.count().checked_sub(MOST_SHOWN) {
        shown.push(Diagnostic::located(diagnostic::Diagnostic::errors_not_shown(more), &Default::default()));
    }
    shown
}

impl Results<'_> {
    pub fn say(&mut self, line: &str) {
        self.console.print(&format!("{line}\n"));
    }

    /// Checks the person's own steps. Where they are not what was asked about, a wrong one is only a warning.
    pub fn check_steps(&mut self, analysis: &Analysis, severity: Severity) -> Tally {
        let Some(steps) = self.console.settle(analysis.check_steps(self.options)) else {
            return Tally { count: 1, failed: 1 };
        };
        self.console.report_all(&failures(&steps, severity));
        Tally::of(&steps)
    }

    /// Compares equations with the automaton beside them. A mismatch is at most as grave as `severity`.
    pub fn check_equations(&mut self, analysis: &Analysis, severity: Severity) -> Tally {
        let equations = self.console.settle(analysis.check_equations(self.options)).unwrap_or_default();
        let is_error = equations.iter().filter_map(|check| check.diagnostic.as_ref()).any(Diagnostic::is_error);
        self.console.report_all(&failures(&equations, if is_error { severity } else { Severity::Warning }));
        Tally::of(&equations)
    }

    pub fn main(&mut self, analysis: &Analysis) -> Option<Language> {
        let main = self.console.settle(analysis.main())?;
        self.console.report_all(main.diagnostics());
        Some(main)
    }

    pub fn answer_all(&mut self, analysis: &Analysis) {
        for query in analysis.queries() {
            if !self.console.is_over() {
                self.answer(&query);
            }
        }
    }

    /// Tells whether it had a result, and for a `check` whether that holds.
    pub fn answer(&mut self, query: &Query) -> bool {
        if let Ok(language) = query.language() {
            for doubt in language.diagnostics() {
                if self.console.doubts.insert(doubt.message.clone()) {
                    self.console.report(doubt);
                }
            }
        }
        let Some(outcome) = self.console.settle(query.answer(self.options)) else { return false };
        match outcome {
            Outcome::Solution(solution) => {
                self.warn_about(&solution);
                self.say(&solution.expression);
            }
            Outcome::Derivation(derivation) => self.print_derivation(&derivation, StepsFormat::Text),
            Outcome::Checks(links) if links.iter().any(|link| link.verdict != Verdict::Holds) => {
                self.console.report_all(&failures(&links, Severity::Error));
                return false;
            }
            Outcome::Checks(_) | Outcome::Run(_) | Outcome::Words { .. } => self.say(&outcome.to_string()),
            Outcome::Conversion(conversion) => {
                let is_shown_table = conversion.format == Format::Table && self.is_prompt;
                let text = self.text_of(conversion);
                self.console.print(&if is_shown_table { sentences::without_escapes(&text) } else { text });
            }
        }
        true
    }

    pub fn warn_about(&mut self, solution: &Solution) {
        self.console.report_all(&solution.warnings);
        if !solution.verified {
            self.console.complain(sentences::unverified("answer"));
        }
    }

    pub fn print_derivation(&mut self, derivation: &Derivation, format: StepsFormat) {
        if !derivation.verified {
            self.console.complain(sentences::unverified("derivation"));
        }
        self.console.print(&derivation.render(format));
    }

    /// The text, with a warning if it should have been verified and was not.
    pub fn text_of(&mut self, conversion: Conversion) -> String {
        if !conversion.verified && conversion.format.reads_back() {
            self.console.complain(sentences::unverified("conversion"));
        }
        conversion.text
    }

    /// Prints `name = …` for each of `wanted`, which are among `all` the definitions. Tells whether it got to the end.
    pub fn solve_each<'d>(&mut self, wanted: impl IntoIterator<Item = &'d Definition>, all: &[Definition]) -> bool {
        let mut options = self.options.clone();
        if all.iter().filter(|definition| definition.kind == DefinitionKind::Unknown).count() > MOST_SEARCHED {
            options.effort = Effort::Fast;
        }
        let mut length = 0;
        for definition in wanted {
            // The limit on length is for all the answers together.
            if length > options.max_length {
                let stop = crate::budget::Stop::TooLong { reached: length };
                self.console.complain(diagnostic::Diagnostic::stopped(stop, options.limits()));
                return false;
            }
            let solution = definition.language().and_then(|language| language.solve(&options));
            let Some(solution) = self.console.settle(solution) else { return false };
            self.warn_about(&solution);
            self.say(&format!("{} = {}", spelling::visible(&definition.name), solution.expression));
            length += solution.expression.chars().count() as u64;
            if self.console.is_over() {
                return false;
            }
        }
        true
    }

    /// What a source with no query means: its automaton's language, and that of each unknown.
    pub fn solve_everything(&mut self, analysis: &Analysis) {
        let all = analysis.definitions();
        let has_automaton = all.iter().any(|definition| definition.kind == DefinitionKind::Automaton);
        let is_wanted = |definition: &&Definition| match definition.kind {
            DefinitionKind::Automaton | DefinitionKind::Unknown => true,
            DefinitionKind::Marked => !has_automaton,
            DefinitionKind::Import | DefinitionKind::State => false,
        };
        if !all.iter().any(|definition| is_wanted(&definition)) {
            self.main(analysis);
        }
        self.solve_each(all.iter().filter(is_wanted), &all);
    }
}
