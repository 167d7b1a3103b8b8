//! A word's run, as the states and arrows of the picture to light up at each symbol.

use arden::{Automaton, Label, Language, Options, Stage, Transition, Word};
use serde_json::{Value, json};

use crate::{Refusal, Reply};

const LONGEST_WORD: usize = 500;

pub fn run(language: &Language, typed: &str, options: &Options) -> Reply {
    let automaton = language.automaton(options)?;
    let word = word(typed, &automaton);
    if word.len() > LONGEST_WORD {
        return Err(Refusal(format!("a word to step through can have {LONGEST_WORD} symbols")));
    }
    let run = language.run(&word, options)?;
    let mut stages = Vec::new();
    for (position, stage) in run.stages.iter().enumerate() {
        let before = position.checked_sub(1).map(|before| &run.stages[before]);
        let states = automaton.states.iter().enumerate().filter(|(_, state)| stage.states.contains(&state.name));
        let arrows = automaton.transitions.iter().filter(|own| is_taken(own, before, stage, &automaton));
        stages.push(json!({
            "names": stage.states,
            "isInsideLabel": stage.is_inside_label,
            "states": states.map(|(number, _)| number).collect::<Value>(),
            "arrows": arrows.map(|own| format!("{} {}", own.from, own.to)).collect::<Value>(),
        }));
    }
    Ok(json!({ "symbols": word.symbols(), "stages": stages, "accepted": run.accepted }))
}

/// Symbols with longer names are typed with spaces or commas between them.
fn word(typed: &str, automaton: &Automaton) -> Word {
    let is_long = |own: &Transition| matches!(&own.label, Label::Symbol(name) if name.chars().nth(1).is_some());
    if typed == "ε" {
        Word::default()
    } else if automaton.transitions.iter().any(is_long) {
        typed.split([' ', ',']).filter(|symbol| !symbol.is_empty()).collect()
    } else {
        typed.into()
    }
}

fn is_taken(transition: &Transition, before: Option<&Stage>, after: &Stage, automaton: &Automaton) -> bool {
    let holds = |stage: &Stage, state: usize| stage.states.contains(&automaton.states[state].name);
    match (&transition.label, before) {
        (Label::Epsilon, _) => holds(after, transition.from),
        (Label::Symbol(symbol), Some(before)) => {
            after.symbol.as_ref() == Some(symbol) && holds(before, transition.from)
        }
        // The run does not say which label it is inside, so only the states are shown.
        _ => false,
    }
}
