//! Reads a table with a row for each state, and a column for each symbol.

use rustc_hash::FxHashSet;

use super::columns::{self, Column, Context, Tally};
use super::grid::{Cell, Row, text_at};
use super::names::{self, Names};
use super::plan::{Machine, Move, Plan, Refusal};
use super::words::{self, Sense};
use super::{heads, marks};
use crate::diagnostic::quote;
use crate::read::label::TABLE_CORNER;
use crate::syntax::ast::Marks;

struct Table<'a> {
    header: &'a [Cell],
    body: &'a [Row],
    /// The column of the states' names.
    key_column: usize,
    names: Names,
    /// The state of each row, unless the row is faulty.
    states: Vec<Option<usize>>,
    plan: Plan,
}

pub fn read(header: &[Cell], body: &[Row]) -> Result<Plan, Refusal> {
    let key_column = key_column(header, body);
    let mut table =
        Table { header, body, key_column, names: Names::default(), states: Vec::new(), plan: Plan::default() };
    table.declare_states();
    let is_marked = table.plan.has_start() || table.plan.has_final();
    let (columns, tally) = table.columns()?;
    table.read_marks(&columns);
    table.check_kind(&columns, tally)?;

    // Triples under a list of states look like a table whose symbols are its states.
    let heads: FxHashSet<&str> = header[1..].iter().map(|head| head.text.as_str()).collect();
    let lists_states = !is_marked && table.plan.states.iter().all(|state| heads.contains(state.name.as_str()));
    let is_clean = !table.plan.has_errors && 4 * tally.unknown <= tally.known && tally.known > 0;
    let is_headed = is_marked || heads::is_corner(&header[key_column].text);
    let is_started = table.plan.has_start() && (tally.known > tally.unknown || tally.unknown <= 1);
    table.plan.is_convincing = is_started || (is_clean && is_headed && !lists_states);

    table.read_moves(&columns);
    table.read_italics();
    table.read_descriptions(&columns);
    Ok(table.plan)
}

/// The first column, unless the cells name the states of a later one: after row numbers, flags or subsets.
fn key_column(header: &[Cell], body: &[Row]) -> usize {
    const LAST: usize = 3;
    let named_by = |column: usize, first: usize| {
        let keys = body.iter().map(|row| names::unmarked_key(text_at(row, column)));
        let keys: FxHashSet<String> = keys.filter(|key| !key.is_empty()).collect();
        let cells = body.iter().flat_map(|row| row.iter().skip(first));
        cells.filter(|cell| names::mentioned(&cell.text).iter().any(|name| keys.contains(name))).count()
    };
    let mut best = 0;
    for column in 1..header.len().min(LAST + 1) {
        let head = &header[column].text;
        let is_named = heads::is_corner(head) || words::mentions(head, Sense::Description);
        if !is_named || heads::symbol_in(head).is_some() || body.iter().any(|row| text_at(row, column).is_empty()) {
            continue;
        }
        let before = &header[best].text;
        let is_aside = ["", "#"].contains(&before.as_str()) || words::means(before, Sense::Index);
        let (own, other) = (named_by(column, column + 1), named_by(best, column + 1));
        if own > other || (own == other && is_aside && words::mentions(head, Sense::State)) {
            best = column;
        }
    }
    best
}

