//! The labels that notes put around equations: `(1)`, `ii.` or a bullet before, and `… (2)` after.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::expr::{name_key, spelling};
use crate::syntax::lexer::{Spanned, Token, tokens};
use crate::syntax::opening::{is_bullet, is_definition};

/// No label has more tokens.
const LONGEST: usize = 7;
const ROMAN: [&str; 12] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];

fn is_caption(word: &str) -> bool {
    ["eq", "eqn", "equation", "step", "rule"]
        .iter()
        .any(|caption| word.trim_end_matches(|c: char| c.is_ascii_digit()).eq_ignore_ascii_case(caption))
}

/// A line's tokens, with the text that they stand in.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    tokens: &'a [Spanned],
}

impl<'a> Line<'a> {
    fn len(self) -> usize {
        self.tokens.len()
    }

    fn token(self, position: usize) -> Token {
        let (token, _) = self.tokens[position];
        token
    }

    fn range(self, position: usize) -> Range {
        let (_, range) = self.tokens[position];
        range
    }

    fn word(self, position: usize) -> &'a str {
        &self.text[self.range(position).bytes()]
    }

    /// From the token at `position` to the end of the line.
    fn range_from(self, position: usize) -> Range {
        self.range(position).to(self.range(self.len() - 1))
    }

    fn gap_before(self, position: usize) -> &'a str {
        &self.text[self.range(position - 1).end as usize..self.range(position).start as usize]
    }
}

/// How many tokens at the start of a line are a label. Only a definition has one, and no definition opens like one.
pub fn leading(text: &str, tokens: &[Spanned]) -> usize {
    if is_definition(tokens) {
        return 0;
    }
    for length in 1..tokens.len().min(LONGEST) {
        let (label, rest) = tokens.split_at(length);
        if is_definition(rest) && is_leading_label(Line { text, tokens: label }) {
            return length;
        }
    }
    0
}

fn is_leading_label(label: Line) -> bool {
    use Token::*;
    let kinds: smallvec::SmallVec<[Token; LONGEST]> = label.tokens.iter().map(|&(token, _)| token).collect();
    let first = label.word(0);
    match kinds[..] {
        [Dash | Star | Dot | Arrow | Bracket] => true,
        [Stray] => is_bullet(first),
        [Run, FullStop] => first.parse::<u32>().is_ok() || ROMAN.contains(&first.to_lowercase().as_str()),
        [Run, Close | Colon] => !spelling::is_keyword(first),
        [Open, Run, Close] | [Open, Run, Close, Colon | FullStop | Arrow] | [Open, Run, FullStop, Run, Close] => true,
        [Run, .., Colon | Close] => is_caption(first),
        [Open, Run, .., Close] => is_caption(label.word(1)),
        _ => false,
    }
}

/// Finds the labels after equations.
#[derive(Default)]
pub struct Trailing {
    /// Whether the bare numbers of the whole text count up, once that has been asked.
    counts_up: Option<bool>,
    /// Whether a doubtful number has been read as a label already. One warning of that is enough.
    warned: bool,
    /// The text's own names, which are never words of a label, once one has been asked about.
    names: OnceCell<FxHashSet<String>>,
}

/// Where an equation ends on its line.
pub struct Ending {
    /// How many tokens come before its label.
    pub length: usize,
    pub doubt: Option<Doubt>,
}

/// A warning that a number could be a label or a term.
pub struct Doubt {
    pub warning: Diagnostic,
    pub at: Range,
}

