//! The line editor: history, colours, completion, and knowing when an entry is unfinished.

use std::borrow::Cow;
use std::path::PathBuf;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context};

use super::COMMANDS;
use crate::diagnostic::{Code, Diagnostic, Range};
use crate::syntax::highlight::{self, HighlightKind};
use crate::syntax::{self, Token};

const HISTORY_ENTRIES: usize = 10_000;

pub struct Editor {
    lines: rustyline::Editor<Helper, DefaultHistory>,
    /// Where the history is kept, until that fails.
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new(color: bool) -> rustyline::Result<Editor> {
        let config = Config::builder().max_history_size(HISTORY_ENTRIES)?.completion_type(CompletionType::List);
        let mut lines = rustyline::Editor::with_config(
            config.color_mode(if color { ColorMode::Forced } else { ColorMode::Disabled }).build(),
        )?;
        lines.set_helper(Some(Helper::default()));
        let history = dirs::data_dir().map(|folder| folder.join("arden").join("history"));
        // There is no history on the first run, and any other failure shows when it is written.
        if let Some(path) = &history {
            _ = lines.load_history(path);
        }
        Ok(Editor { lines, history })
    }

    pub fn read_entry(&mut self, names: &[String]) -> rustyline::Result<String> {
        if let Some(helper) = self.lines.helper_mut() {
            helper.names = names.to_vec();
        }
        self.lines.readline("> ")
    }

    pub fn confirm(&mut self, question: &str) -> bool {
        self.lines.readline(question).is_ok_and(|answer| ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()))
    }

    /// Adds to the history at once, so that nothing is lost if the program is killed. Warns once if it cannot.
    pub fn remember(&mut self, entry: &str) -> Option<Diagnostic> {
        self.lines.add_history_entry(entry).ok().filter(|&is_new| is_new)?;
        let path = self.history.as_ref()?;
        let saved = path
            .parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .map_err(Into::into)
            .and_then(|()| self.lines.append_history(path));
        let warning = Diagnostic::warning(
            Code::CannotWrite,
            format!("cannot write the history to `{}`: {}", path.display(), saved.err()?),
        );
        self.history = None;
        Some(warning.help("all else works; `:save FILE` keeps your definitions"))
    }
}

#[derive(Default)]
struct Helper {
    names: Vec<String>,
    files: FilenameCompleter,
}

impl rustyline::Helper for Helper {}

/// Shown on the empty line after an unfinished one. It is never typed in.
struct Waiting;

impl Hint for Waiting {
    fn display(&self) -> &str {
        "… go on, or press Enter to stop"
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper {
    type Hint = Waiting;

    fn hint(&self, line: &str, cursor: usize, _context: &Context) -> Option<Waiting> {
        (cursor == line.len() && line.ends_with('\n') && syntax::is_unfinished(line)).then_some(Waiting)
    }
}

impl Validator for Helper {
    /// An empty line ends an unfinished entry, so that its error can be shown.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let input = context.input();
        let last = input.rsplit('\n').next().unwrap_or("").trim();
        let goes_on = !last.is_empty() && !last.starts_with(':') && syntax::is_unfinished(input);
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, context: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let takes_file =
            [":load ", ":save ", ":draw ", "import \""].iter().any(|opening| before.trim_start().starts_with(opening));
        if takes_file {
            return self.files.complete(line, cursor, context);
        }
        let (start, mut found): (usize, Vec<String>) = if before.trim_start().starts_with(':') {
            let typed = before.trim_start();
            (
                cursor - typed.len(),
                COMMANDS.into_iter().filter(|own| own.starts_with(typed)).map(String::from).collect(),
            )
        } else {
            let completions = syntax::completion::complete(before, &self.names);
            let replaced = completions.first().map_or(0, |first| first.replaced);
            (cursor - replaced, completions.into_iter().map(|own| own.text).collect())
        };
        found.sort();
        found.dedup();
        Ok((start, found.into_iter().map(|text| Pair { display: text.clone(), replacement: text }).collect()))
    }
}

/// As the terminal's own code.
fn color(kind: HighlightKind) -> &'static str {
    match kind {
        HighlightKind::Comment => "2",
        HighlightKind::Keyword => "1;35",
        HighlightKind::Operator => "33",
        HighlightKind::Constant => "36",
        HighlightKind::Symbol => "32",
        HighlightKind::State | HighlightKind::Unknown | HighlightKind::Parameter => "34",
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _cursor: usize) -> Cow<'l, str> {
        let mut colored: Vec<(Range, &str)> = Vec::new();
        for (token, at) in syntax::tokens(line) {
            let (text, is_command) = (&line[at.bytes()], line[..at.start as usize].trim_start() == ":");
            if token == Token::Run && is_command {
                colored.push((at, color(HighlightKind::Keyword)));
            } else if token == Token::Run && self.names.iter().any(|name| name == text) {
                colored.push((at, color(HighlightKind::Unknown)));
            }
        }
        colored.extend(highlight::of_tokens(line).into_iter().map(|(at, kind)| (at, color(kind))));
        colored.sort_by_key(|(at, _)| at.start);
        colored.dedup_by_key(|(at, _)| at.start);
        let (mut out, mut done) = (String::new(), 0);
        for (at, color) in colored {
            out += &format!("{}\x1b[{color}m{}\x1b[0m", &line[done..at.start as usize], &line[at.bytes()]);
            done = at.end as usize;
        }
        (out + &line[done..]).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        format!("\x1b[2m{hint}\x1b[0m").into()
    }

    fn highlight_char(&self, _line: &str, _cursor: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}
