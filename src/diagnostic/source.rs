//! The texts that were read, and places in them.
//!
//! The reader tidies a text before it parses it. Spans count bytes of the tidied text, and are turned back into places
//! in the user's own text only when they are shown.

use std::sync::OnceLock;

use crate::id::id;

id! {
    /// One of the texts in [`Sources`].
    FileId
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Range {
    pub start: u32,
    pub end: u32,
}

impl Range {
    pub fn new(bytes: std::ops::Range<usize>) -> Range {
        Range { start: bytes.start as u32, end: bytes.end as u32 }
    }

    pub fn bytes(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this range to the end of `last`.
    pub fn to(self, last: Range) -> Range {
        Range { start: self.start, end: last.end }
    }

    pub fn of(self, file: FileId) -> Span {
        Span { file, range: self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub range: Range,
}

/// A stretch of tidied text, and the stretch of the original that it replaces.
#[derive(Clone, Copy, Debug)]
pub struct Rewrite {
    pub tidied: Range,
    pub original: Range,
}

#[derive(Clone, Debug)]
struct File {
    name: String,
    text: String,
    rewrites: Vec<Rewrite>,
    line_starts: OnceLock<Vec<usize>>,
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<File>,
}

impl Sources {
    pub fn add(&mut self, name: &str, text: String) -> FileId {
        self.files.push(File { name: name.to_owned(), text, rewrites: Vec::new(), line_starts: OnceLock::new() });
        FileId::new(self.files.len() - 1)
    }

    pub fn set_rewrites(&mut self, file: FileId, rewrites: Vec<Rewrite>) {
        self.files[file.index()].rewrites = rewrites;
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.files[file.index()].name
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.files[file.index()].text
    }

    /// The bytes of the user's own text that `span` stands for. They never split a character.
    pub fn locate(&self, span: Span) -> std::ops::Range<usize> {
        let File { text, rewrites, .. } = &self.files[span.file.index()];
        let last_from = |offset: u32| rewrites[..rewrites.partition_point(|own| own.tidied.start < offset)].last();
        let beyond = |rewrite: &Rewrite, offset: u32| rewrite.original.end + offset.saturating_sub(rewrite.tidied.end);
        let Range { start, end } = span.range;
        let start = last_from(start + 1)
            .map_or(start, |own| if start < own.tidied.end { own.original.start } else { beyond(own, start) });
        let end = last_from(end).map_or(end, |own| beyond(own, end));
        text.floor_char_boundary(start as usize)..text.ceil_char_boundary(end.max(start) as usize)
    }

    pub fn snippet(&self, span: Span) -> &str {
        &self.text(span.file)[self.locate(span)]
    }

    fn line_starts(&self, file: FileId) -> &[usize] {
        let File { text, line_starts, .. } = &self.files[file.index()];
        line_starts.get_or_init(|| std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect())
    }

    /// The line, from 0, that a byte of the original is on.
    pub(super) fn line_of(&self, file: FileId, byte: usize) -> usize {
        self.line_starts(file).partition_point(|&start| start <= byte) - 1
    }

    /// The bytes of a line, without its line break.
    pub(super) fn line(&self, file: FileId, line: usize) -> std::ops::Range<usize> {
        let starts = self.line_starts(file);
        starts[line]..starts.get(line + 1).map_or(self.text(file).len(), |next| next - 1)
    }

    /// The line and the column of a byte of the original. Both count from 1, and the column counts characters.
    pub(super) fn position(&self, file: FileId, byte: usize) -> (usize, usize) {
        let line = self.line_of(file, byte);
        (line + 1, self.text(file)[self.line(file, line).start..byte].chars().count() + 1)
    }

    /// The line and the column at which `span` starts.
    pub fn start_of(&self, span: Span) -> (usize, usize) {
        self.position(span.file, self.locate(span).start)
    }
}
