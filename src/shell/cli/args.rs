//! The arguments. Help, shell completions and the man page all come from these definitions.

use std::path::PathBuf;

use clap::{ArgAction, Args, ColorChoice, Parser, Subcommand};

use super::grade::{ResultFormat, trial};
use crate::budget::Limits;
use crate::shell::render::ErrorFormat;
use crate::syntax::marking;
use crate::{Effort, Engine, Format, InputFormat, Method, Requirement, StepsFormat, Syntax};

const EXAMPLES: &str = "\
Examples:
  arden                                     start the REPL
  arden even-a.dfa                          run a file
  arden solve -e 'X = aX + b'               a*b
  arden steps homework.jff                  the derivation, line by line
  arden check my-working.dfa                find the wrong line
  arden grade question.dfa answers          grade a folder
  arden convert even-a.dfa -o even-a.svg    draw it

An INPUT is a file, - for standard input, or -e TEXT: notes, a table, JFLAP, DOT, TikZ, Mermaid, JSON or Python.
Exit status: 0 done; 1 a check failed or languages differ; 2 bad input or usage; 3 a limit was reached, or undecided.";

/// Short, verified regular expressions from automata and systems of equations
#[derive(Parser)]
#[command(name = "arden", version, disable_help_flag = true, after_help = EXAMPLES, override_usage = "arden [OPTIONS] [INPUT]\n       arden <COMMAND> [OPTIONS] <INPUT>")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub answers: Answers,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Inputs {
    /// A file, or - for standard input
    #[arg(value_name = "INPUT")]
    pub files: Vec<PathBuf>,
    /// The text itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub texts: Vec<String>,
}

#[derive(Args)]
pub struct Subject {
    #[command(flatten)]
    pub inputs: Inputs,
    /// An unknown, a state or any expression over them, in place of the main language
    #[arg(long = "for", value_name = "EXPR")]
    pub asked: Option<String>,
}

#[derive(Args)]
pub struct Answers {
    /// How hard to look for a short expression [default: normal]
    #[arg(long)]
    pub effort: Option<Effort>,
    /// How to write the expression [default: textbook, or the engine's]
    #[arg(long)]
    pub syntax: Option<Syntax>,
    /// The shortest pattern, even if it can hang a backtracking engine
    #[arg(long)]
    pub golf: bool,
}

/// The value of one `--require`. Under a name of its own, clap does not take it for several values.
type Requirements = Vec<Requirement>;

