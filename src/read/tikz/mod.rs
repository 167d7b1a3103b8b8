//! TikZ pictures in a LaTeX document.
//!
//! This is no TeX. It follows styles, macros with no arguments and plain `\foreach` loops, and says so where a
//! picture has anything else.

mod body;
mod cursor;
mod definitions;
mod designer;
mod foreach;
mod line;
mod look;
mod node;
mod path;
pub mod signs;
mod text;

pub use look::IN_FULL;
pub use text::plain_text;

use super::Input;
use super::drawn::Drawn;
use super::picture::{Conventions, LongLabels, Picture};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Range};
use crate::syntax::ast::Document;
use body::Body;
use cursor::Cursor;
use definitions::Definitions;

const BEGIN: &str = "\\begin{tikzpicture}";
const END: &str = "\\end{tikzpicture}";

const CONVENTIONS: Conventions = Conventions {
    long_labels: LongLabels::Words,
    any_shape_starts: false,
    start_help: "give the start state the option `initial`",
    unlabelled_help: "label it: `edge node {$\\varepsilon$}`",
};

/// A picture that holds an automaton.
struct Found {
    at: Range,
    picture: Picture,
}

/// Whether there is nothing here that another reader could make sense of.
pub fn is_one_picture(text: &str) -> bool {
    let text = text.trim();
    text.starts_with(BEGIN) && text.ends_with(END)
}

/// Around a picture there is mostly a preamble, but there may be working too.
pub fn has_working_after(text: &str, picture: Range) -> bool {
    let after = &text[picture.end as usize..];
    is_one_picture(&text[picture.bytes()]) && after.contains(['$', '&']) && after.contains('=')
}

pub fn find(text: &str) -> Vec<Range> {
    automata(text).into_iter().map(|found| found.at).collect()
}

pub(super) fn read(Input { text, part, file, .. }: Input, diagnostics: &mut Diagnostics) -> Document {
    let picture = match automata(text).into_iter().find(|found| found.at == part) {
        Some(found) => found.picture,
        None => {
            let error = Diagnostic::error(Code::BadFile, "no TikZ picture here holds an automaton");
            let help = "a state is written `\\node[state] (p) {$p$};`";
            let mut picture = Picture::default();
            picture.refuse(error.help(help), Range { start: part.start, end: part.start });
            picture
        }
    };
    picture.into_document(&CONVENTIONS, Drawn::new(file, diagnostics))
}

/// Reads the whole document, since a style can be defined anywhere before its picture.
fn automata(text: &str) -> Vec<Found> {
    let mut found = Vec::new();
    if ![BEGIN, "\\node", "\\path", "\\draw"].iter().any(|command| text.contains(command)) {
        return found;
    }
    let text = &without_comments(text);
    let mut definitions = Definitions::new(text.len());
    let mut at = 0;
    while at < text.len() {
        let start = text[at..].find(BEGIN).map_or(text.len(), |distance| at + distance);
        Body::read_prose(Cursor::new(text, at..start), &mut definitions, &mut found);
        if start == text.len() {
            break;
        }
        let inside = start + BEGIN.len();
        let end = picture_end(text, inside);
        let content = inside..end.unwrap_or(text.len());
        at = end.map_or(text.len(), |end| end + END.len());
        let cursor = Cursor::new(text, content.clone());
        let picture = if designer::is_export(&text[content]) {
            Some(designer::read(cursor))
        } else {
            Body::read_picture(cursor, &mut definitions)
        };
        let Some(mut picture) = picture else { continue };
        if end.is_none() {
            let error = Diagnostic::error(Code::BadFile, "this picture is cut short");
            picture.refuse(error.help(format!("end it with `{END}`")), Range::new(start..inside));
        }
        found.push(Found { at: Range::new(start..at), picture });
    }
    found
}

/// Where the picture that is open at `inside` ends. A node can hold a picture of its own.
fn picture_end(text: &str, inside: usize) -> Option<usize> {
    let (mut open, mut counted) = (1, inside);
    for (distance, _) in text[inside..].match_indices(END) {
        let end = inside + distance;
        open += text[counted..end].matches(BEGIN).count();
        (open, counted) = (open - 1, end);
        if open == 0 {
            return Some(end);
        }
    }
    None
}

/// `text` with spaces in place of what TeX never sees.
fn without_comments(text: &str) -> String {
    const COMMENTS: [(&str, &str); 3] = [("%", "\n"), ("\\iffalse", "\\fi"), ("\\begin{comment}", "\\end{comment}")];
    let mut kept = String::with_capacity(text.len());
    while let Some(distance) = text[kept.len()..].find(['%', '\\']) {
        kept += &text[kept.len()..kept.len() + distance];
        let rest = &text[kept.len()..];
        if let Some((_, close)) = COMMENTS.iter().find(|(open, _)| rest.starts_with(open)) {
            let end = if *close == "\\fi" { matching_fi(rest) } else { rest.find(close) };
            let length = end.map_or(rest.len(), |at| at + close.len());
            kept.extend(rest[..length].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        } else {
            kept.extend(rest.chars().take(2));
        }
    }
    kept += &text[kept.len()..];
    kept
}

/// Where the conditional that `text` opens with is closed. TeX counts those within it, and `\iff` and `\ifthenelse` are none.
fn matching_fi(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, _) in text.match_indices('\\') {
        match text[at + 1..].split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("") {
            "fi" if depth <= 1 => return Some(at),
            "fi" => depth -= 1,
            "iff" | "ifthenelse" => {}
            command if command.starts_with("if") => depth += 1,
            _ => {}
        }
    }
    None
}
