//! LaTeX's `tabular` and `array`, and the maths in any table's cell.

use std::borrow::Cow;

use crate::diagnostic::Range;
use crate::read::table::grid::{Cell, Frame, Grid, Row, place};
use crate::syntax::{self, Command};

/// Each with the number of its arguments.
const ENVIRONMENTS: [(&str, usize); 6] =
    [("tabular", 1), ("array", 1), ("longtable", 1), ("tblr", 1), ("tabular*", 2), ("tabularx", 2)];
/// A table's own commands for how it looks, by the number of arguments that are no part of a cell's text.
const LAYOUT: [&str; 3] = [
    "hline toprule midrule bottomrule endhead quad qquad makecell thead textsubscript textsuperscript",
    "cline cmidrule hhline noalign rowcolor cellcolor caption",
    "multicolumn multirow rule",
];
/// The signs that tables use, and our own language does not.
const SIGNS: [(&str, &str); 8] = [
    ("←", "leftarrow gets Leftarrow longleftarrow"),
    ("↔", "leftrightarrow Leftrightarrow rightleftarrows leftrightarrows"),
    ("→", "textrightarrow mapsto triangleright rhd"),
    ("*", "textasteriskcentered bigstar"),
    ("✓", "checkmark"),
    ("×", "times bot perp"),
    ("±", "pm"),
    ("δ", "Delta diagbox backslashbox"),
];

pub fn grids(text: &str) -> Vec<Grid> {
    let mut grids = Vec::new();
    let mut read_to = 0;
    for (start, opening) in text.match_indices("\\begin{") {
        let rest = &text[start + opening.len()..];
        let is_named = |name: &str| rest.strip_prefix(name).is_some_and(|after| after.starts_with('}'));
        let Some(&(name, arguments)) = ENVIRONMENTS.iter().find(|(name, _)| start >= read_to && is_named(name)) else {
            continue;
        };
        let content = without_arguments(&rest[name.len() + 1..], arguments);
        // Of nested environments the innermost is taken, so that no text is searched twice.
        let content = &content[..content.find("\\begin{").unwrap_or(content.len())];
        let closing = format!("\\end{{{name}}}");
        let Some(length) = content.find(&closing) else { continue };
        read_to = place(text, content).start as usize + length + closing.len();
        let rows = rows(text, &content[..length]);
        // These environments also line up equations and the rules of grammars.
        let is_relation =
            |cell: &Cell| cell.text.starts_with(['=', ':']) || ["→", "∪", "|"].contains(&cell.text.as_str());
        if rows.iter().any(|row| row.iter().skip(1).any(is_relation)) {
            continue;
        }
        let is_ruled = content[..length].contains("\\hline") || content[..length].contains("rule");
        let has_equations = rows.iter().skip(1).flatten().any(|cell| cell.text.contains('='));
        let frame = if (is_ruled || name != "array") && !has_equations { Frame::Drawn } else { Frame::Loose };
        grids.push(Grid::new(rows, Range::new(start..read_to), frame));
    }
    grids
}

fn rows(text: &str, content: &str) -> Vec<Row> {
    let (mut rows, mut row) = (Vec::new(), Row::new());
    let (mut raw, mut start) = (String::new(), 0);
    let mut rest = content;
    loop {
        let at = content.len() - rest.len();
        let ends_row = rest.is_empty() || rest.starts_with("\\\\");
        if ends_row || rest.starts_with('&') {
            let cell = Cell::new(&plain(&raw), place(text, content[start..at].trim()));
            let columns = raw.split_once("\\multicolumn{").and_then(|(_, after)| after.split_once('}')?.0.parse().ok());
            row.extend(cell.spanning(columns.unwrap_or(1)));
            raw.clear();
            if ends_row {
                rows.push(std::mem::take(&mut row));
            }
            if rest.is_empty() {
                return rows;
            }
            rest = if ends_row { without_spacing(&rest[2..]) } else { &rest[1..] };
            start = content.len() - rest.len();
        } else if rest.starts_with('%') {
            rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
        } else {
            let length = rest.chars().take(if rest.starts_with('\\') { 2 } else { 1 }).map(char::len_utf8).sum();
            raw.push_str(&rest[..length]);
            rest = &rest[length..];
        }
    }
}

