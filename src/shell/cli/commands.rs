//! Runs each command, and prints its result.

use std::io::IsTerminal;
use std::path::Path;

use clap::CommandFactory;
use serde_json::json;

use super::args::{Arguments, Command, Subject};
use super::input::Input;
use super::{equiv, grade, manual};
use crate::diagnostic::{Code, Diagnostic, nearest};
use crate::expr::spelling;
use crate::shell::files::{is_same_file, write_file};
use crate::shell::lsp;
use crate::shell::render::visible_json;
use crate::shell::results::Results;
use crate::shell::sentences::{self, Tally};
use crate::{Analysis, Backtracking, Files, Format, Language, Method, ReadOptions, Severity, Solution, StepsFormat};

/// What is wrong with the way that the command was called.
type Usage = Box<Diagnostic>;

fn usage(message: &str, help: &str) -> Usage {
    Box::new(Diagnostic::error(Code::Usage, message).help(help))
}

/// The one input. With none named, it is what is piped in.
fn one(inputs: &[Input]) -> Result<&Input, Usage> {
    match inputs {
        [only] => Ok(only),
        [] if !std::io::stdin().is_terminal() => Ok(&Input::Stream),
        [] => Err(usage("no input is given", "name a file, or give the text itself with `-e 'X = aX + b'`")),
        _ => Err(usage(
            "this takes one input",
            "`arden check` and `arden equiv` take several; text with spaces needs quotes around it",
        )),
    }
}

pub struct Commands<'a> {
    pub results: Results<'a>,
    pub reading: ReadOptions,
}

/// Which automaton of a language `convert` writes.
#[derive(Clone, Copy)]
enum Form {
    Given,
    Deterministic,
    Minimal,
}

