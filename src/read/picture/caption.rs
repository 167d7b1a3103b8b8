//! What the label of an arrow reads: a list of symbols, ranges, words and expressions.

use rustc_hash::FxHashSet;

use super::expression;

use crate::diagnostic::quote;
use crate::expr::{constants, spelling};
use crate::read::drawn::Drawn;
use crate::read::label::{ONE_SYMBOL_HELP, is_epsilon, looks_compound};
use crate::read::list::{self, ELLIPSES, between_commas, only_char, split};
use crate::syntax::{self, ast::Expr};

/// Labels that mean all the symbols that no other arrow has.
const CATCH_ALLS: &str =
    "other others otherwise else any anything otro otros outro outros autre sinon sonst altro 其他";
/// The letters of the textbook's words, whether or not an arrow has one of them alone.
const FORMAL_LETTERS: &str = "abc";

const WORD_HELP: &str = "write `a·b` for a word, and `'ab'` for one symbol";

/// What a label such as `ab` is, beside arrows that read `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LongLabels {
    Symbols,
    Words,
}

/// A step of an expression in postfix order.
#[derive(Clone, Debug)]
pub enum Item {
    Symbol(String),
    /// Several letters with no quotes: a symbol or a word, as the other labels decide.
    Letters(String),
    Other(Expr),
}

pub struct Doubt {
    pub message: String,
    pub help: &'static str,
}

#[derive(Default)]
pub struct Caption {
    items: Vec<Item>,
    choices: u32,
    pub doubts: Vec<Doubt>,
}

/// Whether a symbol would be read as something else, or be doubted, in a picture whose symbols include `letters`.
pub fn needs_quotes(symbol: &str, letters: &FxHashSet<char>) -> bool {
    match only_char(symbol) {
        Some(c) if c.is_ascii_alphanumeric() => false,
        Some(c) => ",，、'\" –…⋯·Σ∑∅".contains(c) || spelling::is_invisible(c) || is_epsilon(symbol),
        None => !is_name(symbol) || is_epsilon(symbol) || is_catch_all(symbol) || is_word(symbol, letters),
    }
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c == '_' || (spelling::is_letter(c) && !spelling::is_invisible(c)))
}

fn is_catch_all(text: &str) -> bool {
    CATCH_ALLS.split(' ').any(|word| word.eq_ignore_ascii_case(text))
}

fn is_word(text: &str, letters: &FxHashSet<char>) -> bool {
    text.chars().all(|c| letters.contains(&c) || FORMAL_LETTERS.contains(c))
}

/// What is inside `{a, b}`, or else `text` itself.
fn without_braces(text: &str) -> &str {
    match text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        Some(inside) if inside.contains(char::is_alphanumeric) && between_commas(text).len() == 1 => inside,
        _ => text,
    }
}

impl Caption {
    pub fn read(label: &str) -> Caption {
        let mut caption = Caption::default();
        if label.is_empty() {
            caption.add(Item::Other(Expr::Epsilon));
            return caption;
        }
        let mut parts = between_commas(without_braces(label));
        parts.retain(|part| !part.is_empty());
        if parts.is_empty() {
            parts.push(label);
        } else if label.contains(",,") || label.starts_with(',') {
            caption.doubt(format!("the spare comma in {} is not read as a symbol", quote(label)), "write it as `','`");
        }
        for (index, part) in parts.iter().enumerate() {
            match list::elided(&parts, index) {
                Some(members) => caption.add_chars(&members[1..members.len() - 1]),
                None => caption.add_part(part),
            }
        }
        if caption.items.iter().any(|item| matches!(item, Item::Other(Expr::Any))) {
            let message = "`Σ` is read as any symbol that the inputs use".to_owned();
            caption.doubt(message, "if the alphabet has more, list the symbols");
        }
        caption
    }

    fn add(&mut self, item: Item) {
        self.items.push(item);
        self.choices += 1;
    }

    fn add_chars(&mut self, members: &[char]) {
        for member in members {
            self.add(Item::Symbol(member.to_string()));
        }
    }

    fn doubt(&mut self, message: String, help: &'static str) {
        if self.doubts.iter().all(|doubt| doubt.help != help) {
            self.doubts.push(Doubt { message, help });
        }
    }

    /// A stretch between commas, which may list its own choices in another way.
    fn add_part(&mut self, part: &str) {
        if part.len() > 2 && only_char(part).is_none() {
            let pieces = split(part, &["|", ";", " or ", " ou ", " oder "]);
            if pieces.len() > 1 && !pieces.contains(&"") {
                for piece in pieces {
                    self.add_choice(piece);
                }
                return;
            }
            for separator in ["/", " "] {
                let pieces = split(part, &[separator]);
                let is_single = |piece: &&str| only_char(piece).is_some();
                let is_other = || list::range(part).or(all_but(part)).is_some() || expression::read(part).is_some();
                if pieces.len() > 1 && pieces.iter().all(is_single) && !is_other() {
                    let help = "to confirm a choice, list the symbols with commas";
                    self.doubt(format!("{} is read as a choice", quote(part)), help);
                    for piece in pieces {
                        self.add_choice(piece);
                    }
                    return;
                }
            }
        }
        self.add_choice(part);
    }

