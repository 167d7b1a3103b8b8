//! Habits from regex engines that parse here too, but mean something else.

use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::syntax::lexer::{Spanned, Token};

const ONE_OR_MORE: &str = "for one or more, write `a^+`, or put the whole pattern between slashes";

/// A warning for the first such habit in a statement, and its place.
pub fn doubt(text: &str, tokens: &[Spanned]) -> Option<(Diagnostic, Range)> {
    use Token::*;
    let warning =
        |message: String, help: &str, at| Some((Diagnostic::warning(Code::TwoReadings, message).help(help), at));
    let number = |at: Range| text[at.bytes()].parse::<u32>().ok().filter(|_| !text[at.bytes()].starts_with('0'));
    let has_bar = tokens.iter().any(|&(token, _)| token == Bar);
    (0..tokens.len()).find_map(|at| match tokens[at..] {
        [(Plus, plus), ..] if has_bar => {
            warning("`+` and `|` are mixed here, and both are read as union".into(), ONE_OR_MORE, plus)
        }
        [(Close, close), (Plus, plus), (_, next), ..] if close.end == plus.start && plus.end < next.start => {
            warning("this `+` is read as a union".into(), ONE_OR_MORE, plus)
        }
        [(Bracket, class), (Plus, plus), ..] if class.end == plus.start && is_class(&text[class.bytes()]) => {
            warning("this `+` is read as a union".into(), ONE_OR_MORE, plus)
        }
        [(Bracket, class), ..] if is_range_of_numbers(&text[class.bytes()]) => {
            let message = format!("{} is read as a class of single digits, not as a range of numbers", quote(&text[class.bytes()]));
            warning(message, "a class stands for one symbol: for numbers, write `{0..255}`", class)
        }
        [(Bracket, class), ..] if matches!(text[class.bytes()].as_bytes(), [_, one, other, _] if one != other && one.eq_ignore_ascii_case(other)) => {
            let message = format!("{} is read as brackets around a symbol and a name, not as a class", quote(&text[class.bytes()]));
            warning(message, "for a class with a capital, declare the `alphabet`, or put the pattern between slashes", class)
        }
        [(Pattern, first), (_, middle), ..] if first.end == middle.start && splits_pattern(&tokens[at + 1..]) => {
            let inner = Range { start: first.end - 1, end: first.end };
            warning("this `/` ends the pattern".into(), "write `\\/` for a slash inside a pattern", inner)
        }
        [(Pattern, pattern), (Run, flags), ..]
            if pattern.end == flags.start && text[flags.bytes()].chars().all(|c| "dgimsuvxy".contains(c)) =>
        {
            let message = format!("{} is read as symbols after the pattern, not as flags", quote(&text[flags.bytes()]));
            let help = "for flags, write `/(?i)abc/` or name the `--engine`; put a space before symbols";
            Some((Diagnostic::warning(Code::TwoReadings, message).flag_help("--engine", help), flags))
        }
        [(before, operand), (OpenBrace, open), (Run, most), (CloseBrace, close), ..]
        | [(before, operand), (OpenBrace, open), (Run, _), (Comma, _), (Run, most), (CloseBrace, close), ..]
            if before.ends_operand() && operand.end == open.start && number(most).is_some_and(|most| most > 1) =>
        {
            let message = format!("{} is read as a set of words, not as a count", quote(&text[open.to(close).bytes()]));
            warning(message, "for a count, write `a^2` or `/a{2,3}/`; for a set, put a space before it", open.to(close))
        }
        _ => None,
    })
}

/// Brackets with a name inside only group, and a `+` after those is no surprise.
fn is_class(bracket: &str) -> bool {
    bracket.contains('-') || !bracket.contains(|c: char| c.is_ascii_uppercase())
}

/// Whether `bracket` is like `[0-255]` or `[10-20]`.
fn is_range_of_numbers(bracket: &str) -> bool {
    let Some((low, high)) = bracket.trim_matches(['[', ']']).split_once('-') else { return false };
    let (Ok(least), Ok(most)) = (low.parse::<u64>(), high.parse::<u64>()) else { return false };
    most > 9 && least < most
}

/// Whether the tokens after a pattern run on into another, as in `/a/b/c/` and `/a//b/`.
fn splits_pattern(rest: &[Spanned]) -> bool {
    match rest {
        [(Token::Pattern, _), ..] => true,
        [(Token::Run, word), (Token::Pattern, next), ..] => word.end == next.start && word.bytes().len() > 1,
        _ => false,
    }
}
