//! Finds a grid's header, and tells which way the table runs.

use rustc_hash::FxHashSet;

use super::grid::{Cell, Grid, Row, text_at};
use super::plan::{Plan, Refusal};
use super::words::{self, Sense, mentions};
use super::{by_move, by_state, heads, marks, names};
use crate::diagnostic::quote;
use crate::syntax::ast::Marks;

pub fn read(grid: Grid) -> Result<Plan, Refusal> {
    let mut rows = grid.rows;
    join_mark_column(&mut rows);
    if runs_across(&rows) {
        rows = transposed(rows);
    }
    let position = header_position(&rows);
    if position + 1 >= rows.len() {
        return Err(Refusal::new("this table has no row for a state", rows.first().map_or(grid.at, |row| row[0].at)));
    }
    let mut body = rows.split_off(position + 1);
    let header = whole_header(&rows, &body);
    let corner = marks::split(&header[0].text);
    if corner.marks.start && !heads::is_corner(&corner.name) {
        let message = format!("this table has no header: its first row is that of {}", quote(&corner.name));
        return Err(Refusal::new(message, header[0].at));
    }
    let notes = take_notes(&mut body, header.len());
    let mut plan = match by_move::roles(&header, &body) {
        Some(roles) => by_move::read(&header, &body, roles)?,
        None => by_state::read(&header, &body)?,
    };
    for title in &rows[..position] {
        if words::hints_at(&title[0].text).accepting {
            plan.doubt("this line is taken for a title, and marks no state", "mark final states with `*`", title[0].at);
        }
    }
    for note in notes {
        plan.doubt("this line is taken for a note, and is skipped", "if it names a state, put it in quotes", note.at);
    }
    if let Some(at) = grid.crooked {
        plan.error("the cells of this row do not line up with the heads; write `-` in each empty one", at);
    }
    Ok(plan)
}

/// Joins a first column that holds nothing but marks to the second.
fn join_mark_column(rows: &mut [Row]) {
    let is_marks = |row: &Row| marks::split(&row[0].text).name.trim_matches(['+', '-']).is_empty();
    let marked = (1..rows.len()).find(|&at| !rows[at][0].text.is_empty() && rows[at].len() > 1 && is_marks(&rows[at]));
    if marked.is_some_and(|first| rows[first..].iter().all(is_marks)) {
        for row in rows.iter_mut().filter(|row| row.len() > 1) {
            let marks = row.remove(0);
            row[0].text.insert_str(0, &marks.text);
        }
    }
}

/// Whether the states head the columns, and the symbols open the rows.
fn runs_across(rows: &[Row]) -> bool {
    let [header, body @ ..] = rows else { return false };
    let has_start = |cell: &Cell| {
        let marked = marks::split(&cell.text);
        marked.marks.start && !marked.name.is_empty()
    };
    // A sparse table would grow too much when it is turned.
    let is_full = header.len() * rows.len() <= 64 * rows.iter().map(Vec::len).sum::<usize>();
    if !is_full || body.iter().any(|row| has_start(&row[0]) || row.len() > header.len()) {
        return false;
    }
    let across: FxHashSet<String> = header[1..].iter().map(|cell| names::unmarked_key(&cell.text)).collect();
    let down: FxHashSet<String> = body.iter().map(|row| names::unmarked_key(&row[0].text)).collect();
    if down.len() < body.len() {
        return false;
    }
    let (mut filled, mut name_rows) = (0, 0);
    for cell in body.iter().flat_map(|row| &row[1..]).filter(|cell| !names::is_gap(&cell.text)) {
        let mentioned = names::mentioned(&cell.text);
        if !mentioned.iter().any(|name| across.contains(name)) {
            return false;
        }
        filled += 1;
        name_rows += usize::from(mentioned.iter().any(|name| down.contains(name)));
    }
    let has_symbols_across = header[1..].iter().all(|cell| cell.text.parse::<u8>().is_ok());
    filled > 0 && (header[1..].iter().any(has_start) || (name_rows == 0 && !has_symbols_across))
}

fn transposed(rows: Vec<Row>) -> Vec<Row> {
    let mut turned = vec![Row::new(); rows[0].len()];
    for (position, row) in rows.into_iter().enumerate() {
        for (cell, column) in row.into_iter().zip(&mut turned) {
            column.resize(position, Cell::default());
            column.push(cell);
        }
    }
    turned
}

