//! Tables whose cells are parted by bars: boxes, and what is nearly Markdown.

use super::{BARS, FreeLines, has_relation, is_bar, is_rule, markdown};
use crate::diagnostic::Range;
use crate::read::table::grid::{Frame, Grid, Row, place};
use crate::read::table::heads;

/// Lines that belong together.
#[derive(Default)]
struct Block<'a> {
    rows: Vec<&'a str>,
    at: Option<Range>,
    /// The last rule that has bars or corners.
    rule: Option<&'a str>,
}

pub fn grids(text: &str, mut lines: FreeLines) -> Vec<Grid> {
    if !BARS.into_iter().any(|bar| text.contains(bar)) {
        return Vec::new();
    }
    let (mut grids, mut block, mut after_blank) = (Vec::new(), Block::default(), false);
    while let Some(line) = lines.next() {
        let line = line.trim();
        if line.is_empty() {
            after_blank = true;
            continue;
        }
        let is_drawn = is_rule(line);
        let is_row = !is_drawn && is_row(line);
        let is_header = || lines.clone().next().is_some_and(is_rule);
        let belongs = match block.rows.last() {
            None => !after_blank,
            Some(_) if is_drawn => !after_blank || (block.rows.len() == 1 && line.contains(is_bar)),
            Some(last) if after_blank => is_row && bars(line) == bars(last) && line != block.rows[0] && !is_header(),
            Some(last) => bars(line) == bars(last) || line.starts_with(is_bar) == last.starts_with(is_bar),
        };
        if !belongs || (!is_drawn && !is_row) {
            grids.extend(std::mem::take(&mut block).grid(text));
        }
        after_blank = false;
        // A plain line of dashes above a table underlines a title.
        let has_joints = is_drawn && line.contains(|c: char| !"-=_— ".contains(c));
        if is_row || has_joints || (is_drawn && !block.rows.is_empty()) {
            let at = place(text, line);
            block.at = Some(block.at.unwrap_or(at).to(at));
        }
        if is_row {
            block.rows.push(line);
        } else if has_joints {
            block.rule = Some(line);
        }
    }
    grids.extend(block.grid(text));
    grids
}

fn bars(line: &str) -> usize {
    line.matches(is_bar).count()
}

fn is_row(line: &str) -> bool {
    line.split_once(is_bar).is_some_and(|(first, _)| !has_relation(first))
}

impl Block<'_> {
    fn grid(self, text: &str) -> Option<Grid> {
        let [header, _, ..] = self.rows[..] else { return None };
        // Where the other rows have no left edge, a bar that opens the header follows an empty corner.
        let edged = self.rows.iter().filter(|line| line.starts_with(is_bar)).count();
        let has_edge = edged == self.rows.len() || self.rows.iter().any(|line| bars(line) != bars(header) && edged > 1);
        let split = |line: &str| row(text, line.strip_prefix(is_bar).filter(|_| has_edge).unwrap_or(line));
        let heads = split(header);
        // One bar after the states leaves the columns to be told by their spaces.
        if let [_, symbols] = &heads[..]
            && symbols.text.contains(' ')
            && symbols.text.split_whitespace().all(|symbol| heads::is_short(symbol) && !symbol.contains(','))
        {
            return None;
        }
        let frame = match self.rule {
            Some(rule) if rule.contains('|') && rule.contains('-') => Frame::Markdown,
            Some(_) if has_edge && self.rows.iter().skip(1).all(|line| bars(line) > 2) => Frame::Drawn,
            _ => Frame::Loose,
        };
        // A long union that goes on over many lines is not worth cutting up.
        let is_marked = |line: &&str| line.contains(['>', '→', '*', '(', '\\']);
        if frame == Frame::Loose && !heads::is_corner(&heads[0].text) && !self.rows.iter().any(is_marked) {
            return None;
        }
        Some(Grid::new(self.rows.iter().map(|line| split(line)).collect(), self.at?, frame))
    }
}

fn row(text: &str, line: &str) -> Row {
    let (mut cells, mut start, mut is_escaped) = (Row::new(), 0, false);
    for (at, c) in line.char_indices() {
        if is_bar(c) && !is_escaped {
            cells.push(markdown::cell(text, &line[start..at]));
            start = at + c.len_utf8();
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    cells.push(markdown::cell(text, &line[start..]));
    cells
}
