//! Finds the tables of a text. Each way of drawing one has a file, and gives grids of cells.
//!
//! Every input comes through here, so each finder first looks for a sign that our own language does not have.

mod aligned;
mod bars;
mod csv;
mod fields;
mod html;
mod latex;
mod markdown;

pub use latex::plain_maths;

use super::grid::{Frame, Grid, place};
use super::layout;
use super::plan::{Plan, Refusal};
use crate::diagnostic::Range;

/// A table, and what it says.
pub struct Judged {
    pub part: Range,
    /// `part`, widened to whole lines.
    pub lines: Range,
    pub frame: Frame,
    pub reading: Result<Plan, Refusal>,
}

impl Judged {
    fn of(grid: Grid) -> Judged {
        Judged { part: grid.at, lines: grid.at, frame: grid.frame, reading: layout::read(grid) }
    }

    fn is_table(&self) -> bool {
        match &self.reading {
            _ if self.frame != Frame::Loose => true,
            Ok(plan) => plan.is_convincing,
            Err(refusal) => refusal.is_machine,
        }
    }
}

/// The tables of `text`, in order.
pub fn all(text: &str) -> Vec<Judged> {
    if csv::is_ours(text) {
        return vec![as_csv(text)];
    }
    let mut found = Vec::new();
    for finder in [markdown::grids, latex::grids, html::grids] {
        let tables = finder(text).into_iter().map(Judged::of).filter(Judged::is_table).collect();
        merge(text, &mut found, tables);
    }
    let barred = bars::grids(text, FreeLines::new(text, &found));
    merge(text, &mut found, barred.into_iter().map(Judged::of).filter(Judged::is_table).collect());

    let whole = if found.is_empty() { csv::guess(text).map(Judged::of).filter(Judged::is_table) } else { None };
    let is_clean = |table: &Judged| table.reading.as_ref().is_ok_and(|plan| !plan.has_errors);
    if whole.as_ref().is_some_and(is_clean) && csv::fills(text) {
        return Vec::from_iter(whole);
    }
    let aligned = aligned::tables(text, FreeLines::new(text, &found));
    merge(text, &mut found, aligned);
    if found.is_empty() { Vec::from_iter(whole) } else { found }
}

/// All of `text` as one table, for when its name or the user says that it is one.
pub fn as_csv(text: &str) -> Judged {
    Judged::of(csv::grid(text))
}

/// Adds those of `more` that overlap none of `found`. Both are in order.
fn merge(text: &str, found: &mut Vec<Judged>, more: Vec<Judged>) {
    let earlier = found.len();
    let mut last = Range::default();
    for mut table in more {
        let next = found[..earlier].partition_point(|other| other.part.end <= table.part.start);
        if next < earlier && found[next].part.start < table.part.end {
            continue;
        }
        // Many tables can share one long line, which is then measured only once.
        let bytes = table.part.bytes();
        if table.part.start >= last.end {
            last.start = text[..bytes.start].rfind('\n').map_or(0, |at| at + 1) as u32;
        }
        if table.part.end > last.end {
            let rest = if text[..bytes.end].ends_with('\n') { "" } else { &text[bytes.end..] };
            last.end = (bytes.end + rest.find('\n').map_or(rest.len(), |at| at + 1)) as u32;
        }
        table.lines = last;
        found.push(table);
    }
    found.sort_by_key(|table| table.part.start);
}

/// Stands for a line that can be no part of a further table.
const NOT_FREE: &str = "#";

/// The lines of a text, without the margins of block quotes.
/// A comment, or a line of a table, is given as [`NOT_FREE`].
#[derive(Clone)]
struct FreeLines<'a> {
    text: &'a str,
    lines: std::str::Lines<'a>,
    taken: &'a [Judged],
    is_quoted: bool,
}

impl<'a> FreeLines<'a> {
    fn new(text: &'a str, taken: &'a [Judged]) -> FreeLines<'a> {
        FreeLines { text, lines: text.lines(), taken, is_quoted: false }
    }
}

