//! Puts a pattern with the flag `x` on one line, since it is mostly written on several, with comments.

use crate::diagnostic::{Range, Sources};
use crate::syntax::lexer::pattern_length;
use crate::syntax::rewriter::{Rewriter, Stage};

/// Such a pattern opens a line, or follows its `=`, and ends a later line with its flags.
pub fn rewrite(stage: Stage, sources: &mut Sources) -> Stage {
    let text = stage.text.as_str();
    if !text.contains('/') {
        return stage;
    }
    let (mut rewriter, mut open, mut start) = (Rewriter::default(), None, 0);
    for line in text.split_inclusive('\n') {
        match open {
            None => open = opening(line).map(|slash| start + slash + 1),
            Some(first) if let Some(slash) = closing(line, text[first..].starts_with("(?x")) => {
                flatten(text, first..start + slash, &mut rewriter);
                open = None;
            }
            Some(_) => {}
        }
        start += line.len();
    }
    rewriter.apply(stage, sources)
}

/// The place of a slash that opens a pattern which its line does not close.
fn opening(line: &str) -> Option<usize> {
    let slash = line.find('/')?;
    let before = line[..slash].trim();
    let is_name = |name: &str| name.trim_end().chars().all(|c| c.is_alphanumeric() || c == '_');
    let opens =
        (before.is_empty() || before.strip_suffix('=').is_some_and(is_name)) && !line[slash..].starts_with("//");
    let code = line[slash..].split(" #").next().unwrap_or("");
    (opens && pattern_length(code).is_none()).then_some(slash)
}

/// The place of a slash that has nothing after it but flags, with `x` among them unless the pattern has that inside.
fn closing(line: &str, is_verbose: bool) -> Option<usize> {
    let (before, flags) = line.trim_end().rsplit_once('/')?;
    let are_flags = flags.chars().all(|c| "adgimnopsuUx".contains(c)) && (is_verbose || flags.contains('x'));
    (are_flags && !before.ends_with('\\')).then_some(before.len())
}

fn flatten(text: &str, body: std::ops::Range<usize>, rewriter: &mut Rewriter) {
    let (mut at, mut class_start) = (body.start, None);
    while let Some(c) = text[at..body.end].chars().next() {
        let rest = &text[at..body.end];
        let (length, replacement) = match (c, class_start) {
            ('\\', _) if rest[1..].starts_with('\n') => (2, Some("\\n")),
            ('\\', _) => (1 + rest[1..].chars().next().map_or(0, char::len_utf8), None),
            ('/', _) => (1, Some("\\/")),
            ('\n', Some(_)) => (1, Some("\\n")),
            ('\n' | '\r', None) => (1, Some(" ")),
            ('#', None) if !text[..at].ends_with("(?") => (rest.find('\n').unwrap_or(rest.len()), Some("")),
            ('[', None) => {
                class_start = Some(at + if rest.starts_with("[^") { 2 } else { 1 });
                (1, None)
            }
            // A bracket that comes first in its class is a member of it.
            (']', Some(first)) if at > first => {
                class_start = None;
                (1, None)
            }
            _ => (c.len_utf8(), None),
        };
        if let Some(replacement) = replacement {
            rewriter.replace_by(Range::new(at..at + length), replacement);
        }
        at += length;
    }
}
