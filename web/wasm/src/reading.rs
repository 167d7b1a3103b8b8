//! What the editor shows: colours, problems and completions, and the text of a file that is opened.

use arden::{Analysis, Format, Options, Source, Verdict};
use serde_json::{Value, json};

use crate::choices::Dialect;
use crate::places::Places;
use crate::{Refusal, Reply, analyse, answers, typed};

/// Beyond these, the page would take longer to show them than the library to find them.
const MOST_HIGHLIGHTS: usize = 20_000;
const MOST_LISTED: usize = 100;

pub fn read(analysis: &Analysis, text: &str) -> Value {
    let places = Places::new(text);
    let highlights = analysis.highlights().into_iter().take(MOST_HIGHLIGHTS);
    let highlights = highlights
        .map(|own| json!({ "span": places.span(&own.location), "kind": format!("{:?}", own.kind).to_lowercase() }));
    let main = analysis.main();
    let doubts = main.iter().flat_map(|main| main.diagnostics());
    let problems = analysis.diagnostics().iter().chain(doubts).map(|own| places.problem(own));
    json!({ "highlights": highlights.collect::<Value>(), "problems": problems.collect::<Value>() })
}

pub fn complete(analysis: &Analysis, before: &str) -> Value {
    let completion = |own: arden::Completion| {
        let replaced = before[before.len() - own.replaced..].encode_utf16().count();
        json!({ "label": own.label, "text": own.text, "replaced": replaced, "kind": format!("{:?}", own.kind).to_lowercase() })
    };
    analysis.completions(before).into_iter().take(MOST_LISTED).map(completion).collect()
}

/// The wrong steps and false checks, and the places of those that hold and fail. One that is undecided does neither.
pub fn check(analysis: &Analysis, text: &str, options: &Options) -> Reply {
    let checks = analysis.check_all(options)?;
    let places = Places::new(text);
    let failures = checks.iter().filter_map(|check| check.diagnostic.as_ref());
    let problems = failures.filter(|own| !analysis.diagnostics().contains(own)).take(MOST_LISTED);
    let spans = |verdict: Verdict| -> Value {
        let judged = checks.iter().filter(|check| check.verdict == verdict).take(MOST_HIGHLIGHTS);
        judged.map(|check| json!(places.span(&check.location))).collect()
    };
    Ok(json!({
        "problems": problems.map(|own| places.problem(own)).collect::<Value>(),
        "holding": spans(Verdict::Holds),
        "failing": spans(Verdict::Fails),
    }))
}

/// The file's own text. Where only its extension tells its format, which the editor does not keep, it is rewritten.
pub fn open(source: Source, dialect: Dialect) -> Reply {
    let text = source.text().ok_or_else(|| Refusal("this is not a text file".to_owned()))?;
    let text = text.trim_start_matches('\u{feff}');
    let Ok(language) = answers::main(&analyse(source, dialect)) else { return Ok(text.into()) };
    match answers::main(&typed(text, dialect)) {
        Ok(same) if !matches!(same.compare(&language), Ok(Some(_))) => Ok(text.into()),
        _ => Ok(language.convert(Format::Dfa, &Options::default())?.text.into()),
    }
}
