//! Tables that only spaces or tabs line up, among other lines.
//!
//! Nothing but its content says where such a table ends, so it is grown from a line that can be a header.

use rustc_hash::FxHashSet;

use super::fields::{self, Field};
use super::{FreeLines, Judged, NOT_FREE, has_relation, is_bar, is_rule};
use crate::diagnostic::Range;
use crate::expr::spelling;
use crate::read::table::grid::{Cell, Frame, Grid, Row, place};
use crate::read::table::words::{self, Sense};
use crate::read::table::{heads, marks, names};
use crate::syntax::ast::Marks;

const MOST_COLUMNS: usize = 256;
/// How many headers are tried within lines that were no table, which keeps the search linear.
const MOST_TRIES: usize = 3;
/// After so many rows with no sign of a table, the rest is not looked at.
const MOST_DOUBTFUL_ROWS: usize = 64;

pub fn tables(text: &str, mut lines: FreeLines) -> Vec<Judged> {
    let mut found = Vec::new();
    let (mut taken_to, mut tried_to, mut tries) = (0, 0, 0);
    while let Some(line) = lines.next() {
        if line == NOT_FREE || !may_be_header(line) {
            continue;
        }
        let start = place(text, line).start;
        if start >= tried_to {
            tries = 0;
        }
        if start < taken_to || tries == MOST_TRIES {
            continue;
        }
        let Some(grid) = Block::headed(text, line).and_then(|block| block.grow(lines.clone())) else { continue };
        let table = Judged::of(grid);
        (tried_to, tries) = (tried_to.max(table.part.end), tries + 1);
        if table.is_table() {
            taken_to = table.part.end;
            found.push(table);
        }
    }
    found
}

/// A quick look, which nearly all the lines of our own language fail.
fn may_be_header(line: &str) -> bool {
    if line.contains(['>', '→', ';']) || line.matches('=').count() == 1 || is_note(line) {
        return false;
    }
    let mut words = line.split_whitespace();
    let Some(first) = words.next() else { return false };
    let is_numbered = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.ends_with(|c: char| c.is_ascii_digit())
            && !word.contains('=')
    };
    if is_numbered(first) || (line.starts_with("state ") && words.clone().next().is_some_and(is_numbered)) {
        return false;
    }
    let is_parted = line.contains(['\t', '$', '\\']) || line.contains("  ");
    // "From q0, on a, go to q1" opens like a corner.
    if !is_parted
        && words.clone().next().is_some_and(|second| is_numbered(second.trim_end_matches(',')))
        && first.eq_ignore_ascii_case("from")
    {
        return false;
    }
    if is_parted || first.chars().count() == 1 || words.next_back().is_some_and(heads::is_short) {
        return true;
    }
    heads::is_corner(first)
}

/// Whether `line` is a heading with its list, or a sentence.
fn is_note(line: &str) -> bool {
    line.contains([':', '：']) || line.trim_end().ends_with(['.', '。'])
}

struct Block<'a> {
    text: &'a str,
    header: &'a str,
    /// The heads, without the corner.
    heads: Vec<Field>,
    corner: Option<Field>,
    rows: Vec<Row>,
    /// The names that have rows, and those that cells mention.
    sources: FxHashSet<String>,
    targets: FxHashSet<String>,
    crooked: Option<Range>,
    /// Whether the corner is an unknown word and no row has a mark, as in a list of triples.
    is_doubtful: bool,
}