/// The header is the widest row before the first that is surely a state's, or a second row of heads below that.
/// Anything above it is a title.
fn header_position(rows: &[Row]) -> usize {
    let cells = rows.iter().skip(1).flat_map(|row| &row[1..]);
    let targets: FxHashSet<String> = cells.flat_map(|cell| names::mentioned(&cell.text)).collect();
    let is_state = |row: &Row| {
        let marked = marks::split(&row[0].text);
        !marked.name.is_empty() && (marked.marks != Marks::default() || targets.contains(&names::key(&marked.name)))
    };
    let body = (1..rows.len()).find(|&at| is_state(&rows[at])).unwrap_or(rows.len());
    let has_corner = |row: &Row| row.len() > 1 && row[..2].iter().any(|cell| mentions(&cell.text, Sense::State));
    let widest = (0..body).rev().max_by_key(|&at| rows[at].len()).unwrap_or(0);
    // A row of states is wider than the header if its last cell has no head.
    let widest =
        (0..widest).find(|&at| has_corner(&rows[at]) && rows[at].len() + 1 == rows[widest].len()).unwrap_or(widest);
    // Under heads that span several columns, the row of symbols may be narrower than the rows of states.
    for at in widest.max(1)..body.min(widest + 2) {
        let (upper, row) = (&rows[at - 1], &rows[at]);
        let width = rows.get(at + 1).map_or(0, Vec::len);
        let repeats = upper[1..].windows(2).any(|pair| pair[0].text == pair[1].text);
        let spans = upper.len() < width || repeats || upper[1..].iter().any(|cell| cell.text.is_empty());
        let is_second = heads::is_corner(&row[0].text) || (row.len() < width && row.iter().all(is_symbol));
        if row[0].text.is_empty() || (spans && is_second) {
            return at;
        }
    }
    // The first state's row can be the widest, if nothing leads to it and the header has no corner.
    if widest > 0 && rows[widest - 1].len() + 1 == rows[widest].len() && rows[widest - 1].iter().all(is_symbol) {
        return widest - 1;
    }
    widest
}

fn is_symbol(cell: &Cell) -> bool {
    heads::is_symbol(&cell.text)
}

/// The last of `upper`, with a corner if it had none, and with its gaps filled from the row above.
fn whole_header(upper: &[Row], body: &[Row]) -> Row {
    let mut header = upper[upper.len() - 1].clone();
    let width = body.iter().map(Vec::len).max().unwrap_or(0);
    if header.len() + 1 == width && header.iter().all(is_symbol) && !heads::is_corner(&header[0].text) {
        header.insert(0, Cell { at: header[0].at, ..Cell::default() });
    }
    if let [.., above, _] = upper
        && above.len() > 1
    {
        header.resize(header.len().max(above.len()), Cell::default());
        for (head, over) in header.iter_mut().zip(above) {
            let is_output = mentions(&over.text, Sense::Output);
            if head.text.is_empty() || is_output {
                *head = over.clone();
            }
        }
    }
    // Some books head the columns of a subset construction `I`, `Ia`, `Ib`.
    if text_at(&header, 0) == "I" && header[1..].iter().all(|head| head.text.len() > 1 && head.text.starts_with('I')) {
        for head in &mut header[1..] {
            head.text = names::key(&head.text).trim_start_matches('I').trim_start_matches('_').to_owned();
        }
    }
    header
}

/// Removes the last rows that are a sentence and nothing else.
fn take_notes(body: &mut Vec<Row>, width: usize) -> Vec<Cell> {
    // Each look costs the whole table, so only a few lines can be notes.
    const MOST: usize = 8;
    let mut notes = Vec::new();
    while let [above @ .., last] = &body[..]
        && let [cell] = &last[..]
        && width > 1
        && !above.is_empty()
    {
        let name = marks::split(&cell.text).name;
        let is_sentence = name.contains(' ') && !name.contains(['"', '{', '[', '(']);
        if !is_sentence || notes.len() == MOST || above.iter().flatten().any(|other| other.text.contains(&name)) {
            break;
        }
        notes.extend(body.pop().into_iter().flatten());
    }
    notes
}
