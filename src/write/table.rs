//! Writes a transition table. No cell opens with `=`, `+`, `-` or `@`, so a spreadsheet never takes one for a formula.

use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;

use crate::expr::Label;
use crate::expr::{constants, spelling};
use crate::read::label::{ESCAPED_BRACE, TABLE_CORNER, is_target_heading};
use crate::write::figure::Figure;
use crate::write::label::label_text;

/// A table's columns: the symbols in order, and then ε.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column<'a> {
    Symbol(&'a str),
    Epsilon,
}

impl Column<'_> {
    fn of(label: &Label) -> Column<'_> {
        match label {
            Label::Symbol(text) | Label::Expression(text) => Column::Symbol(text),
            Label::Epsilon => Column::Epsilon,
        }
    }
}

/// A name in quotes must not look like a set, or hold the sign that ends one.
fn state_name(name: &str) -> String {
    if !name.contains(['{', '}']) {
        return spelling::state(name);
    }
    let mut out = String::from('"');
    for c in name.chars() {
        match c {
            '{' => out.push_str(ESCAPED_BRACE),
            '}' => out.extend(c.escape_unicode()),
            _ => {
                let quoted = spelling::quoted(&c.to_string(), '"');
                out.push_str(&quoted[1..quoted.len() - 1]);
            }
        }
    }
    out + "\""
}

fn column_heading(label: &Label, epsilon: &str) -> String {
    match label {
        Label::Symbol(text) if is_target_heading(text) => spelling::quoted(text, '\''),
        _ => label_text(label, epsilon),
    }
}

/// The header, and a row for each state.
fn rows(figure: &Figure, start_mark: &str, epsilon: &str) -> Vec<Vec<String>> {
    let names: Vec<String> = figure.states.iter().map(|state| state_name(&state.name)).collect();
    let labels: BTreeMap<Column, &Label> = figure.labels().map(|label| (Column::of(label), label)).collect();
    let columns: Vec<Column> = labels.keys().copied().collect();
    let mut targets: Vec<Vec<Vec<&str>>> = vec![vec![Vec::new(); columns.len()]; names.len()];
    for arrow in &figure.arrows {
        for label in &arrow.labels {
            let column = columns.partition_point(|&own| own < Column::of(label));
            targets[arrow.from][column].push(&names[arrow.to]);
        }
    }
    let has_sets = targets.iter().flatten().any(|cell| cell.len() > 1);

    let mut header = vec![TABLE_CORNER.to_owned()];
    header.extend(labels.values().map(|label| column_heading(label, epsilon)));
    let mut rows = vec![header];
    for (position, state) in figure.states.iter().enumerate() {
        let start = if state.is_start { start_mark } else { "" };
        let star = if state.is_final { "*" } else { "" };
        let mut row = vec![format!("{start}{star}{}", names[position])];
        for cell in &targets[position] {
            row.push(if has_sets && !cell.is_empty() { format!("{{{}}}", cell.join(", ")) } else { cell.concat() });
        }
        rows.push(row);
    }
    rows
}

/// The marks are ASCII, since spreadsheets often guess another encoding than UTF-8.
pub fn csv(figure: &Figure) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let written = rows(figure, ">", constants::ASCII.epsilon).iter().try_for_each(|row| writer.write_record(row));
    // Rows of one length, written to memory, cannot fail.
    let bytes = written.ok().and_then(|()| writer.into_inner().ok()).unwrap_or_default();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// A cell with a backslash before each sign of Markdown.
fn escaped(cell: &str) -> String {
    let mut out = String::new();
    for c in cell.chars() {
        if "\\`*_|<>&[]$~".contains(c) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}

pub fn markdown(figure: &Figure) -> String {
    let mut rows: Vec<Vec<String>> = rows(figure, "→", constants::TEXTBOOK.epsilon)
        .iter()
        .map(|row| row.iter().map(|cell| escaped(cell)).collect())
        .collect();
    let widths: Vec<usize> =
        (0..rows[0].len()).map(|at| rows.iter().map(|row| row[at].width()).fold(3, usize::max).min(40)).collect();
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("| {cell}{} ", " ".repeat(width.saturating_sub(cell.width()))));
        cells.chain(["|\n".to_owned()]).collect::<String>()
    };
    rows.iter().map(line).collect()
}