impl<'a> Iterator for FreeLines<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let line = self.lines.next()?;
        let start = place(self.text, line).start;
        while self.taken.first().is_some_and(|table| table.lines.end <= start) {
            self.taken = &self.taken[1..];
        }
        let content = line.trim_start();
        let is_taken = self.taken.first().is_some_and(|table| table.lines.start <= start);
        if is_taken || content.starts_with(['#', '%']) || content.starts_with("//") {
            return Some(NOT_FREE);
        }
        // A lone `>` marks a start state. Only one of several in a row is a margin.
        let continues = || self.lines.clone().next().is_some_and(|next| next.trim_start().starts_with('>'));
        self.is_quoted = (content.starts_with("> ") || content == ">") && (self.is_quoted || continues());
        Some(if self.is_quoted { &content[1..] } else { line })
    }
}

/// What parts two cells in a drawing.
const BARS: [char; 5] = ['|', '│', '┃', '║', '｜'];

fn is_bar(c: char) -> bool {
    BARS.contains(&c)
}

/// Whether `line` is only drawn: a rule between rows, or the edge of a box.
fn is_rule(line: &str) -> bool {
    let is_stroke = |c: char| "-=_—".contains(c) || (('─'..='╿').contains(&c) && !is_bar(c));
    line.chars().all(|c| is_stroke(c) || is_bar(c) || "+:".contains(c) || c.is_whitespace()) && line.contains(is_stroke)
}

/// Whether an `=` or an arrow follows something in `text`, as in an equation, a transition or a rule of a grammar.
fn has_relation(text: &str) -> bool {
    let text = text.trim_start_matches(|c: char| !c.is_alphanumeric());
    text.contains(['=', '→', '⟶', '⇒']) || text.contains("->")
}

#[cfg(test)]
mod tests {
    use super::all;

    fn found(text: &str) -> Vec<(&str, bool)> {
        all(text).iter().map(|table| (&text[table.lines.bytes()], table.reading.is_ok())).collect()
    }

    #[test]
    fn a_table_ends_where_the_text_around_it_begins() {
        for table in [
            "| | a |\n|-|-|\n| p | q |\n| q | p |\n",
            "> | | a |\n> |-|-|\n> | p | q |\n> | q | p |\n",
            "δ\ta\np\tq\nq\tp\n",
            "    a  b\n->p  q  p\n  q  p  q\n",
            "┌───┬───┐\n│   │ a │\n├───┼───┤\n│ p │ p │\n└───┴───┘\n",
            "$$\\begin{array}{c|c} & a \\\\\np & p \\end{array}$$\n",
        ] {
            for after in ["final q\n", "F = {q}\n", "That is all\n", "* marks final states\n", "\nq -a-> p\n"] {
                assert_eq!(found(&format!("Here it is:\n\n{table}{after}")), [(table, true)], "{after}");
            }
        }
    }

    #[test]
    fn other_tables_are_found_too() {
        let (roster, automaton) = ("| Name | Room |\n|-|-|\n| Ann | 12 |\n", "| | a |\n|-|-|\n| >p | p |\n");
        assert_eq!(found(&format!("{roster}\n{automaton}")), [(roster, false), (automaton, true)]);
    }

    #[test]
    fn triples_are_no_table() {
        assert_eq!(found("states 0 1\n0 1 1\n1 0 0\n"), []);
        for triples in
            ["s1 m s2\ns2 n s1\n", "s1,m,s2\ns2,n,s1\n", "p\ta\tq\nq\tb\tp\n", "->p a q\n*q b p\n", "p 0 q\nq 1 p\n"]
        {
            for before in ["", "final s2\n", "a b\n", "state p q\n", "states 0 1\n", "Transitions:\n"] {
                assert_eq!(found(&format!("{before}{triples}")), [], "{before}{triples}");
            }
        }
    }
}
