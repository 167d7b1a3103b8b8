//! Lines that are near a statement, and so must never pass for prose or for symbols.

use super::clauses::{Clause, Content, Joint};
use super::items::{Item, Kind, extent};
use super::lists::whole_list;
use super::reading::Reader;
use super::sentences::is_mark;
use crate::diagnostic::{Code, Diagnostic, quote};
use crate::expr::spelling;
use crate::syntax::ast::Method;
use crate::syntax::headings::Heading;
use crate::syntax::lexer::{Keyword, Token};
use crate::syntax::lexicon::{is_common, is_word_like};

/// Our statements hold these words after their keyword, besides the methods and the marks.
const STATEMENT_WORDS: [&str; 6] = ["by", "order", "in", "not", "as", "and"];

impl Reader<'_> {
    /// The error for a line with no words, if it is a slip. `is_introduced` tells whether a colon ends the line before.
    pub fn slip(&self, items: &[Item], is_introduced: bool) -> Option<Box<Diagnostic>> {
        if is_introduced && self.lists_states(items) {
            return Some(self.unknown_heading(items));
        }
        self.misused_command(items).or_else(|| self.near_keyword(items))
    }

    /// The error for a line with words that would otherwise be skipped, if it is a slip.
    pub fn slip_among_words(&self, items: &[Item], clauses: &[Clause]) -> Option<Box<Diagnostic>> {
        const LONGEST_HEADING: usize = 6;
        if let Some(error) = self.near_keyword(items) {
            return Some(error);
        }
        if let Some(colon) = items.iter().take(LONGEST_HEADING + 1).position(|item| item.is(Token::Colon))
            && !items[..colon].iter().any(|item| self.vocabulary.is_language(&item.key()))
            && self.lists_states(&items[colon + 1..])
        {
            return Some(self.unknown_heading(items));
        }
        let [lead, rest] = clauses else { return None };
        if lead.items.len() <= 3 && lead.words().any(is_mark) && self.lists_states(rest.items) {
            return Some(self.unknown_heading(items));
        }
        let is_broken_list = lead.phrase()?.heading.is_some_and(Heading::gives_marks)
            && rest.joint != Joint::Comma
            && matches!(rest.content, Content::Maths)
            && self.vocabulary.has_moves;
        is_broken_list.then(|| self.broken_list(rest.items))
    }

    pub fn broken_list(&self, items: &[Item]) -> Box<Diagnostic> {
        let help = "list states with commas between them, as in `Final states: q1, q2`";
        self.error(Code::BadStatement, "this is no list of states", extent(items), help)
    }

    pub fn lists_states(&self, items: &[Item]) -> bool {
        let Some(list) = whole_list(items).filter(|list| !list.members.is_empty()) else { return false };
        list.members.iter().all(|member| {
            let name = member.name.key();
            self.vocabulary.states.contains(&*name) && !self.vocabulary.symbols.contains(&*name)
        })
    }

    fn unknown_heading(&self, items: &[Item]) -> Box<Diagnostic> {
        let help = "write `start` or `final` before them, or `#` before a line that is only a note";
        self.error(Code::BadStatement, "these are states, but their heading is not understood", extent(items), help)
    }

    /// The error for a line that one character would make a statement: `strat q1`, `finalq1`, `tabel`.
    fn near_keyword(&self, items: &[Item]) -> Option<Box<Diagnostic>> {
        let (first, vocabulary) = (items[0], self.vocabulary);
        let text = first.text();
        let is_defined_here = items.get(1).is_some_and(Item::is_sign);
        let is_known = !is_defined_here && (vocabulary.is_name(text) || (text.len() > 2 && vocabulary.spells(text)));
        // `states' 'a` is symbols, as an answer is printed.
        let is_symbols = items.get(1).is_some_and(|next| next.is(Token::Symbol) && next.is_glued());
        if is_known || is_symbols || is_caption(items) || !vocabulary.has_language() {
            return None;
        }
        let line = first.text_to(extent(items).end).to_ascii_lowercase().replace(':', " ") + " ";
        let word = line.split(' ').next().filter(|word| !spelling::is_keyword(word))?;
        let is_capitalised = text.starts_with(char::is_uppercase);
        for keyword in spelling::KEYWORDS {
            if is_capitalised && (keyword.len() < 5 || line.starts_with(&format!("{keyword}s"))) {
                continue;
            }
            let ends = line.char_indices().map(|(at, c)| at + c.len_utf8());
            for length in ends.skip(keyword.len() - 1).take(3) {
                let glued = text.get(length..).filter(|rest| !rest.is_empty());
                let mut rest = items.iter().filter(|item| (item.at.start - first.at.start) as usize >= length);
                let is_near = strsim::osa_distance(&line[..length], &format!("{keyword} ")) == 1
                    && glued.is_none_or(|rest| vocabulary.is_name(rest) || vocabulary.spells(rest))
                    && rest.all(|item| {
                        !item.is_word() || is_statement_word(item.text()) || item.text().starts_with("state")
                    });
                if is_near {
                    let message =
                        format!("{} is not a keyword", quote(&first.text_to(extent(items).end)[..word.len()]));
                    let error =
                        self.error(Code::BadStatement, message, first.at, &format!("did you mean `{keyword}`?"));
                    let is_whole = strsim::osa_distance(&text.to_lowercase(), keyword) == 1;
                    return Some(if is_whole { error.fix(first.at.of(self.file), keyword).into() } else { error });
                }
            }
        }
        None
    }

    /// The error for `complement(q0)`, which is no row of symbols.
    pub fn misused_command(&self, items: &[Item]) -> Option<Box<Diagnostic>> {
        let vocabulary = self.vocabulary;
        let is_call = |pair: &&[Item]| {
            let (name, argument) = (pair[0].text(), pair[1]);
            let is_word = (name.len() > 3 || name == "rev")
                && is_word_like(name)
                && !vocabulary.is_name(name)
                && !vocabulary.spells(name);
            is_word
                && name != spelling::REVERSE
                && argument.kind == Kind::Group(Token::Open)
                && argument.is_glued()
                && argument.runs().any(|run| vocabulary.is_language(run))
        };
        let name = items.windows(2).find(is_call)?[0];
        let help = match name.text().to_lowercase().as_str() {
            "complement" => "write `~A` for the complement",
            "union" | "intersection" | "intersect" | "difference" => "write `A + B`, `A ∩ B` or `A ∖ B`",
            "rev" | "reverse" | "reversal" | "reversed" | "mirror" => "write `A^R` or `reverse(A)`",
            "star" | "closure" | "kleene" => "write `A*`",
            _ => "for the symbols, put them in double quotes",
        };
        let message = format!("there is no command or function called {}", quote(name.text()));
        Some(self.error(Code::BadStatement, message, name.at, help))
    }
}

