//! An automaton in another format that stands among text, as a table or a picture does on a page of notes.
//!
//! It is spelled as our own statements in its place, so that the marks and the working around it are read with it.

use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Range, Sources};
use crate::expr::spelling;
use crate::syntax::ast::{Document, Expr, Marks, StatementKind, Tree};
use crate::syntax::{self, Replacement, Rewriter, Setting, Stage};

/// An automaton, and the stretch of the text that it was read from.
pub struct Embedded {
    pub at: Range,
    statements: Replacement,
    /// The state that its reader took for the start though none is marked, and the warning about that.
    assumed_start: Option<(String, Diagnostic)>,
}

impl Embedded {
    /// Takes the warning of a missing start out of `warnings`, since the text around may still name one. It is `None`
    /// for anything but states and transitions.
    pub fn new(document: &Document, at: Range, warnings: &mut Vec<Diagnostic>) -> Option<Embedded> {
        let no_start = warnings.iter().position(|warning| warning.code == Code::NoStartState);
        let (mut statements, mut start) = (Replacement::default(), None);
        for statement in &document.statements {
            let place = statement.extent;
            let spelled = |name| spelling::state(&document.name(name));
            match statement.kind {
                StatementKind::State(name, marks) => {
                    statements.next_statement(place).say("state ", place).say(spelled(name), name.at);
                    if marks.start && no_start.is_some() {
                        start = Some(document.name(name).into_owned());
                    } else if marks.start {
                        statements.say(" start", place);
                    }
                    if marks.accepting {
                        statements.say(" final", place);
                    }
                }
                StatementKind::Transition { from, label, to } => {
                    let arrow = format!(" -{}-> ", label_text(document, label)?);
                    statements
                        .next_statement(place)
                        .say(spelled(from), from.at)
                        .say(arrow, label.at)
                        .say(spelled(to), to.at);
                }
                _ => return None,
            }
        }
        statements.say("\n", Range { start: at.end, end: at.end });
        let assumed_start = start.zip(no_start).map(|(name, position)| (name, warnings.remove(position)));
        Some(Embedded { at, statements, assumed_start })
    }
}

fn label_text(document: &Document, label: Tree) -> Option<String> {
    let mut stack: Vec<String> = Vec::new();
    for (expr, _) in document.items(label) {
        let mut joined = |count: u32, sign: &str| {
            let operands = stack.split_off(stack.len() - count as usize);
            format!("({})", operands.join(sign))
        };
        let text = match *expr {
            Expr::Epsilon => "ε".to_owned(),
            Expr::Empty | Expr::Union(0) => "∅".to_owned(),
            Expr::Symbol(text) => spelling::quoted(document.stored(text), '\''),
            Expr::Union(count) => joined(count, "+"),
            Expr::Concat(count) => joined(count, ""),
            Expr::Group => joined(1, ""),
            Expr::Repeat { least: 0, most: None } => joined(1, "") + "*",
            _ => return None,
        };
        stack.push(text);
    }
    stack.pop()
}

/// Reads `text`, which is that of `file`, in our own language, with `automaton` in its place, and without the stretches that are `set_aside`.
pub fn read(
    setting: Setting,
    text: String,
    automaton: Option<Embedded>,
    set_aside: &[Range],
    file: FileId,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Document {
    let mut edits: Vec<(Range, Replacement)> = set_aside.iter().map(|&at| (at, Replacement::default())).collect();
    let mut assumed_start = None;
    if let Some(automaton) = automaton {
        edits.retain(|(at, _)| at.end <= automaton.at.start || automaton.at.end <= at.start);
        edits.push((automaton.at, automaton.statements));
        assumed_start = automaton.assumed_start;
    }
    edits.sort_by_key(|(at, _)| (at.start, std::cmp::Reverse(at.end)));
    let (mut rewriter, mut skipped, mut done) = (Rewriter::default(), Vec::new(), 0);
    for (at, mut replacement) in edits {
        if at.start < done {
            continue;
        }
        if replacement.is_empty() {
            skipped.push(at.of(file));
            replacement.say("\n", at);
        }
        rewriter.replace(at, replacement);
        done = at.end;
    }
    let stage = rewriter.apply(Stage { text, file }, sources);
    let mut document = syntax::parse_in(&Setting { skipped: &skipped, ..setting }, stage, sources, diagnostics);

    let is_start = |kind: &StatementKind| matches!(kind, StatementKind::State(_, marks) | StatementKind::Mark(_, marks) if marks.start);
    if let Some((name, warning)) = assumed_start.filter(|_| !document.statements.iter().any(|own| is_start(&own.kind)))
    {
        // The prompt keeps only the text, so the mark must be in that too.
        let at = Range::new(
            document.text.len() + 1..document.text.len() + 1 + "start ".len() + spelling::state(&name).len(),
        );
        document.text += &format!("\nstart {}", spelling::state(&name));
        let name = document.exact_name(&name, at);
        document.add(StatementKind::Mark(name, Marks::START), at);
        document.assumes_start = true;
        diagnostics.push(warning);
    }
    document
}
