//! Writes a JFLAP 7 automaton, with one transition for each symbol.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::Label;
use crate::expr::spelling;
use crate::read::label::is_epsilon;
use crate::write::figure::Figure;
use crate::write::picture;

/// The most ε moves that are followed after ranges, since each can add a transition.
const MOST_FOLLOWED: usize = 1_000_000;

/// XML has no way to write most control characters.
fn is_legal(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

fn escaped(text: &str) -> String {
    let text = html_escape::encode_double_quoted_attribute(text);
    text.chars().map(|c| if spelling::is_invisible(c) { format!("&#{};", c as u32) } else { c.to_string() }).collect()
}

/// A range of one keeps the symbol λ from being taken for an empty move, and JFLAP from failing on a `[`.
fn needs_range(symbol: &str) -> bool {
    symbol == "[" || (symbol.chars().count() == 1 && is_epsilon(symbol))
}

/// The states that ε moves lead to from `state`, which comes first. `steps` counts the moves that are followed.
fn closure(state: usize, empty_moves: &[Vec<usize>], steps: &mut usize) -> Vec<usize> {
    let (mut reached, mut seen, mut done) = (vec![state], FxHashSet::from_iter([state]), 0);
    while let Some(&from) = reached.get(done) {
        *steps += empty_moves[from].len();
        reached.extend(empty_moves[from].iter().filter(|&&to| seen.insert(to)));
        done += 1;
    }
    reached
}

fn read_text(label: &Label) -> Result<String, Diagnostic> {
    match label {
        Label::Epsilon => Ok(String::new()),
        Label::Symbol(text) if needs_range(text) && text.encode_utf16().count() == 1 => Ok(format!("[{text}-{text}]")),
        Label::Symbol(text) if text.chars().count() == 1 && text.chars().all(is_legal) && !needs_range(text) => {
            Ok(escaped(text))
        }
        Label::Symbol(text) | Label::Expression(text) => {
            let error = Diagnostic::error(
                Code::CannotExpress,
                format!("JFLAP cannot hold the symbol {}", quote(&spelling::symbol(text))),
            );
            Err(error
                .help("each of its symbols is one printable character: rename this one, or convert to `dot` or `csv`"))
        }
    }
}

/// The figure must have exactly one start state.
pub fn write(figure: &Figure) -> Result<String, Diagnostic> {
    let mut out = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n\t<type>fa</type>\n\t<automaton>\n",
    );
    for (id, (state, (x, y))) in figure.states.iter().zip(picture::positions(figure)).enumerate() {
        out += &format!(
            "\t\t<state id=\"{id}\" name=\"{}\">\n\t\t\t<x>{x:.1}</x>\n\t\t\t<y>{y:.1}</y>\n",
            escaped(&spelling::visible(&state.name))
        );
        out += if state.is_start { "\t\t\t<initial/>\n" } else { "" };
        out += if state.is_final { "\t\t\t<final/>\n" } else { "" };
        out += "\t\t</state>\n";
    }
    Ok(out + &transitions(figure)? + "\t</automaton>\n</structure>\n")
}

fn transitions(figure: &Figure) -> Result<String, Diagnostic> {
    let mut empty_moves = vec![Vec::new(); figure.states.len()];
    for arrow in figure.arrows.iter().filter(|arrow| arrow.labels.contains(&Label::Epsilon)) {
        empty_moves[arrow.from].push(arrow.to);
    }
    let (mut out, mut steps) = (String::new(), 0);
    for arrow in &figure.arrows {
        for label in &arrow.labels {
            let text = read_text(label)?;
            // JFLAP takes no ε move after a range, so a range leads straight to wherever those would.
            let targets =
                if text.starts_with('[') { closure(arrow.to, &empty_moves, &mut steps) } else { vec![arrow.to] };
            if steps > MOST_FOLLOWED {
                let error = Diagnostic::error(
                    Code::TooLarge,
                    "JFLAP takes no ε move after a range, and there are too many to avoid",
                );
                return Err(error.flag_help("--determinize", "add `--determinize`"));
            }
            let read = if text.is_empty() { "<read/>".to_owned() } else { format!("<read>{text}</read>") };
            for to in targets {
                out += &format!(
                    "\t\t<transition>\n\t\t\t<from>{}</from>\n\t\t\t<to>{to}</to>\n\t\t\t{read}\n\t\t</transition>\n",
                    arrow.from
                );
            }
        }
    }
    Ok(out)
}
