//! What the page shows beside the editor.

use arden::{Analysis, Backtracking, DefinitionKind, Error, Format, Language, Options, Outcome, Verdict};
use serde_json::{Value, json};

use crate::choices::Form;
use crate::{Refusal, Reply};

/// A larger picture could not be read at the page's size.
const MOST_DRAWN_STATES: usize = 60;
const MOST_DRAWN_TRANSITIONS: usize = 5_000;
const MOST_RESULTS: usize = 30;

/// As on the command line, a text with an error has no main language.
pub fn main(analysis: &Analysis) -> Result<Language, Refusal> {
    match analysis.diagnostics().iter().find(|own| own.is_error()) {
        Some(error) => Err(Refusal(match error.location() {
            Some(location) => format!("line {}: {}", location.start().line, error.message),
            None => error.message.clone(),
        })),
        None if analysis.main().is_err() && !analysis.queries().is_empty() => {
            Err(Refusal("this text only asks questions, and defines no language".to_owned()))
        }
        None => Ok(analysis.main()?),
    }
}

pub fn solve(language: &Language, options: &Options) -> Reply {
    let solution = language.solve(options)?;
    Ok(json!({
        "expression": solution.expression,
        "length": solution.expression.chars().count(),
        "verified": solution.verified,
        "provedShortest": solution.proved_shortest,
        "backtracking": solution.backtracking.map(Backtracking::name),
        "warnings": solution.warnings.iter().map(|own| own.message.as_str()).collect::<Value>(),
    }))
}

/// The picture, and the same in words for a screen reader.
pub fn draw(language: &Language, options: &Options) -> Reply {
    let automaton = language.automaton(options)?;
    let (states, transitions) = (automaton.states.len(), automaton.transitions.len());
    if states > MOST_DRAWN_STATES || transitions > MOST_DRAWN_TRANSITIONS {
        return Err(Refusal(format!(
            "with {states} states and {transitions} transitions, it is too large to draw here"
        )));
    }
    let marked = |is_marked: fn(&arden::State) -> bool| {
        let names: Vec<&str> =
            automaton.states.iter().filter(|own| is_marked(own)).map(|own| own.name.as_str()).collect();
        if names.is_empty() { "none".to_owned() } else { names.join(", ") }
    };
    let (starts, finals) = (marked(|state| state.is_start), marked(|state| state.is_final));
    let count = if states == 1 { "1 state".to_owned() } else { format!("{states} states") };
    Ok(
        json!({ "svg": language.convert(Format::Svg, options)?.text, "caption": format!("{count}. Start: {starts}. Final: {finals}.") }),
    )
}

/// The result of each query, or with none, the language of each unknown, as `arden FILE` gives them.
pub fn results(analysis: &Analysis, options: &Options) -> Value {
    let result = |title: &str, text: Result<String, Error>| json!({ "title": title, "text": text.unwrap_or_else(|error| Refusal::from(error).0) });
    let queries = analysis.queries();
    let definitions = analysis.definitions();
    let unknowns: Vec<_> = definitions.iter().filter(|own| own.kind == DefinitionKind::Unknown).collect();
    // One expression or one unknown is the answer itself.
    let is_answer = |query: &arden::Query| query.is_expression() && queries.len() == 1;
    if analysis.has_errors() || queries.iter().any(is_answer) || (queries.is_empty() && unknowns.len() < 2) {
        return json!([]);
    }
    if queries.is_empty() {
        let solve = |own: &arden::Definition| Ok(own.language()?.solve(options)?.expression);
        return unknowns.into_iter().take(MOST_RESULTS).map(|own| result(&own.name, solve(own))).collect();
    }
    let words = |outcome: Outcome| match outcome.verdict() {
        None => outcome.to_string(),
        Some(Verdict::Holds) => "✓ holds".to_owned(),
        Some(Verdict::Fails) => format!("✗ {}", outcome.to_string().replace('`', "")),
        Some(_) => format!("? {}", outcome.to_string().replace('`', "")),
    };
    let answer = |query: &arden::Query| result(query.location.text(), query.answer(options).map(words));
    queries.iter().take(MOST_RESULTS).map(answer).collect()
}

pub fn compare(language: &Language, other: &Analysis, options: &Options) -> Reply {
    let difference = language.compare_with(&main(other)?, options)?;
    let difference =
        difference.map(|own| json!({ "shown": own.symbols.to_string(), "word": own.word, "inFirst": own.in_first }));
    // Beside another language, the alphabet is that of both. The first text's own warnings are shown with it.
    let is_news = |own: &&arden::Diagnostic| {
        own.code != arden::Code::AssumedAlphabet && own.location().is_none_or(|place| place.source() != "text")
    };
    let warnings = other.diagnostics().iter().filter(is_news);
    Ok(json!({ "difference": difference, "warnings": warnings.map(|own| own.message.as_str()).collect::<Value>() }))
}

pub fn convert(language: &Language, format: Format, form: Form, options: &Options) -> Reply {
    let language = match form {
        Form::Given => language.clone(),
        Form::Deterministic => language.determinize(options)?,
        Form::Minimal => language.minimize(options)?,
    };
    Ok(json!({ "text": language.convert(format, options)?.text, "extension": format.extensions()[0] }))
}
