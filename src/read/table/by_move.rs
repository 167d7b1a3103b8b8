//! Reads a table with a row for each move.

use rustc_hash::{FxHashMap, FxHashSet};

use super::grid::{Cell, Row, text_at};
use super::names::{self, Names};
use super::plan::{Machine, Move, Plan, Refusal};
use super::words::{Sense, means, mentions};
use super::{columns, heads, marks};
use crate::diagnostic::quote;
use crate::read::label::is_target_heading;
use crate::syntax::ast::Marks;

/// The positions of the three columns.
#[derive(Clone, Copy)]
pub struct Roles {
    from: usize,
    symbol: usize,
    to: usize,
}

/// The roles of the columns, if the heads say that this is a list of moves.
pub fn roles(header: &[Cell], body: &[Row]) -> Option<Roles> {
    let find = |taken: &[usize], fits: &dyn Fn(&str) -> bool| {
        let is_free = |at: &usize| !taken.contains(at) && !header[*at].text.starts_with('\'');
        (0..header.len()).filter(is_free).find(|&at| fits(&header[at].text))
    };
    // `Input 0` and `Next state for 0` head the columns of symbols.
    let says =
        |head: &str, sense: Sense| mentions(head, sense) && heads::symbol_in(head.trim_end_matches("(s)")).is_none();
    let is_function = |head: &str| head.starts_with(['δ', 'd', 'f', 'Δ']) && head.contains('(') && head.contains(',');
    let has_one_function = header.iter().filter(|head| is_function(&head.text)).count() == 1;

    let mut to = find(&[], &|head| says(head, Sense::Target) || (has_one_function && is_function(head)));
    let taken = Vec::from_iter(to);
    let from = find(&taken, &|head| mentions(head, Sense::Source)).or_else(|| find(&taken, &heads::is_corner));
    let from = from.unwrap_or(0);
    if to.is_none() && mentions(&header[from].text, Sense::State) {
        // The second of two columns headed `State`.
        to = find(&[from], &|head| head == header[from].text);
    }
    let to = to.filter(|&to| to != from)?;
    let is_aside =
        |head: &str| mentions(head, Sense::Description) || (head.len() > 1 && columns::flag_of(head).is_some());
    let symbol = find(&[from, to], &|head| says(head, Sense::Input))
        .or_else(|| find(&[from, to], &|head| mentions(head, Sense::Input) || mentions(head, Sense::Tape)))
        .or_else(|| find(&[from, to], &|head| header.len() == 3 && !is_aside(head)))?;

    let is_said = is_target_heading(&header[to].text) && mentions(&header[symbol].text, Sense::Input);
    (is_said || symbol == 0 || !has_states_under(symbol, body)).then_some(Roles { from, symbol, to })
}

/// Whether each state has one row, and `column` holds states. Then `next` or `input` above it is a symbol.
fn has_states_under(column: usize, body: &[Row]) -> bool {
    let states: FxHashSet<String> = body.iter().map(|row| names::unmarked_key(&row[0].text)).collect();
    let names_states = |row: &Row| {
        let text = text_at(row, column);
        names::is_gap(text) || names::mentioned(text).iter().any(|name| states.contains(name))
    };
    states.len() == body.len() && body.iter().all(names_states)
}

pub fn read(header: &[Cell], body: &[Row], roles: Roles) -> Result<Plan, Refusal> {
    check_kind(header, body, roles)?;
    let mut plan = Plan::default();
    let mut names = Names::default();
    // An empty cell continues the state above it.
    let mut sources = Vec::new();
    for row in body {
        let Some(cell) = row.get(roles.from).filter(|cell| !cell.text.is_empty()) else {
            sources.push(sources.last().copied().flatten());
            continue;
        };
        let marked = marks::split(&cell.text);
        let name = names::key(&marked.name);
        let state = plan.state(&name, cell.at);
        plan.states[state].marks.add(marked.marks);
        names.add(&name, &cell.text);
        sources.push(Some(state));
    }
    let mut joined = 0;
    for (row, &from) in body.iter().zip(&sources) {
        let symbol = row.get(roles.symbol).filter(|cell| !cell.text.is_empty());
        let Some(cell) = row.get(roles.to) else { continue };
        let targets = names.targets(&cell.text);
        if targets.is_empty() {
            continue;
        }
        let (Some(from), Some(symbol)) = (from, symbol) else {
            plan.error("this move lacks its state or its symbol; for an empty move, write `ε`", cell.at);
            continue;
        };
        let symbols = heads::add_symbols(symbol, &mut plan);
        for target in targets {
            let at = cell.at;
            let to = plan.state(&target.name, at);
            plan.states[to].marks.accepting |= target.is_final;
            plan.moves.push(Move { from, symbols, to, at });
            joined += usize::from(target.has_row);
        }
    }
    let names_input = mentions(&header[roles.symbol].text, Sense::Input);
    if plan.moves.is_empty() || (joined == 0 && !names_input && !plan.has_start()) {
        return Err(Refusal::new(
            "this table seems to be no automaton: its rows do not lead to each other",
            header[0].at,
        ));
    }
    for (position, head) in header.iter().enumerate() {
        if ![roles.from, roles.symbol, roles.to].contains(&position) {
            read_other_column(head, position, body, &sources, &mut plan);
        }
    }
    if let Some(cell) = body.iter().find_map(|row| row[header.len().min(row.len())..].last()) {
        plan.error(format!("{} stands in a column with no head", quote(&cell.text)), cell.at);
    }
    plan.is_convincing = names_input || plan.has_start();
    Ok(plan)
}

