//! Tells transducers, pushdown automata and Turing machines by the form of their labels.

use super::{Arrow, Fallible, Picture, fail};
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::read::list::split;

/// Left, right and stay, also in French, Spanish and Portuguese.
const HEAD_MOVES: [&str; 13] = ["L", "R", "S", "N", "G", "D", "I", "E", "←", "→", "<", ">", "↓"];
/// Only so much of a label is looked at.
const LONGEST_RULE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Machine {
    Transducer,
    Pushdown,
    Turing,
}

/// What one label looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    /// `1/01`, `b, X | XX` or `a → b, R`.
    Rule(Machine),
    /// `0|1` or `a, b, R`: also a list of choices, but a list would not name one twice.
    RuleOrList {
        machine: Machine,
        repeats: bool,
    },
    List,
}

/// One odd label proves nothing: `0/1` among others is a choice. So the form of most labels decides.
pub fn refuse_others(moves: &[Arrow], picture: &mut Picture) -> Fallible {
    let (mut labelled, mut rules, mut doubtful, mut has_repeat) = (0, 0, 0, false);
    let mut examples: [Option<&Arrow>; 3] = [None; 3];
    let mut counts = [0; 3];
    for arrow in moves.iter().filter(|arrow| !arrow.label.is_empty()) {
        labelled += 1;
        let machine = match form(&arrow.label) {
            Form::List => continue,
            Form::Rule(machine) => {
                rules += 1;
                machine
            }
            Form::RuleOrList { machine, repeats } => {
                doubtful += 1;
                has_repeat |= repeats;
                machine
            }
        };
        counts[machine as usize] += 1;
        examples[machine as usize].get_or_insert(arrow);
    }
    let machines = [Machine::Transducer, Machine::Pushdown, Machine::Turing];
    let machine = machines.into_iter().max_by_key(|&machine| counts[machine as usize]).unwrap_or(Machine::Transducer);
    let Some(example) = examples[machine as usize] else { return Ok(()) };
    let all_fit = rules + doubtful == labelled;
    if 2 * rules > labelled || (all_fit && has_repeat) {
        let name = match machine {
            Machine::Transducer => "a transducer",
            Machine::Pushdown => "a pushdown automaton",
            Machine::Turing => "a Turing machine",
        };
        let rule = quote(example.label.lines().next().unwrap_or(""));
        let message = format!("the label {rule} is that of {name}, which is not a finite automaton");
        let help = "for a choice, list the symbols with commas; for one symbol, put it in single quotes";
        return fail(Diagnostic::error(Code::NotFinite, message).help(help), example.at);
    }
    if all_fit && labelled > 1 && machine == Machine::Transducer {
        let message = format!("{} is read as a choice, not as an input and an output", quote(&example.label));
        picture.warn(message, "to confirm a choice, list the symbols with commas", example.at);
    }
    Ok(())
}

fn form(label: &str) -> Form {
    let line = label.lines().next().unwrap_or("");
    let line = &line[..line.floor_char_boundary(LONGEST_RULE)];
    // Quotes and patterns hold signs that are only symbols.
    if line.contains("/[") || line.starts_with('\'') || line.contains('·') || line.matches('\'').count() > 1 {
        return Form::List;
    }
    let line = line.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(line);
    let last = line.rsplit([',', '/', ';', '|', ' ']).next().unwrap_or("");
    let moves_head = HEAD_MOVES.contains(&last);
    for sign in ["/", "->", "→", "↦", "⇒", ":", "|", ";"] {
        let Some((before, after)) = line.split_once(sign) else { continue };
        let (before, after) = (before.trim(), after.trim());
        let is_bracketed = before.matches('(').count() > before.matches(')').count();
        if before.is_empty() || after.is_empty() || before.ends_with(',') || after.starts_with(',') || is_bracketed {
            continue;
        }
        let is_arrow = matches!(sign, "->" | "→");
        let writes = after.len() > last.len() && !before.contains(',');
        return match sign {
            _ if moves_head && (writes || (is_arrow && matches!(last, "L" | "R"))) => Form::Rule(Machine::Turing),
            _ if before.contains([',', ';']) => Form::Rule(Machine::Pushdown),
            "|" | ";" if after.contains(sign) => Form::List,
            "|" | ";" => Form::RuleOrList { machine: Machine::Transducer, repeats: before == after },
            _ => Form::Rule(Machine::Transducer),
        };
    }
    match split(line, &[","])[..] {
        [read, second, third] if !read.is_empty() && !second.is_empty() => Form::RuleOrList {
            machine: if moves_head { Machine::Turing } else { Machine::Pushdown },
            repeats: read == second || second == third || read == third,
        },
        _ => Form::List,
    }
}
