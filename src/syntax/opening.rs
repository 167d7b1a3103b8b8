//! What kind of statement a line opens, told from its first few tokens.

use super::lexer::{Keyword, Spanned, Token};
use super::marking;

/// Whether `sign` can open an item of a list.
pub fn is_bullet(sign: &str) -> bool {
    ["-", "•", "·", "◦", "▪", "▫", "‣", "●", "○", "■", "□", "➢", ">"].contains(&sign)
}

/// Whether `line` opens with a name that is being defined, or with a transition.
pub fn is_definition(line: &[Spanned]) -> bool {
    use Token::*;
    matches!(
        line,
        [(Run | Word, _), (Equal | Arrow | Dash, _), ..]
            | [(Any, _), (Equal, _), ..]
            | [(Run, _), (Indices, _), (Equal, _), ..]
            | [(Run, _), (Open, _), (Run | Word, _), (Close, _), (Equal, _), ..]
    )
}

/// Whether `line` opens with an equation or a grammar rule. An equation's left side may be a short expression.
pub fn is_equation(line: &[Spanned]) -> bool {
    const LONGEST_LEFT_SIDE: usize = 16;
    !matches!(line, [_, (Token::Dash, _), ..])
        && (is_definition(line) || line.iter().take(LONGEST_LEFT_SIDE).any(|&(token, _)| token == Token::Equal))
}

/// The keyword that `line` opens with. A word that is being defined is a name, however it is spelled.
pub fn keyword(text: &str, line: &[Spanned]) -> Option<Keyword> {
    match line {
        [(Token::Run, _), (Token::Equal | Token::Arrow | Token::Dash, _), ..] => None,
        [(Token::Run, at), names @ ..] if &text[at.bytes()] == "remove" => is_list(names).then_some(Keyword::Remove),
        [(Token::Run, first), .., (_, last)] if marking::read(&text[first.to(*last).bytes()]).is_some() => {
            Some(Keyword::Marking)
        }
        [(Token::Run, at), ..] => Keyword::of(&text[at.bytes()]),
        _ => None,
    }
}

/// Whether `tokens` are one or more names, and no more.
fn is_list(tokens: &[Spanned]) -> bool {
    !tokens.is_empty() && tokens.iter().all(|(token, _)| matches!(token, Token::Run | Token::Word | Token::Comma))
}

/// Whether `line` opens with `start` or `final`, in any of their spellings.
pub fn marks_states(text: &str, line: &[Spanned]) -> bool {
    matches!(keyword(text, line), Some(Keyword::Start | Keyword::Final))
}