    fn add_choice(&mut self, text: &str) {
        if ELLIPSES.contains(&text) {
            self.doubt(format!("{} makes no range, and is read as a symbol", quote(text)), ONE_SYMBOL_HELP);
        }
        if let Some(item) = single(text) {
            self.add(item);
        } else if let Some(members) = list::range(text) {
            self.add_chars(&members);
        } else if let Some(excepted) = all_but(text) {
            self.items.push(Item::Other(Expr::Any));
            self.items.extend(excepted.iter().map(|c| Item::Symbol(c.to_string())));
            self.items.push(Item::Other(Expr::Union(excepted.len() as u32)));
            self.add(Item::Other(Expr::Difference));
        } else if let Some(items) = expression::read(text) {
            if let Some(name) = expression::likely_name(text) {
                let message = format!("in the expression {}, {} is a row of symbols", quote(text), quote(name));
                self.doubt(message, "put a symbol with a longer name in single quotes");
            }
            self.items.extend(items);
            self.choices += 1;
        } else {
            let has_sign = text.contains(['\\', '¬', '^', '≠', '∖', '→', '…', '\n', ':', '∈']) || text.contains("..");
            if has_sign || looks_compound(text) || is_catch_all(text) {
                self.doubt(format!("{} is read as one symbol with a long name", quote(text)), ONE_SYMBOL_HELP);
            }
            self.add(if is_name(text) { Item::Letters(text.to_owned()) } else { Item::Symbol(text.to_owned()) });
        }
    }

    pub fn size(&self) -> usize {
        self.items.len()
    }

    /// Its symbols of one character.
    pub fn letters(&self) -> impl Iterator<Item = char> {
        self.items.iter().filter_map(|item| match item {
            Item::Symbol(text) => only_char(text),
            _ => None,
        })
    }

    /// Decides which rows of letters are words, given the symbols of one character that the picture has.
    pub fn settle_words(&mut self, letters: &FxHashSet<char>, long_labels: LongLabels) {
        for item in std::mem::take(&mut self.items) {
            match item {
                Item::Letters(text) if is_word(&text, letters) && long_labels == LongLabels::Words => {
                    self.doubt(format!("{} is read as a word: one symbol after another", quote(&text)), WORD_HELP);
                    self.items.extend(text.chars().map(|c| Item::Symbol(c.to_string())));
                    self.items.push(Item::Other(Expr::Concat(text.chars().count() as u32)));
                }
                Item::Letters(text) if is_word(&text, letters) => {
                    self.doubt(format!("{} is read as one symbol, not as a word", quote(&text)), WORD_HELP);
                    self.items.push(Item::Symbol(text));
                }
                other => self.items.push(other),
            }
        }
    }

    pub fn exprs(&self, drawn: &mut Drawn) -> Vec<Expr> {
        let mut exprs = Vec::new();
        for item in &self.items {
            exprs.push(match item {
                Item::Symbol(text) | Item::Letters(text) => drawn.symbol(text),
                Item::Other(expr) => {
                    drawn.document.has_pattern |= matches!(expr, Expr::Chars(_));
                    expr.clone()
                }
            });
        }
        if self.choices != 1 {
            exprs.push(Expr::Union(self.choices));
        }
        exprs
    }
}

/// One character, one quoted symbol, or a constant.
fn single(text: &str) -> Option<Item> {
    if matches!(text.as_bytes(), [c] if c.is_ascii_alphanumeric()) {
        return Some(Item::Symbol(text.to_owned()));
    }
    if let Some(symbol) = syntax::unquote(text).filter(|symbol| !symbol.is_empty()) {
        let is_word = text.starts_with('"') && only_char(&symbol).is_none();
        return Some(if is_word { Item::Letters(symbol) } else { Item::Symbol(symbol) });
    }
    let inside = list::in_other_quotes(text).or_else(|| text.strip_prefix('$')?.strip_suffix('$'));
    if let Some(inside) = inside.filter(|inside| only_char(inside).is_some() && !is_epsilon(inside)) {
        return Some(Item::Symbol(inside.to_owned()));
    }
    match text {
        "Σ" | "∑" => Some(Item::Other(Expr::Any)),
        "∅" => Some(Item::Other(Expr::Empty)),
        _ if constants::EPSILON_LABELS.contains(&text) || is_epsilon(text) => Some(Item::Other(Expr::Epsilon)),
        _ => only_char(text).map(|_| Item::Symbol(text.to_owned())),
    }
}

/// The symbols that `Σ ∖ {a, b}` leaves out.
fn all_but(text: &str) -> Option<Vec<char>> {
    let excepted = text.strip_prefix('Σ')?.trim_start().strip_prefix(['∖', '\\', '-', '−'])?.trim_start();
    split(without_braces(excepted), &[","]).into_iter().map(only_char).collect()
}
