//! Spells states, symbols and moves as statements of our own language.

use super::items::{Item, extent};
use crate::diagnostic::Range;
use crate::expr::{constants, spelling};
use crate::syntax::ast::Marks;
use crate::syntax::lexer::Token;
use crate::syntax::lexicon::is_word_like;
use crate::syntax::rewriter::Replacement;

/// Adds `keyword name`, such as `final q1`.
pub fn write_state(out: &mut Replacement, keyword: &str, name: &Item) {
    out.next_statement(name.at).say(format!("{keyword} "), name.at).say(spelling::state(&name.key()), name.at);
}

pub fn write_marks(out: &mut Replacement, name: &Item, marks: Marks) {
    if marks.start {
        write_state(out, "start", name);
    }
    if marks.accepting {
        write_state(out, "final", name);
    }
}

/// Adds one symbol. A sign or a word is put in quotes.
pub fn write_symbol(out: &mut Replacement, symbol: &Item) {
    let text = symbol.text();
    let is_epsilon =
        text == constants::LONE_EPSILON || constants::EPSILON_WORDS.iter().any(|word| word.eq_ignore_ascii_case(text));
    let is_sign = symbol.token().is_some_and(|token| !token.ends_operand() || token.is_postfix());
    if symbol.is_class() {
        out.say(format!("/{text}/"), symbol.at);
    } else if is_epsilon {
        out.say("ε", symbol.at);
    } else if is_sign || symbol.is(Token::Word) || (symbol.is_name() && is_word_like(text)) {
        out.say(spelling::quoted(&symbol.key(), '\''), symbol.at);
    } else {
        out.copy(symbol.at);
    }
}

pub fn write_move(out: &mut Replacement, from: &Item, labels: &[Vec<Item>], to: &Item, place: Range) {
    out.next_statement(place).say(spelling::state(&from.key()), from.at).say(" -", place);
    for (position, label) in labels.iter().enumerate() {
        if position > 0 {
            out.say(",", place);
        }
        match &label[..] {
            [symbol] => write_symbol(out, symbol),
            _ => _ = out.copy(extent(label)),
        }
    }
    out.say("-> ", place).say(spelling::state(&to.key()), to.at);
}
