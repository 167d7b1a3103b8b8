//! Edits the text of the definitions that the prompt keeps. It is a `.dfa` program, comments and all.

use std::path::Path;

use crate::diagnostic::Range;
use crate::expr::spelling;
use crate::syntax::ast::{Document, Expr, Statement, StatementKind};
use crate::syntax::{Token, tokens};

/// The name that a statement defines in such a way that typing another replaces it.
pub fn defined_name(document: &Document, statement: &Statement) -> Option<String> {
    match &statement.kind {
        StatementKind::Equation(sides) if !matches!(document.items(sides[0]), [(Expr::Cell(_), _)]) => {
            Some(spelling::name_key(document.slice(sides[0].at)).into_owned())
        }
        StatementKind::Import { name, .. } => Some(document.name(*name).into_owned()),
        _ => None,
    }
}

/// The same, or the name that a rule adds to.
pub fn named(document: &Document, statement: &Statement) -> Option<String> {
    if let StatementKind::Rule(name, _) = statement.kind {
        Some(document.name(name).into_owned())
    } else {
        defined_name(document, statement)
    }
}

/// A statement's text in a form that reads the same among any other lines. Whether a last `(1)` is a label or a term
/// depends on those, so a label becomes a comment, and a term is joined to what is before it.
pub fn settled(document: &Document, statement: &Statement) -> Option<String> {
    let body = match &statement.kind {
        StatementKind::Equation(sides) => sides[0].at.to(sides[sides.len() - 1].at),
        StatementKind::Rule(name, right) => name.at.to(right.at),
        _ => return None,
    };
    let (text, tail) = (document.slice(body), document.slice(Range { start: body.end, end: statement.extent.end }));
    let ends_line = document.text[statement.extent.end as usize..]
        .trim_start_matches([' ', '\t'])
        .chars()
        .next()
        .is_none_or(|c| c == '\n');
    if tail.contains(char::is_alphanumeric) {
        return ends_line.then(|| format!("{text}  # {}", tail.trim()));
    }
    let (before, last) = text.split_at(text.rfind(['(', '['])?);
    let is_number = last[1..].strip_suffix([')', ']'])?.starts_with(|c: char| c.is_ascii_digit())
        && last.chars().all(|c| c.is_alphanumeric() || "()[].".contains(c));
    let follows_operand = before.ends_with([' ', '\t']) && tokens(before).last()?.0.ends_operand();
    (is_number && follows_operand).then(|| format!("{}·{last}{tail}", before.trim_end()))
}

pub fn is_automaton_part(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::State(..) | StatementKind::Mark(..) | StatementKind::Transition { .. })
}

/// The document's text, with each statement for which `replace` gives a text replaced by it, and each import's path
/// passed through `relocate`.
pub fn edited(
    document: &Document,
    mut replace: impl FnMut(&Statement) -> Option<String>,
    relocate: impl Fn(&Path) -> std::path::PathBuf,
) -> String {
    let mut edits: Vec<(Range, String)> = Vec::new();
    for statement in &document.statements {
        match statement.kind {
            _ if let Some(text) = replace(statement) => edits.push((statement.extent, text)),
            StatementKind::Import { path, .. } => edits
                .push((path.at, spelling::quoted(&relocate(Path::new(&*document.name(path))).to_string_lossy(), '"'))),
            _ => {}
        }
    }
    edits.dedup_by_key(|edit| edit.0);
    let (mut text, mut done) = (String::new(), 0);
    for (at, replacement) in edits {
        text += &document.text[done..at.start as usize];
        done = at.end as usize;
        // A line that held nothing else goes with its statement.
        let rest = document.text[done..].trim_start_matches([' ', '\t']);
        if replacement.is_empty() {
            done = document.text.len() - rest.len();
            done += usize::from(rest.starts_with('\n') && (text.is_empty() || text.ends_with('\n')));
        }
        text += &replacement;
    }
    text += &document.text[done..];
    let text = with_braced_subscripts(text.trim());
    if text.is_empty() { text } else { text + "\n" }
}

/// Tidied text marks a certain subscript by a bare underscore, which read again would no longer be certain.
fn with_braced_subscripts(text: &str) -> String {
    let (mut out, mut done) = (String::new(), 0);
    for (_, run) in tokens(text).filter(|token| token.0 == Token::Run) {
        for (at, _) in text[run.bytes()].match_indices('_') {
            let start = run.start as usize + at + 1;
            let digits = text[start..].bytes().take_while(u8::is_ascii_digit).count();
            if digits > 1 && text[..start - 1].ends_with(char::is_alphabetic) && start + digits == run.end as usize {
                out += &format!("{}{{{}}}", &text[done..start], &text[start..start + digits]);
                done = start + digits;
            }
        }
    }
    out + &text[done..]
}