impl<'a> Block<'a> {
    fn headed(text: &'a str, header: &'a str) -> Option<Block<'a>> {
        let words = fields::words(header);
        if words.is_empty() || words.len() > MOST_COLUMNS || header.matches(is_bar).count() > 1 {
            return None;
        }
        let plain = |field: &Field| Cell::new(field.text(header), Range::default()).text;
        let mut heads = fields::phrases(header, &words);
        if heads.len() == 1 || words[1..].iter().all(|word| heads::is_short(&plain(word))) && !header.contains('=') {
            heads = words;
        }
        let is_symbol = |field: &Field| heads::is_symbol(&plain(field));
        let first = plain(&heads[0]);
        let is_statement =
            first.ends_with(':') || (spelling::is_keyword(&first) && !words::means(&first, Sense::State));
        let is_corner = heads::is_corner(&first) && heads::symbol_in(&first).is_none();
        let is_indented = header.starts_with(['\t', ' ']);
        let is_header = is_corner || is_indented || heads[1..].iter().all(is_symbol);
        if is_statement || !is_header || heads.iter().any(|head| head.text(header) == "=") {
            return None;
        }
        let corner = is_corner.then(|| heads.remove(0));
        let (sources, targets) = (FxHashSet::default(), FxHashSet::default());
        Some(Block {
            text,
            header,
            heads,
            corner,
            rows: Vec::new(),
            sources,
            targets,
            crooked: None,
            is_doubtful: false,
        })
    }

    fn cell(&self, line: &str, field: Field) -> Cell {
        Cell::new(field.text(line), place(self.text, field.text(line)))
    }

    fn grow(mut self, lines: FreeLines) -> Option<Grid> {
        const MOST_SKIPPED: usize = 2;
        let (mut at, mut skipped, mut after_blank) = (place(self.text, self.header), 0, false);
        for line in lines {
            if line.trim().is_empty() || is_rule(line) {
                skipped += 1;
                after_blank |= line.trim().is_empty();
                if skipped > MOST_SKIPPED {
                    break;
                }
            } else if line != NOT_FREE && self.add(line, after_blank) {
                (at, skipped, after_blank) = (at.to(place(self.text, line)), 0, false);
            } else {
                break;
            }
        }
        if self.rows.is_empty() || self.heads.is_empty() {
            return None;
        }
        let mut header =
            vec![self.corner.map_or(Cell { at, ..Cell::default() }, |field| self.cell(self.header, field))];
        header.extend(self.heads.iter().map(|&head| self.cell(self.header, head)));
        self.rows.insert(0, header);
        Some(Grid { crooked: self.crooked, ..Grid::new(self.rows, at, Frame::Loose) })
    }

    /// Adds `line`, if it is the next row.
    fn add(&mut self, line: &str, after_blank: bool) -> bool {
        if has_relation(line)
            || line.contains([':', '：'])
            || (self.is_doubtful && self.rows.len() == MOST_DOUBTFUL_ROWS)
        {
            return false;
        }
        let words = fields::words(line);
        let phrases = fields::phrases(line, &words);
        if words.is_empty() || phrases.len() > MOST_COLUMNS + 1 {
            return false;
        }
        let fits = |width: usize| [&phrases, &words].into_iter().find(|fields| fields.len() == width);
        // An unknown word in the corner shows by standing above the first state.
        if self.rows.is_empty() && self.corner.is_none() && fits(self.heads.len() + 1).is_none() {
            let is_indented = self.header.starts_with("  ") || self.header.starts_with('\t');
            if !is_indented || fields::under(&self.heads[..1], &words[..1]).is_some() {
                self.corner = Some(self.heads.remove(0));
                self.is_doubtful = true;
            }
        }
        let (row, is_straight) = match fits(self.heads.len() + 1) {
            Some(fields) => (fields.iter().map(|&field| self.cell(line, field)).collect(), true),
            None => self.with_gaps(line, if line.contains('\t') { &phrases } else { &words }),
        };
        let marked = marks::split(&row[0].text);
        let name = names::key(&marked.name);
        let is_marked = marked.marks != Marks::default();
        let belongs = if name.is_empty() || name.ends_with(':') {
            false
        } else if self.rows.is_empty() {
            (is_straight || is_marked) && name != "state"
        } else if self.targets.contains(&name) && !self.sources.contains(&name) {
            is_straight || self.has_states(&row, &name)
        } else if spelling::is_keyword(&name) || (after_blank && self.sources.contains(&name)) {
            false
        } else if row.len() == 1 {
            is_marked && is_like_a_state(&name)
        } else {
            self.has_states(&row, &name) && (is_like_a_state(&name) || (is_straight && !after_blank))
        };
        if !belongs {
            return false;
        }
        if !is_straight {
            self.crooked.get_or_insert(row[0].at);
        }
        self.is_doubtful &= !is_marked;
        self.sources.insert(name);
        self.targets.extend(row[1..].iter().flat_map(|cell| names::mentioned(&cell.text)));
        self.rows.push(row);
        true
    }

    /// A row with more or fewer cells than heads, and whether each cell stands under its own.
    fn with_gaps(&self, line: &str, fields: &[Field]) -> (Row, bool) {
        let mut row: Row = fields.iter().map(|&field| self.cell(line, field)).collect();
        let Some(columns) = fields::under(&self.heads, &fields[1..]) else { return (row, false) };
        for (cell, column) in row.split_off(1).into_iter().zip(columns) {
            row.resize(column + 1, Cell::default());
            row.push(cell);
        }
        (row, true)
    }

    /// Whether the row of `name` is mostly states and gaps, and so is no sentence.
    fn has_states(&self, row: &Row, name: &str) -> bool {
        let is_state = |target: &String| {
            let is_seen = target == name || self.sources.contains(target) || self.targets.contains(target);
            is_seen || (is_like_a_state(target) && is_like_a_state(name))
        };
        let (mut filled, mut fitting) = (0, 0);
        for cell in row[1..].iter().filter(|cell| !cell.text.is_empty()) {
            filled += 1;
            fitting += usize::from(names::is_gap(&cell.text) || names::mentioned(&cell.text).iter().any(is_state));
        }
        2 * fitting >= filled
    }
}

/// Whether `name` is short or numbered, unlike the words of a sentence.
fn is_like_a_state(name: &str) -> bool {
    name.chars().count() == 1 || name.contains(|c: char| c.is_ascii_digit() || c == '{')
}
