//! Transition tables, however they are drawn.
//!
//! `find` cuts each table of a text into a grid of cells. `layout` tells which way a grid runs, and `by_state` or
//! `by_move` makes a [`plan::Plan`] of it: plain data, so that a table can be judged without being reported on.

mod by_move;
mod by_state;
mod columns;
mod find;
mod grid;
mod heads;
mod layout;
mod marks;
mod names;
mod plan;
mod words;

use super::Input;
use super::drawn::Drawn;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Range};
use crate::syntax::ast::Document;
use find::Judged;
use grid::Frame;
use plan::SHAPE;

/// A table that stands in a text.
#[derive(Clone, Copy, Debug)]
pub struct Table {
    pub part: Range,
    pub verdict: Verdict,
    pub is_markdown: bool,
}

/// What a table is. Of several, the first in this order is the likeliest to be meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Automaton,
    /// One with no start mark, which is often only working.
    Unmarked,
    OtherMachine,
    Other,
}

impl Verdict {
    /// Whether the table can be read as an automaton, with or without a start mark.
    pub fn is_readable(self) -> bool {
        matches!(self, Verdict::Automaton | Verdict::Unmarked)
    }
}

fn verdict(table: &Judged) -> Verdict {
    match &table.reading {
        Ok(plan) if plan.has_start() => Verdict::Automaton,
        Ok(_) => Verdict::Unmarked,
        Err(refusal) if refusal.is_machine => Verdict::OtherMachine,
        Err(_) => Verdict::Other,
    }
}

/// The tables of `text`, the likeliest automaton first.
pub fn tables(text: &str) -> Vec<Table> {
    let listed =
        |own: &Judged| Table { part: own.part, verdict: verdict(own), is_markdown: own.frame == Frame::Markdown };
    let mut tables: Vec<Table> = find::all(text).iter().map(listed).collect();
    tables.sort_by_key(|table| table.verdict);
    tables
}

/// Where the automata stand in a text that is known to be a table.
pub fn automata(text: &str) -> Vec<Range> {
    tables(text).into_iter().filter(|table| table.verdict.is_readable()).map(|table| table.part).collect()
}

pub fn read(input: Input, diagnostics: &mut Diagnostics) -> Document {
    let mut drawn = Drawn::new(input.file, diagnostics);
    let first = match table_at(input.text, input.part).reading {
        Ok(plan) => plan.draw(&mut drawn),
        Err(refusal) => {
            drawn.report(Diagnostic::error(Code::BadFile, refusal.message).help(SHAPE), refusal.at);
            None
        }
    };
    drawn.finish(first, "put `->` before the start state's name")
}

/// Of the tables that `part` touches, the one that is nearest to an automaton.
fn table_at(text: &str, part: Range) -> Judged {
    let touches = |table: &Judged| table.part.start < part.end && part.start < table.part.end;
    find::all(text).into_iter().filter(touches).min_by_key(verdict).unwrap_or_else(|| find::as_csv(text))
}

pub fn has_text_around(text: &str, table: Range) -> bool {
    [&text[..table.start as usize], &text[table.end as usize..]].iter().any(|around| !around.trim().is_empty())
}