/// `text` after the `[2pt]` that can follow the end of a row. A state can be called `[p]` or `[1]`.
fn without_spacing(text: &str) -> &str {
    match text.strip_prefix('[').and_then(|_| after_group(text, '[', ']')) {
        Some(rest)
            if ["pt]", "ex]", "em]", "mm]", "cm]"]
                .iter()
                .any(|unit| text[..text.len() - rest.len()].ends_with(unit)) =>
        {
            rest
        }
        _ => text,
    }
}

/// What follows the group that `text` opens with. A long one is not looked for, which keeps the work linear.
fn after_group(text: &str, opening: char, closing: char) -> Option<&str> {
    const LONGEST: usize = 200;
    let inside = text.trim_start_matches(' ').strip_prefix(opening)?;
    let mut depth = 1;
    for (at, c) in inside.char_indices().take(LONGEST) {
        depth += i32::from(c == opening) - i32::from(c == closing);
        if depth == 0 {
            return Some(&inside[at + 1..]);
        }
    }
    None
}

fn without_arguments(mut text: &str, count: usize) -> &str {
    for _ in 0..count {
        text = after_group(text, '[', ']').or_else(|| after_group(text, '(', ')')).unwrap_or(text);
        text = after_group(text, '{', '}').unwrap_or(text);
    }
    text
}

/// A cell's text with its formulas as plain text. What has our quotes is exact already.
pub fn plain_maths(text: &str) -> Cow<'_, str> {
    let has_maths = text.matches('$').count() > 1 || (text.contains('\\') && text.trim().len() > 1);
    if !has_maths || text.contains('"') || text.trim_start().starts_with('\'') {
        return text.into();
    }
    plain(text).into()
}

/// Unlike the tidying of our own language, this keeps remarks such as `\text{(start)}`, which are marks here. Unlike
/// TeX, it keeps spaces and bare braces, with which people write lists and sets of states.
fn plain(text: &str) -> String {
    let (mut out, mut rest) = (String::new(), text);
    // For each open brace, whether it is shown.
    let mut braces = Vec::new();
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '$' => {}
            '~' => out.push(' '),
            '{' => {
                let is_shown = !["\\bf", "\\it", "\\tt", "\\color"].iter().any(|switch| rest.starts_with(switch));
                braces.push(is_shown);
                out.extend(is_shown.then_some(c));
            }
            '}' => out.extend(braces.pop().unwrap_or(true).then_some(c)),
            '\\' => rest = command(rest, &mut out, &mut braces),
            _ => out.push(c),
        }
    }
    out.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Writes the command whose name `text` opens with, and gives the rest.
fn command<'a>(text: &'a str, out: &mut String, braces: &mut Vec<bool>) -> &'a str {
    let (name, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    if name.is_empty() {
        let mut chars = rest.chars();
        match chars.next() {
            Some(',' | ';' | ':' | '!' | ' ') => out.push(' '),
            Some('(' | ')') => {}
            Some('$') => out.push_str("'$'"),
            Some(c) if c.is_ascii_punctuation() => out.push(c),
            other => out.extend(['\\'].into_iter().chain(other)),
        }
        return chars.as_str();
    }
    if name == "verb"
        && let Some(fence) = rest.chars().next()
    {
        let inside = &rest[fence.len_utf8()..];
        let (verbatim, after) = inside.split_once(fence).unwrap_or((inside, ""));
        out.push_str(verbatim);
        return after;
    }
    let is_among = |names: &str| names.split_whitespace().any(|own| own == name);
    let unseen_arguments = match syntax::command(name) {
        Some(Command::Font | Command::Text | Command::Switch | Command::Size) => Some(0),
        Some(Command::Aside | Command::Wrapper) => Some(1),
        _ => LAYOUT.into_iter().position(is_among),
    };
    if let Some(arguments) = unseen_arguments {
        let rest = without_arguments(rest, arguments);
        // A brace after a rule is part of the cell.
        let takes_text = !name.contains("line") && !name.ends_with("rule") || name == "underline";
        return match rest.strip_prefix('{').filter(|_| takes_text) {
            Some(inside) => {
                braces.push(false);
                inside
            }
            None => rest,
        };
    }
    match SIGNS.into_iter().find(|(_, names)| is_among(names)) {
        Some((sign, _)) => out.push_str(sign),
        None => out.push_str(&syntax::tidied(&format!("\\{name}"))),
    }
    rest.strip_prefix("{}").unwrap_or(rest)
}
