//! The REPL: reads entries with rustyline, and runs its own `:` commands.

mod definitions;
mod editor;
mod help;
mod news;
mod prompt;

use std::path::{Path, PathBuf};

use rustyline::error::ReadlineError;

use super::console::Console;
use super::files::write_file;
use super::results::Results;
use super::status::Status;
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::spelling;
use crate::{Format, Options, ReadOptions};
use editor::Editor;
use prompt::Prompt;

const COMMANDS: [&str; 8] = [":help", ":load", ":save", ":show", ":undo", ":clear", ":draw", ":quit"];

struct Repl<'a> {
    console: &'a mut Console,
    options: &'a Options,
    editor: Editor,
    prompt: Prompt,
}

/// The errors of entries do not count towards the exit status.
pub fn run(console: &mut Console, options: &Options, reading: &ReadOptions, color: bool) {
    let outcome =
        Editor::new(color).and_then(|editor| Repl { console, options, editor, prompt: Prompt::new(reading) }.run());
    console.status = Status::Done;
    if let Err(error) = outcome {
        console.complain(Diagnostic::error(Code::CannotRead, format!("cannot read from the terminal: {error}")));
    }
}

impl Repl<'_> {
    fn run(&mut self) -> rustyline::Result<()> {
        self.say(&format!(
            "Arden {}. Type an automaton, equations or an expression; :help shows how.",
            env!("CARGO_PKG_VERSION")
        ));
        loop {
            let entry = match self.editor.read_entry(self.prompt.names()) {
                Ok(entry) => entry,
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => return Ok(()),
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                    self.report(
                        Diagnostic::error(Code::NotText, "that line is not UTF-8")
                            .help("set the terminal to UTF-8, or write `eps` for ε"),
                    );
                    continue;
                }
                Err(error) => return Err(error),
            };
            if let Some(warning) = self.editor.remember(&entry) {
                self.report(warning);
            }
            // A paste can mix commands with statements.
            let lines: Vec<&str> = entry.lines().collect();
            let is_command = |line: &str| line.trim_start().starts_with(':');
            for part in lines.chunk_by(|a, b| !is_command(a) && !is_command(b)).map(|lines| lines.join("\n")) {
                match part.trim() {
                    "quit" | "exit" => return Ok(()),
                    word @ ("clear" | "undo" | "show" | "draw") => {
                        self.say(&format!("for the command, write :{word}; for the expression, solve {word}"))
                    }
                    "help" | "?" => self.say(help::OVERVIEW),
                    line if is_command(line) => {
                        let goes_on = self.command(line);
                        if !goes_on {
                            return Ok(());
                        }
                    }
                    _ => self.work(|prompt, results| prompt.enter(results, &part)),
                }
            }
        }
    }

    fn say(&mut self, text: &str) {
        self.console.print(&format!("{}\n", text.trim_end()));
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.console.complain(diagnostic);
    }

    fn work<T>(&mut self, work: impl FnOnce(&mut Prompt, &mut Results) -> T) -> T {
        self.console.status = Status::Done;
        self.console
            .busy(|console| work(&mut self.prompt, &mut Results { console, options: self.options, is_prompt: true }))
    }

    /// Tells whether to go on.
    fn command(&mut self, line: &str) -> bool {
        let (word, argument) =
            line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let mut fitting = COMMANDS.into_iter().filter(|command| command.starts_with(&word.to_lowercase()));
        match (fitting.next().filter(|_| fitting.next().is_none()), argument) {
            (Some(":quit"), _) => return false,
            (Some(":help"), topic) => self.say(help::topic(topic)),
            (Some(command @ (":load" | ":save")), "") => self.report(
                Diagnostic::error(Code::Usage, format!("`{command}` needs a file"))
                    .help(format!("write `{command} work.dfa`")),
            ),
            (Some(":load"), name) => self.work(|prompt, results| prompt.load(results, &path(name))),
            (Some(":save"), name) => self.save(&path(name)),
            (Some(":draw"), name) => self.draw(name),
            (Some(":show"), _) if self.prompt.definitions().is_empty() => self.say("nothing is defined"),
            (Some(":show"), _) => self.say(
                &self
                    .prompt
                    .definitions()
                    .lines()
                    .map(|line| spelling::visible(&line.replace('\t', " ")) + "\n")
                    .collect::<String>(),
            ),
            (Some(":undo"), _) => {
                let undone = self.prompt.undo();
                self.say(if undone { "the last change is taken back" } else { "there is nothing to undo" });
            }
            (Some(":clear"), _) => {
                self.prompt.clear();
                self.console.doubts.clear();
                self.say("all definitions are cleared (:undo brings them back)");
            }
            _ => self.report(Diagnostic::error(Code::Usage, format!("there is no command {}", quote(word))).suggest(
                word,
                COMMANDS,
                "`:help` lists the commands",
            )),
        }
        true
    }

    fn save(&mut self, path: &Path) {
        match Format::of_file(path) {
            None | Some(Format::Dfa) => self.write(path, &self.prompt.saved_as(path)),
            Some(format) => self.convert(path, format, Prompt::convert),
        }
    }

    fn draw(&mut self, name: &str) {
        let numbered = |number: u32| {
            PathBuf::from(if number == 1 { "automaton.svg".to_owned() } else { format!("automaton-{number}.svg") })
        };
        let path = if name.is_empty() {
            (1..).map(numbered).find(|path| !path.exists()).unwrap_or_default()
        } else {
            path(name)
        };
        match Format::of_file(&path) {
            Some(format) => self.convert(&path, format, Prompt::draw),
            None => self.report(
                Diagnostic::error(Code::Usage, "which kind of picture?")
                    .help("end the name with .svg, .tex, .mmd or .dot"),
            ),
        }
    }

    fn convert(&mut self, path: &Path, format: Format, write: fn(&Prompt, &mut Results, Format) -> Option<String>) {
        if let Some(text) = self.work(|prompt, results| write(prompt, results, format)) {
            self.write(path, &text);
        }
    }

    /// Never replaces a file unasked.
    fn write(&mut self, path: &Path, text: &str) {
        let shown =
            spelling::visible(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).display().to_string());
        if path.symlink_metadata().is_ok() && !self.editor.confirm(&format!("{shown} exists. Overwrite it? [y/N] ")) {
            return self.say("nothing is written");
        }
        match write_file(path, text) {
            Ok(()) => self.say(&format!("wrote {shown}")),
            Err(error) => self.report(error),
        }
    }
}

/// A path as it is typed or dropped into a terminal: perhaps in quotes, with escaped spaces, or from `~`.
fn path(text: &str) -> PathBuf {
    let text = text.trim_matches(['"', '\'']).replace("\\ ", " ");
    text.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest))).unwrap_or_else(|| text.into())
}
