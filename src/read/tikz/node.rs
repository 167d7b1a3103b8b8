//! A node as it is written, and what its name stands for afterwards.

use super::body::{Body, Place};
use super::cursor::Cursor;
use super::look::Look;
use super::text::plain_text;
use crate::diagnostic::{Code, Diagnostic, Range, quote};
use crate::expr::name_key;
use crate::read::picture::{Fallible, Node, Outline, fail};
use crate::syntax::ast::Marks;

pub struct Written<'a> {
    pub name: Option<&'a str>,
    pub text: &'a str,
    options: Vec<&'a str>,
    is_coordinate: bool,
    at: Range,
}

impl<'a> Written<'a> {
    /// Reads what follows `node` or `coordinate`. The parts come in any order, and the text is the last.
    pub fn read(keyword: &str, cursor: &mut Cursor<'a>) -> Fallible<Written<'a>> {
        cursor.peek();
        let start = cursor.offset();
        let is_coordinate = keyword == "coordinate";
        let (mut name, mut options) = (None, Vec::new());
        let text = loop {
            if let Some(list) = cursor.group('[')? {
                options.push(list);
            } else if cursor.eat("at") {
                while cursor.eat("+") {}
                cursor.group('(')?;
            } else if !(is_coordinate && name.is_some())
                && let Some(own) = cursor.group('(')?
            {
                name = Some(own);
            } else if is_coordinate {
                break "";
            } else if let Some(text) = cursor.group('{')? {
                break text;
            } else if cursor.group('<')?.is_none() {
                let error = Diagnostic::error(Code::BadFile, "this node has no text");
                return fail(error.help("a node ends with its text in braces, even if empty"), cursor.since(start));
            }
        };
        Ok(Written { name, text, options, is_coordinate, at: cursor.since(start) })
    }

    fn with_options(&self, mut look: Look, body: &mut Body) -> Fallible<Look> {
        for options in &self.options {
            look.apply(options, body.definitions, self.at)?;
        }
        Ok(look)
    }

    /// Without `every node`, which labels have too.
    pub fn own_look(&self, body: &mut Body) -> Fallible<Look> {
        self.with_options(Look::default(), body)
    }

    pub fn add_to(&self, body: &mut Body) -> Fallible<Place> {
        let mut look = Look::default();
        look.apply_style("every node", body.definitions, self.at)?;
        let look = self.with_options(look, body)?;
        let name = body.definitions.expand(self.name.or(look.name.as_deref()).unwrap_or(""), self.at)?;
        let name = name.trim();
        if name.contains('\\') {
            let error = Diagnostic::error(Code::BadFile, format!("the name {} is computed", quote(name)));
            return fail(error.help("write the names out"), self.at);
        }
        let place = if self.is_coordinate || look.is_coordinate {
            Place::Point
        } else {
            Place::Node(self.add_node(name, &look, body)?)
        };
        if !name.is_empty()
            && let Some(Place::Node(earlier)) = body.names.insert(name.to_owned(), place)
            && body.picture.nodes[earlier].outline == Outline::Drawn
        {
            let message = format!("{} is drawn twice, and is read as two states", quote(name));
            body.picture.warn(message, "give each state a name of its own", self.at);
        }
        Ok(place)
    }

    fn add_node(&self, name: &str, look: &Look, body: &mut Body) -> Fallible<usize> {
        let text = body.text(self.text, self.at)?;
        if matches!(text.as_str(), "…" | "...") {
            let help = "write out the states and transitions that the dots stand for";
            body.picture.warn("what these dots leave out is not read", help, self.at);
        }
        let is_marked = look.marks != Marks::default();
        let is_visible =
            look.is_drawn.unwrap_or(look.is_state) || (look.is_filled && (look.is_state || !text.is_empty()));
        let outline = if is_visible || look.marks.accepting { Outline::Drawn } else { Outline::None };
        body.has_state |= look.is_state || (look.marks.start && look.is_round);
        body.has_circle |= look.is_round || is_marked;
        if look.has_output {
            body.output.get_or_insert(self.at);
        }
        let mut node = Node::new(name, outline, self.at);
        node.text = Some(name_key(&text).into());
        node.marks = look.marks;
        Ok(body.picture.add_node(node))
    }
}

impl Body<'_> {
    /// What `tex` shows.
    pub fn text(&mut self, tex: &str, at: Range) -> Fallible<String> {
        Ok(plain_text(&self.definitions.expand(tex, at)?))
    }

    /// What the inside of a coordinate names: a node or one of its anchors, or else a point.
    pub fn place(&mut self, inside: &str, at: Range) -> Fallible<Place> {
        let expanded = self.definitions.expand(inside, at)?;
        let mut name = expanded.trim();
        if name.starts_with('[') {
            name = name.split_once(']').map_or(name, |(_, after)| after.trim());
        }
        let without_anchor = name.split('.').next().unwrap_or(name).trim();
        if let Some(&place) = self.names.get(name) {
            return Ok(place);
        }
        if name.contains([',', ':', '$', '|']) || name.starts_with("current ") {
            return Ok(Place::Point);
        }
        if let Some(&place) = self.names.get(without_anchor) {
            return Ok(place);
        }
        let error = Diagnostic::error(Code::UnknownName, format!("no node is called {}", quote(name)));
        fail(error.help("a node gets its name before it is used: `\\node[state] (p) {};`"), at)
    }
}
