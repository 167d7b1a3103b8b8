//! The statements of a `flowchart` or a `graph`. Reading stops at the first error, so no text is searched twice.

use std::rc::Rc;

use super::chart::{Chart, Shape};
use super::{first_word, text};
use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::read::picture::{Arrow, Fallible, fail};

/// The brackets around a node's text, the longer ones first.
const BRACKETS: [(&str, &str, Shape); 10] = [
    ("(((", ")))", Shape::DoubleCircle),
    ("((", "))", Shape::Circle),
    ("([", "])", Shape::Other),
    ("[[", "]]", Shape::Other),
    ("[(", ")]", Shape::Other),
    ("{{", "}}", Shape::Other),
    ("(", ")", Shape::Other),
    ("[", "]", Shape::Other),
    ("{", "}", Shape::Other),
    (">", "]", Shape::Other),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Heads {
    Forward,
    Both,
    None,
    Invisible,
}

struct Link {
    heads: Heads,
    label: Rc<str>,
    at: Range,
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    chart: &'a mut Chart,
}

pub fn read(text: &str, body: usize, chart: &mut Chart) -> Fallible {
    let mut parser = Parser { text, rest: &text[body..], chart };
    let mut subgraphs = Vec::new();
    loop {
        parser.rest = parser.rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';');
        let (keyword, arguments) = first_word(parser.rest);
        match keyword {
            "" => break,
            _ if keyword.starts_with("%%") => parser.rest = text::after_comment(parser.rest),
            _ if arguments.trim_start_matches(' ').starts_with("--") => parser.chain()?,
            "accDescr" | "accDescr{" if keyword.ends_with('{') || arguments.trim_start().starts_with('{') => {
                parser.through("}")?;
            }
            "classDef" | "class" | "style" | "subgraph" | "end" | "direction" | "linkStyle" | "click" | "title"
            | "accTitle:" | "accDescr:" | "accTitle" | "accDescr" => {
                let (arguments, after) = arguments.split_at(arguments.find(['\n', ';']).unwrap_or(arguments.len()));
                let arguments = arguments.split("%%").next().unwrap_or("");
                parser.rest = after;
                match keyword {
                    "classDef" | "class" | "style" => parser.chart.style_statement(keyword, arguments),
                    "subgraph" => subgraphs.extend(arguments.trim().split(['[', ' ']).next()),
                    _ => {}
                }
            }
            _ => parser.chain()?,
        }
    }
    let chart = parser.chart;
    if let Some(node) = subgraphs.into_iter().find_map(|id| chart.find(id)) {
        let error = Diagnostic::error(Code::NotFinite, "an arrow to or from a subgraph is no transition");
        return fail(error.help("join it to one of the states inside"), chart.picture.nodes[node].at);
    }
    Ok(())
}

