//! The library's answers as JSON, for the page. `src/protocol.ts` has the same shapes.

#![forbid(unsafe_code)]

mod answers;
mod choices;
mod places;
mod reading;
mod trace;

use arden::{Analysis, NoImports, Source};
use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use choices::Dialect;

#[derive(Deserialize)]
struct Request {
    text: String,
    dialect: Dialect,
    #[serde(flatten)]
    question: Question,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Question {
    Read,
    Complete { before: String },
    Draw,
    Solve { effort: choices::Effort },
    Check,
    Results,
    Derive { method: choices::Method, format: choices::StepsFormat },
    Run { word: String },
    Compare { other: String },
    Convert { format: choices::Format, form: choices::Form },
    Open { name: String, bytes: Vec<u8> },
}

/// Why there is no answer, in a sentence or two.
struct Refusal(String);

impl From<arden::Error> for Refusal {
    fn from(error: arden::Error) -> Refusal {
        let Some(first) = error.diagnostics().first() else { return Refusal(error.to_string()) };
        match places::help(first) {
            Some(help) => Refusal(format!("{}: {help}", first.message)),
            None => Refusal(first.message.clone()),
        }
    }
}

type Reply = Result<Value, Refusal>;

fn analyse(source: Source, dialect: Dialect) -> Analysis {
    Analysis::with_options(source, &NoImports, &dialect.reading())
}

fn typed(text: &str, dialect: Dialect) -> Analysis {
    analyse(Source::new("text", text), dialect)
}

/// The second language of a comparison. One expression may use the names of the first.
fn second(first: &Analysis, text: &str, other: &str, dialect: Dialect) -> Analysis {
    let alone = analyse(Source::new("other", other), dialect);
    let reading = dialect.reading().with_main(other);
    if alone.definitions().is_empty() && first.definitions().iter().any(|own| other.contains(&own.name)) {
        let beside = Analysis::with_options(Source::new("text", text), &NoImports, &reading);
        if !beside.has_errors() {
            return beside;
        }
    }
    alone
}

/// Answers one request, with `{"ok": …}` or `{"refusal": "…"}`.
#[wasm_bindgen]
pub fn ask(request: &str) -> String {
    match serde_json::from_str(request).map_err(|error| Refusal(error.to_string())).and_then(reply) {
        Ok(value) => json!({ "ok": value }),
        Err(Refusal(reason)) => json!({ "refusal": reason }),
    }
    .to_string()
}

fn reply(Request { text, dialect, question }: Request) -> Reply {
    let (analysis, options) = (typed(&text, dialect), dialect.options());
    match question {
        Question::Read => Ok(reading::read(&analysis, &text)),
        Question::Complete { before } => Ok(reading::complete(&analysis, &before)),
        Question::Check => reading::check(&analysis, &text, &options),
        Question::Open { name, bytes } => reading::open(Source::new(name, bytes), dialect),
        Question::Results => Ok(answers::results(&analysis, &options)),
        Question::Draw => answers::draw(&answers::main(&analysis)?, &options),
        Question::Solve { effort } => answers::solve(&answers::main(&analysis)?, &options.with_effort(effort.into())),
        Question::Derive { method, format } => {
            Ok(answers::main(&analysis)?.derive(method.into(), &[], &options)?.render(format.into()).into())
        }
        Question::Run { word } => trace::run(&answers::main(&analysis)?, &word, &options),
        Question::Compare { other } => {
            answers::compare(&answers::main(&analysis)?, &second(&analysis, &text, &other, dialect), &options)
        }
        Question::Convert { format, form } => {
            answers::convert(&answers::main(&analysis)?, format.into(), form, &options)
        }
    }
}
