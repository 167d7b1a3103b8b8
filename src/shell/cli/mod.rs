//! The command line: from arguments to work, and from that to an exit status.

mod args;
mod commands;
mod equiv;
mod grade;
mod input;
mod manual;

use std::io::IsTerminal;
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, FromArgMatches};

use super::console::Console;
use super::progress::{Indicator, OnInterrupt};
use super::render::{ErrorFormat, Style};
use super::repl;
use super::results::Results;
use super::status::Status;
use crate::diagnostic::{Code, Diagnostic};
use crate::{Options, ReadOptions};
use args::{Arguments, Command};
use commands::Commands;
use input::{Input, inputs};

/// The whole program. It is public only for the binary's sake, and no part of the library's promise.
pub fn main() -> ExitCode {
    let parsed = Arguments::command()
        .try_get_matches()
        .and_then(|matches| Ok((Arguments::from_arg_matches(&matches)?, matches)));
    let status = match parsed {
        Ok((arguments, matches)) => {
            let mut given = inputs(&matches);
            given.extend(matches.subcommand().map_or(Vec::new(), |(_, matches)| inputs(matches)));
            run(&arguments, &given)
        }
        Err(error) => refuse_arguments(&error),
    };
    ExitCode::from(status.number())
}

fn run(arguments: &Arguments, inputs: &[Input]) -> Status {
    let (common, is_typed) = (&arguments.common, std::io::stdin().is_terminal());
    let is_interactive = arguments.command.is_none() && inputs.is_empty() && is_typed;
    let indicator = Indicator::new(if is_interactive { OnInterrupt::StopWork } else { OnInterrupt::Exit });
    let style = Style { format: common.error_format, color: wants_color(common.color, &std::io::stderr()) };
    let mut console = Console::new(style, indicator.clone());
    let options = options(arguments).with_progress(move |progress| indicator.watch(progress));
    let reading = ReadOptions {
        format: common.from,
        pick: common.pick,
        literal_labels: common.literal_labels,
        engine: common.engine,
        search: common.search,
        ..ReadOptions::default()
    };
    let work = |console: &mut Console| {
        let mut commands = Commands {
            results: Results { console, options: &options, is_prompt: false },
            reading: reading.clone().without_places(),
        };
        if let Err(usage) = commands.run(arguments.command.as_ref(), inputs) {
            console.complain(*usage);
        }
    };
    if is_interactive {
        repl::run(&mut console, &options, &reading, wants_color(common.color, &std::io::stdout()));
    } else if is_typed && inputs.iter().any(|input| matches!(input, Input::Stream)) {
        // A spinner must not run while a person types the input.
        work(&mut console);
    } else {
        console.busy(work);
    }
    console.finish()
}

/// Shows help, the version, or what is wrong with the arguments, which is JSON if that was asked for.
fn refuse_arguments(error: &clap::Error) -> Status {
    let words: Vec<_> = std::env::args_os().collect();
    let wants_json = words.windows(2).any(|pair| pair == ["--error-format", "json"])
        || words.iter().any(|word| word == "--error-format=json");
    if error.use_stderr() && wants_json {
        let text = error.to_string();
        let first_paragraph = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or("");
        let message = first_paragraph.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut console = Console::new(Style { format: ErrorFormat::Json, color: false }, Indicator::default());
        console.complain(Diagnostic::error(Code::Usage, message));
    } else if error.print().is_err_and(|failure| failure.kind() != std::io::ErrorKind::BrokenPipe) {
        return Status::BadInput;
    }
    if error.use_stderr() { Status::BadInput } else { Status::Done }
}

fn wants_color(choice: ColorChoice, stream: &impl IsTerminal) -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    choice == ColorChoice::Always
        || (choice == ColorChoice::Auto && stream.is_terminal() && !is_set("NO_COLOR") && !is_dumb)
}

fn options(arguments: &Arguments) -> Options {
    let (common, outer) = (&arguments.common, &arguments.answers);
    let (inner, anchored, shared) = match &arguments.command {
        Some(Command::Solve { answers, anchor, shared, .. }) => (answers, *anchor, *shared),
        _ => (outer, false, false),
    };
    let written = match (inner.syntax.or(outer.syntax), common.engine) {
        (None, Some(engine)) => Options::default().with_engine(engine),
        (syntax, _) => Options::default().with_syntax(syntax.unwrap_or_default()),
    };
    written
        .with_effort(inner.effort.or(outer.effort).unwrap_or_default())
        .with_golf(inner.golf || outer.golf)
        .with_anchored(anchored)
        .with_shared(shared)
        .with_all_cells(matches!(arguments.command, Some(Command::Steps { all_cells: true, .. })))
        .with_max_length(common.max_length)
        .with_max_states(common.max_states)
}
