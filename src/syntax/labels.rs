//! The labels that notes put around equations: `(1)`, `ii.` or a bullet before, and `… (2)` after.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::actions::Actions;
use super::lexer::{Spanned, Token, tokens};
use super::lines::is_definition;
use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::expr::spelling;

/// No label has more tokens.
const LONGEST: usize = 7;
const ROMAN: [&str; 12] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];

fn is_caption(word: &str) -> bool {
    ["eq", "eqn", "equation", "step", "rule"]
        .iter()
        .any(|caption| word.trim_end_matches(|c: char| c.is_ascii_digit()).eq_ignore_ascii_case(caption))
}

/// Whether `word` is one of those that people annotate their working with.
pub fn is_prose(word: &str) -> bool {
    const STEMS: &str = "arden lemma theorem rule from using since where substitut distribut simplif factor start initial final accept state equation";
    STEMS.split(' ').any(|stem| word.get(..stem.len()).is_some_and(|opening| opening.eq_ignore_ascii_case(stem)))
}

/// Where a remark in words starts, as in `(final)` or `by Arden's lemma`.
fn remark(text: &str, line: &[Spanned], is_name: impl Fn(&str) -> bool) -> Option<usize> {
    const LONGEST_REMARK: usize = 24;
    let word = |at: usize| text[line[at].1.bytes()].trim_start_matches('[');
    let opens = |&at: &usize| {
        let is_apart = line[at - 1].0.ends_operand() && line[at - 1].1.end < line[at].1.start;
        let first_words = (at..line.len()).take(4).take_while(|&own| own == at || matches!(line[own].0, Token::Run));
        let is_bracketed = matches!(line[at].0, Token::Open | Token::OpenSquare | Token::Bracket)
            && (at..line.len()).all(|own| !line[own].0.is_closing() || own + 2 >= line.len());
        let is_led = at + 1 < line.len()
            && ["by", "using", "from", "since"].iter().any(|lead| word(at).eq_ignore_ascii_case(lead));
        let has_operator = line[at..].iter().any(|token| token.0.is_union() || token.0.is_postfix());
        is_apart && (is_led || (is_bracketed && !has_operator)) && { first_words }
            .any(|own| is_prose(word(own)) && !is_name(word(own).trim_end_matches(']')))
    };
    (line.len().saturating_sub(LONGEST_REMARK).max(2)..line.len()).find(opens)
}

/// How many tokens at the start of `line` are a label. Only a definition has one, and no definition opens like one.
pub fn leading(text: &str, line: &[Spanned]) -> usize {
    use Token::*;
    let word = |at: usize| &text[line[at].1.bytes()];
    let is_label = |length: usize| {
        let kinds: smallvec::SmallVec<[Token; LONGEST]> = line[..length].iter().map(|token| token.0).collect();
        match kinds[..] {
            [Dash | Star | Dot | Arrow | Bracket] => true,
            [Stray] => "◦▪▫‣●○■□➢>".contains(word(0)),
            [Run, FullStop] => word(0).parse::<u32>().is_ok() || ROMAN.contains(&word(0).to_lowercase().as_str()),
            [Run, Close | Colon] => !spelling::is_keyword(word(0)),
            [Open, Run, Close] | [Open, Run, Close, Colon | FullStop | Arrow] | [Open, Run, FullStop, Run, Close] => {
                true
            }
            [Run, .., Colon | Close] | [Open, Run, .., Close] => is_caption(word(usize::from(kinds[0] == Open))),
            _ => false,
        }
    };
    if is_definition(line) {
        return 0;
    }
    (1..line.len().min(LONGEST)).find(|&length| is_definition(&line[length..]) && is_label(length)).unwrap_or(0)
}

/// A bare `(2)` after an operand, which could be a label or a term.
struct Numbered {
    start: usize,
    number: usize,
    /// Whether more than one space comes before it.
    set_apart: bool,
}

fn numbered(text: &str, line: &[Spanned]) -> Option<Numbered> {
    use Token::*;
    let start = line.len()
        - match line {
            [.., _, (Bracket, _)] => 1,
            [.., _, (Open, _), (Run, _), (Close, _)] => 3,
            [.., _, (Open, _), (Run, _), (FullStop, _), (Run, _), (Close, _)] => 5,
            _ => return None,
        };
    let ((before, gap), open) = (line[start - 1], line[start].1);
    let (gap, inside) = (
        &text[gap.end as usize..open.start as usize],
        &text[open.end.min(open.start + 1) as usize..line[line.len() - 1].1.end as usize - 1],
    );
    // Of `2.1` the last number counts, and of `1a` the number.
    let last = inside.rsplit('.').next()?;
    let digits = last
        .strip_suffix(|c: char| c.is_ascii_lowercase())
        .unwrap_or(last)
        .parse()
        .ok()
        .filter(|_| !last.starts_with('0'));
    let number = digits.or_else(|| {
        ROMAN
            .iter()
            .position(|roman| roman.eq_ignore_ascii_case(inside))
            .map(|at| at + 1)
            .filter(|_| !inside.eq_ignore_ascii_case("x"))
    })?;
    if line[start].0 == Bracket && inside.len() > 1 {
        return None;
    }
    // Where other symbols stand in brackets, this is one more.
    let has_like =
        line[..start].windows(3).any(|three| matches!(three, [(Token::Open, _), (Token::Run, _), (Token::Close, _)]));
    let follows = before.ends_operand() || matches!(before, Token::Comma | Token::FullStop);
    (follows && !gap.is_empty() && number > 0 && !has_like).then_some(Numbered { start, number, set_apart: gap != " " })
}

