//! Inlay hints: the solved expression at each definition, and each query's result beside it.

use lsp_types::{InlayHint, InlayHintLabel, InlayHintParams, InlayHintTooltip, Position};

use super::Refusal;
use super::snapshot::Job;
use crate::diagnostic::clip_to;
use crate::expr::spelling;
use crate::shell::results::MOST_SEARCHED;
use crate::{DefinitionKind, Effort, Error, Verdict};

/// In characters. The whole is in the tooltip, up to a limit of its own.
const LONGEST_LABEL: usize = 80;
const LONGEST_TOOLTIP: usize = 10_000;
const MOST_HINTS: usize = 500;

pub fn clipped(text: &str, longest: usize) -> String {
    clip_to(text, longest).split('\n').map(spelling::visible).collect::<Vec<_>>().join("\n")
}

pub fn reason(error: &Error) -> String {
    match error.diagnostics().first() {
        Some(first) if !first.code.is_stop() => first.message.clone(),
        _ => "too large to work out here".to_owned(),
    }
}

fn hint(position: Position, sign: &str, text: &str) -> InlayHint {
    let label = match text.lines().count() {
        0 | 1 => clipped(text, LONGEST_LABEL),
        count => format!("{count} lines"),
    };
    InlayHint {
        position,
        tooltip: (label != text).then(|| InlayHintTooltip::String(clipped(text, LONGEST_TOOLTIP))),
        label: InlayHintLabel::String(format!("{sign} {label}").trim_end().to_owned()),
        kind: None,
        text_edits: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    }
}

pub fn in_range(job: &Job, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>, Refusal> {
    let (analysis, text) = (job.analysis()?, &job.snapshot.text);
    let is_asked = |position: Position| (params.range.start.line..=params.range.end.line).contains(&position.line);
    let mut hints = Vec::new();

    let mut definitions = analysis.definitions();
    definitions.retain(|own| own.kind != DefinitionKind::State);
    let effort = (definitions.len() > MOST_SEARCHED).then_some(Effort::Fast);
    for definition in definitions {
        let position = text.line_end(text.range(&definition.location).start.line);
        // What an error bears on has its diagnostic.
        let Some(language) = definition.language().ok().filter(|_| is_asked(position)) else { continue };
        if job.is_over() || hints.len() >= MOST_HINTS {
            break;
        }
        let options = job.brief_options();
        let effort = effort.unwrap_or(options.effort);
        hints.push(match language.solve(&options.with_effort(effort)) {
            Ok(solution) => {
                hint(position, &format!("⇒ {} =", spelling::visible(&definition.name)), &solution.expression)
            }
            Err(error) => hint(position, "⇒", &reason(&error)),
        });
    }

    for query in analysis.queries() {
        let position = text.range(&query.location).end;
        if !is_asked(position) || query.language().is_err() {
            continue;
        }
        if job.is_over() || hints.len() >= MOST_HINTS {
            break;
        }
        hints.push(match query.answer(&job.brief_options()) {
            Ok(outcome) => match outcome.verdict() {
                None => hint(position, "⇒", &outcome.to_string()),
                Some(Verdict::Holds) => hint(position, "✓", "holds"),
                Some(Verdict::Fails) => hint(position, "✗", &outcome.to_string()),
                Some(_) => hint(position, "?", &outcome.to_string()),
            },
            Err(error) => hint(position, "⇒", &reason(&error)),
        });
    }

    // A wrong step has its diagnostic. The steps are checked anew, briefly, so that no hint waits for a hard one.
    for step in analysis.check_steps(&job.brief_options()).unwrap_or_default() {
        let position = text.range(&step.location).end;
        match step.verdict {
            Verdict::Holds if is_asked(position) => hints.push(hint(position, "✓", "")),
            Verdict::Follows if is_asked(position) => hints.push(hint(position, "follows from the slip above", "")),
            _ => {}
        }
    }
    hints.sort_by_key(|hint| hint.position);
    Ok(Some(hints))
}
