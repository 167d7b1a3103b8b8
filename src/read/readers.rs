//! The table of formats that are read.

use super::{Input, dot, jflap, json, mermaid, noam, python, table, tikz, words};
use crate::diagnostic::{Diagnostics, Range};
use crate::syntax::ast::Document;

/// A format that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum InputFormat {
    /// Arden's own language, and the textbook's notation
    Dfa,
    /// JFLAP's XML
    Jflap,
    /// Graphviz
    Dot,
    /// A transition table
    Table,
    /// A LaTeX picture
    Tikz,
    /// A Mermaid state diagram or flowchart
    Mermaid,
    /// JSON, in a layout of its own or in an editor's
    Json,
    /// Python's literals, as for automata-lib
    Python,
    /// The sections of noam and FSM2Regex
    Noam,
    /// One word a line
    Words,
}

/// Another tool's format.
pub struct Reader {
    pub format: InputFormat,
    /// Whether a text is in this format, whatever its file is called.
    pub recognizes: fn(&str) -> bool,
    /// The extensions of its files, and the tags of its fenced blocks in Markdown.
    pub extensions: &'static [&'static str],
    /// Whether a text can be in this format, given that it has one of the extensions.
    pub allows: fn(&str) -> bool,
    /// Where the automata of a text stand, in order. If there is none, `read` gets the whole text, and says why.
    pub find: fn(&str) -> Vec<Range>,
    /// Whether the text around an automaton may say more about it, and so is read too.
    pub has_notes_around: fn(&str, Range) -> bool,
    pub(super) read: fn(Input, &mut Diagnostics) -> Document,
}

/// The first reader that claims a text reads it. A text that none claims is in our own language.
pub const READERS: &[Reader] = &[
    Reader {
        format: InputFormat::Jflap,
        recognizes: jflap::is_xml,
        extensions: &["jff", "jflap"],
        allows: |text| text.trim_start().starts_with('<'),
        find: whole,
        has_notes_around: |_, _| false,
        read: jflap::read,
    },
    Reader {
        format: InputFormat::Dot,
        recognizes: dot::is_dot,
        extensions: &["dot", "gv", "graphviz"],
        allows: |_| true,
        find: dot::find,
        has_notes_around: |_, _| false,
        read: dot::read,
    },
    Reader {
        format: InputFormat::Mermaid,
        recognizes: mermaid::is_mermaid,
        extensions: &["mmd", "mermaid"],
        allows: |_| true,
        find: mermaid::find,
        has_notes_around: |_, _| false,
        read: mermaid::read,
    },
    Reader {
        format: InputFormat::Tikz,
        recognizes: |text| !tikz::find(text).is_empty(),
        extensions: &["tex", "tikz", "latex"],
        allows: tikz::is_one_picture,
        find: tikz::find,
        has_notes_around: tikz::has_working_after,
        read: tikz::read,
    },
    // Before JSON, which a dictionary with sets or tuples in it only resembles.
    Reader {
        format: InputFormat::Python,
        recognizes: python::is_python,
        extensions: &["py", "python", "python3"],
        allows: |text| !json::is_json(text),
        find: python::find,
        has_notes_around: |_, _| false,
        read: python::read,
    },
    Reader {
        format: InputFormat::Json,
        recognizes: json::is_json,
        extensions: &["json", "jsonc", "json5", "jsonl", "ao"],
        allows: |text| text.trim_start().starts_with(['{', '[']),
        find: json::find,
        has_notes_around: |_, _| false,
        read: json::read,
    },
    Reader {
        format: InputFormat::Noam,
        recognizes: noam::is_noam,
        extensions: &["noam"],
        allows: |_| true,
        find: whole,
        has_notes_around: |_, _| false,
        read: noam::read,
    },
    Reader {
        format: InputFormat::Words,
        recognizes: |_| false,
        extensions: &[],
        allows: |_| false,
        find: whole,
        has_notes_around: |_, _| false,
        read: words::read,
    },
    Reader {
        format: InputFormat::Table,
        // A table can stand in any text, so `search` looks for those itself.
        recognizes: |_| false,
        extensions: &["csv", "tsv"],
        allows: |_| true,
        find: table::automata,
        has_notes_around: table::has_text_around,
        read: table::read,
    },
];

/// For a format that holds one automaton.
fn whole(text: &str) -> Vec<Range> {
    vec![Range::new(0..text.len())]
}