/// Finds the labels after equations.
#[derive(Default)]
pub struct Trailing {
    /// Whether the bare numbers of the whole text count up, once that has been asked.
    counts_up: Option<bool>,
    warned: bool,
    /// The text's own names, which are never words of a label, once one has been asked about.
    names: OnceCell<FxHashSet<String>>,
}

impl Trailing {
    /// How many tokens of an equation's `line` come before its label.
    pub fn end(&mut self, text: &str, line: &[Spanned], actions: &mut Actions) -> usize {
        let is_name = |word: &str| self.names.get_or_init(|| own_names(text)).contains(&*spelling::name_key(word));
        if let Some(start) = remark(text, line, is_name).or_else(|| after_leader(text, line, is_name)) {
            return start;
        }
        let Some(label) = numbered(text, line) else { return line.len() };
        let counts_up = *self.counts_up.get_or_insert_with(|| counts_up(text));
        let runs =
            || line[1..label.start].iter().filter(|token| token.0 == Token::Run).map(|token| &text[token.1.bytes()]);
        let over_letters = runs()
            .any(|run| run.starts_with(char::is_lowercase) && !run.chars().nth(1).is_some_and(|c| c.is_ascii_digit()))
            && !runs().any(|run| run.starts_with(|c: char| c.is_ascii_digit()));
        let is_label = counts_up || label.set_apart || over_letters;
        let certain = (counts_up && (label.set_apart || over_letters)) || (label.set_apart && over_letters);
        if !(certain || is_label && self.warned) {
            self.warned |= is_label;
            let at = line[label.start].1.to(line[line.len() - 1].1);
            let (reading, help) = match is_label {
                true => ("the equation's label", "if it is part of the expression, take out the space before it"),
                false => ("part of the expression", "if it is the equation's label, put `...` or `#` before it"),
            };
            let message = format!("{} is read as {reading}", quote(&text[at.bytes()]));
            actions.report(Diagnostic::warning(Code::TwoReadings, message).help(help), at, "a label or a term?");
        }
        if is_label { label.start } else { line.len() }
    }
}

/// Where a label starts that nothing else could be: one after dots, dashes or an arrow, or one that says "eq".
fn after_leader(text: &str, line: &[Spanned], is_name: impl Fn(&str) -> bool) -> Option<usize> {
    use Token::*;
    let word = |at: usize| &text[line[at].1.bytes()];
    let is_leader = |at: usize| matches!(line[at].0, FullStop | Dot | Dash | Arrow);
    let is_label = |start: usize| {
        let is_caption = |at: usize| {
            at + 1 < line.len()
                && is_caption(word(at))
                && !is_name(word(at))
                && text[..line[start].1.start as usize].ends_with([' ', '\t', '.', '-'])
        };
        let led = is_leader(start - 1) && (matches!(line[start - 1].0, Dash | Arrow) || is_leader(start - 2));
        let plain = line[start..].iter().all(|token| matches!(token.0, Run | Open | Close | FullStop | Bracket));
        let is_numbered =
            (start..line.len()).any(|at| word(at).contains(|c: char| c.is_ascii_digit()) || ROMAN.contains(&word(at)));
        let shaped = match line[start].0 {
            Open => (led && line.len() == start + 3) || (is_numbered && (led || is_caption(start + 1))),
            Bracket => led,
            Run => {
                is_numbered
                    && (is_caption(start)
                        || (led
                            && line.len() == start + 1
                            && word(start - 1) != "-"
                            && word(start).parse::<u32>().is_ok()))
            }
            _ => false,
        };
        plain && shaped
    };
    let start = (line.len().saturating_sub(LONGEST).max(3)..line.len()).find(|&start| is_label(start))?;
    Some((2..start).rev().find(|&at| !is_leader(at))? + 1)
}

fn counts_up(text: &str) -> bool {
    let all: Vec<Spanned> = tokens(text).filter(|token| token.0 != Token::Comment).collect();
    let numbers: Vec<usize> =
        all.split(|token| token.0 == Token::LineBreak).filter_map(|line| Some(numbered(text, line)?.number)).collect();
    numbers.len() > 1 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1)
}

/// The words that `text` defines, joins by transitions, or declares as symbols.
fn own_names(text: &str) -> FxHashSet<String> {
    let (mut names, mut previous, mut in_alphabet) = (FxHashSet::default(), None, false);
    let key = |at: Range| spelling::name_key(&text[at.bytes()]).into_owned();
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