impl Trailing {
    pub fn ending(&mut self, text: &str, tokens: &[Spanned]) -> Ending {
        let line = Line { text, tokens };
        let is_name = |word: &str| self.names.get_or_init(|| own_names(text)).contains(&*name_key(word));
        if let Some(length) = sure_label_start(line, is_name) {
            return Ending { length, doubt: None };
        }
        let whole = Ending { length: line.len(), doubt: None };
        let Some(label) = numbered(line) else { return whole };
        if label.is_letter && is_name(line.word(label.start + 1)) {
            return whole;
        }

        // One of these signs makes the number a label, and two make that certain.
        let counts_up = *self.counts_up.get_or_insert_with(|| counts_up(text));
        // A capital is a parameter, unless the capitals run through the alphabet.
        if label.is_letter {
            return if counts_up { Ending { length: label.start, doubt: None } } else { whole };
        }
        let signs = [counts_up, label.set_apart, is_over_letters(text, &tokens[1..label.start])];
        let at = line.range_from(label.start);
        let doubt = |reading: &str, help: &str| {
            let message = format!("{} is read as {reading}", quote(&text[at.bytes()]));
            Some(Doubt { warning: Diagnostic::warning(Code::TwoReadings, message).help(help), at })
        };
        match signs.into_iter().filter(|&holds| holds).count() {
            0 => {
                let help = "if it is the equation's label, put `...` or `#` before it";
                Ending { length: line.len(), doubt: doubt("part of the expression", help) }
            }
            1 if !self.warned => {
                self.warned = true;
                let help = "if it is part of the expression, take out the space before it";
                Ending { length: label.start, doubt: doubt("the equation's label", help) }
            }
            _ => Ending { length: label.start, doubt: None },
        }
    }
}

/// Whether the symbols among `tokens` seem to be letters, and not digits.
fn is_over_letters(text: &str, tokens: &[Spanned]) -> bool {
    let mut has_letter = false;
    for &(token, at) in tokens {
        if token != Token::Run {
            continue;
        }
        let run = &text[at.bytes()];
        if run.starts_with(|c: char| c.is_ascii_digit()) {
            return false;
        }
        let is_indexed_name = run.chars().nth(1).is_some_and(|c| c.is_ascii_digit());
        has_letter |= run.starts_with(char::is_lowercase) && !is_indexed_name;
    }
    has_letter
}

/// Whether `token` is one of the dots, dashes or arrows that lead the eye to a label.
fn is_leader(token: Token) -> bool {
    matches!(token, Token::FullStop | Token::Dot | Token::Dash | Token::Arrow)
}

/// Where a label starts that nothing else could be, its leader included.
fn sure_label_start(line: Line, is_name: impl Fn(&str) -> bool) -> Option<usize> {
    let earliest = line.len().saturating_sub(LONGEST).max(3);
    let start = (earliest..line.len()).find(|&start| is_sure_label(line, start, &is_name))?;
    let equation_last = (2..start).rfind(|&position| !is_leader(line.token(position)))?;
    Some(equation_last + 1)
}

/// Whether the line from `start` on is a label that follows a leader, or one that says "eq".
fn is_sure_label(line: Line, start: usize, is_name: impl Fn(&str) -> bool) -> bool {
    use Token::*;
    let label = &line.tokens[start..];
    if !label.iter().all(|(token, _)| matches!(token, Run | Open | Close | FullStop | Bracket)) {
        return false;
    }
    // One dot alone is a concatenation.
    let before = line.token(start - 1);
    let is_led = matches!(before, Dash | Arrow) || (is_leader(before) && is_leader(line.token(start - 2)));
    let is_number = |word: &str| word.contains(|c: char| c.is_ascii_digit()) || ROMAN.contains(&word);
    let has_number = (start..line.len()).any(|position| is_number(line.word(position)));
    let has_caption_at = |position: usize| {
        position + 1 < line.len()
            && is_caption(line.word(position))
            && !is_name(line.word(position))
            && line.text[..line.range(start).start as usize].ends_with([' ', '\t', '.', '-'])
    };
    match line.token(start) {
        Bracket => is_led,
        Open if is_led => has_number || label.len() == 3,
        Open => has_number && has_caption_at(start + 1),
        Run => {
            let is_bare_number = label.len() == 1 && line.word(start).parse::<u32>().is_ok();
            (has_number && has_caption_at(start)) || (is_bare_number && is_led && line.word(start - 1) != "-")
        }
        _ => false,
    }
}

