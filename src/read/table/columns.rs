//! What each column holds, in a table with a row for each state. The cells count for more than the head.

use super::grid::Cell;
use super::names::{self, Names};
use super::plan::Machine;
use super::words::{self, Sense, means, mentions};
use super::{heads, marks};
use crate::syntax::ast::Marks;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Moves,
    /// Moves, under a head that could also be that of a description.
    DoubtfulMoves,
    /// Says yes or no to whether the row's state has these marks.
    Flag(Marks),
    /// Holds the marks themselves, in words or signs.
    Marks,
    Skipped,
    Headless,
    /// Holds what only this kind of machine has.
    Of(Machine),
    /// Zeros and ones that are no states: outputs, or else the symbols of triples that are no table at all.
    Bits,
}

/// How many cells of a column name states with rows, and how many name something else.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub known: usize,
    pub unknown: usize,
}

impl Tally {
    pub fn of(cells: &[&Cell], names: &Names) -> Tally {
        let mut tally = Tally::default();
        for cell in cells {
            let targets = names.targets(&cell.text);
            // People give no row to `dead` or `error`.
            if targets.iter().any(|target| !target.has_row && !means(&target.name, Sense::Ordinary)) {
                tally.unknown += 1;
            } else if targets.iter().any(|target| target.has_row) {
                tally.known += 1;
            }
        }
        tally
    }
}

/// What is known of a table before its columns are told apart.
pub struct Context<'a> {
    pub names: &'a Names,
    /// Whether it has the corner and the marks of the tables that we write, where any bare word can be a symbol.
    pub is_like_ours: bool,
}

/// The answer in a column of flags, which may give its reason: `No (odd)`.
pub fn answer(text: &str) -> Option<bool> {
    let first = text.split([' ', '(', ',']).next().unwrap_or(text);
    if means(first, Sense::Yes) {
        Some(true)
    } else if means(first, Sense::No) || names::is_gap(text) {
        Some(false)
    } else {
        None
    }
}

/// The marks that a head such as `Accepting?` or `EF` asks about.
pub fn flag_of(head: &str) -> Option<Marks> {
    let word = head.trim_end_matches(['?', ' ']).trim_start_matches(['¿', '∈', ' ']);
    if means(word, Sense::StartFlag) {
        return Some(Marks::START);
    }
    if means(word, Sense::FinalFlag) {
        return Some(Marks::FINAL);
    }
    if head.starts_with('\'') {
        return None;
    }
    // `isFinal` and `is_final` come from programs.
    let marks = words::marks_of(word).or_else(|| words::marks_of(word.strip_prefix("is")?))?;
    (marks.start != marks.accepting).then_some(marks)
}

/// `cells` are those that are not empty.
pub fn classify(head: &str, cells: &[&Cell], tally: Tally, context: &Context) -> Column {
    let has_states = tally.known > 0 && tally.known >= tally.unknown;
    let is_word = head.chars().all(char::is_alphanumeric);
    let is_symbol = heads::is_symbol(head);
    let are_answers = cells.iter().all(|cell| answer(&cell.text).is_some());
    let are_marks = || cells.iter().all(|cell| marks::of_cell(&cell.text).is_some());
    if head.is_empty() {
        return if are_marks() { Column::Marks } else { Column::Headless };
    }
    // We put these in quotes when they are symbols.
    let is_reserved = ["start", "initial", "final", "accept", "accepting"].contains(&head.to_lowercase().as_str());
    if context.is_like_ours && is_word && !is_reserved && tally.unknown == 0 {
        return Column::Moves;
    }
    let says_yes = cells.iter().any(|cell| answer(&cell.text) == Some(true));
    if let Some(marks) = flag_of(head) {
        let is_letter = head.len() == 1;
        if is_letter && are_answers && says_yes && !has_states {
            return Column::Flag(marks);
        }
        if !is_letter && (are_answers || is_reserved || !has_states) {
            return Column::Flag(marks);
        }
    }
    if mentions(head, Sense::Output) && !head.starts_with('\'') && (are_answers || !has_states) {
        return Column::Of(Machine::WithOutput);
    }
    if !is_symbol && mentions(head, Sense::Description) && has_states {
        return if is_word { Column::DoubtfulMoves } else { Column::Skipped };
    }
    if tally.known == 0 && !is_symbol && !cells.is_empty() && are_marks() && !are_answers {
        return Column::Marks;
    }
    if !is_symbol && mentions(head, Sense::Description) {
        return Column::Skipped;
    }
    if let Some(machine) = machine_of(cells, context.names) {
        return Column::Of(machine);
    }
    if tally.known > 0 || tally.unknown == 0 {
        return Column::Moves;
    }
    let are_bits = cells.iter().all(|cell| cell.text == "0" || cell.text == "1");
    if are_bits && says_yes && !head.starts_with(|c: char| c.is_ascii_digit()) && context.names.find("0").is_none() {
        return Column::Bits;
    }
    let phrases = cells.iter().filter(|cell| words::spaced(&cell.text).contains(' ')).count();
    if !is_symbol && 2 * phrases >= cells.len() { Column::Skipped } else { Column::Moves }
}

/// The machine whose moves most of `cells` are: `(q, x, R)`, `(q, AZ)` or `q/1`.
fn machine_of(cells: &[&Cell], names: &Names) -> Option<Machine> {
    let (mut filled, mut found) = (0, Vec::new());
    for cell in cells.iter().filter(|cell| !names::is_gap(&cell.text)) {
        filled += 1;
        if names.targets(&cell.text).iter().all(|target| target.has_row) {
            continue;
        }
        let parts: Vec<&str> = cell.text.split(|c| "(){},/;: ".contains(c)).filter(|part| !part.is_empty()).collect();
        let is_direction = |part: &&str| ["L", "R", "←", "→", "<", ">"].contains(part);
        if parts.len() < 2 || !parts.iter().any(|part| names.find(part).is_some()) {
            continue;
        }
        if parts.len() == 3 && parts.iter().any(is_direction) {
            found.push(Machine::Turing);
        } else if cell.text.starts_with('(') || cell.text.starts_with("{(") {
            let is_number = parts[1].parse::<u8>().is_ok();
            found.push(if is_number { Machine::WithOutput } else { Machine::Pushdown });
        } else if cell.text.contains(['/', ':', '(']) || has_output(&parts, &cell.text, names) {
            found.push(Machine::WithOutput);
        }
    }
    found.first().copied().filter(|_| 2 * found.len() > filled)
}

/// `q, 1`, where the states are not numbers.
fn has_output(parts: &[&str], text: &str, names: &Names) -> bool {
    let is_number = |part: &str| part.parse::<u8>().is_ok();
    parts.len() == 2
        && !text.starts_with('{')
        && !is_number(parts[0])
        && is_number(parts[1])
        && names.find(parts[1]).is_none()
}
