//! The command line: from arguments to a session's work, and from that to an exit status.

mod args;
mod commands;

use std::io::IsTerminal;
use std::process::ExitCode;

use clap::{ArgMatches, ColorChoice, CommandFactory, FromArgMatches};

use crate::budget::Limits;
use crate::diagnostic::{Code, Diagnostic, ErrorFormat, Sources, Style};
use crate::session::{Console, Input, Session, Settings};
use crate::terminal::{OnInterrupt, Terminal};
use args::{Arguments, Command};

/// The whole program. It is public only for the binary's sake, and no part of the library's promise.
pub fn main() -> ExitCode {
    let parsed = Arguments::command()
        .try_get_matches()
        .and_then(|matches| Ok((Arguments::from_arg_matches(&matches)?, matches)));
    let (arguments, matches) = match parsed {
        Ok(parsed) => parsed,
        Err(error) => return refuse_arguments(&error),
    };
    let inputs: Vec<Input> =
        [Some(&matches), matches.subcommand().map(|found| found.1)].into_iter().flatten().flat_map(inputs).collect();
    let is_interactive = arguments.command.is_none() && inputs.is_empty() && std::io::stdin().is_terminal();
    let (settings, color) = (settings(&arguments), arguments.common.color);
    let style = Style { format: arguments.common.error_format, color: wants_color(color, &std::io::stderr()) };
    let mut terminal =
        Terminal::new(style, &settings.monitor, if is_interactive { OnInterrupt::StopWork } else { OnInterrupt::Exit });
    let run = |terminal: &mut Terminal| {
        let mut session = Session::new(&settings, terminal);
        commands::run(&mut session, arguments.command.as_ref(), &inputs, &settings)
            .unwrap_or_else(|usage| session.report(*usage));
        session.status()
    };
    // A spinner must not run while a person types the input.
    let waits_for_typing = std::io::stdin().is_terminal() && inputs.iter().any(|input| matches!(input, Input::Stream));
    let status = match (is_interactive, waits_for_typing) {
        (true, _) => crate::repl::run(&settings, &mut terminal, wants_color(color, &std::io::stdout())),
        (false, true) => run(&mut terminal),
        (false, false) => terminal.busy(run),
    };
    ExitCode::from(terminal.output_error().map_or(status, |error| {
        terminal.report(&error, &Sources::default());
        error.code.status()
    }))
}

/// Shows help, the version, or what is wrong with the arguments, which is JSON if that was asked for.
fn refuse_arguments(error: &clap::Error) -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    let wants_json = words.windows(2).any(|pair| pair == ["--error-format", "json"])
        || words.iter().any(|word| word == "--error-format=json");
    if error.use_stderr() && wants_json {
        let text = error.to_string();
        let message = text
            .trim_start_matches("error: ")
            .split("\n\n")
            .next()
            .unwrap_or("")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        let line = Diagnostic::error(Code::Usage, message)
            .render(&Sources::default(), Style { format: ErrorFormat::Json, color: false });
        _ = std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes());
    } else if error.print().is_err_and(|failure| failure.kind() != std::io::ErrorKind::BrokenPipe) {
        return ExitCode::from(Code::CannotWrite.status());
    }
    ExitCode::from(if error.use_stderr() { Code::Usage.status() } else { 0 })
}

fn wants_color(choice: ColorChoice, stream: &impl IsTerminal) -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    choice == ColorChoice::Always
        || (choice == ColorChoice::Auto && stream.is_terminal() && !is_set("NO_COLOR") && !is_dumb)
}

fn settings(arguments: &Arguments) -> Settings {
    let (common, outer) = (&arguments.common, &arguments.answers);
    let (inner, anchored, shared) = match &arguments.command {
        Some(Command::Solve { answers, anchor, shared, .. }) => (answers, *anchor, *shared),
        _ => (outer, false, false),
    };
    Settings {
        limits: Limits { max_length: common.max_length, max_states: common.max_states },
        monitor: Default::default(),
        effort: inner.effort.or(outer.effort).unwrap_or_default(),
        syntax: inner.syntax.or(outer.syntax).unwrap_or_default(),
        anchored,
        shared,
        literal_labels: common.literal_labels,
    }
}

/// The files and the `-e` texts, in the order given.
fn inputs(matches: &ArgMatches) -> Vec<Input> {
    let takes_inputs = matches.try_contains_id("files").is_ok();
    let Some(Ok(given)) = takes_inputs.then(|| args::Inputs::from_arg_matches(matches)) else { return Vec::new() };
    let count = given.texts.len();
    let files =
        given.files.into_iter().map(|path| if path.as_os_str() == "-" { Input::Stream } else { Input::File(path) });
    let name = |number: usize| if count == 1 { "<text>".to_owned() } else { format!("<text {number}>") };
    let texts = given.texts.into_iter().zip(1..).map(|(text, number)| Input::Text { name: name(number), text });
    let places = |id| matches.indices_of(id).into_iter().flatten();
    let mut all: Vec<(usize, Input)> = places("files").zip(files).chain(places("texts").zip(texts)).collect();
    all.sort_by_key(|entry| entry.0);
    all.into_iter().map(|entry| entry.1).collect()
}
