//! Edits the text of the definitions that the prompt keeps. It is a `.dfa` program, comments and all.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::api::link::Parsed;
use crate::diagnostic::{Diagnostics, Range, Sources};
use crate::expr::{name_key, spelling};
use crate::syntax::ast::{Document, Expr, Query, Statement, StatementKind};
use crate::syntax::{self, Token, tokens};

pub fn parse(definitions: &str) -> Document {
    let mut sources = Sources::default();
    let file = sources.add("", definitions.to_owned());
    syntax::parse(&mut sources, file, &mut Diagnostics::default())
}

pub fn unmoved(path: &Path) -> PathBuf {
    path.to_owned()
}

/// Those of `defined` that `before` defines too, in its order.
pub fn defined_again(before: &Document, defined: &FxHashSet<String>) -> Vec<String> {
    let mut again = Vec::new();
    for name in before.statements.iter().filter_map(|statement| defined_name(before, statement)) {
        if defined.contains(&name) && !again.contains(&name) {
            again.push(name);
        }
    }
    again
}

/// The name that a statement defines in such a way that typing another replaces it.
pub fn defined_name(document: &Document, statement: &Statement) -> Option<String> {
    match &statement.kind {
        StatementKind::Equation(sides)
            if matches!(document.items(sides[0]), [(Expr::Run, _)] | [(Expr::Run, _), (Expr::Argument(_), _)]) =>
        {
            Some(name_key(document.slice(sides[0].at)).into_owned())
        }
        StatementKind::Import { name, .. } => Some(document.name(*name).into_owned()),
        _ => None,
    }
}

pub fn last_left_side(document: &Document) -> Option<String> {
    document.statements.iter().rev().find_map(|statement| match &statement.kind {
        StatementKind::Equation(sides) => Some(with_braced_subscripts(document.slice(sides[0].at))),
        _ => None,
    })
}

/// The expression of the last query that has one, in brackets, so that it reads as nothing else.
pub fn last_subject(document: &Document) -> Option<String> {
    document.statements.iter().rev().find_map(|statement| {
        let StatementKind::Query(query) = &statement.kind else { return None };
        let (Query::Bare(tree) | Query::Show(_, Some(tree)) | Query::Steps { of: Some(tree), .. }) = **query else {
            return None;
        };
        Some(format!("({})", with_braced_subscripts(document.slice(tree.at))))
    })
}

/// Whether an entry opens with a query that names no language, and defines nothing.
pub fn leans_on_topic(document: &Document) -> bool {
    let Some(StatementKind::Query(first)) = document.statements.first().map(|first| &first.kind) else { return false };
    matches!(**first, Query::Show(_, None) | Query::Steps { of: None, .. } | Query::Run(_))
        && document.statements.iter().all(|statement| matches!(statement.kind, StatementKind::Query(_)))
}

/// The [`defined_name`], or the name that a rule adds to.
pub fn named(document: &Document, statement: &Statement) -> Option<String> {
    if let StatementKind::Rule(name, _) = statement.kind {
        Some(document.name(name).into_owned())
    } else {
        defined_name(document, statement)
    }
}

/// A statement's text in a form that reads the same among any other lines. Whether a last `(1)` is a label or a term
/// depends on those, so a label becomes a comment, and a term is joined to what is before it.
fn settled(document: &Document, statement: &Statement) -> Option<String> {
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
    use StatementKind::*;
    matches!(statement.kind, State(..) | Mark(..) | Transition { .. } | Remove(_))
}

/// The definitions after an entry. An equation takes the place of the one that it replaces, since the first unknown is
/// the main one. The rest of the entry goes at the end, without any question that was typed.
pub fn merged(
    before: &Document,
    entry: &Parsed,
    is_replaced: impl Fn(&Statement) -> bool,
    is_question: impl Fn(&Statement) -> bool,
) -> String {
    let new = &entry.document;
    let mut successors: FxHashMap<String, &Statement> = FxHashMap::default();
    for statement in &new.statements {
        if matches!(statement.kind, StatementKind::Equation(_))
            && !is_question(statement)
            && let Some(name) = defined_name(new, statement)
        {
            successors.entry(name).or_insert(statement);
        }
    }
    let mut moved = FxHashSet::default();
    let successor = |old: &Statement| {
        if !is_replaced(old) {
            return None;
        }
        let Some(statement) = named(before, old).and_then(|name| successors.remove(&name)) else {
            return Some(String::new());
        };
        moved.insert(statement.extent);
        let text = settled(new, statement).unwrap_or_else(|| new.slice(statement.extent).to_owned());
        let shares_line =
            !before.text[old.extent.end as usize..].trim_start_matches([' ', '\t']).starts_with(['\n', '#']);
        Some(text.trim_end_matches([';', ',']).to_owned() + if shares_line { "\n" } else { "" })
    };
    let kept = edited(before, successor, unmoved);
    let folder = entry.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    let rest = |statement: &Statement| {
        let is_gone = moved.contains(&statement.extent) || is_question(statement);
        if is_gone { Some(String::new()) } else { settled(new, statement) }
    };
    kept + &edited(new, rest, |path| folder.join(path))
}

/// The document's text, with each statement for which `replace` gives a text replaced by it, and each import's path
/// passed through `relocate`.
pub fn edited(
    document: &Document,
    mut replace: impl FnMut(&Statement) -> Option<String>,
    relocate: impl Fn(&Path) -> PathBuf,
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