impl Table<'_> {
    fn declare_states(&mut self) {
        let cells = self.body.iter().flat_map(|row| row.iter().skip(self.key_column + 1));
        let targets: FxHashSet<String> = cells.flat_map(|cell| names::mentioned(&cell.text)).collect();
        let mut minus_rows = Vec::new();
        for row in self.body {
            let cell = row.get(self.key_column).unwrap_or(&row[0]);
            let mut marked = marks::split(&cell.text);
            if !targets.contains(&names::key(&marked.name)) {
                let signed = marks::split_plus_minus(&marked.name);
                if signed.as_ref().is_some_and(|signed| signed.marks.start) {
                    minus_rows.push((self.states.len(), cell.at));
                }
                if let Some(inner) = signed.or_else(|| marks::split_words(&marked.name)) {
                    marked.name = inner.name;
                    marked.marks.add(inner.marks);
                }
            }
            let state = self.declare(&marked, cell);
            self.states.push(state);
        }
        if let Some(&(_, at)) = minus_rows.iter().find(|&&(row, _)| row > 0) {
            self.plan.doubt("`-` is read as the mark of a start state", "write `->` for start, and `*` for final", at);
        }
    }

    fn declare(&mut self, marked: &marks::Marked, cell: &Cell) -> Option<usize> {
        let name = names::key(&marked.name);
        if marked.name.is_empty() {
            self.plan.error("this row names no state", cell.at);
            return None;
        }
        if self.plan.positions.contains_key(&name) {
            self.plan.error(format!("state {} has a row already", quote(&name)), cell.at);
            return None;
        }
        if let Some((_, remark)) = marked.name.split_once('(')
            && !marked.name.starts_with('"')
            && words::hints_at(remark) != Marks::default()
        {
            self.plan.doubt("this remark is not read as a mark", "write just `(start)` or `(final)`", cell.at);
        }
        self.names.add(&name, &cell.text);
        let state = self.plan.state(&name, cell.at);
        self.plan.states[state].marks = marked.marks;
        Some(state)
    }

    /// What each column holds, and the tally of those with moves.
    fn columns(&self) -> Result<(Vec<Column>, Tally), Refusal> {
        let width = self.body.iter().map(Vec::len).fold(self.header.len(), usize::max);
        let mut filled: Vec<Vec<&Cell>> = vec![Vec::new(); width];
        for row in self.body {
            for (cell, column) in row.iter().zip(&mut filled).filter(|(cell, _)| !cell.text.is_empty()) {
                column.push(cell);
            }
        }
        let is_like_ours = self.header[0].text == TABLE_CORNER && self.plan.has_start() && self.plan.has_final();
        let context = Context { names: &self.names, is_like_ours };
        let (mut columns, mut total) = (Vec::new(), Tally::default());
        for (position, cells) in filled.iter().enumerate() {
            let tally = Tally::of(cells, &self.names);
            let mut column = columns::classify(text_at(self.header, position), cells, tally, &context);
            let gives_marks = matches!(column, Column::Flag(_) | Column::Marks);
            if position == self.key_column || (position < self.key_column && !gives_marks) {
                column = Column::Skipped;
            }
            let at = cells.first().map_or(self.header[0].at, |cell| cell.at);
            match column {
                Column::Of(machine) => return Err(Refusal::machine(machine, at)),
                Column::Bits => return Err(Refusal { is_machine: false, ..Refusal::machine(Machine::WithOutput, at) }),
                Column::Moves | Column::DoubtfulMoves => {
                    total.known += tally.known;
                    total.unknown += tally.unknown;
                }
                _ => {}
            }
            columns.push(column);
        }
        Ok((columns, total))
    }

    fn read_marks(&mut self, columns: &[Column]) {
        for (row, &state) in self.body.iter().zip(&self.states) {
            let Some(state) = state else { continue };
            for (cell, column) in row.iter().zip(columns) {
                let marks = match (*column, columns::answer(&cell.text)) {
                    (Column::Flag(own), Some(true)) => Some(own),
                    (Column::Flag(_), None) | (Column::Marks, _) => marks::of_cell(&cell.text),
                    _ => continue,
                };
                match marks {
                    Some(marks) => self.plan.states[state].marks.add(marks),
                    None => self.plan.error(
                        "this column marks states, so it takes `yes` or `no`; a symbol of that name needs single quotes",
                        cell.at,
                    ),
                }
            }
        }
    }

    /// Refuses a table of something else than moves.
    fn check_kind(&self, columns: &[Column], tally: Tally) -> Result<(), Refusal> {
        let refusal = |message: &str| Err(Refusal::new(message, self.header[0].at));
        let mut symbols = Vec::new();
        for (head, column) in self.header.iter().zip(columns) {
            if matches!(column, Column::Moves | Column::DoubtfulMoves) {
                symbols.push(head.text.as_str());
            }
        }
        let has_start = self.plan.has_start();
        if symbols.is_empty() && (!has_start || columns.len() > 1 && !columns.contains(&Column::Headless)) {
            return refusal("this table has no column of moves, so it is no automaton");
        }
        if words::mentions(&self.header[0].text, Sense::Step) && !has_start {
            return refusal("this table seems to list steps, not the moves of an automaton");
        }
        if tally.known >= tally.unknown && (tally.known > 0 || has_start) {
            return Ok(());
        }
        if symbols.len() > 1 && symbols.iter().all(|head| self.names.find(&marks::split(head).name).is_some()) {
            return refusal(
                "this table seems to have a row and a column for each state, but no column for each symbol",
            );
        }
        if self.body.iter().any(|row| text_at(row, self.key_column).is_empty()) {
            return refusal("this table seems to lack its first column, with the names of the states");
        }
        // A small automaton may give no rows to its last states.
        const FEW: usize = 2;
        if has_start && tally.unknown <= tally.known + FEW {
            return Ok(());
        }
        refusal("this table seems to be no automaton: most of its cells are not states that have a row")
    }

    fn read_moves(&mut self, columns: &[Column]) {
        let mut symbols = vec![None; columns.len()];
        for (position, head) in self.header.iter().enumerate() {
            if columns[position] == Column::DoubtfulMoves {
                let help = "if it is one, put it in single quotes; if not, remove the column";
                self.plan.doubt(format!("{} is read as a symbol", quote(&head.text)), help, head.at);
            }
            if matches!(columns[position], Column::Moves | Column::DoubtfulMoves) {
                symbols[position] = Some(heads::add_symbols(head, &mut self.plan));
            }
        }
        for (row, &from) in self.body.iter().zip(&self.states) {
            let Some(from) = from else { continue };
            for (position, cell) in row.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty()) {
                let is_remark = cell.text.starts_with(['(', '←', '#'])
                    && cell.text.contains(' ')
                    && !cell.text.contains(['=', '→']);
                if columns[position] == Column::Headless && !(is_remark && position + 1 == row.len()) {
                    self.plan
                        .error(format!("{} stands in a column with no symbol above it", quote(&cell.text)), cell.at);
                }
                let Some(symbols) = symbols[position] else { continue };
                for target in self.names.targets(&cell.text) {
                    let to = self.plan.state(&target.name, cell.at);
                    self.plan.states[to].lacks_row = !target.has_row;
                    self.plan.states[to].marks.accepting |= target.is_final;
                    self.plan.moves.push(Move { from, symbols, to, at: cell.at });
                }
            }
        }
    }

    /// In a table with no final marks, takes those that open a description: `Accepting: it ends in 0`.
    fn read_descriptions(&mut self, columns: &[Column]) {
        if self.plan.has_final() {
            return;
        }
        let has_start = self.plan.has_start();
        for (row, &state) in self.body.iter().zip(&self.states) {
            for (position, cell) in row.iter().enumerate() {
                let Some(state) = state.filter(|_| columns[position] == Column::Skipped && position != self.key_column)
                else {
                    continue;
                };
                let opening = cell.text.split(['(', ':', ';', ',', '.', '—', '–']).next().unwrap_or("");
                let Some(mut marks) = words::marks_of(opening.split(" - ").next().unwrap_or("")) else { continue };
                marks.start &= !has_start;
                if marks != Marks::default() {
                    self.plan.states[state].marks.add(marks);
                    self.plan.doubt(
                        "this description is read as marking its state",
                        "write `->` for start, and `*` for final",
                        cell.at,
                    );
                }
            }
        }
    }

    /// Takes `*q*` for a final state, if italics are not just the table's way of writing names.
    fn read_italics(&mut self) {
        let is_italic = |row: &Row| row.get(self.key_column).is_some_and(|cell| cell.is_italic);
        let has_plain_row = !self.body.iter().all(is_italic);
        let has_italic_target =
            self.body.iter().flat_map(|row| row.iter().skip(self.key_column + 1)).any(|cell| cell.is_italic);
        let has_final = self.plan.has_final();
        if has_final && (has_italic_target || !has_plain_row) || (has_italic_target && !has_plain_row) {
            return;
        }
        for (row, &state) in self.body.iter().zip(&self.states) {
            let Some(state) = state.filter(|&state| is_italic(row) && !self.plan.states[state].marks.accepting) else {
                continue;
            };
            let reading = if has_final { "italics, not as the mark" } else { "the mark" };
            self.plan.states[state].marks.accepting = !has_final;
            let message = format!("the stars around this name are read as {reading} of a final state");
            self.plan.doubt(message, "for a final state write one star, as in `\\*q`", row[self.key_column].at);
        }
    }
}