impl<'a> Parser<'a> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn skip_spaces(&mut self) {
        self.rest = self.rest.trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
    }

    fn eat(&mut self, sign: &str) -> bool {
        let Some(after) = self.rest.strip_prefix(sign) else { return false };
        self.rest = after;
        true
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, after) = self.rest.split_at(length);
        self.rest = after;
        taken
    }

    fn take_all(&mut self, signs: &[char]) -> &'a str {
        self.take(self.rest.len() - self.rest.trim_start_matches(signs).len())
    }

    fn misplaced<T>(&self) -> Fallible<T> {
        let word = first_word(self.rest).0;
        let message = match word {
            "" => "a node is missing here".to_owned(),
            _ => format!("{} does not belong here in a flowchart", quote(word)),
        };
        let error = Diagnostic::error(Code::BadFile, message).help("a transition is written `p -->|a| q`");
        fail(error, Range::new(self.offset()..self.offset() + word.len()))
    }

    /// The text before `close`, which is passed. Only a quotation can hold `close`, or a line break.
    fn through(&mut self, close: &str) -> Fallible<&'a str> {
        let spaces = self.rest.len() - self.rest.trim_start_matches(' ').len();
        let mut from = 0;
        if let Some(quoted) = self.rest[spaces..].strip_prefix('"')
            && let Some(length) = quoted.find('"')
        {
            from = spaces + length + 2;
        }
        match self.rest[from..].find(close) {
            Some(length) if close == "}" || !self.rest[from..from + length].contains('\n') => {
                let inside = self.take(from + length);
                self.take(close.len());
                Ok(inside)
            }
            _ => {
                let error = Diagnostic::error(Code::BadFile, "this text is never closed");
                fail(error.help(format!("end it with `{close}`")), Range::new(self.offset()..self.offset()))
            }
        }
    }

    /// Nodes with links between them: `a & b --> c --> d`.
    fn chain(&mut self) -> Fallible {
        let mut tails = self.nodes()?;
        loop {
            // A link may open the next line.
            let next = self.rest.trim_start();
            if next.starts_with("--") || next.starts_with("-.") || next.starts_with("==") {
                self.rest = next;
            }
            if self.rest.is_empty() || self.rest.starts_with(['\n', ';']) || self.rest.starts_with("%%") {
                return Ok(());
            }
            let link = self.link()?;
            self.rest = self.rest.trim_start();
            let heads = self.nodes()?;
            self.connect(&tails, &link, &heads)?;
            tails = heads;
        }
    }

    fn connect(&mut self, tails: &[usize], link: &Link, heads: &[usize]) -> Fallible {
        let (picture, at) = (&mut self.chart.picture, link.at);
        match link.heads {
            Heads::Invisible => return Ok(()),
            Heads::None => picture.warn("a link with no head is read from left to right", "write it as `-->`", at),
            Heads::Forward | Heads::Both => {}
        }
        for &from in tails {
            for &to in heads {
                picture.add_arrow(Arrow { from, to, label: link.label.clone(), at })?;
                if link.heads == Heads::Both {
                    picture.add_arrow(Arrow { from: to, to: from, label: link.label.clone(), at })?;
                }
            }
        }
        Ok(())
    }

    fn nodes(&mut self) -> Fallible<Vec<usize>> {
        let mut nodes = Vec::new();
        loop {
            self.skip_spaces();
            nodes.push(self.node()?);
            self.skip_spaces();
            if !self.eat("&") {
                return Ok(nodes);
            }
        }
    }

    fn id(&mut self) -> &'a str {
        for (at, c) in self.rest.char_indices() {
            let joins = c == '-' && self.rest[at + 1..].starts_with(char::is_alphanumeric);
            if !joins && (c.is_whitespace() || "[](){}<>|&;:\"=~@%-".contains(c)) {
                return self.take(at);
            }
        }
        self.take(self.rest.len())
    }

    fn node(&mut self) -> Fallible<usize> {
        let start = self.offset();
        let id = self.id();
        if id.is_empty() {
            return self.misplaced();
        }
        let node = self.chart.node(id, Range::new(start..self.offset()));
        self.skip_spaces();
        if self.eat("@{") {
            let properties = self.through("}")?;
            self.set_properties(node, properties);
        } else if let Some((open, close, shape)) = BRACKETS.into_iter().find(|(open, ..)| self.rest.starts_with(open)) {
            self.take(open.len());
            let raw = self.through(close)?;
            self.chart.shapes[node] = shape;
            self.chart.set_text(node, raw);
        }
        if self.eat(":::") {
            let class = self.id();
            self.chart.add_class(id, class);
        }
        Ok(node)
    }

    /// `@{ shape: dbl-circ, label: "q" }`.
    fn set_properties(&mut self, node: usize, properties: &str) {
        for (name, value) in properties.split([',', '\n']).filter_map(|property| property.split_once(':')) {
            match (name.trim(), value.trim().trim_matches(['"', '\''])) {
                ("label", label) => self.chart.set_text(node, label),
                ("shape", shape) => {
                    self.chart.shapes[node] = match shape {
                        "circle" | "circ" => Shape::Circle,
                        "dbl-circ" | "double-circle" | "doublecircle" => Shape::DoubleCircle,
                        "fr-circ" | "framed-circle" | "stop" => Shape::DoubleCircle,
                        "sm-circ" | "small-circle" | "start" | "f-circ" | "filled-circle" | "junction" => Shape::Bare,
                        "text" => Shape::Bare,
                        _ => Shape::Other,
                    }
                }
                _ => {}
            }
        }
    }

    /// Whether a link ends here in a cross or a circle, as `--x q` and `--o|a| q` do. In `--x --> q`, x is the label.
    fn is_at_other_head(&self) -> bool {
        let Some(after) = self.rest.strip_prefix(['x', 'o']) else { return false };
        after.starts_with([' ', '|']) && !after.trim_start().starts_with(['-', '=', '.', ','])
    }

    /// `-->`, `-- a -->` or `-->|a|`, and their dotted and thick kin.
    fn link(&mut self) -> Fallible<Link> {
        let (start, before) = (self.offset(), self.rest);
        let has_tail = self.eat("<");
        let stroke = match self.rest.as_bytes() {
            [b'-', b'-', ..] => self.take_all(&['-']),
            [b'=', b'=', ..] => self.take_all(&['=']),
            [b'-', b'.', ..] => self.take_all(&['-', '.']),
            [b'~', b'~', b'~', ..] => self.take_all(&['~']),
            _ => {
                self.rest = before;
                return self.misplaced();
            }
        };
        let mut label = "";
        if stroke.len() == 2 && !self.rest.starts_with('>') && !self.is_at_other_head() {
            label = self.through(if stroke == "-." { ".-" } else { stroke })?;
            self.take_all(&['-', '=']);
        }
        let has_head = self.eat(">") || (self.is_at_other_head() && (self.eat("x") || self.eat("o")));
        self.skip_spaces();
        if self.eat("|") {
            label = self.through("|")?;
        }
        let heads = match (has_tail, has_head) {
            _ if stroke.starts_with('~') => Heads::Invisible,
            (true, true) => Heads::Both,
            (false, true) => Heads::Forward,
            (false, false) => Heads::None,
            (true, false) => {
                self.rest = before;
                return self.misplaced();
            }
        };
        let end = start + self.text[start..self.offset()].trim_end().len();
        Ok(Link { heads, label: text::shown(label).into(), at: Range::new(start..end) })
    }
}
