//! The text that a piece of TeX shows. In a picture, what is seen is what is meant.

use super::cursor::Cursor;
use super::signs::{sign, with_accent};
use crate::diagnostic::Range;
use crate::syntax::{Command, command};

/// Beyond the commands that any formula may have: those that only place what follows, those whose argument is text
/// and not maths, and those whose first argument is not shown.
const UNSEEN: &str = "substack alert ! / -";
const TEXTS: &str = "shortstack makecell";
const ASIDES: &str = "parbox";
const SPACES: &str = ", ; : quad qquad enspace thinspace space";
/// The most bytes in the argument of an accent, or in an optional one.
const LONGEST_ARGUMENT: usize = 24;

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|own| own == name)
}

struct Setter<'a> {
    cursor: Cursor<'a>,
    shown: String,
    /// Maths drops the spaces of the source.
    in_maths: bool,
    /// The same for each group around this one.
    outer: Vec<bool>,
}

/// A command that is not known stays as it is written.
pub fn plain_text(tex: &str) -> String {
    let cursor = Cursor::made_at(tex, Range::default());
    let mut setter = Setter { cursor, shown: String::new(), in_maths: false, outer: Vec::new() };
    while let Some(c) = setter.cursor.next_char() {
        setter.character(c);
    }
    setter.shown.trim().to_owned()
}

impl<'a> Setter<'a> {
    fn character(&mut self, c: char) {
        match c {
            '\\' => self.command(),
            '$' => self.in_maths = !self.in_maths,
            '{' => self.outer.push(self.in_maths),
            '}' => self.in_maths = self.outer.pop().unwrap_or(self.in_maths),
            '~' | '&' => self.space(),
            // A star and a prime are raised by nature.
            '^' => {
                let raised = self.cursor.rest.trim_start_matches([' ', '{']);
                if !["*", "\\ast", "\\star", "\\prime"].iter().any(|sign| raised.starts_with(sign)) {
                    self.shown.push(c);
                }
            }
            '-' if !self.in_maths && self.cursor.rest.starts_with('-') => {
                self.cursor.take(1);
                self.shown.push('–');
            }
            _ if c.is_whitespace() && self.in_maths => {}
            _ if c.is_whitespace() => self.space(),
            _ => self.shown.push(c),
        }
    }

    fn space(&mut self) {
        if !self.shown.ends_with([' ', '\n']) {
            self.shown.push(' ');
        }
    }

    /// The argument in braces that comes next, or nothing.
    fn argument(&mut self) -> &'a str {
        self.cursor.group('{').ok().flatten().unwrap_or("")
    }

    /// What comes next between `open` and `close`, if it is short.
    fn short_group(&mut self, open: &str, close: u8) -> Option<&'a str> {
        let rest = self.cursor.rest.strip_prefix(open)?;
        let length = rest.bytes().take(LONGEST_ARGUMENT).position(|byte| byte == close)?;
        self.cursor.take(open.len() + length + 1);
        Some(&rest[..length])
    }

    fn command(&mut self) {
        let name = self.cursor.command_name();
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            self.cursor.peek();
        }
        let kind = command(name);
        match name {
            "#" | "$" | "%" | "&" | "_" | "{" | "}" | " " => self.shown += name,
            "(" | ")" => self.in_maths = name == "(",
            "\\" | "newline" | "par" | "cr" | "atop" | "nodepart" => {
                let before = self.cursor;
                // `\\[2pt]` asks for room, but `\\[a-z]` goes on with a class.
                if self.short_group("[", b']').is_some_and(|room| !room.ends_with(['t', 'm', 'x'])) {
                    self.cursor = before;
                }
                self.shown.push('\n');
            }
            "begin" | "end" => self.environment(name == "begin"),
            "char" => {
                let digits = self.cursor.take(self.cursor.rest.bytes().take_while(u8::is_ascii_digit).count());
                match digits.parse().ok().and_then(char::from_u32) {
                    Some(c) => self.shown.push(c),
                    None => self.shown += "\\char ",
                }
            }
            "ensuremath" => self.open_group(true),
            _ if kind == Some(Command::Text) || is_among(TEXTS, name) => {
                // This is how we write a character that pdflatex cannot set.
                let before = self.cursor;
                let code = self.short_group("{U+", b'}').and_then(|digits| u32::from_str_radix(digits, 16).ok());
                if let Some(c) = code.and_then(char::from_u32) {
                    return self.shown.push(c);
                }
                self.cursor = before;
                self.short_group("[", b']');
                self.open_group(false);
            }
            _ if matches!(kind, Some(Command::Font | Command::Switch | Command::Size)) || is_among(UNSEEN, name) => {}
            _ if is_among(SPACES, name) || name.trim().is_empty() => self.space(),
            _ if matches!(kind, Some(Command::Aside | Command::Wrapper)) || is_among(ASIDES, name) => {
                self.cursor.eat("*");
                self.short_group("[", b']');
                self.argument();
            }
            _ => match sign(name).or_else(|| self.accented(name)) {
                Some(text) => self.shown += &text,
                None => self.shown += &format!("\\{name} "),
            },
        }
    }

    fn open_group(&mut self, in_maths: bool) {
        if self.cursor.eat("{") {
            self.outer.push(std::mem::replace(&mut self.in_maths, in_maths));
        }
    }

    /// The rows of an array are lines. With brackets around them they are one symbol: a vector.
    fn environment(&mut self, begins: bool) {
        match self.argument() {
            "array" | "tabular" if begins => {
                self.short_group("[", b']');
                self.argument();
            }
            "bmatrix" | "pmatrix" | "bsmallmatrix" | "psmallmatrix" => self.shown.push(if begins { '(' } else { ')' }),
            _ => {}
        }
    }

    /// The letter after the accent `name`, as in `\'{e}` or `\'e`.
    fn accented(&mut self, name: &str) -> Option<String> {
        let accent = name.chars().next().filter(|_| name.len() == 1)?;
        let before = self.cursor;
        let bare = match self.short_group("{", b'}') {
            Some("") if matches!(accent, '^' | '~') => return Some(name.to_owned()),
            Some("\\i") => Some('i'),
            Some(letter) => letter.chars().next().filter(|_| letter.len() == 1),
            None => self.cursor.next_char(),
        };
        let letter = bare.and_then(|bare| with_accent(accent, bare));
        if letter.is_none() {
            self.cursor = before;
        }
        letter.map(String::from)
    }
}
