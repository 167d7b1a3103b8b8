//! An open file's text. The library counts its bytes, and the protocol its lines and their units of UTF-16.

use std::sync::Arc;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent};

use crate::Location;

/// A long line is not counted from its start each time, but from the last of these marks.
const BYTES_BETWEEN_MARKS: usize = 1 << 10;

#[derive(Clone)]
pub struct Text {
    pub content: Arc<str>,
    /// In order: the start of each line, and places within long ones.
    marks: Arc<[Mark]>,
}

#[derive(Clone, Copy)]
struct Mark {
    offset: usize,
    position: Position,
}

impl Text {
    /// A line ends in `\n`, `\r\n` or `\r`.
    pub fn new(content: String) -> Text {
        let mut last = Mark { offset: 0, position: Position::default() };
        let (mut marks, mut position) = (vec![last], last.position);
        for (at, c) in content.char_indices() {
            let offset = at + c.len_utf8();
            let ends_line = c == '\n' || (c == '\r' && !content[offset..].starts_with('\n'));
            if ends_line {
                position = Position::new(position.line + 1, 0);
            } else {
                position.character += c.len_utf16() as u32;
            }
            if ends_line || (offset - last.offset >= BYTES_BETWEEN_MARKS && c != '\r') {
                last = Mark { offset, position };
                marks.push(last);
            }
        }
        Text { content: content.into(), marks: marks.into() }
    }

    pub fn changed(self, change: TextDocumentContentChangeEvent) -> Text {
        let Some(range) = change.range else { return Text::new(change.text) };
        let start = self.offset(range.start);
        let end = self.offset(range.end).max(start);
        Text::new([&self.content[..start], &change.text, &self.content[end..]].concat())
    }

    /// A position past the end of its line stands for that end.
    pub fn offset(&self, wanted: Position) -> usize {
        let mark = self.marks[self.marks.partition_point(|mark| mark.position <= wanted) - 1];
        if mark.position.line < wanted.line {
            return self.content.len();
        }
        let mut character = mark.position.character;
        for (at, c) in self.content[mark.offset..].char_indices() {
            character += c.len_utf16() as u32;
            if character > wanted.character || c == '\n' || c == '\r' {
                return mark.offset + at;
            }
        }
        self.content.len()
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.content.floor_char_boundary(offset);
        let mark = self.marks[self.marks.partition_point(|mark| mark.offset <= offset) - 1];
        let units = self.content[mark.offset..offset].encode_utf16().count() as u32;
        Position::new(mark.position.line, mark.position.character + units)
    }

    pub fn range(&self, location: &Location) -> Range {
        Range::new(self.position(location.range().start), self.position(location.range().end))
    }

    /// Where a line's characters end.
    pub fn line_end(&self, line: u32) -> Position {
        self.position(self.offset(Position::new(line, u32::MAX)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_are_those_of_counting_from_the_start() {
        let mut random = fastrand::Rng::with_seed(1);
        for line_length in [3, 900] {
            let (mut content, mut wanted, mut position) = (String::new(), Vec::new(), Position::default());
            for _ in 0..4000 {
                wanted.push((content.len(), position));
                if random.usize(..line_length) == 0 {
                    content += random.choice(["\n", "\r\n", "\rx"]).unwrap();
                    position = Position::new(position.line + 1, u32::from(content.ends_with('x')));
                } else {
                    let c = random.choice(['a', 'ε', '∅', '𝔸']).unwrap();
                    content.push(c);
                    position.character += c.len_utf16() as u32;
                }
            }
            let text = Text::new(content);
            for (offset, position) in wanted {
                assert_eq!((text.position(offset), text.offset(position)), (position, offset));
            }
        }
    }
}