/// Each command reports its own errors, and gives `None` after one.
impl Commands<'_> {
    pub fn run(&mut self, command: Option<&Command>, inputs: &[Input]) -> Result<(), Usage> {
        let Some(command) = command else {
            refuse_mistyped_command(inputs)?;
            self.run_file(one(inputs)?);
            return Ok(());
        };
        match command {
            Command::Solve { subject, json, .. } => _ = self.solve(one(inputs)?, subject, *json),
            Command::Steps { subject, method, order, format, fragment, all_cells } => {
                if *all_cells && *method != Method::Kleene {
                    let warning =
                        Diagnostic::warning(Code::Usage, "`--all-cells` is for Kleene's tables, and does nothing here");
                    self.results.console.complain(warning.help("add `--method kleene`"));
                }
                let format = match (format, fragment) {
                    (_, false) => *format,
                    (StepsFormat::Latex, true) => StepsFormat::LatexFragment,
                    (_, true) => return Err(usage("`--fragment` is for LaTeX", "add `--format latex`")),
                };
                _ = self.steps(one(inputs)?, subject, *method, order, format)
            }
            Command::Check { .. } if inputs.is_empty() => _ = self.check(one(inputs)?),
            Command::Check { .. } => {
                for input in inputs {
                    self.check(input);
                }
            }
            Command::Grade { grading, .. } => match inputs {
                [question, submissions @ ..] if !submissions.is_empty() => {
                    _ = grade::run(self, question, submissions, grading)
                }
                _ => {
                    let help = "write `arden grade question.dfa answers`, with a file or a folder for each";
                    return Err(usage("`grade` needs a question and at least one submission", help));
                }
            },
            Command::Lsp { .. } => {
                self.results.console.indicator().set_busy(false);
                let reading = ReadOptions { skips_places: false, ..self.reading.clone() };
                self.results.console.raise(lsp::run(self.results.options, &reading));
            }
            Command::TrialRead { name } => grade::trial::read(name, &self.reading),
            Command::Equiv { json, .. } => match inputs {
                [reference, inputs @ ..] if !inputs.is_empty() => _ = equiv::run(self, reference, inputs, *json),
                _ => {
                    return Err(usage(
                        "`equiv` needs a reference and at least one input",
                        "write `arden equiv reference.jff answer.jff`",
                    ));
                }
            },
            Command::Convert { subject, to, minimize, determinize, complete, output } => {
                let form = match (minimize, determinize) {
                    (true, _) => Form::Minimal,
                    (false, true) => Form::Deterministic,
                    (false, false) => Form::Given,
                };
                let (input, output) = (one(inputs)?, output.as_deref().filter(|path| path.as_os_str() != "-"));
                let format = format(*to, output)?;
                if let (Input::File(input), Some(output)) = (input, output)
                    && is_same_file(input, output)
                {
                    return Err(usage("the output would replace the input, comments and all", "write to another file"));
                }
                match (self.convert(input, subject, format, form, *complete), output) {
                    (Some(text), Some(path)) => write_file(path, &text)?,
                    (Some(text), None) => self.results.console.print(&text),
                    (None, _) => {}
                }
            }
            Command::Words { subject, limit } => _ = self.words(one(inputs)?, subject, *limit),
            Command::Completions { shell } => self.results.console.print(&manual::completions(*shell)),
            Command::Man => self.results.console.print(&manual::man_page()),
        }
        Ok(())
    }

    fn analyse(&mut self, input: &Input) -> Option<Analysis> {
        let analysis = Analysis::with_options(self.results.console.settle(input.source())?, &Files, &self.reading);
        self.results.console.report_all(analysis.diagnostics());
        (!analysis.has_errors()).then_some(analysis)
    }

    /// The language that a command is about.
    fn language(&mut self, input: &Input, subject: &Subject, wrong_steps: Severity) -> Option<Language> {
        self.reading.main = subject.asked.clone();
        let analysis = self.analyse(input)?;
        self.results.check_equations(&analysis, Severity::Warning);
        self.results.check_steps(&analysis, wrong_steps);
        self.results.main(&analysis)
    }

    /// Runs a file's queries, or with none solves all that it defines.
    fn run_file(&mut self, input: &Input) {
        let Some(analysis) = self.analyse(input) else { return };
        self.results.check_equations(&analysis, Severity::Warning);
        self.results.check_steps(&analysis, Severity::Error);
        if analysis.queries().is_empty() {
            self.results.solve_everything(&analysis);
        } else {
            self.results.answer_all(&analysis);
        }
    }

    fn solve(&mut self, input: &Input, subject: &Subject, as_json: bool) -> Option<()> {
        let language = self.language(input, subject, Severity::Error)?;
        let solution = self.results.console.settle(language.solve(self.results.options))?;
        self.results.warn_about(&solution);
        let Solution { expression, verified, proved_shortest, backtracking, .. } = solution;
        if as_json {
            let length = expression.chars().count();
            let mut fields = json!({
                "expression": expression,
                "length": length,
                "verified": verified,
                "proved_shortest": proved_shortest,
            });
            if self.results.options.syntax.dialect(None).is_some() {
                fields["backtracking"] = json!(backtracking.map(Backtracking::name));
            }
            self.results.say(&visible_json(&fields));
        } else {
            self.results.say(&expression);
        }
        Some(())
    }

    fn steps(
        &mut self,
        input: &Input,
        subject: &Subject,
        method: Method,
        order: &[String],
        format: StepsFormat,
    ) -> Option<()> {
        let language = self.language(input, subject, Severity::Warning)?;
        let order: Vec<&str> = order.iter().flat_map(|list| names_in(list)).collect();
        let derivation = self.results.console.settle(language.derive(method, &order, self.results.options))?;
        self.results.print_derivation(&derivation, format);
        Some(())
    }

    /// Checks an input's `check` statements and its own steps, and sums up.
    fn check(&mut self, input: &Input) -> Option<()> {
        let analysis = self.analyse(input)?;
        let equations = self.results.check_equations(&analysis, Severity::Error);
        let steps = self.results.check_steps(&analysis, Severity::Error);
        let mut checks = Tally::default();
        for query in analysis.queries().iter().filter(|query| query.is_check()) {
            checks.count += 1;
            checks.failed += usize::from(!self.results.answer(query));
        }
        self.results.say(&format!(
            "{}: {}",
            spelling::visible(&input.name()),
            sentences::summary(equations, checks, steps)
        ));
        Some(())
    }

    fn convert(
        &mut self,
        input: &Input,
        subject: &Subject,
        format: Format,
        form: Form,
        complete: bool,
    ) -> Option<String> {
        let (language, options) = (self.language(input, subject, Severity::Warning)?, self.results.options);
        let language = match form {
            Form::Given => Ok(language),
            Form::Deterministic => language.determinize(options),
            Form::Minimal => language.minimize(options),
        };
        let language = if complete { language.and_then(|language| language.complete(options)) } else { language };
        let conversion =
            self.results.console.settle(language.and_then(|language| language.convert(format, options)))?;
        Some(self.results.text_of(conversion))
    }

    /// Prints the first words, one a line.
    fn words(&mut self, input: &Input, subject: &Subject, limit: usize) -> Option<()> {
        let language = self.language(input, subject, Severity::Warning)?;
        let words = self.results.console.settle(language.words(self.results.options))?;
        let needs_quotes = sentences::long_symbols_need_quotes(words.alphabet());
        for word in words.iter().take(limit) {
            let word = self.results.console.settle(word)?;
            self.results.say(&sentences::listed_word(&word, needs_quotes));
            if self.results.console.is_over() {
                break;
            }
        }
        Some(())
    }
}

