//! Groups lines into statements.
//!
//! A statement ends at a line break or `;`, and goes on where a line visibly must. Since this is settled before
//! parsing, an error in one statement never spills into the next.

use super::actions::Actions;
use super::lexer::{Spanned, Token, open_brackets, tokens};
use super::paste::labels::{self, Trailing};
use super::paste::parting::{self, Parting};
use super::{opening, tagging};
use crate::diagnostic::{Code, Diagnostic, Range};

/// How many tokens back an earlier full stop is looked for, which keeps grouping linear.
const FULL_STOP_REACH: usize = 64;

/// Calls `each` with the tokens of every statement, and its extent.
pub fn each_statement(text: &str, actions: &mut Actions, each: impl FnMut(&mut Actions, &[Spanned], Range)) {
    let mut grouper = Grouper {
        text,
        each,
        pending: Vec::new(),
        extent: Range::default(),
        open_brackets: 0,
        tagged: Vec::new(),
        trailing: Trailing::default(),
    };
    let mut line: Vec<Spanned> = Vec::new();
    for (token, at) in tokens(text) {
        match token {
            Token::Comment => warn_of_touching_comment(text, &line, at, actions),
            Token::LineBreak => {
                grouper.add_line(&line, actions);
                line.clear();
            }
            Token::Semicolon => {
                grouper.add_line(&line, actions);
                line.clear();
                grouper.extent.end = at.end;
                grouper.end_statement(actions);
            }
            _ => line.push((token, at)),
        }
    }
    grouper.add_line(&line, actions);
    grouper.end_statement(actions);
}

/// Whether the statement would take in the next line.
#[cfg(feature = "cli")]
pub fn goes_on(statement: &[Spanned]) -> bool {
    let Some(&(last, _)) = statement.last() else { return false };
    awaits_operand(last) || open_brackets(statement) > 0
}

fn awaits_operand(last: Token) -> bool {
    last.is_infix() || matches!(last, Token::Arrow | Token::Comma)
}

/// In `a#b`, the `#` may well be meant as a symbol.
fn warn_of_touching_comment(text: &str, line: &[Spanned], comment: Range, actions: &mut Actions) {
    let Some(&(_, last)) = line.last() else { return };
    let Some(remark) = text[comment.bytes()].strip_prefix('#') else { return };
    if last.end == comment.start && remark.starts_with(|c: char| !c.is_whitespace()) {
        let warning =
            Diagnostic::warning(Code::TwoReadings, "this `#` starts a comment, so the rest of the line is left out")
                .help("write `'#'` for the symbol, or put a space before a comment");
        actions.report(warning, comment, "a comment");
    }
}

struct Grouper<'a, F> {
    text: &'a str,
    each: F,
    /// The statement so far, without its labels.
    pending: Vec<Spanned>,
    /// Where the pending statement stands, with its labels.
    extent: Range,
    /// Those of the pending statement, kept so that a long one is not counted again at each line.
    open_brackets: isize,
    /// Room for a finished statement, kept so that each does not allocate.
    tagged: Vec<Spanned>,
    trailing: Trailing,
}

impl<F: FnMut(&mut Actions, &[Spanned], Range)> Grouper<'_, F> {
    /// Takes a line, or the part of one between semicolons. It may hold several statements.
    fn add_line(&mut self, mut line: &[Spanned], actions: &mut Actions) {
        while let Some(&(_, first)) = line.first() {
            let body = &line[labels::leading(self.text, line)..];
            let opens_with_keyword = opening::keyword(self.text, body).is_some();
            if opens_with_keyword || opening::is_definition(body) || !self.takes_in(body) {
                self.end_statement(actions);
                self.extent = first;
            }

            let has_keyword = opens_with_keyword || opening::keyword(self.text, &self.pending).is_some();
            let parting = if has_keyword {
                parting::between_marks(self.text, body)
            } else {
                parting::between_definitions(self.text, body)
            };
            let Parting { first_end, next_start } = parting.unwrap_or(Parting::at(body.len()));

            let mut own = &body[..first_end];
            let head = if self.pending.is_empty() { body } else { &self.pending };
            if !has_keyword && opening::is_equation(head) {
                own = self.without_trailing_label(own, actions);
            }
            self.pending.extend_from_slice(own);
            self.open_brackets += open_brackets(own);
            let (_, last) = body[next_start - 1];
            self.extent.end = last.end;
            line = &body[next_start..];
        }
    }

    fn without_trailing_label<'t>(&mut self, equation: &'t [Spanned], actions: &mut Actions) -> &'t [Spanned] {
        let ending = self.trailing.ending(self.text, equation);
        if let Some(doubt) = ending.doubt {
            actions.report(doubt.warning, doubt.at, "a label or a term?");
        }
        &equation[..ending.length]
    }

    /// Whether `line` continues the pending statement.
    fn takes_in(&self, line: &[Spanned]) -> bool {
        let Some((&(last, last_at), before)) = self.pending.split_last() else { return false };
        let (first, _) = line[0];
        if first.is_union() || first == Token::Equal || self.open_brackets > 0 {
            return true;
        }
        match last {
            // A full stop ends a sentence, unless it is spaced like an operator or the statement has used one before.
            Token::FullStop => {
                let is_spaced = self.text[..last_at.start as usize].ends_with(' ');
                is_spaced || before.iter().rev().take(FULL_STOP_REACH).any(|&(token, _)| token == Token::FullStop)
            }
            // Only keywords take lists. After an equation, a comma is punctuation.
            Token::Comma => opening::keyword(self.text, &self.pending).is_some(),
            _ => awaits_operand(last),
        }
    }

    fn end_statement(&mut self, actions: &mut Actions) {
        // A last comma or full stop belongs to the sentence around the statement.
        if let [.., (before, _), (Token::Comma | Token::FullStop, _)] = self.pending[..]
            && before.ends_operand()
        {
            self.pending.pop();
        }
        if !self.pending.is_empty() {
            tagging::tag(self.text, actions.patterns.engine, &self.pending, &mut self.tagged);
            (self.each)(actions, &self.tagged, self.extent);
        }
        self.pending.clear();
        self.open_brackets = 0;
    }
}
