//! Finds the automata that a text holds in other tools' formats, and chooses one.

use std::borrow::Cow;
use std::path::Path;

use super::markdown::Fence;
use super::readers::{InputFormat, READERS, Reader};
use super::table::{self, Verdict};
use super::{Choices, blanked, markdown};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, FileId, Range};
use crate::syntax::{Token, tokens};

pub struct Found {
    pub reader: &'static Reader,
    pub part: Range,
    /// The content of the fenced block that it stands in, if it does.
    block: Option<std::rc::Rc<[Range]>>,
}

impl Found {
    /// Where it stands, if there is text around it that may say more.
    pub fn place_among(&self, text: &str) -> Option<Range> {
        if let Some(content) = &self.block {
            return Some(whole(content));
        }
        (self.reader.has_notes_around)(text, self.part).then_some(self.part)
    }

    /// What its reader sees of the file's text.
    pub fn text_in<'a>(&self, text: &'a str) -> Cow<'a, str> {
        match &self.block {
            Some(content) => blanked(text, content).into(),
            None => text.into(),
        }
    }
}

/// What a text holds besides our own language.
pub struct Contents {
    /// In order. With none, the text is in our own language.
    pub automata: Vec<Found>,
    /// The automata, and the blocks of code and the tables that are none.
    pub set_aside: Vec<Range>,
    /// The first table that is no automaton, which is what is wrong if the text has nothing else.
    pub other_table: Option<Found>,
    /// Whether it is a Markdown or LaTeX document.
    pub is_page: bool,
}

/// The tags of the fenced blocks that may hold our own language.
const PLAIN_TAGS: [&str; 12] =
    ["", "dfa", "arden", "text", "txt", "plain", "plaintext", "math", "latex", "tex", "bnf", "ebnf"];

/// The contents of the file called `name`.
pub fn contents(name: &str, text: &str, format: Option<InputFormat>) -> Contents {
    let extension = Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let fences = markdown::fences(text);
    let automata = in_fences(text, &fences, format);
    let is_page = ["md", "markdown", "tex"].contains(&extension.as_str()) || !automata.is_empty();
    let code = fences.iter().filter(|fence| !PLAIN_TAGS.contains(&fence.tag.as_str()));
    let set_aside = code.map(|fence| whole(&fence.content)).collect();
    let mut contents = Contents { automata, set_aside, other_table: None, is_page };
    let reader = match format {
        Some(format) => reader_of(format),
        None if opens_with_pattern(text) => None,
        None => claimant(text, &extension),
    };
    match reader.filter(|_| contents.automata.is_empty()) {
        Some(reader) => {
            contents.is_page |= reader.format == InputFormat::Tikz;
            let mut parts = (reader.find)(text);
            if parts.is_empty() {
                parts.push(Range::new(0..text.len()));
            }
            contents.automata.extend(parts.into_iter().map(|part| Found { reader, part, block: None }));
        }
        None if format.is_none() => contents.add_tables(text),
        None => {}
    }
    let places = contents.automata.iter().map(|found| found.block.as_deref().map_or(found.part, whole));
    contents.set_aside.extend(places);
    contents
}

/// A pattern may hold any other format's signs. Of those formats, only a comment opens with a slash.
fn opens_with_pattern(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with('/') && !text.starts_with("/*") && matches!(tokens(text).next(), Some((Token::Pattern, _)))
}

impl Contents {
    fn add_tables(&mut self, text: &str) {
        let Some(reader) = reader_of(InputFormat::Table) else { return };
        let (mut found, blocks) = (Vec::new(), self.set_aside.len());
        for table in table::tables(text) {
            let next_block = self.set_aside[..blocks].partition_point(|block| block.end <= table.part.start);
            if self.set_aside[..blocks].get(next_block).is_some_and(|block| block.start < table.part.end) {
                continue;
            }
            let own = Found { reader, part: table.part, block: None };
            self.is_page |= table.is_markdown;
            if table.verdict.is_readable() {
                found.push(own);
            } else if table.is_markdown || table.verdict == Verdict::OtherMachine {
                self.set_aside.push(table.part);
                self.other_table.get_or_insert(own);
            }
        }
        let first = found.first().map_or(0, |table| table.part.start);
        let position = self.automata.partition_point(|block| block.part.start < first);
        self.automata.splice(position..position, found);
    }
}

fn reader_of(format: InputFormat) -> Option<&'static Reader> {
    READERS.iter().find(|reader| reader.format == format)
}

fn whole(content: &[Range]) -> Range {
    content[0].to(content[content.len() - 1])
}

fn claimant(text: &str, extension: &str) -> Option<&'static Reader> {
    let is_named = |reader: &Reader| reader.extensions.contains(&extension) && (reader.allows)(text);
    READERS.iter().find(|reader| (reader.recognizes)(text) || is_named(reader))
}

fn in_fences(text: &str, fences: &[Fence], format: Option<InputFormat>) -> Vec<Found> {
    let mut found = Vec::new();
    for fence in fences {
        // Only the block is copied, which keeps a page of many blocks linear.
        let whole = whole(&fence.content);
        let within = |range: &Range| Range { start: range.start - whole.start, end: range.end - whole.start };
        let content = blanked(&text[whole.bytes()], &fence.content.iter().map(within).collect::<Vec<_>>());
        let is_wanted = |reader: &&Reader| format.is_none_or(|format| format == reader.format);
        let Some(reader) = claimant(&content, &fence.tag).filter(is_wanted) else { continue };
        let block: std::rc::Rc<[Range]> = fence.content.as_slice().into();
        for part in (reader.find)(&content) {
            let part = Range { start: whole.start + part.start, end: whole.start + part.end };
            found.push(Found { reader, part, block: Some(block.clone()) });
        }
    }
    found
}

/// The one that `pick` names, or else the first or the last, with a warning if there are more.
pub fn choose<'a>(
    found: &'a [Found],
    Choices { pick, picks_last, .. }: Choices,
    file: FileId,
    diagnostics: &mut Diagnostics,
) -> Result<Option<&'a Found>, Box<Diagnostic>> {
    let opening = |found: &Found| Range { start: found.part.start, end: found.part.start }.of(file);
    let count = found.len().max(1);
    match (pick, found) {
        (Some(number), _) if !(1..=count).contains(&number) => {
            let held = if count == 1 { "only one".to_owned() } else { count.to_string() };
            let error = Diagnostic::error(Code::Usage, format!("there is no automaton {number}: this holds {held}"));
            Err(error.at(Range::default().of(file), "").flag_help("--pick", "`--pick` counts from 1").into())
        }
        (Some(number), _) => Ok(found.get(number - 1)),
        (None, [_, .., last]) if picks_last => {
            let message = format!("this holds {count} automata, and the last is read");
            diagnostics.push(Diagnostic::warning(Code::AssumedAnswer, message).at(opening(last), ""));
            Ok(Some(last))
        }
        (None, [first, second, ..]) => {
            let message = format!("this holds {count} automata, and the first is read");
            let warning = Diagnostic::warning(Code::AssumedAnswer, message)
                .at(opening(first), "the first")
                .at(opening(second), "the second");
            diagnostics.push(warning.flag_help("--pick", "choose another with `--pick N`"));
            Ok(Some(first))
        }
        (None, _) => Ok(found.first()),
    }
}
