//! Notes and textbooks to our own language: prose is set aside, and their notation becomes our statements.
//!
//! `items` groups a line's tokens, `words` finds its words, and `clauses` cuts it into phrases and maths. `survey` reads
//! all lines once to gather the `vocabulary`. With that, `reading` translates each clause, and `prose` decides what
//! becomes of the line. A line that is in our own language already is left exactly as it is.

mod clauses;
mod items;
mod lines;
mod lists;
mod mentions;
mod moves;
mod parts;
mod prose;
mod reading;
mod removals;
mod roles;
mod samples;
mod sentences;
mod slips;
mod survey;
mod triples;
mod vocabulary;
mod words;
mod writing;

use std::cell::OnceCell;

use super::Setting;
use super::lexer::{Keyword, Token};
use super::lexicon::{is_indexed, is_word_like};
use super::marking;
use super::rewriter::{Replacement, Rewriter, Stage};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Range, Sources, Span};
use items::{Item, extent, items};
use lines::{Line, Lines, Margin, is_ruler, margin};
use prose::{Before, Fate, Place, Read, on_page};
use reading::Reader;
use vocabulary::Vocabulary;

pub struct Notes {
    pub stage: Stage,
    pub skipped: Vec<Span>,
}

pub fn translate(stage: Stage, setting: &Setting, sources: &mut Sources, diagnostics: &mut Diagnostics) -> Notes {
    let mut translator = Translator {
        text: &stage.text,
        file: stage.file,
        setting,
        vocabulary: OnceCell::new(),
        rewriter: Rewriter::default(),
        skipped: Vec::new(),
        diagnostics,
        before: Before::Nothing,
        in_braces: false,
    };
    let (mut lines, mut tokens) = (Lines::new(&stage.text), Vec::new());
    while let Some(line) = lines.next(&mut tokens) {
        match line {
            Line::Plain(_) => translator.before = Before::Nothing,
            Line::Tokens => translator.line(&mut items(&stage.text, &tokens)),
        }
    }
    let Translator { rewriter, skipped, .. } = translator;
    Notes { stage: rewriter.apply(stage, sources), skipped }
}

/// Whether `item` is braces around rules or moves.
fn wraps_definitions(item: &Item) -> bool {
    let has_arrow = item.tokens.iter().any(|&(token, _)| token == Token::Arrow);
    item.is_set() && (has_arrow || moves::moves(&item.inside()).is_some())
}

struct Translator<'a> {
    text: &'a str,
    file: FileId,
    setting: &'a Setting<'a>,
    /// Gathered only once a line needs it, which none of a large plain file does.
    vocabulary: OnceCell<Vocabulary>,
    rewriter: Rewriter,
    skipped: Vec<Span>,
    diagnostics: &'a mut Diagnostics,
    before: Before,
    /// Whether the braces of a `P = {` are open.
    in_braces: bool,
}

