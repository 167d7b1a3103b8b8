//! Errors and warnings as the text is typed, and their fixes.

use std::sync::Once;
use std::time::{Duration, Instant};

use lsp_server::Notification;
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, DiagnosticRelatedInformation, DiagnosticSeverity,
    NumberOrString, PublishDiagnosticsParams, Range, Uri,
};

use super::snapshot::{Job, Snapshot};
use super::{Refusal, names};
use crate::diagnostic::{MOST_SHOWN, quote};
use crate::{Analysis, DefinitionKind, Diagnostic, Edit, Location};

/// If the steps take longer to check, what reading found is shown meanwhile. Showing it always would make wrong steps blink.
const PATIENCE: Duration = Duration::from_millis(50);

pub fn message(uri: &Uri, diagnostics: Vec<lsp_types::Diagnostic>, version: Option<i32>) -> Notification {
    let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
    Notification::new(PublishDiagnostics::METHOD.to_owned(), params)
}

pub fn publish(job: &Job) {
    let Ok(analysis) = job.analysis() else { return };
    let snapshot = &job.snapshot;
    let mut all: Vec<_> = analysis.diagnostics().iter().map(|own| translated(own, analysis, snapshot)).collect();
    let early = message(&snapshot.uri, all.clone(), Some(snapshot.version));
    let (start, once, own) = (Instant::now(), Once::new(), snapshot.clone());
    let options = job.options(move || {
        if !once.is_completed() && start.elapsed() > PATIENCE {
            once.call_once(|| own.send_if_current(early.clone()));
        }
    });
    let failures = match analysis.check_all(&options) {
        Ok(checks) => checks.into_iter().filter_map(|check| check.diagnostic).collect(),
        Err(error) => error.diagnostics().to_vec(),
    };
    let new = failures.iter().filter(|own| !analysis.diagnostics().contains(own)).take(MOST_SHOWN);
    all.extend(new.map(|own| translated(own, analysis, snapshot)));
    snapshot.send_if_current(message(&snapshot.uri, all, Some(snapshot.version)));
}

fn translated(diagnostic: &Diagnostic, analysis: &Analysis, snapshot: &Snapshot) -> lsp_types::Diagnostic {
    let is_here = |location: &Location| location.source() == snapshot.name();
    let (range, mut message) = match diagnostic.location() {
        Some(location) if is_here(location) => (snapshot.text.range(location), diagnostic.message.clone()),
        Some(location) => (import_of(location, analysis, snapshot), format!("{location}: {}", diagnostic.message)),
        None => (Range::default(), diagnostic.message.clone()),
    };
    if let Some(help) = &diagnostic.help {
        message += &format!("\nhelp: {help}");
    }
    let notes = diagnostic.notes.iter().skip(1).filter(|note| is_here(&note.location));
    let related = notes.map(|note| DiagnosticRelatedInformation {
        location: names::located(snapshot, &note.location),
        message: note.message.clone(),
    });
    lsp_types::Diagnostic {
        range,
        severity: Some(if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING }),
        code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("arden".to_owned()),
        message,
        related_information: Some(related.collect()),
        ..Default::default()
    }
}

/// The import whose line names the file that `location` is in, or else the first.
fn import_of(location: &Location, analysis: &Analysis, snapshot: &Snapshot) -> Range {
    let file_name = location.source().rsplit(['/', '\\']).next().unwrap_or("");
    let mut imports = analysis.definitions();
    imports.retain(|own| own.kind == DefinitionKind::Import);
    let names_file = |own: &Location| own.file.text()[own.file.line(own.start().line - 1)].contains(file_name);
    let import = imports.iter().find(|own| names_file(&own.location)).or(imports.first());
    import.map_or(Range::default(), |import| snapshot.text.range(&import.location))
}

/// The fixes of the diagnostics on the lines that are asked about.
pub fn fixes(job: &Job, params: CodeActionParams) -> Result<Option<CodeActionResponse>, Refusal> {
    let (analysis, snapshot) = (job.analysis()?, &job.snapshot);
    let mut actions = Vec::new();
    for diagnostic in analysis.diagnostics() {
        let Some(fix) = diagnostic.fix.as_ref().filter(|fix| fix.location.source() == snapshot.name()) else {
            continue;
        };
        let shown = translated(diagnostic, analysis, snapshot);
        if shown.range.start.line <= params.range.end.line && params.range.start.line <= shown.range.end.line {
            let action = CodeAction {
                title: title(fix),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![shown]),
                edit: Some(names::edited(snapshot, std::slice::from_ref(fix))),
                is_preferred: Some(true),
                ..Default::default()
            };
            actions.push(action.into());
        }
    }
    Ok(Some(actions))
}

fn title(Edit { location, replacement }: &Edit) -> String {
    match (location.text(), replacement.as_str()) {
        ("", new) => format!("Add {}", quote(new.trim())),
        (old, "") => format!("Remove {}", quote(old)),
        (old, new) => format!("Change {} to {}", quote(old), quote(new)),
    }
}
