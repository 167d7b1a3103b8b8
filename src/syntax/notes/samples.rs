//! A sample word with its verdict, as people list them after an answer: `01 -> accepted`, `01 (rejected)`, `01 ∈ L`.

use super::items::Item;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::{is_indexed, is_verdict, is_word_like, is_yes_or_no};

/// Whether a line is one. It has the shape of a rule, an equation or an expression, and would change the answer as any.
pub fn is_sample(items: &[Item]) -> bool {
    let [word, rest @ ..] = items else { return false };
    let is_symbols = |run: &str| !run.contains(char::is_uppercase) && !is_indexed(run) && !is_word_like(run);
    if !(word.is(Token::Run) && is_symbols(word.text()) || word.is(Token::Word) || word.is(Token::Epsilon)) {
        return false;
    }
    match rest {
        [sign, verdict] if sign.is(Token::Arrow) => is_verdict(verdict.text()) || is_yes_or_no(verdict.text()),
        [sign, verdict] if sign.is(Token::Equal) => is_verdict(verdict.text()),
        [sign, name] if sign.is(Token::Element) || sign.text() == "∉" => {
            !sign.is_glued() && !name.is_glued() && name.is(Token::Run) && name.text().starts_with(char::is_uppercase)
        }
        // A state with one letter or digit for its name is marked in the same way.
        [remark] => {
            word.text().len() > 1
                && matches!(remark.text().strip_prefix('('), Some(inside) if is_verdict(inside.trim_end_matches(')')))
        }
        _ => false,
    }
}