/// Refuses the moves of other machines, and the steps of a run.
fn check_kind(header: &[Cell], body: &[Row], roles: Roles) -> Result<(), Refusal> {
    const MOST_COLUMNS: usize = 16;
    if header.len() > MOST_COLUMNS {
        return Err(Refusal::new("this table has too many columns for a list of moves", header[0].at));
    }
    for (sense, machine) in
        [(Sense::Stack, Machine::Pushdown), (Sense::Tape, Machine::Turing), (Sense::Output, Machine::WithOutput)]
    {
        if let Some(head) = header.iter().find(|head| mentions(&head.text, sense)) {
            return Err(Refusal::machine(machine, head.at));
        }
    }
    if let Some(head) = header.iter().find(|head| mentions(&head.text, Sense::Step)) {
        return Err(Refusal::new(
            "this table seems to list the steps of a run, not the moves of an automaton",
            head.at,
        ));
    }
    let mostly = |column: usize, fits: &dyn Fn(&str) -> bool| {
        2 * body.iter().filter(|row| fits(text_at(row, column))).count() > body.len()
    };
    for (column, head) in header.iter().enumerate() {
        let is_other = ![roles.from, roles.symbol, roles.to].contains(&column);
        if is_other && mostly(column, &|text| ["L", "R", "Left", "Right"].contains(&text)) {
            return Err(Refusal::machine(Machine::Turing, head.at));
        }
        let has_output = |text: &str| text.trim_matches(['/', '\'']).contains('/') && !names::is_gap(text);
        if !is_other && mostly(column, &has_output) {
            return Err(Refusal::machine(Machine::WithOutput, head.at));
        }
    }
    let is_tuple = |text: &str| text.trim_start_matches('{').starts_with('(') && text.contains(',');
    if mostly(roles.to, &is_tuple) && !mostly(roles.from, &|text| text.contains(',')) {
        let is_turing = mostly(roles.to, &|text| text.ends_with("L)") || text.ends_with("R)"));
        return Err(Refusal::machine(if is_turing { Machine::Turing } else { Machine::Pushdown }, header[roles.to].at));
    }
    Ok(())
}

/// Reads flags for the rows' first states. Any other column is skipped.
fn read_other_column(head: &Cell, column: usize, body: &[Row], sources: &[Option<usize>], plan: &mut Plan) {
    let Some(marks) = columns::flag_of(&head.text) else {
        let is_aside = head.text == "#" || means(&head.text, Sense::Index) || mentions(&head.text, Sense::Description);
        if !is_aside && body.iter().any(|row| !text_at(row, column).is_empty()) {
            plan.doubt("this column is skipped", "a move has only a state, a symbol and a target", head.at);
        }
        return;
    };
    let mut answers = FxHashMap::default();
    for (row, &state) in body.iter().zip(sources) {
        let (Some(state), Some(cell)) = (state, row.get(column).filter(|cell| !cell.text.is_empty())) else { continue };
        let answer = columns::answer(&cell.text);
        if answer.is_none() || *answers.entry(state).or_insert(answer) != answer {
            return plan.error("this column must say `yes` or `no` of the state that the move leaves", cell.at);
        }
        plan.states[state].marks.add(if answer == Some(true) { marks } else { Marks::default() });
    }
    let help = "to be sure, put `->` and `*` before the states' names";
    plan.doubt("this column is read as marking the state that each move leaves", help, head.at);
}
