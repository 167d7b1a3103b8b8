//! HTML's `<table>`.

use crate::diagnostic::Range;
use crate::read::table::grid::{Cell, Frame, Grid, Row};

/// The most columns in which cells can span rows, which keeps the size of the grid in step with that of the text.
const WIDEST: usize = 64;
const STYLES: &str = "a b big center code div em font i kbd mark p small span strong sub sup tt u var";

/// In lower case, with the slash of an end tag.
fn tag_name(tag: &str) -> String {
    let inside = tag.trim_start_matches('<').trim_end_matches(['>', '/']);
    inside.split_whitespace().next().unwrap_or("").to_ascii_lowercase()
}

/// What stands for `tag` in a cell's text. An unknown one, such as `<eps>`, is text itself.
pub fn tag_text(tag: &str) -> &str {
    match tag_name(tag).trim_start_matches('/') {
        "br" => " ",
        name if tag.starts_with("<!") || STYLES.split(' ').any(|style| style == name) => "",
        _ => tag,
    }
}

fn span(tag: &str, attribute: &str) -> usize {
    let value = tag.split_once(attribute).map_or("", |(_, rest)| rest.trim_start_matches(['=', '"', '\'', ' ']));
    value.split(|c: char| !c.is_ascii_digit()).next().and_then(|digits| digits.parse().ok()).unwrap_or(1)
}

struct OpenCell<'a> {
    tag: &'a str,
    /// Where its content starts.
    start: usize,
    /// Its text so far.
    content: String,
}

#[derive(Default)]
struct Table<'a> {
    start: usize,
    rows: Vec<Row>,
    cell: Option<OpenCell<'a>>,
    /// For each column, the first row that no cell above reaches down to.
    covered: Vec<usize>,
}

pub fn grids(text: &str) -> Vec<Grid> {
    if !text.contains("<table") && !text.contains("<TABLE") {
        return Vec::new();
    }
    let (mut grids, mut open, mut end) = (Vec::new(), None::<Table>, 0);
    for (start, _) in text.match_indices('<') {
        let rest = &text[start + 1..];
        let Some(length) = rest.find(['<', '>']).filter(|&at| rest[at..].starts_with('>')) else { continue };
        let tag = &text[start..start + length + 2];
        if let Some(Table { cell: Some(OpenCell { content, .. }), .. }) = &mut open {
            content.extend([&text[end..start], tag_text(tag)]);
        }
        end = start + tag.len();
        let name = tag_name(tag);
        if name == "table" {
            open = Some(Table { start, ..Table::default() });
        }
        let Some(table) = &mut open else { continue };
        if ["tr", "/tr", "td", "/td", "th", "/th", "/table"].contains(&name.as_str()) {
            table.close_cell(tag, start);
        }
        match name.as_str() {
            "tr" => table.rows.push(Row::new()),
            "td" | "th" => table.cell = Some(OpenCell { tag, start: end, content: String::new() }),
            "/table" => {
                grids.push(Grid::new(std::mem::take(&mut table.rows), Range::new(table.start..end), Frame::Drawn));
                open = None;
            }
            _ => {}
        }
    }
    grids
}

impl Table<'_> {
    fn close_cell(&mut self, closing: &str, end: usize) {
        let number = self.rows.len();
        let (Some(OpenCell { tag, start, content }), Some(row)) = (self.cell.take(), self.rows.last_mut()) else {
            return;
        };
        while self.covered.get(row.len()).is_some_and(|&free| number < free) {
            row.push(Cell::default());
        }
        if row.len() < WIDEST {
            self.covered.resize(WIDEST, 0);
            self.covered[row.len()] = number.saturating_add(span(tag, "rowspan"));
        }
        let content = html_escape::decode_html_entities(content.strip_suffix(closing).unwrap_or(&content));
        let cell = Cell::new(&content.split_whitespace().collect::<Vec<_>>().join(" "), Range::new(start..end));
        row.extend(cell.spanning(span(tag, "colspan")));
    }
}
