//! Any notation to a [`Document`]: our own language, and other tools' files.
//!
//! Every reader gives the same document that our own language does, so nothing later knows the format.

mod data;
mod decode;
mod dot;
mod drawn;
mod jflap;
mod json;
pub mod label;
mod list;
mod markdown;
mod mermaid;
mod noam;
mod page;
pub mod picture;
mod python;
mod readers;
mod search;
mod table;
pub mod tikz;
mod words;

pub use decode::decode;
pub use readers::InputFormat;

use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Range, Sources};
use crate::syntax::ast::{Broken, Document, Query, Statement, StatementKind};
use crate::syntax::{self, Setting};
use page::Embedded;

/// The user's say in how a source is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Choices {
    pub format: Option<InputFormat>,
    /// Which of several automata is read, counting from 1.
    pub pick: Option<usize>,
    /// With no `pick`, whether the last is read, and not the first.
    pub picks_last: bool,
    pub literal_labels: bool,
}

/// What a reader is given.
#[derive(Clone, Copy)]
struct Input<'a> {
    /// The file's text. Around a fenced block it is blank, so that offsets in it are those of the file.
    text: &'a str,
    /// The automaton to read: one of those that the reader found in `text`.
    part: Range,
    file: FileId,
    /// Whether JFLAP's labels are read as JFLAP reads them, and not as they were meant.
    literal_labels: bool,
}

/// Whether `text` is JFLAP's XML with no range and no fenced block in it, so that it spells out each transition.
#[cfg(feature = "cli")]
pub fn is_spelled_out(text: &str) -> bool {
    // JFLAP ends each line with this entity. Any other could be a bracket.
    let text = text.replace("&#13;", "");
    jflap::is_xml(&text) && !["[", "&#", "```", "~~~"].iter().any(|sign| text.contains(sign))
}

/// Reads a source in whichever format it is.
pub fn read(
    sources: &mut Sources,
    file: FileId,
    choices: Choices,
    setting: Setting,
    diagnostics: &mut Diagnostics,
) -> Document {
    if choices.format.is_none()
        && choices.pick.is_none()
        && let Some(document) = syntax::parse_plain(sources.text(file), file)
    {
        return document;
    }
    let contents = search::contents(sources.name(file), sources.text(file), choices.format);
    let chosen = match search::choose(&contents.automata, choices, file, diagnostics) {
        Ok(Some(chosen)) => chosen,
        Ok(None) => {
            let earlier = diagnostics.clone();
            let document = read_own_language(sources, file, choices, setting, &contents.set_aside, diagnostics);
            let is_read = |own: &Statement| !matches!(own.kind, StatementKind::Broken(_));
            let Some(table) = contents.other_table.as_ref().filter(|_| !document.statements.iter().any(is_read)) else {
                return document;
            };
            *diagnostics = earlier;
            table
        }
        Err(error) => return broken(Document::new(file), [*error], diagnostics),
    };
    let text = sources.text(file);
    let (seen, mut own) = (chosen.text_in(text), Diagnostics::default());
    let input = Input { text: &seen, part: chosen.part, file, literal_labels: choices.literal_labels };
    let document = (chosen.reader.read)(input, &mut own);
    let (has_errors, mut remarks) = (own.error_count() > 0, own.take(sources));
    if has_errors {
        return broken(document, remarks, diagnostics);
    }
    let embedded = chosen.place_among(text).and_then(|at| Embedded::new(&document, at, &mut remarks));
    diagnostics.extend(remarks);
    if embedded.is_none() {
        return document;
    }
    let setting = Setting { is_page: contents.is_page, ..setting };
    page::read(setting, text.to_owned(), embedded, &contents.set_aside, file, sources, diagnostics)
}

/// Whether `text` is read as one expression, with nothing rewritten or set aside.
pub fn is_read_as_typed(text: &str) -> bool {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("", text.to_owned());
    let document = read(&mut sources, file, Choices::default(), Setting::default(), &mut diagnostics);
    let is_expression =
        |kind: &StatementKind| matches!(kind, StatementKind::Query(query) if matches!(**query, Query::Bare(_)));
    diagnostics.error_count() == 0
        && document.text == text
        && matches!(&document.statements[..], [only] if is_expression(&only.kind))
}

fn read_own_language(
    sources: &mut Sources,
    file: FileId,
    choices: Choices,
    setting: Setting,
    set_aside: &[Range],
    diagnostics: &mut Diagnostics,
) -> Document {
    let text = match syntax::uncommented(sources.text(file)) {
        Some(text) if !setting.is_prompt && choices.format.is_none() => {
            let message = "every line here is a comment, so what they say is read";
            let warning = Diagnostic::warning(Code::TwoReadings, message).at(Range::default().of(file), "");
            diagnostics.push(warning.help("take out the `#` or `//` before each line"));
            text
        }
        _ => sources.text(file).to_owned(),
    };
    page::read(setting, text, None, set_aside, file, sources, diagnostics)
}

/// A file in another format with an error in it has no sound part.
fn broken(
    mut document: Document,
    errors: impl IntoIterator<Item = Diagnostic>,
    diagnostics: &mut Diagnostics,
) -> Document {
    diagnostics.extend(errors);
    document.add(StatementKind::Broken(Broken::Foundation), Range::default());
    document
}

/// `text` with spaces in place of all but its line breaks and the `kept` ranges, which are in order.
fn blanked(text: &str, kept: &[Range]) -> String {
    let mut out = String::with_capacity(text.len());
    for range in kept.iter().copied().chain([Range::new(text.len()..text.len())]) {
        let gap = &text[out.len()..range.start as usize];
        out.extend(gap.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        out.push_str(&text[range.bytes()]);
    }
    out
}