/// The names of a list. A state such as `{p, q}` has commas of its own, unless the brackets do not pair up.
fn names_in(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
        c == ',' && depth <= 0
    };
    let names = list.split(is_separator).collect();
    if depth == 0 { names } else { list.split(',').collect() }
}

fn refuse_mistyped_command(inputs: &[Input]) -> Result<(), Usage> {
    let Some(Input::File(path)) = inputs.first().filter(|input| !Path::new(&input.name()).exists()) else {
        return Ok(());
    };
    let (word, program) = (path.to_string_lossy(), Arguments::command());
    let file = inputs.get(1).map_or("FILE".to_owned(), Input::name);
    let instead = match &*word {
        "minimize" | "minimise" => Some(format!("arden convert {file} --minimize --to dfa")),
        "determinize" | "determinise" => Some(format!("arden convert {file} --determinize --to dfa")),
        "draw" => Some(format!("arden convert {file} -o picture.svg")),
        "table" | "equations" => Some(format!("arden convert {file} --to {word}")),
        "simplify" => Some(format!("arden solve {file}")),
        "run" if inputs.len() > 2 => {
            Some(format!("arden -e 'import \"{file}\" as M; check \"{}\" in M'", inputs[2].name()))
        }
        "run" => Some(format!("arden {file}")),
        _ => None,
    };
    if let Some(instead) = instead {
        return Err(usage(&format!("there is no command `{word}`"), &format!("write `{instead}`")));
    }
    let near =
        nearest(&word, program.get_subcommands().filter(|own| !own.is_hide_set()).map(|command| command.get_name()));
    match near {
        Some(near) => Err(usage(
            &format!("there is no command or file called `{word}`"),
            &format!("did you mean `arden {near}`?"),
        )),
        None => Ok(()),
    }
}

fn format(to: Option<Format>, output: Option<&Path>) -> Result<Format, Usage> {
    let help = "add `--to` with dfa, equations, grammar, table, csv, jflap, dot, svg, tikz or mermaid, or `-o` with a name such as `out.svg`";
    let message = output.map_or("which format should be written?".to_owned(), |path| {
        format!("the name `{}` is that of no format that can be written", path.display())
    });
    to.or_else(|| Format::of_file(output?)).ok_or_else(|| usage(&message, help))
}
