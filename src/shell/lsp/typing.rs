//! Colours and completions.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionParams, CompletionResponse, Position, Range,
    SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensLegend, SemanticTokensParams, SemanticTokensResult,
    TextEdit,
};

use super::Refusal;
use super::snapshot::Job;
use crate::{Completion, CompletionKind, HighlightKind};

const MOST_COMPLETIONS: usize = 200;

/// Each kind as one of the protocol's own types, which every theme has a colour for.
const TYPES: [(HighlightKind, SemanticTokenType); 8] = [
    (HighlightKind::Comment, SemanticTokenType::COMMENT),
    (HighlightKind::Keyword, SemanticTokenType::KEYWORD),
    (HighlightKind::Operator, SemanticTokenType::OPERATOR),
    (HighlightKind::Constant, SemanticTokenType::NUMBER),
    (HighlightKind::Symbol, SemanticTokenType::STRING),
    (HighlightKind::State, SemanticTokenType::CLASS),
    (HighlightKind::Unknown, SemanticTokenType::VARIABLE),
    (HighlightKind::Parameter, SemanticTokenType::TYPE_PARAMETER),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TYPES.map(|(_, own)| own).to_vec(), token_modifiers: Vec::new() }
}

pub fn tokens(job: &Job, _: SemanticTokensParams) -> Result<Option<SemanticTokensResult>, Refusal> {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for highlight in job.analysis()?.highlights() {
        let Range { start, end } = job.snapshot.text.range(&highlight.location);
        let Some(number) = TYPES.iter().position(|(kind, _)| *kind == highlight.kind) else { continue };
        data.push(SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character - if start.line == last.line { last.character } else { 0 },
            length: end.character.saturating_sub(start.character),
            token_type: number as u32,
            token_modifiers_bitset: 0,
        });
        last = start;
    }
    Ok(Some(SemanticTokens { result_id: None, data }.into()))
}

pub fn complete(job: &Job, params: CompletionParams) -> Result<Option<CompletionResponse>, Refusal> {
    let (text, position) = (&job.snapshot.text, params.text_document_position.position);
    let cursor = text.offset(position);
    let line_start = text.offset(Position::new(position.line, 0));
    let item = |Completion { label, text: new_text, replaced, kind }| CompletionItem {
        detail: (kind == CompletionKind::Sign).then(|| new_text.clone()),
        kind: Some(match kind {
            CompletionKind::Keyword => CompletionItemKind::KEYWORD,
            CompletionKind::Name => CompletionItemKind::VARIABLE,
            CompletionKind::Sign => CompletionItemKind::CONSTANT,
        }),
        filter_text: Some(label.clone()),
        text_edit: Some(
            TextEdit::new(Range::new(text.position(cursor - replaced), text.position(cursor)), new_text).into(),
        ),
        label,
        ..Default::default()
    };
    let found = job.analysis()?.completions(&text.content[line_start..cursor]);
    // What is replaced can change with the next letter, so the client must ask again.
    let list =
        CompletionList { is_incomplete: true, items: found.into_iter().take(MOST_COMPLETIONS).map(item).collect() };
    Ok(Some(list.into()))
}