/// A bare `(2)` after an operand, which could be a label or a term.
struct Numbered {
    start: usize,
    number: u64,
    /// Whether it is `(B)`, which counts as 2.
    is_letter: bool,
    /// Whether more than one space comes before it.
    set_apart: bool,
}

fn numbered(line: Line) -> Option<Numbered> {
    use Token::*;
    let length = match line.tokens {
        [.., _, (Bracket, _)] => 1,
        [.., _, (Open, _), (Run, _), (Close, _)] => 3,
        [.., _, (Open, _), (Run, _), (FullStop, _), (Run, _), (Close, _)] => 5,
        _ => return None,
    };
    let start = line.len() - length;
    let bracketed = &line.text[line.range_from(start).bytes()];
    let inside = &bracketed[1..bracketed.len() - 1];
    let letter = inside.parse::<char>().ok().filter(|c| matches!(c, 'A'..='H') && length == 3);
    let number = letter.map(|c| u64::from(c) - u64::from('@')).or_else(|| label_number(inside))?;
    // `[12]` is a class.
    if line.token(start) == Bracket && inside.len() > 1 {
        return None;
    }
    // Where other symbols stand in brackets, this is one more.
    if line.tokens[..start].windows(3).any(|three| matches!(three, [(Open, _), (Run, _), (Close, _)])) {
        return None;
    }
    let (before, gap) = (line.token(start - 1), line.gap_before(start));
    let follows_equation = before.ends_operand() || matches!(before, Comma | FullStop);
    if !follows_equation || gap.is_empty() {
        return None;
    }
    Some(Numbered { start, number, is_letter: letter.is_some(), set_apart: gap != " " })
}

/// Of `2.1` the last number counts, and of `1a` the number. A lone `x` is a symbol, and not ten.
fn label_number(label: &str) -> Option<u64> {
    let last = label.rsplit('.').next()?;
    let digits = last.strip_suffix(|c: char| c.is_ascii_lowercase()).unwrap_or(last);
    if !digits.starts_with('0')
        && let Ok(number) = digits.parse()
    {
        return Some(number);
    }
    if label.eq_ignore_ascii_case("x") {
        return None;
    }
    let position = ROMAN.iter().position(|roman| roman.eq_ignore_ascii_case(label))?;
    Some(position as u64 + 1)
}

/// Whether the bare numbers at the ends of the lines go up one by one.
fn counts_up(text: &str) -> bool {
    let all: Vec<Spanned> = tokens(text).filter(|&(token, _)| token != Token::Comment).collect();
    let mut numbers = Vec::new();
    for tokens in all.split(|&(token, _)| token == Token::LineBreak) {
        if let Some(label) = numbered(Line { text, tokens }) {
            numbers.push(label.number);
        }
    }
    numbers.len() > 1 && numbers.windows(2).all(|pair| pair[1] - 1 == pair[0])
}

/// The words that `text` defines, joins by transitions, or declares as symbols.
fn own_names(text: &str) -> FxHashSet<String> {
    let (mut names, mut previous, mut in_alphabet) = (FxHashSet::default(), None, false);
    let key = |at: Range| name_key(&text[at.bytes()]).into_owned();
    for (token, at) in tokens(text) {
        match (previous, token) {
            (_, Token::LineBreak | Token::Semicolon) => in_alphabet = false,
            (Some((Token::Any, _)), Token::Equal) => in_alphabet = true,
            (Some((Token::Run, name)), Token::Equal | Token::Arrow | Token::Dash) => _ = names.insert(key(name)),
            (_, Token::Run) if in_alphabet => _ = names.insert(key(at)),
            (_, Token::Run) => in_alphabet = text[at.bytes()].eq_ignore_ascii_case("alphabet"),
            _ => {}
        }
        previous = Some((token, at));
    }
    names
}