fn is_statement_word(word: &str) -> bool {
    let is_method = Method::named(word).is_some();
    is_method || STATEMENT_WORDS.contains(&word) || matches!(Keyword::of(word), Some(Keyword::Start | Keyword::Final))
}

/// Whether `items` open with a keyword, and hold no words but those of our statements.
pub fn is_broken_statement(items: &[Item]) -> bool {
    let mut words = items[1..].iter().filter(|item| item.is_word());
    items[0].text().starts_with(char::is_lowercase)
        && spelling::is_keyword(items[0].text())
        && words.all(|word| is_statement_word(word.text()))
}

/// Whether `items` open as "Step 2" and "Table 1:" do.
fn is_caption(items: &[Item]) -> bool {
    let is_number = |item: &Item| item.text().trim_matches(['(', ')']).parse::<u32>().is_ok();
    items[0].text().starts_with(char::is_uppercase) && items.get(1).is_some_and(is_number)
}

/// Whether a line that opens with `keyword` is a sentence or a heading, and not that statement.
pub fn is_sentence_after(keyword: Keyword, items: &[Item]) -> bool {
    let rest = &items[1..];
    let is_capitalised = items[0].text().starts_with(char::is_uppercase);
    let words = || rest.iter().filter(|item| item.is_word()).map(Item::text);
    let foreign = || words().filter(|word| !is_statement_word(word));
    if matches!(keyword, Keyword::Alphabet | Keyword::State | Keyword::Start | Keyword::Final) {
        let reach = if is_capitalised { 4 } else { 1 };
        let has_label_sign = rest.iter().take(reach).any(|item| item.is(Token::Colon) || item.is(Token::Equal));
        let heading_goes_on =
            rest.first().is_some_and(|next| next.is_word() && Heading::of(&format!("start {}", next.text())).is_some());
        let has_prose = rest.iter().any(|item| item.kind == Kind::Remark)
            || (foreign().any(is_common) && (is_capitalised || foreign().count() > 2));
        let is_title = is_capitalised && (rest.is_empty() || foreign().count() > 1);
        let has_second_heading = foreign().any(|word| matches!(Heading::of(word), Some(Heading::States(_))));
        return has_second_heading || has_label_sign || heading_goes_on || has_prose || is_title;
    }
    if rest.iter().any(|item| item.is(Token::Word)) {
        return false;
    }
    if !is_capitalised {
        return foreign().count() > 2;
    }
    let is_numbered = is_caption(items) && rest.get(1).is_none_or(Item::is_punctuation);
    let ends_in_colon = rest.last().is_some_and(|last| last.is(Token::Colon));
    match keyword {
        Keyword::Check => ends_in_colon || foreign().count() > 1,
        _ => {
            let defines = rest.iter().any(|item| item.is(Token::Equal));
            is_numbered || ends_in_colon || defines || foreign().count() > 1 || foreign().any(is_common)
        }
    }
}
