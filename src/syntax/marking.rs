//! How a question is marked: the statements `points 5` and `require dfa, states <= 4`.
//!
//! Both words also open sentences, which stored files may hold. So a line is such a statement only if it has the shape
//! of one.

use std::fmt;

use crate::diagnostic::{nearest, quote};

pub const MOST_POINTS: f64 = 1_000_000.0;
pub const REQUIRE_HELP: &str = "the requirements are `dfa`, `complete`, `minimal`, `nfa`, `expression`, `grammar`, \
                                `states <= N` and `length <= N`";

/// What a question asks of an answer's form, besides its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Requirement {
    /// An automaton with one marked start, single symbols, no ε move and no choice. It may be partial.
    Dfa,
    /// A DFA with a move from every state on every symbol.
    Complete,
    /// A DFA whose states can all be reached and told apart. One of them may be a trap.
    Minimal,
    /// An automaton with a marked start, and single symbols or ε on its transitions.
    Nfa,
    /// An expression with only union, concatenation and star.
    Expression,
    /// A right-linear or left-linear grammar.
    Grammar,
    /// An NFA or a DFA with at most this many states.
    MostStates(usize),
    /// An expression of at most this many characters.
    MostLength(usize),
}

const NAMED: [(&str, Requirement); 6] = [
    ("dfa", Requirement::Dfa),
    ("complete", Requirement::Complete),
    ("minimal", Requirement::Minimal),
    ("nfa", Requirement::Nfa),
    ("expression", Requirement::Expression),
    ("grammar", Requirement::Grammar),
];
const BOUNDED: [&str; 2] = ["states", "length"];

impl fmt::Display for Requirement {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Requirement::MostStates(most) => write!(formatter, "states <= {most}"),
            Requirement::MostLength(most) => write!(formatter, "length <= {most}"),
            _ => formatter.write_str(NAMED.iter().find(|(_, own)| own == self).map_or("", |(name, _)| name)),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Marking {
    Points(f64),
    Require(Vec<Requirement>),
}

/// `statement` without its first word and any colon, if that word is `keyword`.
pub fn after_keyword<'a>(statement: &'a str, keyword: &str) -> Option<&'a str> {
    let (word, rest) = statement.split_at_checked(keyword.len())?;
    (word.eq_ignore_ascii_case(keyword) && rest.starts_with([' ', '\t', ':']))
        .then(|| rest.trim_start_matches([' ', '\t', ':']))
}

/// What `statement` says, or what is wrong with it. It is `None` for any other statement, and for a sentence.
pub fn read(statement: &str) -> Option<Result<Marking, String>> {
    if let Some(number) = after_keyword(statement, "points") {
        let is_number =
            number.starts_with(|c: char| c.is_ascii_digit()) && number.chars().all(|c| c.is_ascii_digit() || c == '.');
        return is_number.then(|| points(number.trim_end_matches('.')).map(Marking::Points));
    }
    let list = after_keyword(statement, "require")?;
    let is_meant = |word: &str| {
        word.chars().all(|c| c.is_ascii_digit())
            || names().any(|name| name.eq_ignore_ascii_case(word))
            || nearest(word, names()).is_some()
    };
    let mut words = list.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let has_shape = list.starts_with(char::is_alphabetic) && words.all(is_meant);
    has_shape.then(|| requirements(list.trim_end_matches('.')).map(Marking::Require))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    NAMED.into_iter().map(|(name, _)| name).chain(BOUNDED)
}

pub fn points(text: &str) -> Result<f64, String> {
    let decimals = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    match text.parse::<f64>() {
        Ok(points) if decimals <= 2 && (0.0..=MOST_POINTS).contains(&points) => Ok(points),
        _ => Err(format!("points are a number from 0 to {MOST_POINTS}, with two decimals at most")),
    }
}

/// Reads a list such as `dfa, states <= 4`. The commas are optional.
pub fn requirements(list: &str) -> Result<Vec<Requirement>, String> {
    let spaced = list.to_lowercase().replace('≤', "<=").replace("<=", " <= ").replace(',', " ");
    let mut words = spaced.split_whitespace();
    let mut found = Vec::new();
    while let Some(word) = words.next() {
        if let Some(&(_, requirement)) = NAMED.iter().find(|(name, _)| *name == word) {
            found.push(requirement);
        } else if BOUNDED.contains(&word) {
            let (Some("<="), Some(Ok(most))) = (words.next(), words.next().map(str::parse)) else {
                return Err(format!("`{word}` takes a bound, as in `{word} <= 4`"));
            };
            found.push(if word == "states" { Requirement::MostStates(most) } else { Requirement::MostLength(most) });
        } else {
            let help = nearest(word, names()).map_or(REQUIRE_HELP.to_owned(), |near| format!("did you mean `{near}`?"));
            return Err(format!("{} is no requirement: {help}", quote(word)));
        }
    }
    Ok(found)
}