#[derive(Args)]
pub struct Grading {
    /// What a right answer scores; in a sheet, for the questions that state no `points` [default: 1]
    #[arg(long, value_name = "N", value_parser = marking::points)]
    pub points: Option<f64>,
    /// Also require a form (in a sheet, of the questions that state none): dfa, complete, minimal, nfa, expression, grammar, 'states <= N', 'length <= N'
    #[arg(long, value_name = "LIST", value_parser = marking::requirements)]
    pub require: Vec<Requirements>,
    /// Give a wrong language partial credit, by how few of its words are wrong
    #[arg(long)]
    pub partial: bool,
    /// How to write the results
    #[arg(long, default_value = "text")]
    pub format: ResultFormat,
    /// The same as `--format json`
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Common {
    /// How to show errors and warnings
    #[arg(long, global = true, value_name = "FORMAT", default_value = "rich")]
    pub error_format: ErrorFormat,
    /// When to use colour; auto also heeds NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// The most characters in an answer
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().max_length)]
    pub max_length: u64,
    /// The most states that a subset or product construction may build
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().max_states)]
    pub max_states: usize,
    /// The format of the inputs, where the guess is wrong
    #[arg(long, global = true, value_name = "FORMAT")]
    pub from: Option<InputFormat>,
    /// Which of several automata in an input to read [default: 1]
    #[arg(long, global = true, value_name = "N")]
    pub pick: Option<usize>,
    /// Read /patterns/ as this engine does, and write solved patterns for it
    #[arg(long, global = true)]
    pub engine: Option<Engine>,
    /// Let /patterns/ match anywhere in a word, as grep does
    #[arg(long, global = true)]
    pub search: bool,
    /// Read JFLAP labels as JFLAP does: 0,1 is then three symbols in a row
    #[arg(long, global = true)]
    pub literal_labels: bool,
    /// Print help; `arden help COMMAND` also explains each value
    #[arg(short, long, global = true, action = ArgAction::HelpShort)]
    help: Option<bool>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a short expression for a language
    #[command(
        after_help = "Examples:\n  arden solve even-a.dfa\n  arden solve system.dfa --for X1 --effort best\n  arden solve -e '/[a-z]*ing/ & ~/[a-z]*ring/' --syntax pcre\n  arden solve -e '/^(?!latest$)\\w+$/' --engine go"
    )]
    Solve {
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        answers: Answers,
        /// Put a pattern between anchors
        #[arg(long)]
        anchor: bool,
        /// Print repeated parts once, as equations
        #[arg(long)]
        shared: bool,
        /// Print expression, length, verified, proved_shortest and a pattern's backtracking as JSON
        #[arg(long)]
        json: bool,
    },
    /// Show the derivation, step by step
    #[command(
        after_help = "Examples:\n  arden steps even-a.dfa\n  arden steps machine.jff --method elimination --order q2,q1\n  arden steps -e '(a+b)*ab' --method thompson\n  arden steps machine.jff --method kleene --format latex > handout.tex"
    )]
    Steps {
        #[command(flatten)]
        subject: Subject,
        /// The method or construction
        #[arg(long, default_value = "arden")]
        method: Method,
        /// The states or unknowns to eliminate first
        #[arg(long, value_name = "NAMES")]
        order: Vec<String>,
        /// How to write it
        #[arg(long, default_value = "text")]
        format: StepsFormat,
        /// With `--format latex`, leave out the preamble, for \input
        #[arg(long)]
        fragment: bool,
        /// Show all of Kleene's last table
        #[arg(long)]
        all_cells: bool,
    },
    /// Check the `check` statements and hand-written steps of each input
    #[command(after_help = "Examples:\n  arden check my-working.dfa\n  arden check -e 'check (L+M)* = (L*M*)*'")]
    Check {
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Mark submissions for one question or a folder of them, with feedback
    #[command(
        override_usage = "arden grade [OPTIONS] <QUESTION> <SUBMISSION>...",
        after_help = "The first input is a question or a folder of them, and the others are submissions or folders of them.\n\nExamples:\n  arden grade question.jff answers --require dfa --points 5\n  arden grade sheet class --partial --format csv > marks.csv"
    )]
    Grade {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        grading: Grading,
    },
    /// Compare the language of each input with that of the first
    #[command(
        override_usage = "arden equiv [OPTIONS] <REFERENCE> <INPUT>...",
        after_help = "Examples:\n  arden equiv old.jff new.jff\n  arden equiv even-a.dfa -e '(b*ab*a)*b*' --json\n\nTo mark students' work, use `arden grade`."
    )]
    Equiv {
        #[command(flatten)]
        inputs: Inputs,
        /// Print a line of JSON for each input
        #[arg(long)]
        json: bool,
    },
    /// Write a language in another format, or draw it
    #[command(
        after_help = "Examples:\n  arden convert machine.jff --to dfa\n  arden convert -e '(a+b)*abb' --minimize -o abb.svg"
    )]
    Convert {
        #[command(flatten)]
        subject: Subject,
        /// The format to write; the extension of the output file can stand for it
        #[arg(long, value_name = "FORMAT", alias = "format")]
        to: Option<Format>,
        /// Write the minimal DFA
        #[arg(long)]
        minimize: bool,
        /// Write the DFA of the subset construction
        #[arg(long)]
        determinize: bool,
        /// Add a trap state for the missing transitions
        #[arg(long)]
        complete: bool,
        /// Write to this file, whole or not at all
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// List a language's words, shortest first
    #[command(after_help = "Example:\n  arden words -e '(b+ab*a)*' --limit 5")]
    Words {
        #[command(flatten)]
        subject: Subject,
        /// The most words to list
        #[arg(long, value_name = "N", default_value_t = 100)]
        limit: usize,
    },
    /// Serve an editor, over standard input and output
    Lsp {
        /// Some clients pass this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    #[command(name = trial::COMMAND, hide = true)]
    TrialRead { name: String },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  arden completions bash > ~/.local/share/bash-completion/completions/arden")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  arden man > arden.1")]
    Man,
}
