//! The texts that were read, and spans in them.
//!
//! The reader rewrites a text in stages before it parses it. Spans count bytes of one stage's text, and become locations in the
//! user's own text only on their way out of the library.

use std::sync::Arc;

use super::location::{Location, SourceFile};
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
struct Entry {
    file: Arc<SourceFile>,
    /// The text that this one was rewritten from, and how.
    parent: Option<FileId>,
    rewrites: Vec<Rewrite>,
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    entries: Vec<Entry>,
}

impl Sources {
    /// Adds a text with any line ends.
    pub fn add(&mut self, name: &str, text: String) -> FileId {
        self.entries.push(Entry { file: Arc::new(SourceFile::new(name, text)), parent: None, rewrites: Vec::new() });
        FileId::new(self.entries.len() - 1)
    }

    /// Adds a text that is `parent` with these changes. Only its spans are kept here.
    pub fn rewritten(&mut self, parent: FileId, rewrites: Vec<Rewrite>) -> FileId {
        let file = self.entries[parent.index()].file.clone();
        self.entries.push(Entry { file, parent: Some(parent), rewrites });
        FileId::new(self.entries.len() - 1)
    }

    pub fn set_rewrites(&mut self, file: FileId, rewrites: Vec<Rewrite>) {
        self.entries[file.index()].rewrites = rewrites;
    }

    pub fn name(&self, file: FileId) -> &str {
        self.entries[file.index()].file.name()
    }

    /// The text, with `\n` for every line end.
    pub fn text(&self, file: FileId) -> &str {
        self.entries[file.index()].file.text()
    }

    /// The span in the user's own text that `span` stands for. It never splits a character.
    pub fn original(&self, mut span: Span) -> Span {
        while let Entry { parent: Some(parent), rewrites, .. } = &self.entries[span.file.index()] {
            span = before(rewrites, span.range).of(*parent);
        }
        let (text, bytes) = (self.text(span.file), span.range.bytes());
        Range::new(text.floor_char_boundary(bytes.start)..text.ceil_char_boundary(bytes.end)).of(span.file)
    }

    /// The user's own text that `file` was rewritten from.
    pub fn written(&self, file: FileId) -> FileId {
        self.original(Range::default().of(file)).file
    }

    pub fn locate(&self, span: Span) -> Location {
        let Span { file, range } = self.original(span);
        Location::new(self.entries[file.index()].file.clone(), range.bytes())
    }
}

/// What `range` was before the `rewrites`.
fn before(rewrites: &[Rewrite], Range { start, end }: Range) -> Range {
    let last_before = |offset: u32| rewrites[..rewrites.partition_point(|own| own.tidied.start < offset)].last();
    let beyond = |rewrite: &Rewrite, offset: u32| rewrite.original.end + offset.saturating_sub(rewrite.tidied.end);
    let start = match last_before(start + 1) {
        None => start,
        Some(rewrite) if start < rewrite.tidied.end => rewrite.original.start,
        Some(rewrite) => beyond(rewrite, start),
    };
    Range { start, end: last_before(end).map_or(end, |rewrite| beyond(rewrite, end)).max(start) }
}