impl Translator<'_> {
    fn line(&mut self, items: &mut [Item]) {
        let (whole, last) = (extent(items), items[items.len() - 1]);
        // A formula on a line of its own leaves the sentence's punctuation behind.
        let is_left_behind =
            self.before != Before::OpenStatement && items.iter().all(Item::is_punctuation) && items.len() == 1;
        if is_ruler(items) || is_left_behind {
            return self.rewriter.replace_by(whole, "");
        }
        let (items, closing) = self.without_braces(items);
        let mut is_first = true;
        for statement in items.split_mut(|item| item.is(Token::Semicolon)).filter(|statement| !statement.is_empty()) {
            let ends_line = statement[statement.len() - 1].at == last.at;
            self.statement(statement, is_first, ends_line);
            is_first = false;
        }
        if let Some(closing) = closing {
            self.rewriter.replace_by(closing, "");
        }
        if last.is(Token::Semicolon) && matches!(self.before, Before::OpenStatement | Before::Introduction) {
            self.before = Before::Nothing;
        }
    }

    /// Takes off the `P = {` that opens lines of rules or moves, and gives the place of the `}` that closes them.
    fn without_braces<'i, 'a>(&mut self, mut items: &'i mut [Item<'a>]) -> (&'i mut [Item<'a>], Option<Range>) {
        let brace = items.iter().take(6).position(|item| item.is(Token::OpenBrace));
        if let Some(brace) =
            brace.filter(|&brace| brace > 0 && (items[brace - 1].is(Token::Equal) || items[brace - 1].is(Token::Colon)))
        {
            let after = self.text[items[brace].at.end as usize..].trim_start();
            let next_line = &after[..after.floor_char_boundary(200)].lines().next().unwrap_or("");
            if next_line.contains(['→', '>', '=']) {
                self.rewriter.replace_by(extent(&items[..=brace]), "");
                (self.in_braces, self.before) = (true, Before::Nothing);
                items = &mut items[brace + 1..];
            }
        }
        let end = items.iter().rposition(|item| !item.is_punctuation() && !item.is(Token::Semicolon));
        match end.filter(|&end| self.in_braces && items[end].is(Token::CloseBrace)) {
            Some(end) => {
                self.in_braces = false;
                let (kept, closing) = items.split_at_mut(end);
                (kept, Some(extent(closing)))
            }
            None => (items, None),
        }
    }

    fn statement(&mut self, items: &mut [Item], is_first: bool, ends_line: bool) {
        let (whole, last) = (extent(items), items[items.len() - 1]);
        let goes_on = self.before == Before::OpenStatement;
        let (margin, length) = if is_first && !goes_on { margin(items) } else { (Margin::None, 0) };
        let body = &mut items[length..];
        let is_marking = marking::read(&self.text[extent(body).bytes()]).is_some();
        let fate = if is_marking || (is_plain(body) && !self.setting.is_page) {
            Fate::Kept
        } else {
            let vocabulary = self.vocabulary.get_or_init(|| survey::vocabulary(self.text, self.setting.context));
            let reader = Reader { vocabulary, file: self.file };
            let next = if ends_line { self.text[whole.end as usize..].trim_start() } else { "" };
            let is_left_side = next.starts_with('=') && !next.starts_with("===");
            let is_alone = self.text.trim().len() == whole.bytes().len();
            let place = Place { before: self.before, has_bullet: margin == Margin::Certain, is_left_side, is_alone };
            let fate = reader.fate(body, place);
            if self.setting.is_page { on_page(fate, body, &reader) } else { fate }
        };
        let is_lone_word = self.setting.is_prompt && self.text.trim().len() == last.text().len();
        let before = std::mem::replace(&mut self.before, Before::Nothing);
        match fate {
            Fate::Skipped | Fate::Heading(_) if is_lone_word => {}
            Fate::Kept => self.keep(body, margin, whole),
            Fate::Doubted(warning) => {
                self.keep(body, margin, whole);
                self.diagnostics.push(*warning);
            }
            Fate::Read(Read { mut statements, has_more, .. }) => {
                self.skipped.extend(has_more.then_some(whole.of(self.file)));
                // The prompt saves what it is given, and a remark is the user's too.
                let remark = body.iter().rposition(|item| !item.is_prose()).map_or(0, |last| last + 1);
                if ends_line && remark < body.len() && remark > 0 {
                    statements.say("  # ", whole).say(self.one_line(extent(&body[remark..])), whole);
                }
                self.rewriter.replace(whole, statements);
                if matches!(before, Before::Heading(_)) && !body[0].is_prose() {
                    self.before = before;
                } else if last.token().is_some_and(Token::is_union) {
                    self.before = Before::OpenStatement;
                }
            }
            Fate::Heading(heading) => {
                self.comment_out(whole, ends_line);
                self.before = Before::Heading(heading);
            }
            Fate::Skipped => {
                self.comment_out(whole, ends_line);
                self.skipped.push(whole.of(self.file));
                if last.is(Token::Colon)
                    || !ends_line
                    || (before.introduces_samples() && !body.iter().any(Item::is_word))
                {
                    self.before = Before::Introduction;
                }
            }
            Fate::Error(error) => {
                self.comment_out(whole, ends_line);
                self.diagnostics.push(*error);
            }
        }
    }

    fn one_line(&self, at: Range) -> String {
        self.text[at.bytes()].replace('\n', " ")
    }

    fn comment_out(&mut self, at: Range, ends_line: bool) {
        let comment = if ends_line { format!("# {}", self.one_line(at)) } else { String::new() };
        self.rewriter.replace_by(at, comment);
    }

    /// Leaves a statement as it is, but for a margin that the grammar would not know.
    fn keep(&mut self, body: &[Item], margin: Margin, whole: Range) {
        let (first, last) = (body[0], body[body.len() - 1]);
        let has_keyword = first.is_name() && Keyword::of(first.text()).is_some();
        let is_open =
            body.iter().any(|item| item.token().is_some_and(Token::is_opening)) && !body.iter().any(Item::is_sign);
        let awaits =
            last.token().is_some_and(|token| token.is_infix() && token != Token::FullStop || token == Token::Arrow);
        if awaits || is_open || (has_keyword && last.is(Token::Comma)) {
            self.before = Before::OpenStatement;
        }
        let label = Range { start: whole.start, end: first.at.start };
        let is_number = self.text[label.bytes()].trim_end().ends_with('.');
        let has_digits = || body.iter().flat_map(Item::runs).any(|run| run.starts_with(|c: char| c.is_ascii_digit()));
        let is_definition = body.iter().any(Item::is_sign) && !has_keyword;
        match margin {
            Margin::Certain => self.rewriter.replace(label, Replacement::default()),
            Margin::Likely if has_keyword || is_definition && is_number => {
                self.rewriter.replace(label, Replacement::default())
            }
            Margin::Likely if is_number && !body.iter().any(|item| item.is(Token::FullStop)) => {
                if has_digits() {
                    let warning =
                        Diagnostic::warning(Code::TwoReadings, "this number is read as symbols, not as a label");
                    self.diagnostics.push(warning.at(label.of(self.file), "").help("for a label, write `1)`"));
                } else {
                    self.rewriter.replace(label, Replacement::default());
                }
            }
            _ => {}
        }
    }
}

/// Whether a statement is ours beyond doubt, so that the vocabulary is not needed.
fn is_plain(body: &[Item]) -> bool {
    let is_short = |item: &Item| !item.is(Token::Run) || !is_word_like(item.text());
    match body {
        [keyword, rest @ ..] if ["state", "start", "final"].contains(&keyword.text()) => {
            let is_listed = |item: &Item| item.is(Token::Run) || item.is(Token::Comma);
            rest.iter().all(|item| is_listed(item) && (is_short(item) || ["start", "final"].contains(&item.text())))
        }
        [name, equal, right @ ..] if equal.is(Token::Equal) => {
            let is_term = |item: &Item| {
                is_short(item) && matches!(item.token(), Some(Token::Run | Token::Plus | Token::Star | Token::Epsilon))
            };
            is_indexed(name.text()) && right.len() > 1 && right.iter().all(is_term)
        }
        _ => false,
    }
}
