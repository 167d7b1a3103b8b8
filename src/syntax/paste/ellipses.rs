//! Fills in a list that dots shorten: `0 | 1 | ... | 9`, or `{a, ..., z}`.

use crate::diagnostic::Sources;
use crate::syntax::lexer::{Spanned, Token, tokens};
use crate::syntax::rewriter::{Rewriter, Stage};

pub fn rewrite(stage: Stage, sources: &mut Sources) -> Stage {
    let text = stage.text.as_str();
    if !text.contains("...") {
        return stage;
    }
    let mut all: Vec<Spanned> = tokens(text).collect();
    all.push((Token::LineBreak, Default::default()));
    let mut rewriter = Rewriter::default();
    for (position, window) in all.windows(9).enumerate() {
        let [(before, _), first, (separator, sign), ref dots @ .., (other, _), last, (after, _)] = *window else {
            continue;
        };
        let [(Token::FullStop, start), (Token::FullStop, _), (Token::FullStop, end)] = *dots else { continue };
        let is_list = (separator.is_union() || separator == Token::Comma) && other == separator;
        let stands_alone = is_edge(before) && !before.is_closing() && is_edge(after) && !after.is_opening();
        if !is_list || !stands_alone {
            continue;
        }
        let (Some(low), Some(high)) = (only_char(text, first), only_char(text, last)) else { continue };
        let earlier = if before == separator && position > 0 { only_char(text, all[position - 1]) } else { None };
        if !has_gap(low, high) || earlier.is_some_and(|earlier| sets_other_step(earlier, low)) {
            continue;
        }
        let quote = if first.0 == Token::Run { "" } else { "'" };
        let between: Vec<String> = (low..high).skip(1).map(|c| format!("{quote}{c}{quote}")).collect();
        rewriter.replace_by(start.to(end), between.join(&text[sign.bytes()]));
    }
    rewriter.apply(stage, sources)
}

/// Whether `token` can stand beside a member of a list, and be no part of it.
fn is_edge(token: Token) -> bool {
    token != Token::Dot && !token.is_postfix() && (!token.ends_operand() || token.is_closing())
}

/// The one character that a token is, with or without quotes.
fn only_char(text: &str, (_, at): Spanned) -> Option<char> {
    text[at.bytes()].trim_matches(['\'', '"']).parse().ok()
}

/// Whether both are digits, small letters or capitals, with another between them.
fn has_gap(low: char, high: char) -> bool {
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    kinds.iter().any(|is| is(&low) && is(&high)) && (low as u32) + 1 < high as u32
}

/// Whether the member before `low` shows a step other than one, as in `0, 2, ..., 8`.
fn sets_other_step(earlier: char, low: char) -> bool {
    earlier.is_ascii_digit() == low.is_ascii_digit() && earlier <= low && earlier as u32 + 1 != low as u32
}
