//! The result of a query, in words.

use std::fmt;

use super::{Check, Outcome, WordCount};
use crate::StepsFormat;
use crate::check::Verdict;
use crate::diagnostic::clip;
use crate::expr::{Word, spelling};

impl Outcome {
    /// For a `check`, the verdict on the whole chain: it fails if any link does, and holds only if all do.
    pub fn verdict(&self) -> Option<Verdict> {
        let Outcome::Checks(links) = self else { return None };
        Some(weakest(links).map_or(Verdict::Holds, |link| link.verdict))
    }
}

/// The first link that fails, or else the first that is not known to hold.
fn weakest(links: &[Check]) -> Option<&Check> {
    let failing = links.iter().find(|link| link.verdict == Verdict::Fails);
    failing.or_else(|| links.iter().find(|link| link.verdict != Verdict::Holds))
}

/// As the command line prints it, with no last line break. A `check` that does not hold shows why.
impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let text = match self {
            Outcome::Solution(solution) => solution.expression.clone(),
            Outcome::Derivation(derivation) => derivation.render(StepsFormat::Text),
            Outcome::Checks(links) => match weakest(links) {
                Some(link) => link.diagnostic.as_ref().map_or("not checked".to_owned(), |own| own.message.clone()),
                None => holds(links),
            },
            Outcome::Run(run) => run.to_string(),
            Outcome::Words { first, count } => first_words(first, *count),
            Outcome::Conversion(conversion) => conversion.text.clone(),
        };
        formatter.write_str(text.strip_suffix('\n').unwrap_or(&text))
    }
}

/// For the links of a `check` that all hold.
fn holds(links: &[Check]) -> String {
    let (Some(Check { location: first, .. }), Some(Check { location: last, .. })) = (links.first(), links.last())
    else {
        return "holds".to_owned();
    };
    let words: Vec<&str> = first.file.text()[first.bytes.start..last.bytes.end].split_whitespace().collect();
    format!("holds: {}", spelling::visible(&clip(&words.join(" "))))
}

fn first_words(first: &[Word], count: WordCount) -> String {
    let show = |word: &Word| {
        let is_bare = !word.is_empty() && !word.has_long_symbol() && word.text().chars().all(spelling::is_bare);
        if is_bare { word.text() } else { word.to_string() }
    };
    let mut shown: Vec<String> = first.iter().map(show).collect();
    if count != WordCount::Exactly(first.len() as u128) {
        shown.push("…".to_owned());
    }
    let count = match count {
        WordCount::Exactly(0) => return "no words".to_owned(),
        WordCount::Exactly(1) => "1 word".to_owned(),
        WordCount::Exactly(count) => format!("{count} words"),
        WordCount::TooMany => "finitely many words, but too many to count".to_owned(),
        WordCount::Infinite => "infinitely many words".to_owned(),
    };
    format!("{}  ({count})", shown.join(", "))
}
