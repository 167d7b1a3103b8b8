//! What is named under the cursor: hover, definition, references and renaming.

use lsp_types::{
    GotoDefinitionParams, GotoDefinitionResponse, Hover, HoverContents, HoverParams, MarkupContent, MarkupKind,
    Position, PrepareRenameResponse, ReferenceParams, RenameParams, TextDocumentPositionParams, TextEdit,
    WorkspaceEdit,
};

use super::snapshot::{Job, Snapshot};
use super::{Refusal, hints};
use crate::expr::spelling;
use crate::{Definition, DefinitionKind, Edit, Error, Location, Meaning, Mention, Outcome};

const FIRST_WORDS: usize = 8;
/// In characters.
const LONGEST_SHOWN: usize = 2000;
const MOST_PIECES: usize = 40;

pub fn located(snapshot: &Snapshot, location: &Location) -> lsp_types::Location {
    lsp_types::Location::new(snapshot.uri.clone(), snapshot.text.range(location))
}

pub fn edited(snapshot: &Snapshot, edits: &[Edit]) -> WorkspaceEdit {
    let edit = |own: &Edit| TextEdit::new(snapshot.text.range(&own.location), own.replacement.clone());
    WorkspaceEdit::new([(snapshot.uri.clone(), edits.iter().map(edit).collect())].into())
}

/// What the cursor is on, or else what it is right after.
fn mention(job: &Job, position: Position) -> Result<Option<Mention>, Refusal> {
    let (analysis, offset) = (job.analysis()?, job.snapshot.text.offset(position));
    Ok(analysis.at(offset).or_else(|| analysis.at(offset.checked_sub(1)?)))
}

pub fn hover(job: &Job, params: HoverParams) -> Result<Option<Hover>, Refusal> {
    let Some(Mention { location, meaning }) = mention(job, params.text_document_position_params.position)? else {
        return Ok(None);
    };
    let mut lines = match &meaning {
        Meaning::Defined(definition) => described(job, definition),
        Meaning::Symbol(symbol) => vec![format!("{} is a symbol", spelling::symbol(symbol))],
        Meaning::Parameter(name) => vec![format!("{name} has no equation, and stands for any language")],
    };
    let run = job.analysis()?.run_at(location.range().start);
    if (2..=MOST_PIECES).contains(&run.len()) {
        let pieces: Vec<&str> = run.iter().map(|piece| piece.location.text()).collect();
        lines.push(format!("{} is read as {}", pieces.concat(), pieces.join(" · ")));
    }
    // In a fenced block, stars and names are no Markdown. The fence must be longer than any within.
    let lines: Vec<String> = lines.iter().map(|line| hints::clipped(line, LONGEST_SHOWN)).collect();
    let longest_fence = lines.iter().flat_map(|line| line.split(|c| c != '`')).map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_fence.max(2) + 1);
    let value = format!("{fence}text\n{}\n{fence}", lines.join("\n"));
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Ok(Some(Hover { contents, range: Some(job.snapshot.text.range(&location)) }))
}

/// A name's language, and its first words.
fn described(job: &Job, definition: &Definition) -> Vec<String> {
    let name = match definition.kind {
        DefinitionKind::State => spelling::language(&definition.name),
        _ => definition.name.clone(),
    };
    let Ok(language) = definition.language() else { return vec![format!("{name} depends on an error")] };
    let expression = language.solve(&job.brief_options());
    let words = || -> Result<Outcome, Error> {
        let words = language.words(&job.brief_options())?;
        Ok(Outcome::Words { first: words.iter().take(FIRST_WORDS).collect::<Result<_, _>>()?, count: words.count()? })
    };
    let mut lines = vec![match expression {
        Ok(solution) => format!("{name} = {}", solution.expression),
        Err(error) => format!("{name}: {}", hints::reason(&error)),
    }];
    lines.extend(words().ok().map(|words| format!("words: {words}")));
    lines
}

fn defined(job: &Job, position: Position) -> Result<Option<(Location, Definition)>, Refusal> {
    Ok(match mention(job, position)? {
        Some(Mention { location, meaning: Meaning::Defined(definition) }) => Some((location, definition)),
        _ => None,
    })
}

pub fn definition(job: &Job, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>, Refusal> {
    let found = defined(job, params.text_document_position_params.position)?;
    Ok(found.map(|(_, definition)| located(&job.snapshot, &definition.location).into()))
}

pub fn references(job: &Job, params: ReferenceParams) -> Result<Option<Vec<lsp_types::Location>>, Refusal> {
    let Some(mention) = mention(job, params.text_document_position.position)? else { return Ok(None) };
    let mut places = job.analysis()?.references(mention.location.range().start);
    if let (Meaning::Defined(definition), false) = (mention.meaning, params.context.include_declaration) {
        places.retain(|place| *place != definition.location);
    }
    Ok(Some(places.iter().map(|place| located(&job.snapshot, place)).collect()))
}

pub fn prepare_rename(job: &Job, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>, Refusal> {
    let found = defined(job, params.position)?;
    Ok(found.map(|(location, _)| PrepareRenameResponse::Range(job.snapshot.text.range(&location))))
}

pub fn rename(job: &Job, params: RenameParams) -> Result<Option<WorkspaceEdit>, Refusal> {
    let position = params.text_document_position.position;
    let offset = mention(job, position)?.map_or(job.snapshot.text.offset(position), |own| own.location.range().start);
    match job.analysis()?.rename(offset, &params.new_name, &job.snapshot.imports) {
        Ok(edits) => Ok(Some(edited(&job.snapshot, &edits))),
        Err(error) => Err(Refusal(hints::reason(&error))),
    }
}
