//! The questions: one input, or each file of a folder.

use std::path::{Path, PathBuf};

use super::folder;
use super::names::{self, Keys};
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::natural_key;
use crate::shell::cli::args::Grading;
use crate::shell::cli::commands::Commands;
use crate::shell::cli::input::Input;
use crate::{Analysis, Files, Question, Severity};

pub struct Named {
    /// Its file's stem.
    pub name: String,
    /// That, as files are matched with it.
    pub key: String,
    pub path: Option<PathBuf>,
    pub question: Question,
}

pub struct Sheet {
    pub questions: Vec<Named>,
    pub keys: Keys,
    /// The folder that it was read from, if it is more than one input.
    pub folder: Option<PathBuf>,
}

impl Sheet {
    /// Reports the errors of every question, and gives `None` if there are any.
    pub fn read(commands: &mut Commands, input: &Input, grading: &Grading) -> Option<Sheet> {
        let folder = match input {
            Input::File(path) if path.is_dir() => path,
            _ => {
                return Some(Sheet::new(vec![question(commands, input, grading, Flags::Prevail)?], None));
            }
        };
        let paths = files(commands, folder).map_err(|error| commands.results.console.complain(*error)).ok()?;
        let read = paths.into_iter().map(|path| question(commands, &Input::File(path), grading, Flags::FillIn));
        let mut questions: Vec<Named> = read.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
        questions.sort_by(|a, b| natural_key(&a.key).cmp(&natural_key(&b.key)));
        if let Some([first, second]) = questions.array_windows().find(|[first, second]| first.key == second.key) {
            let [first, second] = [first, second].map(|own| own.path.clone().unwrap_or_default());
            let message = format!("`{}` and `{}` are two questions of one name", first.display(), second.display());
            let help = "files pair up with questions by their stems: rename one, or move it out of the folder";
            commands.results.console.complain(Diagnostic::error(Code::BadQuestion, message).help(help));
            return None;
        }
        Some(Sheet::new(questions, Some(folder.clone())))
    }

    fn new(questions: Vec<Named>, folder: Option<PathBuf>) -> Sheet {
        Sheet { keys: Keys::new(questions.iter().map(|own| own.key.clone()).collect()), questions, folder }
    }
}

/// How `--points` and `--require` stand to a question's own statements.
#[derive(PartialEq)]
enum Flags {
    Prevail,
    /// They serve the questions that state nothing, as those in other tools' formats cannot.
    FillIn,
}

fn files(commands: &mut Commands, sheet: &Path) -> Result<Vec<PathBuf>, Box<Diagnostic>> {
    let entries = std::fs::read_dir(sheet).map_err(|error| folder::unreadable(sheet, &error))?;
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.is_file() && !path.file_name().is_some_and(names::is_hidden));
    paths.sort();
    let (strays, questions): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        names::is_binary(&name) || names::is_boilerplate(&name)
    });
    for stray in strays {
        let message = format!("`{}` is not taken for a question", stray.display());
        commands.results.console.complain(Diagnostic::warning(Code::StrayFile, message));
    }
    if questions.is_empty() {
        let message = format!("the folder {} holds no question", quote(&sheet.display().to_string()));
        return Err(Diagnostic::error(Code::BadQuestion, message).help("put a file in it for each").into());
    }
    Ok(questions)
}

fn question(commands: &mut Commands, input: &Input, grading: &Grading, flags: Flags) -> Option<Named> {
    let results = &mut commands.results;
    let analysis = Analysis::with_options(results.console.settle(input.source())?, &Files, &commands.reading);
    results.console.report_all(analysis.diagnostics());
    if analysis.has_errors() {
        return None;
    }
    results.check_steps(&analysis, Severity::Warning);
    let mut question = results.console.settle(Question::new(&analysis, results.options))?;
    results.console.report_all(question.diagnostics());
    if let Some(points) = grading.points.filter(|_| flags == Flags::Prevail || !question.states_points()) {
        question = question.with_points(points);
    }
    if flags == Flags::Prevail || question.requirements().is_empty() {
        question = results.console.settle(question.with_requirements(&grading.require.concat()))?;
    }
    if grading.partial {
        question = results.console.settle(question.with_partial_credit())?;
    }
    let (name, path) = match input {
        Input::File(path) => (path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), Some(path.clone())),
        _ => ("question".to_owned(), None),
    };
    Some(Named { key: names::key(&name), name, path, question })
}
